"""Ranges for a new road: one that the GIS has without any, or one that the coordinator draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.sides import Hand, Sides
from msag.assigning.frontage import HIGHEST, USUAL_PER_MILE
from msag.assigning.register import Register
from msag.assigning.roadside import MEETS
from msag.assigning.terms import MILE, Doubt, Note, Place, Reason, Wish, Zone
from msag.assigning.zones import zone_at
from msag.changes.naming import legacy_name
from msag.compare.terms import Source
from msag.naming.conflicts import Reservation, Rule
from msag.naming.vetting import vet, with_reserved
from parsing import text
from parsing.errors import InputError
from parsing.house_numbers import read_number

_CLICK_REACH = 50.0  # meters
_MOST_CONFLICTS = 4
_HABIT_REACH = 3000.0  # meters
_HABIT_SIDES = 60
_PARALLEL = 0.7  # the cosine of 45 degrees
_BLOCK = 100  # numbers
_BESIDE = 10.0  # meters from the line, where a side's zone is looked up


@dataclass(frozen=True, kw_only=True)
class NewRoad:
    street: str
    line: shapely.LineString
    segment: int
    """Its position among the roads; -1 if it was drawn."""
    prefix: str
    ranges: dict[Hand, tuple[int, int]]
    """Each side's from and to."""
    zones: dict[Hand, Zone]
    notes: tuple[Note, ...]


class _Run(NamedTuple):
    """The numbers of both sides together."""

    low: int
    high: int
    rises_forward: bool
    note: Note
    prefix: str = ""
    odd_on_left: bool | None = None
    """Looking the way that it is drawn."""


def ranges_for(
    register: Register, places: Sequence[Place], wish: Wish, reserved: Sequence[Reservation] = ()
) -> NewRoad:
    """One place picks a segment of the GIS. More draw a road, from its beginning."""
    gis = register.gis
    if not gis.roads:
        raise InputError("Ranges belong to road centerlines, and this GIS has none. Add its roads first.")
    segment = _unranged_at(gis, places[0]) if len(places) == 1 else -1
    if len(places) == 1 and segment < 0:
        raise InputError("No road without ranges is there. To draw a new road, go on clicking along it to its end.")
    line = _single_line(gis.roads.shapes[segment]) if segment >= 0 else _drawn(gis, places)
    street = gis.roads.lookup("street")[segment] or _new_name(register, wish.street)
    ranged = gis.sides[(gis.sides.high > 0) & (gis.sides.parity > 0)]
    own, nearby = ranged[ranged.street == street], _nearby(gis, ranged, line)
    per_mile = wish.per_mile or _usual_rate(gis, nearby)
    count = max(2 * round(line.length / MILE * per_mile / 2), 2)
    continued = None if wish.number.strip() else _continuing(gis, own, line, count)
    run = continued or _begun(register, street, own, line, segment, count, wish)
    _require_free(street, own, run)
    is_odd_left, habit = (run.odd_on_left, []) if run.odd_on_left is not None else _habit(gis, nearby, line)
    notes = [run.note, Note(Reason.RATE, {"meters": line.length, "rate": per_mile}), *habit]
    zones = {hand: _zone_beside(register, line, hand, nearby) for hand in Hand}
    if not _meets(gis, own, line):
        notes += [Note(Doubt.NAME_IN_USE, {"street": street})] if len(own) else []
        notes += _name_conflicts(register, street, line, reserved, is_namesake=len(own) > 0)
    notes += [] if _joins_a_road(gis, line, segment) else [Note(Doubt.JOINS_NOTHING)]
    notes += _left_out(register, street, run, {zone.community for zone in zones.values()})
    ranges = {hand: _side_range(run, is_odd=(hand is Hand.LEFT) == is_odd_left) for hand in Hand}
    return NewRoad(
        street=street, line=line, segment=segment, prefix=run.prefix, ranges=ranges, zones=zones, notes=tuple(notes)
    )


def picks_anew(gis: Gis, places: Sequence[Place], wish: Wish) -> bool:
    """Say whether a second click picks a segment of its own. With no name typed, it is not drawing a road."""
    return len(places) == 2 and not text.clean(wish.street) and bool(gis.roads) and _unranged_at(gis, places[1]) >= 0


