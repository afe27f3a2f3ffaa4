"""Proposed addresses and ranges in words."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from geocoder.network.ground import Ground
from geocoder.network.sides import Hand
from msag.assigning.given_roads import GivenRoad
from msag.assigning.new_roads import NewRoad
from msag.assigning.register import Reservation
from msag.assigning.terms import Address, Doubt, Note, Proposal, Reason, Status, Zone
from msag.changes.edits import Field
from msag.changes.values import number_in
from msag.reports.street_names import conflict_text
from parsing.columnar.frames import counted
from parsing.house_numbers import written_number
from parsing.lengths import FOOT
from parsing.text import BOTH, EVEN, ODD

ONLY_RESERVED = "This GIS has no address points, so no point is made. The project keeps the number reserved."
SPLIT_THE_JUNCTION = "Ask the GIS editor to split any road that this one joins in the middle of a segment."
_PARITIES = {ODD: "odd", EVEN: "even", BOTH: "odd and even"}
_AGENCIES = {"psap": "PSAP", "law": "Law", "fire": "Fire", "ems": "EMS"}
_MOST_NAMED = 3  # addresses in a change's one line
_MOST_DOUBTS = 5  # in a change's remarks
_SENTENCES: dict[Reason | Doubt, str] = {
    Reason.NEAREST_ROAD: "The structure is {feet} feet from {street}.",
    Reason.DRIVEWAY: "The driveway is on {street}.",
    Reason.CHOSEN_STREET: "You chose {street}, which is {feet} feet away.",
    Reason.IN_A_ROW: "With no centerline to go by, it lines up best with the addresses of {street}.",
    Reason.SIDE_PARITY: "This side of the road has {parity} numbers.",
    Reason.ROW_PARITY: "The addresses in line with it are {parity}.",
    Reason.RANGE: "The side's range is {low} to {high}.",
    Reason.BETWEEN: "It lies between {low} and {high}.",
    Reason.ABOVE: "It comes after {low}.",
    Reason.BELOW: "It comes before {high}.",
    Reason.DISTANCE_RULE: "At {rate:,} numbers a mile, {feet} feet from number {low} comes to {number}.",
    Reason.TYPED: "You chose the number.",
    Reason.UNUSED: "No {sources} has this address.",
    Reason.USED_ELSEWHERE: "Numbers of {street} in {town} are not given again, since a caller may not know the town.",
    Reason.CONTINUES: "It goes on from {low}-{high} {street}.",
    Reason.LIKE_NEARBY_ROADS: "Odd numbers are on the same side as on the parallel roads nearby.",
    Reason.FIRST_NUMBER: "It begins at {low}. If your grid calls for another number, type that.",
    Reason.RATE: "It is {feet} feet long, at {rate:,} numbers a mile.",
    Doubt.NOTHING_NEAR: "No road or address is near enough to go by. Check the place, or give its driveway.",
    Doubt.NOTHING_TO_GO_BY: (
        "{street} has no range here, and too few addresses to show how it is numbered. "
        "Give the road its ranges first, or choose the number yourself."
    ),
    Doubt.NO_ROOM: "There is no room: no {parity} number is free between {low} and {high}. Use a suffix or a unit.",
    Doubt.CORNER: "It could as well be on {street}. Its driveway decides.",
    Doubt.FAR: "It is {feet} feet from the road. Its driveway may come out somewhere else.",
    Doubt.ON_THE_LINE: "It is on the centerline, so the side is a guess.",
    Doubt.SIDES_SWAPPED: "The road's ranges have odd and even the other way around. Its addresses were followed.",
    Doubt.RUNS_BACKWARD: "The road's range runs the opposite way from its addresses, which were followed.",
    Doubt.DISORDER: "Some addresses on this side are out of order, and were passed over.",
    Doubt.ALREADY_ADDRESSED: "{address} is already at this spot. If it is the same structure, give it a unit instead.",
    Doubt.UNMAPPED: "The ALI has {address}, which has no point. Check that it is not this structure.",
    Doubt.OUTSIDE_RANGE: "{number} is outside the side's range, which accepting extends.",
    Doubt.OFF_THE_ROW: "It seems to be across {street} from the only addresses nearby, so it is taken to be {parity}.",
    Doubt.EITHER_SIDE: "The addresses nearby do not show plainly which side of {street} it is on.",
    Doubt.ONE_NEIGHBOR: "Only one address nearby is on this side.",
    Doubt.ESN_DIFFERS: "It is taken to be in ESN {esn}, but the road or its neighbor has {other}.",
    Doubt.NO_ESN: "The GIS gives no ESN here.",
    Doubt.WRONG_PARITY: "Your number is not {parity}, as this side's are.",
    Doubt.OUT_OF_ORDER: "Your number is out of order with its neighbors or with the next block.",
    Doubt.NO_HABIT: "No parallel road shows which side is odd, so odd is put on the left.",
    Doubt.NAME_IN_USE: "The county already has a {street}, which this road does not join.",
    Doubt.LEFT_OUT: "{number} {street} is in use, and no range would hold it.",
    Doubt.NAME_CONFLICT: "Its name: {conflict}",
    Doubt.OFF_THE_RULE: (
        "The distance rule comes to {ruled}, but that is taken, or out of order with the neighbors or the next block. "
        "It gets {number} instead."
    ),
    Doubt.NEXT_BLOCK: (
        "The longer range takes numbers from the next segment of {street}, which has none yet and may be left none. "
        "Give that segment its ranges first."
    ),
    Doubt.POINTS_NAME: (
        "The road is named {street}, but addresses along it say {name}. They were taken for one street. "
        "Check which name is right before you give out the address."
    ),
    Doubt.CARRIERS_NAME: (
        "The carrier has {name}, and no {street}. It may be the same street, so its numbers count as used. "
        "Check which name is right."
    ),
    Doubt.NO_CENTERLINE: "{street} has no centerline here, so only its addresses were followed. Check the street.",
    Doubt.UNDRAWN_NEIGHBOR: "A neighbor is on {street}, which has no centerline here. It may be on that street too.",
    Doubt.UNCLEAR_DRIVEWAY: "The driveway that you gave does not rule out {street}. Check which road it meets.",
    Doubt.FAR_DRIVEWAY: "The driveway that you gave is {feet} feet from the road. Click where it meets the road.",
    Doubt.JOINS_NOTHING: "It touches no other road. Check that it begins on the road that responders will come by.",
}


def number_text(address: Address) -> str:
    return f"{address.whole_number} {address.suffix}".strip()


def address_text(address: Address) -> str:
    """
    >>> address_text(Address("OAK ST", 12, suffix="A")), address_text(Address("OAK ST", 12, unit="UNIT"))
    ('12 A OAK ST', '12 OAK ST, with a unit')
    """
    line = f"{number_text(address)} {address.street}"
    return f"{line}, with a unit" if address.unit else line


def esn_text(esn: str) -> str:
    return esn.zfill(3) if esn.isdigit() else esn


def _sentence(note: Note) -> str:
    values: dict[str, Any] = dict(note.values)
    shown = {
        "feet": f"{values.get('meters', 0) / FOOT:,.0f}",
        "parity": _PARITIES[values.get("parity", BOTH)],
        "address": address_text(values["address"]) if "address" in values else "",
        "conflict": conflict_text(values["conflict"]) if "conflict" in values else "",
        "sources": "address point, ALI record or reservation" if values.get("ali") else "address point or reservation",
    }
    esns = {name: esn_text(values[name]) for name in ("esn", "other") if name in values}
    return _SENTENCES[note.code].format(**(values | shown | esns))


def sentences(notes: Iterable[Note], kind: type[Reason | Doubt]) -> list[str]:
    return [_sentence(note) for note in notes if isinstance(note.code, kind)]


def headline(proposal: Proposal) -> str:
    if not proposal.address:
        return "Cannot tell"
    return ("No room: " if proposal.status is Status.NO_ROOM else "") + address_text(proposal.address)


def zone_facts(zone: Zone) -> dict[str, str]:
    """Return those that are known."""
    facts = {"Community": zone.community, "ESN": esn_text(zone.esn)}
    facts |= {title: getattr(zone, service) for service, title in _AGENCIES.items()}
    return {name: value for name, value in facts.items() if value}


def _address_fields(address: Address) -> dict[str, object]:
    fields = {"number": address.number, "prefix": address.prefix, "suffix": address.suffix, "street": address.street}
    return {"address": address_text(address), **fields, "needs_unit": bool(address.unit)}


def as_json(proposal: Proposal) -> dict[str, object]:
    """``reasons`` has the doubts too, and first, so that a script that shows only that hides nothing."""
    untold = {"address": "", "number": None, "prefix": "", "suffix": "", "street": "", "needs_unit": False}
    doubts = sentences(proposal.notes, Doubt)
    return {
        "status": proposal.status.value,
        **(_address_fields(proposal.address) if proposal.address else untold),
        **proposal.zone._replace(esn=esn_text(proposal.zone.esn))._asdict(),
        "reasons": [*doubts, *sentences(proposal.notes, Reason)],
        "doubts": doubts,
        "alternatives": list(map(_address_fields, proposal.alternatives)),
    }


def doubts_in(proposals: Sequence[Proposal]) -> list[str]:
    """Return what is still worth saying when they are accepted: each thing once, and in a row with its lots."""
    lots: dict[str, list[str]] = {}
    for proposal in proposals:
        notes = (note for note in proposal.notes if note.code is not Doubt.OUTSIDE_RANGE)
        for sentence in sentences(notes, Doubt):
            lots.setdefault(sentence, []).append(address_text(proposal.address) if proposal.address else "")
    if len(proposals) == 1:
        return list(lots)
    doubts = [f"{_which_lots(named, len(proposals))}: {sentence}" for sentence, named in lots.items()]
    rest = len(doubts) - _MOST_DOUBTS
    return [*doubts[:_MOST_DOUBTS], f"The proposal has {counted(rest, 'more doubt')}."] if rest > 0 else doubts


def _which_lots(addresses: list[str], count: int) -> str:
    if len(addresses) == count:
        return "Every lot"
    rest = len(addresses) - _MOST_NAMED
    return ", ".join(addresses[:_MOST_NAMED]) + (f" and {rest:,} more" if rest > 0 else "")


def assigning(proposals: Sequence[Proposal]) -> str:
    addresses = [address_text(proposal.address) for proposal in proposals if proposal.address]
    if len(addresses) > _MOST_NAMED:
        return f"Assign {counted(len(addresses), 'address', 'addresses')}, from {addresses[0]} to {addresses[-1]}"
    return f"Assign {', '.join(addresses)}"


def _run_text(prefix: str, first: int, last: int) -> str:
    return "-".join(dict.fromkeys(written_number(prefix, number) for number in (first, last)))


def road_facts(road: NewRoad) -> dict[str, str]:
    """Left and right are as the road is drawn."""
    facts = {}
    for hand in Hand:
        zone = road.zones[hand]
        parts = (_run_text(road.prefix, *road.ranges[hand]), zone.community, zone.esn and f"ESN {esn_text(zone.esn)}")
        facts[f"{hand.capitalize()} side"] = ", ".join(filter(None, parts))
    return facts


def road_headline(road: NewRoad) -> str:
    numbers = [number for ends in road.ranges.values() for number in ends]
    return f"{_run_text(road.prefix, min(numbers), max(numbers))} {road.street}"


def numbering(road: NewRoad) -> str:
    return f"{'Add the road' if road.segment < 0 else 'Give ranges to'} {road_headline(road)}"


def msag_clash(street: str, prefix: str, low: int, high: int) -> str:
    numbers = _run_text(prefix, low, high)
    return f"No MSAG row is inserted for {numbers} {street}, since it would overlap one that is there. Change that row."


def msag_has_other_name(street: str, prefix: str, low: int, high: int, name: str) -> str:
    return (
        f"No MSAG row is inserted for {_run_text(prefix, low, high)} {street}, since the MSAG has it under {name}. "
        "It is not MSAG-valid until the wrong name is corrected. If they are two streets, insert the row yourself."
    )


def msag_lacks_zone(street: str, prefix: str, low: int, high: int) -> str:
    numbers = _run_text(prefix, low, high)
    return f"No MSAG row is inserted for {numbers} {street}, since its ESN or community is not known."


def lot_lines(proposals: Sequence[Proposal]) -> list[tuple[str, list[str]]]:
    """Return each lot's address, with its zone and its doubts."""
    return [
        (headline(each), [" ".join([_zone_text(each.zone), *sentences(each.notes, Doubt)]).strip()])
        for each in proposals
    ]


