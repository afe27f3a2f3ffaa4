"""Arithmetic on sets of house numbers: what is left uncovered, and what joins up."""

import numpy as np
import pandas as pd

from geocoder.network.index import WHOLE_ZONE, RangeIndex
from msag.compare.rules import ends
from parsing.columnar.frames import choose, fill, gather
from parsing.text import BOTH, EVEN, ODD

_SPAN = 2**35


def by_parity(ranges: pd.DataFrame) -> pd.DataFrame:
    """Split ranges into odd and even ones, with ends of their own parity. ``row`` is each one's origin."""
    numbered = ranges.assign(row=np.arange(len(ranges)))
    halves = pd.concat(
        [numbered[numbered.parity & parity != 0].assign(parity=parity) for parity in (ODD, EVEN)], ignore_index=True
    )
    halves["low"], halves["high"] = ends(halves)
    return halves[(halves.low <= halves.high) & (halves.high >= 0)].reset_index(drop=True)


def uncovered(ranges: pd.DataFrame, index: RangeIndex, zone: int = WHOLE_ZONE) -> pd.DataFrame:
    """Return the exact sub-ranges (``row``, ``low``, ``high``, ``parity``) that nothing in ``index`` holds."""
    halves = by_parity(ranges[["street", "low", "high", "parity", "esn", "community", "zone_fields"]])
    which, cover = index.overlapping(halves, zone=zone)
    first, last = ends(index.ranges[["low", "high"]].iloc[cover].assign(parity=halves.parity.to_numpy()[which]))
    # Each half gets a cover just before it and one just after, so that every gap lies between two covers.
    every, low, high = np.arange(len(halves)), halves.low.to_numpy(), halves.high.to_numpy()
    base = np.concatenate([which, every, every]) * _SPAN + 2
    first = base + np.concatenate([np.maximum(first, low[which]), low - 2, high + 2])
    last = base + np.concatenate([np.minimum(last, high[which]), low - 2, high + 2])
    order = np.argsort(first)
    starts, stops = np.maximum.accumulate(last[order])[:-1] + 2, first[order][1:] - 2
    real = (starts <= stops) & (starts // _SPAN == (stops + 2) // _SPAN)
    gaps = (
        halves[["row", "parity"]]
        .iloc[starts[real] // _SPAN]
        .assign(low=starts[real] % _SPAN - 2, high=stops[real] % _SPAN - 2)
    )
    return pair_parities(gaps, ["row"])


def merge_adjacent(ranges: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Join ranges that share ``keys`` and overlap or follow on. No number is added or lost.

    >>> sides = pd.DataFrame({"street": "OAK", "low": [1, 2, 101, 100], "high": [99, 98, 199, 198]})
    >>> sides["parity"] = [1, 2, 1, 2]
    >>> merge_adjacent(sides, ["street"])[["low", "high", "parity"]].values.tolist()
    [[1, 199, 3]]
    """
    halves = by_parity(ranges[[*keys, "low", "high", "parity"]]).sort_values(
        [*keys, "parity", "low"], ignore_index=True
    )
    base = halves.groupby([*keys, "parity"], sort=False).ngroup().to_numpy() * _SPAN
    reach = np.maximum.accumulate(base + halves.high.to_numpy())
    run = np.cumsum(base + halves.low.to_numpy() > np.concatenate([[-3], reach[:-1]])[: len(base)] + 2)
    merged = halves.groupby(run).agg(dict.fromkeys((*keys, "parity", "low"), "first") | {"high": "max"})
    return pair_parities(merged, keys)


def pair_parities(halves: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Write an odd and an even range that interleave exactly as one range of both."""
    halves = halves.sort_values([*keys, "low"], ignore_index=True)
    before = halves.shift()
    second = (
        (halves[keys] == before[keys]).all(axis=1)
        & (halves.low == before.low + 1)
        & ((halves.high - before.high).abs() == 1)
    )
    second &= ~second.shift(fill_value=False)
    first = second.shift(-1, fill_value=False)
    halves.loc[first, "high"] = np.maximum(halves.high[first].to_numpy(), halves.high[second].to_numpy())
    halves.loc[first, "parity"] = BOTH
    return halves[~second].reset_index(drop=True)


def range_text(ranges: pd.DataFrame) -> pd.Series:
    """Write ranges for people, as ``101-199 odd``; blank where there is no range."""
    parity = choose(ranges.index, {" odd": ranges.parity == ODD, " even": ranges.parity == EVEN})
    spans = fill("{low}-{high}{words}", ranges[["low", "high"]].assign(words=parity))
    return spans.where(ranges.low != ranges.high, fill("{low}", ranges)).where(ranges.high >= 0, "")


def gaps_text(ranges: pd.DataFrame, index: RangeIndex) -> pd.Series:
    """List, for each range, the sub-ranges that nothing in ``index`` holds."""
    gaps = uncovered(ranges, index)
    return gather(gaps.row.to_numpy(), range_text(gaps), ranges.index)
