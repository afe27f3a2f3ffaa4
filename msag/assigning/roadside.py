"""The frontages that a lot has on the road centerlines."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.ground import Placement
from geocoder.network.index import ends, parity_of
from geocoder.network.sides import Sides, side_positions
from msag.assigning.frontage import HIGHEST, Frontage, Mark, in_order, turned
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Lot, Note, Reason
from parsing.addresses.street import standard_key
from parsing.text import BOTH, EVEN, ODD

REACH = 800.0  # meters; a lane half a mile long is a road, and needs a name
_FAR = 150.0  # meters, past which the nearest road may well not be the way in
_ON_THE_LINE = 2.0  # meters within which a click does not show the side
_PAVEMENT = 8.0  # meters within which a driveway's click does not show it either
_SAME_BLOCK = 30.0  # meters by which another segment of the street may be nearer to a neighbor
MEETS = 10.0  # meters within which an end is meant to be on another road
_FRONT_YARD = 20.0  # meters; a setback beyond this is the owner's whim, and no building line
_MOST_STREETS = 4
_OVERRULING = 2  # more neighbors than agree with the range must contradict it
_LEAST_OVERRUN = 100  # numbers past its range that a neighbor may be, however short the range
# A lot's distance from a road is multiplied by these.
_NO_RANGE = 3.0
_PAST_THE_END = 1.5


class Side(NamedTuple):
    """One row of `Sides`."""

    at: int
    prefix: str
    low: int
    high: int
    parity: int
    direction: int
    """1 if it rises the way it is drawn, -1 if it falls, and 0 if it does not say."""

    @classmethod
    def of(cls, sides: Sides, at: int) -> "Side":
        row = sides.iloc[at]
        direction = int(np.sign(row["end"] - row["start"]))
        return cls(at, row["prefix"], int(row["low"]), int(row["high"]), int(row["parity"]), direction)

    @property
    def has_range(self) -> bool:
        return self.high > 0 and self.parity > 0


def on_roads(register: Register, lot: Lot, street: str = "") -> list[Frontage]:
    """Return a frontage on each of the nearest streets, or on the one that is named."""
    return [_Block(register, segment, lot).frontage() for segment in nearest_segments(register.gis, lot, street)]


def nearest_segments(gis: Gis, lot: Lot, street: str = "") -> list[int]:
    """Return the nearest named segment of each street, the nearest first."""
    if not gis.roads:
        return []
    near = gis.centerlines.tree.query(shapely.Point(lot.access), "dwithin", REACH)
    names = gis.roads.lookup("street")[near]
    near = np.sort(near[gis.roads.active[near] & (names == street if street else names != "")])
    placed = _placed(gis, lot.access, near)
    order = np.lexsort((-np.abs(placed.left), placed.distance.round(2)))
    first: dict[str, int] = {}
    for segment in near[order[np.isfinite(placed.distance[order])]].tolist():
        first.setdefault(gis.roads.lookup("street")[segment], segment)
    return list(first.values())[:_MOST_STREETS]


def has_centerline(register: Register, lot: Lot, street: str) -> bool:
    """Say whether a road in reach has any of a street's names."""
    gis = register.gis
    near = gis.centerlines.tree.query(shapely.Point(lot.structure), "dwithin", REACH)
    names = set(gis.roads.lookup("street")[near[gis.roads.active[near]]]) if gis.roads else set()
    return not register.keys(street).isdisjoint(map(standard_key, names))


def meets_unranged(gis: Gis, side: int, is_at_end: bool) -> bool:
    """Say whether a side's street goes on, from its segment's end or else its start, in a segment with no ranges."""
    segment, street = gis.sides.segment.iloc[side], gis.sides.street.iloc[side]
    own = gis.sides.take(gis.road_index.on_street(street))
    unranged = np.setdiff1d(own.segment, [segment, *own.segment[own.high > 0]])
    end = shapely.points(*gis.centerlines.position(np.array([segment]), float(is_at_end)))
    return bool(shapely.dwithin(gis.centerlines.shapes[unranged], end, MEETS).any())


def _placed(gis: Gis, place: tuple[float, float], segments: np.ndarray) -> Placement:
    return gis.centerlines.place(np.full(len(segments), place[0]), np.full(len(segments), place[1]), segments)


def _along(placed: Placement, length: float) -> np.ndarray:
    """Return meters from a segment's start, going on past either end."""
    past = np.sqrt(np.maximum(placed.distance**2 - placed.left**2, 0))
    return placed.fraction * length + np.where(placed.fraction < 1 / 2, -past, past)


