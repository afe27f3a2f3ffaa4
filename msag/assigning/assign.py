"""Proposing addresses: the street, then the gap in its numbers, then a free number, then the zone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from msag.assigning.frontage import HIGHEST, Frontage
from msag.assigning.numbers import HALF, numbers_for, shared_number, with_suffix
from msag.assigning.register import Houses, Register
from msag.assigning.roadside import meets_unranged
from msag.assigning.streets import frontages_of
from msag.assigning.terms import Address, Doubt, Lot, Note, Proposal, Reason, Status, Wish
from msag.assigning.zones import zone_at
from msag.changes.naming import legacy_name
from msag.compare.terms import Source
from parsing import text
from parsing.addresses.street import standard_key
from parsing.errors import InputError
from parsing.house_numbers import read_number

_RIVAL = 2.0  # times the best frontage's cost, within which another is a real rival
_ALTERNATIVE = 4.0  # and within which it is still worth offering
_SAME_STRUCTURE = 5.0  # meters
_MOST_NEARBY_NUMBERS = 2
_ON_THE_RULE = 4  # numbers by which parity and one taken number can move an address from its distance rule
Taken = dict[int, set[str]]
"""A street's numbers, each with its suffixes."""
_NO_WISH = Wish()


class _Siting(NamedTuple):
    lot: Lot
    frontage: Frontage
    estimate: float
    rivals: list[Frontage]


def assign(register: Register, lot: Lot, wish: Wish = _NO_WISH) -> Proposal:
    return assign_row(register, [lot], wish)[0]


def assign_row(register: Register, lots: Sequence[Lot], wish: Wish = _NO_WISH) -> list[Proposal]:
    """Propose an address for each lot. None repeats another, and those on one side are in order."""
    street = street_named(register, wish.street)
    ranked = [frontages_of(register, lot, street) for lot in lots]
    proposals = {at: _untold(register, lots[at], found) for at, found in enumerate(ranked) if not _tells(found)}
    gaps: dict[tuple[object, ...], dict[int, _Siting]] = {}
    for at, (best, *rivals) in ((at, found) for at, found in enumerate(ranked) if _tells(found)):
        gap = (standard_key(best.street), best.prefix, best.parity, best.side, best.gap)
        gaps.setdefault(gap, {})[at] = _Siting(lots[at], best, best.estimate(wish.per_mile), rivals)
    taken: dict[tuple[str, str], Taken] = {}
    for sitings in gaps.values():
        first = next(iter(sitings.values())).frontage
        on_street = taken.setdefault(
            (standard_key(first.street), first.prefix), _taken(register, first.street, first.prefix)
        )
        proposals |= dict(_numbered(register, sitings, on_street, wish))
    if len(lots) == 1 and wish.number.strip():
        return [_as_typed(register, proposals[0], ranked[0], wish)]
    return [proposals[at] for at in range(len(lots))]


def street_named(register: Register, typed: str) -> str:
    """Return the GIS's own spelling of a typed street."""
    if not typed.strip():
        return ""
    snapshot = register.snapshot
    for layer in filter(snapshot.has, (Source.ROADS, Source.POINTS)):
        name = legacy_name(snapshot, typed, among=[layer])
        if spellings := [each.street for each in snapshot.names(layer).spellings(name)]:
            return name if name in spellings else spellings[0]
    raise InputError(f"The GIS has no street called '{typed.strip()}'. Check its spelling, or add it as a new road.")


def _taken(register: Register, street: str, prefix: str) -> Taken:
    houses = register.taken(street, prefix)
    taken: Taken = {}
    for number, suffix in zip(houses.number.tolist(), houses.suffix.tolist(), strict=True):
        taken.setdefault(number, set()).add(suffix)
    return taken


def _tells(frontages: list[Frontage]) -> bool:
    return bool(frontages) and frontages[0].can_tell


