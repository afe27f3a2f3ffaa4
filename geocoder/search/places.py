"""Placing hits on the map and naming their features and agencies, all at once."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from geocoder.network.sides import Hand
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, Method
from geocoder.search.locators.mileposts import Mileposts
from parsing.columnar.frames import constant, per_value, texts

_DEGREE_PLACES = 7  # about a centimetre
_ESN_WIDTH = 3  # ESNs are compared without their leading zeros, but shown with them
_ON_SIDES = frozenset({Method.CENTERLINE, Method.RANGE, Method.INTERSECTION})


class Places:
    """Describes the hits of one county."""

    def __init__(self, atlas: Atlas, mileposts: Mileposts) -> None:
        self._gis = atlas.gis
        self._sides = atlas.sides
        self._points = atlas.points
        self._mileposts = mileposts

    def describe(self, hits: Sequence[Hit]) -> dict[str, np.ndarray]:
        """Return columns with a value for each hit. A hit without geometry has NaN for its degrees."""
        on_road = np.array([hit.method in _ON_SIDES for hit in hits], bool)
        x, y = self.positions(hits)
        return self._surroundings(x, y, np.array([shown_esn(hit.esn) for hit in hits], object)) | self._features(
            hits, on_road
        )

    def describe_points(self, rows: np.ndarray) -> dict[str, np.ndarray | pd.Series]:
        """Return what `describe` would of hits on these points, and the points' numbers and communities."""
        assert self._points
        features = self._gis.layers["points"].features
        index = pd.RangeIndex(len(rows))
        x = np.asarray(self._points.x)[rows]
        y = np.asarray(self._points.y)[rows]
        esns = per_value(texts(self._points.index.ranges.esn.array.take(rows)), shown_esn, object)
        return {
            **self._surroundings(x, y, esns.to_numpy()),
            "layer": constant("points", index),
            "feature_id": texts(features.id.array.take(rows)),
            "side": constant("", index),
            "number": self._points.number[rows],
            "community": texts(self._points.index.ranges.community.array.take(rows)),
        }

    def _surroundings(self, x: np.ndarray, y: np.ndarray, own_esns: np.ndarray) -> dict[str, np.ndarray]:
        """Return the degrees, the ESN and the agencies of some places. ``own_esns`` are as they are shown."""
        ground = self._gis.ground
        # pyproj takes an array of one number for a number
        degrees = ground.degrees(x, y) if len(x) > 1 else ground.degrees(x.tolist(), y.tolist())
        longitude, latitude = np.round(degrees, _DEGREE_PLACES)
        areas = self._gis.areas_at(x, y)
        esns = own_esns.copy()
        lacking = np.flatnonzero(own_esns == "")
        esns[lacking] = list(map(shown_esn, areas["esn"][lacking]))
        return {**areas, "longitude": longitude, "latitude": latitude, "esn": esns}

    def positions(self, hits: Sequence[Hit]) -> tuple[np.ndarray, np.ndarray]:
        """Return each hit's own place, or else the place of its number along its side."""
        x = np.array([hit.x for hit in hits], float)
        y = np.array([hit.y for hit in hits], float)
        on_road = np.array([hit.method in _ON_SIDES for hit in hits], bool)
        unplaced = np.flatnonzero(on_road & np.isnan(x)).tolist()
        sides = self._sides
        if sides and unplaced:
            rows = np.array([hits[at].row for at in unplaced])
            numbers = np.array([hits[at].number for at in unplaced])
            ranges = {
                "segment": sides.segment[rows],
                "left": sides.left[rows],
                "start": sides.start[rows],
                "end": sides.end[rows],
            }
            x[unplaced], y[unplaced] = self._gis.centerlines.interpolate(ranges, numbers)
        return x, y

    def _features(self, hits: Sequence[Hit], on_road: np.ndarray) -> dict[str, np.ndarray]:
        """Return each hit's layer, its ID there, and its side of the road."""
        rows = np.array([hit.row for hit in hits], int)
        methods = np.array([hit.method for hit in hits], object)
        on_marker = methods == Method.MILEPOST
        on_point = ~on_road & ~on_marker
        layer = np.full(len(hits), "", object)
        ids = np.full(len(hits), "", object)
        side = np.full(len(hits), "", object)
        if self._sides and on_road.any():
            layer[on_road] = "roads"
            ids[on_road] = self._gis.sides.id.array.take(rows[on_road]).tolist()
            sided = on_road & (methods != Method.INTERSECTION)
            side[sided] = np.where(self._sides.left[rows[sided]], Hand.LEFT, Hand.RIGHT).tolist()
        if on_point.any():
            layer[on_point] = "points"
            ids[on_point] = self._gis.layers["points"].features.id.array.take(rows[on_point]).tolist()
        if on_marker.any():
            markers = self._mileposts.markers
            layer[on_marker] = markers.layer.array.take(rows[on_marker]).tolist()
            ids[on_marker] = markers.id.array.take(rows[on_marker]).tolist()
        return {"layer": layer, "feature_id": ids, "side": side}


def shown_esn(esn: str) -> str:
    return esn.zfill(_ESN_WIDTH) if esn else ""
