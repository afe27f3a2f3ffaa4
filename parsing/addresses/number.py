"""The house number, with its prefix and suffix."""

import re
from functools import lru_cache
from typing import NamedTuple

from parsing.addresses import vocabulary as v
from parsing.addresses.line import CONNECTORS, Line, Parts, upper
from parsing.addresses.street import FRACTION, route_at
from parsing.addresses.street_ends import is_grid
from parsing.house_numbers import NO_HYPHENS, USUAL_HYPHEN_DIGITS, read_number

_NUMBER = re.compile(
    r"(?P<prefix>[NSEW]\d{1,4}[NSEW]|[A-Z]-?|)(?P<number>\d{1,10})"
    r"(?:-?(?P<suffix>[A-Z]\d?|(?<=-)\d+(?:/\d)?[A-Z]?|\.\d\d?))?",
    re.ASCII,
)
_PLAIN_NUMBER = re.compile(r"-?\d+[A-Z]?", re.ASCII)
_PREFIXED_DIGITS = 3  # after a direction, a shorter number is likelier a street's: E 12 Mile Rd
_MOST_NUMBER_WORDS = 4  # W 180 N 8085
_GLUED = re.compile(r"(\d{1,6})([A-Z][A-Z'-]{2,}|[NS][EWO])", re.ASCII | re.IGNORECASE)  # 12AB is a suffix instead
_GRID_PREFIX = re.compile(r"[NSEW]\d{1,4}", re.ASCII)  # W180 N8085, in Wisconsin
_LETTER_PREFIXES = "ABCDFGH"  # E would be a directional
_FRACTION_SUFFIX = re.compile(r"[1-7]/[2348](?:-?[A-Z])?", re.ASCII)


class NumberReading(NamedTuple):
    parts: Parts
    """Empty if there is no house number."""
    rest: list[str]
    """The words after it."""


@lru_cache(maxsize=10_000)
def is_house_number(word: str) -> bool:
    return _NUMBER.fullmatch(word.upper()) is not None or read_number(word).prefix[:1].isdigit()


def number_readings(line: Line, written: list[str]) -> list[NumberReading]:
    """Return the readings of the house number that begins some words, the likeliest first."""
    plain = _leading_number(line, _unglued(line, written))
    if not plain or "milepost" in line.parts:
        return [NumberReading({}, written)]
    rest = upper(plain.rest)
    if _number_is_street(rest):
        return [NumberReading({}, written)]
    if plain.parts["suffix"] in v.DIRECTIONALS:
        return _direction_readings(line, plain, rest)
    return _suffix_readings(line, plain, rest)


def _direction_readings(line: Line, plain: NumberReading, rest: list[str]) -> list[NumberReading]:
    """The letter of 120N Lark St is a suffix or the street's direction. On a grid it is the direction: 52S 700E."""
    letter = plain.parts["suffix"]
    as_direction = NumberReading(plain.parts | {"suffix": ""}, [letter, *plain.rest])
    if is_grid([letter, *rest]):
        return [as_direction]
    readings = _suffix_readings(line, plain, rest)
    return [*readings, as_direction] if line.gazetteer and rest else readings


def _suffix_readings(line: Line, plain: NumberReading, rest: list[str]) -> list[NumberReading]:
    """A fraction or a letter after the number may be its suffix."""
    if len(rest) < 2:
        return [plain]
    if _FRACTION_SUFFIX.fullmatch(rest[0]):
        return [_with_suffix(plain), plain] if line.gazetteer else [_with_suffix(plain)]  # 110 1/2 Mile Rd
    if len(rest[0]) == 1 and rest[0].isalpha() and not plain.parts["suffix"]:
        return _letter_readings(line, plain, rest)
    return [plain]


def _unglued(line: Line, written: list[str]) -> list[str]:
    """Part a number from a name or a quadrant, as in 120Oak and 120NW. The county may have a 4Wheel Dr."""
    glued = None if written[0].isdigit() else _GLUED.fullmatch(written[0])
    if not glued or _is_ordinal(int(glued[1]), glued[2].upper()):
        return written
    if any(line.is_street(written[:end]) for end in range(1, len(written) + 1)):
        return written
    return [*glued.groups(), *written[1:]]


def _is_ordinal(number: int, letters: str) -> bool:
    """5THAVE and 1STREET, but not 5THOMAS."""
    after = letters.removeprefix(v.ordinal(number)[-2:])
    return after != letters and (len(after) < 2 or after in v.TYPES or letters in v.TYPES)


def _leading_number(line: Line, written: list[str]) -> NumberReading | None:
    if spaced := _spaced_prefix(line, written) or _spaced_hyphen(line, written):
        return spaced
    if not written[0].isdigit():
        whole = read_number(written[0], line.gazetteer.hyphen_digits if line.gazetteer else NO_HYPHENS)
        if whole.prefix[:1].isdigit():  # 94-120 in Hawaii, 27W245 in Illinois
            return NumberReading(whole._asdict(), written[1:])
    lead = _separate_prefix(line, written)
    at = 1 if lead else 0
    found = _NUMBER.fullmatch(written[at].upper())
    if not found or (len(lead) > 1 and not found["prefix"]):
        return None
    parts = {"prefix": lead + found["prefix"], "number": int(found["number"]), "suffix": found["suffix"] or ""}
    return NumberReading(parts, written[at + 1 :])


