"""What one cleaned value looks like. `TESTS` has these under the names that `columns.toml` uses."""

import re
from collections.abc import Callable
from functools import lru_cache

from parsing import text
from parsing.addresses import vocabulary as v
from parsing.addresses.street import parse_street, standard_words

Test = Callable[[str], bool]
Words = tuple[str, ...]

_NUMBER_PREFIX = re.compile(r"(?:[NSEW] ?\d+[ -]?)?[NSEW](?= ?\d+ ?[A-Z]?$)")
_NUMBER_FIRST = re.compile(r"-?(?:[NSEW]\d+)?[NSEW]?\d+(?!\d|ST\b|ND\b|RD\b|TH\b)\S* (?P<rest>.*[A-Z]{2}.*)")
_SUFFIX = re.compile(r"[A-Z]|\d/\d{1,2}|REAR|REER|HALF")
_UNIT = re.compile(r"#? ?[A-Z]?-?\d{0,4}-?[A-Z]?")
_PHONE = re.compile(r"1?[ .-]?\(?[2-9]\d\d\)?[ .-]?\d{3}[ .-]?\d{4}(\.0)?")
_LONGEST_ESN = 12  # characters, with room for "ESN 00123"
_LONGEST_SUFFIX = 6


@lru_cache(maxsize=200_000)
def words(value: str) -> Words:
    """Return a value's words with every abbreviation written one way, so that spelling is no evidence."""
    return tuple(standard_words(value))


def number_in(value: str) -> int:
    """Return the whole number of a house number, past any prefix, or -1.

    >>> [number_in(value) for value in ("00372", "27-B", "N4120", "W156N11500", "OAK")]
    [372, 27, 4120, 11500, -1]
    """
    prefix = _NUMBER_PREFIX.match(value)
    return text.house_number(value[prefix.end() :] if prefix else value)[0]


def is_house_number(value: str) -> bool:
    return number_in(value) >= 0 and not re.search(r"[A-Z]{2}", value)


def is_direction(value: str) -> bool:
    return value.replace(".", "").replace(" ", "") in v.DIRECTIONALS


def is_type(value: str) -> bool:
    """A type column may hold what follows the type, too: ``AVE N``, ``ST EXT``."""
    first, *rest = value.replace(".", " ").split() or [""]
    return first in v.TYPES and all(word in v.TYPES or word in v.DIRECTIONALS for word in rest)


def is_common_type(value: str) -> bool:
    return value.rstrip(".") in v.COMMON_TYPES


def is_route_type(value: str) -> bool:
    return words(value) in v.ROUTES or value in v.LEADING_TYPES


def is_state(value: str) -> bool:
    return value in v.STATE_CODES or tuple(value.split()) in v.STATE_NAMES


def has_letter(value: str) -> bool:
    return any(letter.isalpha() for letter in value)


def has_digit(value: str) -> bool:
    return any(letter.isdigit() for letter in value)


def is_whole_street(value: str) -> bool:
    """Say whether a name has its type, or is a route."""
    if " " not in value:
        return False
    street = parse_street(value)
    return bool(street.type or street.pre_type)


def is_numbered_address(value: str) -> bool:
    """
    >>> [is_numbered_address(value) for value in ("12 OAK ST", "N4120 OAK RD", "12TH ST", "700 NORTH", "100 RD")]
    [True, True, False, False, False]
    """
    found = _NUMBER_FIRST.fullmatch(value)
    return bool(found and not is_direction(found["rest"]) and not is_common_type(found["rest"]))


def is_address(value: str) -> bool:
    """A list to be geocoded may hold intersections, and streets alone."""
    has_type = not v.COMMON_TYPES.isdisjoint(value.replace(",", " ").split())
    return has_type or is_numbered_address(value) or bool(re.match(r".+[&@].+", value))


def is_plain_suffix(value: str) -> bool:
    return bool(_SUFFIX.fullmatch(text.number_suffix(value)))


def is_unit(value: str) -> bool:
    return value.split()[0] in v.UNITS or bool(_UNIT.fullmatch(value))


def is_designated_unit(value: str) -> bool:
    first, *rest = value.split()
    return first in v.NUMBERED_UNITS and len(rest) == 1 and is_unit(rest[0])


TESTS: dict[str, Test] = {
    "anything": bool,
    "digit": has_digit,
    "number": lambda value: text.whole_number(value) >= 0,
    "phone": lambda value: bool(_PHONE.fullmatch(value)),
    "esn": lambda value: len(value) <= _LONGEST_ESN and has_digit(value),
    "range": lambda value: number_in(value) >= 0,
    "house": is_house_number,
    "prefix": lambda value: bool(re.fullmatch(r"[A-Z]{0,2}\d{0,4}[A-Z]?-?", value)),
    "suffix": lambda value: len(text.number_suffix(value)) <= _LONGEST_SUFFIX and value not in v.TYPES,
    "text": has_letter,
    "street": lambda value: value not in v.STATE_CODES,
    "name": lambda value: has_letter(value) and not (is_common_type(value) or is_state(value) or is_direction(value)),
    "address": is_address,
    "unit": lambda value: not (is_numbered_address(value) and is_whole_street(value)),
    "direction": is_direction,
    "type": is_type,
    "state": is_state,
    "parity": lambda value: text.parity(value) != text.UNSTATED,
    "date": lambda value: value[0].isdigit(),
}
