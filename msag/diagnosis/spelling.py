"""What a change of spelling does to a name."""

from parsing.addresses import vocabulary as v
from parsing.addresses.street import parse_street, plain_words

_ABBREVIATIONS = v.SHORT_TYPES | {spelling: word.short for spelling, word in v.DIRECTIONALS.items()}


def is_lettered_pair(one: str, other: str) -> bool:
    """Say whether what looks like an abbreviated direction is the whole name: a town may have E ST and EAST ST.

    >>> is_lettered_pair("E ST", "EAST STREET"), is_lettered_pair("E ELM ST", "EAST ELM ST")
    (True, False)
    """
    names = {parse_street(name).name.upper() for name in (one, other)}
    return len(names) == 2 and names <= v.DIRECTIONALS.keys()


def parts_a_direction(one: str, other: str) -> bool:
    """Say whether a space is all that makes a direction of some letters.

    >>> parts_a_direction("SPARK AVE", "S PARK AVE"), parts_a_direction("N MC COY RD", "N MCCOY RD")
    (True, False)
    """
    streets = [parse_street(name) for name in (one, other)]
    is_respaced = "".join(plain_words(one)) == "".join(plain_words(other))
    has_digits = any(letter.isdigit() for letter in one)  # N9TH and 700W have theirs all the same
    return is_respaced and not has_digits and len({(street.pre_dir, street.post_dir) for street in streets}) == 2


def differ_in_a_telling_letter(one: str, other: str) -> bool:
    """
    >>> pairs = ("COOPER ST", "HOOPER ST"), ("CIRCLE B DR", "CIRCLE A DR"), ("N OAK ST", "N OKA ST")
    >>> [differ_in_a_telling_letter(*pair) for pair in pairs]
    [True, True, False]
    """
    ours, theirs = set(plain_words(one)), set(plain_words(other))
    odd_words = ours ^ theirs
    is_first_changed = len(odd_words) == 2 and len({word[1:] for word in odd_words}) == 1
    return is_first_changed or any(len(word) == 1 for word in odd_words)


def leaves_the_standard(old: str, new: str) -> bool:
    """Say whether a new name spells out a type or a direction that the old one abbreviates, or drops its type.

    >>> [leaves_the_standard("N OAK ST", new) for new in ("N OAK STREET", "NORTH OAK ST", "N OAK", "N OAK RD")]
    [True, True, True, False]
    """
    before, after = parse_street(old), parse_street(new)
    is_respaced = "".join(plain_words(old)) == "".join(plain_words(new))
    if before.type and not (after.type or after.pre_type or is_respaced):
        return True
    parts = {part.upper() for part in (after.pre_dir, after.type, after.post_dir)}
    in_full = {word for word in plain_words(new) if word in parts and _ABBREVIATIONS.get(word, word) != word}
    return not in_full <= set(plain_words(old))
