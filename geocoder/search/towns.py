"""Which of a county's communities an address names, and which features lie in it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from geocoder.search.scores import TOWN_TYPO_LENGTH, Reason, Reasons
from parsing.addresses.street import standard_key


class Town(NamedTuple):
    """The community that is meant."""

    key: str = ""
    """Blank if it cannot narrow the search."""
    reasons: Reasons = ()

    def narrow(self, rows: list[int], towns: np.ndarray) -> tuple[list[int], Reasons]:
        """Keep the rows that are in this town or in none. If all are elsewhere, keep them all and give the reason."""
        if not self.key:
            return rows, ()
        inside = [row for row in rows if self.key in towns[row] or not towns[row]]
        return (inside, ()) if inside else (rows, (Reason.OTHER_COMMUNITY,))


class Towns:
    """The keys of all of a county's communities."""

    def __init__(self, keys: frozenset[str]) -> None:
        self.keys = keys
        self.meant = lru_cache(maxsize=10_000)(self._meant)

    def _meant(self, community: str) -> Town:
        key = standard_key(community.upper())
        if not key or key in self.keys:
            return Town(key)
        if all(town.endswith(("COUNTY", "CO")) for town in self.keys):  # the GIS names no town to disagree with
            return Town()
        if len(key) >= TOWN_TYPO_LENGTH and (near := one_slip_from(key, list(self.keys))):
            return Town(near, (Reason.COMMUNITY_TYPO,))
        return Town(key)


def one_slip_from(key: str, known: list[str]) -> str:
    """Return the known key that is one slip from ``key``; "" if none is, or several are.

    >>> one_slip_from("PARSI", ["PARIS", "HENRY"]), one_slip_from("HARRIS", ["HARRI", "PARRIS"])
    ('PARIS', '')
    """
    near = process.extract(key, known, scorer=OSA.distance, score_cutoff=1)
    return near[0][0] if len(near) == 1 else ""
