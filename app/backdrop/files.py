"""Telling imagery from the other files that a user hands over."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from geocoder.gis.sources import GIS_SUFFIXES
from parsing.errors import InputError
from parsing.tables.reader import TABLE_SUFFIXES

TIFF_SUFFIXES = frozenset({".tif", ".tiff"})
MBTILES_SUFFIX = ".mbtiles"
IMAGERY_SUFFIXES = TIFF_SUFFIXES | {MBTILES_SUFFIX}
UNREADABLE_SUFFIXES = frozenset({".sid", ".ecw", ".jp2", ".img", ".vrt", ".tpk", ".tpkx"})
_SIDE_SUFFIXES = frozenset({".tfw", ".tifw", ".ovr"})
_DATA_SUFFIXES = (GIS_SUFFIXES | set(TABLE_SUFFIXES)) - {".txt"}
_COMES_WITH_IMAGERY = re.compile("index|tile|grid|seam|meta|footprint|\\.vat\\.", re.IGNORECASE)
_FOLDER_DEPTH = 3


def is_imagery(path: Path) -> bool:
    """Say whether a file is imagery by its name, or a folder holds imagery and nothing to compare."""
    if not path.is_dir():
        return _is_picture(path)
    has_pictures = False
    try:
        for entry in _walk(path, _FOLDER_DEPTH):
            if entry.suffix.lower() in _DATA_SUFFIXES and not _COMES_WITH_IMAGERY.search(entry.name):
                return False
            has_pictures = has_pictures or _is_picture(entry)
    except OSError:
        return False
    return has_pictures


def is_side_file(path: Path) -> bool:
    """Say whether a file only accompanies a TIFF, and so is read with it or not at all."""
    return path.suffix.lower() in _SIDE_SUFFIXES or path.name.lower().endswith((".tif.aux.xml", ".tif.xml"))


def pictures_at(path: Path) -> list[Path]:
    """Return the file itself, or a folder's imagery. One that can be read spares its copies in other formats."""
    if not path.is_dir():
        return [path]
    try:
        pictures = sorted(filter(_is_picture, _walk(path, _FOLDER_DEPTH)))
    except OSError as error:
        raise InputError(f"{path} cannot be opened ({error.strerror}). Choose a folder that you can read.") from error
    if not pictures:
        raise InputError(f"{path.name} holds no imagery. Choose a folder of GeoTIFF (.tif) or MBTiles files.")
    return [each for each in pictures if each.suffix.lower() in IMAGERY_SUFFIXES] or pictures[:1]


def _is_picture(path: Path) -> bool:
    return path.suffix.lower() in IMAGERY_SUFFIXES | UNREADABLE_SUFFIXES


def _walk(folder: Path, depth: int) -> Iterator[Path]:
    """One listing tells files from folders, without asking a slow drive about each."""
    with os.scandir(folder) as listing:
        entries = sorted((entry.is_dir(), Path(entry)) for entry in listing if not entry.name.startswith((".", "~")))
    for is_folder, path in entries:
        if depth and is_folder and path.suffix.lower() != ".gdb":
            yield from _walk(path, depth - 1)
        else:
            yield path
