"""Where the ground falls on the screen."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF

Metres = TypeVar("Metres", float, np.ndarray)


@dataclass(frozen=True, kw_only=True)
class Viewport:
    """A window on the ground: its centre, metres per pixel, and size in pixels."""

    x: float
    y: float
    scale: float
    width: int
    height: int

    def to_screen(self, x: Metres, y: Metres) -> tuple[Metres, Metres]:
        across = (x - self.x) / self.scale + self.width / 2
        down = (self.y - y) / self.scale + self.height / 2
        return across, down

    def to_ground(self, across: float, down: float) -> tuple[float, float]:
        x = self.x + (across - self.width / 2) * self.scale
        y = self.y - (down - self.height / 2) * self.scale
        return x, y

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        west, south = self.to_ground(0, self.height)
        east, north = self.to_ground(self.width, 0)
        return west, south, east, north

    def inside(self, x: np.ndarray, y: np.ndarray, margin: float | np.ndarray = 0.0) -> np.ndarray:
        """Return the positions of the places that are in view, or within ``margin`` metres of it."""
        within_width = np.abs(x - self.x) <= self.width / 2 * self.scale + margin
        within_height = np.abs(y - self.y) <= self.height / 2 * self.scale + margin
        return np.flatnonzero(within_width & within_height)

    def polyline(self, corners: np.ndarray) -> QPolygonF:
        across, down = self.to_screen(corners[:, 0], corners[:, 1])
        return QPolygonF(list(map(QPointF, across.tolist(), down.tolist())))
