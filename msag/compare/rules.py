"""The four comparisons (Missouri §13.6-13.7), as functions from records to `Results`.

Each lists its results in the order in which they apply.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import PointRanges
from geocoder.network.index import NO_ZONE, WHOLE_ZONE, RangeIndex, Ranges, ends
from geocoder.network.sides import for_the_msag, one_per_segment
from msag.compare.holders import deciding_holders
from msag.compare.tables import Placings, PointRecords, Records, Results
from msag.compare.terms import SKIPPING_PROBLEMS, Problem, Result
from parsing.columnar.frames import Frame, best_of, choose, joined, positions_in

QUERY = ["street", "prefix", "number", "esn", "community", "zone_fields"]
"""The columns that a `RangeIndex` reads to look up a number."""
_WORST_FIRST = (Result.SKIPPED, Result.INVALID, Result.NAME, Result.ZONE, Result.PARITY, Result.RANGE, Result.MATCH)
_MILLIMETRES = 3  # decimals within which two holders are equally near


@dataclass(frozen=True)
class Tolerances:
    """Distances on the ground, in metres."""

    block: float = 30.0
    side: float = 2.0


def with_problems(points: PointRanges) -> PointRecords:
    """Say of each address point why it cannot be compared."""
    has_no_number = (points.number < 0) | ((points.number == 0) & (points.suffix == ""))  # a shapefile's blank is 0
    problems = {
        Problem.INACTIVE: points.inactive != "",
        Problem.LANDMARK: has_no_number & (points.filter(["milepost", "landmark"]) != "").any(axis=1),
        Problem.NO_STREET: points.street == "",
        Problem.NO_NUMBER: points.number < 0,
    }
    return PointRecords.of(points.assign(problem=choose(points.index, problems)))


def to_roads(records: Records, sides: RangeIndex[Ranges]) -> Results:
    """Compare addresses with road sides, or with any other ranges."""
    matched = sides.holder(records)
    holders = {
        Result.MATCH: matched,
        Result.ZONE: _ask_again(records, matched, sides, zone=NO_ZONE, parity=True),
        Result.PARITY: _ask_again(records, matched, sides, zone=WHOLE_ZONE, parity=False),
    }
    return _first_applying(records, sides, holders)


def to_points(records: Records, points: RangeIndex[Ranges]) -> Results:
    """Compare ALI records with address points."""
    matched = points.holder(records, parity=False, suffix=True)
    holders = {
        Result.MATCH: matched,
        Result.SUFFIX: _ask_again(records, matched, points, zone=WHOLE_ZONE, parity=False),
        Result.ZONE: _ask_again(records, matched, points, zone=NO_ZONE, parity=False),
    }
    return _first_applying(records, points, holders)


def msag_to_roads(rows: Records, sides: RangeIndex[Ranges]) -> Results:
    """Compare MSAG rows by their two ends, and give each the worse result."""
    sides = for_the_msag(sides)
    low, high = (to_roads(rows.assign(number=end), sides) for end in ends(rows))
    low_is_worse = positions_in(low.result, _WORST_FIRST) <= positions_in(high.result, _WORST_FIRST)
    return Results.spread([low[low_is_worse], high[~low_is_worse]], rows.index)


def points_to_roads(points: Records, sides: RangeIndex[Ranges], gis: Gis, tolerances: Tolerances) -> Results:
    """Test points as ALI records, then check those that match against the nearest side that holds them."""
    point, side = deciding_holders(points, sides, lines=gis.centerlines)
    is_usable = (points.problem == "").to_numpy()[point]
    point = point[is_usable]
    side = side[is_usable]
    placings = on_the_ground(
        points[["x", "y"]].take(point), sides.ranges[["segment", "left"]].take(side), gis, tolerances
    )
    best = best_of(point, *nearness(placings))
    held = placings.assign(target=side, number=points.number.to_numpy()[point]).take(best)
    is_unheld = np.bincount(point, minlength=len(points)) == 0
    return Results.spread([to_roads(points[is_unheld], sides), held.set_axis(points.index[point[best]])], points.index)


def on_the_ground(points: pd.DataFrame, sides: pd.DataFrame, gis: Gis, tolerances: Tolerances) -> Placings:
    """Check each point (``x``, ``y``) against the side (``segment``, ``left``) in the same position."""
    x = points["x"].to_numpy()
    y = points["y"].to_numpy()
    segments = sides["segment"].to_numpy()
    placed = gis.centerlines.place(x, y, segments)
    across = np.where(sides["left"], -placed.left, placed.left)
    far = np.flatnonzero(placed.distance > tolerances.block)
    nearer = np.full(len(points), -1)
    streets = gis.segments.street.take(segments[far])
    nearer[far] = nearest_segments(gis, x[far], y[far], streets, placed.distance[far] - tolerances.block)[0]
    results = {Result.BLOCK: nearer >= 0, Result.PARITY: across > tolerances.side}
    result = choose(pd.RangeIndex(len(points)), results, Result.MATCH)
    return Placings.of(
        pd.DataFrame({"result": result, "distance": placed.distance, "across": across, "nearer": nearer})
    )


def nearness(placings: Placings) -> tuple[np.ndarray, np.ndarray]:
    """Return the costs by which one of a point's holders decides: the nearest, then the one whose side it is on."""
    return placings.distance.round(_MILLIMETRES).to_numpy(), placings.across.to_numpy()


def nearest_segments(
    gis: Gis, x: np.ndarray, y: np.ndarray, streets: pd.Series, reach: np.ndarray | float
) -> tuple[np.ndarray, np.ndarray]:
    """Return each place's nearest segment of its street within ``reach``, or -1, and whether it is on the left."""
    index = gis.road_index
    sides = gis.sides[["segment", "left"]].assign(street=index.codes("street")[0])
    active = one_per_segment(sides)
    segments = active.segment.to_numpy()
    found, placed = gis.centerlines.nearest(
        x, y, reach, index.street_codes(streets), segments, active.street.to_numpy()
    )
    return np.append(segments, -1)[found], ~(placed.left < 0)


def with_suffixes(records: Frame) -> Frame:
    """Make the number suffix part of the street, so that an index compares it too."""
    return records.assign(street=joined([records["street"], records["suffix"]], "\t"))


def _ask_again(records: Records, matched: np.ndarray, index: RangeIndex[Ranges], zone: int, parity: bool) -> np.ndarray:
    """Look up, on looser terms, the records that did not match."""
    found = np.full(len(records), -1)
    unmatched = np.flatnonzero(matched < 0)
    found[unmatched] = index.holder(records[QUERY].take(unmatched), zone=zone, parity=parity)
    return found


def _first_applying(records: Records, index: RangeIndex[Ranges], holders: dict[Result, np.ndarray]) -> Results:
    lacks_street = holders[Result.MATCH] < 0
    lacks_street[lacks_street] = ~index.has_street(records.street[lacks_street])
    unsought = {
        Result.SKIPPED: records.problem.isin(SKIPPING_PROBLEMS).to_numpy(),
        Result.INVALID: (records.problem != "").to_numpy(),
        Result.NAME: lacks_street,
    }
    cases = unsought | {result: holder >= 0 for result, holder in holders.items()}
    target = np.select(list(cases.values()), [holders.get(result, -1) for result in cases], -1)
    result = choose(records.index, cases, Result.RANGE)
    return Results.filled(pd.DataFrame({"result": result, "target": target, "number": records.number}, copy=False))
