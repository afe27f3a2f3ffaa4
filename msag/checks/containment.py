"""Checks on roads and points against the boundaries."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from geocoder.network.ground import only
from geocoder.network.intervals import Pairs
from geocoder.network.sides import Hand, sided
from msag.checks import keys
from msag.checks.agencies import agency_areas
from msag.checks.boundaries import AREA_KINDS, coordinates
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.found import Yielded, found, found_where
from msag.checks.held_points import entrances
from msag.checks.survey import Survey
from msag.checks.tables import LIST_SEPARATOR
from parsing.addresses.street import standard_key
from parsing.columnar.frames import gather, per_value, positions_in, texts

_COMPASS = np.exp(2j * np.pi * np.arange(8) / 8)  # the directions in which a tolerance is tried
_PROBE_CLEARANCE = 2.0  # metres, so that the tolerance around a side's probe stays on its own side of the line


def _town_key(name: str) -> str:
    return standard_key(name.upper().removeprefix("CITY OF ").removeprefix("TOWN OF "))


class Zoning(NamedTuple):
    """A field of roads and points that must agree with a layer of polygons."""

    role: str
    kind: str
    area_role: str
    outside: str
    """The value of a place in no polygon; blank if nothing can be said of it."""
    compared_as: Callable[[str], str]
    of_point: Fault
    of_road: Fault


ZONINGS = (
    Zoning(
        role="municipality",
        kind="municipalities",
        area_role="name",
        outside="UNINCORPORATED",
        compared_as=_town_key,
        of_point=Fault.POINT_MUNICIPALITY,
        of_road=Fault.ROAD_MUNICIPALITY,
    ),
    Zoning(
        role="esn",
        kind="zones",
        area_role="esn",
        outside="",
        compared_as=str,
        of_point=Fault.POINT_ESN,
        of_road=Fault.ROAD_ESN,
    ),
)


def point_outside(survey: Survey) -> Yielded:
    points = survey.points
    x = points.features.x.to_numpy()
    y = points.features.y.to_numpy()
    yield found_where(Fault.POINT_OUTSIDE, points, np.isfinite(x) & ~shapely.contains_xy(_provisioned(survey), x, y))


def road_outside(survey: Survey) -> Yielded:
    roads = survey.roads
    area = _provisioned(survey)
    rows = np.flatnonzero(roads.active & (survey.gis.centerlines.lengths > 0) & ~shapely.covers(area, roads.shapes))
    outside = shapely.difference(roads.shapes[rows], area)
    x, y = coordinates(shapely.centroid(outside))
    streets = roads.features.street.take(rows)
    yield found(Fault.ROAD_OUTSIDE, roads, rows, label=streets, measure=shapely.length(outside), x=x, y=y)


def _provisioned(survey: Survey) -> shapely.Geometry:
    return survey.grown("provisioning", survey.limits.boundary)


def road_crosses_boundary(survey: Survey) -> Yielded:
    roads = survey.roads
    crossings = pd.concat([_crossings(survey, layer) for layer in survey.layers(*AREA_KINDS)], ignore_index=True)
    first = crossings.drop_duplicates("segment")
    segments = first.segment.to_numpy()
    finding_of_each = pd.Index(segments).get_indexer(pd.Index(crossings.segment))
    kinds = gather(finding_of_each, texts(crossings.kind), pd.RangeIndex(len(segments)), LIST_SEPARATOR)
    to_the_edge = shapely.shortest_line(roads.shapes[segments], first.edge.to_numpy())
    x, y = coordinates(shapely.get_point(to_the_edge, 0))
    streets = roads.features.street.take(segments)
    yield found(Fault.ROAD_NOT_SPLIT, roads, segments, label=streets, kinds=kinds, x=x, y=y)


def _crossings(survey: Survey, layer: Layer[Features]) -> pd.DataFrame:
    """Return each ``segment`` that runs well inside and well outside one of a layer's areas, and its ``edge``."""
    roads = survey.roads
    areas = agency_areas(survey, layer)  # one agency's polygons need no split between them
    area, segment = _near_edges(survey, areas)
    has_any = np.bincount(area, minlength=len(areas)) > 0
    outer = shapely.buffer(only(areas, has_any), survey.limits.zone, quad_segs=2)
    shapely.prepare(outer)
    leaves = ~shapely.covers(outer[area], roads.shapes[segment]) & roads.active[segment]
    area, segment = area[leaves], segment[leaves]
    inner = shapely.buffer(only(areas, has_any), -survey.limits.zone, quad_segs=2)
    shapely.prepare(inner)
    crosses = shapely.intersects(inner[area], roads.shapes[segment])
    edges = shapely.boundary(areas)[area[crosses]]
    return pd.DataFrame({"segment": segment[crosses], "edge": edges, "kind": layer.kind}).drop_duplicates("segment")


