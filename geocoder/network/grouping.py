"""Grouping ranges by street and zone, and laying the groups out on one line, where bisection finds a number."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from geocoder.network.intervals import Intervals
from parsing.columnar.frames import encoded, positions_in
from parsing.text import EVEN, ODD

SPAN = 2**34  # above any ten-digit number, so a group and a number pack into one integer
_MANY_RANGES = 50_000  # fewer take little time to group, and little memory to keep grouped
_RANGES_PER_RECORD = 1.5  # from which on records are few, and only their own groups are laid out


class Coding(NamedTuple):
    """A text column as numbers."""

    codes: np.ndarray
    values: pa.Array

    @classmethod
    def of(cls, column: pd.Series, counts_blank: bool) -> "Coding":
        """Unless it ``counts_blank`` as a value, a blank is -1, which matches nothing."""
        codes, values = encoded(column)
        blank = -1 if counts_blank else values.index("").as_py()
        if blank < 0:
            return cls(codes, values)
        others = pa.concat_arrays([values[:blank], values[blank + 1 :]])
        return cls(np.where(codes == blank, -1, codes - (codes > blank)), others)

    @property
    def is_uniform(self) -> bool:
        return len(self.values) == 1 and not self.codes.any()


class Groups(NamedTuple):
    """Ranges as intervals on one line, on which each group of them has a stretch of its own."""

    keys: np.ndarray
    """Each group's, in rising order."""
    intervals: Intervals

    def find(self, keys: np.ndarray) -> np.ndarray:
        """Return the group that has each key, or -1. A hash table is worth making only for many."""
        if len(keys) >= len(self.keys):
            return pc.index_in(keys, value_set=pa.array(self.keys)).fill_null(-1).to_numpy()
        at = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[at] == keys, at, -1)


class Query(NamedTuple):
    """The records whose group has any range, and where on the line that group begins."""

    rows: np.ndarray
    base: np.ndarray
    intervals: Intervals


class Grouper:
    """A diagnosis groups the same ranges in a dozen ways, for few records, so only a grouping of all is kept."""

    def __init__(self, ranges: pd.DataFrame) -> None:
        self._ranges = ranges
        self._codings: dict[str, Coding] = {}
        self._whole: dict[tuple[tuple[str, ...], bool], Groups] = {}

    def coding(self, name: str) -> Coding:
        if name not in self._codings:
            self._codings[name] = Coding.of(self._ranges[name], counts_blank=name in ("prefix", "suffix"))
        return self._codings[name]

    def rows_on(self, streets: np.ndarray) -> np.ndarray:
        """Return the positions of the ranges on some streets, which are given by their codes."""
        codes, values = self.coding("street")
        is_wanted = np.zeros(len(values) + 1, bool)
        is_wanted[streets] = True
        is_wanted[-1] = False
        return np.flatnonzero(is_wanted[codes])

    def query(
        self, records: pd.DataFrame, is_asked: np.ndarray, names: tuple[str, ...], is_odd: np.ndarray | None
    ) -> Query:
        """Find the ranges that agree with records on the street, on the columns named, and on any parity given."""
        codes = {name: positions_in(records[name], self.coding(name).values) for name in ("street", *names)}
        keys = self._keys(names, codes.__getitem__)
        parity = is_odd is not None
        if self._are_few(records) and self._way(names, parity) not in self._whole:
            groups = self._grouped(self._rows_with(keys, codes["street"], names), names, parity)
        else:
            groups = self.whole(names, parity)
        group = groups.find(keys if is_odd is None else _with_parity(keys, is_odd))
        rows = np.flatnonzero(is_asked & (group >= 0))
        return Query(rows, group[rows].astype(np.int64) * SPAN, groups.intervals)

    def whole(self, names: tuple[str, ...], parity: bool) -> Groups:
        """Group all the ranges by street and by the columns named."""
        way = self._way(names, parity)
        if way not in self._whole:
            self._whole[way] = self._grouped(np.arange(len(self._ranges)), *way)
        return self._whole[way]

    def _way(self, names: tuple[str, ...], parity: bool) -> tuple[tuple[str, ...], bool]:
        """Leave out the columns that have one value, and so group nothing apart."""
        return tuple(name for name in names if not self.coding(name).is_uniform), parity

    def _are_few(self, records: pd.DataFrame) -> bool:
        return len(self._ranges) >= max(_MANY_RANGES, _RANGES_PER_RECORD * len(records))

    def _rows_with(self, keys: np.ndarray, streets: np.ndarray, names: tuple[str, ...]) -> np.ndarray:
        """Return the positions of the ranges that have one of some keys, all of which are on ``streets``."""
        rows = self.rows_on(streets)
        is_wanted = pc.is_in(self._keys_at(rows, names), value_set=pa.array(keys))
        return rows[is_wanted.to_numpy(zero_copy_only=False)]

    def _keys_at(self, rows: np.ndarray, names: tuple[str, ...]) -> np.ndarray:
        return self._keys(self._way(names, False)[0], lambda name: self.coding(name).codes[rows])

    def _keys(self, names: tuple[str, ...], codes_of: Callable[[str], np.ndarray]) -> np.ndarray:
        """Pack the codes of the street and of the columns named into one number; -1 if any is."""
        keys = codes_of("street").astype(np.int64)
        is_unknown = keys < 0
        for name in names:
            codes = codes_of(name)
            is_unknown |= codes < 0
            keys *= len(self.coding(name).values)
            keys += codes
        keys[is_unknown] = -1
        return keys

    def _grouped(self, rows: np.ndarray, names: tuple[str, ...], parity: bool) -> Groups:
        low, high, parities = (self._ranges[name].to_numpy(np.int64)[rows] for name in ("low", "high", "parity"))
        keys = self._keys_at(rows, names)
        if parity:  # as `by_parity` does, without the cost of a table
            odd, even = (np.flatnonzero((parities & each != 0) & (high >= 0)) for each in (ODD, EVEN))
            halves = np.concatenate([odd, even])
            is_odd = np.arange(len(halves)) < len(odd)
            rows = rows[halves]
            keys = _with_parity(keys[halves], is_odd)
            low = low[halves] + (low[halves] & 1 != is_odd)
            high = high[halves] - (high[halves] & 1 != is_odd)
        usable = (keys >= 0) & (high >= 0) & (low <= high)
        group, distinct = pd.factorize(keys[usable], sort=True)
        base = group.astype(np.int64) * SPAN
        intervals = Intervals(base + low[usable], base + high[usable], rows[usable].astype(np.int32))
        return Groups(distinct, intervals)


def _with_parity(keys: np.ndarray, is_odd: np.ndarray) -> np.ndarray:
    """Give a group's odd numbers and its even ones a group each."""
    return np.where(keys < 0, -1, keys * 2 + is_odd)
