"""Arithmetic on sets of house numbers: what is left uncovered, and what joins up."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, WHOLE_ZONE, RangeIndex, Ranges, by_parity
from geocoder.network.intervals import Pairs
from msag.compare.tables import Gaps
from parsing.columnar.frames import pick
from parsing.text import BOTH

ZONE_KEYS = ["street", "prefix", "community", "esn"]
MOST_OVERLAPS = 10  # listed for one range; 500 that share their numbers would otherwise make 124,750 pairs
_SPAN = 2**35  # above any number, so that a group and a number pack into one integer
_STEP = 2  # from a number to the next of its parity


def uncovered(ranges: Ranges, index: RangeIndex[Ranges], zone: int = WHOLE_ZONE) -> Gaps:
    """Return the exact parts of ``ranges`` that nothing in ``index`` holds."""
    halves = by_parity(Ranges.only(ranges))
    low = halves["low"].to_numpy()
    high = halves["high"].to_numpy()
    half, first, last = index.covered(halves, zone=zone)

    # Each half gets a cover just before it and one just after, so that every gap lies between two covers.
    every = np.arange(len(halves))
    base = np.concatenate([half, every, every]) * _SPAN + _STEP
    first = base + np.concatenate([np.maximum(first, low[half]), low - _STEP, high + _STEP])
    last = base + np.concatenate([np.minimum(last, high[half]), low - _STEP, high + _STEP])
    order = np.argsort(first)
    starts = np.maximum.accumulate(last[order])[:-1] + _STEP
    stops = first[order][1:] - _STEP
    is_gap = (starts <= stops) & (starts // _SPAN == (stops + _STEP) // _SPAN)

    gaps = halves[["row", "prefix", "parity"]].take(starts[is_gap] // _SPAN)
    gaps = gaps.assign(low=starts[is_gap] % _SPAN - _STEP, high=stops[is_gap] % _SPAN - _STEP)
    return Gaps.of(pair_parities(gaps, ["row"]))


def lacking(ranges: Ranges, zone_fields: int, index: RangeIndex[Ranges], zone: int = WHOLE_ZONE) -> Ranges:
    """Return the parts of ``ranges`` that ``index`` does not hold, joined up."""
    named = Ranges.of(merge_adjacent(ranges[ranges.street != ""], ZONE_KEYS).assign(zone_fields=zone_fields))
    gaps = uncovered(named, index, zone)
    parts = pick(named[ZONE_KEYS], gaps.row).assign(low=gaps.low, high=gaps.high, parity=gaps.parity)
    return Ranges.of(merge_adjacent(parts, ZONE_KEYS).assign(zone_fields=zone_fields))


def overlapping_pairs(index: RangeIndex[Ranges], order: Callable[[], np.ndarray] | None = None) -> Pairs:
    """Return the (later, earlier) pairs of ranges in one community that share a number.

    In a crowd each is paired with only the first few, so every range that overlaps is in some pair. ``order`` returns
    the ranges' positions in an order that lasts, so that the same pairs are found however the file is sorted.
    """
    one, other = index.overlapping(index.ranges, zone=COMMUNITY, most=MOST_OVERLAPS)
    if order and np.bincount(one).max(initial=0) >= MOST_OVERLAPS:
        rows = order()
        ordered = RangeIndex(index.ranges.take(rows), index.zone_fields)
        one, other = (rows[each] for each in ordered.overlapping(ordered.ranges, zone=COMMUNITY, most=MOST_OVERLAPS))
    pairs = pd.DataFrame({"later": np.maximum(one, other), "earlier": np.minimum(one, other)})[one != other]
    pairs = pairs.drop_duplicates().assign(low=lambda each: index.ranges.low.to_numpy()[each["earlier"]])
    pairs = pairs.sort_values(["later", "low", "earlier"])
    return pairs["later"].to_numpy(), pairs["earlier"].to_numpy()


def merge_adjacent(ranges: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Join ranges that share ``keys`` and overlap or follow on. No number is added or lost.

    >>> sides = pd.DataFrame({"street": "OAK", "low": [1, 2, 101, 100], "high": [99, 98, 199, 198]})
    >>> sides["parity"] = [1, 2, 1, 2]
    >>> merge_adjacent(sides, ["street"])[["low", "high", "parity"]].values.tolist()
    [[1, 199, 3]]
    """
    groups = [*keys, "parity"]
    halves = by_parity(ranges[[*groups, "low", "high"]])
    base = halves.groupby(groups).ngroup().to_numpy() * _SPAN
    low, high = (halves[end].to_numpy() for end in ("low", "high"))
    order = np.argsort(base + low)
    reach = np.maximum.accumulate((base + high)[order])
    reach_before = np.concatenate([[-_SPAN], reach[:-1]])[: len(base)]
    starts = np.flatnonzero((base + low)[order] > reach_before + _STEP)
    merged = halves[[*groups, "low"]].take(order[starts]).assign(high=np.maximum.reduceat(high[order], starts))
    return pair_parities(merged, keys)


def pair_parities(halves: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Write an odd and an even range that interleave exactly as one range of both."""
    halves = halves.sort_values([*keys, "low"], ignore_index=True)
    before = halves.shift()
    interleaves = (halves["low"] == before["low"] + 1) & ((halves["high"] - before["high"]).abs() == 1)
    is_second = interleaves & (halves[keys] == before[keys]).all(axis=1)
    is_second &= ~is_second.shift(fill_value=False)
    is_first = is_second.shift(-1, fill_value=False)
    high = halves["high"].to_numpy()
    halves.loc[is_first, "high"] = np.maximum(high[is_first], high[is_second])
    halves.loc[is_first, "parity"] = BOTH
    return halves[~is_second].reset_index(drop=True)
