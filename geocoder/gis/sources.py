"""Finding the layers in a GIS file, folder or zip, and the files beside them that hold none."""

import tempfile
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath, PurePosixPath
from typing import NamedTuple

from geocoder.gis import point_tables, vetting
from geocoder.gis.accounts import LeftOut, Why
from geocoder.gis.datasets import SHAPEFILE_PARTS, LayerSource, files_of, gdal_layers, geojson_layers
from geocoder.gis.esri_json import esri_layer, looks_like_esri_json
from geocoder.gis.kinds import evidence, is_named_as, says_ali
from parsing.errors import InputError, require_file
from parsing.tables.archives import open_archive
from parsing.tables.fingerprints import Shelf
from parsing.tables.reader import TABLE_SUFFIXES, table_file

__all__ = ["GIS_SUFFIXES", "Found", "LayerSource", "discover", "holder_of", "point_table", "search", "shapefile_of"]

GIS_SUFFIXES = frozenset({".gdb", ".gpkg", ".shp", ".geojson", ".json", ".esrijson", ".zip"})
_UNPACKED = {*SHAPEFILE_PARTS, ".gpkg", ".geojson", ".json", ".esrijson", ".gdbtable", ".gdbtablx", ".gdbindexes"}
_SIDE_FILES = (*SHAPEFILE_PARTS, ".sbn", ".sbx", ".qix")
_WITHOUT_DATA = (".sbn", ".sbx", ".qix", ".qmd", ".shp.xml", ".lock", "-wal", "-shm", "thumbs.db", "desktop.ini")
_HIDDEN = (".", "~", "__MACOSX")
_FOLDER_DEPTH = 3


class Found(NamedTuple):
    layers: list[LayerSource]
    others: list[LeftOut]
    """The files that hold no layers, and the folders that were not searched."""


def discover(path: Path, shelf: Shelf) -> list[LayerSource]:
    """List the layers at ``path``. ``county.gdb/Roads`` names one layer of a file."""
    return search(path, shelf).layers


def search(path: Path, shelf: Shelf) -> Found:
    """List the layers at ``path``, and whatever else is there."""
    if holder := holder_of(path):
        return Found(_named_layer(holder, path.relative_to(holder).as_posix(), shelf), [])
    path = shapefile_of(path) or path
    if path.is_dir() and not _is_geodatabase(path):
        return _in_folder(path, shelf)
    if path.is_dir() or path.suffix.lower() in GIS_SUFFIXES:
        return _in_dataset(path, PurePath(path.name), shelf)
    return Found([_given_table(path, shelf)], [])


def holder_of(path: Path) -> Path | None:
    """Return the GIS file or geodatabase that a path names a layer of, if it does."""
    nearest = next((each for each in (path, *path.parents) if each.exists()), path)
    return nearest if nearest != path and nearest.suffix.lower() in GIS_SUFFIXES else None


def point_table(path: Path, shelf: Shelf) -> LayerSource | None:
    """Return a table as a layer, if it has coordinates and could be the address points."""
    layer = _table_if_any(path, PurePath(path.name), shelf)
    return layer if layer and point_tables.could_be_points(layer) else None


def shapefile_of(path: Path) -> Path | None:
    """Return the .shp that a file is a part of, if any."""
    return vetting.beside(path, ".shp") if path.suffix.lower() in _SIDE_FILES else None


def _is_geodatabase(folder: Path) -> bool:
    return folder.suffix.lower() == ".gdb" or vetting.is_geodatabase(folder)


def _named_layer(holder: Path, name: str, shelf: Shelf) -> list[LayerSource]:
    layers = discover(holder, shelf)
    if named := [layer for layer in layers if name.lower() in _names_within(holder, layer)]:
        return named
    names = ", ".join(layer.member or layer.name for layer in layers)
    raise InputError(f"{holder.name} has no layer '{name}'. It has: {names}.")


def _names_within(holder: Path, layer: LayerSource) -> tuple[str, str]:
    return layer.name.lower(), layer.full_name.removeprefix(f"{holder.name}/").lower()


def _given_table(path: Path, shelf: Shelf) -> LayerSource:
    file = table_file(path)
    require_file(file)
    if file.suffix.lower() not in TABLE_SUFFIXES:
        raise InputError(
            f"{path.name} is not a GIS file. Choose a geodatabase, GeoPackage, shapefile, GeoJSON, Esri JSON or zip, "
            "or a table of points with coordinates."
        )
    if layer := _table(path, PurePath(file.name), shelf):
        return layer
    raise point_tables.no_coordinates(file)


def _table(path: Path, place: PurePath, shelf: Shelf) -> LayerSource | None:
    reading = shelf.read([table_file(path)], (path, "points"), partial(point_tables.table_layer, path))
    return reading.content and replace(reading.content, place=place, listed=reading.fingerprint)


def _table_if_any(path: Path, place: PurePath, shelf: Shelf) -> LayerSource | None:
    with suppress(InputError, OSError):  # a folder may hold any number of files that are not tables
        if path.suffix.lower() in TABLE_SUFFIXES and point_tables.may_have_coordinates(path):
            return _table(path, place, shelf)
    return None


