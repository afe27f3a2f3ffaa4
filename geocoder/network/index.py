"""The index of address ranges. Road sides, MSAG rows and address points (ranges of one number) all use it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
import pandas as pd

from parsing.columnar import schema
from parsing.columnar.frames import positions_in, spans
from parsing.columnar.schema import DeclaredTable
from parsing.text import BOTH, EVEN, ODD

ESN, COMMUNITY = 1, 2  # bit flags for the zone fields that a file has
WHOLE_ZONE = ESN | COMMUNITY
NO_ZONE = 0
ZONE_FIELDS = {"esn": ESN, "community": COMMUNITY}
_SPAN = 2**34  # above any ten-digit number, so a group and a number pack into one integer


class Ranges(DeclaredTable):
    """House numbers on a street, in a zone: a side, an MSAG row, or one address."""

    street = schema.text("The legacy street name.")
    low = schema.whole("The smallest number, or -1.")
    high = schema.whole("The largest number, or -1 where there is no range.")
    parity = schema.whole("`ODD`, `EVEN`, `BOTH`, or 0 for neither.")
    esn = schema.text("The ESN, as it is compared.")
    community = schema.text("The MSAG community.")
    zone_fields = schema.whole("The flags `ESN` and `COMMUNITY`, for the fields that its file fills.")


R_co = TypeVar("R_co", bound=pd.DataFrame, covariant=True)


def zone_fields_of(table: pd.DataFrame) -> int:
    """Return the zone fields that a table fills anywhere."""
    has_esn = (~table["esn"].isin(["", "0"])).any()
    has_community = (table["community"] != "").any()
    return (ESN if has_esn else NO_ZONE) | (COMMUNITY if has_community else NO_ZONE)


def parity_of(numbers: np.ndarray) -> np.ndarray:
    return np.where(numbers % 2 == 1, ODD, EVEN)


class _Intervals:
    """Intervals in groups. Sorted by low end, with the highest end so far, they answer by bisection."""

    def __init__(self, keys: np.ndarray, low: np.ndarray, high: np.ndarray, rows: np.ndarray) -> None:
        groups, self.keys = pd.factorize(keys)
        self.lookup = pd.Index(self.keys)
        base = groups.astype(np.int64) * _SPAN
        order = np.argsort(base + low, kind="stable")
        self.rows = rows[order]
        self.low = (base + low)[order]
        self.high = (base + high)[order]
        self.reach = np.maximum.accumulate(self.high)

    def bases(self, keys: np.ndarray) -> np.ndarray:
        return self.lookup.get_indexer(keys).astype(np.int64) * _SPAN

    def first(self, base: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Return the first interval that meets each low..high, or -1."""
        at = np.minimum(_search(self.reach, base + low), len(self.reach) - 1)
        is_asked = (base >= 0) & (high >= 0)
        meets = (self.low[at] <= base + high) & (self.reach[at] >= base + low)
        return np.where(is_asked & meets, at, -1)


def _with_parity(keys: np.ndarray, is_odd: np.ndarray | int) -> np.ndarray:
    """Give a group's odd numbers and its even ones a group each."""
    return keys * 2 + is_odd


