"""The civic zone, in which an official name and number must be unique (Missouri §13.1)."""

import re

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from geocoder.network.sides import Hand, Sides, sided
from msag.checks.cells import cells_under, headers_by_role
from parsing import text
from parsing.columnar.frames import joined, per_value

_ROLES = ("county", "municipality", "locality", "postal")
_TRAVEL = re.compile(r"\b(?:(NORTH|SOUTH|EAST|WEST)BOUND|([NSEW])B)$", re.IGNORECASE)


def civic_zones(layer: Layer[Features], hand: Hand | None = None) -> pd.Series:
    """Return a text for each point, or for one side of each segment, that those in one civic zone share.

    One that names no place within its county is taken to be in its MSAG community, or else in its ESN.
    """
    headers = headers_by_role(layer)

    def values(name: str) -> pd.Series:
        role = hand.role(name) if hand else name
        if role in layer.features or role not in headers:
            return layer.text(role if role in layer.features else name)
        return per_value(cells_under(layer, headers[role]), text.clean_code)

    county, *places = map(values, _ROLES)
    community = values("community")
    legacy_zone = community if (community != "").any() else values("esn")
    unsaid = legacy_zone.where(joined(places, "") == "", "")
    return joined([county, *places, unsaid], "|")


def travel_directions(layer: Layer[Features]) -> pd.Series:
    """Return the initial of the direction of travel in each official name; blank if it has none."""
    return per_value(
        layer.text("official"), lambda name: found[0][0].upper() if (found := _TRAVEL.search(name)) else ""
    )


def without_travel(name: str) -> str:
    return _TRAVEL.sub("", name).strip()


def told_apart(roads: Layer[Features], ours: Sides, theirs: Sides) -> np.ndarray:
    """Say which pairs of sides are two roads, though they share a legacy name.

    The halves of a divided highway are (Missouri §15.4). So are sides in two towns, if no MSAG community says
    otherwise (§13.1.2).
    """

    def differ(left: pd.Series, right: pd.Series) -> np.ndarray:
        one, other = (sided(left, right, each).to_numpy() for each in (ours, theirs))
        return np.asarray((one != other) & (one != "") & (other != ""), bool)

    travel = travel_directions(roads)
    in_two_towns = differ(*(roads.text(hand.role("municipality")) for hand in (Hand.LEFT, Hand.RIGHT)))
    has_no_community = (ours.community == "").to_numpy() & (theirs.community == "").to_numpy()
    return np.asarray(differ(travel, travel) | (in_two_towns & has_no_community), bool)
