"""The milepost locator."""

import re
from functools import cached_property
from math import nan

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.search.atlas import Atlas
from geocoder.search.hits import Hit, Method
from geocoder.search.scores import NEAREST_MARKERS, SAME_MILE, Reason, Reasons, score
from parsing.addresses.address import Address
from parsing.addresses.street import standard_key
from parsing.columnar.frames import constant, per_value
from parsing.columnar.schema import DeclaredTable, decimal, text

_ROUTE_ROLES = {"points": "street", "markers": "route"}  # the layers that hold markers, and what names their route
_MILE = re.compile(r"\d+(?:\.\d+)?")


class MileMarkers(DeclaredTable):
    """Every active mile marker, whether it is an address point or in a layer of markers."""

    route = text("The standard key of the route's name.")
    mile = decimal("The mile that is posted.")
    x = decimal("Metres east on the county's ground; NaN without geometry.")
    y = decimal("Metres north.")
    layer = text("The kind of layer that it is in.")
    id = text("Its ID in that layer.")


class Mileposts:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas

    @cached_property
    def markers(self) -> MileMarkers:
        layers = self._atlas.gis.layers
        return MileMarkers.stacked([_markers_in(layers[kind], kind) for kind in _ROUTE_ROLES if kind in layers])

    def find(self, address: Address) -> list[Hit]:
        """Find a route's markers for a mile, or else suggest the nearest."""
        streets = [likeness.street for likeness in self._atlas.names.spellings(address.written)]
        routes = {standard_key(name) for name in (address.written, *streets)}
        miles = self.markers.mile[self.markers.route.isin(routes)]
        away = (miles - float(address.milepost)).abs()
        if exact := away[away < SAME_MILE].index.tolist():
            return [self._hit(row, address.written, ()) for row in exact]
        nearest = away.nsmallest(NEAREST_MARKERS).index.tolist()
        return [self._hit(row, address.written, (Reason.NEAREST_MARKER,)) for row in nearest]

    def _hit(self, row: int, route: str, reasons: Reasons) -> Hit:
        marker = self.markers.iloc[row]
        return Hit(
            method=Method.MILEPOST,
            row=row,
            label=f"{route} MILE {marker.mile:g}",
            street=route,
            reasons=reasons,
            score=score(reasons),
            x=marker.x,
            y=marker.y,
        )


def _markers_in(layer: Layer, kind: str) -> MileMarkers:
    miles = per_value(layer.text("milepost"), _mile_in, float)
    marked = miles.notna() & layer.active
    features = layer.features[marked]
    columns = {
        "route": per_value(layer.text(_ROUTE_ROLES[kind])[marked], standard_key),
        "mile": miles[marked],
        "x": features.x,
        "y": features.y,
        "layer": constant(kind, features.index),
        "id": features.id,
    }
    return MileMarkers.of(pd.DataFrame(columns))


def _mile_in(posted: str) -> float:
    """Read the last number, since a route's may come before it.

    >>> _mile_in("I 40 MM 7.5"), _mile_in("")
    (7.5, nan)
    """
    numbers = _MILE.findall(posted)
    return float(numbers[-1]) if numbers else nan
