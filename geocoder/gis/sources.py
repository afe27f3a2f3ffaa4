"""Finding the layers in a GIS file or folder, and reading them.

GDAL can follow a file's contents to URLs and other files, so it is given only files that have proved to be what
their names say.
"""

import json
import re
import sqlite3
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyogrio
import pyogrio.errors
import pyogrio.raw
import shapely

from parsing.columnar.frames import texts
from parsing.errors import InputError, require_file
from parsing.tables.archives import open_archive

GIS_SUFFIXES = frozenset({".gdb", ".gpkg", ".shp", ".geojson", ".json", ".zip"})
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_UNPACKED = {*_SHAPEFILE_PARTS, ".gpkg", ".geojson", ".json", ".gdbtable", ".gdbtablx", ".gdbindexes"}
_FOLDER_DEPTH = 3
_LAST_STRAIGHT_TYPE = 6  # WKB numbers its types from Point to MultiPolygon; any later one can hold an arc
_CRS_KEY = re.compile(rb'"(?:c|\\u00[46]3)(?:r|\\u00[57]2)(?:s|\\u00[57]3)(?:\\u0000[^"]*)?"\s*:\s*', re.IGNORECASE)
_GDAL_ERRORS = (
    pyogrio.errors.DataSourceError,
    pyogrio.errors.DataLayerError,
    pa.ArrowException,
    OSError,
    ValueError,
)


class Features(NamedTuple):
    """A layer exactly as it is stored."""

    fields: pa.Table
    wkb: pa.ChunkedArray | None
    fids: pa.ChunkedArray

    def cells(self) -> pd.DataFrame:
        """Return the attributes as text."""
        plain = [f.name for f in self.fields.schema if not (pa.types.is_nested(f.type) or pa.types.is_binary(f.type))]
        return pd.DataFrame({name: texts(self.fields[name]) for name in plain}, index=range(len(self.fids)), copy=False)


@dataclass
class LayerSource:
    """One layer of a file."""

    origin: Path
    """The file that the user has, which for a zipped layer is the zip."""
    dataset: str
    name: str
    shape: str
    """point, line, polygon, or "" for a table."""
    geometry_type: str
    headers: list[str]
    crs: str | None
    count: int
    unpacked: tempfile.TemporaryDirectory[str] | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return self.origin.name if self.origin.stem == self.name else f"{self.origin.name}/{self.name}"

    @property
    def path(self) -> Path:
        """The path that names just this layer."""
        return self.origin if self.origin.suffix.lower() in (".shp", ".json", ".geojson") else self.origin / self.name

    def files(self) -> list[Path]:
        """Return the user's files behind the layer."""
        parts = [_beside(self.origin, part) for part in _SHAPEFILE_PARTS if self.origin.suffix.lower() == ".shp"]
        return [part for part in parts if part] or [self.origin]

    def read(self, headers: Sequence[str] | None = None, geometry: bool = True) -> Features:
        with _reading(self.origin):
            about, table = self._read(headers, geometry, None)
            try:
                table.validate(full=True)
            except pa.ArrowInvalid:  # a shapefile in the Windows code page, with a .cpg that says otherwise
                about, table = self._read(headers, geometry, "cp1252")
        shapes = about["geometry_name"] or "wkb_geometry"
        wkb = table[shapes] if shapes in table.column_names else None
        fids, table = table.column(0), table.remove_column(0)
        if wkb is not None and isinstance(wkb.type, pa.BaseExtensionType):
            wkb = pa.chunked_array([chunk.storage for chunk in wkb.chunks], wkb.type.storage_type)
        return Features(table.drop_columns([shapes] if wkb is not None else []), wkb, fids)

    def straightened(self, wkb: pa.ChunkedArray) -> pa.ChunkedArray:
        """Return the layer's geometry with true arcs as short chords, which is all that shapely can hold."""
        if not has_arcs(wkb):
            return wkb
        with _reading(self.origin):  # unlike the Arrow reader, this one has GDAL approximate each arc
            chords = pyogrio.raw.read(self.dataset, layer=self.name, columns=[])[2]
        return pa.chunked_array([pa.array(chords, pa.binary())])

    def _read(
        self, headers: Sequence[str] | None, geometry: bool, encoding: str | None
    ) -> tuple[dict[str, str], pa.Table]:
        return pyogrio.raw.read_arrow(
            self.dataset,
            layer=self.name,
            columns=headers,
            read_geometry=geometry,
            encoding=encoding,
            return_fids=True,
        )


