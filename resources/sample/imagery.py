"""Aerial imagery of the sample county, painted from its own roads and points.

Like a real county's, it is a folder of GeoTIFFs: a coarse sheet of everything, and a finer one of each town.
"""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyogrio.raw
import shapely
from PIL import Image, ImageDraw

from resources.sample.files import in_degrees
from resources.sample.layout import SIDE, TOWN

_COUNTY_PIXEL = 2.5  # metres
_TOWN_PIXEL = 0.7
_FIELD = 375  # metres
_CROPS = ("#8C9460", "#A39A6B", "#6F8650", "#B0A377", "#7D8F58", "#97865F", "#5F7A48")
_ROOFS = ("#8A8580", "#5F6266", "#A3634F", "#C9C6BE", "#6E5B4E", "#77848F")
_LAWN, _TREE, _SHADOW, _GRAVEL, _PAVEMENT = "#6C8752", "#3E5C35", "#33402C", "#B9B19C", "#77777A"


class _Scenery(NamedTuple):
    """In metres. Each house has a row of ``whims``, from 0 to 1, so that it looks the same on every sheet."""

    roads: np.ndarray
    houses: np.ndarray
    driveway_ends: np.ndarray
    whims: np.ndarray
    towns: list[np.ndarray]
    size: np.ndarray


class _Sheet:
    def __init__(self, box: np.ndarray, pixel: float) -> None:
        self.box = box
        self.pixel = pixel
        self._northwest = box[[0, 3]]
        self._steps = np.array([pixel, -pixel])
        width, height = np.round((box[2:] - box[:2]) / pixel).astype(int).tolist()
        self.image = Image.new("RGB", (width, height), _LAWN)
        self._pen = ImageDraw.Draw(self.image)

    def _pixels(self, places: np.ndarray) -> list[float]:
        return ((places - self._northwest) / self._steps).ravel().tolist()

    def line(self, places: np.ndarray, colour: str, metres: float) -> None:
        self._pen.line(self._pixels(places), colour, max(round(metres / self.pixel), 1), joint="curve")

    def patch(self, corners: np.ndarray, colour: str) -> None:
        self._pen.polygon(self._pixels(corners), colour)

    def disc(self, middle: np.ndarray, radius: float, colour: str) -> None:
        self._pen.circle(self._pixels(middle), radius / self.pixel, colour)

    def write(self, path: Path) -> None:
        import rasterio  # slow to load, and nothing else in the sample needs it

        (west, south), (east, north) = in_degrees(self.box.reshape(2, 2))
        width, height = self.image.size
        placing = rasterio.Affine((east - west) / width, 0, west, 0, (south - north) / height, north)
        layout = {"tiled": True, "compress": "jpeg", "photometric": "ycbcr", "dtype": "uint8", "count": 3}
        with rasterio.MemoryFile() as held:
            with held.open("GTiff", width, height, crs="EPSG:4326", transform=placing, **layout) as tiff:
                tiff.write(np.stack([np.asarray(band) for band in self.image.split()]))
            path.write_bytes(held.read())


def _scenery(gis: Path) -> _Scenery:
    origin, one_metre_on = in_degrees(np.array([[0.0, 0], [1, 1]]))

    def shapes(layer: str) -> np.ndarray:
        stored = shapely.from_wkb(pyogrio.raw.read(gis, layer=layer, columns=[])[2])
        return shapely.transform(stored, lambda places: (places - origin) / (one_metre_on - origin))

    roads = shapes("RoadCenterLine")
    points = shapes("SiteStructureAddressPoint")
    nearest = roads[shapely.STRtree(roads).nearest(points)]
    ends = shapely.get_coordinates(shapely.shortest_line(points, nearest))[1::2]
    townships = np.round(shapely.total_bounds(roads)[2:] / SIDE).astype(int)
    towns = [np.repeat(TOWN, 2) + SIDE * np.tile(corner, 2) for corner in product(*map(range, townships))]
    whims = np.random.default_rng(1).random((len(points), 6))
    return _Scenery(roads, shapely.get_coordinates(points), ends, whims, towns, townships * SIDE)


def _corners(box: np.ndarray) -> np.ndarray:
    return box[[0, 1, 2, 1, 2, 3, 0, 3]].reshape(4, 2)


def _paint_fields(sheet: _Sheet, scenery: _Scenery) -> None:
    random = np.random.default_rng(2)
    for corner in product(*(range(0, side, _FIELD) for side in scenery.size)):
        crop, other = random.choice(_CROPS, 2)
        sheet.patch(_corners(np.array([*corner, *corner]) + np.array([3, 3, _FIELD - 3, _FIELD - 3])), crop)
        if random.random() < 0.3:  # a center pivot
            sheet.disc(np.array(corner) + _FIELD / 2, _FIELD / 2 - 10, other)
    for town in scenery.towns:
        sheet.patch(_corners(town), _LAWN)


def _paint_house(sheet: _Sheet, house: np.ndarray, road: np.ndarray, whims: np.ndarray) -> None:
    facing = np.arctan2(*(road - house)[::-1])
    ahead = np.array([np.cos(facing), np.sin(facing)])
    aside = np.array([-ahead[1], ahead[0]])
    roof = house + _corners(np.array([-1, -1, 1, 1])) @ np.array([aside * (4 + 2 * whims[0]), ahead * (3 + whims[1])])
    tree = house - ahead * (10 + 8 * whims[2]) + aside * (16 * whims[3] - 8)
    shadow = np.array([1.0, 1.2])
    sheet.disc(tree + shadow, 3 + 2 * whims[4], _SHADOW)
    sheet.disc(tree, 3 + 2 * whims[4], _TREE)
    sheet.patch(roof + shadow, _SHADOW)
    sheet.patch(roof, _ROOFS[int(whims[5] * len(_ROOFS))])


def _painted(sheet: _Sheet, scenery: _Scenery) -> _Sheet:
    around = sheet.box + np.array([-50, -50, 50, 50])
    near = np.flatnonzero(((scenery.houses > around[:2]) & (scenery.houses < around[2:])).all(axis=1))
    for at in near:
        sheet.disc(scenery.houses[at], 22, _LAWN)
    for at in near:
        sheet.line(np.array([scenery.houses[at], scenery.driveway_ends[at]]), _GRAVEL, 3)
    roads = scenery.roads[shapely.intersects(scenery.roads, shapely.box(*around))]
    for (colour, metres), road in product(((_GRAVEL, 10), (_PAVEMENT, 7)), roads):
        sheet.line(shapely.get_coordinates(road), colour, metres)
    for at in near:
        _paint_house(sheet, scenery.houses[at], scenery.driveway_ends[at], scenery.whims[at])
    return sheet


def _sheets(scenery: _Scenery) -> Iterator[tuple[str, _Sheet]]:
    county = _Sheet(np.array([0, 0, *scenery.size]), _COUNTY_PIXEL)
    _paint_fields(county, scenery)
    yield "county", _painted(county, scenery)
    for number, town in enumerate(scenery.towns, 1):
        yield f"town_{number}", _painted(_Sheet(town, _TOWN_PIXEL), scenery)


def write_imagery(folder: Path, gis: Path) -> Path:
    """Paint the county that is in ``gis``, and return the folder of its sheets, which is made inside ``folder``."""
    sheets = folder / "Larkin imagery"
    sheets.mkdir(exist_ok=True)
    for name, sheet in _sheets(_scenery(gis)):
        sheet.write(sheets / f"{name}.tif")
    return sheets
