"""Splitting a segment where it crosses a boundary or another road. Its houses decide how its numbers are divided."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import substring

from geocoder.network.sides import Hand, side_positions
from msag.changes.edits import Action, Edit, Field
from msag.changes.new_ids import NewIds, id_edits
from msag.checks.agencies import agency_areas
from msag.checks.codes import Fault
from msag.checks.tables import LIST_SEPARATOR
from msag.compare.terms import Source
from msag.repairs.repair import Kind, Repair, Workbench, settings
from msag.repairs.snaps import Snap
from msag.repairs.zones import Stretches, beside, field_of, usable_zonings
from msag.ripples.parts import Side, divided_segment
from msag.ripples.rezoned_gis import sides_beside
from msag.ripples.stretches import STAYS, Station, spans_between

_ONE_PLACE = 1.0  # meters; two polygons' edges, or two cuts, that are this near are one


Houses = dict[int, list[Station]]
"""By the position of their side."""


class Cut(NamedTuple):
    segment: int
    along: float
    """Meters from the segment's start."""
    finding: str


def repair_splits(bench: Workbench, moves: list[Snap]) -> Iterator[Repair]:
    at_roads: dict[int, list[Cut]] = {}
    for cut in _at_roads(bench, moves):
        at_roads.setdefault(cut.segment, []).append(cut)
    at_boundaries = _at_boundaries(bench)
    segments = [segment for segment in sorted({*at_roads, *at_boundaries}) if bench.can_redraw[segment]]
    if not segments:
        return
    houses = _houses(bench, segments)
    ids = NewIds(bench.gis)
    for segment in segments:
        own = at_roads.get(segment, []), at_boundaries.get(segment, [])
        if places := _merged(bench, segment, *own):
            edits = ids.given_to_parts(segment, _split(bench, segment, places, houses))
            keys = [edits[0].key, *(edit.second_key for edit in edits if edit.action is Action.SPLIT)]
            zone_edits = tuple(_zones_of_parts(bench, segment, keys, places))
            findings = tuple(dict.fromkeys(cut.finding for each in own for cut in each))
            repair = Repair(Kind.SPLIT, Source.ROADS, segment, findings, (*edits, *zone_edits), zone_edits)
            yield repair._replace(id_edits=tuple(id_edits(bench.gis, edits)))


def _at_roads(bench: Workbench, moves: list[Snap]) -> list[Cut]:
    found = bench.found(Fault.CROSSING_NOT_SPLIT)
    places = list(zip(found.row.tolist(), shapely.points(found.x, found.y), found.key, strict=True))
    places += [(move.splits, move.target, move.finding) for move in moves if move.splits >= 0]
    lines = bench.gis.centerlines.shapes
    return [Cut(segment, lines[segment].project(place), finding) for segment, place, finding in places]


def _at_boundaries(bench: Workbench) -> dict[int, list[Cut]]:
    """A segment is cut only if its place is clear in every layer that it crosses."""
    survey = bench.survey
    found = bench.found(Fault.ROAD_NOT_SPLIT)
    kinds = found.kinds.str.split(LIST_SEPARATOR)
    edges = {
        kind: shapely.union_all(shapely.boundary(agency_areas(survey, survey.layer(kind))))
        for kind in {kind for own in kinds for kind in own}
    }
    cuts = {}
    for segment, finding, own in zip(found.row.tolist(), found.key, kinds, strict=True):
        if bench.can_redraw[segment]:
            crossings = [
                _crossings(bench.gis.centerlines.shapes[segment], edges[kind], survey.limits.zone) for kind in own
            ]
            if all(crossings):
                cuts[segment] = [Cut(segment, along, finding) for each in crossings for along in each]
    return cuts


def _crossings(line: shapely.LineString, edges: shapely.Geometry, tolerance: float) -> list[float]:
    """Return where a line plainly crosses some edges; nowhere, if it also wanders along one."""
    nearby = shapely.clip_by_rect(edges, *line.buffer(2 * tolerance).bounds)
    meetings = shapely.points(shapely.get_coordinates(line.intersection(nearby)))
    places = _spaced(sorted(shapely.line_locate_point(line, meetings).tolist()), [0, line.length], _ONE_PLACE)
    verge = nearby.buffer(tolerance)
    is_deep = [not verge.covers(substring(line, *piece)) for piece in pairwise([0, *places, line.length])]
    if not all(is_deep[1:-1]):
        return []
    return [place for place, sides in zip(places, pairwise(is_deep), strict=True) if all(sides)]


def _spaced(places: list[float], taken: list[float], least: float) -> list[float]:
    kept: list[float] = []
    for place in places:
        if all(abs(place - other) >= least for other in (*taken, *kept)):
            kept.append(place)
    return kept


def _merged(bench: Workbench, segment: int, at_roads: list[Cut], at_boundaries: list[Cut]) -> list[float]:
    """A cut at a road serves for a boundary that is within the zone tolerance of it."""
    ends = [0, bench.gis.centerlines.lengths[segment]]
    places = _spaced([cut.along for cut in at_roads], ends, _ONE_PLACE)
    return sorted(places + _spaced([cut.along for cut in at_boundaries], places, bench.survey.limits.zone))


def _split(bench: Workbench, segment: int, places: list[float], houses: Houses) -> list[Edit]:
    gis = bench.gis
    length = gis.centerlines.lengths[segment]
    left = int(side_positions(gis.sides, np.array([segment]), left=True)[0])
    parts: list[dict[Field, str]] = [{} for _ in range(len(places) + 1)]
    for at, side in enumerate(Side.pair_at(gis.sides, left), left):
        for part, span in zip(parts, spans_between(side, houses.get(at, []), places, length), strict=True):
            part |= side.range_values(span)
    return divided_segment(bench.snapshot, segment, [place / length for place in places], parts)


def _houses(bench: Workbench, segments: list[int]) -> Houses:
    """A house past the boundary has the other zone already, so zones are not heeded."""
    gis = bench.gis
    if not gis.points:
        return {}
    points = gis.point_records
    points = points[
        points.street.isin(gis.segments.street.take(segments)) & (points.inactive == "") & (points.number >= 0)
    ]
    side = sides_beside(bench.snapshot, points)
    points, side = points[side >= 0], side[side >= 0]
    segment = gis.sides.segment.to_numpy()[side]
    along = (
        gis.centerlines.place(points.x.to_numpy(), points.y.to_numpy(), segment).fraction
        * gis.centerlines.lengths[segment]
    )
    houses: Houses = {}
    for at, meters, number in zip(side.tolist(), along.tolist(), points.number.tolist(), strict=True):
        houses.setdefault(at, []).append(Station(meters, STAYS, number))
    return houses


def _zones_of_parts(bench: Workbench, segment: int, keys: list[str], places: list[float]) -> Iterator[Edit]:
    shares = np.array(places) / bench.gis.centerlines.lengths[segment]
    parts = Stretches(np.full(len(keys), segment), np.array([0, *shares]), np.array([*shares, 1]))
    for zoning in usable_zonings(bench, Source.ROADS):
        for hand in Hand:
            field = field_of(bench, Source.ROADS, hand.role(zoning.role))
            [(_, now)] = bench.values(Source.ROADS, np.array([segment]), field)
            for key, value in zip(keys, beside(bench, zoning, parts, hand), strict=True):
                if value and now[field] and zoning.compared_as(value) != zoning.compared_as(now[field]):
                    yield from settings(Source.ROADS, key, now, {field: value})
