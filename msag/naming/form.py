"""What is wrong with a name by itself, whatever other names the county has (Oklahoma §2.13(g))."""

from msag.naming.conflicts import Conflict, Rule
from parsing.addresses import vocabulary as v
from parsing.addresses.street import parse_street, plain_words
from parsing.errors import MAX_ADDRESS_LENGTH

MOST_WORDS = 2  # besides the type; the standard's bad example has three
MOST_LETTERS = 20  # no standard gives a figure; more is hard to say and to read on a sign
_UNCOUNTED = frozenset({"OF", "THE", "AND", "DE", "DEL", "LA", "LAS", "LOS", "MC", *v.TITLES})
_DIRECTIONS = frozenset(word.long.upper() for word in v.DIRECTIONALS.values())


def is_readable(name: str) -> bool:
    """One that is not has a fault of its own, and is compared with no other."""
    return len(name) <= MAX_ADDRESS_LENGTH and bool(plain_words(name))


def faults_of(name: str) -> list[Conflict]:
    if not plain_words(name):
        return [Conflict(Rule.NO_NAME)]
    if len(name) > MAX_ADDRESS_LENGTH:
        return [Conflict(Rule.TOO_LONG)]
    street = parse_street(name)
    proper = f"{street.pre_mod} {street.name}"
    faults = [Conflict(Rule.HOLDS_DIRECTION, word=word) for word in _directions_in(name, bool(street.post_dir))]
    inner_types = street.type.upper().split()[:-1]
    faults += [Conflict(Rule.HOLDS_TYPE, word=word) for word in _types_in([*plain_words(street.name), *inner_types])]
    if sum(word not in _UNCOUNTED and len(word) > 1 for word in proper.upper().replace(".", "").split()) > MOST_WORDS:
        faults.append(Conflict(Rule.TOO_MANY_WORDS))
    elif len("".join(plain_words(proper))) > MOST_LETTERS:
        faults.append(Conflict(Rule.TOO_LONG))
    return list(dict.fromkeys(faults))


def lacks_type(name: str) -> bool:
    if not is_readable(name):
        return False
    street = parse_street(name)
    return not (street.type or street.pre_type)


def _directions_in(name: str, has_post_direction: bool) -> list[str]:
    """An initial, or a direction after the type, is plainly no part of the name. Any other word may be."""
    words = plain_words(name)
    if has_post_direction:
        words = words[:-1]
    return [word for word in words if word in _DIRECTIONS]


def _types_in(words: list[str]) -> list[str]:
    """Only the common types count: Publication 28 also lists CREEK, HILL and RIDGE. A first ST or DR is a title."""
    untitled = words[1:] if len(words) > 1 and words[0] in v.TITLES else words
    return [word for word in untitled if word in v.COMMON_TYPES]
