"""The GIS's half of an annexation: the splits, the sides and the points."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.network.index import NO_ZONE, ZONE_FIELDS, RangeIndex, Ranges
from msag.changes.edits import Edit, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.sameness import BESIDE_ROAD
from msag.ripples.annexation import Annexation
from msag.ripples.boundaries import IN_TWO
from msag.ripples.parts import NO_NUMBERS, Side, can_split, divided_segment, records_set
from msag.ripples.stretches import STAYS, Division, Station, divide, undivided
from parsing.columnar.frames import best_of, pick

_ADDRESS = ["street", "prefix", "number", *ZONE_FIELDS]
_MOST_HOLDERS = 8  # of one number, among which a point's own side is sought


class RezonedGis(NamedTuple):
    edits: list[Edit]
    stretches: pd.DataFrame
    """The ranges that move, as they are today, each with the ``zone`` that it goes to."""
    points: pd.DataFrame
    """Every numbered point as it is today, with the ``zone`` that it goes to, or `STAYS`."""
    astray: pd.DataFrame
    """The points that are left with another zone than the one they lie in, or that lie in two."""
    unsplit: list[int]
    """The segments that cross a boundary, and are not drawn as one line."""


def rezoned_gis(snapshot: Snapshot, annexation: Annexation) -> RezonedGis:
    points = _points(snapshot, annexation)
    divisions, unsplit = _divisions(snapshot, annexation, points)
    stretches = _stretches(snapshot, divisions)
    points["zone"] = _following_their_sides(points, stretches)
    after = annexation.values(points["zone"].to_numpy(), points)
    lying_in = annexation.values(points["own"].to_numpy(), points)
    is_astray = (after != lying_in).any(axis=1) | (points["lies_in"] == IN_TWO)

    edits = [edit for left, division in divisions.items() for edit in _edits(snapshot, annexation, left, division)]
    if len(points):
        edits += records_set(snapshot, Source.POINTS, after[_filled(snapshot, Source.POINTS)])
    moved = stretches[(stretches["zone"] != STAYS) & (stretches["high"] > 0)]
    return RezonedGis(edits, moved, points[points["problem"] == ""], points[is_astray], unsplit)


def _filled(snapshot: Snapshot, source: Source) -> list[str]:
    return [name for name, flag in ZONE_FIELDS.items() if snapshot.index(source).zone_fields & flag]


def _points(snapshot: Snapshot, annexation: Annexation) -> pd.DataFrame:
    """Return the active points, each with the zone that it ``lies_in``, its ``own`` move, and its ``side``."""
    points: pd.DataFrame = snapshot.points[snapshot.points.inactive == ""]
    lies_in = annexation.zones_at(points["x"].to_numpy(), points["y"].to_numpy())
    points = points.assign(lies_in=lies_in, own=annexation.moved(lies_in, points))
    if points.empty or not snapshot.has(Source.ROADS):
        return points.assign(side=-1, is_held=False, guides=False)
    results = snapshot.compare(Comparison.POINTS_ROADS).loc[points.index]
    is_held = results.result.isin([Result.MATCH, Result.BLOCK]) | results.distance.notna()
    side = results.target.where(is_held, -1)
    in_other_zone = results.result == Result.ZONE
    side[in_other_zone] = sides_beside(snapshot, points[in_other_zone])
    guides = ((results.result == Result.MATCH) & results.distance.notna()) | (in_other_zone & (side >= 0))
    return points.assign(side=side, is_held=is_held, guides=guides)


def sides_beside(snapshot: Snapshot, points: pd.DataFrame) -> np.ndarray:
    """Return the nearby side that holds each point's number, whatever its zone, or -1."""
    gis = snapshot.gis
    point, side = gis.road_index.holders(points, zone=NO_ZONE, most=_MOST_HOLDERS)
    x, y = points[["x", "y"]].to_numpy()[point].T
    distance = gis.centerlines.place(x, y, gis.sides.segment.to_numpy()[side]).distance
    best = best_of(point, distance)
    best = best[distance[best] <= BESIDE_ROAD]
    found = np.full(len(points), -1)
    found[point[best]] = side[best]
    return found


