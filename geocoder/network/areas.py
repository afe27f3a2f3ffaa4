"""Finding the polygon that each of many places lies in."""

from collections.abc import Iterator
from itertools import product
from math import isqrt

import numpy as np
import pandas as pd
import shapely

from geocoder.network.intervals import Pairs
from parsing.columnar.frames import spans

_STRIP_SHAPE = 4  # times the square root of all places are in one strip, so that a small area reaches into only a few
_PAIRS_AT_ONCE = 200_000  # of an area and a place; this bounds the memory, however the areas overlap
_MANY_PLACES = 20_000  # fewer are all tried sooner than a grid is drawn
_CELLS_PER_PLACE = 2
_RIM = 2  # cells around the areas, the outer of which no outline touches
_SMALLEST_CELL = 0.001  # metres; far more than a coordinate's rounding
_STEP = 0.9  # of a cell
_ROUNDING = 0.01  # of a cell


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
        return self.first_and_last(x, y)[0]

    def first_and_last(self, x: np.ndarray, y: np.ndarray) -> Pairs:
        """Like `containing`, with the last area too. The two differ where areas overlap."""
        grid = self._grid(len(x))
        if not grid:
            return self._each_tried(x, y)
        tried, stand_ins = grid.stand_ins(x, y)
        first, last = self._each_tried(x[tried], y[tried])
        return first[stand_ins], last[stand_ins]

    def _grid(self, places: int) -> "_Grid | None":
        """Return a grid over the areas, unless drawing it would take longer than trying each place."""
        if places < max(_MANY_PLACES, shapely.get_num_coordinates(self._shapes).sum()):
            return None
        corners, owners = shapely.get_coordinates(self._shapes, return_index=True)
        if not len(corners) or not np.isfinite(corners).all():
            return None
        grid = _Grid(corners, owners, side=isqrt(_CELLS_PER_PLACE * places))
        return grid if grid.steps.sum() <= places else None

    def _each_tried(self, x: np.ndarray, y: np.ndarray) -> Pairs:
        count = len(self._shapes)
        first = np.full(len(x), count)
        last = np.full(len(x), -1)
        for areas, places in _Strips(x, y).within(self._bounds):
            is_inside = shapely.intersects_xy(self._shapes[areas], x[places], y[places])
            np.minimum.at(first, places[is_inside], areas[is_inside])
            np.maximum.at(last, places[is_inside], self._last_copies[areas[is_inside]])
        return np.where(first < count, first, -1), last


class _Grid:
    """Cells over some outlines. Along a row, from one cell that an outline touches to the next, all places are alike.

    The outlines run through ``corners``, each of which has its owner. A rim of cells takes all that lies beyond them.
    """

    def __init__(self, corners: np.ndarray, owners: np.ndarray, side: int) -> None:
        self._width = side + 2 * _RIM
        self._cell = max(np.ptp(corners, axis=0).max() / side, _SMALLEST_CELL)
        self._origin = corners.min(axis=0) - _RIM * self._cell
        self._starts = (corners - self._origin) / self._cell
        self._moves = np.diff(self._starts, axis=0, append=self._starts[-1:])
        self._moves[np.diff(owners, append=-1) != 0] = 0
        self.steps = (np.abs(self._moves).max(axis=1) / _STEP).astype(np.int64) + 1
        """How many it takes to walk from each corner to the next."""

    def stand_ins(self, x: np.ndarray, y: np.ndarray) -> Pairs:
        """Return the places that must be tried, and for every place the position among them of one that is alike."""
        is_touched = self._touched()
        runs = np.cumsum(is_touched, dtype=np.int32)
        cells = self._line(y, axis=1) * self._width + self._line(x, axis=0)
        alike = np.arange(len(x))
        clear = np.flatnonzero(~is_touched[cells])
        its_run = runs[cells[clear]]
        chosen = np.empty(runs[-1] + 1, np.intp)
        chosen[its_run] = clear
        alike[clear] = chosen[its_run]
        is_tried = alike == np.arange(len(x))
        return np.flatnonzero(is_tried), (np.cumsum(is_tried) - 1)[alike]

    def _line(self, values: np.ndarray, axis: int) -> np.ndarray:
        """Return each place's column or row. A missing coordinate is in the rim."""
        return np.fmin(np.fmax((values - self._origin[axis]) / self._cell, 0), self._width - 1).astype(np.intp)

    def _touched(self) -> np.ndarray:
        """Say of each cell, row by row, whether an outline may touch it. No step reaches beyond two cells each way."""
        corner, step = spans(np.zeros_like(self.steps), self.steps)
        strides = (self._moves / self.steps[:, None])[corner]
        starts = self._starts[corner] + strides * step[:, None]
        west, south = (starts + np.minimum(strides, 0) - _ROUNDING).astype(np.intp).T
        east, north = (starts + np.maximum(strides, 0) + _ROUNDING).astype(np.intp).T
        is_touched = np.zeros(self._width**2, bool)
        for row, column in product((south, north), (west, east)):
            is_touched[row * self._width + column] = True
        return is_touched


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

    def within(self, bounds: np.ndarray) -> Iterator[Pairs]:
        """Yield the (box, place) pairs in which the box holds the place, a limited number at a time."""
        west, south, east, north = bounds.T
        first = self._sorted_x.searchsorted(west)
        stop = self._sorted_x.searchsorted(east, "right")
        for strip, (rows, y) in enumerate(zip(self._rows, self._sorted_y, strict=True)):
            reaching = np.flatnonzero(
                np.maximum(first, strip * self._size) < np.minimum(stop, (strip + 1) * self._size)
            )
            starts = y.searchsorted(south[reaching])
            stops = y.searchsorted(north[reaching], "right")
            for some in _in_lots(stops - starts):
                which, at = spans(starts[some], stops[some])
                boxes = reaching[some][which]
                x = self._x[rows[at]]
                is_within = (x >= west[boxes]) & (x <= east[boxes])
                yield boxes[is_within], rows[at[is_within]]


def _in_lots(counts: np.ndarray) -> list[np.ndarray]:
    """Divide positions into lots whose counts add up to little more than `_PAIRS_AT_ONCE`."""
    lots = np.cumsum(counts) // _PAIRS_AT_ONCE
    return np.split(np.arange(len(counts)), np.flatnonzero(np.diff(lots)) + 1)