def _zone_text(zone: Zone) -> str:
    named = ", ".join(filter(None, (zone.community, zone.esn and f"ESN {esn_text(zone.esn)}")))
    return named and f"{named}."


def given_text(given: Reservation | GivenRoad) -> str:
    if isinstance(given, Reservation):
        return address_text(given.address)
    ends = sorted((end for side in given.ranges.values() for end in side), key=lambda end: number_in(end).number)
    return f"{ends[0]}-{ends[-1]} {given.street} (road)"


def _standing(change: int, requests: Sequence[int] | None) -> str:
    """
    >>> _standing(7, None), _standing(7, [9]), _standing(7, [9, 10])
    ('Not sent (your change 7)', 'Request 9', 'Requests 9, 10')
    """
    if requests is None:
        return f"Not sent (your change {change})"
    return f"Request{'s' * (len(requests) > 1)} {', '.join(map(str, requests))}" if requests else "Sent"


def _zone_and_position(ground: Ground, given: Reservation | GivenRoad) -> tuple[str, str, str]:
    if isinstance(given, Reservation):
        return given.community, esn_text(given.esn), f"{given.latitude:.6f}, {given.longitude:.6f}"
    sides = ([given.values[Field.of_side(name, hand)] for hand in given.ranges] for name in ("community", "esn"))
    community, esn = (", ".join(dict.fromkeys(map(esn_text, filter(None, values)))) for values in sides)
    if not given.line:
        return community, esn, ""
    longitude, latitude = ground.degrees(*given.line.coords[0])
    return community, esn, f"{latitude:.6f}, {longitude:.6f}"


def assigned_table(
    ground: Ground, assigned: Sequence[Reservation | GivenRoad], requests: Mapping[int, Sequence[int]]
) -> pd.DataFrame:
    """``requests`` are those that each change became, if it has been sent. A road's position is that of its start."""
    rows = [
        (given_text(each), _standing(each.change, requests.get(each.change)), *_zone_and_position(ground, each))
        for each in assigned
    ]
    return pd.DataFrame(rows, columns=["address", "status", "community", "esn", "position"], dtype="str")
