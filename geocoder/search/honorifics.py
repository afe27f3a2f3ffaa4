"""Streets named after people, without the titles that callers add and leave out."""

import re
from typing import NamedTuple

from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words

_INITIALISMS = re.compile(rf"\b(?:{'|'.join(v.INITIALISMS)})\b")
_JUNIOR = frozenset({"JR", "JUNIOR"})


class Personal(NamedTuple):
    bare: str
    """The street's name with initialisms written out, and without titles."""
    titles: frozenset[str]
    is_full_name: bool
    """Whether it is a first and a last name. DOCTOR SMITH RD need not be SMITH RD."""


def personal(name: str) -> Personal:
    """
    >>> personal("N REV DR MLK JR BLVD").bare
    'N MARTIN LUTHER KING BLVD'
    """
    words = _INITIALISMS.sub(lambda found: v.INITIALISMS[found[0]], " ".join(plain_words(name))).split()
    start = 1 if len(words) > 1 and words[0] in v.DIRECTIONALS else 0
    end = start
    while end < len(words) - 1 and words[end] in v.HONORIFICS:
        end += 1
    rest = [word for at, word in enumerate(words[end:]) if not at or word not in _JUNIOR]
    proper = [word for word in rest if word not in v.TYPES and word not in v.DIRECTIONALS]
    titles = frozenset(v.HONORIFICS[word].short for word in words[start:end])
    return Personal(" ".join(words[:start] + rest), titles, is_full_name=len(proper) > 1)


def are_one_person(ours: Personal, theirs: Personal) -> bool:
    """Say whether two names that agree without their titles agree with them."""
    if ours.titles and ours.titles == theirs.titles:
        return True
    return theirs.is_full_name and (ours.titles <= theirs.titles or theirs.titles <= ours.titles)
