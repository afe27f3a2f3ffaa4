"""Proving that imagery is what its name says, and leads nowhere else.

GDAL follows a TIFF's side files and tags to URLs and other files. So it is shown one file at a time, as a TIFF only,
in what looks to it like an empty folder. SQLite runs whatever an MBTiles file's views say, so it may only read.
"""

import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from app.backdrop.sheets import damaged, not_found
from geocoder.gis.vetting import read_only_address
from parsing.errors import InputError

_TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SQLITE_MARK = b"SQLite format 3"
_ALONE = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "GDAL_CACHEMAX": 64 * 2**20,
}
_NAMES_A_FILE = re.compile(r"PARAMETERFILE|grids\s*=(?!@null\b)|PROJ4_GRIDS|(init|file|model)\s*=", re.IGNORECASE)
_LARGEST_BLOCK = 2**27  # values in a tile or strip, each of which is unpacked whole
_LARGEST_VALUE = 2**24  # bytes in one tile of an MBTiles file
_MOST_STEPS = 30_000_000  # of SQLite's, in one query; listing a million tiles takes fewer
_FUNCTIONS = ("min", "max")


def _require_mark(path: Path, marks: tuple[bytes, ...], kind: str) -> None:
    """Imagery is read by windows, so it has no limit of size."""
    try:
        if not path.is_file():
            raise not_found(path)
        with path.open("rb") as file:
            head = file.read(16)
    except OSError as error:
        raise InputError(f"{path.name} cannot be opened ({error.strerror}). Copy it to a folder of yours.") from error
    if not head.startswith(marks):
        raise InputError(f"{path.name} is not {kind}, whatever its name says. Export it again as a GeoTIFF.")


def _leads_elsewhere(path: Path) -> InputError:
    return InputError(f"{path.name} links to other files, which is not allowed. Export it again as a GeoTIFF.")


def require_plain_crs(path: Path, wkt: str) -> None:
    if _NAMES_A_FILE.search(wkt):
        raise _leads_elsewhere(path)


@cache
def _rasterio() -> Any:
    """It is slow to load, and most work needs no imagery."""
    import rasterio

    if own := rasterio.env.PROJDataFinder().search_wheel():  # another GIS on the PC may have set PROJ_LIB to its own
        rasterio.env.set_proj_data_search_path(own)
    warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)  # a world file may yet place it
    return rasterio


@contextmanager
def open_tiff(path: Path) -> Iterator[Any]:
    """Yield a rasterio dataset. It is vetted every time, since the file may have been replaced."""
    _require_mark(path, _TIFF_MARKS, "a TIFF")
    rasterio = _rasterio()
    try:
        with rasterio.Env(**_ALONE), rasterio.open(path.resolve(), driver="GTiff") as tiff:
            if tiff.tags(ns="OVERVIEWS"):
                raise _leads_elsewhere(path)
            rows, columns = tiff.block_shapes[0]
            if rows * columns * tiff.count > _LARGEST_BLOCK:
                raise InputError(f"{path.name} is stored in pieces too large to read. Export it as a tiled GeoTIFF.")
            yield tiff
    except (rasterio.errors.RasterioError, rasterio._err.CPLE_BaseError, ValueError) as error:
        raise damaged(path) from error


def _may_only_read(action: int, _: str | None, name: str | None, *place: str | None) -> int:
    is_plain = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ)
    is_ours = action == sqlite3.SQLITE_FUNCTION and name in _FUNCTIONS
    return sqlite3.SQLITE_OK if is_plain or is_ours else sqlite3.SQLITE_DENY


@contextmanager
def open_mbtiles(path: Path) -> Iterator[sqlite3.Connection]:
    """Yield a connection that can neither write, call a function, nor run without end."""
    _require_mark(path, (_SQLITE_MARK,), "an MBTiles file")
    try:
        with closing(sqlite3.connect(read_only_address(path), uri=True)) as database:
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LARGEST_VALUE)
            database.execute("PRAGMA trusted_schema = OFF")
            database.set_authorizer(_may_only_read)
            database.set_progress_handler(lambda: 1, _MOST_STEPS)
            yield database
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(
            f"{path.name} is damaged, or is not plain MBTiles imagery. Copy or export the imagery again."
        ) from error
