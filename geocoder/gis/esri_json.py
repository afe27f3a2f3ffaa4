"""Reading Esri JSON, as ArcGIS and its services write it.

GDAL is not used: it would follow a file to further pages, and pass over true arcs and domains without a word.
"""

import json
import re
from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError

from geocoder.gis import vetting
from geocoder.gis.datasets import LayerSource, shape_of
from geocoder.gis.domains import Domain, bounds_of
from geocoder.gis.stored import WIDTH_KEY, StoredLayer
from parsing.errors import InputError

Json = dict[str, Any]

_MARKS = re.compile(rb'"esri(Geometry|FieldType)|"features"\s*:\s*\[\s*\{\s*"attributes"|"spatialReference"\s*:')
_GEOJSON_MARK = re.compile(rb'"type"\s*:\s*"Feature(Collection)?"')
_ELSEWHERE = re.compile(r"://|/vsi|grids\s*=|PARAMETERFILE|init\s*=", re.IGNORECASE)
_TYPES = {
    "esriFieldTypeOID": pa.int64(),
    "esriFieldTypeSmallInteger": pa.int16(),
    "esriFieldTypeInteger": pa.int32(),
    "esriFieldTypeBigInteger": pa.int64(),
    "esriFieldTypeSingle": pa.float32(),
    "esriFieldTypeDouble": pa.float64(),
    "esriFieldTypeDate": pa.timestamp("ms"),
}
_DECLARED = {"Point": "Point", "Multipoint": "MultiPoint", "Polyline": "MultiLineString", "Polygon": "MultiPolygon"}


def looks_like_esri_json(path: Path) -> bool:
    head = vetting.json_head(path)
    if not _MARKS.search(head) or _GEOJSON_MARK.search(head):
        return False
    return b'"features"' in head or b'"features"' in vetting.json_as_utf8(path)  # a service's description has none


def esri_layer(path: Path) -> LayerSource:
    data = vetting.json_as_utf8(path)
    vetting.require_every_page(path, data)
    try:
        with np.errstate(invalid="ignore"):  # a corner that is no number makes its feature unusable later
            return _layer(path, json.loads(data))
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path.name} is damaged or cut short at line {error.lineno}. Export or copy it again."
        ) from error
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{path.name} is damaged, cut short or not Esri JSON. Export or copy it again.") from error


def _layer(path: Path, document: Json) -> LayerSource:
    features = document["features"]
    declared = {each["name"]: each for each in document.get("fields") or []}
    fields = _fields([feature.get("attributes") or {} for feature in features], declared)
    geometries = [feature.get("geometry") or {} for feature in features]
    if any("curvePaths" in geometry or "curveRings" in geometry for geometry in geometries):
        raise InputError(f"{path.name} has true arcs. Export it without them, or as a geodatabase or GeoPackage.")
    shapes = np.array([_shape(geometry, bool(document.get("hasZ"))) for geometry in geometries], object)
    geometry_type = _geometry_type(document, shapes)
    wkb = pa.chunked_array([pa.array(shapely.to_wkb(shapes), pa.binary())]) if geometry_type else None
    stored = StoredLayer(fields, _fids(fields, declared, len(features)), wkb, wkb)
    references = (each.get("spatialReference") for each in [document, *geometries])
    return LayerSource(
        origin=path,
        dataset=str(path.resolve()),
        name=path.stem,
        shape=shape_of(geometry_type),
        geometry_type=geometry_type,
        headers=fields.column_names,
        crs=_crs(path, next(filter(None, references), {})),
        count=len(features),
        held=stored.decoded(_domains(declared)),
    )


def _fields(rows: list[Json], declared: dict[str, Json]) -> pa.Table:
    headers = dict.fromkeys([*declared, *(header for row in rows for header in row)])
    columns = {header: _column([row.get(header) for row in rows], declared.get(header, {})) for header in headers}
    schema = [
        pa.field(name, each.type, metadata=_width(each, declared.get(name, {}))) for name, each in columns.items()
    ]
    return pa.table(list(columns.values()), pa.schema(schema))


