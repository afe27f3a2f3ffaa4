"""Finding a layer's metadata, wherever ArcGIS, QGIS or an export has put it, and the check that there is any."""

import sqlite3
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

import pyogrio.errors
import pyogrio.raw

from geocoder.gis import vetting
from geocoder.gis.sources import LayerSource
from msag.checks.codes import Fault
from msag.checks.found import Yielded, found_in_layer
from msag.checks.survey import Survey
from parsing.errors import InputError
from parsing.tables.archives import open_archive

_LARGEST = 20_000_000  # bytes; a record with a thumbnail and years of geoprocessing history is far smaller
# FGDC's and ISO's identification, and ArcGIS's and QGIS's descriptions. ArcGIS writes all the rest unasked.
_DESCRIBING = frozenset({"idinfo", "identificationInfo", "idAbs", "idPurp", "abstract"})
_FOLDERS = (".", "metadata", "Metadata")
_IN_GEOPACKAGE = """
    SELECT metadata FROM gpkg_metadata JOIN gpkg_metadata_reference ON id = md_file_id
    WHERE lower(table_name) = lower(?) OR reference_scope = 'geopackage' ORDER BY table_name IS NULL
"""
_UNREADABLE = (
    *(OSError, InputError, sqlite3.Error, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError),
    *(pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError),
)


def metadata_present(survey: Survey) -> Yielded:
    for layer in survey.layers(*survey.profile.layers):
        is_sent = not survey.profile.layers[layer.kind].state_keeps
        if is_sent and any(metadata_of(part.source) is None for part in layer.parts):
            yield found_in_layer(Fault.METADATA_MISSING, layer.kind)


def metadata_of(source: LayerSource) -> ElementTree.Element | None:
    """Return the first record that describes a layer. One that cannot be read is as good as none."""
    for search in (_inside, _beside, _in_zip):
        with suppress(*_UNREADABLE):
            for record in map(_describing, search(source)):
                if record is not None:
                    return record
    return None


def _describing(document: str | bytes) -> ElementTree.Element | None:
    try:
        root = ElementTree.fromstring(document)
    except (ElementTree.ParseError, ValueError, LookupError):
        return None
    sections = (each for each in root.iter() if each.tag.rpartition("}")[2] in _DESCRIBING)
    return root if any("".join(each.itertext()).strip() for each in sections) else None


def _inside(source: LayerSource) -> Iterator[str | bytes]:
    dataset = Path(source.dataset)
    if source.held:
        return
    if dataset.is_dir():
        wanted = ["Name", "Documentation"]
        items = pyogrio.raw.read_arrow(source.dataset, layer="GDB_Items", columns=wanted, LIST_ALL_TABLES="YES")[1]
        yield from (item["Documentation"] or "" for item in items.to_pylist() if item["Name"] == source.name)
    elif dataset.suffix.lower() == ".gpkg":
        with closing(sqlite3.connect(vetting.read_only_address(dataset), uri=True)) as database:
            yield from (text for (text,) in database.execute(_IN_GEOPACKAGE, [source.name]) if isinstance(text, str))


def _sidecar_names(source: LayerSource) -> set[str]:
    file = Path(source.dataset.removeprefix("GeoJSON:"))
    stems = (source.name, file.name, file.stem, f"{file.stem}_{source.name}", f"{source.name}_metadata")
    return {f"{stem}{suffix}".lower() for stem in stems for suffix in (".xml", ".qmd")}


def _beside(source: LayerSource) -> Iterator[str | bytes]:
    names = _sidecar_names(source)
    folders = [folder for name in _FOLDERS if (folder := source.origin.parent / name).is_dir()]
    for file in (file for folder in folders for file in sorted(folder.iterdir()) if file.name.lower() in names):
        if file.is_file() and file.stat().st_size <= _LARGEST:
            yield file.read_bytes()


def _in_zip(source: LayerSource) -> Iterator[str | bytes]:
    if source.origin.suffix.lower() == ".zip":
        names = _sidecar_names(source)
        with open_archive(source.origin) as archive:
            for member in archive.infolist():
                if PurePosixPath(member.filename).name.lower() in names and member.file_size <= _LARGEST:
                    yield archive.read(member)
