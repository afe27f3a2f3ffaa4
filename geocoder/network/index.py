"""The index of address ranges. Road sides, MSAG rows and address points (ranges of one number) all use it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa

from geocoder.network.grouping import SPAN, Grouper, Query
from geocoder.network.intervals import Pairs
from parsing.columnar import schema
from parsing.columnar.frames import positions_in, sorted_distinct, texts
from parsing.columnar.schema import DeclaredTable
from parsing.text import EVEN, ODD

ESN, COMMUNITY = 1, 2  # bit flags for the zone fields that a file has
WHOLE_ZONE = ESN | COMMUNITY
NO_ZONE = 0
ZONE_FIELDS = {"esn": ESN, "community": COMMUNITY}
_STEP = 2  # from a number to the next of its parity


class Ranges(DeclaredTable):
    """House numbers on a street, in a zone: a side, an MSAG row, or one address."""

    street = schema.text("The legacy street name.")
    prefix = schema.text("The prefix of all its numbers. It shares no number with a range that has another.")
    low = schema.whole("The smallest number, or -1.")
    high = schema.whole("The largest number, or -1 where there is no range.")
    parity = schema.whole("`ODD`, `EVEN`, `BOTH`, or 0 for neither.")
    esn = schema.text("The ESN, as it is compared.")
    community = schema.text("The MSAG community.")
    zone_fields = schema.whole("The flags `ESN` and `COMMUNITY`, for the fields that its file fills.")

    @classmethod
    def filled(cls, frame: pd.DataFrame) -> Self:
        """A prefix that was left behind must not pass for none."""
        if "street" in frame and "prefix" not in frame:
            raise KeyError("prefix")
        return super().filled(frame)


R_co = TypeVar("R_co", bound=pd.DataFrame, covariant=True)
_Stretches = dict[tuple[str, str], tuple[int, int, int]]
"""By street and prefix: where its group begins on the line, and the positions between which its intervals are."""


def zone_fields_of(table: pd.DataFrame) -> int:
    """Return the zone fields that a table fills anywhere."""
    has_esn = (~table["esn"].isin(["", "0"])).any()
    has_community = (table["community"] != "").any()
    return (ESN if has_esn else NO_ZONE) | (COMMUNITY if has_community else NO_ZONE)


def parity_of(numbers: np.ndarray) -> np.ndarray:
    return np.where(numbers % 2 == 1, ODD, EVEN)


def ends(ranges: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Move low and high inward to each range's parity."""
    low, high, parity = (ranges[name].to_numpy() for name in ("low", "high", "parity"))
    return low + (parity_of(low) & parity == 0), high - (parity_of(high) & parity == 0)


def by_parity(ranges: pd.DataFrame) -> pd.DataFrame:
    """Split ranges into odd and even ones, with ends of their own parity. ``row`` is each one's origin."""
    numbered = ranges.assign(row=np.arange(len(ranges)))
    parts = [numbered[numbered["parity"] & parity != 0].assign(parity=parity) for parity in (ODD, EVEN)]
    halves = pd.concat(parts, ignore_index=True)
    halves["low"], halves["high"] = ends(halves)
    return halves[(halves["low"] <= halves["high"]) & (halves["high"] >= 0)].reset_index(drop=True)


def _stacked(pairs: list[Pairs]) -> Pairs:
    first, second = np.hstack([np.empty((2, 0), np.intp), *pairs])
    return first, second


