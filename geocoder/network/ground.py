"""Measuring on the ground: one flat grid in metres, and positions along and beside centerlines."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
import pyproj
import shapely
from pyproj import CRS, Transformer

from geocoder.network.intervals import Intervals, Pairs
from parsing.columnar.frames import best_of, spans

pyproj.network.set_network_enabled(False)  # PROJ must never fetch datum grids

SIDE_OFFSET = 10.0  # metres from the centerline: off the pavement, yet short of the next street
END_INSET = 10.0  # metres from each end, so that a corner house is not placed in the cross street
_AT_END = 1e-6  # a fraction this near to 0 or 1 is the end itself, but for rounding
_TIE_BREAK = 1e-7  # too little to outweigh any real difference in distance
_AS_NEAR = 0.002  # metres within which two lines are equally near
_PAIRS_AT_ONCE = 500_000  # of a point and a straight piece; this bounds the memory that `place` takes
_CROWD = 256  # lines due north and south of a place, from which on a tree is quicker than trying each
_FARTHEST = 2**25  # meters east or west; farther than anywhere on earth
_GROUP_SPACING = 1e7  # metres between the squares of `_square`; wider than any state
_GROUPS_IN_ROW = 256  # few enough that the farthest square keeps its precision

Coordinates = TypeVar("Coordinates", bound=float | list[float] | np.ndarray)
Places = tuple[np.ndarray, np.ndarray]
"""The x and the y of some places, in metres."""
SideColumns = pd.DataFrame | Mapping[str, np.ndarray]


class Ground:
    """A transverse Mercator grid centred on the county; true to 0.2% even across a state."""

    def __init__(self, longitude: float, latitude: float) -> None:
        self.crs = CRS(f"+proj=tmerc +lon_0={longitude:.2f} +lat_0={latitude:.2f} +datum=WGS84 +units=m")
        self._forward = Transformer.from_crs(4326, self.crs, always_xy=True)
        self._back = Transformer.from_crs(self.crs, 4326, always_xy=True)

    def metres(self, longitude: Coordinates, latitude: Coordinates) -> tuple[Coordinates, Coordinates]:
        return self._forward.transform(longitude, latitude)

    def degrees(self, x: Coordinates, y: Coordinates) -> tuple[Coordinates, Coordinates]:
        return self._back.transform(x, y)

    def in_degrees(self, shapes: np.ndarray) -> np.ndarray:
        return shapely.transform(shapes, self.degrees, interleaved=False)


class Placement(NamedTuple):
    """Where points lie with respect to segments."""

    distance: np.ndarray
    left: np.ndarray
    """Metres to the left of the line; negative to its right."""
    fraction: np.ndarray

    @classmethod
    def unknown(cls, count: int) -> "Placement":
        return cls(distance=np.full(count, np.nan), left=np.full(count, np.nan), fraction=np.full(count, np.nan))

    def take(self, rows: np.ndarray) -> "Placement":
        return Placement(distance=self.distance[rows], left=self.left[rows], fraction=self.fraction[rows])

    def put(self, rows: np.ndarray, part: "Placement") -> None:
        self.distance[rows] = part.distance
        self.left[rows] = part.left
        self.fraction[rows] = part.fraction


class Centerlines:
    """All segments' straight pieces in flat arrays, so that one pass finds distance, side and position."""

    def __init__(self, shapes: np.ndarray) -> None:
        self.shapes = shapes
        parts, owner = _single_lines(shapes)
        corners, part = shapely.get_coordinates(parts, return_index=True)
        step = np.diff(corners, axis=0)
        within_part = part[1:] == part[:-1]
        real = within_part & step.any(axis=1)  # a repeated corner makes no piece
        self.x, self.y = corners[:-1][real].T.copy()
        self.length = np.hypot(step[real, 0], step[real, 1])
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
        result = Placement.unknown(len(segments))
        usable = np.flatnonzero((self.lengths[segments] > 0) & np.isfinite(x))
        pieces = np.diff(self.first)[segments[usable]].sum()
        for rows in np.array_split(usable, pieces // _PAIRS_AT_ONCE + 1):
            if len(rows):
                result.put(rows, self._place(x[rows], y[rows], segments[rows]))
        return result

    def _place(self, x: np.ndarray, y: np.ndarray, segments: np.ndarray) -> Placement:
        which, piece = spans(self.first[segments], self.first[segments + 1])
        east = x[which] - self.x[piece]
        north = y[which] - self.y[piece]
        ahead = east * self.dx[piece] + north * self.dy[piece]
        left = north * self.dx[piece] - east * self.dy[piece]
        reached = np.clip(ahead, 0, self.length[piece])
        distance = np.hypot(ahead - reached, left)
        # Outside a sharp bend two pieces are equally near, and only the one faced more squarely tells the side.
        best = _first_cheapest(which, distance - _TIE_BREAK * np.abs(left))
        travelled = self.along[piece[best]] + reached[best] - self.along[self.first[segments]]
        fraction = travelled / self.lengths[segments]
        beside = (fraction > _AT_END) & (fraction < 1 - _AT_END)
        offset = np.where(beside, np.copysign(distance[best], left[best]), left[best])
        return Placement(distance=distance[best], left=offset, fraction=fraction)

    def nearest(
        self,
        x: np.ndarray,
        y: np.ndarray,
        reach: float | np.ndarray,
        groups: np.ndarray,
        segments: np.ndarray,
        segment_groups: np.ndarray,
    ) -> tuple[np.ndarray, Placement]:
        """Return each place's nearest in its own group within ``reach``, as a position in ``segments``, or -1."""
        which, at = self._pairs_in_reach(x, y, np.broadcast_to(reach, len(x)), groups, segments, segment_groups)
        pairs = self.place(x[which], y[which], segments[at])
        best = best_of(which, pairs.distance)
        best = best[pairs.distance[best] <= np.broadcast_to(reach, len(x))[which[best]]]

        found = np.full(len(x), -1)
        found[which[best]] = at[best]
        placed = Placement.unknown(len(x))
        placed.put(which[best], pairs.take(best))
        return found, placed

    def _pairs_in_reach(
        self,
        x: np.ndarray,
        y: np.ndarray,
        reach: np.ndarray,
        groups: np.ndarray,
        segments: np.ndarray,
        segment_groups: np.ndarray,
    ) -> Pairs:
        """Pair each place with the few lines of its group whose extents are in reach; in a crowd, the nearest."""
        asking = np.flatnonzero(np.isfinite(x) & (groups >= 0) & (reach >= 0))
        wanted = np.flatnonzero(np.isin(segment_groups, groups[asking]) & (self.lengths[segments] > 0))
        if not len(wanted):
            return wanted, wanted
        west, south, east, north = self._extents[segments[wanted]].T
        strips = Intervals(*_strip(segment_groups[wanted], west, east), np.arange(len(wanted)))
        margin = reach[asking] + _AS_NEAR
        asked, at = strips.meeting(*_strip(groups[asking], x[asking] - margin, x[asking] + margin), _CROWD)
        line = strips.rows[at]
        is_crowded = np.bincount(asked, minlength=len(asking)) == _CROWD
        beyond = np.maximum(south[line] - y[asking[asked]], y[asking[asked]] - north[line])
        is_kept = (beyond <= margin[asked]) & ~is_crowded[asked]
        crowded = asking[is_crowded]
        place, nearest = self.nearest_pairs(x[crowded], y[crowded], groups[crowded], segments, segment_groups)
        which = np.append(asking[asked[is_kept]], crowded[place])
        found = np.append(wanted[line[is_kept]], nearest)
        order = np.lexsort((found, which))
        return which[order], found[order]

    @cached_property
    def _extents(self) -> np.ndarray:
        return shapely.bounds(self.shapes)

    def nearest_pairs(
        self, x: np.ndarray, y: np.ndarray, groups: np.ndarray, segments: np.ndarray, segment_groups: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Pair each place with its group's nearest in ``segments``, and with any other line that is as near."""
        is_asked = np.isfinite(x) & (groups >= 0)
        wanted = np.flatnonzero(np.isin(segment_groups, groups[is_asked]) & (self.lengths[segments] > 0))
        drawn = pd.DataFrame({"group": segment_groups[wanted], "line": shapely.to_wkb(self.shapes[segments[wanted]])})
        wanted = wanted[~drawn.duplicated().to_numpy()]
        asking = np.flatnonzero(is_asked & np.isin(groups, segment_groups[wanted]))
        if not len(asking):
            return asking, asking
        # Each group is moved to a square of its own, so that one tree finds neighbours within groups only.
        used, square = np.unique(segment_groups[wanted], return_inverse=True)
        lines = self.shapes[segments[wanted]]
        corners, owner = shapely.get_coordinates(lines, return_index=True)
        tree = shapely.STRtree(shapely.set_coordinates(lines, corners + _square(square)[owner]))
        places = shapely.points(np.column_stack([x, y])[asking] + _square(np.searchsorted(used, groups[asking])))
        _, distance = tree.query_nearest(places, return_distance=True, all_matches=False)
        place, line = tree.query(places, "dwithin", distance + _AS_NEAR)
        order = np.lexsort((line, place))
        which, at = asking[place[order]], wanted[line[order]]
        is_in_group = groups[which] == segment_groups[at]
        return which[is_in_group], at[is_in_group]

    def position(
        self, segments: np.ndarray, fraction: float | np.ndarray, left: float | np.ndarray = 0.0, inset: float = 0.0
    ) -> Places:
        """Return the place ``fraction`` of the way along each segment, ``left`` metres to its left."""
        if not len(self.length):
            return np.full(len(segments), np.nan), np.full(len(segments), np.nan)
        length = self.lengths[segments]
        margin = np.minimum(inset, length / 4)
        first_piece = self.first[segments]
        last_piece = self.first[segments + 1] - 1
        target = self.along[first_piece] + margin + fraction * (length - 2 * margin)
        piece = np.searchsorted(self.along, target, "right") - 1
        piece = np.clip(piece, first_piece, last_piece)
        ahead = np.where(length > 0, target - self.along[piece], np.nan)
        x = self.x[piece] + ahead * self.dx[piece] - left * self.dy[piece]
        y = self.y[piece] + ahead * self.dy[piece] + left * self.dx[piece]
        return x, y

    def interpolate(self, sides: SideColumns, numbers: np.ndarray | pd.Series) -> Places:
        """Place house numbers on sides (a table with ``segment``, ``left``, ``start`` and ``end``)."""
        return self.on_line(sides, numbers, np.where(sides["left"], SIDE_OFFSET, -SIDE_OFFSET))

    def on_line(self, sides: SideColumns, numbers: np.ndarray | pd.Series, offset: float | np.ndarray = 0.0) -> Places:
        """Like `interpolate`, but on the centerline itself."""
        start = np.asarray(sides["start"])
        span = np.asarray(sides["end"]) - start
        one_number = span == 0
        fraction = (np.asarray(numbers) - start) / np.where(one_number, 1, span)
        fraction = np.where(one_number, 0.5, np.clip(fraction, 0, 1))
        return self.position(np.asarray(sides["segment"]), fraction, offset, END_INSET)


def _single_lines(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the lines that some shapes are made of, and the position of each one's shape."""
    if (shapely.get_type_id(shapes) < shapely.GeometryType.MULTIPOINT).all():
        return shapes, np.arange(len(shapes))
    return shapely.get_parts(shapes, return_index=True)


def _first_cheapest(groups: np.ndarray, cost: np.ndarray) -> np.ndarray:
    """Like `best_of`, without its sort, for groups that already run 0, 1, 2 and so on."""
    starts = np.flatnonzero(np.diff(groups, prepend=-1))
    least = np.minimum.reduceat(cost, starts)
    ties = np.flatnonzero(cost == least[groups])
    return ties[np.diff(groups[ties], prepend=-1) != 0]


def _strip(groups: np.ndarray, west: np.ndarray, east: np.ndarray) -> Pairs:
    """Return runs from west to east in whole meters, on one line where each group has a stretch of its own."""
    middle = groups.astype(np.int64) * (4 * _FARTHEST)
    low, high = np.clip([np.floor(west), np.ceil(east)], -_FARTHEST, _FARTHEST).astype(np.int64)
    return middle + low, middle + high


def _square(groups: np.ndarray) -> np.ndarray:
    """Return what to add to an (x, y) row to move it to its group's square."""
    return np.column_stack(np.divmod(groups, _GROUPS_IN_ROW)) * _GROUP_SPACING


def only(shapes: np.ndarray, wanted: np.ndarray | pd.Series) -> np.ndarray:
    """Return shapes with None in place of those that are not wanted, so that positions hold."""
    return np.where(wanted, shapes, np.array(None))


def points_at(places: np.ndarray) -> np.ndarray:
    """Make a point of each (x, y) row, or None where it is unknown."""
    return only(shapely.points(np.nan_to_num(places)), np.isfinite(places).all(axis=1))
