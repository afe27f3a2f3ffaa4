"""What an address says of its community, ZIP code and state. Each narrows the candidates, or vetoes them."""

from collections.abc import Callable, Iterable

from geocoder.search.districts import District, state_of_zip
from geocoder.search.scores import MATCH_SCORE, Reason, Reasons, score
from geocoder.search.towns import Town, Towns

Judge = Callable[[District], Reasons]
"""Stands in for `Locality.doubts`, and like it must veto a district of another town."""


class Locality:
    """``county`` is the district that all the county's features make up."""

    def __init__(self, towns: Towns, county: District, community: str, zip_code: str, state: str) -> None:
        self.town: Town = towns.meant(community)
        self.is_given = bool(community or zip_code or state)
        self._county = county
        self._has_community = bool(community)
        self._zip = zip_code
        self._state = state
        self._doubts: dict[District, Reasons] = {}

    def asks_more_of(self, district: District) -> bool:
        """Say whether a district lacks a part that was given, and that the county has elsewhere."""
        lacks_zip = self._zip and not district.zips and self._county.zips
        return bool(lacks_zip or (self.town.names and not district.towns))

    def doubts(self, district: District) -> Reasons:
        doubts = self._doubts.get(district)
        if doubts is None:
            doubts = self._doubts[district] = self._judged(district)
        return doubts

    def admits(self, district: District) -> bool:
        return score(self.doubts(district)) >= MATCH_SCORE

    def narrow(
        self, rows: Iterable[int], districts: Iterable[District], judge: Judge | None = None
    ) -> list[tuple[int, Reasons]]:
        """Keep the rows that may be here, each with its doubts. If all are elsewhere, keep them all."""
        judge = judge or self.doubts
        judged = [(row, judge(district)) for row, district in zip(rows, districts, strict=True)]
        if len(judged) == 1:
            return judged
        return [(row, doubts) for row, doubts in judged if score(doubts) >= MATCH_SCORE] or judged

    def _judged(self, district: District) -> Reasons:
        vetoes = self._of_town(district) + self._of_zip(district) + self._of_state(district)
        of_wording = () if district.towns.isdisjoint(self.town.names) else self.town.reasons
        return (vetoes or self._unconfirmed(district)) + of_wording

    def _of_town(self, district: District) -> Reasons:
        is_elsewhere = self.town.names and district.towns and district.towns.isdisjoint(self.town.names)
        return (Reason.OTHER_COMMUNITY,) if is_elsewhere else ()

    def _of_zip(self, district: District) -> Reasons:
        zips = district.zips or self._county.zips
        if not self._zip or self._zip in zips:
            return ()
        states = district.states or self._county.states
        is_of_another_state = states and state_of_zip(self._zip) not in ("", *states)
        return (Reason.OTHER_ZIP,) if zips or is_of_another_state else ()

    def _of_state(self, district: District) -> Reasons:
        states = district.states or self._county.states
        return (Reason.OTHER_STATE,) if self._state and states and self._state not in states else ()

    def _unconfirmed(self, district: District) -> Reasons:
        is_confirmed = self._zip in district.zips or not district.towns.isdisjoint(self.town.names)
        return (Reason.UNCONFIRMED,) if (self._has_community or self._zip) and not is_confirmed else ()