def _in_folder(folder: Path, shelf: Shelf) -> Found:
    layers: list[LayerSource] = []
    others: list[LeftOut] = []
    for entry in _walk(folder, _FOLDER_DEPTH):
        place = PurePath(entry.relative_to(folder))
        if _may_hold_layers(entry):
            found = _in_dataset(entry, place, shelf)
            layers += found.layers
            others += found.others
        elif not shapefile_of(entry):
            others.append(
                LeftOut(name=place.as_posix(), path=entry, why=Why.TOO_DEEP if entry.is_dir() else Why.NOT_GIS)
            )
    has_points = any(evidence("points", layer) and layer.count for layer in layers)
    return Found(layers, others) if has_points else _with_point_tables(Found(layers, others), folder, shelf)


def _with_point_tables(found: Found, folder: Path, shelf: Shelf) -> Found:
    """A table is the last resort: beside a layer of address points, it is an export of that or a list."""
    files = [other.path for other in found.others if other.path.is_file()]
    tables = (_table_if_any(file, PurePath(file.relative_to(folder)), shelf) for file in files)
    points = [table for table in tables if table and point_tables.is_plainly_points(table)]
    taken = {table.origin for table in points}
    return Found([*found.layers, *points], [other for other in found.others if other.path not in taken])


def _walk(folder: Path, depth: int) -> Iterator[Path]:
    """Yield the files and geodatabases in a folder, and the folders that lie too deep."""
    for entry in _entries(folder):
        if entry.is_dir() and depth and not _is_geodatabase(entry):
            yield from _walk(entry, depth - 1)
        else:
            yield entry


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(entry for entry in folder.iterdir() if _holds_data(entry.name))
    except OSError as error:
        raise InputError(f"{folder} cannot be opened ({error.strerror}). Choose a folder that you can read.") from error


def _holds_data(name: str) -> bool:
    return not name.startswith(_HIDDEN) and not name.lower().endswith(_WITHOUT_DATA)


def _may_hold_layers(entry: Path) -> bool:
    if not entry.is_file():
        return entry.is_dir() and _is_geodatabase(entry)
    if entry.suffix.lower() == ".json":
        return looks_like_esri_json(entry) or vetting.looks_like_geojson(entry)
    return entry.suffix.lower() in GIS_SUFFIXES


def _in_dataset(path: Path, place: PurePath, shelf: Shelf) -> Found:
    if not path.is_dir():
        require_file(path)
    reading = shelf.read(files_of(path), "layers", partial(_contents, path))
    layers, others = reading.content
    return Found(
        [replace(layer, place=place / layer.place, listed=reading.fingerprint) for layer in layers],
        [replace(other, name=f"{place.as_posix()}/{other.name}") for other in others],
    )


def _contents(path: Path) -> Found:
    suffix = "" if path.is_dir() else path.suffix.lower()
    if suffix == ".zip":
        return _unzipped(path)
    if suffix == ".esrijson" or (suffix.endswith("json") and looks_like_esri_json(path)):
        return Found([esri_layer(path)], [])
    return Found(geojson_layers(path) if suffix.endswith("json") else gdal_layers(path), [])


def _unzipped(path: Path) -> Found:
    unpacked = tempfile.TemporaryDirectory(prefix="msagsync-", ignore_cleanup_errors=True)
    root = Path(unpacked.name)
    with open_archive(path) as archive:
        members = archive.namelist()
        names = list(filter(_is_unpacked, members))
        is_bare_geodatabase = "a00000001.gdbtable" in names
        try:
            archive.extractall(root / "layers.gdb" if is_bare_geodatabase else root, names)
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
            raise InputError(
                f"{path.name} cannot be unzipped ({error}). Unzip it yourself, and choose the files inside."
            ) from error
    layers, others = _in_folder(root, Shelf())
    others = [replace(other, path=path / other.name) for other in others]
    packed = [] if is_bare_geodatabase else _left_packed(path, set(members) - set(names))
    return Found([replace(layer, origin=path, unpacked=unpacked) for layer in _told_apart(layers)], [*others, *packed])


def _told_apart(layers: list[LayerSource]) -> list[LayerSource]:
    counts = Counter(layer.name.lower() for layer in layers)
    return [replace(layer, member=layer.full_name if counts[layer.name.lower()] > 1 else "") for layer in layers]


def _is_unpacked(name: str) -> bool:
    """Other tables stay packed, so that no copy of an ALI is left on the disk."""
    member = PurePosixPath(name)
    is_points = is_named_as("points", member.stem) and not says_ali(member.stem)
    suffix = member.suffix.lower()
    return suffix in _UNPACKED or name.endswith("gdb") or (suffix in TABLE_SUFFIXES and is_points)


def _left_packed(path: Path, names: set[str]) -> list[LeftOut]:
    def is_own_file(name: str) -> bool:
        parts = PurePosixPath(name).parts
        return not name.endswith("/") and all(_holds_data(part) and not part.lower().endswith(".gdb") for part in parts)

    return [
        LeftOut(name=name, path=path / name, why=Why.TOO_DEEP if name.lower().endswith(".zip") else Why.NOT_GIS)
        for name in sorted(filter(is_own_file, names))
    ]