def _spaced_prefix(line: Line, written: list[str]) -> NumberReading | None:
    """W 180 N 8085 Main St and 27 W 245 Elm St, where the county has such a prefix."""
    if not line.gazetteer or not line.gazetteer.prefixes:
        return None
    for end in range(3, min(len(written), _MOST_NUMBER_WORDS + 1)):
        whole = read_number("".join(written[:end]))
        if written[end - 1].isdigit() and len(whole.prefix) > 1 and whole.prefix in line.gazetteer.prefixes:
            return NumberReading(whole._asdict(), written[end:]) if written[end - 2].isalpha() else None
    return None


def _spaced_hyphen(line: Line, written: list[str]) -> NumberReading | None:
    """94 120 Kelu St and 94 - 120 Kelu St, where the county has such a prefix. But not 94 120 St."""
    head = written[0].rstrip("-")
    if not line.gazetteer or f"{head}-" not in line.gazetteer.prefixes:
        return None
    tail, *rest = [word for word in written[1:] if word != "-"] or [""]
    whole = read_number(f"{head}-{tail.lstrip('-')}", line.gazetteer.hyphen_digits or USUAL_HYPHEN_DIGITS)
    if not rest or not _PLAIN_NUMBER.fullmatch(tail.upper()) or not whole.prefix:
        return None
    words = upper([tail, *rest])
    is_numbered_street = words[1] in v.COMMON_TYPES and v.COMMON_TYPES.isdisjoint(words[2:])
    if is_numbered_street or any(line.is_street(words[:end]) for end in range(2, len(words) + 1)):
        return None
    return NumberReading(whole._asdict(), rest)


def _separate_prefix(line: Line, written: list[str]) -> str:
    if len(written) < 3 or not written[1][-1].isdigit():
        return ""
    first = written[0].upper()
    if first in v.DIRECTIONALS:
        return first if _is_compass_prefix(line, upper(written)) else ""
    is_prefix = _GRID_PREFIX.fullmatch(first) or first in _LETTER_PREFIXES
    return first if is_prefix and len(written) > 3 else ""


def _is_compass_prefix(line: Line, words: list[str]) -> bool:
    """W 4120 Quince Rd, but not W 700 N, E 12 Mile Rd or N 400 Rd & Oak St."""
    if len(words[0]) > 1 or not words[1].isdigit() or is_grid(words) or not CONNECTORS.isdisjoint(words):
        return False
    if any(line.is_street(words[:end]) for end in range(2, len(words) + 1)):
        return False
    if line.gazetteer and words[0] in line.gazetteer.prefixes:
        return True
    return len(words) > 3 and len(words[1]) >= _PREFIXED_DIGITS and v.SHORT_TYPES.get(words[2]) not in ("RD", "AVE")


def _number_is_street(rest: list[str]) -> bool:
    """5 & Main, 42 St"""
    if not rest:
        return False
    return rest[0] in CONNECTORS or (len(rest) == 1 and v.SHORT_TYPES.get(rest[0]) in ("ST", "AVE", "HWY"))


def _with_suffix(plain: NumberReading) -> NumberReading:
    """Read the next word as the number's suffix."""
    suffix = f"{plain.parts['suffix']} {plain.rest[0].upper()}".strip()
    return NumberReading(plain.parts | {"suffix": suffix}, plain.rest[1:])


def _letter_readings(line: Line, plain: NumberReading, rest: list[str]) -> list[NumberReading]:
    """A letter is a suffix (27 B Orchard Ln) or begins the street. The county's names can overrule the rules."""
    if rest[0] in v.DIRECTIONALS:
        return [plain]
    readings = [plain, _with_suffix(plain)] if _letter_begins_street(rest) else [_with_suffix(plain), plain]
    return readings if line.gazetteer else readings[:1]


def _letter_begins_street(rest: list[str]) -> bool:
    """O Neil St, J A Smith Rd, A & M Rd, B St, I 40"""
    letter, following = rest[:2]
    is_initial = (len(following) == 1 and following not in v.DIRECTIONALS) or following in CONNECTORS
    return letter == "O" or is_initial or _letter_is_name(rest) or route_at(rest, 0) is not None


def _letter_is_name(rest: list[str]) -> bool:
    """B St, B Ave N and G 1/2 Rd, but not B Court St or B Hwy 9."""
    if FRACTION.fullmatch(rest[1]):
        return len(rest) == 2 or _letter_is_name([rest[0], *rest[2:]])
    if rest[1] not in v.COMMON_TYPES or not v.COMMON_TYPES.isdisjoint(rest[2:3]):
        return False
    return not route_at(rest, 1) or (len(rest) == 3 and rest[2] in v.DIRECTIONALS)
