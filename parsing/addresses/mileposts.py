"""Mileposts, which stand in a house number's place: ``I-40 at MM 12.5``, ``Milepost 7 on US 60``."""

import re

from parsing.addresses import vocabulary as v
from parsing.addresses.line import Line, upper

MILEPOST_SIGNS = frozenset(words[0] for words in v.MILEPOSTS)

_MILE = re.compile(r"\d+(\.\d+)?", re.ASCII)


def take_milepost(line: Line) -> None:
    for at, group in enumerate(line.groups):
        words = upper(group)
        if span := _milepost_span(words):
            line.parts["milepost"] = words[span.stop - 1]
            span = _with_joining_words(words, span)
            line.groups[at : at + 1] = [group[: span.start], group[span.stop :]]
            line.groups = _with_direction_after_route([group for group in line.groups if group])
            return


def _with_direction_after_route(groups: list[list[str]]) -> list[list[str]]:
    """A direction of travel may stand before the route, or be parted from it by the mile."""
    if not groups:
        return groups
    first, *others = groups
    if others and _is_direction(others[0]):
        return [first + others[0][:1], others[0][1:], *others[1:]]
    following = [group for group in (first[1:], *others) if group]
    if not following or not _is_direction(first):
        return groups
    route, *rest = following
    start = 1 if route[0].upper() == "ON" else 0
    return [route[start:] + first[:1], *rest]


def _is_direction(group: list[str]) -> bool:
    """With more words, a directional begins a town: West Plains."""
    word = group[0].upper()
    return word in v.TRAVEL_WORDS or (word in v.DIRECTIONALS and len(group) == 1)


def _milepost_span(words: list[str]) -> range | None:
    for start, word in enumerate(words):
        if word not in MILEPOST_SIGNS:
            continue
        for marker in v.MILEPOSTS:
            mile_at = start + len(marker)
            if words[start:mile_at] == marker and mile_at < len(words) and _MILE.fullmatch(words[mile_at]):
                return range(start, mile_at + 1)
    return None


def _with_joining_words(words: list[str], span: range) -> range:
    joined_before = span.start > 1 and words[span.start - 1] in ("AT", "@", "NEAR")
    joined_after = span.stop + 1 < len(words) and words[span.stop] in ("ON", "OF")
    return range(span.start - joined_before, span.stop + joined_after)
