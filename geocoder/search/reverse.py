"""From a place to the address there."""

import numpy as np
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.ground import END_INSET
from geocoder.search.answers import Hit
from parsing.text import EVEN, ODD

POINT_REACH = 50.0  # metres; farther than this, the road describes the place better than a house does
ROAD_REACH = 800.0  # metres; half a mile from any road, an address would mislead


class Reverser:
    """Finds the nearest address point and the nearest road."""

    def __init__(self, gis: Gis) -> None:
        self._gis = gis
        if gis.points:
            points = gis.points.features
            rows = np.flatnonzero(gis.points.active & points.x.notna())
            self._rows = rows[np.argsort(points.x.to_numpy()[rows])]
            self._x, self._y = points.x.to_numpy()[self._rows], points.y.to_numpy()[self._rows]

    def near(self, x: float, y: float) -> tuple[list[Hit], str]:
        """Return the hits, best first, and a sentence that says how far away the best is."""
        found = [*self._point(x, y), *self._road(x, y)] if np.isfinite([x, y]).all() else []
        found.sort(key=lambda pair: pair[0] if pair[1].method != "point" or pair[0] > POINT_REACH else -1)
        if not found:
            return (
                [],
                f"No road or address point is within {ROAD_REACH:.0f} m. "
                "Check that latitude comes first and longitude is negative.",
            )
        hits = [
            hit._replace(score=round(100 - 30 * distance / ROAD_REACH), reasons=("nearest",)) for distance, hit in found
        ]
        return hits, f"{found[0][0]:.0f} m from the position given."

    def _point(self, x: float, y: float) -> list[tuple[float, Hit]]:
        if not self._gis.points:
            return []
        start, stop = np.searchsorted(self._x, (x - ROAD_REACH, x + ROAD_REACH))
        distances = np.hypot(self._x[start:stop] - x, self._y[start:stop] - y)
        if not len(distances) or distances.min() > ROAD_REACH:
            return []
        row = int(self._rows[start + distances.argmin()])
        point = self._gis.points.features.iloc[row]
        label = " ".join(filter(None, (str(point.number) if point.number >= 0 else "", point.suffix, point.street)))
        return [
            (
                distances.min(),
                Hit(
                    0,
                    "point",
                    label,
                    point.street,
                    row,
                    int(point.number),
                    point.x,
                    point.y,
                    point.community,
                    point.esn,
                    (),
                ),
            )
        ]

    def _road(self, x: float, y: float) -> list[tuple[float, Hit]]:
        gis = self._gis
        if not gis.roads:
            return []
        segments = gis.centerlines.tree.query(
            shapely.box(x - ROAD_REACH, y - ROAD_REACH, x + ROAD_REACH, y + ROAD_REACH)
        )
        segments = segments[gis.roads.active[segments] & (gis.centerlines.lengths[segments] > 0)]
        placed = gis.centerlines.place(np.full(len(segments), x), np.full(len(segments), y), segments)
        if not len(segments) or placed.distance.min() > ROAD_REACH:
            return []
        rows = np.searchsorted(gis.sides.segment.to_numpy(), segments) + (placed.left < 0)
        # Of stacked segments, the one with a range has the address.
        at = int(np.argmin(placed.distance + 0.01 * (gis.sides.high.to_numpy()[rows] < 0)))
        side, length = gis.sides.iloc[rows[at]], gis.centerlines.lengths[segments[at]]
        inset = min(END_INSET, length / 4)
        fraction = np.clip((placed.fraction[at] * length - inset) / (length - 2 * inset), 0, 1)
        exact = side.start + fraction * (side.end - side.start)
        options = [
            n
            for n in range(round(exact) - 1, round(exact) + 2)
            if side.low <= n <= side.high and side.parity & (ODD if n % 2 else EVEN)
        ]
        number = min(options, key=lambda n: abs(n - exact), default=-1)
        on_line = gis.centerlines.position(segments[at : at + 1], placed.fraction[at : at + 1])
        x, y = (np.nan, np.nan) if number >= 0 else (on_line[0][0], on_line[1][0])
        label = f"{number} {side.street}" if number >= 0 else side.street
        return [
            (
                placed.distance[at],
                Hit(0, "centerline", label, side.street, int(rows[at]), number, x, y, side.community, side.esn, ()),
            )
        ]
