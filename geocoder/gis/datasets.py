"""The layers of one GIS file, and reading each as it is stored."""

import re
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path, PurePath
from xml.etree.ElementTree import ParseError

import pyarrow as pa
import pyogrio
import pyogrio.errors
import pyogrio.raw
import shapely

from geocoder.gis import vetting
from geocoder.gis.domains import Domain, domains_in
from geocoder.gis.stored import DOMAIN_KEY, StoredLayer, has_arcs
from parsing.errors import InputError
from parsing.tables.fingerprints import Fingerprint, Reading, Shelf

SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_MANY_LAYERS = (".gdb", ".gpkg", ".zip")
_VETTERS = {
    ".shp": vetting.require_whole_shapefile,
    ".gpkg": vetting.require_geopackage,
    ".json": vetting.require_geojson,
    ".geojson": vetting.require_geojson,
}
_SHAPES = {"point": "point", "line": "line", "polygon": "polygon", "curve": "line", "surface": "polygon"}
_QUOTED_COORDINATES = re.compile(rb'("coordinates"\s*:)([\s\[]+"[^{}:]*)')
_QUOTED_NUMBER = re.compile(rb'"(-?\d+(?:\.\d+)?)"(?=\s*[,\]])')
_LARGEST_BATCH = 10_000_000  # features; GDAL reserves room for as many as a damaged header claims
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
    place: PurePath = field(default_factory=PurePath)
    """The way to its own file from the folder or zip that was given."""
    member: str = ""
    """Its way inside its file, where its name is not enough: a sheet, or one of a zip's namesakes."""
    fid_header: str = ""
    """What its file calls the feature numbers."""
    coordinates: tuple[str, ...] = ()
    """The columns that place a table's points. Its ``crs``, if it has one, is only what they look like."""
    notes: tuple[str, ...] = ()
    """What the reader of a table remarked."""
    companions: tuple[str, ...] = ()
    """The other parts, if it stands for several layers that are read together."""
    listed: Fingerprint | None = field(default=None, repr=False)
    """The state of its files when the layer was found."""
    held: StoredLayer | None = field(default=None, repr=False, compare=False)
    """The features, if the file had to be read whole to know what it is."""
    unpacked: tempfile.TemporaryDirectory[str] | None = field(default=None, repr=False)

    def __str__(self) -> str:
        inner = self.member or self.name
        own = self.origin.name if self.origin.stem == inner else f"{self.origin.name}/{inner}"
        return " + ".join([own, *self.companions])

    @property
    def full_name(self) -> str:
        """Its name with the folders above it, which tells it from a namesake in another."""
        is_whole_file = self.place.stem == self.name
        return (self.place if is_whole_file else self.place / self.name).as_posix()

    @property
    def identity(self) -> tuple[Path, str, str]:
        """What is the same however many paths lead to the layer."""
        return self.origin.resolve(), self.member, self.name

    @property
    def path(self) -> Path:
        """The path that names just this layer."""
        has_layers = self.member or self.origin.suffix.lower() in _MANY_LAYERS or self.origin.is_dir()
        return self.origin / (self.member or self.name) if has_layers else self.origin

    def files(self) -> list[Path]:
        """Return the user's files behind the layer."""
        return files_of(self.origin)

    def read(self, shelf: Shelf) -> Reading[StoredLayer]:
        if self.held and self.listed:
            return Reading(self.held, self.listed)
        return shelf.read(self.files(), (self.dataset, self.name), self._read)

    def _read(self) -> StoredLayer:
        read = partial(pyogrio.raw.read_arrow, self.dataset, layer=self.name, return_fids=True)
        if 0 <= self.count < _LARGEST_BATCH:  # in one piece, a column that is read as text shares its bytes with it
            read = partial(read, batch_size=self.count + 1)
        with _reading(self.origin):
            about, table = read()
            try:
                table = _with_codes(table)
                table.validate(full=True)
            except pa.ArrowInvalid:  # a shapefile in the Windows code page, with a .cpg that says otherwise
                about, table = read(encoding="cp1252")
            domains = self._domains(table.schema)
        fids = table.column(0)
        table = table.remove_column(0)
        geometry = about["geometry_name"] or "wkb_geometry"
        if geometry not in table.column_names:
            return StoredLayer(table, fids, wkb=None, chords=None).decoded(domains)
        wkb = _plain_binary(table[geometry])
        chords = self._chords() if has_arcs(wkb) else wkb
        return StoredLayer(table.drop_columns([geometry]), fids, wkb, chords).decoded(domains)

    def _domains(self, schema: pa.Schema) -> dict[str, Domain]:
        names = {
            each.name: each.metadata[DOMAIN_KEY].decode() for each in schema if DOMAIN_KEY in (each.metadata or {})
        }
        defined = domains_in(Path(self.dataset)) if names else {}
        return {header: defined[name].in_field(header) for header, name in names.items() if name in defined}

    def _chords(self) -> pa.ChunkedArray:
        with _reading(self.origin):  # unlike the Arrow reader, this one has GDAL approximate each arc
            chords = pyogrio.raw.read(self.dataset, layer=self.name, columns=[])[2]
        return pa.chunked_array([pa.array(chords, pa.binary())])


