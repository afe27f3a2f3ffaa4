"""Sides whose own fields are at fault. Each has a finding for that, so no guess at its numbers may make another."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Segments
from geocoder.network.index import RangeIndex, parity_of
from geocoder.network.sides import Hand, Sides, for_the_msag, sided
from parsing.text import BOTH


def lacks_end(roads: Layer[Segments], sides: Sides, end: str) -> pd.Series:
    """Say which sides have a range, but a blank or unreadable ``end``: "from" or "to"."""
    stored = sided(roads.features[Hand.LEFT.role(end)], roads.features[Hand.RIGHT.role(end)], sides)
    return (stored < 0) & (sides.high > 0)


def lacks_an_end(roads: Layer[Segments], sides: Sides) -> pd.Series:
    return lacks_end(roads, sides, "from") | lacks_end(roads, sides, "to")


def certain_index(gis: Gis, roads: Layer[Segments]) -> RangeIndex[Sides]:
    """Return the MSAG's index, in which a side that lacks an end holds only the number at its other end."""
    sides = gis.sides
    is_half = lacks_an_end(roads, sides)
    if not is_half.any():
        return gis.msag_index
    return for_the_msag(RangeIndex(sides.assign(low=sides.low.mask(is_half, sides.high)), gis.road_index.zone_fields))


def overlap_by_their_ends(ours: Sides, theirs: Sides) -> np.ndarray:
    """Say which overlapping pairs still overlap if a parity field that both ends contradict is what is wrong."""
    return (_parity_by_ends(ours) & _parity_by_ends(theirs)) != 0


def _parity_by_ends(sides: Sides) -> np.ndarray:
    stated = sides.parity.to_numpy()
    low, high = sides.low.to_numpy(), sides.high.to_numpy()
    of_ends = np.where(low > 0, parity_of(low) | parity_of(high), BOTH)
    return np.where(stated & of_ends == 0, of_ends, stated)
