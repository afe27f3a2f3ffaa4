"""Tiny imagery for tests: four colored quarters that meet at a known spot of the test county."""

import sqlite3
import warnings
from contextlib import closing
from io import BytesIO

import numpy as np
import rasterio
from PIL import Image
from pyproj import Transformer

from tests.counties import CRS

NORTHWEST, NORTHEAST, SOUTHWEST, SOUTHEAST = QUARTERS = [(200, 0, 0), (0, 200, 0), (0, 0, 200), (200, 200, 0)]
UTM = "EPSG:26916"
HALF_THE_WORLD = 20_037_508.342789244


def quarters(size=256):
    return np.array(QUARTERS, np.uint8).T.reshape(3, 2, 2).repeat(size // 2, 1).repeat(size // 2, 2)


def placing(crs=UTM, pixel=1.0, size=256, at=(0, 0)):
    x, y = Transformer.from_crs(CRS, crs, always_xy=True).transform(*at)
    return rasterio.Affine(pixel, 0, x - pixel * size / 2, 0, -pixel, y + pixel * size / 2)


def write_tiff(path, values=None, crs=UTM, then=lambda tiff: None, **options):
    values = quarters() if values is None else values
    count, height, width = values.shape
    options = {"transform": placing(crs or UTM, size=width)} | options
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
        with rasterio.open(path, "w", "GTiff", width, height, count, crs, dtype=values.dtype, **options) as tiff:
            tiff.write(values)
            then(tiff)
    return path


def encoded(image, kind="PNG"):
    held = BytesIO()
    image.save(held, kind, quality=95, subsampling=0)
    return held.getvalue()


def quarter_tiles(zoom, kind="PNG"):
    """The nine tiles around the spot, as rows of an MBTiles file."""
    x, y = Transformer.from_crs(CRS, 3857, always_xy=True).transform(0, 0)
    east, north = ((np.array([x, y]) / HALF_THE_WORLD + 1) / 2 * 2**zoom).tolist()
    steps = (np.arange(256) + 0.5) / 256
    for column in range(int(east) - 1, int(east) + 2):
        for row in range(int(north) - 1, int(north) + 2):
            quarter = (column + steps > east)[None, :] + 2 * (row + 1 - steps < north)[:, None]
            yield zoom, column, row, encoded(Image.fromarray(np.array(QUARTERS, np.uint8)[quarter]), kind)


def write_mbtiles(path, tiles, table="tiles", then=""):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(f"CREATE TABLE {table} (zoom_level, tile_column, tile_row, tile_data)")
        database.executemany(f"INSERT INTO {table} VALUES (?, ?, ?, ?)", tiles)
        database.executescript(then)
    return path
