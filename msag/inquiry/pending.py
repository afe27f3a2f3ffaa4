"""The addresses and roads that the project has given, and that the GIS does not have yet."""

from collections.abc import Iterable, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.gis.kinds import SERVICES
from geocoder.gis.snapshot import Gis
from geocoder.network.names import StreetNames
from geocoder.search.answers import Candidate
from geocoder.search.hits import Method
from geocoder.search.places import shown_esn
from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from msag.compare.terms import Source
from msag.inquiry.readings import Asker, Assigned, Place, Reading, Street, Unplaced
from msag.requests.entries import Entry
from msag.requests.items import Origin
from msag.requests.ledger import Ledger
from parsing.addresses.address import Address
from parsing.addresses.street import standard_key
from parsing.house_numbers import written_number

_MOST_COMPLETIONS = 10


class _Fit(IntEnum):
    """How well an assigned address answers a question."""

    NONE = auto()
    ALIKE = auto()
    AS_WELL = auto()
    """As well as the places that the geocoder found, on streets that are only like the one said."""
    SAID = auto()


class NewRoad(NamedTuple):
    asker: Asker
    values: Values
    line: shapely.Geometry | None

    @property
    def street(self) -> str:
        return self.values[Field.STREET]


class Pending:
    """``reserving`` are own changes' entries, by number. They alone keep an address where the GIS has no points."""

    def __init__(self, gis: Gis, ledger: Ledger, reserving: Iterable[tuple[int, Sequence[Entry]]] = ()) -> None:
        self._gis = gis
        inserts = {
            (sighting.entry.source, sighting.entry.key): (Asker.of(followed), sighting.entry)
            for followed in (*ledger.requests, *ledger.changes)  # the latest word on a record stands
            for sighting in followed.sightings
            if not (followed.asked.closed or sighting.entry.before or sighting.now) and sighting.outstanding
        }
        reserved = [(Asker(Origin.OWN, number), entry) for number, entries in reserving for entry in entries]
        given = inserts.values() if gis.points else reserved
        self.addresses = self._assigned([(asker, entry) for asker, entry in given if entry.source is Source.POINTS])
        self.roads = [
            NewRoad(asker, values, drawn_in(gis, entry))
            for asker, entry in inserts.values()
            for values in (entry.after if entry.source is Source.ROADS else ())
        ]
        streets = [each.street for each in self.roads] + [each.candidate.street for each in self.addresses]
        self.names = StreetNames(streets)

    def _assigned(self, inserts: list[tuple[Asker, Entry]]) -> list[Assigned]:
        drawn = ((asker, entry.after[0], drawn_in(self._gis, entry)) for asker, entry in inserts if entry.after)
        placed = [(asker, values, place) for asker, values, place in drawn if place and values[Field.NUMBER]]
        x, y = shapely.get_coordinates(np.array([place for *_, place in placed], object)).T
        areas = self._gis.areas_at(x, y)
        assigned = []
        for at, (asker, values, place) in enumerate(placed):
            agencies = {service: str(areas[service][at]) for service in SERVICES}
            candidate = self._candidate(values, place, agencies)
            assigned.append(Assigned(asker, candidate, values.get(Field.SUFFIX, "")))
        return assigned

    def _candidate(self, values: Values, place: shapely.Geometry, agencies: dict[str, str]) -> Candidate:
        prefix, number, _ = number_in(values[Field.NUMBER])
        written = written_number(prefix, number, self._gis.hyphen_digits)
        parts = (written, values.get(Field.SUFFIX, ""), values[Field.STREET])
        longitude, latitude = self._gis.ground.degrees(*shapely.get_coordinates(place)[0].tolist())
        return Candidate(
            matched_address=f"{' '.join(filter(None, parts))}, {values[Field.COMMUNITY]}".rstrip(", "),
            method=str(Method.POINT),
            score=100,
            reasons=(),
            longitude=longitude,
            latitude=latitude,
            layer="",
            feature_id="",
            side="",
            community=values[Field.COMMUNITY],
            esn=shown_esn(values[Field.ESN]),
            street=values[Field.STREET],
            number=number,
            prefix=prefix,
            **agencies,
        )

    def on_street(self, street: Street) -> tuple[list[NewRoad], list[Assigned]]:
        keys = set(map(standard_key, street.spellings))
        addresses = (each for each in self.addresses if standard_key(each.candidate.street) in keys)
        in_town = [each for each in addresses if street.community in ("", each.candidate.community)]
        return [each for each in self.roads if standard_key(each.street) in keys], in_town

    def complete(self, text: str) -> list[str]:
        """Return the addresses and new roads that begin as ``text`` does."""
        typed = " ".join(text.upper().split())
        labels = [*(each.street for each in self.roads), *(each.candidate.matched_address for each in self.addresses)]
        return [label for label in dict.fromkeys(labels) if typed and label.startswith(typed)][:_MOST_COMPLETIONS]

    def named_by(self, said: Sequence[Address]) -> list[Assigned]:
        """Return the assigned addresses that are the very one said."""
        return [each for each in self.addresses if self._fit(each, said, []) is _Fit.SAID]

    def with_assigned(
        self, said: Sequence[Address], exact: list[Reading], near: list[Reading]
    ) -> tuple[list[Reading], list[Reading]]:
        """Put the assigned addresses among the readings of an address. One displaces a guess at the same house."""
        places = [each.candidate for each in exact if isinstance(each, Place)]
        fits = {each: self._fit(each, said, places) for each in self.addresses}
        meant = [each for each, fit in fits.items() if fit >= _Fit.AS_WELL]
        named = {standard_key(each.candidate.street) for each in meant if fits[each] is _Fit.SAID}
        standing = [each for each in exact if _stands_beside(each, meant, named)]
        others = [each for each in (*exact, *near) if each not in standing and not _is_displaced(each, meant)]
        alike = [each for each, fit in fits.items() if fit is _Fit.ALIKE]
        as_typed = [each for each in others if isinstance(each, Unplaced)]
        return [*meant, *standing], [*as_typed, *alike, *(each for each in others if each not in as_typed)]

    def _fit(self, assigned: Assigned, said: Sequence[Address], places: list[Candidate]) -> _Fit:
        """``places`` are those that the geocoder takes the address for."""
        own = assigned.candidate
        numbered = (each for each in said if (each.prefix, each.number) == (own.prefix, own.number))
        houses = (each for each in numbered if not (each.cross or each.is_block))
        return max((self._fit_to(assigned, each, places) for each in houses), default=_Fit.NONE)

    def _fit_to(self, assigned: Assigned, said: Address, places: list[Candidate]) -> _Fit:
        own = assigned.candidate
        same_house = [each for each in places if _house(each) == _house(own)]
        if not same_house and own.street not in self.streets_like(said.written):
            return _Fit.NONE
        is_its_town = not said.extra and standard_key(said.community) in ("", standard_key(own.community))
        is_mapped = any(each.method == Method.POINT and each.matched_address == own.matched_address for each in places)
        if is_mapped or said.suffix.upper() != assigned.suffix or not (is_its_town or same_house):
            return _Fit.ALIKE
        if standard_key(said.written) == standard_key(own.street):
            return _Fit.SAID
        are_guesses = places and all(standard_key(each.street) != standard_key(said.written) for each in places)
        return _Fit.AS_WELL if are_guesses else _Fit.ALIKE

    def streets_like(self, written: str) -> list[str]:
        return [each.street for each in (*self.names.spellings(written), *self.names.look_alikes(written))]


def drawn_in(gis: Gis, entry: Entry) -> shapely.Geometry | None:
    """Return the shape of a feature that is to be inserted, on the ground."""
    text = next((edit.after for edit in reversed(entry.edits) if edit.field is Field.SHAPE and edit.after), None)
    return shapely.transform(shapely.from_wkt(text), gis.ground.metres, interleaved=False) if text else None


def _house(candidate: Candidate) -> tuple[object, ...]:
    return standard_key(candidate.street), candidate.prefix, candidate.number, candidate.community


def _is_displaced(reading: Reading, meant: list[Assigned]) -> bool:
    """A house's neighbor without its suffix is another house, and is still offered."""
    if isinstance(reading, Place):
        own = reading.candidate
        return own.method != Method.POINT and any(_house(own) == _house(each.candidate) for each in meant)
    return isinstance(reading, Unplaced) and bool(meant)


def _stands_beside(reading: Reading, meant: list[Assigned], named: set[str]) -> bool:
    """The same address in another community is as likely. One on a street that is only like the ``named`` is not."""
    if not isinstance(reading, Place):
        return True
    is_same_house = any(_house(reading.candidate) == _house(each.candidate) for each in meant)
    return not is_same_house and (not named or standard_key(reading.candidate.street) in named)