class _Standing(NamedTuple):
    """The addresses beside a segment."""

    along: np.ndarray
    number: np.ndarray
    left: np.ndarray

    def marks(self, wanted: np.ndarray) -> list[Mark]:
        return list(map(Mark, self.along[wanted].tolist(), self.number[wanted].tolist()))


@dataclass(frozen=True)
class _Block:
    """One segment, as one lot sees it."""

    register: Register
    segment: int
    lot: Lot

    @property
    def _gis(self) -> Gis:
        return self.register.gis

    @cached_property
    def _street(self) -> str:
        return str(self._gis.segments.street.iloc[self.segment])

    @cached_property
    def _length(self) -> float:
        return float(self._gis.centerlines.lengths[self.segment])

    @cached_property
    def _access(self) -> Placement:
        return _placed(self._gis, self.lot.access, np.array([self.segment]))

    @cached_property
    def _reached(self) -> float:
        return float(_along(self._access, self._length)[0])

    @cached_property
    def _offset(self) -> float:
        """Meters to the left. A driveway is often clicked on the road itself, and the structure then tells."""
        if abs(self._access.left[0]) > _PAVEMENT:
            return float(self._access.left[0])
        return float(_placed(self._gis, self.lot.structure, np.array([self.segment])).left[0])

    def _side(self, is_left: bool) -> Side:
        return Side.of(self._gis.sides, int(side_positions(self._gis.sides, np.array([self.segment]), is_left)[0]))

    @cached_property
    def _own(self) -> Side:
        return self._side(self._offset > 0)

    @cached_property
    def _facing(self) -> Side:
        return self._side(self._offset <= 0)

    @cached_property
    def _street_sides(self) -> Sides:
        """All but those of a namesake: the street of a community in which it comes nowhere near this one's."""
        sides = self._gis.sides.take(self._gis.road_index.on_street(self._street))
        is_ours = sides.community.isin(sides.community[sides.segment == self.segment]).to_numpy()
        if is_ours.all():
            return sides
        shapes = self._gis.centerlines.shapes[sides.segment.to_numpy()]
        near = shapely.STRtree(shapes).query(shapes[is_ours], "dwithin", REACH)[1]
        return sides[sides.community.isin(["", *sides.community.iloc[near]])]

    @cached_property
    def _houses(self) -> tuple[str, _Standing]:
        """The block's prefix, and the addresses that have it."""
        houses = self.register.standing_on(self._street)
        x, y = houses.x.to_numpy(), houses.y.to_numpy()
        placed = self._gis.centerlines.place(x, y, np.full(len(x), self.segment))
        others = shapely.STRtree(self._gis.centerlines.shapes[self._street_sides.segment.unique()])
        nearest = others.query_nearest(shapely.points(x, y), return_distance=True, all_matches=False)[1]
        is_beside = placed.distance <= np.minimum(nearest + _SAME_BLOCK, REACH)
        ranged = [side.prefix for side in (self._own, self._facing) if side.has_range]
        prefix = next(iter([*ranged, *houses.prefix[is_beside].mode()]), "")
        rows = np.flatnonzero(is_beside & (houses.prefix == prefix).to_numpy())
        rows = rows[np.argsort(placed.distance[rows], kind="stable")]
        numbers, first = np.unique(houses.number.to_numpy()[rows], return_index=True)
        placed = placed.take(rows[first])
        return prefix, _Standing(_along(placed, self._length) - self._reached, numbers, placed.left)

    def _parity(self) -> tuple[int, Side]:
        """Return the lot's parity, and the side that has such numbers: the facing one, if the ranges are swapped."""
        houses, own, facing = self._houses[1], self._own, self._facing
        is_clear = np.abs(houses.left) > _ON_THE_LINE
        is_here = (houses.left > 0) == (self._offset > 0)
        is_odd = houses.number % 2 == 1
        lead = int(np.where(is_here == is_odd, 1, -1)[is_clear].sum())
        seen = ODD if lead > 0 else EVEN
        stated = own.parity if own.has_range else BOTH - facing.parity if facing.has_range else 0
        if stated not in (ODD, EVEN):
            is_mixed = len(set(is_odd[is_here & is_clear].tolist())) > 1
            return (seen if lead and not is_mixed else BOTH), own
        if seen != stated and abs(lead) >= _OVERRULING and facing.has_range and facing.parity == seen:
            return seen, facing
        return stated, own

    def _limits(self, guide: Side, parity: int) -> tuple[int, int]:
        """Return the nearest numbers below and above a range that other blocks of the street hold."""
        others = self._street_sides
        others = others[(others.segment != self.segment) & (others.prefix == guide.prefix) & (others.high > 0)]
        others = others[others.parity & parity != 0]
        if not guide.high:
            return 0, HIGHEST + 1
        low, high = ends(others)
        floor = np.minimum(high[low < guide.low], guide.low - 1).max(initial=0)
        ceiling = np.maximum(low[high > guide.high], guide.high + 1).min(initial=HIGHEST + 1)
        return int(floor), int(ceiling)

    def frontage(self) -> Frontage:
        prefix, houses = self._houses
        parity, side = self._parity()
        ranged = [each for each in (side, self._facing) if each.has_range]
        guide = min(ranged, key=lambda each: each.low == each.high, default=None)
        middle = int(np.median(houses.number)) if len(houses.number) else 0
        floor, ceiling = self._limits(guide or side._replace(prefix=prefix, low=middle, high=middle), parity)
        belongs = (houses.number > floor) & (houses.number < ceiling)
        if guide:
            overrun = max(guide.high - guide.low, _LEAST_OVERRUN)
            belongs &= (houses.number >= guide.low - overrun) & (houses.number <= guide.high + overrun)
        is_beside = parity_of(houses.number) & parity != 0
        beside, across = houses.marks(belongs & is_beside), houses.marks(belongs & ~is_beside)
        stated = (guide.direction if guide else 0) or self._facing.direction
        is_forward = _rises_forward(stated, beside, across)
        turn = list if is_forward else turned
        neighbors = in_order(turn(beside))
        ends_along = (-self._reached, self._length - self._reached)
        first, last = ends_along if is_forward else (-ends_along[1], -ends_along[0])
        doubts = {
            Doubt.SIDES_SWAPPED: side is not self._own,
            Doubt.RUNS_BACKWARD: bool(stated) and is_forward != (stated > 0),
            Doubt.DISORDER: len(neighbors) < len(beside),
            Doubt.ON_THE_LINE: abs(self._offset) <= _ON_THE_LINE,
            Doubt.FAR_DRIVEWAY if self.lot.driveway else Doubt.FAR: self._access.distance[0] > _FAR,
        }
        return Frontage(
            street=self._street,
            prefix=prefix,
            parity=parity,
            distance=float(self._access.distance[0]) + _ON_THE_LINE,
            penalty=self._penalty(side),
            neighbors=neighbors,
            across=in_order(turn(across)),
            ends=_ends(Mark(first, guide.low), Mark(last, guide.high), neighbors) if guide else None,
            floor=floor,
            ceiling=ceiling,
            side=side.at,
            rises_forward=is_forward,
            notes=self._notes(side, parity, [doubt for doubt, applies in doubts.items() if applies]),
        )

    def _penalty(self, side: Side) -> float:
        if self.lot.driveway:
            return 1 if side.has_range else _PAST_THE_END
        is_past_the_end = not 0 <= self._reached <= self._length
        return (1 if side.has_range else _NO_RANGE) * (_PAST_THE_END if is_past_the_end else 1) * self._flanking()

    def _flanking(self) -> float:
        """A corner house is nearer to its side street than the houses that front on that street are.

        So a lot ahead of the block's building line counts as being as far behind it.
        """
        houses = self._houses[1]
        is_abreast = (houses.along >= -self._reached) & (houses.along <= self._length - self._reached)
        line = min(float(np.median(np.abs(houses.left[is_abreast]))), _FRONT_YARD) if is_abreast.any() else 0
        distance = float(self._access.distance[0])
        return (max(distance, 2 * line - distance) + _ON_THE_LINE) / (distance + _ON_THE_LINE)

    def _notes(self, side: Side, parity: int, doubts: list[Doubt]) -> tuple[Note, ...]:
        values = {"street": self._street, "meters": float(self._access.distance[0]), "parity": parity}
        values |= {"low": side.low, "high": side.high}
        reasons = [Reason.DRIVEWAY if self.lot.driveway else Reason.NEAREST_ROAD, Reason.SIDE_PARITY]
        reasons += [Reason.RANGE] if side.has_range else []
        codes: list[Reason | Doubt] = [*reasons, *doubts]
        return tuple(Note(code, values) for code in codes)


def _ends(first: Mark, last: Mark, neighbors: list[Mark]) -> tuple[Mark, Mark]:
    """A range that was extended to a house past the end of its segment ends at that house."""
    lowest = min([first, *(mark for mark in neighbors if mark.number == first.number)])
    highest = max([last, *(mark for mark in neighbors if mark.number == last.number)])
    return lowest, highest


def _rises_forward(stated: int, *rows: list[Mark]) -> bool:
    """The range says which way the numbers rise, unless the houses plainly say otherwise."""
    lead = sum(len(in_order(marks)) - len(in_order(turned(marks))) for marks in rows)
    return lead >= 0 if not stated or abs(lead) >= _OVERRULING else stated > 0
