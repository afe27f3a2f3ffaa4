"""From a layer's stored geometry to longitude and latitude."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import shapely
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from geocoder.gis.sources import LayerSource
from parsing.errors import InputError

_POINTS_AT_ONCE = 200_000
_MOST_STRAYS = 0.5  # of a layer's features may lie off the globe before its coordinate system is the fault
_PLAIN_POINT = np.dtype([("order", "u1"), ("type", "<u4"), ("xy", "<f8", 2)])
Transform = Callable[[Any, Any], tuple[Any, Any]]


class Geometry(NamedTuple):
    """A layer's geometry in WGS84. What is missing or off the globe is NaN and None."""

    middles: np.ndarray
    """The longitude and latitude of each point, or of the middle of each shape's extent."""
    shapes: np.ndarray
    """Lines or polygons; empty for points and tables."""
    unusable: int = 0


def crs_of(source: LayerSource, assumed: str | None) -> str:
    """Return the coordinate system that a layer records, or else the one that the user gave."""
    recorded = source.crs if source.crs and "undefined" not in source.crs[:60].lower() else None
    return (recorded or assumed or "") if source.shape else ""


def read_geometry(source: LayerSource, wkb: pa.ChunkedArray | None, crs: str, count: int) -> Geometry:
    if not source.shape or wkb is None:
        return Geometry(np.full((count, 2), np.nan), np.empty(0, object))
    if not crs and count:
        raise _no_crs(source)
    to_degrees = _to_degrees(source, crs)
    geometry, present = _points(wkb, to_degrees) if source.shape == "point" else _outlines(wkb, source, to_degrees)
    stray = np.isnan(geometry.middles[:, 0])
    if present.any() and stray[present].mean() > _MOST_STRAYS:
        raise InputError(
            f"The coordinates in {source} do not fit the coordinate system that it names. Define its true projection "
            "in your GIS, and export it again."
        )
    return geometry._replace(unusable=int(stray.sum()))


def _no_crs(source: LayerSource) -> InputError:
    is_shapefile = source.origin.suffix.lower() == ".shp"
    missing = f"{source.origin.stem}.prj is missing" if is_shapefile else "none is recorded"
    return InputError(
        f"{source} has no coordinate system: {missing}. Copy the .prj that came with it, define the projection "
        "in your GIS, or give it as --crs EPSG:2274."
    )


def _to_degrees(source: LayerSource, crs: str) -> Transform:
    try:
        return Transformer.from_crs(CRS(crs or 4326), 4326, always_xy=True).transform
    except ProjError as error:
        raise InputError(
            f"The coordinate system of {source} is not one that can be used. Export it in WGS84."
        ) from error


def _points(wkb: pa.ChunkedArray, to_degrees: Transform) -> tuple[Geometry, np.ndarray]:
    parts = [_coordinates(wkb.slice(at, _POINTS_AT_ONCE)) for at in range(0, len(wkb), _POINTS_AT_ONCE)]
    stored = np.concatenate([np.empty((0, 2)), *parts])
    places = np.column_stack(to_degrees(*stored.T.copy()))
    on_globe = (np.abs(places) <= (180, 90)).all(axis=1)
    at_origin = ~stored.any(axis=1)  # where a failed geocoder leaves a point
    places[~on_globe | at_origin] = np.nan
    return Geometry(places, np.empty(0, object)), np.isfinite(stored[:, 0])


def _outlines(wkb: pa.ChunkedArray, source: LayerSource, to_degrees: Transform) -> tuple[Geometry, np.ndarray]:
    stored = stored_shapes(wkb)
    if source.shape == "line":
        stored = joined_lines(stored)
    shapes = shapely.transform(stored, to_degrees, interleaved=False)
    on_globe = (np.abs(shapely.bounds(shapes)) <= (180, 90, 180, 90)).all(axis=1)
    shapes[~on_globe] = None
    return Geometry(_middles(shapes), shapes), ~shapely.is_missing(stored)


def stored_shapes(wkb: pa.Array | pa.ChunkedArray) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return shapely.from_wkb(wkb.to_numpy(zero_copy_only=False), on_invalid="fix")


def joined_lines(shapes: np.ndarray) -> np.ndarray:
    """Make one line of each multipart line whose parts follow on."""
    lines = shapes.copy()
    is_multi = shapely.get_type_id(shapes) == shapely.GeometryType.MULTILINESTRING
    is_lone = shapely.get_num_geometries(shapes) == 1
    lines[is_multi & is_lone] = shapely.get_geometry(shapes[is_multi & is_lone], 0)
    lines[is_multi & ~is_lone] = shapely.line_merge(shapes[is_multi & ~is_lone], directed=True)
    return lines


def _middles(shapes: np.ndarray) -> np.ndarray:
    bounds = shapely.bounds(shapes)
    return (bounds[:, :2] + bounds[:, 2:]) / 2


def _coordinates(wkb: pa.ChunkedArray) -> np.ndarray:
    """Return points' coordinates. Plain two-dimensional WKB is read in place, without making geometries."""
    blobs = wkb.combine_chunks().cast(pa.large_binary())
    _, offset_buffer, data = blobs.buffers()
    offsets = np.frombuffer(offset_buffer, np.int64)[blobs.offset : blobs.offset + len(blobs) + 1]
    if (np.diff(offsets) == _PLAIN_POINT.itemsize).all():
        points = np.frombuffer(data, _PLAIN_POINT, len(blobs), offsets[0])
        if ((points["order"] == 1) & (points["type"] == 1)).all():
            return points["xy"]
    return _middles(stored_shapes(wkb))
