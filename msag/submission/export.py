"""A copy of a county's roads and points in a standard's schema."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.ground import points_at
from msag.reports.export_to_do import write_to_do
from msag.submission.field_values import FieldValues
from msag.submission.name_parts import doubtful_names
from msag.submission.storage import arrow_field, in_standard_spelling, typed
from msag.submission.to_do import Task, ToDo, field_to_do, items
from msag.writing.layers import OutputLayer, to_wkb, write_layers

_GEOMETRY_TYPES = {"roads": "MultiLineString", "points": "Point"}


def todo_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}_to_do.csv")


def export_to_standard(path: Path, gis: Gis, profile: Profile, agency: str) -> ToDo:
    """Write the active features in WGS84, and beside them a list of what still needs a person, which is returned."""
    layers = {}
    to_do: list[ToDo] = []
    for kind, geometry_type in _GEOMETRY_TYPES.items():
        if kind in gis.layers and kind in profile.layers:
            layer = gis.layers[kind]
            name = profile.layers[kind].name
            fields, of_fields = _fields(gis, layer, profile, agency)
            layers[name] = OutputLayer(fields, _geometry(gis, layer), geometry_type)
            doubtful = layer.features.id[doubtful_names(layer) & layer.active]
            to_do += [*of_fields, items(name, Task.DIVIDE_NAME, doubtful, among=len(layer.features))]
    everything = ToDo.stacked(to_do)
    write_layers(path, layers)
    write_to_do(todo_path(path), everything)
    return everything


def _fields(gis: Gis, layer: Layer[Features], profile: Profile, agency: str) -> tuple[pa.Table, list[ToDo]]:
    """Return the active features' values under each of the standard's fields, and what those still need."""
    standard = profile.layers[layer.kind]
    source = FieldValues(gis, layer, profile, agency)
    ids = layer.features.id[layer.active]
    fields = []
    columns = []
    to_do = []
    for name, rule in standard.fields.items():
        values = in_standard_spelling(source.of(name, rule)[layer.active], profile, rule)
        column = typed(values, rule)
        fields.append(arrow_field(name, column, rule))
        columns.append(column)
        to_do += field_to_do(standard.name, name, rule, ids, values, column)
    return pa.Table.from_arrays(columns, schema=pa.schema(fields)), to_do


def _geometry(gis: Gis, layer: Layer[Features]) -> pa.Array:
    shapes = points_at(layer.features[["x", "y"]].to_numpy()) if layer.kind == "points" else _multipart(layer.shapes)
    return to_wkb(gis.ground.in_degrees(shapes[layer.active]))


def _multipart(lines: np.ndarray) -> np.ndarray:
    """A GeoPackage must hold only the type that its layer declares."""
    is_single = shapely.get_type_id(lines) == shapely.GeometryType.LINESTRING
    promoted = lines.copy()
    promoted[is_single] = shapely.multilinestrings(lines[is_single, np.newaxis])
    return promoted
