"""Which of a road layer's columns trade places when a line is reversed."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Segments
from geocoder.network.sides import Hand
from msag.checks.cells import headers_by_role, readable_headers

_WORDS = re.compile(r"(?i:left|right)|[A-Z]+?(?=LEFT|RIGHT)|[A-Z]+(?![a-z])|[A-Z]?[a-z]+?(?=left|right|[^a-z]|$)|\d+")
_SYNONYMS = {"LEFT": "L", "LT": "L", "RIGHT": "R", "RT": "R", "FROM": "F", "FR": "F", "TO": "T"}
_ACROSS = {"L": "R", "R": "L"}
_ALONG = {"F": "T", "T": "F"}
_OF_THE_RANGES = ("from", "to", "parity", "prefix")
_OPPOSITES = (
    ("FT", "TF"),
    ("FROM TO", "TO FROM"),
    ("From To", "To From"),
    ("L", "R"),
    ("LEFT", "RIGHT"),
    ("Left", "Right"),
)


class Mirror(NamedTuple):
    """Each header's partner. The ranges and their parities are not here, since edits know them as fields."""

    across: Mapping[str, str]
    """On the other side."""
    along: Mapping[str, str]
    """At the other end."""
    one_way: str

    @classmethod
    def of(cls, roads: Layer[Segments]) -> "Mirror":
        by_role = headers_by_role(roads)
        of_ranges = {by_role.get(hand.role(name)) for hand in Hand for name in _OF_THE_RANGES}
        headers = [header for header in readable_headers(roads) if header not in of_ranges]
        across = _partners(headers, _ACROSS) | _partners_by_role(by_role, headers, _ACROSS)
        along = _partners(headers, _ALONG) | _partners_by_role(by_role, headers, _ALONG)
        return cls(across, along, by_role.get("one_way", ""))

    @property
    def headers(self) -> list[str]:
        return list(dict.fromkeys(filter(None, [*self.across, *self.along, self.one_way])))

    def source_of(self, header: str, numbers_turn: bool) -> str:
        """Return the column whose value this one takes. A second pair of ranges does as the first."""
        other = self.across.get(header, header)
        stays_at_its_end = header in self.across and not numbers_turn
        return other if stays_at_its_end else self.along.get(other, other)


def opposite(value: str) -> str | None:
    """
    >>> opposite("FT"), opposite("RIGHT"), opposite("B")
    ('TF', 'LEFT', None)
    """
    return next((pair[1 - pair.index(value)] for pair in _OPPOSITES if value in pair), None)


def _words(name: str) -> tuple[str, ...]:
    """
    >>> _words("ZIPLEFT"), _words("FromLevel"), _words("l_zip")
    (('ZIP', 'L'), ('F', 'LEVEL'), ('L', 'ZIP'))
    """
    return tuple(_SYNONYMS.get(word.upper(), word.upper()) for word in _WORDS.findall(name))


def _partners(names: list[str], opposites: Mapping[str, str]) -> dict[str, str]:
    by_words = {_words(name): name for name in names}
    mirrored = {name: tuple(opposites.get(word, word) for word in words) for words, name in by_words.items()}
    return {name: by_words[words] for name, words in mirrored.items() if by_words.get(words, name) != name}


def _partners_by_role(by_role: Mapping[str, str], headers: list[str], opposites: Mapping[str, str]) -> dict[str, str]:
    roles = [role for role, header in by_role.items() if header in headers]
    return {by_role[role]: by_role[other] for role, other in _partners(roles, opposites).items()}
