"""Writing layers with their metadata, as a GeoPackage or a file geodatabase, and zipping a folder."""

import sqlite3
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

import pyarrow as pa
import pyogrio
import pyogrio.raw

from geocoder.gis import vetting
from msag.writing.files import replacing, replacing_folder
from msag.writing.layers import OutputLayer, plain_failures, write_layers
from parsing.errors import InputError

_FGDC = "http://www.fgdc.gov/standards/projects/metadata/base-metadata"
_SHAPE = "Shape"
# The GeoPackage standard's metadata extension, section F.8.
_METADATA_TABLES = """
    CREATE TABLE IF NOT EXISTS gpkg_metadata (
        id INTEGER CONSTRAINT m_pk PRIMARY KEY ASC NOT NULL, md_scope TEXT NOT NULL DEFAULT 'dataset',
        md_standard_uri TEXT NOT NULL, mime_type TEXT NOT NULL DEFAULT 'text/xml', metadata TEXT NOT NULL DEFAULT '');
    CREATE TABLE IF NOT EXISTS gpkg_metadata_reference (
        reference_scope TEXT NOT NULL, table_name TEXT, column_name TEXT, row_id_value INTEGER,
        timestamp DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')), md_file_id INTEGER NOT NULL,
        md_parent_id INTEGER, CONSTRAINT crmr_mfi_fk FOREIGN KEY (md_file_id) REFERENCES gpkg_metadata(id),
        CONSTRAINT crmr_mpi_fk FOREIGN KEY (md_parent_id) REFERENCES gpkg_metadata(id));
    CREATE TABLE IF NOT EXISTS gpkg_extensions (
        table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL,
        scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name));
    DELETE FROM gpkg_extensions WHERE extension_name = 'gpkg_metadata';
    INSERT INTO gpkg_extensions
        SELECT name, NULL, 'gpkg_metadata', 'http://www.geopackage.org/spec120/#extension_metadata', 'read-write'
        FROM sqlite_master WHERE name IN ('gpkg_metadata', 'gpkg_metadata_reference');
"""
_RECORD = "INSERT INTO gpkg_metadata (md_standard_uri, metadata) VALUES (?, ?)"
_REFERENCE = "INSERT INTO gpkg_metadata_reference (reference_scope, table_name, md_file_id) VALUES ('table', ?, ?)"
# 2 lets a feature lack a Z or an M, so that none has to be made up.
_OPTIONAL_ORDINATES = "UPDATE gpkg_geometry_columns SET z = 2 * (z > 0), m = 2 * (m > 0)"


def write_geopackage(path: Path, layers: Mapping[str, OutputLayer], records: Mapping[str, str]) -> None:
    write_layers(path, layers)
    with plain_failures(path), closing(sqlite3.connect(path)) as database, database:
        database.executescript(_METADATA_TABLES)
        database.execute(_OPTIONAL_ORDINATES)
        for name, record in records.items():
            database.execute(_REFERENCE, (name, database.execute(_RECORD, (_FGDC, record)).lastrowid))


def write_geodatabase(path: Path, layers: Mapping[str, OutputLayer], records: Mapping[str, str]) -> None:
    with plain_failures(path):
        for name, layer in layers.items():
            table, geometry = layer.fields, {}
            if layer.wkb is not None:
                table = pa.table(table).append_column(_SHAPE, layer.wkb)
                geometry = {"geometry_name": _SHAPE, "geometry_type": layer.geometry_type, "crs": layer.crs}
            options = {"DOCUMENTATION": records[name]}
            pyogrio.raw.write_arrow(
                table, str(path), layer=name, driver="OpenFileGDB", layer_options=options, **geometry
            )


def write_zip(path: Path, folder: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(each for each in folder.rglob("*") if each.is_file()):
            archive.write(file, file.relative_to(folder))


@contextmanager
def drafting(path: Path, layers: list[str]) -> Iterator[Path]:
    """Yield a draft of a file or a geodatabase, which takes the place of ``path`` once the block has finished."""
    if any(vetting.is_geodatabase(folder) for folder in path.parents):
        raise InputError(f"{path} is inside a geodatabase. Choose another folder.")
    is_folder = path.suffix.lower() == ".gdb"
    if is_folder and path.exists():
        _require_replaceable(path, layers)
    with replacing_folder(path) if is_folder else replacing(path) as draft:
        yield draft


def _require_replaceable(path: Path, layers: list[str]) -> None:
    """A geodatabase can hold years of other work, so only one with nothing but these layers is replaced."""
    if not vetting.is_geodatabase(path):
        raise InputError(f"{path} exists, and is not a geodatabase. Choose another name.")
    if any(path.glob("*.lock")):
        raise InputError(f"{path} is open in ArcGIS. Close it, or choose another name.")
    with plain_failures(path):
        others = [name for name, _ in pyogrio.list_layers(str(path)) if name not in layers]
    if others:
        raise InputError(f"{path} holds other layers, such as {others[0]}, which would be lost. Choose another name.")