def _with_codes(table: pa.Table) -> pa.Table:
    """GDAL hands some coded fields over as dictionaries, whose indices are the codes."""
    for at, each in enumerate(table.schema):
        if pa.types.is_dictionary(each.type):
            codes = pa.chunked_array([chunk.indices for chunk in table[at].chunks], each.type.index_type)
            table = table.set_column(at, each.with_type(codes.type), codes)
    return table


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
    except (*_GDAL_ERRORS, sqlite3.Error, ParseError) as error:
        raise InputError(
            f"{origin.name} cannot be read ({str(error)[:200]}). It is damaged or incomplete: export or copy it again."
        ) from error


def files_of(dataset: Path) -> list[Path]:
    if dataset.suffix.lower() != ".shp":
        return [dataset]
    return [part for suffix in SHAPEFILE_PARTS if (part := vetting.beside(dataset, suffix))] or [dataset]


def shape_of(geometry_type: str) -> str:
    return next((shape for word, shape in _SHAPES.items() if word in geometry_type.lower()), "")


def gdal_layers(path: Path) -> list[LayerSource]:
    """Vet a geodatabase, GeoPackage, shapefile or GeoJSON file, and list its layers."""
    suffix = path.suffix.lower()
    if path.is_dir():
        vetting.require_geodatabase(path)
    else:
        _VETTERS.get(suffix, vetting.require_geopackage)(path)
    dataset = ("GeoJSON:" if suffix.endswith("json") else "") + str(path.resolve())
    with _reading(path):
        return [_layer(path, dataset, name, geometry) for name, geometry in pyogrio.list_layers(dataset)]


def geojson_layers(path: Path) -> list[LayerSource]:
    """GDAL takes only UTF-8, and loses coordinates that are in quotes. Such a file is read at once from a copy."""
    data = _QUOTED_COORDINATES.sub(
        lambda found: found[1] + _QUOTED_NUMBER.sub(rb"\1", found[2]), vetting.json_as_utf8(path)
    )
    if data == path.read_bytes():
        return gdal_layers(path)
    with tempfile.TemporaryDirectory(prefix="msagsync-", ignore_cleanup_errors=True) as folder:
        copy = Path(folder, path.name)
        copy.write_bytes(data)
        return [replace(layer, origin=path, held=layer.read(Shelf()).content) for layer in gdal_layers(copy)]


def _layer(origin: Path, dataset: str, name: str, geometry: str | None) -> LayerSource:
    about = pyogrio.read_info(dataset, layer=name)
    drawn_as = _first_geometry(dataset, name) if geometry == "Unknown" else geometry or ""
    return LayerSource(
        origin=origin,
        dataset=dataset,
        name=name,
        shape=shape_of(drawn_as),
        geometry_type=about["geometry_type"],
        headers=list(about["fields"]),
        crs=about["crs"],
        count=about["features"],
        fid_header=about["fid_column"] or "",
    )


def _first_geometry(dataset: str, layer: str) -> str:
    wkb = pyogrio.raw.read(dataset, layer=layer, columns=[], max_features=100)[2]
    return next((shape.geom_type for shape in shapely.from_wkb(wkb, on_invalid="ignore") if shape is not None), "")