def _stations(snapshot: Snapshot, annexation: Annexation, points: pd.DataFrame) -> pd.DataFrame:
    """Return the houses and the spots of each segment of which any is to move."""
    gis = snapshot.gis
    houses = points[points["guides"]]
    segment_of = gis.sides.segment.to_numpy()
    touched = segment_of[[*annexation.sides_near(gis), *houses["side"][houses["lies_in"] >= 0]]]
    sides = np.flatnonzero(np.isin(segment_of, touched))
    houses = houses[houses["side"].isin(sides)]
    if gis.roads and gis.roads.from_areas:  # then a side has the zone of its middle, which not all of it may be in
        annexation = replace(annexation, changed=None)
    x, y = houses[["x", "y"]].to_numpy().T
    segments = segment_of[houses["side"]]
    along = gis.centerlines.place(x, y, segments).fraction * gis.centerlines.lengths[segments]
    houses = houses[["side", "number"]].assign(along=along, zone=annexation.zones_at(x, y))
    stations = pd.concat([houses, annexation.spots(gis, sides).assign(number=-1)], ignore_index=True)
    stations = stations[stations["zone"] != IN_TWO]
    now = pick(gis.sides[list(ZONE_FIELDS)], stations["side"], stations.index)
    stations = stations.assign(zone=annexation.moved(stations["zone"].to_numpy(), now))
    segments = segment_of[stations["side"]]
    return stations[np.isin(segments, segments[stations["zone"] != STAYS])]


def _divisions(
    snapshot: Snapshot, annexation: Annexation, points: pd.DataFrame
) -> tuple[dict[int, Division], list[int]]:
    """Return how each segment changes, by the position of its left side, and those that cannot be split."""
    if not snapshot.has(Source.ROADS):
        return {}, []
    gis = snapshot.gis
    by_side: dict[int, list[Station]] = {}
    for side, *station in _stations(snapshot, annexation, points)[["side", *Station._fields]].itertuples(index=False):
        by_side.setdefault(side, []).append(Station(*station))
    divisions, unsplit = {}, []
    for left in sorted({side - side % 2 for side in by_side}):
        segment = int(gis.sides.segment[left])
        sides = Side.pair_at(gis.sides, left)
        stations = [by_side.get(side, []) for side in (left, left + 1)]
        line = gis.centerlines.shapes[segment]
        divisions[left] = divide(sides, stations, line.length, _crossings(annexation, line))
        if divisions[left].cuts and not can_split(snapshot, segment):
            divisions[left] = undivided(sides, stations)
            unsplit.append(segment)
    return divisions, unsplit


def _crossings(annexation: Annexation, line: shapely.Geometry) -> list[float]:
    edges = annexation.boundaries.edges
    meetings = shapely.intersection(edges.geometries[edges.query(line, "intersects")], line)
    return shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(meetings))).tolist()


def _stretches(snapshot: Snapshot, divisions: dict[int, Division]) -> pd.DataFrame:
    """Return the parts of the sides that change, as ranges under their present zone, with their ``side``."""
    listed = [
        (side, min(stretch.span), max(stretch.span), stretch.zone)
        for left, division in divisions.items()
        for side, own in enumerate(division.sides, left)
        for stretch in own
        if stretch.span != NO_NUMBERS
    ]
    table = pd.DataFrame(listed, columns=["side", "low", "high", "zone"], dtype=np.int64)
    return pick(Ranges.only(snapshot.gis.sides), table["side"]).assign(**table)


def _following_their_sides(points: pd.DataFrame, stretches: pd.DataFrame) -> np.ndarray:
    """A point that a side holds goes with its number there. The others go by where they lie, an address as one."""
    by_side = RangeIndex(Ranges.of(stretches.assign(street=stretches["side"].astype("str"))), NO_ZONE)
    stretch = by_side.holder(points.assign(street=points["side"].astype("str")))
    with_side = np.append(stretches["zone"].to_numpy(), STAYS)[stretch]
    with_address = points.groupby(_ADDRESS)["own"].transform("first").where(points["problem"] == "", points["own"])
    return np.where(points["is_held"], with_side, with_address)


def _edits(snapshot: Snapshot, annexation: Annexation, left: int, division: Division) -> list[Edit]:
    gis = snapshot.gis
    parts: list[dict[Field, str]] = [{} for _ in range(len(division.cuts) + 1)]
    for side, stretches in zip(Side.pair_at(gis.sides, left), division.sides, strict=True):
        for part, stretch in zip(parts, stretches, strict=True):
            part |= side.range_values(stretch.span) if division.cuts else {}
            zone = annexation.boundaries.distinct[stretch.zone]._asdict() if stretch.zone != STAYS else {}
            names = [name for name in _filled(snapshot, Source.ROADS) if zone.get(name)]
            part |= {Field.of_side(name, side.hand): zone[name] for name in names}
    segment = int(gis.sides.segment[left])
    return divided_segment(snapshot, segment, [cut / gis.centerlines.lengths[segment] for cut in division.cuts], parts)
