"""Words that the parser set aside, and that may belong to the name of another street: Oak St, Ext. Hwy 61 A."""

from functools import lru_cache

from geocoder.search.localities import Locality
from geocoder.search.scores import Reason, Reasons
from geocoder.search.streets import Streets
from parsing.addresses import vocabulary as v
from parsing.addresses.address import BLOCK_OF, Address
from parsing.addresses.street import FRACTION, plain_words
from parsing.house_numbers import is_a_span

_USUAL_SUFFIXES = frozenset("ABCDR")  # R is for rear. A later letter is as likely an initial or a direction.
_UNIT_LETTERS = frozenset("ABCDFGH")  # E is a direction, and few houses have more doors
_STREET_WORDS = v.COMMON_TYPES.union(v.POST_MODIFIERS, v.RARE_TYPES, v.SIDE_ROAD_WORDS)
_UNEXPLAINED = (Reason.UNEXPLAINED,)


def leftover_doubts(address: Address, locality: Locality) -> Reasons:
    """Judge the words that no feature can confirm or deny."""
    unchecked_town = "" if locality.town.names else address.community
    if unchecked_town and _changes_the_place(unchecked_town):
        return _UNEXPLAINED
    if not address.extra and not address.landmark:
        return ()
    unused = [address.landmark, "" if address.cross else address.extra.replace(BLOCK_OF, "").strip()]
    if "(" in address.extra or any(map(_changes_the_place, unused)):  # Hwy 61 (old)
        return _UNEXPLAINED
    return (Reason.WORDS_UNUSED,) if any(unused) else ()


@lru_cache(maxsize=10_000)
def _changes_the_place(text: str) -> bool:
    """Say whether words carry on a street's name, or put the place somewhere near it. ST begins many towns."""
    first, *rest = plain_words(text) or [""]
    if first in v.RELATIVE_WORDS or FRACTION.fullmatch(first):
        return True
    is_street_word = first in _STREET_WORDS or len(first) == 1
    return is_street_word and v.DIRECTIONALS.keys() >= set(rest)


def is_span(address: Address) -> bool:
    """Say whether the number runs on to another, as in 101-103."""
    return not address.prefix and address.suffix.isdecimal() and is_a_span(str(address.number), address.suffix)


def with_letter_as_unit(address: Address, streets: Streets) -> Address:
    """Read the B of Cedar Ln B as a unit, unless it could belong to a street's name."""
    is_unit = address.unit in _UNIT_LETTERS and not streets.may_take_a_letter(address.written)
    return address._replace(unit=f"#{address.unit}") if is_unit else address


def suffix_doubts(address: Address) -> Reasons:
    """Judge a number's suffix that no point has: 120N Lark St, 120 J Smith Rd."""
    is_letter = len(address.suffix) == 1 and address.suffix.isalpha()
    return _UNEXPLAINED if is_letter and address.suffix not in _USUAL_SUFFIXES else ()


def unit_doubts(address: Address) -> Reasons:
    """Judge a unit that no point has. Without a designator, a letter or a fraction may be the street's."""
    is_bare = address.unit and " " not in address.unit and address.unit.upper() not in v.UNITS
    if not is_bare or address.unit.startswith("#"):
        return ()
    return (
        _UNEXPLAINED
        if address.unit.isalpha() or FRACTION.fullmatch(address.unit) or address.written[-1:].isdigit()
        else ()
    )
