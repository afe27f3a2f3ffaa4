"""Reading an MBTiles file by windows. Its tiles are in Web Mercator, with rows counted from the south."""

import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np
from PIL import Image

from app.backdrop.sheets import Check, Sheet, Size, Window, damaged
from app.backdrop.vetting import open_mbtiles
from parsing.errors import InputError

_WORLD = 2 * 20_037_508.342789244  # metres around the equator
_ZOOMS = range(25)
_FARTHEST_LATITUDE = 85.06  # where Web Mercator ends
_SURVEY_ZOOM = 14  # fine enough to outline a county, with few enough tiles to list at once
_FORMATS = ("JPEG", "PNG", "WEBP")
_LARGEST_TILE = 2048  # pixels across
_VECTOR_MARKS = (b"\x1f\x8b", b"\x1a")
_ANY = "SELECT tile_data FROM tiles WHERE zoom_level = ? LIMIT 1"
_EXTENT = "SELECT min(tile_column), min(tile_row), max(tile_column), max(tile_row) FROM tiles WHERE zoom_level = ?"
_BOUNDS = "SELECT value FROM metadata WHERE name = 'bounds' LIMIT 1"
_COLUMN = "SELECT tile_row, tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row BETWEEN ? AND ?"


@dataclass(frozen=True, eq=False, kw_only=True)
class MbTiles(Sheet):
    zooms: list[int]
    tile_size: int
    corner: tuple[int, int]
    """Where the sheet begins, in the finest zoom's pixels from the world's northwest."""

    def read(self, window: Window, size: Size, check: Check) -> Image.Image:
        """A file may have its finest zooms only in the towns, so any gap is filled from the next coarser."""
        shrink = window.size[0] / size[0]
        fitting = next((zoom for zoom in self.zooms if 2 ** (self.zooms[-1] - zoom) <= shrink), self.zooms[-1])
        in_world = np.array(window) + np.tile(self.corner, 2)
        picture = Image.new("RGBA", size)
        with open_mbtiles(self.path) as database:
            for zoom in reversed(self.zooms[: self.zooms.index(fitting) + 1]):
                under = Image.new("RGBA", size)
                in_tiles = in_world / (self.tile_size * 2 ** (self.zooms[-1] - zoom))
                self._lay(database, zoom, in_tiles, under, check)
                picture = Image.alpha_composite(under, picture)
                if picture.getchannel("A").getextrema()[0] == 255:
                    break
        return picture

    def _lay(self, database: sqlite3.Connection, zoom: int, box: np.ndarray, on: Image.Image, check: Check) -> None:
        """Fill an image with the tiles of a box, which is measured in tiles from the northwest."""
        first_column, first_row = np.floor(box[:2]).astype(int).tolist()
        last_column, last_row = (np.ceil(box[2:]).astype(int) - 1).tolist()
        southmost = 2**zoom - 1
        for column in range(first_column, last_column + 1):
            check()
            found = database.execute(_COLUMN, (zoom, column, southmost - last_row, southmost - first_row))
            for _, (row, data) in zip(range(first_row, last_row + 1), found, strict=False):
                check()
                if not isinstance(row, int):
                    raise damaged(self.path)
                _paste(_decoded(self.path, data), np.array([column, southmost - row]), box, on)


def _paste(tile: Image.Image, corner: np.ndarray, box: np.ndarray, on: Image.Image) -> None:
    """Only the part that is inside the box is enlarged, since a coarse tile may be miles wider than it."""
    part = np.array([np.maximum(corner, box[:2]), np.minimum(corner + 1, box[2:])])
    start, end = ((part - box[:2]) / (box[2:] - box[:2]) * on.size).round().astype(int)
    if (end > start).all():
        within = ((part - corner) * tile.size).ravel().tolist()
        resized = tile.resize(tuple((end - start).tolist()), Image.Resampling.BILINEAR, tuple(within))
        on.paste(resized, tuple(start.tolist()))


def _decoded(path: Path, data: object) -> Image.Image:
    if not isinstance(data, bytes):
        raise damaged(path)
    if data.startswith(_VECTOR_MARKS):
        raise InputError(f"{path.name} holds vector tiles, and not imagery. Export it with JPEG or PNG tiles.")
    try:
        tile = Image.open(BytesIO(data), formats=_FORMATS)
        if max(tile.size) > _LARGEST_TILE:
            raise damaged(path)
        return tile.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise damaged(path) from error


def _declared_bounds(database: sqlite3.Connection) -> np.ndarray:
    """Return the left, top, right and bottom that the file gives, as shares of the world. They may be all of it."""
    with suppress(sqlite3.Error, TypeError, ValueError):
        (text,) = database.execute(_BOUNDS).fetchone()
        west, south, east, north = map(float, str(text).split(","))
        latitudes = np.radians(np.clip([north, south], -_FARTHEST_LATITUDE, _FARTHEST_LATITUDE))
        top, bottom = (1 - np.arcsinh(np.tan(latitudes)) / np.pi) / 2
        return np.array([west / 360 + 0.5, top, east / 360 + 0.5, bottom])
    return np.array([0.0, 0, 1, 1])


def _clipped(tiled: np.ndarray, declared: np.ndarray) -> Window:
    """A JPEG cannot be clear, so tiles are padded with black. Bounds that miss the tiles are a mistake, and ignored."""
    start = np.ceil(np.maximum(tiled, declared)[:2])
    end = np.floor(np.minimum(tiled, declared)[2:])
    edges = np.concatenate([start, end]) if (end > start).all() else tiled
    return Window(*edges.astype(int).tolist())


def open_mbtiles_sheet(path: Path) -> MbTiles:
    with open_mbtiles(path) as database:
        samples = {zoom: found[0] for zoom in _ZOOMS if (found := database.execute(_ANY, (zoom,)).fetchone())}
        if not samples:
            raise InputError(f"{path.name} holds no tiles. Export the imagery again.")
        zooms = list(samples)
        surveyed = max((zoom for zoom in zooms if zoom <= _SURVEY_ZOOM), default=zooms[0])
        extent = database.execute(_EXTENT, (surveyed,)).fetchone()
        declared = _declared_bounds(database)
    if not all(isinstance(edge, int) and 0 <= edge < 2**surveyed for edge in extent):
        raise damaged(path)
    west, south, east, north = extent
    tile_size = _decoded(path, samples[zooms[-1]]).width
    span = tile_size * 2 ** (zooms[-1] - surveyed)
    tiled = np.array([west, 2**surveyed - 1 - north, east + 1, 2**surveyed - south]) * span
    world = tile_size * 2 ** zooms[-1]
    left, top, right, bottom = _clipped(tiled, declared * world)
    pixel = _WORLD / world
    return MbTiles(
        path=path,
        width=right - left,
        height=bottom - top,
        crs="EPSG:3857",
        placing=np.array([[pixel, 0, left * pixel - _WORLD / 2], [0, -pixel, _WORLD / 2 - top * pixel], [0, 0, 1]]),
        has_pyramids=len(zooms) > 1,
        zooms=zooms,
        tile_size=tile_size,
        corner=(left, top),
    )
