"""The plain matches of a list, found all at once: a plain address, one street that it can mean, and one place there.

Only what `Search` would match to that very point or side, for the same reasons, is settled here. It gets the rest.
"""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import parity_of
from geocoder.network.intervals import Pairs
from geocoder.search.atlas import Atlas, AtlasPoints, AtlasSides
from geocoder.search.districts import District
from geocoder.search.hits import Hit, Method
from geocoder.search.leads import Lead, LeadReader
from geocoder.search.locators.centerlines import short_name
from geocoder.search.scores import CROWDED, Reason, Reasons, score
from geocoder.search.steps import Search
from geocoder.search.town_index import TownIndex
from geocoder.search.towns import town_name
from parsing.addresses.street import standard_key
from parsing.columnar.frames import texts


class PlainPoints(NamedTuple):
    """Each field has a value for each match."""

    asked: np.ndarray
    """Position among the addresses."""
    rows: np.ndarray
    """Position among the points."""
    streets: pd.Series
    reasons: np.ndarray
    """Position in ``distinct_reasons``."""
    distinct_reasons: list[Reasons]


class PlainMatches(NamedTuple):
    on_points: PlainPoints
    on_sides: dict[int, Hit]
    """By position among the addresses."""


class _Houses:
    """Addresses, each as a house number and the position of its lead. Methods take positions among them."""

    def __init__(self, numbers: np.ndarray, codes: np.ndarray, leads: list[Lead]) -> None:
        self.numbers = numbers
        self.codes = codes
        self.leads = leads
        self.streets = texts([lead.meaning.street for lead in leads])
        self.is_open = np.array([lead.setting.is_open for lead in leads], bool)[codes]
        self.is_aliased = np.array([lead.meaning.segments is not None for lead in leads], bool)[codes]
        self._towns = [lead.setting.town for lead in leads]

    def lead(self, house: int) -> Lead:
        return self.leads[self.codes[house]]

    def holders(self, index: TownIndex, houses: np.ndarray, most: int) -> Pairs:
        """Pair some houses with the rows that may hold them in their towns."""
        if not len(houses):
            return houses, houses
        asked, rows = index.holders(self.numbers[houses], self.codes[houses], self.streets, self._towns, most)
        return houses[asked], rows

    def counts(self, houses: np.ndarray) -> np.ndarray:
        """Say how often every house stands among some."""
        return np.bincount(houses, minlength=len(self.numbers))


