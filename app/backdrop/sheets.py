"""A sheet is one file of imagery: a grid of pixels, and where they lie."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from geocoder.gis.coordinate_systems import to_degrees
from parsing.errors import InputError

Check = Callable[[], None]
"""Called between pieces of work. It raises `Cancelled` if the work is no longer wanted."""
Size = tuple[int, int]
_STEPS_ALONG_AN_EDGE = 5  # a straight edge is curved in another coordinate system


class Window(NamedTuple):
    """Part of a sheet, in its finest pixels."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def size(self) -> Size:
        return self.right - self.left, self.bottom - self.top


@dataclass(frozen=True, eq=False, kw_only=True)
class Sheet:
    path: Path
    width: int
    height: int
    crs: str
    placing: np.ndarray
    """The 3 by 3 matrix that takes a column, a row and 1 to an x, a y and 1."""
    has_pyramids: bool

    def read(self, window: Window, size: Size, check: Check) -> Image.Image:
        """Return a window at some size, as RGBA. It is clear wherever the sheet has no picture."""
        raise NotImplementedError

    def pixels(self, longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
        """Return the columns, and the rows, of some places."""
        x, y = to_degrees(self.crs).transform(longitude, latitude, direction="INVERSE")
        with np.errstate(invalid="ignore"):
            return (np.linalg.inv(self.placing) @ np.array([x, y, np.ones(len(x))]))[:2]

    def bounds(self) -> np.ndarray:
        """Return its west, south, east and north, in degrees."""
        columns, rows = lattice((0, 0, self.width, self.height))
        x, y, _ = self.placing @ np.array([columns, rows, np.ones(len(rows))])
        bounds = bounds_of(*to_degrees(self.crs).transform(x, y))
        if not (np.abs(bounds) <= (360, 90, 360, 90)).all():
            raise InputError(
                f"{self.path.name} has coordinates that do not fit its coordinate system. "
                "Define its projection in your GIS, and export it again."
            )
        return bounds


def lattice(box: tuple[float, float, float, float] | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the x and the y of places spread evenly over a box, from edge to edge."""
    steps = np.linspace(box[:2], box[2:], _STEPS_ALONG_AN_EDGE)
    x, y = np.meshgrid(steps[:, 0], steps[:, 1])
    return x.ravel(), y.ravel()


def bounds_of(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    return np.array([x.min(), y.min(), x.max(), y.max()])


def not_found(path: Path) -> InputError:
    return InputError(
        f"{path.name} was not found. It was in {path.parent}. Connect its drive, or add it again from where it is now."
    )


def damaged(path: Path) -> InputError:
    return InputError(f"{path.name} is damaged or was cut short. Copy or export the imagery again.")