def has_arcs(wkb: pa.ChunkedArray) -> bool:
    """Say whether any geometry is of a type that can hold true arcs."""
    for header in pc.binary_slice(wkb, 0, 5).unique().drop_null().to_pylist():
        code = int.from_bytes(header[1:], "little" if header[:1] == b"\1" else "big")
        if (code & 0xFFFF) % 1000 > _LAST_STRAIGHT_TYPE:  # Z and M add thousands, or set the high bits
            return True
    return False


@contextmanager
def _reading(origin: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL remarks on measures and date formats, which do not matter here
            yield
    except _GDAL_ERRORS as error:
        raise InputError(
            f"{origin.name} cannot be read ({str(error)[:200]}). It is damaged or incomplete: export or copy it again."
        ) from error


def discover(path: Path) -> list[LayerSource]:
    """List the layers at ``path``. ``county.gdb/Roads`` names one layer of a file."""
    if not path.exists() and path.parent.suffix.lower() in GIS_SUFFIXES and path.parent.exists():
        layers = discover(path.parent)
        if named := [layer for layer in layers if layer.name.lower() == path.name.lower()]:
            return named
        raise InputError(f"{path.parent.name} has no layer '{path.name}'. It has: {', '.join(x.name for x in layers)}.")
    path = shapefile_of(path) or path
    if path.is_dir():
        return [layer for dataset in _datasets(path, _FOLDER_DEPTH) for layer in _layers(dataset, in_folder=True)]
    require_file(path)
    if path.suffix.lower() not in GIS_SUFFIXES:
        raise InputError(f"{path.name} is not a GIS file. Choose a geodatabase, GeoPackage, shapefile, GeoJSON or zip.")
    return _layers(path, in_folder=False)


def shapefile_of(path: Path) -> Path | None:
    """Return the .shp that a file is a part of, if any."""
    return _beside(path, ".shp") if path.suffix.lower() in (*_SHAPEFILE_PARTS, ".sbn", ".sbx", ".qix") else None


def _is_geodatabase(folder: Path) -> bool:
    return (folder / "a00000001.gdbtable").is_file()


def _datasets(folder: Path, depth: int) -> Iterator[Path]:
    if folder.suffix.lower() == ".gdb" or _is_geodatabase(folder):
        yield folder
        return
    try:
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith((".", "~", "__MACOSX")))
    except OSError as error:
        raise InputError(f"{folder} cannot be opened ({error.strerror}). Choose a folder that you can read.") from error
    for entry in entries:
        if entry.is_dir() and (depth or entry.suffix.lower() == ".gdb"):
            yield from _datasets(entry, depth - 1)
        elif entry.is_file() and entry.suffix.lower() in GIS_SUFFIXES:
            yield entry


def _beside(path: Path, suffix: str) -> Path | None:
    return next((part for part in (path.with_suffix(suffix), path.with_suffix(suffix.upper())) if part.is_file()), None)


def _layers(path: Path, in_folder: bool) -> list[LayerSource]:
    suffix = path.suffix.lower()
    if path.is_dir():
        if not _is_geodatabase(path):
            raise InputError(f"{path.name} is not a whole file geodatabase. Copy the folder again, with all its files.")
    elif suffix == ".zip":
        return _unzipped(path)
    elif suffix in (".json", ".geojson"):
        if not _is_geojson(path):
            if in_folder and suffix == ".json":
                return []
            raise InputError(f"{path.name} is not GeoJSON. Export it again as GeoJSON or a GeoPackage.")
    elif suffix == ".shp":
        _require_whole_shapefile(path)
    else:
        _require_geopackage(path)
    dataset = ("GeoJSON:" if suffix.endswith("json") else "") + str(path.resolve())
    layers = []
    with _reading(path):
        for name, geometry in pyogrio.list_layers(dataset):
            about = pyogrio.read_info(dataset, layer=name)
            if geometry == "Unknown":
                geometry = _first_geometry(dataset, name)
            shape = next((shape for shape in ("point", "line", "polygon") if shape in (geometry or "").lower()), "")
            shape = shape or {"curve": "line", "rface": "polygon"}.get((geometry or "").split(" ")[0].lower()[-5:], "")
            layers.append(
                LayerSource(
                    path,
                    dataset,
                    name,
                    shape,
                    about["geometry_type"],
                    list(about["fields"]),
                    about["crs"],
                    about["features"],
                )
            )
    return layers


