"""The piece of ground that a picture shows."""

from typing import NamedTuple

import numpy as np

from app.backdrop.sheets import bounds_of, lattice
from geocoder.network.ground import Ground


class Frame(NamedTuple):
    ground: Ground
    west: float
    north: float
    scale: float
    """Metres per pixel."""
    width: int
    height: int

    def degrees(self, across: np.ndarray, down: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.ground.degrees(self.west + across * self.scale, self.north - down * self.scale)

    def pixels(self, longitude: np.ndarray, latitude: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x, y = self.ground.metres(longitude, latitude)
        return (x - self.west) / self.scale, (self.north - y) / self.scale

    def bounds(self) -> np.ndarray:
        """Return its west, south, east and north, in degrees."""
        return bounds_of(*self.degrees(*lattice((0, 0, self.width, self.height))))
