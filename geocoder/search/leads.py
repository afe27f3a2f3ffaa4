"""Where to look for any number that stands before some text, if that is a plain street and town."""

from functools import cache, lru_cache
from typing import NamedTuple

from geocoder.network.names import Difference
from geocoder.search.atlas import Atlas
from geocoder.search.houses import locality_of
from geocoder.search.leftovers import leftover_doubts
from geocoder.search.localities import Locality
from geocoder.search.locators.look_alikes import UNSURE_SLIPS
from geocoder.search.scores import CLEAR_LEAD, MATCH_SCORE, Reason, Reasons, score
from geocoder.search.steps import Search
from geocoder.search.streets import Meaning
from geocoder.search.town_index import town_asked
from geocoder.search.towns import TownName
from geocoder.search.verdict import CARRIERS_DOUBTS
from parsing.addresses.address import Address
from parsing.addresses.coordinates import may_be_position
from parsing.addresses.plain import Postal

_INVITING_RIVALS = frozenset({Difference.DIRECTIONAL_MISSING, Reason.ROUTE_UNSTATED})
_NO_HELP_TO_A_MATCH = CARRIERS_DOUBTS | UNSURE_SLIPS


class Setting(NamedTuple):
    locality: Locality
    town: TownName | None
    is_open: bool
    """Whether it leaves several communities open, so that a road in one can rival a point in another."""


class Lead(NamedTuple):
    meaning: Meaning
    setting: Setting
    least_score: int
    """What a hit must score to be a match that no other street can rival."""
    rivals: list[Meaning]


class LeadReader:
    def __init__(self, atlas: Atlas, search: Search) -> None:
        self._atlas = atlas
        self._search = search
        self._setting = lru_cache(maxsize=10_000)(self._plain_setting)

    def lead(self, rest: str) -> Lead | None:
        plain = None if may_be_position(rest) else self._search.parser.street_and_postal(rest)
        if not plain:
            return None
        written, postal = plain
        setting = self._setting(postal)
        meanings = self._meanings(written, setting.locality) if setting else []
        if not setting or not meanings:
            return None
        best, *rivals = meanings
        if best.official or not _INVITING_RIVALS.isdisjoint(best.reasons):
            return None
        if self._search.namesakes.may_exist(best.street, written):
            return None
        least_score = MATCH_SCORE
        for rival in rivals:
            least_score = max(least_score, _score_to_beat(rival.reasons))
        return Lead(best, setting, least_score, rivals)

    def _plain_setting(self, postal: Postal) -> Setting | None:
        address = Address(community=postal.community, state=postal.state, zip=postal.zip)
        locality = locality_of(self._atlas, address)
        if leftover_doubts(address, locality):
            return None
        return Setting(locality, town_asked(locality), is_open=not self._atlas.is_one_community(locality))

    def _meanings(self, written: str, locality: Locality) -> list[Meaning]:
        """Return the streets that a name may mean, the likeliest first. One in another town can rival no match."""
        meanings = self._search.streets.named(written)
        if len(meanings) > 1:
            meanings = sorted(meanings, key=lambda each: -score(each.reasons))
        meanings = meanings or self._search.streets.alike(written)
        if len(meanings) > 1 and locality.town.names:
            return [each for each in meanings if self._atlas.may_be_in(each.street, locality.town.names)]
        return meanings


@cache
def _score_to_beat(rival: Reasons) -> int:
    """Return what a match must score to stand, whatever is found on a street with these doubts."""
    return score(tuple(reason for reason in rival if reason not in _NO_HELP_TO_A_MATCH)) + CLEAR_LEAD
