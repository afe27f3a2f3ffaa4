"""The postal community, state and ZIP code of a new address, as far as the GIS shows them."""

from typing import NamedTuple

import numpy as np

from geocoder.gis.snapshot import Gis
from geocoder.network.sides import Hand
from msag.assigning.roadside import nearest_segments
from msag.assigning.terms import Lot, Place

_REACH = 800.0  # meters
_WITNESSES = 3  # the nearest addresses, which must agree


class Postal(NamedTuple):
    postal: str = ""
    state: str = ""
    zip: str = ""


def postal_at(gis: Gis, place: Place, street: str) -> Postal:
    """The side of its road says, or else its neighbors. A part on which they differ is left blank."""
    side, neighbors = _of_side(gis, place, street), _of_neighbors(gis, place)
    found = Postal(*(own or theirs for own, theirs in zip(side, neighbors, strict=True)))
    return found._replace(state=found.state or gis.state)


def _of_side(gis: Gis, place: Place, street: str) -> Postal:
    segments = nearest_segments(gis, Lot(place), street)
    if not (gis.roads and segments):
        return Postal()
    placed = gis.centerlines.place(np.array(place[:1]), np.array(place[1:]), np.array(segments))
    hand = Hand.LEFT if placed.left[0] > 0 else Hand.RIGHT
    lookup = gis.roads.lookup
    return Postal(*(lookup(hand.role(role))[segments[0]] or lookup(role)[segments[0]] for role in Postal._fields))


def _of_neighbors(gis: Gis, place: Place) -> Postal:
    if not gis.points:
        return Postal()
    away = np.hypot(gis.address_points.x.to_numpy() - place[0], gis.address_points.y.to_numpy() - place[1])
    near = np.flatnonzero((away <= _REACH) & gis.points.active)
    nearest = near[np.argsort(away[near], kind="stable")[:_WITNESSES]]
    said = (set(gis.points.lookup(role)[nearest]) - {""} for role in Postal._fields)
    return Postal(*(values.pop() if len(values) == 1 else "" for values in said))
