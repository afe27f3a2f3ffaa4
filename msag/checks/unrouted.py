"""Roads and points that lie in no PSAP or ESN area. Not every standard has a provisioning boundary to show it."""

import numpy as np
import shapely

from msag.checks.boundaries import coordinates
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.found import Yielded, found
from msag.checks.held_points import entrances
from msag.checks.points import addresses_of
from msag.checks.road_kinds import is_unranged
from msag.checks.survey import Survey

_AREAS = ("psap", "zones")


def outside_area(survey: Survey) -> Yielded:
    """What is also outside the provisioning boundary has that finding, and no feature is reported twice."""
    kinds = [layer.kind for layer in survey.layers(*_AREAS) if not survey.extent(layer.kind).is_empty]
    if not kinds:
        raise Lacking(Lack.LAYERS, *_AREAS)
    if not (survey.has("points") or survey.has("roads")):
        raise Lacking(Lack.LAYERS, "points", "roads")
    if survey.has("points"):
        yield from _points_outside(survey, kinds)
    if survey.has("roads"):
        yield from _roads_outside(survey, kinds)


def _points_outside(survey: Survey, kinds: list[str]) -> Yielded:
    points = survey.points
    x = points.features.x.to_numpy()
    y = points.features.y.to_numpy()
    is_open = points.active & np.isfinite(x) & ~entrances(points)
    for kind in kinds:
        is_outside = is_open & ~shapely.contains_xy(survey.grown(kind, survey.limits.boundary), x, y)
        is_open &= ~is_outside
        rows = np.flatnonzero(is_outside)
        if survey.has("provisioning"):
            rows = rows[shapely.contains_xy(survey.grown("provisioning", survey.limits.boundary), x[rows], y[rows])]
        apart = _metres_from(survey.extent(kind), shapely.points(x[rows], y[rows]))
        addresses = addresses_of(points, rows=rows)
        yield found(Fault.POINT_IN_NO_AREA, points, rows, kinds=kind, label=addresses, measure=apart)


def _metres_from(area: shapely.Geometry, places: np.ndarray) -> np.ndarray:
    """Unlike a plain distance, the shortest line is found by the index of a prepared shape."""
    edge = shapely.boundary(area)
    shapely.prepare(edge)
    return shapely.length(shapely.shortest_line(edge, places))


def _roads_outside(survey: Survey, kinds: list[str]) -> Yielded:
    """A boundary may run beside a border road, and not along it (Tennessee §5.1), so the zone tolerance applies.

    No call is placed on a road without a range, so that may run on into the next county, unless the standard objects.
    """
    roads = survey.roads
    is_open = roads.active & (survey.gis.centerlines.lengths > 0)
    if "section" not in survey.profile.checks.get(outside_area.__name__, {}):
        is_open &= ~is_unranged(roads)
    for kind in kinds:
        area = survey.grown(kind, survey.limits.zone)
        rows = np.flatnonzero(is_open & ~shapely.covers(area, roads.shapes))
        is_open[rows] = False
        if survey.has("provisioning"):
            rows = rows[shapely.covers(survey.grown("provisioning", survey.limits.boundary), roads.shapes[rows])]
        outside = roads.shapes[rows]
        is_partly_in = shapely.intersects(area, outside)
        outside[is_partly_in] = shapely.difference(outside[is_partly_in], survey.extent(kind))
        x, y = coordinates(shapely.line_interpolate_point(outside, 0.5, normalized=True))
        facts = {"label": roads.features.street.take(rows), "measure": shapely.length(outside), "x": x, "y": y}
        yield found(Fault.ROAD_IN_NO_AREA, roads, rows, kinds=kind, **facts)
