"""The coordinates locator: from a position to the address there."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.network.ground import END_INSET
from geocoder.network.sides import side_positions
from geocoder.search.atlas import Atlas, AtlasSides, parity_of_number
from geocoder.search.hits import Hit, Method
from geocoder.search.scores import POINT_REACH, ROAD_REACH, STACKED, Reason, score_at
from parsing.text import NO_NUMBER

_NEAREST = (Reason.NEAREST,)


class Nearby(NamedTuple):
    hit: Hit
    distance: float


class _Eastward(NamedTuple):
    """The active points that have a place, from west to east."""

    rows: np.ndarray
    x: np.ndarray
    y: np.ndarray
    addressed: np.ndarray
    """Which have a number and a street."""


class Surroundings:
    """Finds the nearest address point and the nearest road."""

    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self._gis = atlas.gis

    def find(self, x: float, y: float) -> list[Nearby]:
        """Return what is within reach of a place, the better description of it first."""
        if not np.isfinite([x, y]).all():
            return []
        point = self._nearest_point(x, y, addressed=True)
        road = self._nearest_road(x, y)
        if not point and not road:
            point = self._nearest_point(x, y, addressed=False)
        found = [each for each in (point, road) if each]
        at_a_house = point and point.distance <= POINT_REACH
        if not at_a_house:
            found.sort(key=lambda each: each.distance)
        return [Nearby(replace(hit, score=score_at(away)), self._distance_to(hit, x, y)) for hit, away in found]

    def _distance_to(self, hit: Hit, x: float, y: float) -> float:
        """Measure to the place that is reported. A number's is beside its road, which is scored by its centerline."""
        if not np.isnan(hit.x):
            return float(np.hypot(hit.x - x, hit.y - y))
        east, north = self._gis.centerlines.interpolate(self._gis.sides.iloc[[hit.row]], np.array([hit.number]))
        return float(np.hypot(east[0] - x, north[0] - y))

    def _nearest_point(self, x: float, y: float, *, addressed: bool) -> Nearby | None:
        if not self._atlas.points:
            return None
        eastward = self._eastward
        start, stop = np.searchsorted(eastward.x, (x - ROAD_REACH, x + ROAD_REACH))
        distances = np.hypot(eastward.x[start:stop] - x, eastward.y[start:stop] - y)
        distances[eastward.addressed[start:stop] != addressed] = np.inf
        if not len(distances) or distances.min() > ROAD_REACH:
            return None
        row = int(eastward.rows[start + distances.argmin()])
        point = self._gis.layers["points"].features.iloc[row]
        number = int(point.number)
        written_number = self._atlas.written_number(point.prefix, number)
        label = " ".join(filter(None, (written_number, point.suffix, point.street))) or point.get("landmark", "")
        hit = self._atlas.points.hit(
            row, Method.POINT, label=label, street=point.street, reasons=_NEAREST, number=number
        )
        return Nearby(hit, distances.min())

    def _nearest_road(self, x: float, y: float) -> Nearby | None:
        sides = self._atlas.sides
        if not sides:
            return None
        segments = self._segments_around(x, y)
        placed = self._gis.centerlines.place(np.full(len(segments), x), np.full(len(segments), y), segments)
        if not len(segments) or placed.distance.min() > ROAD_REACH:
            return None
        rows = side_positions(self._gis.sides, segments, left=placed.left >= 0)
        # Of stacked segments, the one with a range has the address.
        unranged = sides.high[rows] < 0
        at = np.argmin(placed.distance + STACKED * unranged)
        return Nearby(self._side_hit(sides, int(rows[at]), placed.fraction[at]), placed.distance[at])

    def _segments_around(self, x: float, y: float) -> np.ndarray:
        lines = self._gis.centerlines
        segments = lines.tree.query(shapely.box(x - ROAD_REACH, y - ROAD_REACH, x + ROAD_REACH, y + ROAD_REACH))
        return segments[self._gis.layers["roads"].active[segments] & (lines.lengths[segments] > 0)]

    def _side_hit(self, sides: AtlasSides, row: int, fraction: float) -> Hit:
        lines = self._gis.centerlines
        street = self._gis.sides.street.iloc[row]
        segment = sides.segment[row]
        number = _number_at(sides, row, fraction, lines.lengths[segment])
        if number != NO_NUMBER:
            label = f"{self._atlas.written_number(sides.prefix[row], number)} {street}"
            return sides.hit(row, Method.CENTERLINE, label=label, street=street, reasons=_NEAREST, number=number)
        hit = sides.hit(row, Method.CENTERLINE, label=street, street=street, reasons=_NEAREST)
        x, y = lines.position(np.array([segment]), fraction)
        return replace(hit, x=x[0], y=y[0])

    @cached_property
    def _eastward(self) -> _Eastward:
        layer = self._gis.layers["points"]
        x = layer.features["x"].to_numpy()
        y = layer.features["y"].to_numpy()
        rows = np.flatnonzero(layer.active & ~np.isnan(x))
        rows = rows[np.argsort(x[rows])]
        addressed = ((layer.features["number"] > 0) & (layer.features["street"] != "")).to_numpy()
        return _Eastward(rows, x[rows], y[rows], addressed[rows])


def _number_at(sides: AtlasSides, row: int, fraction: float, length: float) -> int:
    """Undo interpolation: return the number that a side has ``fraction`` of the way along, if it has any."""
    inset = min(END_INSET, length / 4)
    through_range = np.clip((fraction * length - inset) / (length - 2 * inset), 0, 1)
    exact = sides.start[row] + through_range * (sides.end[row] - sides.start[row])
    whole = round(exact)
    held = [
        number
        for number in (whole - 1, whole, whole + 1)
        if sides.low[row] <= number <= sides.high[row] and sides.parity[row] & parity_of_number(number)
    ]
    return min(held, key=lambda number: abs(number - exact), default=NO_NUMBER)
