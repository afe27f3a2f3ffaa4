"""Checks on each feature's own shape."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from geocoder.network.ground import Centerlines
from msag.checks.codes import Fault
from msag.checks.ends import SAME_NODE
from msag.checks.found import Yielded, found, found_where
from msag.checks.survey import Survey

_CUTBACK = np.cos(np.radians(180 - 15))  # a line that doubles back to within 15 degrees of itself
_GEOS_REASON = r"(?P<reason>[^\[]*)(?:\[(?P<x>\S+) (?P<y>[^ \]]+))?"  # as in Self-intersection[x y]


def cutback(survey: Survey) -> Yielded:
    roads = survey.roads
    lines = survey.gis.centerlines
    sharp = _pieces_doubling_back(lines)
    segments, first = np.unique(lines.owner[sharp], return_index=True)
    is_active = roads.active[segments]
    rows = segments[is_active]
    pieces = sharp[first[is_active]]
    streets = roads.features.street.take(rows)
    yield found(Fault.CUTBACK, roads, rows, label=streets, x=lines.x[pieces], y=lines.y[pieces])


def _pieces_doubling_back(lines: Centerlines) -> np.ndarray:
    """Return the straight pieces that turn sharply back from the piece before."""
    cosine = lines.dx[1:] * lines.dx[:-1] + lines.dy[1:] * lines.dy[:-1]
    before = np.flatnonzero((cosine < _CUTBACK) & (lines.owner[1:] == lines.owner[:-1]))
    piece = before + 1
    end_x = lines.x[before] + lines.dx[before] * lines.length[before]
    end_y = lines.y[before] + lines.dy[before] * lines.length[before]
    is_same_part = np.hypot(lines.x[piece] - end_x, lines.y[piece] - end_y) < SAME_NODE
    return piece[is_same_part]


def invalid_geometry(survey: Survey) -> Yielded:
    drawn_kinds = [kind for kind in survey.gis.layers if kind != "aliases"]
    for layer in survey.layers(*drawn_kinds):
        if "x" in layer.features:
            yield found_where(Fault.POINT_WITHOUT_PLACE, layer, layer.features["x"].isna())
            continue
        drawn = shapely.length(layer.shapes) > 0
        yield found_where(Fault.GEOMETRY_MISSING, layer, ~drawn)
        yield from _faulty_lines(layer, drawn) if layer.kind == "roads" else _faulty_polygons(layer, drawn)


def _faulty_lines(layer: Layer[Features], drawn: np.ndarray) -> Yielded:
    in_parts = shapely.get_num_geometries(layer.shapes) > 1
    yield found_where(Fault.LINE_IN_PARTS, layer, in_parts)
    yield found_where(Fault.LINE_CROSSES_ITSELF, layer, drawn & ~in_parts & ~shapely.is_simple(layer.shapes))


def _faulty_polygons(layer: Layer[Features], drawn: np.ndarray) -> Yielded:
    rows = np.flatnonzero(layer.active & drawn & ~shapely.is_valid(layer.shapes))
    reasons = pd.Series(shapely.is_valid_reason(layer.shapes[rows]), dtype="str")
    said = reasons.str.lower().str.extract(_GEOS_REASON)
    yield found(Fault.POLYGON_INVALID, layer, rows, value=said.reason, x=said.x.astype(float), y=said.y.astype(float))
