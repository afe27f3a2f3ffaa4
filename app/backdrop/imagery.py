"""A file or a folder of imagery, and any piece of it as a picture on the map's own grid.

Places are converted as the GIS's are, so the two shift between datums alike.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from math import ceil, sqrt
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from app.backdrop.files import MBTILES_SUFFIX, TIFF_SUFFIXES, pictures_at
from app.backdrop.frames import Frame
from app.backdrop.geotiff import open_geotiff
from app.backdrop.mbtiles import open_mbtiles_sheet
from app.backdrop.sheets import Check, Sheet, Size, Window, bounds_of, lattice
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError

_THUMBNAIL_PIXELS = 2**24  # for all the sheets of a folder together, which is 64 MB
_LEAST_THUMBNAIL_SHRINK = 8
_MESH = 8  # cells each way; within one, the change of coordinate system is as good as straight
_MOST_OVERSAMPLING = 6  # pixels read for each one drawn; a turned sheet needs 2, and only a freak one more


class Picture(NamedTuple):
    image: Image.Image
    problem: str
    """Why some of it is missing, if it is."""


class Imagery:
    def __init__(self, path: Path, progress: Progress = silent) -> None:
        """Look at every sheet, but read none. It fails only if no sheet can be used."""
        self.problems: list[str] = []
        files = pictures_at(path)
        found = []
        for done, file in enumerate(files):
            progress(f"Looking at {file.name}", done / len(files))
            try:
                sheet = _open(file)
                found.append((sheet, sheet.bounds()))
            except InputError as error:
                self.problems.append(str(error))
        if not found:
            raise InputError(self.problems[0])
        found.sort(key=lambda each: -_pixel_area(*each))  # so that the finest is drawn last
        self.sheets = [sheet for sheet, _ in found]
        self.bounds = np.array([bounds for _, bounds in found])
        pixels = sum(sheet.width * sheet.height for sheet in self.sheets)
        self._thumbnail_shrink = max(sqrt(pixels / _THUMBNAIL_PIXELS), _LEAST_THUMBNAIL_SHRINK)
        self._thumbnails: dict[Sheet, Image.Image] = {}

    def within(self, bounds: np.ndarray) -> np.ndarray:
        """Return the positions of the sheets that reach into a box of degrees."""
        return np.flatnonzero(((self.bounds[:, :2] < bounds[2:]) & (self.bounds[:, 2:] > bounds[:2])).all(axis=1))

    def draw(self, frame: Frame, on: Image.Image, check: Check) -> str:
        """Draw the sheets that are in a frame, and return what was wrong with any that could not be read."""
        seen = frame.bounds()
        problem = ""
        for at in self.within(seen):
            check()
            shared = np.concatenate([np.maximum(seen, self.bounds[at])[:2], np.minimum(seen, self.bounds[at])[2:]])
            place = _enclosing(*frame.pixels(*lattice(shared)), on.size)
            try:
                if place and (piece := self._warped(self.sheets[at], frame, place, check)):
                    on.alpha_composite(piece, place[:2])
            except InputError as error:
                problem = str(error)
        return problem

    def _warped(self, sheet: Sheet, frame: Frame, place: Window, check: Check) -> Image.Image | None:
        """Return what a sheet shows in one part of a frame."""
        across, down = (np.unique(np.linspace(0, size, _MESH + 1).round().astype(int)) for size in place.size)
        knots = np.meshgrid(across + place.left, down + place.top)
        columns, rows = sheet.pixels(*frame.degrees(knots[0].ravel(), knots[1].ravel()))
        window = _enclosing(columns, rows, (sheet.width, sheet.height))
        if not window:
            return None
        corners = np.column_stack([columns, rows]).reshape(len(down), len(across), 2)
        size = _size_to_read(window, corners, place)
        corners = (corners - window[:2]) * size / window.size
        mesh = [
            ((left, top, right, bottom), corners[[row, row + 1, row + 1, row], [at, at, at + 1, at + 1]].ravel())
            for (row, (top, bottom)), (at, (left, right)) in product(
                enumerate(pairwise(down.tolist())), enumerate(pairwise(across.tolist()))
            )
        ]
        stored = self._read(sheet, window, size, check)
        return stored.transform(place.size, Image.Transform.MESH, mesh, Image.Resampling.BILINEAR)

    def _read(self, sheet: Sheet, window: Window, size: Size, check: Check) -> Image.Image:
        """From far away, a sheet is read only once, which spares a file without pyramids and a folder of thousands."""
        if window.size[0] / size[0] < self._thumbnail_shrink:
            return sheet.read(window, size, check)
        if sheet not in self._thumbnails:
            small = ceil(sheet.width / self._thumbnail_shrink), ceil(sheet.height / self._thumbnail_shrink)
            self._thumbnails[sheet] = sheet.read(Window(0, 0, sheet.width, sheet.height), small, check)
        thumbnail = self._thumbnails[sheet]
        box = np.array(window) / np.tile([sheet.width, sheet.height], 2) * np.tile(thumbnail.size, 2)
        return thumbnail.resize(size, Image.Resampling.BILINEAR, tuple(box.tolist()))


def picture_of(layers: Sequence[Imagery], frame: Frame, check: Check = lambda: None) -> Picture:
    """Draw some imagery, the last on top."""
    image = Image.new("RGBA", (frame.width, frame.height))
    problems = [imagery.draw(frame, image, check) for imagery in layers]
    return Picture(image, next(filter(None, problems), ""))


def _open(path: Path) -> Sheet:
    if path.suffix.lower() in TIFF_SUFFIXES:
        return open_geotiff(path)
    if path.suffix.lower() == MBTILES_SUFFIX:
        return open_mbtiles_sheet(path)
    raise InputError(f"{path.name} is in a format that MSAG Sync does not read. Export it as a GeoTIFF or MBTiles.")


def _pixel_area(sheet: Sheet, bounds: np.ndarray) -> float:
    return float(np.prod(bounds[2:] - bounds[:2])) / (sheet.width * sheet.height)


def _enclosing(across: np.ndarray, down: np.ndarray, within: Size) -> Window | None:
    """Return the whole pixels around some places, with one to spare for blending, if any of them is in a grid."""
    bounds = bounds_of(across, down)
    if not np.isfinite(bounds).all():
        return None
    edges = np.concatenate([np.floor(bounds[:2]) - 1, np.ceil(bounds[2:]) + 1])
    window = Window(*edges.clip(0, np.tile(within, 2)).astype(int).tolist())
    return window if all(window.size) else None


def _size_to_read(window: Window, corners: np.ndarray, place: Window) -> Size:
    """Return the size at which a window has as many pixels to the foot as the screen, or else all that it has."""
    along_top = np.hypot(*(corners[0, -1] - corners[0, 0])) / place.size[0]
    along_side = np.hypot(*(corners[-1, 0] - corners[0, 0])) / place.size[1]
    least = sqrt(window.size[0] * window.size[1] / (_MOST_OVERSAMPLING * place.size[0] * place.size[1]))
    shrink = max(min(along_top, along_side), least, 1)
    return ceil(window.size[0] / shrink), ceil(window.size[1] / shrink)
