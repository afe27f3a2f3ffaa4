"""The same address in another community, where the MSAG or the ALI has a street that the GIS lacks."""

from functools import cached_property, lru_cache
from typing import NamedTuple

from geocoder.search.atlas import Atlas, parity_of_number
from geocoder.search.districts import District
from geocoder.search.hits import Hit, Method
from geocoder.search.houses import locality_of
from geocoder.search.known import KnownStreets
from geocoder.search.towns import Towns, town_name
from geocoder.search.verdict import Outcome, Verdict
from parsing.addresses.address import Address
from parsing.addresses.letters import is_letter_for_word
from parsing.addresses.street import standard_key


class _Zone(NamedTuple):
    community: str
    esn: str


class _Held(NamedTuple):
    zone: _Zone
    parity: int


class Namesakes:
    def __init__(self, atlas: Atlas, known: KnownStreets) -> None:
        self._atlas = atlas
        self._index = known.witness
        self._towns = Towns(known.towns)
        self._spellings = lru_cache(maxsize=200_000)(self._carriers_spellings)

    def weigh(self, verdict: Verdict) -> Verdict:
        """Withdraw a match that has such a namesake, and say so if the namesake is what was asked for."""
        if not self._index or verdict.outcome not in (Outcome.FOUND, Outcome.OTHER_COMMUNITY):
            return verdict
        parsed = verdict.parsed
        best = verdict.hits[0]
        others = self._elsewhere(best, self._zones_holding(best, parsed))
        if not others:
            return verdict
        named = self._towns.meant(parsed.community).names
        if asked_for := [town for town in others if town_name(town) in named]:
            return verdict._replace(outcome=Outcome.UNMAPPED_IN_COMMUNITY, towns=asked_for)
        if verdict.outcome is Outcome.FOUND and (rivals := [town for town in others if self._is_open(town, parsed)]):
            return verdict._replace(outcome=Outcome.UNMAPPED_NAMESAKE, towns=rivals)
        return verdict

    def may_exist(self, street: str, written: str) -> bool:
        """Say whether a carrier has a street in any community where the GIS lacks it. If not, every match stands."""
        if not self._index:
            return False
        rows = (row for name in self._spellings(street, written) for row in self._index.on_street(name).tolist())
        towns = {self._held[row].zone.community for row in rows}
        return not all(self._atlas.has_street_in(street, town) for town in towns)

    def _zones_holding(self, hit: Hit, parsed: Address) -> set[_Zone]:
        """Return the zones of the carrier's ranges that hold the number."""
        assert self._index
        number = hit.number if hit.number >= 0 else parsed.number or 0
        names = self._spellings(hit.street, parsed.written)
        held = [self._held[row] for name in names for row in self._index.around(name, number, hit.prefix)]
        return {each.zone for each in held if parsed.is_block or each.parity & parity_of_number(number)}

    def _elsewhere(self, hit: Hit, zones: set[_Zone]) -> list[str]:
        """Return the communities that are not the hit's own under another name."""
        if all(zone.community == hit.community for zone in zones):
            return []
        part = self._atlas.points if hit.method is Method.POINT else self._atlas.sides
        assert part
        towns = part.districts[hit.row].towns
        own = {zone.community for zone in zones if self._atlas.towns.meant(zone.community).names & towns}
        own = own or {zone.community for zone in zones if hit.esn and zone.esn == hit.esn}
        others = {zone.community for zone in zones} - own
        # One range that is not the hit's is the same street, unless the community and the ESN both deny it.
        is_denied = towns and hit.esn and all(zone.esn for zone in zones)
        if not own and len(others) == 1 and not is_denied:
            return []
        return sorted(town for town in others if not self._atlas.has_street_in(hit.street, town))

    def _is_open(self, town: str, parsed: Address) -> bool:
        """Say whether the community and the ZIP code that were given leave a town possible."""
        locality = locality_of(self._atlas, parsed)
        if not locality.town.names and self._towns.meant(parsed.community).names:  # only the carrier has towns
            return False
        districts = self._atlas.districts_in(town) or [District(frozenset({town_name(town)}))]
        return any(map(locality.admits, districts))

    def _carriers_spellings(self, *names: str) -> set[str]:
        pairs = ((name, theirs) for name in names for theirs in self._by_key.get(standard_key(name), ()))
        return {theirs for name, theirs in pairs if not is_letter_for_word(name, theirs)}

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name in self._index.streets.tolist() if self._index else ():
            names.setdefault(standard_key(name), []).append(name)
        return names

    @cached_property
    def _held(self) -> list[_Held]:
        assert self._index
        columns = (self._index.ranges[name].tolist() for name in ("community", "esn", "parity"))
        return [_Held(_Zone(community, esn), parity) for community, esn, parity in zip(*columns, strict=True)]
