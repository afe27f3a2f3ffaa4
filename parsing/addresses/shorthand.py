"""Shorthand in a street's name, written out so that the rules can read it: ``So 2650W``, ``S.R. 31``.

Each of these is a real name somewhere. So a street that the county has is left alone, and the words as they were typed
are kept beside the new ones.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsing.addresses import vocabulary as v
from parsing.addresses.line import Line, upper
from parsing.addresses.street import FRACTION, route_at
from parsing.addresses.street_ends import is_grid, only_leads

_GLUED_DIRECTION = re.compile(r"(\d+)-?([NS][EW]?|[EW])", re.ASCII)
_GLUED_LEAD = re.compile(r"([NS][EW]?|[EW])(\d+(?:ST|ND|RD|TH)?)", re.ASCII)
_SECOND_INITIALS = frozenset(words[0][1] for words in v.ROUTES if len(words) == 1 and len(words[0]) == 2)
_SECOND_LETTERS = _SECOND_INITIALS.union(second for _, second in v.SPLIT_DIRECTIONALS)
_SIGNS = (
    *v.CLIPPED_DIRECTIONALS,
    rf"\S [{''.join(sorted(_SECOND_LETTERS))}]",
    _GLUED_DIRECTION.pattern,
    _GLUED_LEAD.pattern,
)
_SIGN = re.compile(rf" (?:{'|'.join(_SIGNS)}) ", re.ASCII)


class Wording(NamedTuple):
    words: list[str]
    typed: list[str]
    """What was typed for each word; "" for the second of two that were typed as one."""


class _Change(NamedTuple):
    at: int
    words: list[str]
    typed: list[str]
    replaces: int = 1


def written_out(line: Line, written: list[str]) -> Wording:
    """Write out the shorthand in the street that begins some words."""
    as_typed = Wording(written, written)
    if not may_have_shorthand(" ".join(written).upper()):
        return as_typed
    words = list(written)
    typed = list(written)
    first_changed = len(written)
    for step in _STEPS:
        if change := next(step(upper(words)), None):
            words[change.at : change.at + change.replaces] = change.words
            typed[change.at : change.at + change.replaces] = change.typed
            first_changed = min(first_changed, change.at)
    is_known = any(line.is_street(written[: last + 1]) for last in range(first_changed, len(written)))
    return as_typed if is_known else Wording(words, typed)


def may_have_shorthand(text: str) -> bool:
    """Say whether upper-case words have a clipped or glued direction, or two letters that may belong together.

    >>> [may_have_shorthand(text) for text in ("SO MAIN ST", "S 700E", "S R 31", "S MAIN ST W")]
    [True, True, True, False]
    """
    return _SIGN.search(f" {text} ") is not None


def _leading_direction(words: list[str]) -> Iterator[_Change]:
    """So Main St and No 700 E, but not No Name Rd, No 9 Mine Rd or So St."""
    if len(words) < 2 or words[0] not in v.CLIPPED_DIRECTIONALS:
        return
    change = _direction_at(words, 0)
    if words[1].isdigit() and words[0] == "NO":
        is_direction = is_grid(change.words + words[1:3])
    else:
        is_direction = not _is_name_after(words[0], words[1:])
    if is_direction:
        yield change


def _glued_lead(words: list[str]) -> Iterator[_Change]:
    """N9th St and N700 W, but not E12 Rd, which may be a name."""
    glued = _GLUED_LEAD.fullmatch(words[0])
    if glued and (not glued[2].isdigit() or is_grid([*glued.groups(), *words[1:2]])):
        yield _Change(0, list(glued.groups()), [words[0], ""])


def _split_direction(words: list[str]) -> Iterator[_Change]:
    """N E Broadway and Main St N W, but not N E St, N E 1/2 Rd or County Rd N E."""
    for at in range(len(words) - 1):
        direction = v.SPLIT_DIRECTIONALS.get((words[at], words[at + 1]))
        rest = words[at + 2 :]
        if not direction:
            continue
        leads = at == 0 and rest and not FRACTION.fullmatch(rest[0]) and not _is_name_after("", rest)
        trails = at > 1 and not rest and words[at - 1] in v.TYPES and not _route_before(words, at + 1)
        if leads or trails:
            yield _Change(at, [direction.short], [" ".join(words[at : at + 2])], replaces=2)


def _is_name_after(clipped: str, rest: list[str]) -> bool:
    is_bare_type = rest[0] in v.COMMON_TYPES and v.COMMON_TYPES.isdisjoint(rest[1:]) and not route_at(rest, 0)
    return is_bare_type or f"{clipped} {rest[0]}" in v.NOT_DIRECTIONS


def _trailing_direction(words: list[str]) -> Iterator[_Change]:
    """Main St So and W 700 So, but not Main St So Portland or W 700 No 5."""
    for at in range(2, len(words)):
        if words[at] in v.CLIPPED_DIRECTIONALS:
            change = _direction_at(words, at)
            following = words[at + 1 : at + 2]
            ends_street = not following and (words[at - 1] in v.TYPES or _route_before(words, at))
            ends_grid = at == 2 and is_grid(words[:2] + change.words) and all(map(str.isalpha, following))
            if ends_street or ends_grid:
                yield change


def _direction_at(words: list[str], at: int) -> _Change:
    return _Change(at, [v.CLIPPED_DIRECTIONALS[words[at]]], [words[at]])


def _route_initials(words: list[str]) -> Iterator[_Change]:
    """S.R. 31 and C R 12, whose full stops have parted their letters."""
    for at in range(len(words) - 2):
        first, second, number = words[at : at + 3]
        are_initials = len(first) == len(second) == 1 and (first + second,) in v.ROUTES
        if are_initials and number[0].isdigit() and only_leads(words[:at]) and route_at([first + second, number], 0):
            yield _Change(at, [first + second], [f"{first} {second}"], replaces=2)


def _glued_direction(words: list[str]) -> Iterator[_Change]:
    """S 700E and Hwy 18E, but not US 31W, which is a route of its own, or Hwy 18E North."""
    for at, word in enumerate(words):
        glued = _GLUED_DIRECTION.fullmatch(word)
        if not glued or not v.DIRECTIONALS.keys().isdisjoint(words[at + 1 : at + 2]):
            continue
        route = _route_before(words, at + 1)
        is_divided = route in v.NATIONAL_ROUTES and word in v.DIVIDED_ROUTES
        if (route and not is_divided) or (at == 1 and is_grid(words[:2])):
            yield _Change(at, list(glued.groups()), [word, ""])


def _route_before(words: list[str], end: int) -> str:
    """Return the legacy pre-type of a leading route that ends at ``end``, or ""."""
    start = next((at for at in range(end) if words[at] not in v.LEADS), 0)
    route = route_at(words, start)
    return route.pre_type.short if route and route.end == end else ""


_STEPS = (_leading_direction, _glued_lead, _split_direction, _route_initials, _trailing_direction, _glued_direction)