class RangeIndex(Generic[R_co]):
    """Finds the ranges that hold a number.

    ``ranges`` has the columns of `Ranges`. Queries take a table with ``street``, ``prefix``, ``number``, ``esn``,
    ``community`` and ``zone_fields``, and answer with positions in ``ranges``. Prefixes must agree. ``zone`` says which
    zone fields must too; a field is compared only if both files have it, and a blank matches nothing.

    Any number of ranges may share a number, so a search for pairs is told the ``most`` that it may find for each.
    """

    def __init__(self, ranges: R_co, zone_fields: int) -> None:
        self.ranges = ranges
        self.zone_fields = zone_fields
        self._grouper = Grouper(ranges)

    @cached_property
    def streets(self) -> pd.Index:
        return pd.Index(texts(self._grouper.coding("street").values))

    def codes(self, column: str) -> tuple[np.ndarray, pa.Array]:
        """Return a number for each range's street or zone field, -1 for a blank, and the values that they stand for."""
        return self._grouper.coding(column)

    def only(self, is_kept: np.ndarray | pd.Series) -> "RangeIndex[R_co]":
        """Return an index of some of the ranges, in which they keep their positions."""
        streets = self.ranges["street"].where(np.asarray(is_kept), "")
        return RangeIndex(self.ranges.assign(street=streets), self.zone_fields)

    def distinct(self, streets: pd.Series, *columns: str) -> "RangeIndex[R_co]":
        """Return a new index of some streets, with one of each set of ranges that agree, in ``columns`` too."""
        rows = self.on_streets(streets)
        values = {name: self._grouper.coding(name).codes[rows] for name in ("street", "prefix", *ZONE_FIELDS)}
        others = self.ranges[[name for name in (*Ranges.declared(), *columns) if name not in values]]
        is_repeat = others.take(rows).assign(**values).duplicated().to_numpy()
        return RangeIndex(self.ranges.take(rows[~is_repeat]), self.zone_fields)

    def on_streets(self, streets: pd.Series) -> np.ndarray:
        """Return the positions of all the rows of some streets, in order."""
        return self._grouper.rows_on(self.street_codes(streets))

    def has_street(self, streets: pd.Series) -> np.ndarray:
        return self.street_codes(streets) >= 0

    def street_codes(self, streets: pd.Series) -> np.ndarray:
        return positions_in(streets, self._grouper.coding("street").values)

    def holder(
        self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, parity: bool = True, suffix: bool = False
    ) -> np.ndarray:
        """Return a range that holds each record's number, and if asked has its ``suffix``; or -1."""
        found = np.full(len(records), -1)
        numbers = records.number.to_numpy()
        alike = ("prefix", "suffix") if suffix else ("prefix",)
        for rows, base, intervals in self._queries(records, numbers, zone, parity and not self._are_addresses, alike):
            wanted = base + numbers[rows]
            at = intervals.first(wanted, wanted)
            found[rows] = np.where(at >= 0, intervals.rows[at], -1)
        return found

    def holders(self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, parity: bool = True, most: int = SPAN) -> Pairs:
        """Return the (record, range) pairs in which the range holds the number."""
        numbers = records.number.to_numpy()
        return self._pairs(records, numbers, numbers, zone, parity, most)

    def holder_sets(self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> tuple[Pairs, Pairs]:
        """Return every holder without pairing: as (record, set) pairs and (range, set) pairs, a few dozen of each.

        A record is held by all the ranges of its sets, and by no other.
        """
        of_records: list[Pairs] = []
        of_ranges: list[Pairs] = []
        numbers = records.number.to_numpy()
        count = 0
        for rows, base, intervals in self._queries(records, numbers, zone, parity=True):
            (asked, its_set), (at, own_set) = intervals.blocks(base + numbers[rows])
            of_records.append((rows[asked], count + its_set))
            of_ranges.append((intervals.rows[at], count + own_set))
            count += own_set.max(initial=-1) + 1
        return _stacked(of_records), _stacked(of_ranges)

    def overlapping(self, others: pd.DataFrame, *, zone: int = WHOLE_ZONE, most: int = SPAN) -> Pairs:
        """Return the (other, range) pairs that share a number; ``most`` counts for the odd and the even apart.

        ``others`` has ``low``, ``high`` and ``parity``.
        """
        halves = by_parity(others[list(Ranges.declared())])
        half, found = self._pairs(halves, halves["low"].to_numpy(), halves["high"].to_numpy(), zone, True, most)
        pairs = sorted_distinct(halves["row"].to_numpy()[half] * len(self.ranges) + found)
        asked, found = np.divmod(pairs, max(len(self.ranges), 1))
        order = np.lexsort((self.ranges.low.to_numpy()[found], asked))
        return asked[order], found[order]

    def overlaps(self, others: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> np.ndarray:
        """Say whether each other shares a number with any range."""
        return np.bincount(self.overlapping(others, zone=zone, most=1)[0], minlength=len(others)) > 0

    def covered(self, halves: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the unbroken runs of held numbers in ranges from `by_parity`: which range, its first and its last."""
        runs = [np.empty((3, 0), np.int64)]
        low, high = halves[["low", "high"]].to_numpy().T
        for rows, base, intervals in self._queries(halves, low, zone, parity=True):
            joined = intervals.joined(_STEP)
            asked, at = joined.meeting(base + low[rows], base + high[rows], SPAN)
            half = rows[asked]
            first = np.maximum(joined.low[at] - base[asked], low[half])
            runs.append(np.stack([half, first, np.minimum(joined.high[at] - base[asked], high[half])]))
        half, first, last = np.hstack(runs)
        return half, first, last

    def meets(self, others: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> np.ndarray:
        """Say whether any range reaches into each other's ``low`` to ``high``, whatever the parity."""
        found = np.zeros(len(others), bool)
        low = np.maximum(others.low.to_numpy(), 0)
        high = others.high.to_numpy()
        for rows, base, intervals in self._queries(others, high, zone, parity=False):
            found[rows] = intervals.first(base + low[rows], base + high[rows]) >= 0
        return found

    def runs_in(self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, prefix: bool = False) -> np.ndarray:
        """Say whether each record's street has any range in the record's zone, and if asked with its ``prefix``."""
        found = np.zeros(len(records), bool)
        for query in self._queries(records, np.zeros(len(records), int), zone, False, ("prefix",) * prefix):
            found[query.rows] = True
        return found

    def neighbours(self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, parity: bool = True) -> Pairs:
        """For numbers that no range holds, return the nearest range below and the nearest above, or -1."""
        below, above = np.full((2, len(records)), -1)
        numbers = records.number.to_numpy()
        for rows, base, intervals in self._queries(records, numbers, zone, parity):
            after = np.searchsorted(intervals.low, base + numbers[rows], "right")
            reach = intervals.reach[np.maximum(after - 1, 0)]
            lower = (after > 0) & (reach >= base)
            below[rows[lower]] = intervals.rows[np.searchsorted(intervals.reach, reach[lower])]
            upper = after < len(intervals.low)
            upper[upper] = intervals.low[after[upper]] < base[upper] + SPAN
            above[rows[upper]] = intervals.rows[after[upper]]
        return below, above

    def around(self, street: str, number: int, prefix: str = "") -> list[int]:
        """Return the ranges of one street that include a number, whatever their parity and zone."""
        stretches, low, high, reach, rows = self._by_street
        base, start, stop = stretches.get((street, prefix), (0, 0, 0))
        wanted = base + number
        start = bisect_left(reach, wanted, start, stop)
        return [rows[at] for at in range(start, bisect_right(low, wanted, start, stop)) if high[at] >= wanted]

    def on_street(self, street: str) -> np.ndarray:
        """Return the positions of all of one street's rows, whatever their prefix, those without a range included."""
        order, starts = self._street_rows
        code = self._street_numbers.get(street)
        return order[:0] if code is None else order[starts[code] : starts[code + 1]]

    @cached_property
    def _are_addresses(self) -> bool:
        """Whether each range is one number of its own parity, so that one which holds a number has its parity."""
        low, high, parity = (self.ranges[name].to_numpy() for name in ("low", "high", "parity"))
        return np.array_equal(low, high) and bool((parity_of(low) & parity).all())

    @cached_property
    def _street_numbers(self) -> dict[str, int]:
        return {street: code for code, street in enumerate(self.streets.tolist())}

    @cached_property
    def _street_rows(self) -> Pairs:
        codes = self._grouper.coding("street").codes
        order = np.argsort(codes, kind="stable")
        return order, np.searchsorted(codes[order], np.arange(len(self.streets) + 1))

    @cached_property
    def _by_street(self) -> tuple[_Stretches, memoryview, memoryview, memoryview, memoryview]:
        keys, built = self._grouper.whole(("prefix",), parity=False)
        written = self._grouper.coding("prefix").values
        streets, prefixes = np.divmod(keys, max(len(written), 1))
        names = zip(self.streets[streets].tolist(), written.take(prefixes).to_pylist(), strict=True)
        bases = np.arange(len(keys) + 1) * SPAN
        starts = np.searchsorted(built.low, bases).tolist()
        stretches = dict(zip(names, zip(bases.tolist(), starts, starts[1:], strict=False), strict=True))
        return stretches, built.low.data, built.high.data, built.reach.data, built.rows.data

    def _pairs(
        self, records: pd.DataFrame, low: np.ndarray, high: np.ndarray, zone: int, parity: bool, most: int
    ) -> Pairs:
        pairs = []
        for rows, base, intervals in self._queries(records, high, zone, parity):
            asked, at = intervals.meeting(base + low[rows], base + high[rows], most)
            pairs.append((rows[asked], intervals.rows[at]))
        return _stacked(pairs)

    def _queries(
        self, records: pd.DataFrame, numbers: np.ndarray, zone: int, parity: bool, alike: tuple[str, ...] = ("prefix",)
    ) -> Iterator[Query]:
        """Split records by the zone fields that can be compared, since carriers' files differ in that."""
        compared = records.zone_fields.to_numpy() & (self.zone_fields & zone)
        for fields in np.flatnonzero(np.bincount(compared[numbers >= 0])):
            is_asked = (compared == fields) & (numbers >= 0)
            names = alike + tuple(name for name, flag in ZONE_FIELDS.items() if fields & flag)
            query = self._grouper.query(records, is_asked, names, is_odd=numbers & 1 if parity else None)
            if len(query.rows):
                yield query
