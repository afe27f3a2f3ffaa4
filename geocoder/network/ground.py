"""Measuring on the ground: one flat grid in metres, and positions along and beside centerlines."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pyproj
import shapely
from pyproj import CRS, Transformer

from parsing.columnar.frames import best_of, spans

pyproj.network.set_network_enabled(False)  # PROJ must never fetch datum grids

SIDE_OFFSET = 10.0  # metres from the centerline: off the pavement, yet short of the next street
END_INSET = 10.0  # metres from each end, so that a corner house is not placed in the cross street
_PAIRS_AT_ONCE = 500_000
_GROUP_SPACING = 1e7


class Ground:
    """A transverse Mercator grid centred on the county; true to 0.2% even across a state."""

    def __init__(self, longitude: float, latitude: float) -> None:
        self.crs = CRS(f"+proj=tmerc +lon_0={longitude:.2f} +lat_0={latitude:.2f} +datum=WGS84 +units=m")
        self._forward = Transformer.from_crs(4326, self.crs, always_xy=True)
        self._back = Transformer.from_crs(self.crs, 4326, always_xy=True)

    def metres(self, longitude: Any, latitude: Any) -> tuple[Any, Any]:
        return self._forward.transform(longitude, latitude)

    def degrees(self, x: Any, y: Any) -> tuple[Any, Any]:
        return self._back.transform(x, y)

    def in_degrees(self, shapes: np.ndarray) -> np.ndarray:
        return shapely.transform(shapes, self.degrees, interleaved=False)


class Placement(NamedTuple):
    """Where points lie with respect to segments."""

    distance: np.ndarray
    left: np.ndarray
    """Metres to the left of the line; negative to its right."""
    fraction: np.ndarray


class Centerlines:
    """All segments' straight pieces in flat arrays, so that one pass finds distance, side and position."""

    def __init__(self, shapes: np.ndarray) -> None:
        self.shapes = shapes
        single = shapely.get_type_id(shapes) < shapely.GeometryType.MULTIPOINT
        parts, owner = (
            (shapes, np.arange(len(shapes))) if single.all() else shapely.get_parts(shapes, return_index=True)
        )
        corners, part = shapely.get_coordinates(parts, return_index=True)
        step = np.diff(corners, axis=0)
        real = (part[1:] == part[:-1]) & step.any(axis=1)
        self.x, self.y = corners[:-1][real].T.copy()
        self.length = np.hypot(*step[real].T)
        self.dx, self.dy = step[real].T / self.length
        self.owner = owner[part[:-1][real]]
        self.first = np.searchsorted(self.owner, np.arange(len(shapes) + 1))
        self.along = np.concatenate([[0.0], np.cumsum(self.length)])
        self.lengths = np.diff(self.along[self.first])

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    def place(self, x: np.ndarray, y: np.ndarray, segments: np.ndarray) -> Placement:
        """Measure each point against its segment. A missing point or line gives NaN."""
        result = Placement(*np.full((3, len(segments)), np.nan))
        usable = np.flatnonzero((self.lengths[segments] > 0) & np.isfinite(x))
        pieces = np.diff(self.first)[segments[usable]].sum()
        for rows in np.array_split(usable, pieces // _PAIRS_AT_ONCE + 1):
            if len(rows):
                for whole, part in zip(result, self._place(x[rows], y[rows], segments[rows]), strict=True):
                    whole[rows] = part
        return result

    def _place(self, x: np.ndarray, y: np.ndarray, segments: np.ndarray) -> Placement:
        which, piece = spans(self.first[segments], self.first[segments + 1])
        east, north = x[which] - self.x[piece], y[which] - self.y[piece]
        ahead = east * self.dx[piece] + north * self.dy[piece]
        left = north * self.dx[piece] - east * self.dy[piece]
        reached = np.clip(ahead, 0, self.length[piece])
        distance = np.hypot(ahead - reached, left)
        # Outside a sharp bend two pieces are equally near, and only the one faced more squarely tells the side.
        cost = distance - 1e-7 * np.abs(left)
        starts = np.flatnonzero(np.diff(which, prepend=-1))
        ties = np.flatnonzero(cost == np.minimum.reduceat(cost, starts)[which])
        best = ties[np.diff(which[ties], prepend=-1) != 0]
        fraction = (self.along[piece[best]] + reached[best] - self.along[self.first[segments]]) / self.lengths[segments]
        beside = (fraction > 1e-6) & (fraction < 1 - 1e-6)
        return Placement(
            distance[best], np.where(beside, np.copysign(distance[best], left[best]), left[best]), fraction
        )

    def nearest(
        self,
        x: np.ndarray,
        y: np.ndarray,
        reach: Any,
        groups: np.ndarray,
        segments: np.ndarray,
        segment_groups: np.ndarray,
    ) -> tuple[np.ndarray, Placement]:
        """Return each place's nearest in its own group within ``reach``, as a position in ``segments``, or -1."""
        found, placed = np.full(len(x), -1), Placement(*np.full((3, len(x)), np.nan))
        reach = np.minimum(np.broadcast_to(reach, len(x)), _GROUP_SPACING / 4)
        asking = np.flatnonzero(np.isfinite(x) & (groups >= 0))
        wanted = np.flatnonzero(np.isin(segment_groups, groups[asking]) & (self.lengths[segments] > 0))
        # Each group is moved to a square of its own, so that one tree finds neighbours within groups only.
        boxes = shapely.bounds(self.shapes[segments[wanted]]) + _square(segment_groups[wanted])
        windows = np.column_stack([x - reach, y - reach, x + reach, y + reach])[asking] + _square(groups[asking])
        which, at = shapely.STRtree(shapely.box(*boxes.T)).query(shapely.box(*windows.T))
        which, at = asking[which], wanted[at]
        pairs = self.place(x[which], y[which], segments[at])
        best = best_of(which, pairs.distance)
        best = best[pairs.distance[best] <= reach[which[best]]]
        found[which[best]] = at[best]
        for whole, part in zip(placed, pairs, strict=True):
            whole[which[best]] = part[best]
        return found, placed

    def position(self, segments: Any, fraction: Any, left: Any = 0.0, inset: float = 0.0) -> tuple[Any, Any]:
        """Return the place ``fraction`` of the way along each segment, ``left`` metres to its left."""
        if not len(self.length):
            return np.full(len(segments), np.nan), np.full(len(segments), np.nan)
        length = self.lengths[segments]
        inset = np.minimum(inset, length / 4)
        target = self.along[self.first[segments]] + inset + fraction * (length - 2 * inset)
        piece = np.clip(
            np.searchsorted(self.along, target, "right") - 1, self.first[segments], self.first[segments + 1] - 1
        )
        ahead = np.where(length > 0, target - self.along[piece], np.nan)
        dx, dy = self.dx[piece], self.dy[piece]
        return self.x[piece] + ahead * dx - left * dy, self.y[piece] + ahead * dy + left * dx

    def interpolate(self, sides: Any, numbers: Any) -> tuple[Any, Any]:
        """Place house numbers on sides (a table with ``segment``, ``left``, ``start`` and ``end``)."""
        return self.on_line(sides, numbers, np.where(sides["left"], SIDE_OFFSET, -SIDE_OFFSET))

    def on_line(self, sides: Any, numbers: Any, offset: Any = 0.0) -> tuple[Any, Any]:
        """Like `interpolate`, but on the centerline itself."""
        start, end = np.asarray(sides["start"]), np.asarray(sides["end"])
        fraction = np.where(start == end, 0.5, (np.asarray(numbers) - start) / np.where(start == end, 1, end - start))
        return self.position(np.asarray(sides["segment"]), np.clip(fraction, 0, 1), offset, END_INSET)


def _square(groups: np.ndarray) -> np.ndarray:
    return np.tile(np.column_stack(np.divmod(groups, 256)), 2) * _GROUP_SPACING


def only(shapes: np.ndarray, wanted: Any) -> np.ndarray:
    """Return shapes with None in place of those that are not wanted, so that positions hold."""
    return np.where(wanted, shapes, np.array(None))


def points_at(places: np.ndarray) -> np.ndarray:
    """Make a point of each (x, y) row, or None where it is unknown."""
    return only(shapely.points(np.nan_to_num(places)), np.isfinite(places).all(axis=1))


class Areas:
    """Polygons prepared for finding the one that a place lies in. A missing polygon contains nothing."""

    def __init__(self, shapes: np.ndarray) -> None:
        self._shapes, self._bounds = shapes, shapely.bounds(shapes)
        shapely.prepare(shapes)

    def containing(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the position of the first area that each place lies in, or -1."""
        found, order = np.full(len(x), -1), np.argsort(x)
        west, south, east, north = self._bounds.T
        starts, stops = np.searchsorted(x[order], west), np.searchsorted(x[order], east, "right")
        reached = (
            (starts < stops)
            & (south <= np.fmax.reduce(y, initial=-np.inf))
            & (north >= np.fmin.reduce(y, initial=np.inf))
        )
        for at in np.flatnonzero(reached)[::-1]:
            near = order[starts[at] : stops[at]]
            near = near[(y[near] >= south[at]) & (y[near] <= north[at])]
            if len(near):
                found[near[shapely.intersects_xy(self._shapes[at], x[near], y[near])]] = at
        return found