def _unranged_at(gis: Gis, place: Place) -> int:
    point = shapely.Point(place)
    near = np.intersect1d(gis.centerlines.tree.query(point, "dwithin", _CLICK_REACH), gis.sides.segment)
    unranged = np.setdiff1d(near, gis.sides.segment[gis.sides.high > 0])
    distances = shapely.distance(gis.centerlines.shapes[unranged], point)
    if not len(unranged) or distances.min() > shapely.distance(gis.centerlines.shapes[near], point).min() + MEETS:
        return -1
    return int(unranged[distances.argmin()])


def _single_line(shape: shapely.Geometry) -> shapely.LineString:
    return shapely.LineString(shapely.get_coordinates(shape))


def _drawn(gis: Gis, places: Sequence[Place]) -> shapely.LineString:
    """An end that is near another road is put on it, and on its very end if that is as near."""
    corners = np.array(places)
    for end in (0, -1):
        point = shapely.Point(corners[end])
        near = gis.centerlines.shapes[gis.centerlines.tree.query(point, "dwithin", MEETS)]
        for targets in (near, shapely.boundary(near)):
            if len(near) and shapely.dwithin(targets, point, MEETS).any():
                nearest = targets[np.nanargmin(shapely.distance(targets, point))]
                corners[end] = shapely.get_coordinates(shapely.shortest_line(nearest, point))[0]
    line = shapely.LineString(corners)
    if line.length < MEETS:
        raise InputError("That road is too short to number. Click along it to its end.")
    return line


def _new_name(register: Register, typed: str) -> str:
    if not text.clean(typed):
        raise InputError("Type the new road's name under Street. Or start over, and click a road that has no ranges.")
    return legacy_name(register.snapshot, typed, among=[Source.ROADS])


def _name_conflicts(
    register: Register, street: str, line: shapely.LineString, reserved: Sequence[Reservation], is_namesake: bool
) -> list[Note]:
    """Vet the name. A road is in no conflict with itself, and a namesake has a doubt of its own."""
    gis = register.gis
    is_known = is_namesake or _meets(gis, gis.sides[gis.sides.street == street], line)
    itself = register.street_names.used(street) if is_known else None
    [vetted] = with_reserved(vet([street], register.street_names), reserved)
    conflicts = [each for each in vetted.conflicts if not (each.rule is Rule.TAKEN and each.other == itself)]
    return [Note(Doubt.NAME_CONFLICT, {"conflict": conflict}) for conflict in conflicts[:_MOST_CONFLICTS]]


def _nearby(gis: Gis, ranged: Sides, line: shapely.LineString) -> Sides:
    """Return the nearest sides that have ranges, the nearest first."""
    near = ranged[ranged.segment.isin(gis.centerlines.tree.query(line, "dwithin", _HABIT_REACH))]
    distances = shapely.distance(gis.centerlines.shapes[near.segment.to_numpy()], line)
    return near.take(np.argsort(distances, kind="stable")[:_HABIT_SIDES])


def _usual_rate(gis: Gis, nearby: Sides) -> int:
    miles = gis.centerlines.lengths[nearby.segment.to_numpy()] / MILE
    rates = ((nearby.high - nearby.low + 2).to_numpy() / miles)[miles > 0]
    return max(round(float(np.median(rates))), 1) if len(rates) else USUAL_PER_MILE


def _meets(gis: Gis, sides: Sides, line: shapely.LineString) -> bool:
    return bool(shapely.dwithin(gis.centerlines.shapes[sides.segment.to_numpy()], line, MEETS).any())


def _joins_a_road(gis: Gis, line: shapely.LineString, segment: int) -> bool:
    near = gis.centerlines.tree.query(line, "dwithin", MEETS)
    return bool(np.isin(near[near != segment], gis.sides.segment).any())


def _ends(gis: Gis, sides: Sides, fraction: float) -> np.ndarray:
    return np.column_stack(gis.centerlines.position(sides.segment.to_numpy(), fraction))


def _continuing(gis: Gis, own: Sides, line: shapely.LineString, count: int) -> _Run | None:
    """Go on from a block of the same street that ends where this begins or ends, as far as its next block."""
    own = own[own.start != own.end]
    rises = (own.end > own.start).to_numpy()
    for is_above in (True, False):
        their_ends = np.where((rises == is_above)[:, None], _ends(gis, own, 1.0), _ends(gis, own, 0.0))
        for is_our_start in (True, False):
            is_met = np.hypot(*(their_ends - line.coords[0 if is_our_start else -1]).T) <= MEETS
            if is_met.any():
                return _run_from(own, own[is_met], count, is_above, rises_forward=is_our_start == is_above)
    return None


