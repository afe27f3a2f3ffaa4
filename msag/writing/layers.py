"""Writing layers to a GeoPackage or GeoJSON."""

import errno
import io
import sqlite3
import struct
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyogrio.errors
import pyogrio.raw
import shapely

from geocoder.gis.domains import Domain
from geocoder.gis.stored import WIDTH_KEY, geometry_types, has_arcs
from geocoder.network.ground import points_at
from msag.writing.domains import write_domains
from msag.writing.files import replacing
from parsing.errors import InputError

Wkb: TypeAlias = pa.Array | pa.ChunkedArray

_GEOMETRY = "geom"
_SINGLE_TYPES = {"Point": 1, "LineString": 2, "Polygon": 3}  # as WKB numbers them
_TO_MULTIPART = 3  # is added to such a number
_KEPT_METADATA = (WIDTH_KEY, b"GDAL:OGR:alternative_name", b"GDAL:OGR:subtype", b"GDAL:OGR:comment")


class OutputLayer(NamedTuple):
    fields: pd.DataFrame | pa.Table
    wkb: pa.Array | pa.ChunkedArray | None
    geometry_type: str | None
    crs: str | None = "EPSG:4326"
    fids: pa.ChunkedArray | None = None
    """The feature numbers that a faithful copy keeps, with a null for each new feature."""
    fid_header: str = "fid"
    domains: Mapping[str, Domain] = MappingProxyType({})


def to_wkb(shapes: np.ndarray) -> pa.Array:
    return pa.array(shapely.to_wkb(shapes), pa.binary())


def point_layer(table: pd.DataFrame) -> OutputLayer:
    """Make a layer from a table with ``longitude`` and ``latitude``. Rows without them have no geometry."""
    return OutputLayer(table, to_wkb(points_at(table[["longitude", "latitude"]].to_numpy(float))), "Point")


def write_layers(path: Path, layers: Mapping[str, OutputLayer]) -> None:
    """Write layers atomically, as a GeoPackage or else as GeoJSON."""
    with replacing(path) as draft, plain_failures(path):
        if path.suffix.lower() == ".gpkg":
            for name, layer in layers.items():
                # Older ArcGIS and QGIS open version 1.2 without a warning.
                _write(str(draft), name, layer, driver="GPKG", options={"VERSION": "1.2"})
            domains = {(name, header): each for name, layer in layers.items() for header, each in layer.domains.items()}
            if domains:
                write_domains(draft, domains)
        else:
            text = io.BytesIO()  # GDAL does not notice when the last of a GeoJSON file fails to reach the disk
            for name, layer in layers.items():
                _write(text, name, layer, driver="GeoJSON", options={})
            draft.write_bytes(text.getbuffer())


def _write(target: str | io.BytesIO, name: str, layer: OutputLayer, driver: str, options: dict[str, str]) -> None:
    table = layer.fields
    if isinstance(table, pd.DataFrame):
        table = pa.Table.from_pandas(table, preserve_index=False)
    if layer.fids is None:
        table = table.rename_columns(_distinct(table.column_names, taken={"fid", _GEOMETRY})).replace_schema_metadata()
        names = {}
    else:
        table = _with_fids(_as_defined(table), layer.fids, layer.fid_header)
        names = {"FID": table.column_names[-1], "GEOMETRY_NAME": _free_name(_GEOMETRY, table.column_names)}
    geometry = {}
    if layer.wkb is not None:
        header = names.get("GEOMETRY_NAME", _GEOMETRY)
        wkb, declared = _as_one_type(layer.wkb, layer.geometry_type)
        table = _with_column(table, header, wkb)
        geometry = {"geometry_name": header, "geometry_type": declared, "crs": layer.crs}
    pyogrio.raw.write_arrow(
        table, target, layer=name, driver=driver, dataset_options=options, layer_options=names, **geometry
    )


def _with_column(table: pa.Table, header: str, column: pa.Array | pa.ChunkedArray) -> pa.Table:
    """Unlike ``append_column``, this can add to a table that has no columns, and so no rows."""
    return pa.Table.from_arrays([*table.columns, column], schema=table.schema.append(pa.field(header, column.type)))


def _as_defined(table: pa.Table) -> pa.Table:
    """Keep each field's type, width and alias. A field stays required unless a new feature leaves it empty."""
    fields = []
    for name, field, column in zip(_distinct(table.column_names, set()), table.schema, table.columns, strict=True):
        kept = {key: value for key, value in (field.metadata or {}).items() if key in _KEPT_METADATA}
        if WIDTH_KEY in kept and pa.types.is_string(field.type):
            longest = pc.max(pc.utf8_length(column)).as_py() or 0
            kept[WIDTH_KEY] = str(max(int(kept[WIDTH_KEY]), longest))  # an edit is never cut short
        fields.append(pa.field(name, field.type, field.nullable or column.null_count > 0, kept))
    return pa.Table.from_arrays(table.columns, schema=pa.schema(fields))


def _with_fids(table: pa.Table, fids: pa.ChunkedArray, header: str) -> pa.Table:
    """Add the feature numbers as the last column. A feature without one of its own gets the next that is free."""
    numbers = fids.cast(pa.int64()).fill_null(-1).to_numpy().copy()
    is_new = (numbers < 0) | pd.Series(numbers).duplicated().to_numpy()
    numbers[is_new] = numbers.max(initial=0) + 1 + np.arange(is_new.sum())
    return _with_column(table, _free_name(header, table.column_names), pa.array(numbers))


@contextmanager
def plain_failures(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, sqlite3.Error) as error:
        if "disk is full" in str(error):  # SQLite's words, after a statement that means nothing to a user
            raise OSError(errno.ENOSPC, "full") from error
        raise InputError(
            f"{path} could not be written. Check that the disk has space, or choose another folder. "
            f"({str(error)[:120]})"
        ) from error


def _as_one_type(wkb: Wkb, declared: str | None) -> tuple[Wkb, str | None]:
    """A GeoPackage holds only the type that its layer declares, and a shapefile mixes single and multipart ones."""
    if has_arcs(wkb):  # pyogrio has no name for a layer of curves
        return wkb, "Unknown"
    kind, _, dimensions = (declared or "").removeprefix("Multi").partition(" ")
    types = geometry_types(wkb)
    single = _SINGLE_TYPES.get(kind)
    if single is None or single + _TO_MULTIPART not in types.values():
        return wkb, declared
    headers = [header for header, code in types.items() if code == single]
    starts = pa.array([*map(_multipart_start, headers)], wkb.type)
    start = starts.take(pc.index_in(pc.binary_slice(wkb, 0, 5), pa.array(headers, wkb.type))).fill_null(b"")
    return pc.binary_join_element_wise(start, wkb, pa.scalar(b"", wkb.type)), f"Multi{kind} {dimensions}".strip()


def _multipart_start(header: bytes) -> bytes:
    """Return the bytes that make a single geometry the one part of a multipart one."""
    order = "<" if header[0] else ">"
    (code,) = struct.unpack(f"{order}I", header[1:])
    return header[:1] + struct.pack(f"{order}II", code + _TO_MULTIPART, 1)


def _distinct(names: list[str], taken: set[str]) -> list[str]:
    """A GeoPackage ignores letter case in field names, and keeps two names for itself."""
    result: list[str] = []
    for name in names:
        result.append(_free_name(name, [*taken, *result]))
    return result


def _free_name(name: str, taken: list[str]) -> str:
    lower = {each.lower() for each in taken}
    while name.lower() in lower:
        name += "_"
    return name
