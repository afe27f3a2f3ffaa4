"""A layer's own geometry, in a standard's coordinate system and types, with its Z and M."""

import struct

import numpy as np
import pyarrow as pa
import shapely
from pyproj import CRS

from geocoder.gis.coordinate_systems import to_degrees
from geocoder.gis.geometry import Transform, stored_shapes
from geocoder.gis.kinds import SHAPES
from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.ground import only, points_at

_DEGREES = "EPSG:4326"
_NEARBY = 1.0  # degrees beyond a state, where a border county may have roads
_TYPES = {"point": "Point", "line": "MultiLineString", "polygon": "MultiPolygon"}
_DIMENSIONS = {"point": 0, "line": 1, "polygon": 2}
_MULTIPART = {"line": shapely.multilinestrings, "polygon": shapely.multipolygons}
_WKB_POINT, _WKB_LINE, _WKB_POLYGON = 1, 2, 3
_ORDINATES = (2, 3, 3, 4)  # by the thousands of an ISO WKB type: plain, Z, M, ZM


def crs_for(gis: Gis, profile: Profile) -> str:
    """A state's own grid means nothing far from it, so a county that lies elsewhere stays in degrees."""
    area = CRS(profile.crs).area_of_use if profile.crs else None
    if area is None or CRS(profile.crs).is_geographic:
        return profile.crs or _DEGREES
    longitude, latitude = gis.ground.degrees(0.0, 0.0)
    is_between = area.west - _NEARBY <= longitude <= area.east + _NEARBY or area.west > area.east
    return profile.crs if is_between and area.south - _NEARBY <= latitude <= area.north + _NEARBY else _DEGREES


def shapes_in(layer: Layer[Features], crs: str) -> np.ndarray:
    """Return every feature's shape. Coordinates that are in ``crs`` already are not touched."""
    return np.concatenate([_of_part(part, crs) for part in layer.parts])


def _of_part(layer: Layer[Features], crs: str) -> np.ndarray:
    if layer.stored.chords is None or not SHAPES[layer.kind]:
        return np.full(len(layer.features), None, object)
    stored = only(stored_shapes(layer.stored.chords), layer.features.longitude.notna())
    shapes = _of_one_type(stored, SHAPES[layer.kind])
    if not layer.crs or CRS(layer.crs).to_2d().equals(CRS(crs).to_2d(), ignore_axis_order=True):
        return shapes
    there, back = to_degrees(layer.crs), to_degrees(crs)
    moved = _moved(shapes, lambda x, y: back.transform(*there.transform(x, y), direction="INVERSE"))
    return only(moved, np.isfinite(shapely.bounds(moved)).all(axis=1))


def _of_one_type(shapes: np.ndarray, shape: str) -> np.ndarray:
    """Lines and polygons become multipart, and a point of several parts becomes their middle."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    is_wanted = shapely.get_dimensions(parts) == _DIMENSIONS[shape]
    parts, owners = parts[is_wanted], owners[inner][is_wanted]
    result = np.full(len(shapes), None, object)
    if shape in _MULTIPART:
        return _MULTIPART[shape](parts, indices=owners, out=result) if len(parts) else result
    result[owners] = parts
    several = np.flatnonzero(np.bincount(owners, minlength=len(shapes)) > 1)
    bounds = shapely.bounds(shapes[several])
    result[several] = points_at((bounds[:, :2] + bounds[:, 2:]) / 2)
    return result


def _moved(shapes: np.ndarray, transform: Transform) -> np.ndarray:
    def in_three(x: np.ndarray, y: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, ...]:
        return *transform(x, y), z

    has_m = shapely.has_m(shapes)
    moved = shapely.transform(only(shapes, ~has_m), in_three, include_z=True, interleaved=False)
    for row in np.flatnonzero(has_m):  # shapely would drop the measures
        wkb = bytearray(shapely.to_wkb(shapes[row], flavor="iso", byte_order=1))
        _move_wkb(wkb, 0, transform)
        moved[row] = shapely.from_wkb(bytes(wkb))
    return moved


def _move_wkb(wkb: bytearray, start: int, transform: Transform) -> int:
    """Transform the geometry at ``start`` in place, and return where it ends."""
    code, count = struct.unpack_from("<II", wkb, start + 1)
    kind, ordinates = code % 1000, _ORDINATES[code // 1000]

    def move(at: int, corners: int) -> int:
        values = np.frombuffer(wkb, "<f8", corners * ordinates, at).reshape(corners, ordinates)
        values[:, 0], values[:, 1] = transform(values[:, 0].tolist(), values[:, 1].tolist())
        return at + values.nbytes

    if kind == _WKB_POINT:
        return move(start + 5, 1)
    if kind == _WKB_LINE:
        return move(start + 9, count)
    end = start + 9
    for _ in range(count):
        is_ring = kind == _WKB_POLYGON
        end = move(end + 4, struct.unpack_from("<I", wkb, end)[0]) if is_ring else _move_wkb(wkb, end, transform)
    return end


def as_wkb(shapes: np.ndarray) -> pa.Array:
    return pa.array(shapely.to_wkb(shapes, flavor="iso"), pa.binary())


def geometry_type(kind: str, shapes: np.ndarray, wants_z: bool) -> str | None:
    """Return a layer's type as pyogrio names it; None for a table."""
    if not SHAPES[kind]:
        return None
    plain = _TYPES[SHAPES[kind]]
    has_z = wants_z or bool(shapely.has_z(shapes).any())
    if not shapely.has_m(shapes).any():
        return f"{plain} Z" if has_z else plain
    if has_z:
        return f"Measured 3D {plain}"
    return "PointM" if plain == "Point" else f"Measured {plain}"
