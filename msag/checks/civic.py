"""The civic zone, in which an official name and number must be unique (Missouri §13.1)."""

import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from geocoder.network.sides import Hand
from msag.checks.cells import cells_under, headers_by_role
from parsing import text
from parsing.columnar.frames import joined, per_value

_ROLES = ("county", "municipality", "locality", "postal")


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