def _untold(register: Register, lot: Lot, frontages: list[Frontage]) -> Proposal:
    why = Note(Doubt.NOTHING_TO_GO_BY, {"street": frontages[0].street}) if frontages else Note(Doubt.NOTHING_NEAR)
    others = tuple(_on_other_streets(register, frontages[1:], _NO_WISH))
    zone = zone_at(register, lot.structure)[0]
    return Proposal(lot=lot, status=Status.CANNOT_TELL, zone=zone, notes=(why,), alternatives=others)


def _numbered(
    register: Register, sitings: dict[int, _Siting], taken: Taken, wish: Wish
) -> Iterator[tuple[int, Proposal]]:
    """Number the lots of one gap, and note what they take."""
    order = sorted(sitings, key=lambda at: sitings[at].estimate)
    numbers = numbers_for(sitings[order[0]].frontage, [sitings[at].estimate for at in order], taken)
    taken |= {number: {""} for number in numbers if number is not None}
    here = _in_town(register, sitings[order[0]])
    unmapped = _unmapped(here, sitings)
    given = 0
    for at, number in zip(order, numbers, strict=True):
        siting = sitings[at]
        given = number or given
        if number is None:
            proposal = _without_room(register, siting, given, taken, here, wish)
        else:
            proposal = _with_number(register, siting, number, taken, wish)
        yield at, replace(proposal, notes=(*proposal.notes, *unmapped.get(at, ())))


def _in_town(register: Register, siting: _Siting) -> Houses:
    """Return the addresses of a lot's own street, without those of its namesakes."""
    frontage = siting.frontage
    communities = {zone_at(register, siting.lot.structure, frontage.street, frontage.side)[0].community}
    if frontage.side >= 0:
        communities.add(register.gis.sides.community.iloc[frontage.side])
    return register.taken_in(frontage.street, frontage.prefix, communities)


def _with_number(register: Register, siting: _Siting, number: int, taken: Taken, wish: Wish) -> Proposal:
    frontage = siting.frontage
    address = Address(frontage.street, number, frontage.prefix)
    nearby = sorted(frontage.free(number, taken), key=lambda other: abs(other - number))[:_MOST_NEARBY_NUMBERS]
    notes = [*_placing(frontage, wish), Note(Reason.UNUSED, {"ali": register.snapshot.has(Source.ALI)})]
    if wish.per_mile and abs(number - siting.estimate) > _ON_THE_RULE:
        notes.append(Note(Doubt.OFF_THE_RULE, {"number": number, "ruled": round(siting.estimate)}))
    alternatives = [address._replace(number=other) for other in sorted(nearby)]
    return _proposal(register, siting, Status.PROPOSED, address, notes, alternatives, wish)


def _without_room(register: Register, siting: _Siting, given: int, taken: Taken, here: Houses, wish: Wish) -> Proposal:
    """``given`` is the number of the lot before it in the same gap, if there is one."""
    frontage = siting.frontage
    low, high = frontage.gap
    why = Note(Doubt.NO_ROOM, {"low": low, "high": high, "parity": frontage.parity})
    own = set(here.number.tolist())
    houses = register.taken(frontage.street, frontage.prefix)
    in_gap = houses[(houses.number > low) & (houses.number < high) & ~houses.number.isin(own)]
    towns = sorted(set(in_gap.community[in_gap.number.map(frontage.fits).astype(bool)]))
    notes = [why, *(Note(Reason.USED_ELSEWHERE, {"street": frontage.street, "town": town}) for town in towns)]
    shared = given or shared_number(frontage, siting.estimate, own)
    if shared is None:
        return replace(_untold(register, siting.lot, [frontage, *siting.rivals]), notes=tuple(notes))
    plain = Address(frontage.street, shared, frontage.prefix)
    address = with_suffix(plain, taken[shared])
    halves = [] if HALF in taken[shared] else [plain._replace(suffix=HALF)]
    taken[shared].add(address.suffix)
    return _proposal(register, siting, Status.NO_ROOM, address, notes, [*halves, plain._replace(unit="UNIT")], wish)


