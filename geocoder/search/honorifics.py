"""Streets named after people, without the titles that callers add and leave out."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from geocoder.network.names import Difference, Likeness, StreetNames
from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words

_INITIALISMS = re.compile(rf"\b(?:{'|'.join(v.INITIALISMS)})\b")
_JUNIOR = frozenset({"JR", "JUNIOR"})
_SIGNS = _JUNIOR.union(v.HONORIFICS, (words.split()[0] for words in v.INITIALISMS))


class Personal(NamedTuple):
    bare: str
    """The street's name with initialisms written out, and without titles."""
    titles: frozenset[str]
    is_full_name: bool
    """Whether it is a first and a last name. DOCTOR SMITH RD need not be SMITH RD."""


class People:
    """``names`` searches the same ``streets`` as they are spelled."""

    def __init__(self, streets: Iterable[str], names: StreetNames) -> None:
        self._names = names
        self._titled: dict[str, list[str]] = {}
        for street in filter(_has_title, streets):
            self._titled.setdefault(personal(street).bare, []).append(street)
        self._bare_names = StreetNames(self._titled)
        self._words = {word for bare in self._titled for word in _proper(bare.split())}

    def meant(self, written: str) -> Iterator[tuple[str, str, Likeness]]:
        """Yield each street of the same person, with ``written`` bare, and how the two bare names differ."""
        words = plain_words(written)
        has_title = not _SIGNS.isdisjoint(words) and _has_title(written)
        if not has_title and self._words.isdisjoint(words):
            return
        ours = personal(written)
        found = [
            (street, each) for each in self._bare_names.candidates(ours.bare) for street in self._titled[each.street]
        ]
        if has_title:
            found += [(each.street, each) for each in self._names.candidates(ours.bare)]
        for street, likeness in found:
            if Difference.ALIAS not in likeness.differences and _are_one_person(ours, personal(street)):
                yield street, ours.bare, likeness


def _has_title(name: str) -> bool:
    words = plain_words(name)
    could_be_titles = words[:-1] if words[-1:] == ["DR"] else words  # most DRs are drives
    return not _SIGNS.isdisjoint(could_be_titles) and personal(name).bare != " ".join(words)


def _proper(words: list[str]) -> list[str]:
    return [word for word in words if word not in v.TYPES and word not in v.DIRECTIONALS]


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
    titles = frozenset(v.HONORIFICS[word].short for word in words[start:end])
    return Personal(" ".join(words[:start] + rest), titles, is_full_name=len(_proper(rest)) > 1)


def _are_one_person(ours: Personal, theirs: Personal) -> bool:
    """Say whether two names that agree without their titles agree with them."""
    if ours.titles and ours.titles == theirs.titles:
        return True
    return theirs.is_full_name and (ours.titles <= theirs.titles or theirs.titles <= ours.titles)
