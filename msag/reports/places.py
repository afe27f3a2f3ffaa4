"""Where failures, fixes and fishbones lie, for the map and the GIS editor."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.ground import points_at
from geocoder.network.index import COMMUNITY, RangeIndex, Ranges
from msag.changes.edits import Action, Field
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.tables import Failures
from msag.fixes.chains import needed_by
from msag.fixes.tables import Kind, PlannedEdits
from msag.outcome import Outcome
from msag.run import Run
from parsing.columnar import schema
from parsing.columnar.frames import constant, pick
from parsing.columnar.schema import DeclaredTable
from parsing.text import BOTH

_MOST_SHOWN = 200  # sides or points for one MSAG row; a map marks no more


class FailurePlaces(DeclaredTable):
    """On the records' own index."""

    x = schema.decimal("Metres east: its point, else its nearest range. NaN if its street is unknown.")
    y = schema.decimal("Metres north.")
    result = schema.code(Result, "What it fails on.")


class Fishbones(DeclaredTable):
    """A line from each point that a side holds to where its number falls on the road."""

    id = schema.text("The point's ID.")
    prefix = schema.text("Its number's prefix.")
    number = schema.whole("Its number.")
    street = schema.text("Its street.")
    result = schema.code(Result, "Its result against the roads.")
    x = schema.decimal("Where the point is.")
    y = schema.decimal("See ``x``.")
    road_x = schema.decimal("Where its number falls.")
    road_y = schema.decimal("See ``road_x``.")


def failure_places(outcome: Outcome) -> FailurePlaces:
    """Place the failures that count against the rate."""
    failures = outcome.open_failures
    gis = outcome.snapshot.gis
    places = FailurePlaces.only(failures)
    if outcome.comparison.source is Source.POINTS:
        return places
    if outcome.comparison.source is Source.ALI and gis.points:
        at_points = pick(gis.address_points[["x", "y"]], _points(outcome, failures), failures.index)
        places = places.assign(x=at_points.x, y=at_points.y)
    if gis.roads:
        side = _sides(outcome, failures)
        unplaced = (places.x.isna() & (side >= 0)).to_numpy()
        x, y = gis.centerlines.interpolate(gis.sides.take(side[unplaced]), failures.number[unplaced])
        places.loc[unplaced, ["x", "y"]] = np.column_stack([x, y])
    return places


def _points(outcome: Outcome, failures: Failures) -> np.ndarray:
    index = outcome.snapshot.gis.point_index
    as_meant = index.holder(failures.assign(street=failures.meant))
    point = np.where(as_meant >= 0, as_meant, index.holder(failures))
    return np.where(point >= 0, point, failures.target) if outcome.comparison.target is Source.POINTS else point


def _sides(outcome: Outcome, failures: Failures) -> np.ndarray:
    index = outcome.snapshot.gis.road_index
    meant = failures.assign(street=failures.meant)
    side = failures.target.to_numpy() if outcome.comparison.target is Source.ROADS else index.holder(meant)
    return np.where(side >= 0, side, np.maximum(*index.neighbours(meant)))


def fishbones(run: Run) -> Fishbones:
    if Comparison.POINTS_ROADS not in run.outcomes:
        return Fishbones.blank()
    gis = run.snapshot.gis
    results = run.outcomes[Comparison.POINTS_ROADS].results
    placed = results[results.distance.notna()]
    points = gis.address_points[["id", "prefix", "number", "street", "x", "y"]].loc[placed.index]
    x, y = gis.centerlines.on_line(gis.sides[["segment", "start", "end"]].take(placed.target.to_numpy()), points.number)
    return Fishbones.of(points.assign(result=placed.result, road_x=x, road_y=y))


def one_per_feature(edits: PlannedEdits) -> PlannedEdits:
    """Return one edit for each GIS feature of each fix. For an insert it is the one that places it."""
    in_gis = edits.source.isin([Source.ROADS, Source.POINTS])
    is_placed = (edits.action != Action.INSERT) | (edits.field == Field.SHAPE)
    return edits[in_gis & is_placed].drop_duplicates(["fix", "source", "key"])


def edit_shapes(gis: Gis, edits: PlannedEdits) -> np.ndarray:
    """Return, in metres, the segment or point of each edit from `one_per_feature`."""
    shapes = np.full(len(edits), None, object)
    is_new = (edits.action == Action.INSERT).to_numpy()
    on_road = ~is_new & (edits.source == Source.ROADS).to_numpy()
    on_point = ~is_new & (edits.source == Source.POINTS).to_numpy()
    rows = edits.row.to_numpy()
    shapes[on_road] = gis.centerlines.shapes[rows[on_road]]
    shapes[on_point] = points_at(gis.address_points[["x", "y"]].take(rows[on_point]).to_numpy())
    in_degrees = shapely.from_wkt(edits.after[is_new].to_numpy(object))
    shapes[is_new] = shapely.transform(in_degrees, gis.ground.metres, interleaved=False)
    return shapes


def msag_shapes(run: Run, number: int) -> np.ndarray:
    """Return, in metres, the segments that have the numbers of a fix's MSAG rows; without roads, the points."""
    ranges = _msag_ranges(run, number)
    gis = run.snapshot.gis
    if ranges.empty:
        return np.empty(0, object)
    if not gis.roads:
        points = _holding(ranges, gis.point_index, np.empty(0, np.int64))
        return points_at(gis.point_records[["x", "y"]].take(points).to_numpy())
    needed = run.plan.fixes.loc[needed_by(run.plan.requirements, [number])]
    sides = _holding(ranges, gis.road_index, needed.side[needed.kind == Kind.EXTEND_RANGE].to_numpy())
    return gis.centerlines.shapes[np.unique(gis.sides.segment.to_numpy()[sides])]


def _msag_ranges(run: Run, number: int) -> Ranges:
    """Return a fix's MSAG rows, under each name and community that the GIS may have them in today."""
    plan = run.plan
    rows = plan.edits.row[(plan.edits.fix == number) & (plan.edits.source == Source.MSAG)].unique()
    if not len(rows):
        return Ranges.blank()
    msag = run.snapshot.index(Source.MSAG)
    inserted = plan.fixes.loc[[number]].assign(zone_fields=msag.zone_fields)
    ranges = Ranges.only(inserted if rows.min() < 0 else msag.ranges.take(rows))
    fixes = plan.fixes.loc[[number, *needed_by(plan.requirements, [number])]]
    for before, after in zip(fixes.street[::-1], fixes.new_street[::-1], strict=True):
        ranges = _under_both(ranges, "street", before, after)
    for before, after in zip(fixes.community, fixes.new_community, strict=True):
        ranges = _under_both(ranges, "community", before, after)
    return ranges


def _under_both(ranges: Ranges, name: str, before: str, after: str) -> Ranges:
    if not (before and after):
        return ranges
    either = ranges[ranges[name].isin([before, after])]
    both = [either.assign(**{name: constant(value, either.index)}) for value in (before, after)]
    return Ranges.only(pd.concat([ranges, *both]).drop_duplicates().reset_index(drop=True))


def _holding(ranges: Ranges, index: RangeIndex[Ranges], extended: np.ndarray) -> np.ndarray:
    """Find what has the ranges' numbers in their community or is to be ``extended``; else the rest of their street."""
    found = np.append(index.overlapping(ranges, zone=COMMUNITY, most=_MOST_SHOWN)[1], extended)
    if not len(found):
        streets = ranges.assign(low=0, high=index.ranges.high.max(), parity=BOTH)
        found = index.overlapping(streets, zone=COMMUNITY, most=_MOST_SHOWN)[1]
    return np.unique(found)
