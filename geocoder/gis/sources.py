"""Finding the layers in a GIS file or folder, and reading each as it is stored."""

import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyogrio
import pyogrio.errors
import pyogrio.raw
import shapely

from geocoder.gis import vetting
from geocoder.gis.stored import StoredLayer, has_arcs
from parsing.errors import InputError, require_file
from parsing.tables.archives import open_archive
from parsing.tables.fingerprints import Reading, Shelf

GIS_SUFFIXES = frozenset({".gdb", ".gpkg", ".shp", ".geojson", ".json", ".zip"})
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_UNPACKED = {*_SHAPEFILE_PARTS, ".gpkg", ".geojson", ".json", ".gdbtable", ".gdbtablx", ".gdbindexes"}
_FOLDER_DEPTH = 3
_VETTERS = {
    ".shp": vetting.require_whole_shapefile,
    ".gpkg": vetting.require_geopackage,
    ".json": vetting.require_geojson,
    ".geojson": vetting.require_geojson,
}
_SHAPES = {"point": "point", "line": "line", "polygon": "polygon", "curve": "line", "surface": "polygon"}
_GDAL_ERRORS = (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, pa.ArrowException, OSError, ValueError)


@dataclass(frozen=True, kw_only=True)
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
        return _files_of(self.origin)

    def read(self, shelf: Shelf) -> Reading[StoredLayer]:
        return shelf.read(self.files(), (self.dataset, self.name), self._read)

    def _read(self) -> StoredLayer:
        read = partial(pyogrio.raw.read_arrow, self.dataset, layer=self.name, return_fids=True)
        with _reading(self.origin):
            about, table = read()
            try:
                table.validate(full=True)
            except pa.ArrowInvalid:  # a shapefile in the Windows code page, with a .cpg that says otherwise
                about, table = read(encoding="cp1252")
        fids = table.column(0)
        table = table.remove_column(0)
        geometry = about["geometry_name"] or "wkb_geometry"
        if geometry not in table.column_names:
            return StoredLayer(table, fids, wkb=None, chords=None)
        wkb = _plain_binary(table[geometry])
        return StoredLayer(table.drop_columns([geometry]), fids, wkb, self._chords() if has_arcs(wkb) else wkb)

    def _chords(self) -> pa.ChunkedArray:
        with _reading(self.origin):  # unlike the Arrow reader, this one has GDAL approximate each arc
            chords = pyogrio.raw.read(self.dataset, layer=self.name, columns=[])[2]
        return pa.chunked_array([pa.array(chords, pa.binary())])


def _plain_binary(wkb: pa.ChunkedArray) -> pa.ChunkedArray:
    if not isinstance(wkb.type, pa.BaseExtensionType):
        return wkb
    return pa.chunked_array([chunk.storage for chunk in wkb.chunks], wkb.type.storage_type)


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


def discover(path: Path, shelf: Shelf) -> list[LayerSource]:
    """List the layers at ``path``. ``county.gdb/Roads`` names one layer of a file."""
    if not path.exists() and path.parent.suffix.lower() in GIS_SUFFIXES and path.parent.exists():
        return _named_layer(path, shelf)
    path = shapefile_of(path) or path
    datasets = _datasets(path, _FOLDER_DEPTH) if path.is_dir() else [_gis_file(path)]
    readings = (shelf.read(_files_of(dataset), "layers", partial(_layers, dataset)) for dataset in datasets)
    return [layer for reading in readings for layer in reading.content]


def shapefile_of(path: Path) -> Path | None:
    """Return the .shp that a file is a part of, if any."""
    is_part = path.suffix.lower() in (*_SHAPEFILE_PARTS, ".sbn", ".sbx", ".qix")
    return vetting.beside(path, ".shp") if is_part else None


def _files_of(dataset: Path) -> list[Path]:
    if dataset.suffix.lower() != ".shp":
        return [dataset]
    return [part for suffix in _SHAPEFILE_PARTS if (part := vetting.beside(dataset, suffix))] or [dataset]


def _named_layer(path: Path, shelf: Shelf) -> list[LayerSource]:
    layers = discover(path.parent, shelf)
    if named := [layer for layer in layers if layer.name.lower() == path.name.lower()]:
        return named
    names = ", ".join(layer.name for layer in layers)
    raise InputError(f"{path.parent.name} has no layer '{path.name}'. It has: {names}.")


def _gis_file(path: Path) -> Path:
    require_file(path)
    if path.suffix.lower() not in GIS_SUFFIXES:
        raise InputError(f"{path.name} is not a GIS file. Choose a geodatabase, GeoPackage, shapefile, GeoJSON or zip.")
    return path


def _datasets(folder: Path, depth: int) -> Iterator[Path]:
    if folder.suffix.lower() == ".gdb" or vetting.is_geodatabase(folder):
        yield folder
        return
    for entry in _entries(folder):
        if entry.is_dir() and (depth or entry.suffix.lower() == ".gdb"):
            yield from _datasets(entry, depth - 1)
        elif entry.is_file() and _may_hold_layers(entry):
            yield entry


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(entry for entry in folder.iterdir() if not entry.name.startswith((".", "~", "__MACOSX")))
    except OSError as error:
        raise InputError(f"{folder} cannot be opened ({error.strerror}). Choose a folder that you can read.") from error


def _may_hold_layers(file: Path) -> bool:
    suffix = file.suffix.lower()
    return vetting.looks_like_geojson(file) if suffix == ".json" else suffix in GIS_SUFFIXES


def _layers(path: Path) -> list[LayerSource]:
    suffix = path.suffix.lower()
    if path.is_dir():
        vetting.require_geodatabase(path)
    elif suffix == ".zip":
        return _unzipped(path)
    else:
        _VETTERS.get(suffix, vetting.require_geopackage)(path)
    dataset = ("GeoJSON:" if suffix.endswith("json") else "") + str(path.resolve())
    with _reading(path):
        return [_layer(path, dataset, name, geometry) for name, geometry in pyogrio.list_layers(dataset)]


def _layer(origin: Path, dataset: str, name: str, geometry: str | None) -> LayerSource:
    about = pyogrio.read_info(dataset, layer=name)
    drawn_as = _first_geometry(dataset, name) if geometry == "Unknown" else geometry or ""
    return LayerSource(
        origin=origin,
        dataset=dataset,
        name=name,
        shape=next((shape for word, shape in _SHAPES.items() if word in drawn_as.lower()), ""),
        geometry_type=about["geometry_type"],
        headers=list(about["fields"]),
        crs=about["crs"],
        count=about["features"],
    )


def _first_geometry(dataset: str, layer: str) -> str:
    wkb = pyogrio.raw.read(dataset, layer=layer, columns=[], max_features=100)[2]
    return next((shape.geom_type for shape in shapely.from_wkb(wkb, on_invalid="ignore") if shape is not None), "")


def _unzipped(path: Path) -> list[LayerSource]:
    unpacked = tempfile.TemporaryDirectory(prefix="msagsync-", ignore_cleanup_errors=True)
    root = Path(unpacked.name)
    with open_archive(path) as archive:
        names = [name for name in archive.namelist() if Path(name).suffix.lower() in _UNPACKED or name.endswith("gdb")]
        if "a00000001.gdbtable" in names:
            root /= "layers.gdb"
        try:
            archive.extractall(root, names)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
            raise InputError(
                f"{path.name} cannot be unzipped ({error}). Unzip it yourself, and choose the files inside."
            ) from error
    return [replace(layer, origin=path, unpacked=unpacked) for layer in discover(root, Shelf())]
