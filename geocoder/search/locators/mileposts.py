"""The milepost locator."""

import re
from functools import cached_property
from math import nan

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.search.atlas import Atlas
from geocoder.search.districts import District
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import locality_of
from geocoder.search.leftovers import leftover_doubts
from geocoder.search.routes import Routes
from geocoder.search.scores import NEAREST_MARKERS, SAME_MILE, Reason, Reasons, score
from geocoder.search.streets import Streets
from parsing.addresses import vocabulary as v
from parsing.addresses.address import Address
from parsing.addresses.street import plain_words, standard_key
from parsing.columnar.frames import constant, per_value, phrase
from parsing.columnar.schema import DeclaredTable, decimal, text

_ROUTE_ROLES = {"points": "street", "markers": "route"}  # the layers that hold markers, and what names their route
_HEADINGS = v.TRAVEL_WORDS | {spelling: word.short for spelling, word in v.DIRECTIONALS.items()}
_MILE = re.compile(r"\d+(?:\.\d+)?")


class MileMarkers(DeclaredTable):
    """Every active mile marker, whether it is an address point or in a layer of markers."""

    written = text("The route's name, as the marker has it.")
    route = text("The standard key of that name, without its direction.")
    heading = text("The direction of travel, as a directional; blank if it serves both.")
    mile = decimal("The mile that is posted.")
    x = decimal("Metres east on the county's ground; NaN without geometry.")
    y = decimal("Metres north.")
    layer = text("The kind of layer that it is in.")
    id = text("Its ID in that layer.")


class Mileposts:
    def __init__(self, atlas: Atlas, streets: Streets) -> None:
        self._atlas = atlas
        self._streets = streets

    @cached_property
    def markers(self) -> MileMarkers:
        layers = self._atlas.gis.layers
        return MileMarkers.stacked([_markers_in(layers[kind], kind) for kind in _ROUTE_ROLES if kind in layers])

    def find(self, address: Address) -> list[Hit]:
        """Find a route's markers for a mile, or else suggest the nearest."""
        route, heading = _route_and_heading(address.written)
        locality = locality_of(self._atlas, address)
        of_address = locality.doubts(District()) + leftover_doubts(address, locality)
        routes = self._routes_meant(route)
        markers = self.markers[self.markers.route.isin(list(routes))]
        away = (markers.mile - float(address.milepost)).abs()
        exact = away[away < SAME_MILE].index.tolist()
        if heading:  # a marker of its own comes before one that serves both directions
            exact = [row for row in exact if markers.heading[row] == heading] or exact
        hits = []
        for row in exact or away.nsmallest(NEAREST_MARKERS).index.tolist():
            reasons = routes[markers.route[row]] + _heading_doubts(heading, markers.heading[row]) + of_address
            hits.append(self._hit(row, reasons if exact else (*reasons, Reason.NEAREST_MARKER)))
        return hits

    def _routes_meant(self, written: str) -> dict[str, Reasons]:
        """Return the keys of the routes that a name could mean. Markers may word a route as no road does."""
        routes: dict[str, Reasons] = {standard_key(written): ()}
        for meaning in self._streets.named(written):
            routes.setdefault(standard_key(_route_and_heading(meaning.street)[0]), meaning.reasons)
        if not self.markers.route.isin(list(routes)).any():
            routes = {standard_key(name): (assumption,) for name, assumption in self._routes.rewordings(written)}
        return routes

    @cached_property
    def _routes(self) -> Routes:
        return Routes(self.markers.written.unique().tolist(), self._atlas.state)

    def _hit(self, row: int, reasons: Reasons) -> Hit:
        marker = self.markers.iloc[row]
        return Hit(
            method=Method.MILEPOST,
            row=row,
            label=f"{marker.written} MILE {marker.mile:g}",
            street=marker.written,
            reasons=reasons,
            score=score(reasons),
            x=marker.x,
            y=marker.y,
        )


def _route_and_heading(name: str) -> tuple[str, str]:
    """
    >>> [_route_and_heading(name) for name in ("I-40 EASTBOUND", "I 40 W", "N HWY 5", "HWY N")]
    [('I 40', 'E'), ('I 40', 'W'), ('HWY 5', 'N'), ('HWY N', '')]
    """
    words = plain_words(name)
    for at in (-1, 0):
        is_spare = len(words) > 2 or (len(words) == 2 and words[at] in v.TRAVEL_WORDS)
        if is_spare and (heading := _HEADINGS.get(words[at])) and words[at - 1] not in v.ROUTE_ENDS:
            del words[at]
            return " ".join(words), heading
    return " ".join(words), ""


def _heading_doubts(asked: str, posted: str) -> Reasons:
    if not asked or asked == posted:
        return ()
    return (Reason.OTHER_WAY,) if posted else (Reason.EITHER_WAY,)


def _markers_in(layer: Layer, kind: str) -> MileMarkers:
    miles = per_value(layer.text("milepost"), _mile_in, float)
    marked = miles.notna() & layer.active
    features = layer.features[marked]
    routes = layer.text(_ROUTE_ROLES[kind])[marked]
    in_name = per_value(routes, lambda name: _route_and_heading(name)[1])
    elsewhere = per_value(phrase(layer.text("official")[marked], layer.text("milepost")[marked]), _travel_in)
    columns = {
        "written": routes,
        "route": per_value(routes, lambda name: standard_key(_route_and_heading(name)[0])),
        "heading": in_name.where(in_name != "", elsewhere),
        "mile": miles[marked],
        "x": features.x,
        "y": features.y,
        "layer": constant(kind, features.index),
        "id": features.id,
    }
    return MileMarkers.of(pd.DataFrame(columns))


def _travel_in(words: str) -> str:
    return next((v.TRAVEL_WORDS[word] for word in plain_words(words) if word in v.TRAVEL_WORDS), "")


def _mile_in(posted: str) -> float:
    """Read the last number, since a route's may come before it.

    >>> _mile_in("I 40 MM 7.5"), _mile_in("")
    (7.5, nan)
    """
    numbers = _MILE.findall(posted)
    return float(numbers[-1]) if numbers else nan