def _column(values: list[Any], declared: Json) -> pa.Array:
    """Values that do not suit their field's type are kept as text, and never rounded or dropped."""
    try:
        column = pa.array(values)
        as_found = pa.string() if pa.types.is_null(column.type) else column.type
        wanted = _TYPES.get(declared.get("type", ""), pa.string() if declared else as_found)
        return column if pa.types.is_string(column.type) else column.cast(wanted)
    except (pa.ArrowException, OverflowError):
        return pa.array([None if value is None else str(value) for value in values], pa.string())


def _width(column: pa.Array, declared: Json) -> dict[bytes, str] | None:
    return {WIDTH_KEY: str(declared["length"])} if declared.get("length") and column.type == pa.string() else None


def _fids(fields: pa.Table, declared: dict[str, Json], count: int) -> pa.ChunkedArray:
    for header, each in declared.items():
        if each.get("type") == "esriFieldTypeOID" and fields[header].type == pa.int64():
            return fields[header]
    return pa.chunked_array([np.arange(1, count + 1)])


def _domains(declared: dict[str, Json]) -> dict[str, Domain]:
    domains = {}
    for header, each in declared.items():
        domain = each.get("domain") or {}
        descriptions = {str(entry["code"]): str(entry["name"]) for entry in domain.get("codedValues") or []}
        bounds = bounds_of(*domain["range"]) if domain.get("range") else None
        if descriptions or bounds:
            domains[header] = Domain(domain.get("name") or header, descriptions, bounds).in_field(header)
    return domains


def _shape(geometry: Json, has_z: bool) -> shapely.Geometry | None:
    axes = 3 if has_z else 2  # any further number is a measure

    def each_of(key: str, make: Callable[[list[list[float]]], shapely.Geometry], fewest: int) -> list[shapely.Geometry]:
        return [make([corner[:axes] for corner in part]) for part in geometry[key] if len(part) >= fewest]

    if geometry.get("paths"):
        lines = each_of("paths", shapely.LineString, fewest=2)
        return shapely.MultiLineString(lines) if lines else None
    if geometry.get("rings"):
        return _area(each_of("rings", shapely.Polygon, fewest=3))
    if geometry.get("points"):
        return shapely.MultiPoint([corner[:axes] for corner in geometry["points"]])
    if geometry.get("x") in (None, "NaN", "") or geometry.get("y") in (None, "NaN", ""):
        return None
    return shapely.Point([float(geometry.get(axis) or 0) for axis in "xyz"[:axes]])


def _area(rings: list[shapely.Geometry]) -> shapely.Geometry | None:
    """A ring inside another is a hole in it, whichever way it winds."""
    if not rings:
        return None
    area = reduce(shapely.symmetric_difference, shapely.make_valid(rings, method="structure", keep_collapsed=False))
    return shapely.MultiPolygon([part for part in shapely.get_parts(area) if part.geom_type == "Polygon"])


def _geometry_type(document: Json, shapes: np.ndarray) -> str:
    declared = _DECLARED.get(str(document.get("geometryType")).removeprefix("esriGeometry"), "")
    name = next((shape.geom_type for shape in shapes if shape is not None), declared)
    return f"{name} Z" if name and document.get("hasZ") else name


def _crs(path: Path, reference: Json) -> str | None:
    numbers = [int(reference[key]) for key in ("latestWkid", "wkid") if reference.get(key)]
    for name in (f"{authority}:{number}" for number in numbers for authority in ("EPSG", "ESRI")):
        try:
            CRS(name)
        except CRSError:
            continue
        return name
    wkt = str(reference.get("wkt") or "")
    if wkt and (_ELSEWHERE.search(wkt) or not re.match(r"[A-Z_]+\[", wkt)):
        raise InputError(f"{path.name} links to its coordinate system instead of naming it. Export it again in WGS84.")
    return wkt or None
