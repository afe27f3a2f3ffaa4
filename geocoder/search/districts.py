"""The communities, ZIP code and state in which each feature lies."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.search.towns import TownName, town_name
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import joined
from parsing.text import clean_code, whole_number

TOWN_ROLES = ("postal", "municipality", "locality")
"""The roles that name a community, beside the MSAG's."""

_GAP = "\x1f"
_NO_TOWN = frozenset({"", "UNINCORPORATED", "UNINC", "UNKNOWN"})
_SHORTEST_ZIP = 3  # Puerto Rico's, once a spreadsheet has dropped two zeros


class District(NamedTuple):
    """Each part is empty where the GIS does not say."""

    towns: frozenset[TownName] = frozenset()
    zips: frozenset[str] = frozenset()
    states: frozenset[str] = frozenset()

    def filled_from(self, other: "District") -> "District":
        return District(self.towns or other.towns, self.zips or other.zips, self.states or other.states)


def united(districts: Iterable[District]) -> District:
    return District(*(frozenset().union(*parts) for parts in zip(*set(districts), strict=True)))


def districts_of(towns: list[pd.Series], zips: pd.Series, states: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """Return some `District`s, and the position among them of each feature's."""
    codes, distinct = pd.factorize(joined([zips, states, *towns], _GAP))
    districts = np.empty(len(distinct), object)
    for at, fields in enumerate(distinct.tolist()):
        districts[at] = _district(*fields.split(_GAP))
    return districts, codes.astype(np.int32)


def town_names_in(towns: list[pd.Series]) -> list[str]:
    return [name for column in towns for name in column.unique().tolist() if clean_code(name) not in _NO_TOWN]


def _district(zip_field: str, state_field: str, *towns: str) -> District:
    code = _zip_code(zip_field)
    state = clean_code(state_field)
    state = state if state in v.STATE_CODES else v.STATE_NAMES.get(tuple(state.split()), state_of_zip(code))
    names = frozenset(town_name(town) for town in towns if clean_code(town) not in _NO_TOWN)
    return District(names, frozenset({code} - {""}), frozenset({state} - {""}))


def _zip_code(field: str) -> str:
    """
    >>> [_zip_code(field) for field in ("2139", "38201.0", "38201-1234", "21391234", "0")]
    ['02139', '38201', '38201', '02139', '']
    """
    digits = str(max(whole_number(field.partition("-")[0].strip().partition(" ")[0]), 0))
    digits = digits[:-4] if len(digits) > 5 else digits
    return digits.zfill(5) if len(digits) >= _SHORTEST_ZIP else ""


def state_of_zip(code: str) -> str:
    return v.STATES_BY_ZIP.get(code[:3], "")
