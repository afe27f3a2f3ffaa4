"""The GIS under its official addresses: spelled-out names in civic zones (Missouri §13.1)."""

import re

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.index import COMMUNITY, Ranges
from geocoder.network.sides import Hand, side_positions, sided
from msag.checks.civic import civic_zones
from msag.compare.rules import nearest_segments
from msag.rehearsal.tables import Entries
from parsing.addresses.street import parse_street
from parsing.columnar.frames import constant, encoded, joined, per_value, pick, texts

_PLACES = ("municipality", "locality", "postal")
PLACE_NAMES = (*_PLACES, "beside")
"""The columns of `Entries` that an ALI's community may be, where the layer has no MSAG communities."""
_NO_PLACE = r"UNINC.*|UNKNOWN|NONE"
_NOT_VALID = ("N", "NO", "FALSE")  # a blank means yes (Missouri §3.7.8)


def entries_of(gis: Gis) -> tuple[Entries, Entries]:
    """Return the points and the sides. What an official address shares is only compared, so a number stands for it."""
    points, sides = _point_entries(gis), _side_entries(gis)
    of_points, of_sides = np.split(encoded(pd.concat([points.civic, sides.civic]))[0], [len(points)])
    return points.assign(civic=texts(of_points, points.index)), sides.assign(civic=texts(of_sides, sides.index))


def _point_entries(gis: Gis) -> Entries:
    if not gis.points:
        return Entries.blank()
    points = gis.point_index.ranges
    entries = Ranges.only(points).assign(suffix=points.suffix, validates=True, **_official_address(gis.points))
    if gis.road_index.zone_fields & COMMUNITY and not gis.point_index.zone_fields & COMMUNITY:
        segments, left = nearest_segments(gis, points.x.to_numpy(), points.y.to_numpy(), points.street, np.inf)
        entries["beside"] = pick(gis.sides[["community"]], side_positions(gis.sides, segments, left)).community
        names_none = (entries[list(_PLACES)] == "").all(axis=1)
        entries["civic"] += entries["beside"].where(names_none, "")
    return Entries.filled(entries)


def _side_entries(gis: Gis) -> Entries:
    if not gis.roads:
        return Entries.blank()
    sides = gis.sides
    left, right = (_official_address(gis.roads, hand) for hand in Hand)
    addresses = {name: sided(left[name], right[name], sides) for name in left}
    valid = sided(gis.roads.text("valid_left"), gis.roads.text("valid_right"), sides)
    return Entries.filled(Ranges.only(sides).assign(validates=~valid.isin(_NOT_VALID), **addresses))


def towns(entries: pd.DataFrame) -> pd.Series:
    """Return the place by which each entry's official address is written."""
    town = entries["community"]
    for name in reversed(PLACE_NAMES):
        town = entries[name].where(entries[name] != "", town)
    return town


def _official_address(layer: Layer[Features], hand: Hand | None = None) -> dict[str, pd.Series]:
    def values(name: str) -> pd.Series:
        return layer.text(hand.role(name) if hand and hand.role(name) in layer.features else name)

    official = layer.text("official")
    unspelled = layer.text("street")[official == ""]
    official = official.where(official != "", per_value(unspelled, _spelled_out))
    places = {name: values(name) for name in _PLACES}
    # An ESN is no part of an official address, so it cannot stand in for a zone here as it does in the checks.
    has_zones = any((column != "").any() for column in (*places.values(), values("community")))
    zones = civic_zones(layer, hand) if has_zones else constant("", official.index)
    named = {name: per_value(column, _place_named) for name, column in places.items()}
    return {"official": official, "civic": joined([official, zones], "|"), "state": values("state"), **named}


def _place_named(value: str) -> str:
    return "" if re.fullmatch(_NO_PLACE, value) else value


def _spelled_out(street: str) -> str:
    return str(parse_street(street).spelled()).upper() if street else ""
