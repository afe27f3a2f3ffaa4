"""Which segments are bridges, ramps and the like. `resources/tables/road_kinds.toml` has the signs."""

import re
from enum import StrEnum, auto

import numpy as np

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from geocoder.network.sides import Hand
from msag.checks.cells import cells_under, readable_headers
from parsing import text
from parsing.columnar.frames import encoded, per_value, texts
from parsing.recognition.roles import header_key
from resources import table


class RoadKind(StrEnum):
    BRIDGE = auto()
    """Or a tunnel."""
    RAMP = auto()
    LIMITED = auto()
    """A limited-access road."""
    CONNECTOR = auto()
    MINOR = auto()
    """A driveway, a parking lot, a path or an unnamed alley."""


def is_of_kind(roads: Layer[Features], *kinds: RoadKind) -> np.ndarray:
    """Say which segments show, by name or by class, that they are of any of ``kinds``."""
    found = np.zeros(len(roads.features), bool)
    codes, streets = encoded(roads.text("street"))
    for kind in kinds:
        signs = table("road_kinds")[kind]
        found |= (texts(streets).str.count(signs["name"]).to_numpy() > 0)[codes]
        for headers, values in signs["fields"]:
            found |= _has_value(roads, headers, values)
    return found


def _has_value(roads: Layer[Features], headers: str, values: str) -> np.ndarray:
    found = np.zeros(len(roads.features), bool)
    for header in readable_headers(roads):
        if re.fullmatch(headers, header_key(header)):
            codes, cells = encoded(cells_under(roads, header))
            found |= per_value(texts(cells), text.clean).str.fullmatch(values).to_numpy(bool)[codes]
    return found


def is_unranged(roads: Layer[Features]) -> np.ndarray:
    ends = [hand.role(end) for hand in Hand for end in ("from", "to")]
    return (roads.features[ends] <= 0).all(axis=1).to_numpy()


def is_unaddressed_link(roads: Layer[Features]) -> np.ndarray:
    """Say which segments are bridges, ramps or connectors without a range (Tennessee §5.7, §5.8)."""
    return is_unranged(roads) & is_of_kind(roads, RoadKind.BRIDGE, RoadKind.RAMP, RoadKind.CONNECTOR)
