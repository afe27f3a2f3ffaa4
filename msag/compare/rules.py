"""The four comparisons (Missouri §13.6-13.7), as functions from records to results.

Each returns a table on the records' own index, with ``result`` and with ``target``: the position of the side or
point that decided it, or -1. A record with a ``problem`` is ``skipped`` or ``invalid``.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from geocoder.network.ground import Centerlines
from geocoder.network.index import RangeIndex, parity_of
from msag.compare.extracts import SKIPPING_PROBLEMS
from parsing.columnar.frames import best_of, choose, joined

RESULTS = ("match", "name", "zone", "range", "parity", "suffix", "block", "invalid", "skipped")
COMPARISONS = {
    "ali_roads": "ALI to roads",
    "ali_points": "ALI to points",
    "msag_roads": "MSAG to roads",
    "points_roads": "Points to roads",
}
QUERY = ["street", "number", "esn", "community", "zone_fields"]


@dataclass(frozen=True)
class Tolerances:
    """Distances on the ground, in metres."""

    block: float = 30.0
    side: float = 2.0


def with_problems(points: pd.DataFrame) -> pd.DataFrame:
    """Give address points the columns of an ALI record."""
    numbers = points.number.to_numpy()
    cases = {"inactive": points.inactive != "", "no_street": points.street == "", "no_number": numbers < 0}
    return points.assign(problem=choose(points.index, cases), low=numbers, high=numbers, parity=parity_of(numbers))


def _first_applying(records: pd.DataFrame, index: RangeIndex, tests: dict[str, np.ndarray]) -> pd.DataFrame:
    cases = {
        "skipped": records.problem.isin(SKIPPING_PROBLEMS),
        "invalid": records.problem != "",
        "name": ~index.has_street(records.street),
        **{result: found >= 0 for result, found in tests.items()},
    }
    target = np.select([np.asarray(case) for case in cases.values()], [-1, -1, -1, *tests.values()], -1)
    return pd.DataFrame({"result": choose(records.index, cases, "range"), "target": target})


def _retry(records: pd.DataFrame, matched: np.ndarray, index: RangeIndex, **loosened: int) -> np.ndarray:
    """Ask again, on looser terms, about the records that did not match."""
    found = np.full(len(records), -1)
    found[matched < 0] = index.holder(records.loc[matched < 0, QUERY], **loosened)  # type: ignore[arg-type]
    return found


def to_roads(records: pd.DataFrame, sides: RangeIndex) -> pd.DataFrame:
    """Compare ALI records with road sides, or with any other ranges."""
    matched = sides.holder(records)
    tests = {
        "zone": _retry(records, matched, sides, zone=0),
        "parity": _retry(records, matched, sides, parity=False),
    }
    return _first_applying(records, sides, {"match": matched, **tests})


def with_suffixes(records: pd.DataFrame) -> pd.DataFrame:
    """Make the number suffix part of the street, so that an index compares it too."""
    return records.assign(street=joined([records.street, records.suffix], "\t"))


def to_points(records: pd.DataFrame, points: RangeIndex) -> pd.DataFrame:
    """Compare ALI records with address points."""
    matched = RangeIndex(with_suffixes(points.ranges), points.zone_fields).holder(with_suffixes(records), parity=False)
    tests = {
        "suffix": _retry(records, matched, points, parity=False),
        "zone": _retry(records, matched, points, zone=0, parity=False),
    }
    return _first_applying(records, points, {"match": matched, **tests})


def ends(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Move low and high inward to each row's parity."""
    low, high, parity = (rows[name].to_numpy() for name in ("low", "high", "parity"))
    return low + (parity_of(low) & parity == 0), high - (parity_of(high) & parity == 0)


def msag_to_roads(rows: pd.DataFrame, sides: RangeIndex) -> pd.DataFrame:
    """Compare MSAG rows by their two ends. ``number`` is the end that gave the result."""
    low, high = (to_roads(rows.assign(number=end), sides).assign(number=end) for end in ends(rows))
    order = {result: at for at, result in enumerate(("skipped", "invalid", "name", "zone", "parity", "range", "match"))}
    return low.where(low.result.map(order) <= high.result.map(order), high, axis=0)


def on_the_ground(
    points: pd.DataFrame, sides: pd.DataFrame, roads: RangeIndex, centerlines: Centerlines, tolerances: Tolerances
) -> pd.DataFrame:
    """Check each point against the side in the same position, which holds it.

    ``roads`` has every segment; ``nearer`` is the side of another segment that makes a ``block`` failure.
    """
    x, y = points.x.to_numpy(), points.y.to_numpy()
    placed = centerlines.place(x, y, sides.segment.to_numpy())
    across = np.where(sides.left, -placed.left, placed.left)
    far, nearer = np.flatnonzero(placed.distance > tolerances.block), np.full(len(points), -1)
    segments = roads.ranges.segment.to_numpy()[::2]
    streets = roads.street_codes(roads.ranges.street[::2])
    own = streets[np.searchsorted(segments, sides.segment.to_numpy()[far])]
    found, _ = centerlines.nearest(x[far], y[far], placed.distance[far] - tolerances.block, own, segments, streets)
    nearer[far] = np.where(found >= 0, 2 * found, -1)
    result = choose(pd.RangeIndex(len(x)), {"block": nearer >= 0, "parity": across > tolerances.side}, "match")
    return pd.DataFrame({"result": result, "distance": placed.distance, "across": across, "nearer": nearer})


def points_to_roads(
    points: pd.DataFrame,
    sides: RangeIndex,
    centerlines: Centerlines,
    tolerances: Tolerances,
    roads: RangeIndex | None = None,
) -> pd.DataFrame:
    """Test points as ALI records, then check those that match against the nearest side that holds them."""
    which, side = sides.holders(points)
    usable = (points.problem == "").to_numpy()[which]
    which, side = which[usable], side[usable]
    unheld = to_roads(points[np.bincount(which, minlength=len(points)) == 0], sides).assign(distance=np.nan, nearer=-1)
    ground = on_the_ground(
        points[["x", "y"]].iloc[which],
        sides.ranges[["segment", "left"]].iloc[side],
        roads or sides,
        centerlines,
        tolerances,
    )
    best = best_of(which, ground.distance.round(3).to_numpy(), ground.across.to_numpy())
    chosen = (
        ground.assign(target=side)
        .iloc[best][["result", "target", "distance", "nearer"]]
        .set_axis(points.index[which[best]])
    )
    return pd.concat([unheld, chosen]).reindex(points.index)
