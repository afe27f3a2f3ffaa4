"""What one source has on a street, for weighing a few names one at a time."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.columnar.frames import sorted_distinct

_ABOVE_ANY_NUMBER = 2**34  # so that a street and a number pack into one integer
_NO_SUCH_COMMUNITY = -2  # a code that not even a blank has


class House(NamedTuple):
    prefix: str
    number: int

    @property
    def side(self) -> tuple[str, int]:
        return self.prefix, self.number % 2


class Span(NamedTuple):
    prefix: str
    low: int
    high: int


class _Columns(NamedTuple):
    prefixes: np.ndarray
    prefix: np.ndarray
    """Each row's, as a position in ``prefixes``."""
    low: np.ndarray
    high: np.ndarray


class Holdings:
    """A source that is absent holds nothing. A blank community, or a source without any, stands for them all."""

    def __init__(self, snapshot: Snapshot, source: Source) -> None:
        self._index = snapshot.index(source) if snapshot.has(source) else None
        self._on_street: dict[tuple[str, str], dict[Span, int]] = {}
        self._in_communities: dict[str, tuple[np.ndarray, np.ndarray]] = {}

    def row_of_each(self, street: str, community: str) -> dict[Span, int]:
        """Return each distinct range or address, with the position of a row that has it."""
        if not self._index:
            return {}
        place = street, community if self._index.zone_fields & COMMUNITY else ""
        if place not in self._on_street:
            self._on_street[place] = self._spans_at(self._rows(*place))
        return self._on_street[place]

    def spans(self, street: str, community: str) -> list[Span]:
        return list(self.row_of_each(street, community))

    def houses(self, street: str, community: str) -> set[House]:
        return {House(span.prefix, span.low) for span in self.row_of_each(street, community)}

    def extents(self, street: str, community: str) -> dict[str, Span]:
        """Return the lowest and the highest number under each prefix."""
        extents: dict[str, Span] = {}
        for span in self.row_of_each(street, community):
            known = extents.get(span.prefix, span)
            extents[span.prefix] = Span(span.prefix, min(known.low, span.low), max(known.high, span.high))
        return extents

    def share_having(self, number: int) -> float:
        """Return the share of streets that have a house number, besides the one that is known to."""
        return (self._streets_by_number[number] - 1) / self._street_count

    def share_ending_at(self, end: str, number: int) -> float:
        """Likewise for a street's ``low`` or ``high`` end, on either side."""
        return (self._streets_by_end[end][number // 2] - 1) / self._street_count

    def _rows(self, street: str, community: str) -> np.ndarray:
        """Return the rows that have numbers, community by community."""
        assert self._index
        if community:
            rows, codes = self._by_community(street)
            code = np.int32(self._communities.get(community, _NO_SUCH_COMMUNITY))
            return self._with_numbers(rows[codes.searchsorted(code) : codes.searchsorted(code, "right")])
        rows = self._with_numbers(self._index.on_street(street))
        return rows[np.argsort(pd.factorize(self._index.codes("community")[0][rows])[0], kind="stable")]

    def _with_numbers(self, rows: np.ndarray) -> np.ndarray:
        return rows[self._columns.high[rows] > 0]

    def _by_community(self, street: str) -> tuple[np.ndarray, np.ndarray]:
        """Return a street's rows and their communities' codes, sorted by those. A state has many MAIN STs."""
        assert self._index
        if street not in self._in_communities:
            rows = self._index.on_street(street)
            codes = self._index.codes("community")[0][rows]
            order = np.argsort(codes, kind="stable")
            self._in_communities[street] = rows[order], codes[order]
        return self._in_communities[street]

    def _spans_at(self, rows: np.ndarray) -> dict[Span, int]:
        prefixes, prefix, low, high = self._columns
        spans = map(Span, prefixes[prefix[rows]].tolist(), low[rows].tolist(), high[rows].tolist())
        return dict(zip(spans, rows.tolist(), strict=True))

    @cached_property
    def _communities(self) -> dict[str, int]:
        assert self._index
        return {name: code for code, name in enumerate(self._index.codes("community")[1].to_pylist())}

    @cached_property
    def _columns(self) -> _Columns:
        assert self._index
        ranges = self._index.ranges
        codes, prefixes = self._index.codes("prefix")
        return _Columns(np.array(prefixes.to_pylist(), object), codes, ranges.low.to_numpy(), ranges.high.to_numpy())

    def _numbered(self, end: str) -> tuple[np.ndarray, np.ndarray]:
        """Return the street's code and one end of each row that has numbers."""
        assert self._index
        streets = self._index.codes("street")[0]
        has_numbers = (streets >= 0) & (self._columns.high > 0)
        return streets[has_numbers], getattr(self._columns, end)[has_numbers]

    @cached_property
    def _street_count(self) -> int:
        return int(np.count_nonzero(np.bincount(self._numbered("low")[0])))

    @cached_property
    def _streets_by_number(self) -> Counter[int]:
        streets, numbers = self._numbered("low")
        addresses = sorted_distinct(streets.astype(np.int64) * _ABOVE_ANY_NUMBER + numbers)
        numbers, counts = np.unique(addresses % _ABOVE_ANY_NUMBER, return_counts=True)
        return Counter(dict(zip(numbers.tolist(), counts.tolist(), strict=True)))

    @cached_property
    def _streets_by_end(self) -> dict[str, Counter[int]]:
        counts = {}
        for end, farthest in (("low", "min"), ("high", "max")):
            streets, numbers = self._numbered(end)
            counts[end] = Counter((pd.Series(numbers).groupby(streets).agg(farthest) // 2).tolist())
        return counts


def overlap(ours: list[Span], theirs: list[Span]) -> bool:
    """Say whether any span of one list shares a number with one of the other.

    >>> overlap([Span("", 1, 9), Span("", 40, 50)], [Span("", 10, 39), Span("N", 1, 9)])
    False
    """
    reach: dict[tuple[bool, str], int] = {}
    for span, is_ours in sorted([*((span, True) for span in ours), *((span, False) for span in theirs)]):
        if span.low <= reach.get((not is_ours, span.prefix), -1):
            return True
        reach[is_ours, span.prefix] = max(reach.get((is_ours, span.prefix), -1), span.high)
    return False
