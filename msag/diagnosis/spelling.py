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
