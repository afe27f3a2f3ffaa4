"""From a layer's stored geometry to longitude and latitude."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import shapely

from geocoder.gis.coordinate_systems import FARTHEST_LONGITUDE, crs_of, datum_error, mislabeled, to_degrees
from geocoder.gis.datasets import LayerSource
from parsing.tables.fingerprints import Shelf

_POINTS_AT_ONCE = 200_000
_SAMPLE = 1_000  # features, spread over the layer, are enough to try a coordinate system on
_NEAR_ANTIMERIDIAN = 160  # degrees east or west
_PLAIN_POINT = np.dtype([("order", "u1"), ("type", "<u4"), ("xy", "<f8", 2)])
Transform = Callable[[Any, Any], tuple[Any, Any]]


class Geometry(NamedTuple):
    """A layer's geometry in WGS84. What is missing or off the globe is NaN and None."""

    middles: np.ndarray
    """The longitude and latitude of each point, or of the middle of each shape's extent."""
    shapes: np.ndarray
    """Lines or polygons; empty for points and tables."""
    unusable: int = 0
    datum_error: float | None = None


def true_crs(source: LayerSource, wkb: pa.ChunkedArray | None, assumed: str | None, is_mislabeled: bool = False) -> str:
    """Return the coordinate system that a layer records, unless it is mislabeled or only the user's fits it."""
    return crs_of(source, assumed, _some_places(wkb), is_mislabeled)


def mislabeled_layers(sources: Sequence[LayerSource], given: str | None, shelf: Shelf) -> list[LayerSource]:
    """Return the layers that are to be read in the user's coordinate system, whatever they record."""
    if not given:
        return []
    samples = [(source, _some_places(source.read(shelf).content.chords)) for source in sources]
    return [source for source, is_meant in zip(sources, mislabeled(samples, given), strict=True) if is_meant]


def read_geometry(source: LayerSource, wkb: pa.ChunkedArray | None, crs: str, count: int) -> Geometry:
    if not source.shape or wkb is None or (not count and not crs):
        return Geometry(np.full((count, 2), np.nan), np.empty(0, object))
    transform = _wrapping(to_degrees(crs).transform)
    geometry = _points(wkb, transform) if source.shape == "point" else _outlines(wkb, source, transform)
    unusable = int(np.isnan(geometry.middles[:, 0]).sum())
    return geometry._replace(unusable=unusable, datum_error=datum_error(crs, _some_places(wkb)))


def middle_longitude(longitudes: np.ndarray) -> float:
    """Return the median, going the short way round.

    >>> middle_longitude(np.array([179.0, -178.0]))
    -179.5
    """
    if np.median(np.abs(longitudes)) < _NEAR_ANTIMERIDIAN:
        return float(np.median(longitudes))
    return float(_wrapped(np.median(longitudes % 360)))


def _wrapped(longitude: Any) -> np.ndarray:
    is_past = (np.abs(longitude) > 180) & (np.abs(longitude) <= FARTHEST_LONGITUDE)
    return np.where(is_past, longitude - np.copysign(360, longitude), longitude)


def _wrapping(transform: Transform) -> Transform:
    def wrapping(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        longitude, latitude = transform(x, y)
        return _wrapped(longitude), latitude

    return wrapping


def _some_places(wkb: pa.ChunkedArray | None) -> np.ndarray:
    """Return the middles of a sample of features, as they are stored."""
    if wkb is None or not len(wkb):
        return np.empty((0, 2))
    drawn = wkb.drop_null()
    places = _middles(stored_shapes(drawn.take(np.arange(0, len(drawn), len(drawn) // _SAMPLE + 1))))
    return places[np.isfinite(places).all(axis=1) & places.any(axis=1)]


def _points(wkb: pa.ChunkedArray, transform: Transform) -> Geometry:
    parts = [_coordinates(wkb.slice(at, _POINTS_AT_ONCE)) for at in range(0, len(wkb), _POINTS_AT_ONCE)]
    stored = np.concatenate([np.empty((0, 2)), *parts])
    places = np.column_stack(transform(*stored.T.copy()))
    on_globe = (np.abs(places) <= (180, 90)).all(axis=1)
    at_origin = ~stored.any(axis=1)  # where a failed geocoder leaves a point
    places[~on_globe | at_origin] = np.nan
    return Geometry(places, np.empty(0, object))


def _outlines(wkb: pa.ChunkedArray, source: LayerSource, transform: Transform) -> Geometry:
    stored = stored_shapes(wkb)
    if source.shape == "line":
        stored = joined_lines(stored)
    shapes = shapely.transform(stored, transform, interleaved=False)
    on_globe = (np.abs(shapely.bounds(shapes)) <= (180, 90, 180, 90)).all(axis=1)
    shapes[~on_globe | np.isnan(shapely.length(shapes))] = None
    return Geometry(_middles_in_degrees(shapes), shapes)


def _middles_in_degrees(shapes: np.ndarray) -> np.ndarray:
    """The middle of a shape that crosses the antimeridian is there, and not at Greenwich."""
    bounds = shapely.bounds(shapes)
    crosses = (bounds[:, 0] < -_NEAR_ANTIMERIDIAN) & (bounds[:, 2] > _NEAR_ANTIMERIDIAN)
    middles = _middles(shapes)
    eastward = shapely.transform(shapes[crosses], lambda x, y: (x % 360, y), interleaved=False)
    middles[crosses, 0] = _wrapped(_middles(eastward)[:, 0])
    return middles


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