def _search(ordered: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Bisect for many values. Taking them in order keeps a statewide table in the processor's cache."""
    if len(ordered) < 500_000 or len(values) < 50_000:
        return np.searchsorted(ordered, values)
    order = np.argsort(values)
    found = np.empty(len(values), np.intp)
    found[order] = np.searchsorted(ordered, values[order])
    return found


class RangeIndex(Generic[R_co]):
    """Finds the ranges that hold a number.

    ``ranges`` has the columns of `Ranges`. Queries take a table with ``street``, ``number``, ``esn``, ``community``
    and ``zone_fields``, and answer with positions in ``ranges``. ``zone`` says which zone fields must agree; a field
    is compared only if both files have it, and a blank matches nothing.
    """

    def __init__(self, ranges: R_co, zone_fields: int) -> None:
        self.ranges = ranges
        self.zone_fields = zone_fields
        self._values = {
            name: pd.Index(ranges[name].unique()).difference([""], sort=False)
            for name in ("street", "esn", "community")
        }
        self.streets: pd.Index = self._values["street"]
        self._codes = {name: positions_in(ranges[name], values) for name, values in self._values.items()}
        self._built: dict[tuple[int, bool], _Intervals] = {}

    def has_street(self, streets: pd.Series) -> np.ndarray:
        return self.street_codes(streets) >= 0

    def street_codes(self, streets: pd.Series) -> np.ndarray:
        return positions_in(streets, self.streets)

    def holder(self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, parity: bool = True) -> np.ndarray:
        """Return a range that holds each record's number, or -1."""
        found = np.full(len(records), -1)
        numbers = records.number.to_numpy()
        for rows, intervals, keys in self._queries(records, zone, numbers if parity else None):
            at = intervals.first(intervals.bases(keys), numbers[rows], numbers[rows])
            found[rows] = np.where(at >= 0, intervals.rows[at], -1)
        return found

    def holders(
        self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, parity: bool = True, most: int = _SPAN
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the (record, range) pairs in which the range holds the number, trying at ``most`` so many each."""
        numbers = records.number.to_numpy()
        return self._pairs(records, numbers, numbers, zone, numbers if parity else None, most)

    def overlapping(self, others: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> tuple[np.ndarray, np.ndarray]:
        """Return every (other, range) pair that shares a number. ``others`` has ``low``, ``high`` and ``parity``."""
        low = others.low.to_numpy()
        high = others.high.to_numpy()
        asked, found = self._pairs(others, low, high, zone, None)
        first = np.maximum(low[asked], self.ranges.low.to_numpy()[found])
        last = np.minimum(high[asked], self.ranges.high.to_numpy()[found])
        shared = others.parity.to_numpy()[asked] & self.ranges.parity.to_numpy()[found]
        real = shared & np.where(first == last, parity_of(first), BOTH) != 0
        return asked[real], found[real]

    def meets(self, others: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> np.ndarray:
        """Say whether any range reaches into each other's ``low`` to ``high``, whatever the parity."""
        found = np.zeros(len(others), bool)
        for rows, intervals, keys in self._queries(others, zone, None):
            first = intervals.first(intervals.bases(keys), others.low.to_numpy()[rows], others.high.to_numpy()[rows])
            found[rows] = first >= 0
        return found

    def runs_in(self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE) -> np.ndarray:
        """Say whether each record's street has any range in the record's zone."""
        return self.meets(
            records[["street", "esn", "community", "zone_fields"]].assign(low=0, high=_SPAN - 1), zone=zone
        )

    def neighbours(
        self, records: pd.DataFrame, *, zone: int = WHOLE_ZONE, parity: bool = True
    ) -> tuple[np.ndarray, np.ndarray]:
        """For numbers that no range holds, return the nearest range below and the nearest above, or -1."""
        below, above = np.full((2, len(records)), -1)
        numbers = records.number.to_numpy()
        for rows, intervals, keys in self._queries(records, zone, numbers if parity else None):
            base = intervals.bases(keys)
            after = np.searchsorted(intervals.low, base + numbers[rows], "right")
            reach = intervals.reach[np.maximum(after - 1, 0)]
            lower = (base >= 0) & (after > 0) & (reach >= base)
            below[rows[lower]] = intervals.rows[np.searchsorted(intervals.reach, reach[lower])]
            upper = (base >= 0) & (after < len(intervals.low))
            upper[upper] = intervals.low[after[upper]] < base[upper] + _SPAN
            above[rows[upper]] = intervals.rows[after[upper]]
        return below, above

    def around(self, street: str, number: int) -> list[int]:
        """Return the ranges of one street that include a number, whatever their parity and zone."""
        bases, low, high, reach, rows = self._by_street
        if street not in bases:
            return []
        wanted = bases[street] + number
        return [rows[at] for at in range(bisect_left(reach, wanted), bisect_right(low, wanted)) if high[at] >= wanted]

    def on_street(self, street: str) -> np.ndarray:
        """Return the positions of all of one street's rows, those without a range included."""
        order, starts = self._street_rows
        code = self._street_numbers.get(street)
        return order[:0] if code is None else order[starts[code] : starts[code + 1]]

    @cached_property
    def _street_numbers(self) -> dict[str, int]:
        return {street: code for code, street in enumerate(self.streets.tolist())}

    @cached_property
    def _street_rows(self) -> tuple[np.ndarray, np.ndarray]:
        order = np.argsort(self._codes["street"], kind="stable")
        return order, np.searchsorted(self._codes["street"][order], np.arange(len(self.streets) + 1))

    @cached_property
    def _by_street(self) -> tuple[dict[str, int], memoryview, memoryview, memoryview, memoryview]:
        built = self._intervals(0, parity=False)
        bases = {street: group * _SPAN for group, street in enumerate(self.streets[built.keys].tolist())}
        return bases, built.low.data, built.high.data, built.reach.data, built.rows.data

    def _pairs(
        self,
        records: pd.DataFrame,
        low: np.ndarray,
        high: np.ndarray,
        zone: int,
        numbers: np.ndarray | None,
        most: int = _SPAN,
    ) -> tuple[np.ndarray, np.ndarray]:
        asked = [np.empty(0, np.intp)]
        found = [np.empty(0, np.intp)]
        for rows, intervals, keys in self._queries(records, zone, numbers):
            base = intervals.bases(keys)
            start = intervals.first(base, low[rows], high[rows])
            stop = np.where(start >= 0, _search(intervals.low, base + high[rows] + 1), -1)
            which, at = spans(start, np.minimum(stop, start + most))
            meets = intervals.high[at] >= (base + low[rows])[which]
            asked.append(rows[which[meets]])
            found.append(intervals.rows[at[meets]])
        return np.concatenate(asked), np.concatenate(found)

    def _queries(
        self, records: pd.DataFrame, zone: int, numbers: np.ndarray | None
    ) -> Iterator[tuple[np.ndarray, _Intervals, np.ndarray]]:
        """Split records by the zone fields that can be compared, since carriers' files differ in that."""
        compared = records.zone_fields.to_numpy() & self.zone_fields & zone
        codes = {"street": positions_in(records.street, self.streets)}
        for name, flag in ZONE_FIELDS.items():
            if (compared & flag).any():
                codes[name] = positions_in(records[name], self._values[name])
        for fields in range(WHOLE_ZONE + 1):
            rows = np.flatnonzero(compared == fields)
            if not len(rows):
                continue
            intervals = self._intervals(fields, parity=numbers is not None)
            keys = self._keys(codes, fields)[rows]
            if numbers is not None:
                keys = np.where(keys < 0, -1, _with_parity(keys, is_odd=numbers[rows] % 2))
            if len(intervals.rows):
                yield rows, intervals, keys

    def _keys(self, codes: dict[str, np.ndarray], fields: int) -> np.ndarray:
        keys = codes["street"]
        for name, flag in ZONE_FIELDS.items():
            if fields & flag:
                keys = np.where((keys < 0) | (codes[name] < 0), -1, keys * len(self._values[name]) + codes[name])
        return keys

    def _intervals(self, fields: int, parity: bool) -> _Intervals:
        if (fields, parity) not in self._built:
            keys = self._keys(self._codes, fields)
            low, high, parities = (self.ranges[name].to_numpy(np.int64) for name in ("low", "high", "parity"))
            usable = (keys >= 0) & (high >= 0)
            rows = np.flatnonzero(usable)
            keys = keys[rows]
            if parity:
                even = parities[rows] & EVEN != 0
                odd = parities[rows] & ODD != 0
                rows = np.concatenate([rows[even], rows[odd]])
                keys = np.concatenate([_with_parity(keys[even], is_odd=0), _with_parity(keys[odd], is_odd=1)])
            self._built[fields, parity] = _Intervals(keys, low[rows], high[rows], rows)
        return self._built[fields, parity]
