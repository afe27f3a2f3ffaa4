"""The streets that a lot could be addressed from, each under the name that it should be given."""

from dataclasses import replace

from msag.assigning.frontage import Frontage
from msag.assigning.register import Register
from msag.assigning.roadside import has_centerline, on_roads
from msag.assigning.rows import in_rows
from msag.assigning.terms import Doubt, Lot, Note

_FULL = 1.5  # times its cost for a frontage that has no number left
_NEXT_DOOR = 100.0  # meters within which a house of a street with no centerline may be the lot's neighbor
_NEIGHBORS = 4


def frontages_of(register: Register, lot: Lot, street: str) -> list[Frontage]:
    """Return the likeliest first. The points serve where no road is in reach, and for a street that has none."""
    found = _on_chosen_road(register, lot, street) if street else _on_any_road(register, lot)
    found = found or [_without_centerline(register, each) for each in in_rows(register, lot, street)]
    if not lot.driveway:
        found = [replace(each, penalty=each.penalty * _FULL) if _is_full(each) else each for each in found]
    found = [_with_carriers_names(register, each) for each in found]
    return sorted(found, key=lambda each: (each.is_undrawn and not each.can_tell, each.cost))


def _is_full(frontage: Frontage) -> bool:
    low, high = frontage.gap
    return not any(map(frontage.fits, range(low + 1, min(high, low + 3))))


def _on_chosen_road(register: Register, lot: Lot, street: str) -> list[Frontage]:
    roads = [street, *register.other_names.roads_called(street)]
    found = sorted((each for road in roads for each in on_roads(register, lot, road)), key=lambda each: each.cost)
    return [_named(register, each, street) for each in found[:1]]


def _on_any_road(register: Register, lot: Lot) -> list[Frontage]:
    found = [_named(register, each) for each in on_roads(register, lot)]
    return [*found, *_on_undrawn_streets(register, lot)] if found else []


def _on_undrawn_streets(register: Register, lot: Lot) -> list[Frontage]:
    """Return the likelier side of each street that has houses next door, and no centerline in reach."""
    neighbors = register.near(lot.structure, _NEXT_DOOR, _NEIGHBORS).drop_duplicates("key")
    found = []
    for street in neighbors.street:
        if not has_centerline(register, lot, street):
            sides = in_rows(register, lot, street)
            found += sorted(sides, key=lambda each: (not each.can_tell, each.cost))[:1]
    return [_without_centerline(register, each) for each in found]


def _without_centerline(register: Register, frontage: Frontage) -> Frontage:
    """In a GIS that has no roads at all, it goes without saying."""
    notes = [Note(Doubt.NO_CENTERLINE, {"street": frontage.street})] if register.gis.roads else []
    return replace(frontage, notes=(*frontage.notes, *notes))


def _named(register: Register, frontage: Frontage, chosen: str = "") -> Frontage:
    """Note the other names that a road's houses have, and take the one that is chosen or that outvotes the road's."""
    road = frontage.street
    names = register.other_names.on_points(road, [register.gis.sides.community.iloc[frontage.side]])
    notes = [Note(Doubt.POINTS_NAME, {"street": road, "name": name}) for name in names]
    street = chosen or register.other_names.outvoting(road, names) or road
    others = tuple(name for name in (road, *names) if name != street)
    return replace(frontage, street=street, other_names=others, notes=(*frontage.notes, *notes))


def _with_carriers_names(register: Register, frontage: Frontage) -> Frontage:
    """A few misspelled records of a street that the carriers know are no reason to doubt its name."""
    street = frontage.street
    names = [] if register.other_names.carriers_have(street) else register.other_names.in_carriers(street)
    notes = [Note(Doubt.CARRIERS_NAME, {"street": street, "name": name}) for name in names]
    return replace(frontage, notes=(*frontage.notes, *notes))