def _first_geometry(dataset: str, layer: str) -> str:
    shapes = shapely.from_wkb(
        pyogrio.raw.read(dataset, layer=layer, columns=[], max_features=100)[2], on_invalid="ignore"
    )
    return next((shape.geom_type for shape in shapes if shape is not None), "")


def _unzipped(path: Path) -> list[LayerSource]:
    unpacked = tempfile.TemporaryDirectory(prefix="msagsync-", ignore_cleanup_errors=True)
    root = Path(unpacked.name)
    with open_archive(path) as archive:
        members = [
            m for m in archive.infolist() if Path(m.filename).suffix.lower() in _UNPACKED or m.filename.endswith("gdb")
        ]
        if any(member.filename == "a00000001.gdbtable" for member in members):
            root /= "layers.gdb"
        try:
            archive.extractall(root, members)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
            raise InputError(
                f"{path.name} cannot be unzipped ({error}). Unzip it yourself, and choose the files inside."
            ) from error
    layers = discover(root)
    for layer in layers:
        layer.origin, layer.unpacked = path, unpacked
    return layers


def _head(path: Path, size: int) -> bytes:
    require_file(path)
    with path.open("rb") as file:
        return file.read(size)


def _require_whole_shapefile(path: Path) -> None:
    for suffix in (".shp", ".shx", ".dbf"):
        part = _beside(path, suffix)
        if not part:
            raise InputError(
                f"{path.stem}{suffix} is missing. A shapefile needs its .shp, .shx, .dbf and .prj together."
            )
        head = _head(part, 32)
        if suffix == ".dbf":
            count, start, length = (int.from_bytes(head[a:b], "little") for a, b in ((4, 8), (8, 10), (10, 12)))
            expected = start + count * length
        else:
            expected = 2 * int.from_bytes(head[24:28], "big")
        if part.stat().st_size < max(expected, 32) or (suffix != ".dbf" and not head.startswith(b"\0\0\x27\x0a")):
            raise InputError(f"{part.name} is damaged or was cut short. Export or copy the shapefile again.")


def _require_geopackage(path: Path) -> None:
    if not _head(path, 16).startswith(b"SQLite format 3"):
        raise InputError(f"{path.name} is not a GeoPackage, whatever its name says. Export it again.")
    # SQLite wants a network share written with an empty host: file:////server/share.
    address = re.sub("^file://(?!/)", "file:////", path.resolve().as_uri()) + "?immutable=1"
    try:
        with closing(sqlite3.connect(address, uri=True)) as database:
            schema = " ".join(str(sql) for (sql,) in database.execute("SELECT sql FROM sqlite_master"))
            database.execute("SELECT count(*) FROM gpkg_contents")
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"{path.name} is damaged or was cut short ({error}). Export or copy it again.") from error
    if re.search(
        r"virtual(ogr|shape|text|dbf|xl|geojson)|ogr_datasource_load|gdal_get_pixel|load_extension",
        schema,
        re.IGNORECASE,
    ):
        raise InputError(
            f"{path.name} links to other files, which is not allowed. Export its layers to a new GeoPackage."
        )


def _is_geojson(path: Path) -> bool:
    head = _head(path, 2**16).removeprefix(b"\xef\xbb\xbf").lstrip()
    if not head.startswith(b"{") or b'"Feature' not in head:
        return False
    data = path.read_bytes()
    for key in _CRS_KEY.finditer(data):
        if data[key.end() : key.end() + 1] not in (b"{", b"/"):
            continue
        try:
            crs = json.JSONDecoder().raw_decode(data[key.end() : key.end() + 500].decode(errors="ignore"))[0]
            named = set(crs) == {"type", "properties"} and crs["type"] in ("name", "EPSG")
            named = named and all(
                re.fullmatch(r"(urn:|EPSG:|ESRI:)[\w:.,]+|\d+", str(v), re.IGNORECASE)
                for v in crs["properties"].values()
            )
        except (ValueError, AttributeError):
            named = False
        if not named:
            raise InputError(
                f"{path.name} links to its coordinate system instead of naming it. Export it again in WGS84."
            )
    # GDAL passes over a feature that is not labelled as one, without a word.
    if len(re.findall(rb'"geometry"\s*:\s*\{', data)) > len(re.findall(rb'"type"\s*:\s*"Feature"', data)):
        raise InputError(f'{path.name} has features without "type": "Feature", which would be lost. Export it again.')
    return True
