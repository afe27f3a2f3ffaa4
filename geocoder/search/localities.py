"""What an address says of its community, ZIP code and state. Each narrows the candidates, or vetoes them."""

from collections.abc import Callable, Iterable

from geocoder.search.districts import District, state_of_zip
from geocoder.search.scores import MATCH_SCORE, Reason, Reasons, score
from geocoder.search.towns import Town, Towns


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
        if district not in self._doubts:
            vetoes = self._of_town(district) + self._of_zip(district) + self._of_state(district)
            self._doubts[district] = vetoes or self._unconfirmed(district)
            if district.towns & self.town.names:
                self._doubts[district] += self.town.reasons
        return self._doubts[district]

    def admits(self, district: District) -> bool:
        return score(self.doubts(district)) >= MATCH_SCORE

    def narrow(
        self, rows: Iterable[int], districts: Iterable[District], judge: Callable[[District], Reasons] | None = None
    ) -> list[tuple[int, Reasons]]:
        """Keep the rows that may be here, each with its doubts. If all are elsewhere, keep them all.

        ``judge`` stands in for `doubts`, and like it must veto a district of another town.
        """
        judge = judge or self.doubts
        placed = list(zip(rows, districts, strict=True))
        names = self.town.names
        near = [each for each in placed if not names or not each[1].towns or not names.isdisjoint(each[1].towns)]
        admitted = [(row, doubts) for row, district in near if score(doubts := judge(district)) >= MATCH_SCORE]
        return admitted or [(row, judge(district)) for row, district in placed]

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