def _run_from(own: Sides, met: Sides, count: int, is_above: bool, rises_forward: bool) -> _Run:
    prefix = met.prefix.iloc[0]
    own = own[own.prefix == prefix]
    if is_above:
        low = int(met.high.max()) + 1
        high = min(low + count - 1, int(own.low[own.low >= low].to_numpy().min(initial=HIGHEST)) - 1)
    else:
        high = int(met.low.min()) - 1
        low = max(high - count + 1, int(own.high[own.high <= high].to_numpy().max(initial=0)) + 1)
    side = met.iloc[0]
    is_drawn_alike = (side["end"] > side["start"]) == rises_forward
    odd_on_left = ((side["parity"] == text.ODD) == side["left"]) == is_drawn_alike
    note = Note(Reason.CONTINUES, {"street": side["street"], "low": int(met.low.min()), "high": int(met.high.max())})
    return _Run(low, high, rises_forward, note, prefix, None if side["parity"] == text.BOTH else bool(odd_on_left))


def _begun(
    register: Register, street: str, own: Sides, line: shapely.LineString, segment: int, count: int, wish: Wish
) -> _Run:
    """Begin where the road leaves another, at the typed number or else the street's next free hundred."""
    gis = register.gis
    prefix, low = "", (int(own.high.to_numpy().max(initial=0)) // _BLOCK + 1) * _BLOCK
    if wish.number.strip():
        prefix, low, suffix = read_number(text.clean(wish.number), gis.hyphen_digits)
        if suffix or not 0 < low <= HIGHEST - count:
            raise InputError(f"'{wish.number.strip()}' cannot be a road's first number. Type one such as 100.")
    meets = [set(gis.centerlines.tree.query(shapely.Point(line.coords[end]), "dwithin", MEETS)) for end in (0, -1)]
    is_entered_at_end = segment >= 0 and not meets[0] - {segment} and bool(meets[1] - {segment})
    return _Run(low, low + count - 1, not is_entered_at_end, Note(Reason.FIRST_NUMBER, {"low": low}), prefix)


def _require_free(street: str, own: Sides, run: _Run) -> None:
    if run.high <= run.low:
        raise InputError(f"{street} has no numbers left at that end. Type a first number, or give it another name.")
    clashing = own[(own.prefix == run.prefix) & (own.low <= run.high) & (own.high >= run.low)]
    if len(clashing):
        raise InputError(
            f"{run.low}-{run.high} would overlap {clashing.low.iloc[0]}-{clashing.high.iloc[0]} {street}. "
            "Type another first number."
        )


def _left_out(register: Register, street: str, run: _Run, communities: set[str]) -> list[Note]:
    """Note the street's addresses that no range would hold even now."""
    numbers = register.taken_in(street, run.prefix, communities).number.unique().tolist()
    outside = (number for number in numbers if not run.low <= number <= run.high)
    unheld = [number for number in outside if not register.gis.road_index.around(street, number, run.prefix)]
    return [Note(Doubt.LEFT_OUT, {"street": street, "number": min(unheld)})] if unheld else []


def _habit(gis: Gis, nearby: Sides, line: shapely.LineString) -> tuple[bool, list[Note]]:
    """Odd numbers go on the side that they have on the parallel roads (Oklahoma §2.13(m))."""
    sides = nearby[nearby.parity != text.BOTH]
    ours = np.subtract(line.coords[-1], line.coords[0])
    theirs = _ends(gis, sides, 1.0) - _ends(gis, sides, 0.0)
    cosines = theirs @ ours / np.maximum(np.hypot(*theirs.T) * np.hypot(*ours), 1)
    votes = np.where((sides.parity == text.ODD) == sides.left, 1, -1) * np.sign(cosines)
    lead = votes[np.abs(cosines) > _PARALLEL].sum()
    return bool(lead >= 0), [Note(Reason.LIKE_NEARBY_ROADS if lead else Doubt.NO_HABIT)]


def _side_range(run: _Run, is_odd: bool) -> tuple[int, int]:
    low = run.low + (run.low % 2 != is_odd)
    high = run.high - (run.high % 2 != is_odd)
    return (low, high) if run.rises_forward else (high, low)


def _zone_beside(register: Register, line: shapely.LineString, hand: Hand, nearby: Sides) -> Zone:
    middle, ahead = (np.array(line.interpolate(line.length / 2 + step).coords[0]) for step in (0, 1))
    east, north = (ahead - middle) * (_BESIDE if hand is Hand.LEFT else -_BESIDE)
    side = int(nearby.index[0]) if len(nearby) else -1
    return zone_at(register, (middle[0] - north, middle[1] + east), side=side)[0]
