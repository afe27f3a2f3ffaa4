"""Finding the polygon that each of many places lies in."""

from collections.abc import Iterator
from math import isqrt

import numpy as np
import pandas as pd
import shapely

_STRIP_SHAPE = 16  # times the square root of all places are in one strip, so that a small area reaches into only a few


class Areas:
    """Polygons prepared for finding the one that a place lies in. A missing polygon contains nothing."""

    def __init__(self, shapes: np.ndarray) -> None:
        self._shapes = shapes
        self._bounds = shapely.bounds(shapes)
        shapely.prepare(shapes)
        alike = np.flatnonzero(pd.DataFrame(self._bounds).duplicated(keep=False))
        drawings = pd.factorize(shapely.to_wkb(shapes[alike]), use_na_sentinel=False)[0]
        twins = pd.Series(alike).groupby(drawings)
        self._bounds[alike[twins.cumcount() > 0]] = np.nan  # only the first of several copies need be tried
        self._last_copies = np.arange(len(shapes))
        self._last_copies[alike] = twins.transform("max")

    def containing(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the position of the first area that each place lies in, or -1."""
        found = np.full(len(x), -1)
        for area, inside in self._contents(x, y):
            found[inside] = area
        return found

    def first_and_last(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Like `containing`, with the last area too. The two differ where areas overlap."""
        first, last = np.full((2, len(x)), -1)
        for area, inside in self._contents(x, y):
            first[inside] = area
            last[inside] = np.maximum(last[inside], self._last_copies[area])
        return first, last

    def _contents(self, x: np.ndarray, y: np.ndarray) -> Iterator[tuple[int, np.ndarray]]:
        """Yield areas from the last to the first, each with the positions of the places in it."""
        strips = _Strips(x, y)
        for area in reversed(np.flatnonzero(strips.may_reach(*self._bounds.T))):
            near = strips.within(*self._bounds[area])
            if len(near):
                yield area, near[shapely.intersects_xy(self._shapes[area], x[near], y[near])]


class _Strips:
    """Places divided into strips from west to east, and in each strip sorted from south to north."""

    def __init__(self, x: np.ndarray, y: np.ndarray) -> None:
        self._x = x
        self._size = _STRIP_SHAPE * isqrt(len(x)) + 1
        order = np.argsort(x)
        self._sorted_x = x[order]
        unsorted = (order[start : start + self._size] for start in range(0, len(x), self._size))
        self._rows = [rows[np.argsort(y[rows])] for rows in unsorted]
        self._sorted_y = [y[rows] for rows in self._rows]
        self._lowest = np.fmin.reduce(y, initial=np.inf)
        self._highest = np.fmax.reduce(y, initial=-np.inf)

    def may_reach(self, west: np.ndarray, south: np.ndarray, east: np.ndarray, north: np.ndarray) -> np.ndarray:
        """Say which boxes could hold any place."""
        has_any_x = self._sorted_x.searchsorted(west) < self._sorted_x.searchsorted(east, "right")
        return has_any_x & (south <= self._highest) & (north >= self._lowest)

    def within(self, west: float, south: float, east: float, north: float) -> np.ndarray:
        """Return the positions of the places in a box that `may_reach` some."""
        first = self._sorted_x.searchsorted(west) // self._size
        last = (self._sorted_x.searchsorted(east, "right") - 1) // self._size
        strips = zip(self._rows[first : last + 1], self._sorted_y[first : last + 1], strict=True)
        near = np.concatenate([rows[y.searchsorted(south) : y.searchsorted(north, "right")] for rows, y in strips])
        x = self._x[near]
        return near[(x >= west) & (x <= east)]