def _near_edges(survey: Survey, areas: np.ndarray) -> Pairs:
    """Pair areas with the segments whose extents meet that of a straight piece of their edge. No other can cross it."""
    tree = survey.gis.centerlines.tree
    rings, owner = shapely.get_parts(shapely.boundary(areas), return_index=True)
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring[1:] == ring[:-1])
    piece, touched = tree.query(shapely.linestrings(np.stack([corners[starts], corners[starts + 1]], axis=1)))
    area, segment = tree.query(areas)
    count = len(survey.roads.shapes)
    is_near = pd.Series(area * count + segment).isin(owner[ring[starts[piece]]] * count + touched).to_numpy()
    return area[is_near], segment[is_near]


def point_zone(survey: Survey) -> Yielded:
    points = survey.points
    for zoning in _comparable(survey, lambda role: role in points.columns):
        own = points.text(zoning.role).where(points.active & ~entrances(points), "")
        wrong = _disagreements(survey, zoning, own, points.features.x.to_numpy(), points.features.y.to_numpy())
        yield found(zoning.of_point, points, wrong.index.to_numpy(), value=wrong.own, expected=wrong.there)


def road_zone(survey: Survey) -> Yielded:
    roads = survey.roads
    sides = survey.gis.sides
    reach = survey.limits.zone + _PROBE_CLEARANCE
    x, y = survey.gis.centerlines.position(sides.segment.to_numpy(), 0.5, np.where(sides.left, reach, -reach))
    for zoning in _comparable(survey, lambda role: Hand.LEFT.role(role) in roads.columns):
        own = sided(roads.text(Hand.LEFT.role(zoning.role)), roads.text(Hand.RIGHT.role(zoning.role)), sides)
        wrong = _disagreements(survey, zoning, own, x, y).join(sides[["segment", "hand", "street"]])
        same_fault = ["segment", "own", "there"]
        wrong = wrong.assign(both_hands=wrong.duplicated(same_fault, keep=False)).drop_duplicates(same_fault)
        yield found(
            zoning.of_road,
            roads,
            wrong.segment,
            subject=keys.about(keys.features(roads, wrong.segment), wrong.hand.mask(wrong.both_hands, "")),
            label=wrong.street,
            hand=wrong.hand,
            both_hands=wrong.both_hands,
            value=wrong.own,
            expected=wrong.there,
        )


def _comparable(survey: Survey, has_field: Callable[[str], bool]) -> list[Zoning]:
    """Return the zonings for which there are both the layer's own field and polygons with values."""
    usable = [zoning for zoning in ZONINGS if has_field(zoning.role) and _has_areas(survey, zoning)]
    if not usable:
        raise Lacking(Lack.ZONES_TO_COMPARE, *(zoning.kind for zoning in ZONINGS))
    return usable


def _has_areas(survey: Survey, zoning: Zoning) -> bool:
    return survey.has(zoning.kind) and zoning.area_role in survey.layer(zoning.kind).features


def _disagreements(survey: Survey, zoning: Zoning, own: pd.Series, x: np.ndarray, y: np.ndarray) -> pd.DataFrame:
    """Return ``own`` and ``there``, by position, for places whose value no polygon within the zone tolerance has."""
    layer = survey.layer(zoning.kind)
    names = texts(layer.lookup(zoning.area_role)).replace("", zoning.outside)
    area_keys = per_value(names, zoning.compared_as)
    theirs = positions_in(area_keys, area_keys)
    ours = positions_in(per_value(own, zoning.compared_as), area_keys)
    inside = layer.areas.containing(x, y)
    can_tell = (own != "").to_numpy() & (area_keys != "").to_numpy()[inside] & np.isfinite(x)
    rows = np.flatnonzero(can_tell & (theirs[inside] != ours))
    for step in _COMPASS * survey.limits.zone:
        nearby = layer.areas.containing(x[rows] + step.real, y[rows] + step.imag)
        rows = rows[theirs[nearby] != ours[rows]]
    return pd.DataFrame({"own": own.array.take(rows), "there": names.array.take(inside[rows])}, rows)
