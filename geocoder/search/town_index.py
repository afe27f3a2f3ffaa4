"""Points or road sides by the towns that they lie in, since many towns have a 12 Main St."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.network.grouping import SPAN
from geocoder.network.index import NO_ZONE
from geocoder.network.intervals import Intervals, Pairs
from geocoder.search.atlas import AtlasPoints, AtlasSides
from geocoder.search.localities import Locality
from geocoder.search.towns import TownName
from parsing.columnar.frames import constant, spans, texts

_ANY_TOWN = -1


def town_asked(locality: Locality) -> TownName | None:
    """Return the one town outside which a locality vetoes every feature, if there is one."""
    names = locality.town.names
    return next(iter(names)) if len(names) == 1 else None


class TownIndex:
    def __init__(self, part: AtlasPoints | AtlasSides) -> None:
        self._part = part
        self._codes: dict[TownName | None, int] = {None: _ANY_TOWN}
        towns = (town for district in part.distinct_districts for town in district.towns)
        self._towns = np.array([self._codes.setdefault(town, len(self._codes)) for town in towns], np.int64)
        self._counts = np.array([len(district.towns) for district in part.distinct_districts], int)
        self._streets, _ = part.index.codes("street")
        self._townless_streets = np.unique(self._streets[self._counts[part.district_codes] == 0])

    def holders(
        self, numbers: np.ndarray, codes: np.ndarray, streets: pd.Series, towns: Sequence[TownName | None], most: int
    ) -> Pairs:
        """Pair numbers with the rows that may hold them, of either parity. ``codes`` say on which street in which town.

        A feature without a town may be in any, so on its street the town is not compared.
        """
        street_codes = self._part.index.street_codes(streets)
        town_codes = np.array([self._codes.get(town, 0) for town in towns], np.int64)  # no feature's town is 0
        is_anywhere = (town_codes == _ANY_TOWN) | np.isin(street_codes, self._townless_streets)
        anywhere = np.flatnonzero((is_anywhere & (street_codes >= 0))[codes])
        asked, rows = self._anywhere(numbers[anywhere], texts(streets.array.take(codes[anywhere])), most)
        is_in_town = ~is_anywhere & (street_codes >= 0)
        if not is_in_town.any():
            return anywhere[asked], rows
        keys, intervals = self._by_town
        groups = np.where(is_in_town, keys.get_indexer(pd.Index(self._key(street_codes, town_codes))), -1)[codes]
        in_town = np.flatnonzero(groups >= 0)
        wanted = groups[in_town] * SPAN + numbers[in_town]
        asked_in_town, found = intervals.meeting(wanted, wanted, most)
        return np.concatenate([anywhere[asked], in_town[asked_in_town]]), np.concatenate([rows, intervals.rows[found]])

    def _anywhere(self, numbers: np.ndarray, streets: pd.Series, most: int) -> Pairs:
        if not len(numbers):
            return np.empty(0, np.intp), np.empty(0, np.intp)
        blank = constant("", streets.index)
        houses = pd.DataFrame({"number": numbers, "street": streets, "prefix": blank, "zone_fields": NO_ZONE})
        return self._part.index.holders(houses, zone=NO_ZONE, parity=False, most=most)

    def _key(self, streets: np.ndarray, towns: np.ndarray) -> np.ndarray:
        return streets.astype(np.int64) * len(self._codes) + towns

    @cached_property
    def _by_town(self) -> tuple[pd.Index, Intervals]:
        """The keys of the streets in their towns, and a line on which each has a stretch for its unprefixed ranges."""
        ranges = self._part.index.ranges
        low = ranges["low"].to_numpy(np.int64)
        high = ranges["high"].to_numpy(np.int64)
        usable = np.flatnonzero((self._streets >= 0) & (high >= 0) & (low <= high) & (ranges["prefix"] == ""))
        districts = self._part.district_codes[usable]
        stops = np.cumsum(self._counts)[districts]
        which, at = spans(stops - self._counts[districts], stops)
        rows = usable[which]
        groups, keys = pd.factorize(self._key(self._streets[rows], self._towns[at]))
        return pd.Index(keys), Intervals(groups * SPAN + low[rows], groups * SPAN + high[rows], rows)
