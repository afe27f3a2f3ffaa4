"""Checks on boundaries, among themselves."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SERVICES
from geocoder.network.ground import only
from msag.checks import keys
from msag.checks.codes import Fault, Severity
from msag.checks.found import Fact, Yielded, found_each, found_without_feature
from msag.checks.survey import Survey
from msag.checks.tables import Found
from msag.compare.ranges import MOST_OVERLAPS

_ROUTING = (*SERVICES, "provisioning", "zones")
AREA_KINDS = (*_ROUTING, "municipalities", "county")
_ENCLOSED_SHARE = 0.9  # of a gap's edge runs along polygons; with less it is a bay in the outer boundary
_EDGE_SLACK = 0.01  # metres, so that an edge exactly a hairline away counts as touching


def coordinates(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the x and y of each point; NaN for one that is missing or empty."""
    x, y, _, _ = shapely.bounds(points).T
    return x, y


def pieces_of(survey: Survey, shape: shapely.Geometry) -> np.ndarray:
    """Return the parts of a shape that are thicker than a sliver."""
    return pieces_of_each(survey, np.array([shape]))[0]


def pieces_of_each(survey: Survey, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Like `pieces_of` for several shapes, with the position of each piece's shape."""
    members, owner = shapely.get_parts(shapes, return_index=True)
    parts, member = shapely.get_parts(members, return_index=True)
    is_thick = shapely.area(parts) > 0
    is_thick[is_thick] = ~shapely.is_empty(shapely.buffer(parts[is_thick], -survey.limits.sliver / 2))
    return parts[is_thick], owner[member[is_thick]]


def found_pieces(fault: Fault, survey: Survey, kind: str, pieces: np.ndarray, **facts: Fact) -> Found:
    """A piece is shown at a point within it, but known by its centroid, which the order of its corners cannot move."""
    x, y = coordinates(shapely.point_on_surface(pieces))
    middle_x, middle_y = coordinates(shapely.centroid(pieces))
    subject = keys.places(survey.gis.ground, middle_x, middle_y)
    return found_without_feature(fault, kind, subject, measure=shapely.area(pieces), x=x, y=y, **facts)


def boundary_overlap(survey: Survey) -> Yielded:
    for layer in survey.layers(*AREA_KINDS):
        areas = survey.areas(layer.kind)
        cores = shapely.buffer(areas, -survey.limits.sliver / 2, quad_segs=1)
        drawn = pd.Series(shapely.to_wkb(cores))
        is_early_copy = drawn.groupby(drawn, dropna=False).cumcount() < MOST_OVERLAPS
        one, other = shapely.STRtree(cores).query(only(cores, is_early_copy), "intersects")
        earlier = one[one < other]
        later = other[one < other]
        overlaps = shapely.intersection(areas[earlier], areas[later])
        x, y = coordinates(shapely.point_on_surface(overlaps))
        yield found_each(
            Fault.POLYGONS_OVERLAP,
            layer,
            later,
            subject=keys.feature_pairs(layer, earlier, later),
            other_id=layer.features.id.take(earlier),
            measure=shapely.area(overlaps),
            x=x,
            y=y,
            severity="" if _routes_calls(survey, layer.kind) else Severity.WARNING,
        )


def _routes_calls(survey: Survey, kind: str) -> bool:
    """Only overlaps in these layers are critical (Missouri §13.3)."""
    return kind in survey.profile.layers if kind == "zones" else kind in _ROUTING


def boundary_coverage(survey: Survey) -> Yielded:
    whole = survey.extent("provisioning")
    for layer in survey.layers(*SERVICES):
        uncovered = pieces_of(survey, whole - survey.extent(layer.kind))
        yield found_pieces(Fault.PROVISIONING_UNCOVERED, survey, layer.kind, uncovered)


def boundary_gap(survey: Survey) -> Yielded:
    for layer in survey.layers(*_ROUTING, "county"):
        gaps = gaps_among(survey, survey.areas(layer.kind), survey.extent(layer.kind), 2 * survey.limits.zone)
        if survey.has("provisioning") and layer.kind != "provisioning":  # another agency's enclave is no gap
            gaps = gaps[shapely.intersects(shapely.point_on_surface(gaps), survey.extent("provisioning"))]
        yield found_pieces(Fault.POLYGONS_GAP, survey, layer.kind, gaps)
        yield found_pieces(Fault.POLYGON_HOLE, survey, layer.kind, _holes_that_others_fill(survey, layer.kind))


def holes_in(survey: Survey, kind: str) -> np.ndarray:
    """Return the ground that one polygon of a layer surrounds, and that no other touches."""
    extent = survey.extent(kind)
    holes = pieces_of(survey, _filled(extent) - extent)
    hole, _ = shapely.STRtree(survey.areas(kind)).query(holes, "dwithin", survey.limits.sliver)
    return holes[np.bincount(hole, minlength=len(holes)) == 1]


def witnesses_to_holes(survey: Survey, kind: str) -> list[str]:
    """Return the layers that show whether a hole is this county's ground. A PSAP layer may be the whole state's."""
    kinds = ["provisioning"] if survey.has("provisioning") else ["zones", "law", "fire", "ems"]
    return [other for other in kinds if other != kind and survey.has(other)]


def _holes_that_others_fill(survey: Survey, kind: str) -> np.ndarray:
    """Another agency's enclave is a hole in every layer."""
    witnesses = witnesses_to_holes(survey, kind) if kind in (*SERVICES, "zones") else []
    if not witnesses:
        return np.empty(0, object)
    holes = holes_in(survey, kind)
    middles = shapely.point_on_surface(holes)
    return holes[np.any([shapely.intersects(middles, survey.extent(other)) for other in witnesses], axis=0)]


def _filled(shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(shape))))


def gaps_among(survey: Survey, areas: np.ndarray, union: shapely.Geometry, width: float) -> np.ndarray:
    """Return holes among polygons, and slits between them that are open at an end."""
    filled = _filled(_there_and_back(union, width / 2))
    hairline = survey.limits.sliver / 2  # rounding leaves these along edges, so they are shaved off each gap
    pieces = pieces_of(survey, _there_and_back(filled - union, -hairline))
    piece, _ = shapely.STRtree(areas).query(pieces, "dwithin", survey.limits.sliver)
    is_between_polygons = np.bincount(piece, minlength=len(pieces)) > 1
    along_polygons = shapely.intersection(shapely.boundary(pieces), union.buffer(hairline + _EDGE_SLACK))
    is_enclosed = shapely.length(along_polygons) / shapely.length(pieces) > _ENCLOSED_SHARE
    return pieces[is_between_polygons & is_enclosed]


def _there_and_back(shape: shapely.Geometry, metres: float) -> shapely.Geometry:
    """Grow and shrink a shape, which closes its slits; or shrink and grow it, which removes its hairlines."""
    return shape.buffer(metres, join_style="mitre").buffer(-metres, join_style="mitre")


def outer_boundary(survey: Survey) -> Yielded:
    psap = survey.extent("psap")
    for layer in survey.layers("law", "fire", "ems"):
        extent = survey.extent(layer.kind)
        yield found_pieces(Fault.BEYOND_PSAP, survey, layer.kind, pieces_of(survey, extent - psap))
        yield found_pieces(Fault.PSAP_UNCOVERED, survey, layer.kind, pieces_of(survey, psap - extent))
