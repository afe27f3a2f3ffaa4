"""Deciding what a question is about. Every kind of thing is looked for, and all that are found are offered."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.network.names import Difference, StreetNames
from geocoder.search.answers import Answer
from geocoder.search.geocode import Geocoder
from geocoder.search.verdict import Status
from msag.addressing import spots
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.inquiry.pending import Pending
from msag.inquiry.readings import (
    Feature,
    House,
    Inquiry,
    Place,
    Reading,
    Request,
    Sought,
    Street,
    Telephone,
    Unplaced,
    Zone,
)
from msag.requests.ledger import Ledger
from parsing import text as values
from parsing.addresses.address import Address
from parsing.addresses.street import standard_key
from parsing.errors import MAX_ADDRESS_LENGTH

MOST_OF_A_KIND = 50  # a placeholder telephone number or a broken ID column can repeat without end
_MOST_ALIKE = 10
_LOCAL_DIGITS = 7
_SOURCES = (Source.ROADS, Source.POINTS, Source.MSAG, Source.ALI)
_AGENCY = r"^(?:URN:EMERGENCY:UID:GIS:)?(.+?)[@:][\w-]+(?:\.[\w-]+)+$"  # NENA's two forms, each ending in a domain
_ID_MARKS = r"[{}:_ ]"
_PHONE = r"(?:(?:\+?1[-. ]?)?\(?\d{3}\)?[-./ ]{0,2})?\d{3}[-. ]?\d{4}"
_FORMS = {
    Sought.TELEPHONE: re.compile(rf"(?:(?:TN|TEL|PHONE|TELEPHONE)[:# ]*)?({_PHONE})", re.ASCII),
    Sought.ESN: re.compile(r"(?:ESN[:# ]*)?(\d{1,10})", re.ASCII),
    Sought.REQUEST: re.compile(r"(?:(?:REQUEST|REQ)[:.# ]*|# ?)?(\d{1,9})", re.ASCII),
    Sought.FEATURE: re.compile(r"(?:(?:FEATURE ID|FEATURE|ID)[:# ]+)?(.+)"),
}
"""Each may be named first, to rule the others out."""


class Directory:
    def __init__(self, snapshot: Snapshot, geocoder: Geocoder) -> None:
        self._snapshot = snapshot
        self._geocoder = geocoder
        self._sources = [source for source in _SOURCES if snapshot.has(source)]

    def ask(self, text: str, ledger: Ledger, pending: Pending | None = None) -> Inquiry:
        pending = pending or Pending(self._snapshot.gis, ledger)
        answer = spots.locate(self._geocoder, self._snapshot.gis, text)
        if len(text) > MAX_ADDRESS_LENGTH:
            return Inquiry(text, Sought.PLACE, answer, (), ())
        cleaned = values.tidy(text).upper()
        given = {kind: found[1] for kind, form in _FORMS.items() if (found := form.fullmatch(cleaned))}
        places = [Place(candidate) for candidate in answer.candidates]
        sure = {Status.MATCHED: 1, Status.AMBIGUOUS: len(places), Status.UNMATCHED: 0}[Status(answer.status)]
        streets = self._streets_named(cleaned, answer.parsed) or _new_streets(pending, cleaned, answer.parsed)
        exact: list[Reading] = [*places[:sure], *streets, *self._by_code(given, ledger)]
        near: list[Reading] = [*self._unplaced(answer), *self._streets_alike(answer.parsed, streets), *places[sure:]]
        if pending.addresses:
            exact, near = pending.with_assigned(self._geocoder.parse(text), exact, near)
        if not exact:
            near += self._new_streets_like(pending, answer.parsed)
        return Inquiry(text, _sought(cleaned, given), answer, tuple(exact), tuple(near))

    def _new_streets_like(self, pending: Pending, parsed: Address) -> list[Street]:
        """A number that has not been assigned on a new road is offered the road."""
        names = dict.fromkeys(pending.streets_like(parsed.written) if parsed.written else ())
        return [Street((name,)) for name in names if not self._spellings(name)]

    def _by_code(self, given: dict[Sought, str], ledger: Ledger) -> Iterator[Reading]:
        if Sought.TELEPHONE in given:
            yield from self._telephones(given[Sought.TELEPHONE])
        if Sought.ESN in given:
            yield from self._zones(given[Sought.ESN])
        if Sought.REQUEST in given:
            yield from (Request(each) for each in ledger.requests if each.asked.number == int(given[Sought.REQUEST]))
        if Sought.FEATURE in given:
            yield from self._features(given[Sought.FEATURE])

    def _telephones(self, written: str) -> list[Telephone]:
        """Without an area code, in the question or in the file, the last seven digits decide."""
        if Source.ALI not in self._sources:
            return []
        digits = re.sub(r"\D", "", written)[-10:]
        phones = self._snapshot.extracts[Source.ALI].records.phone
        is_it = phones.str.endswith(digits) | (phones == digits[-_LOCAL_DIGITS:])
        return list(map(Telephone, _first(is_it)))

    def _zones(self, written: str) -> list[Zone]:
        gis = self._snapshot.gis
        esn = values.esn(written)
        columns = [self._snapshot.index(source).ranges.esn for source in self._sources]
        columns += [gis.layers["zones"].features["esn"]] if "zones" in gis.layers else []
        return [Zone(esn)] if any((column == esn).any() for column in columns) else []

    def _features(self, written: str) -> Iterator[Feature]:
        """An ID is also found without its agency, its braces, or the mark between its layer and its number."""
        short = re.sub(_ID_MARKS, "", written) if any(map(str.isalpha, written)) else written
        for layer, ids in self._ids.items():
            is_it = (ids == written) | ((self._short_ids[layer] == short) & bool(short))
            yield from (Feature(layer, row) for row in _first(is_it))

    @cached_property
    def _short_ids(self) -> dict[str, pd.Series]:
        local = {layer: ids.str.replace(_AGENCY, r"\1", regex=True) for layer, ids in self._ids.items()}
        return {layer: ids.str.replace(_ID_MARKS, "", regex=True) for layer, ids in local.items()}

    @cached_property
    def _ids(self) -> dict[str, pd.Series]:
        """A polygon's feature number is left out, or every small number would name one in each layer."""
        layers = self._snapshot.gis.layers.items()
        shown = {kind: each.features.id if kind in _SOURCES else each.features.own_id for kind, each in layers}
        return {kind: ids.str.upper() for kind, ids in shown.items() if kind != "aliases"}

    @cached_property
    def _names(self) -> StreetNames:
        gis = self._snapshot.gis
        streets = [name for source in self._sources for name in self._snapshot.index(source).streets.tolist()]
        officials = gis.segments[["official", "street"]].drop_duplicates().itertuples(index=False)
        aliases = gis.aliases[["alias", "street"]].drop_duplicates().itertuples(index=False)
        return StreetNames(streets, [(other, street) for other, street in (*aliases, *officials) if other])

    def _streets_named(self, cleaned: str, parsed: Address) -> list[Street]:
        """The whole text is tried too, since 5 OAKS RD can be a street's name."""
        names = [each.street for each in self._names.spellings(cleaned)]
        if names or not _is_only_a_street(parsed):
            return self._streets(names, "")
        return self._streets([each.street for each in self._names.spellings(parsed.written)], parsed.community)

    def _streets_alike(self, parsed: Address, named: list[Street]) -> list[Street]:
        """Beside MAIN ST itself, only N MAIN ST and the like are offered."""
        if not _is_only_a_street(parsed):
            return []
        alike = self._names.look_alikes(parsed.written)
        if named:
            alike = [each for each in alike if each.differences == (Difference.DIRECTIONAL_MISSING,)]
        streets = self._streets([each.street for each in alike[:_MOST_ALIKE]], parsed.community)
        return [street for street in streets if street not in named]

    def _streets(self, names: list[str], community: str) -> list[Street]:
        spellings = dict.fromkeys(map(self._spellings, names))
        return [Street(each, self._community(each, community)) for each in spellings]

    def _spellings(self, name: str) -> tuple[str, ...]:
        return tuple(each.street for each in self._names.spellings(name) if Difference.ALIAS not in each.differences)

    def _community(self, spellings: tuple[str, ...], written: str) -> str:
        """Return the files' spelling of a community, if the street runs in it."""
        indexes = [self._snapshot.index(source) for source in self._sources] if written else []
        own = (index.ranges.community.take(index.on_street(name)) for index in indexes for name in spellings)
        return next(
            (name for names in own for name in names.unique() if standard_key(name) == standard_key(written)), ""
        )

    def _unplaced(self, answer: Answer) -> list[Unplaced]:
        parsed = answer.parsed
        if answer.status != Status.UNMATCHED or parsed.number is None or parsed.cross or parsed.is_block:
            return []
        spellings = self._spellings(parsed.written)
        if not spellings or Source.MSAG not in self._sources:
            return []
        msag = self._snapshot.index(Source.MSAG)
        street = next((name for name in spellings if len(msag.on_street(name))), spellings[0])
        community = self._community(spellings, parsed.community) or parsed.community.upper()
        return [Unplaced(House(street, parsed.prefix, parsed.number, community, ""))]


def _new_streets(pending: Pending, cleaned: str, parsed: Address) -> list[Street]:
    written = parsed.written if _is_only_a_street(parsed) else ""
    found = pending.names.spellings(cleaned) or (pending.names.spellings(written) if written else ())
    return [Street(tuple(each.street for each in found))] if found else []


def _first(is_it: pd.Series) -> list[int]:
    return np.flatnonzero(is_it.to_numpy(bool))[:MOST_OF_A_KIND].tolist()


def _is_only_a_street(parsed: Address) -> bool:
    return bool(parsed.written) and parsed.number is None and not (parsed.cross or parsed.milepost)


def _sought(cleaned: str, given: dict[Sought, str]) -> Sought:
    named = [kind for kind, value in given.items() if value != cleaned]
    if named:
        return named[0]
    if Sought.TELEPHONE in given:
        return Sought.TELEPHONE
    return Sought.NUMBER if cleaned.isdigit() else Sought.PLACE
