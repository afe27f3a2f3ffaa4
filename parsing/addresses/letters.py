"""Streets that are named by a letter. Elsewhere E is short for East, but E Street lies between D and F."""

from parsing.addresses.street import parse_street

_COMPASS_LETTERS = frozenset("NSEW")


def is_letter_for_word(one: str, other: str) -> bool:
    """Of two names with one standard key, say whether one is a letter and the other a direction.

    >>> is_letter_for_word("EAST ST", "E ST"), is_letter_for_word("EAST ELM ST", "E ELM ST")
    (True, False)
    """
    if one == other:
        return False
    names = {parse_street(name).name.upper() for name in (one, other)}
    return len(names) > 1 and not names.isdisjoint(_COMPASS_LETTERS)
