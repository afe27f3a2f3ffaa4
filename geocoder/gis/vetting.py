"""Proving that a GIS file is what its name says.

GDAL can follow a file's contents to URLs and other files, so it is given only files that have passed here.
"""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

from parsing.errors import InputError, require_file

_CRS_KEY = re.compile(rb'"(?:c|\\u00[46]3)(?:r|\\u00[57]2)(?:s|\\u00[57]3)(?:\\u0000[^"]*)?"\s*:\s*', re.IGNORECASE)
_CRS_NAME = re.compile(r"(urn:|EPSG:|ESRI:)[\w:.,]+|\d+", re.IGNORECASE)
_LINKS = re.compile(
    r"virtual(ogr|shape|text|dbf|xl|geojson)|ogr_datasource_load|gdal_get_pixel|load_extension", re.IGNORECASE
)
_SHAPEFILE_MARK = b"\0\0\x27\x0a"
_GEODATABASE_MARKS = (b"\3\0\0\0", b"\4\0\0\0")  # the versions of a table that is not compressed
_HEADER_BYTES = 32


def beside(path: Path, suffix: str) -> Path | None:
    """Return the file of the same name with another ending, in either letter case."""
    return next((part for part in (path.with_suffix(suffix), path.with_suffix(suffix.upper())) if part.is_file()), None)


def is_geodatabase(folder: Path) -> bool:
    return (folder / "a00000001.gdbtable").is_file()


def _head(path: Path, size: int) -> bytes:
    require_file(path)
    with path.open("rb") as file:
        return file.read(size)


def require_geodatabase(path: Path) -> None:
    if not is_geodatabase(path):
        raise InputError(f"{path.name} is not a whole file geodatabase. Copy the folder again, with all its files.")
    for table in sorted(path.glob("*.gdbtable")):  # GDAL reads what is left of one, and says nothing of the rest
        head = _head(table, _HEADER_BYTES)
        promised = int.from_bytes(head[24:32], "little") if head.startswith(_GEODATABASE_MARKS) else 0
        if table.stat().st_size < promised:
            raise InputError(f"{path.name} was cut short ({table.name}). Export or copy the geodatabase again.")


def require_whole_shapefile(path: Path) -> None:
    for suffix in (".shp", ".shx", ".dbf"):
        part = beside(path, suffix)
        if not part:
            raise InputError(
                f"{path.stem}{suffix} is missing. A shapefile needs its .shp, .shx, .dbf and .prj together."
            )
        head = _head(part, _HEADER_BYTES)
        is_table = suffix == ".dbf"
        promised = _table_size(head) if is_table else 2 * int.from_bytes(head[24:28], "big")
        is_marked = is_table or head.startswith(_SHAPEFILE_MARK)
        if not is_marked or part.stat().st_size < max(promised, _HEADER_BYTES):
            raise InputError(f"{part.name} is damaged or was cut short. Export or copy the shapefile again.")


def _table_size(head: bytes) -> int:
    records = int.from_bytes(head[4:8], "little")
    header_length = int.from_bytes(head[8:10], "little")
    record_length = int.from_bytes(head[10:12], "little")
    return header_length + records * record_length


def read_only_address(path: Path) -> str:
    """SQLite wants a network share written with an empty host: file:////server/share."""
    return re.sub("^file://(?!/)", "file:////", path.resolve().as_uri()) + "?immutable=1"


def require_geopackage(path: Path) -> None:
    if not _head(path, 16).startswith(b"SQLite format 3"):
        raise InputError(f"{path.name} is not a GeoPackage, whatever its name says. Export it again.")
    try:
        with closing(sqlite3.connect(read_only_address(path), uri=True)) as database:
            schema = " ".join(str(sql) for (sql,) in database.execute("SELECT sql FROM sqlite_master"))
            database.execute("SELECT count(*) FROM gpkg_contents")
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(f"{path.name} is damaged or was cut short ({error}). Export or copy it again.") from error
    if _LINKS.search(schema):
        raise InputError(
            f"{path.name} links to other files, which is not allowed. Export its layers to a new GeoPackage."
        )


def json_head(path: Path) -> bytes:
    """Return the top of a file if it opens a JSON object, and else nothing."""
    head = _head(path, 2**16)
    head = head.decode(json.detect_encoding(head), errors="ignore").lstrip().encode()
    return head if head.startswith(b"{") else b""


def json_as_utf8(path: Path) -> bytes:
    """Windows programs also save JSON as UTF-16, or in their own code page."""
    data = path.read_bytes()
    encoding = json.detect_encoding(data)
    if encoding == "utf-8" and data.isascii():
        return data
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace").encode()


def looks_like_geojson(path: Path) -> bool:
    return b'"Feature' in json_head(path)


def require_every_page(path: Path, data: bytes) -> None:
    """A map service sends only so many features at once, and says so."""
    if re.search(rb'"exceededTransferLimit"\s*:\s*true', data):
        raise InputError(
            f"{path.name} holds only the first features of its layer: the service that sent it stopped at its limit. "
            "Export the whole layer."
        )


def require_geojson(path: Path) -> None:
    if not looks_like_geojson(path):
        raise InputError(f"{path.name} is not GeoJSON or Esri JSON. Export it again as GeoJSON or a GeoPackage.")
    data = path.read_bytes()
    require_every_page(path, data)
    values = (data[key.end() : key.end() + 500] for key in _CRS_KEY.finditer(data))
    if not all(_names_a_crs(value) for value in values if value.startswith((b"{", b"/"))):
        raise InputError(f"{path.name} links to its coordinate system instead of naming it. Export it again in WGS84.")
    # GDAL passes over a feature that is not labelled as one, without a word.
    if len(re.findall(rb'"geometry"\s*:\s*\{', data)) > len(re.findall(rb'"type"\s*:\s*"Feature"', data)):
        raise InputError(f'{path.name} has features without "type": "Feature", which would be lost. Export it again.')


def _names_a_crs(value: bytes) -> bool:
    try:
        crs = json.JSONDecoder().raw_decode(value.decode(errors="ignore"))[0]
        if set(crs) != {"type", "properties"} or crs["type"] not in ("name", "EPSG"):
            return False
        return all(_CRS_NAME.fullmatch(str(name)) for name in crs["properties"].values())
    except (ValueError, AttributeError):
        return False