def _proposal(
    register: Register,
    siting: _Siting,
    status: Status,
    address: Address,
    notes: list[Note],
    alternatives: list[Address],
    wish: Wish,
) -> Proposal:
    lot, frontage = siting.lot, siting.frontage
    zone, zone_notes = zone_at(register, lot.structure, frontage.street, frontage.side)
    rivals = _worth_offering(frontage, siting.rivals)
    renamed = [address._replace(street=name) for name in frontage.other_names]
    found = [*_street_notes(frontage, wish), *notes, *zone_notes, *_already_addressed(register, lot)]
    found += _rivalry(lot, frontage, siting.rivals)
    return Proposal(
        lot=lot,
        status=status,
        address=address,
        zone=zone,
        notes=(*found, *_outside_range(register, frontage, address)),
        alternatives=(*alternatives, *renamed, *_on_other_streets(register, rivals, wish)),
        side=frontage.side,
        rises_forward=frontage.rises_forward,
    )


def _worth_offering(frontage: Frontage, rivals: list[Frontage]) -> list[Frontage]:
    """A row of houses and a road are measured differently, so the best of the other kind is always offered."""
    other_kind = next((each for each in rivals if each.is_undrawn != frontage.is_undrawn), None)
    return [each for each in rivals if each.cost <= _ALTERNATIVE * frontage.cost or each is other_kind]


def _rivalry(lot: Lot, frontage: Frontage, rivals: list[Frontage]) -> list[Note]:
    """A neighbor's street that has no centerline is always named, since the map does not show where it runs."""
    undrawn = dict.fromkeys(each.street for each in rivals if each.is_undrawn and each.street != frontage.street)
    notes = [Note(Doubt.UNDRAWN_NEIGHBOR, {"street": street}) for street in undrawn]
    close = (
        each for each in rivals if each.cost <= _RIVAL * frontage.cost or each.distance <= _RIVAL * frontage.distance
    )
    street = next((each.street for each in close if each.street not in undrawn), "")
    corner = Doubt.UNCLEAR_DRIVEWAY if lot.driveway else Doubt.CORNER
    code = Doubt.EITHER_SIDE if street == frontage.street else corner
    return [*notes, Note(code, {"street": street})] if street else notes


def _street_notes(frontage: Frontage, wish: Wish) -> list[Note]:
    choosing = (Reason.NEAREST_ROAD, Reason.IN_A_ROW) if wish.street.strip() else ()
    return [
        Note(Reason.CHOSEN_STREET, {**note.values, "street": frontage.street}) if note.code in choosing else note
        for note in frontage.notes
    ]


def _placing(frontage: Frontage, wish: Wish) -> list[Note]:
    low, high = frontage.gap
    codes = {(True, True): Reason.BETWEEN, (True, False): Reason.ABOVE, (False, True): Reason.BELOW}
    code = codes.get((frontage.before is not None, frontage.after is not None))
    notes = [Note(code, {"low": low, "high": high})] if code else []
    if wish.per_mile:
        measured = {"meters": abs(frontage.origin.along), "low": int(frontage.origin.number), "rate": wish.per_mile}
        notes.append(Note(Reason.DISTANCE_RULE, measured | {"number": round(frontage.estimate(wish.per_mile))}))
    return notes


def _outside_range(register: Register, frontage: Frontage, address: Address) -> list[Note]:
    """Only a number that no other block has can extend a side."""
    if frontage.side < 0 or not frontage.floor < address.number < frontage.ceiling:
        return []
    road = register.gis.sides.street.iloc[frontage.side]
    if frontage.side in register.gis.road_index.around(road, address.number, address.prefix):
        return []
    notes = [Note(Doubt.OUTSIDE_RANGE, {"number": address.number})]
    if frontage.ends and not frontage.holds(address.number):
        is_above = address.number > frontage.ends[1].number
        if meets_unranged(register.gis, frontage.side, is_at_end=is_above == frontage.rises_forward):
            notes.append(Note(Doubt.NEXT_BLOCK, {"street": address.street}))
    return notes


