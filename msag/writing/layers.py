"""Writing layers to a GeoPackage or GeoJSON."""

import errno
import io
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyogrio.errors
import pyogrio.raw
import shapely

from geocoder.gis.stored import has_arcs
from geocoder.network.ground import points_at
from msag.writing.files import replacing
from parsing.errors import InputError

_GEOMETRY = "geom"


class OutputLayer(NamedTuple):
    fields: pd.DataFrame | pa.Table
    wkb: pa.Array | pa.ChunkedArray | None
    geometry_type: str | None
    crs: str | None = "EPSG:4326"


def to_wkb(shapes: np.ndarray) -> pa.Array:
    return pa.array(shapely.to_wkb(shapes), pa.binary())


def point_layer(table: pd.DataFrame) -> OutputLayer:
    """Make a layer from a table with ``longitude`` and ``latitude``. Rows without them have no geometry."""
    return OutputLayer(table, to_wkb(points_at(table[["longitude", "latitude"]].to_numpy(float))), "Point")


def write_layers(path: Path, layers: Mapping[str, OutputLayer]) -> None:
    """Write layers atomically, as a GeoPackage or else as GeoJSON."""
    with replacing(path) as draft, _plain_failures(path):
        if path.suffix.lower() == ".gpkg":
            for name, layer in layers.items():
                # Older ArcGIS and QGIS open version 1.2 without a warning.
                _write(str(draft), name, layer, driver="GPKG", options={"VERSION": "1.2"})
        else:
            text = io.BytesIO()  # GDAL does not notice when the last of a GeoJSON file fails to reach the disk
            for name, layer in layers.items():
                _write(text, name, layer, driver="GeoJSON", options={})
            draft.write_bytes(text.getbuffer())


def _write(target: str | io.BytesIO, name: str, layer: OutputLayer, driver: str, options: dict[str, str]) -> None:
    table = layer.fields
    if isinstance(table, pd.DataFrame):
        table = pa.Table.from_pandas(table, preserve_index=False)
    table = table.rename_columns(_distinct(table.column_names)).replace_schema_metadata()
    geometry = {}
    if layer.wkb is not None:
        table = pa.Table.from_arrays([*table.columns, layer.wkb], [*table.column_names, _GEOMETRY])
        geometry = {"geometry_name": _GEOMETRY, "geometry_type": _declared_type(layer), "crs": layer.crs}
    pyogrio.raw.write_arrow(table, target, layer=name, driver=driver, dataset_options=options, **geometry)


@contextmanager
def _plain_failures(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        if "disk is full" in str(error):  # SQLite's words, after a statement that means nothing to a user
            raise OSError(errno.ENOSPC, "full") from error
        raise InputError(
            f"{path} could not be written. Check that the disk has space, or choose another folder. "
            f"({str(error)[:120]})"
        ) from error


def _declared_type(layer: OutputLayer) -> str | None:
    """pyogrio has no name for a layer of curves, so one that keeps its arcs is declared as of any geometry."""
    return "Unknown" if layer.wkb is not None and has_arcs(layer.wkb) else layer.geometry_type


def _distinct(names: list[str]) -> list[str]:
    """A GeoPackage ignores letter case in field names, and keeps two names for itself."""
    taken = {"fid", _GEOMETRY}
    result = []
    for name in names:
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        result.append(name)
    return result
