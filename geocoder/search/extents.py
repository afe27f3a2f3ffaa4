"""How far each street goes: through which districts, and from which number to which."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import inf

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex
from geocoder.search.districts import District


@dataclass(slots=True)
class Extent:
    """Of all a street's points and sides, whatever their prefix."""

    lowest: float = inf
    highest: float = -inf
    districts: set[District] = field(default_factory=set)


def extents_of(parts: Iterable[tuple[RangeIndex, np.ndarray, list[District]]]) -> dict[str, Extent]:
    """Each part is an index, a code for the district of each of its rows, and the districts that those stand for."""
    extents: dict[str, Extent] = {}
    for index, district_codes, districts in parts:
        street_codes, streets = index.codes("street")
        rows = np.flatnonzero(street_codes >= 0)
        codes = street_codes[rows].astype(np.int64)
        own = [extents.get(street) or extents.setdefault(street, Extent()) for street in streets.to_pylist()]
        lowest = _of_each(np.minimum, codes, index.ranges["low"].to_numpy()[rows], len(own))
        highest = _of_each(np.maximum, codes, index.ranges["high"].to_numpy()[rows], len(own))
        for extent, low, high in zip(own, lowest, highest, strict=True):
            extent.lowest = min(extent.lowest, low)
            extent.highest = max(extent.highest, high)
        pairs = np.divmod(pd.unique(codes * len(districts) + district_codes[rows]), max(len(districts), 1))
        for street, district in np.column_stack(pairs).tolist():
            own[street].districts.add(districts[district])
    return extents


def _of_each(extreme: np.ufunc, codes: np.ndarray, numbers: np.ndarray, count: int) -> list[int]:
    extremes = np.zeros(count, numbers.dtype)
    extremes[codes] = numbers
    extreme.at(extremes, codes, numbers)
    return extremes.tolist()
