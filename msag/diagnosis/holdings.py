"""What one source has on a street, for weighing a few names one at a time."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.columnar.frames import arrow

_ABOVE_ANY_NUMBER = 2**34  # so that a street and a number pack into one integer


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


class Holdings:
    """A source that is absent holds nothing. A blank community, or a source without any, stands for them all."""

    def __init__(self, snapshot: Snapshot, source: Source) -> None:
        self._index = snapshot.index(source) if snapshot.has(source) else None
        self._on_street: dict[str, dict[str, dict[Span, int]]] = {}

    def row_of_each(self, street: str, community: str) -> dict[Span, int]:
        """Return each distinct range or address, with the position of a row that has it."""
        if street not in self._on_street:
            self._on_street[street] = self._by_community(street)
        by_community = self._on_street[street]
        if community and self._index and self._index.zone_fields & COMMUNITY:
            return by_community.get(community, {})
        return {span: row for spans in by_community.values() for span, row in spans.items()}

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
        return (self._streets_by_number[number] - 1) / len(self._extents)

    def share_ending_at(self, end: str, number: int) -> float:
        """Likewise for a street's ``low`` or ``high`` end, on either side."""
        return (self._streets_by_end[end][number // 2] - 1) / len(self._extents)

    def _by_community(self, street: str) -> dict[str, dict[Span, int]]:
        by_community: dict[str, dict[Span, int]] = {}
        rows = self._index.on_street(street) if self._index else np.zeros(0, int)
        values = (column.take(rows).tolist() for column in self._columns) if len(rows) else ()
        for row, community, prefix, low, high in zip(rows.tolist(), *values, strict=True):
            if high > 0:
                by_community.setdefault(community, {})[Span(prefix, low, high)] = row
        return by_community

    @cached_property
    def _columns(self) -> list:
        assert self._index
        ranges = self._index.ranges
        return [arrow(ranges.community), arrow(ranges.prefix), ranges.low.to_numpy(), ranges.high.to_numpy()]

    @cached_property
    def _numbered(self) -> pd.DataFrame:
        assert self._index
        ranges = self._index.ranges
        streets = self._index.street_codes(ranges.street)
        return ranges[["low", "high"]].assign(street=streets)[(streets >= 0) & (ranges.high > 0)]

    @cached_property
    def _extents(self) -> pd.DataFrame:
        return self._numbered.groupby("street").agg({"low": "min", "high": "max"})

    @cached_property
    def _streets_by_number(self) -> Counter[int]:
        addresses = (self._numbered["street"] * _ABOVE_ANY_NUMBER + self._numbered["low"]).drop_duplicates()
        numbers, counts = np.unique(addresses.to_numpy() % _ABOVE_ANY_NUMBER, return_counts=True)
        return Counter(dict(zip(numbers.tolist(), counts.tolist(), strict=True)))

    @cached_property
    def _streets_by_end(self) -> dict[str, Counter[int]]:
        return {end: Counter((self._extents[end] // 2).tolist()) for end in ("low", "high")}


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