def _already_addressed(register: Register, lot: Lot) -> list[Note]:
    here = register.near(lot.structure, _SAME_STRUCTURE, most=1)[["street", "number", "prefix", "suffix"]]
    return [Note(Doubt.ALREADY_ADDRESSED, {"address": Address(*each)}) for each in here.itertuples(index=False)]


def _unmapped(houses: Houses, sitings: dict[int, _Siting]) -> dict[int, list[Note]]:
    """A telephone in the gap that has no point may be in one of these structures: most likely, the nearest."""
    frontage = next(iter(sitings.values())).frontage
    low, high = frontage.gap
    lacking = np.setdiff1d(houses.number[houses.in_ali], houses.number[houses.x.notna()]).tolist()
    in_gap = [number for number in lacking if low < number < high and frontage.fits(number)]
    nearest = (min((abs(number - each.estimate), at, number) for at, each in sitings.items()) for number in in_gap)
    notes: dict[int, list[Note]] = {}
    for _, at, number in sorted(nearest):
        written = houses.street[houses.in_ali & (houses.number == number)].iloc[0]
        street = frontage.street if standard_key(written) == standard_key(frontage.street) else written
        notes.setdefault(at, [Note(Doubt.UNMAPPED, {"address": Address(street, number, frontage.prefix)})])
    return notes


def _on_other_streets(register: Register, rivals: list[Frontage], wish: Wish) -> Iterator[Address]:
    for rival in (each for each in rivals if each.can_tell):
        [number] = numbers_for(rival, [rival.estimate(wish.per_mile)], _taken(register, rival.street, rival.prefix))
        if number is not None:
            yield Address(rival.street, number, rival.prefix)


def _where_used(register: Register, address: Address) -> str:
    houses = register.taken(address.street, address.prefix)
    houses = houses[houses.number == address.number]
    towns = " and ".join(sorted(set(houses.community) - {""}))
    is_own_name = (houses.key == standard_key(address.street)).any()
    return (towns and f" in {towns}") + ("" if is_own_name else f", under the name {houses.street.iloc[0]}")


def _as_typed(register: Register, proposal: Proposal, frontages: list[Frontage], wish: Wish) -> Proposal:
    """The coordinator's own number is refused only if it is taken."""
    if not frontages:
        return proposal
    frontage = frontages[0]
    prefix, number, suffix = read_number(text.clean(wish.number), register.gis.hyphen_digits)
    if not 0 < number <= HIGHEST:
        raise InputError(f"'{wish.number.strip()}' is not a house number. Type one such as 120, 120 A or 120 1/2.")
    address = Address(frontage.street, number, prefix or frontage.prefix, suffix)
    used = _taken(register, address.street, address.prefix).get(number, set())
    if suffix in used or (used and not suffix):
        where = _where_used(register, address)
        raise InputError(f"{wish.number.strip()} {address.street} is in use or reserved{where}. Choose another number.")
    low, high = frontage.gap
    is_in_order = low <= number <= high if suffix else low < number < high
    notes = [Note(Reason.TYPED), Note(Reason.UNUSED, {"ali": register.snapshot.has(Source.ALI)})]
    notes += [] if frontage.fits(number) else [Note(Doubt.WRONG_PARITY, {"parity": frontage.parity})]
    notes += [] if is_in_order else [Note(Doubt.OUT_OF_ORDER)]
    siting = _Siting(proposal.lot, frontage, number, frontages[1:])
    offered = [each for each in (proposal.address, *proposal.alternatives) if each and each != address]
    typed = _proposal(register, siting, Status.PROPOSED, address, notes, [], wish)
    can_extend = is_in_order and frontage.fits(number) and address.prefix == frontage.prefix
    kept = tuple(note for note in typed.notes if can_extend or note.code not in (Doubt.OUTSIDE_RANGE, Doubt.NEXT_BLOCK))
    return replace(typed, notes=kept, alternatives=tuple(offered), side=typed.side if can_extend else -1)