class PlainMatcher:
    def __init__(self, atlas: Atlas, points: AtlasPoints, search: Search) -> None:
        self._atlas = atlas
        self._points = points
        self._reader = LeadReader(atlas, search)
        self._point_index = TownIndex(points)
        self._side_index = TownIndex(atlas.sides) if atlas.sides else None

    def find(self, numbers: np.ndarray, codes: np.ndarray, rests: Iterable[str]) -> PlainMatches:
        """Match addresses, each given as a house number and as the position in ``rests`` of what follows it."""
        leads = list(map(self._reader.lead, rests))
        has_lead = np.array([lead is not None for lead in leads], bool)
        asked = np.flatnonzero(has_lead[codes])
        houses = _Houses(numbers[asked], (np.cumsum(has_lead) - 1)[codes[asked]], list(filter(None, leads)))
        pointed, rows = houses.holders(self._point_index, np.arange(len(asked)), most=2)
        counts = houses.counts(pointed)
        is_lone = (counts[pointed] == 1) & np.asarray(self._points.is_bare)[rows]
        on_points = self._on_points(houses, pointed[is_lone], rows[is_lone])
        on_sides = self._on_sides(houses, np.flatnonzero((counts == 0) & ~houses.is_aliased))
        return PlainMatches(
            on_points._replace(asked=asked[on_points.asked]), {int(asked[at]): hit for at, hit in on_sides.items()}
        )

    def _on_points(self, houses: _Houses, pointed: np.ndarray, rows: np.ndarray) -> PlainPoints:
        """Judge the houses that have one point in their town, which is for the whole structure."""
        point_of = np.full(len(houses.numbers), -1)
        point_of[pointed] = rows
        point_of[self._ranged_elsewhere(houses, pointed[houses.is_open[pointed]], point_of)] = -1
        point_of[self._beyond_aliases(houses, pointed[houses.is_aliased[pointed]])] = -1
        kept = np.flatnonzero(point_of >= 0)
        reasons, distinct = self._reasons(houses.leads, houses.codes[kept], point_of[kept])
        matched = kept[reasons >= 0]
        streets = texts(houses.streets.array.take(houses.codes[matched]))
        return PlainPoints(matched, point_of[matched], streets, reasons[reasons >= 0], distinct)

    def _ranged_elsewhere(self, houses: _Houses, some: np.ndarray, point_of: np.ndarray) -> np.ndarray:
        """Return the houses whose number a road may hold in another community than their point's."""
        sides = self._atlas.sides
        if not sides or not self._side_index:
            return some[:0]
        held, rows = houses.holders(self._side_index, some, most=CROWDED)
        is_elsewhere = sides.community[rows] != self._points.community[point_of[held]]
        return held[is_elsewhere | (houses.counts(held)[held] == CROWDED)]

    def _beyond_aliases(self, houses: _Houses, some: np.ndarray) -> np.ndarray:
        """Return the houses that may have been named by an alias of other blocks than their own."""
        sides = self._atlas.sides
        if not sides or not self._side_index:
            return some[:0]
        held, rows = houses.holders(self._side_index, some, most=CROWDED)
        segments = zip(held.tolist(), sides.segment[rows].tolist(), strict=True)
        within = [house for house, segment in segments if segment in (houses.lead(house).meaning.segments or ())]
        return np.setdiff1d(some, within)

    def _reasons(self, leads: list[Lead], codes: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, list[Reasons]]:
        """Judge each lead once in each district. Return a code for each point, -1 for no match, and what they mean."""
        districts = self._points.distinct_districts
        pair_codes, pairs = pd.factorize(codes * len(districts) + self._points.district_codes[rows])
        judged = (divmod(pair, len(districts)) for pair in pairs.tolist())
        reasons = pd.Series([_if_matched(leads[lead], districts[district]) for lead, district in judged], dtype=object)
        reason_codes, distinct = pd.factorize(reasons)
        return reason_codes[pair_codes], distinct.tolist()

    def _on_sides(self, houses: _Houses, pointless: np.ndarray) -> dict[int, Hit]:
        """Judge the houses that have no point in their town, and one side."""
        sides = self._atlas.sides
        if not sides or not self._side_index:
            return {}
        held, rows = houses.holders(self._side_index, pointless, most=CROWDED)
        fits = np.asarray(sides.parity)[rows] & parity_of(houses.numbers[held]) != 0
        is_lone = fits & (houses.counts(held[fits])[held] == 1) & (houses.counts(held)[held] < CROWDED)
        lone = zip(held[is_lone].tolist(), rows[is_lone].tolist(), strict=True)
        hits = ((at, self._on_side(sides, row, houses.lead(at), int(houses.numbers[at]))) for at, row in lone)
        return {at: hit for at, hit in hits if hit}

    def _on_side(self, sides: AtlasSides, row: int, lead: Lead, number: int) -> Hit | None:
        street, of_name, *_ = lead.meaning
        locality = lead.setting.locality
        district = sides.districts[row]
        reasons = (*of_name, *short_name(street, of_name), *locality.doubts(district), Reason.INTERPOLATED)
        if score(reasons) < lead.least_score or self._may_yield_to_a_point(lead, sides.community[row], district):
            return None
        label = f"{self._atlas.written_number('', number)} {street}"
        return sides.hit(row, Method.CENTERLINE, label=label, street=street, reasons=reasons, number=number)

    def _may_yield_to_a_point(self, lead: Lead, community: str, district: District) -> bool:
        """A point displaces a side from another spelling of its street, or from another town by its community."""
        if standard_key(lead.meaning.street) in [standard_key(rival.street) for rival in lead.rivals]:
            return True
        names = lead.setting.locality.town.names
        is_asked_for = town_name(community) in names & district.towns
        return bool(names) and (not is_asked_for or lead.meaning.street in self._streets_lacking_community)

    @cached_property
    def _streets_lacking_community(self) -> set[str]:
        points = self._points.index.ranges
        return set(points["street"][points["community"] == ""].unique().tolist())


def _if_matched(lead: Lead, district: District) -> Reasons | None:
    """Return the reasons of a point in a district, if they make it a match."""
    locality = lead.setting.locality
    if locality.asks_more_of(district):
        return None
    reasons = lead.meaning.reasons + locality.doubts(district)
    return reasons if score(reasons) >= lead.least_score else None
