"""Points or road sides by the towns that they lie in, since many towns have a 12 Main St."""

from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex
from geocoder.network.intervals import Pairs
from geocoder.search.atlas import AtlasPoints, AtlasSides
from geocoder.search.localities import Locality
from geocoder.search.towns import TownName
from parsing.columnar.frames import constant, spans, texts

ANY_TOWN = ""


def town_asked(locality: Locality) -> str:
    """Return the one town outside which a locality vetoes every feature, as the index has it, or `ANY_TOWN`."""
    names = locality.town.names
    return _label(*names) if len(names) == 1 else ANY_TOWN


def _label(town: TownName) -> str:
    return f"{town.key},{town.government}"


class TownIndex:
    def __init__(self, part: AtlasPoints | AtlasSides) -> None:
        self._part = part
        self._towns = [list(map(_label, district.towns)) for district in part.distinct_districts]
        self._counts = np.array(list(map(len, self._towns)), int)
        self._townless_streets = part.index.ranges["street"][self._counts[part.district_codes] == 0].unique()

    def holders(self, houses: pd.DataFrame, most: int) -> Pairs:
        """Pair houses, by ``street``, ``number`` and ``town``, with the rows that may hold them, of either parity.

        A feature without a town may be in any, so on its street the town is not compared.
        """
        houses = houses.assign(prefix=constant("", houses.index), community=houses.town, zone_fields=COMMUNITY)
        is_anywhere = ((houses.town == ANY_TOWN) | houses.street.isin(self._townless_streets)).to_numpy()
        anywhere = np.flatnonzero(is_anywhere)
        asked, rows = self._part.index.holders(houses.take(anywhere), zone=NO_ZONE, parity=False, most=most)
        if is_anywhere.all():
            return asked, rows
        in_town = np.flatnonzero(~is_anywhere)
        index, origins = self._by_town
        asked_in_town, found = index.holders(houses.take(in_town), zone=COMMUNITY, parity=False, most=most)
        return np.concatenate([anywhere[asked], in_town[asked_in_town]]), np.concatenate([rows, origins[found]])

    @cached_property
    def _by_town(self) -> tuple[RangeIndex[pd.DataFrame], np.ndarray]:
        """An index in which a row stands once for each of its towns, and the row that each range came from."""
        stops = np.cumsum(self._counts)[self._part.district_codes]
        rows, at = spans(stops - self._counts[self._part.district_codes], stops)
        towns = texts([town for some in self._towns for town in some])
        ranges = self._part.index.ranges[["street", "prefix", "low", "high", "parity", "esn"]].take(rows)
        return RangeIndex(ranges.reset_index(drop=True).assign(community=towns.array.take(at)), COMMUNITY), rows
