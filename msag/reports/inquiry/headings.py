"""What a question was found to be about, and what is said when it is about several things or none."""

from typing import NamedTuple

import pandas as pd

from geocoder.search.answers import Answer
from msag.addressing.spots import Spot
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.inquiry.readings import (
    Assigned,
    Feature,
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
from msag.reports import position_words
from msag.reports.ids import short_ids
from msag.reports.inquiry.pending import asker_name, assigned_text
from msag.reports.values import address_text, esn_text
from parsing.columnar.frames import texts
from parsing.house_numbers import written_number

INVITATION = (
    "Type in the box above (Ctrl+L): an address, a street, two streets joined by &, a landmark, a mile post, "
    "coordinates, a telephone number, an ESN, a feature ID or a request number."
)
_LONGEST_ECHO = 80  # letters of a question that the title repeats
_PARTS = {
    "AddNum_Pre": "prefix",
    "Add_Number": "number",
    "AddNum_Suf": "suffix",
    "St_PreMod": "modifier",
    "St_PreDir": "direction",
    "St_PreTyp": "type",
    "St_PreSep": "separator",
    "St_Name": "name",
    "St_PosTyp": "type",
    "St_PosDir": "direction",
    "St_PosMod": "modifier",
    "Cross_Street": "cross street",
    "Milepost": "mile",
    "Building": "building",
    "Floor": "floor",
    "Unit": "unit",
    "Room": "room",
    "Post_Comm": "community",
    "State": "state",
    "Post_Code": "ZIP",
    "Addtl_Loc": "other words",
}
_NOT_FOUND = {
    Sought.TELEPHONE: "No ALI record has this telephone number. A wireless or VoIP number seldom has one.",
    Sought.ESN: "No road, point, ESN area, MSAG row or ALI record has this ESN.",
    Sought.FEATURE: "No feature has this ID.",
    Sought.REQUEST: "No request that this project has sent has this number.",
    Sought.NUMBER: "No ESN, feature or request has this number. For an address, add its street.",
}
_NO_ALI = "Add the ALI extract to look up a telephone number."
_FEATURES: dict[str, str] = {Source.ROADS: "Segment", Source.POINTS: "Address point", "zones": "ESN area"}


class Heading(NamedTuple):
    title: str
    message: str
    is_found: bool


def heading_of(snapshot: Snapshot, inquiry: Inquiry) -> Heading:
    answer, exact = inquiry.answer, inquiry.exact
    echo = inquiry.text[:_LONGEST_ECHO]
    if not exact:
        return Heading(f"Not found: {echo}", _why_not(snapshot, inquiry), False)
    if assigned := [each for each in exact if isinstance(each, Assigned)]:
        return _of_assigned(assigned[0], len(exact), echo)
    if all(isinstance(each, Place) for each in exact):
        title = title_of(snapshot, exact[0]) if answer.best else f"Ambiguous: {echo}"
        return Heading(title, answer.message or "Matched.", bool(answer.best))
    if len(exact) > 1:
        return Heading(f"Ambiguous: {echo}", f"It could be any of {len(exact):,} things. Choose one below.", False)
    return Heading(title_of(snapshot, exact[0]), "Others like it are listed below." if inquiry.near else "", True)


def _of_assigned(assigned: Assigned, count: int, echo: str) -> Heading:
    address = assigned.candidate.matched_address
    if count == 1:
        return Heading(address, assigned_text(assigned), True)
    given = f"{address} was assigned by {asker_name(assigned.asker)}."
    return Heading(f"Ambiguous: {echo}", f"It could be any of {count:,} places. {given} Choose one below.", False)


def _why_not(snapshot: Snapshot, inquiry: Inquiry) -> str:
    if inquiry.sought is Sought.TELEPHONE and not snapshot.has(Source.ALI):
        return _NO_ALI
    if any(isinstance(each, Street | Assigned) for each in inquiry.near) and inquiry.answer.parsed.number is not None:
        return "Neither the GIS nor your changes have exactly this address. Those below are like it."
    if any(isinstance(each, Street) for each in inquiry.near):
        return "No street has exactly this name. Those below are like it."
    return _NOT_FOUND.get(inquiry.sought, inquiry.answer.message)


def as_read(answer: Answer) -> str:
    parsed = answer.parsed.nena()
    return ", ".join(f"{name} {parsed[field]}" for field, name in _PARTS.items() if field in parsed)


def phone_text(digits: str) -> str:
    """
    >>> phone_text("7315550123"), phone_text("5550123")
    ('(731) 555-0123', '555-0123')
    """
    local = f"{digits[-7:-4]}-{digits[-4:]}"
    return {7: local, 10: f"({digits[:3]}) {local}"}.get(len(digits), digits)


def title_of(snapshot: Snapshot, reading: Reading) -> str:
    match reading:
        case Place(Spot() as spot):
            return position_words.title(spot.longitude, spot.latitude, spot.matched_address)
        case Place(candidate) | Assigned(_, candidate, _):
            return candidate.matched_address
        case Unplaced(house):
            number = written_number(house.prefix, house.number, snapshot.gis.hyphen_digits)
            return f"{number} {house.street}, {house.community}".rstrip(", ")
        case Street(spellings, community):
            return f"{spellings[0]}, {community}".rstrip(", ")
        case Telephone(row):
            return phone_text(snapshot.extracts[Source.ALI].records.phone.iloc[row])
        case Zone(esn):
            return f"ESN {esn_text(texts([esn]))[0]}"
        case Feature(layer, row):
            shown = short_ids(snapshot.gis.layers[layer].features.id.iloc[[row]]).iloc[0]
            return f"{_FEATURES.get(layer, 'Feature')} {shown}"
        case Request(followed):
            return f"Request {followed.asked.number}"


def _what(snapshot: Snapshot, reading: Reading) -> str:
    """Say what tells a reading from the others in a list."""
    match reading:
        case Place(candidate):
            return f"score {candidate.score}, ESN {candidate.esn or 'unknown'}, {candidate.method}"
        case Assigned(asker, candidate, _):
            return f"assigned by {asker_name(asker)}, ESN {candidate.esn or 'unknown'}"
        case Telephone(row):
            return address_text(snapshot.records(Source.ALI).iloc[[row]], snapshot.gis.hyphen_digits).iloc[0]
        case Feature(layer, row):
            return str(snapshot.gis.layers[layer].features.iloc[row].get("street", layer))
        case Request(followed):
            return followed.asked.action
    return {Unplaced: "as typed; not in the GIS", Street: "street"}.get(type(reading), "emergency service zone")


def reading_table(snapshot: Snapshot, readings: tuple[Reading, ...]) -> pd.DataFrame:
    """Places are numbered as their pins are."""
    rows = [(number, title_of(snapshot, each), _what(snapshot, each)) for number, each in enumerate(readings, 1)]
    return pd.DataFrame(rows, columns=["pin", "candidate", "what"])
