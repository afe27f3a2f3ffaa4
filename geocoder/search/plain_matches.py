"""The plain matches of a list, found all at once: a plain address, one street that it can mean, and one point there.

Only what `Search` would match to that very point, for the same reasons, is settled here. Anything else is left to it.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas, AtlasPoints
from geocoder.search.districts import District
from geocoder.search.houses import locality_of
from geocoder.search.leftovers import leftover_doubts
from geocoder.search.localities import Locality
from geocoder.search.locators.centerlines import beyond_its_alias
from geocoder.search.locators.look_alikes import UNSURE_SLIPS
from geocoder.search.scores import CLEAR_LEAD, CROWDED, MATCH_SCORE, Reason, Reasons, score
from geocoder.search.steps import Search
from geocoder.search.streets import Meaning
from geocoder.search.town_index import TownIndex, town_asked
from geocoder.search.verdict import CARRIERS_DOUBTS
from parsing.addresses.address import Address
from parsing.addresses.coordinates import may_be_position
from parsing.addresses.plain import Postal
from parsing.columnar.frames import texts

_INVITING_RIVALS = frozenset({Difference.DIRECTIONAL_MISSING, Reason.ROUTE_UNSTATED})
_NO_HELP_TO_A_MATCH = CARRIERS_DOUBTS | UNSURE_SLIPS


class PlainMatches(NamedTuple):
    """Each field has a value for each match."""

    asked: np.ndarray
    """Position among the addresses."""
    rows: np.ndarray
    """Position among the points."""
    streets: pd.Series
    reasons: np.ndarray
    """Position in ``distinct_reasons``."""
    distinct_reasons: list[Reasons]


class _Setting(NamedTuple):
    locality: Locality
    town: str
    is_open: bool
    """Whether it leaves several communities open, so that a road in one can rival a point in another."""


class _Lead(NamedTuple):
    """Where to look for any number that stands before some text."""

    meaning: Meaning
    setting: _Setting
    least_score: int
    """What a point must score to be a match that no other street can rival."""


_Leads = list[_Lead | None]


class PlainMatcher:
    def __init__(self, atlas: Atlas, points: AtlasPoints, search: Search) -> None:
        self._atlas = atlas
        self._points = points
        self._search = search
        self._point_index = TownIndex(points)
        self._side_index = TownIndex(atlas.sides) if atlas.sides else None
        self._setting = lru_cache(maxsize=10_000)(self._plain_setting)

    def find(self, numbers: np.ndarray, codes: np.ndarray, rests: Iterable[str]) -> PlainMatches:
        """Match addresses, each given as a house number and as the position in ``rests`` of what follows it."""
        leads = [self._lead(rest) for rest in rests]
        streets = texts([lead.meaning.street if lead else "" for lead in leads])
        towns = texts([lead.setting.town if lead else "" for lead in leads])
        houses = pd.DataFrame({"number": numbers, "lead": codes})
        houses = houses.assign(street=streets.array.take(codes), town=towns.array.take(codes))
        houses = self._with_lone_points(houses)
        houses = houses.drop(self._ranged_elsewhere(houses, leads))
        houses = houses.drop(self._beyond_aliases(houses, leads))
        codes, distinct = self._reasons(houses, leads)
        houses = houses[codes >= 0]
        return PlainMatches(houses.index.to_numpy(), houses.row.to_numpy(), houses.street, codes[codes >= 0], distinct)

    def _lead(self, rest: str) -> _Lead | None:
        plain = None if may_be_position(rest) else self._search.parser.street_and_postal(rest)
        if not plain:
            return None
        written, postal = plain
        setting = self._setting(postal)
        meanings = self._meanings(written, setting.locality) if setting else []
        if not setting or not meanings:
            return None
        best, *others = meanings
        if best.official or not _INVITING_RIVALS.isdisjoint(best.reasons):
            return None
        if self._search.namesakes.may_exist(best.street, written):
            return None
        least_score = max(map(_score_to_beat, others), default=MATCH_SCORE)
        return _Lead(best, setting, least_score)

    def _plain_setting(self, postal: Postal) -> _Setting | None:
        address = Address(community=postal.community, state=postal.state, zip=postal.zip)
        locality = locality_of(self._atlas, address)
        if leftover_doubts(address, locality):
            return None
        return _Setting(locality, town_asked(locality), is_open=not self._atlas.is_one_community(locality))

    def _meanings(self, written: str, locality: Locality) -> list[Meaning]:
        """Return the streets that a name may mean, the likeliest first. One in another town can rival no match."""
        meanings = self._search.streets.named(written)
        if len(meanings) > 1:
            meanings = sorted(meanings, key=lambda each: -score(each.reasons))
        meanings = meanings or self._search.streets.alike(written)
        if len(meanings) > 1 and locality.town.names:
            return [each for each in meanings if self._atlas.may_be_in(each.street, locality.town.names)]
        return meanings

    def _with_lone_points(self, houses: pd.DataFrame) -> pd.DataFrame:
        """Keep the houses that have one point in their town, which is for the whole structure, and add its ``row``."""
        asked, rows = self._point_index.holders(houses, most=2)
        is_kept = (np.bincount(asked)[asked] == 1) & np.asarray(self._points.is_bare)[rows]
        return houses.take(asked[is_kept]).assign(row=rows[is_kept])

    def _ranged_elsewhere(self, houses: pd.DataFrame, leads: _Leads) -> pd.Index:
        """Return the houses whose number a road may hold in another community than their point's."""
        sides = self._atlas.sides
        if not sides or not self._side_index:
            return houses.index[:0]
        houses = houses[np.array([bool(lead and lead.setting.is_open) for lead in leads], bool)[houses.lead]]
        asked, rows = self._side_index.holders(houses, most=CROWDED)
        is_elsewhere = sides.community[rows] != self._points.community[houses.row.to_numpy()[asked]]
        has_more = np.bincount(asked)[asked] == CROWDED
        return houses.index[np.unique(asked[is_elsewhere | has_more])]

    def _beyond_aliases(self, houses: pd.DataFrame, leads: _Leads) -> list[int]:
        """Return the houses that were named by an alias of other blocks than their own."""
        aliases = {at: lead.meaning for at, lead in enumerate(leads) if lead and lead.meaning.segments is not None}
        aliased = houses.loc[houses.lead.isin(list(aliases)), ["lead", "number"]].itertuples(name=None)
        return [at for at, lead, number in aliased if beyond_its_alias(self._atlas, aliases[lead], number)]

    def _reasons(self, houses: pd.DataFrame, leads: _Leads) -> tuple[np.ndarray, list[Reasons]]:
        """Judge each lead once in each district. Return a code for each house, -1 for no match, and what they mean."""
        rows = houses.row.to_numpy()
        districts = self._points.district_codes[rows]
        pairs = houses.lead.to_numpy() * (districts.max(initial=0) + 1) + districts
        _, firsts, pair_codes = np.unique(pairs, return_index=True, return_inverse=True)
        judged = zip(houses.lead.to_numpy()[firsts].tolist(), self._points.districts[rows[firsts]], strict=True)
        reasons = pd.Series([_if_matched(leads[lead], district) for lead, district in judged], dtype=object)
        codes, distinct = pd.factorize(reasons)
        return codes[pair_codes], distinct.tolist()


def _if_matched(lead: _Lead | None, district: District) -> Reasons | None:
    """Return the reasons of a point in a district, if they make it a match."""
    if not lead or lead.setting.locality.asks_more_of(district):
        return None
    reasons = lead.meaning.reasons + lead.setting.locality.doubts(district)
    return reasons if score(reasons) >= lead.least_score else None


def _score_to_beat(rival: Meaning) -> int:
    """Return what a match must score to stand, whatever is found on another street."""
    at_most = score(tuple(reason for reason in rival.reasons if reason not in _NO_HELP_TO_A_MATCH))
    return max(at_most + CLEAR_LEAD, MATCH_SCORE)
