"""Where to cut one segment, and how to divide its numbers, so that each house is held by a side in its own zone.

The houses decide wherever there are any. Between them, the ground beside the road does.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from msag.ripples.parts import Side, Span

STAYS = -1
"""In place of a zone, for what keeps its own."""
SHORTEST_STRETCH = 25.0  # metres; a road that reaches less far into a zone only meets its boundary
_FRONTAGE = 150.0  # metres of road either way for which a house speaks, against what the ground beside the road says
_SNAP = 12.0  # metres that a cut may be moved; twice this is within the usual block tolerance
_NEAR_A_HUNDRED = 4  # house numbers; a cut that proportion puts this near a hundred block is where that begins
_LEAST_PIECE = 1.0  # metres


class Station(NamedTuple):
    """A house, or a spot beside the road."""

    along: float
    """Metres from the segment's start."""
    zone: int
    number: int = -1


class Stretch(NamedTuple):
    """The part of a side that lies between two cuts."""

    span: Span
    zone: int


class Division(NamedTuple):
    cuts: list[float]
    """Metres from the segment's start, in order."""
    sides: list[list[Stretch]]


def divide(sides: list[Side], stations: list[list[Station]], length: float, crossings: list[float]) -> Division:
    """Divide a segment. ``crossings`` are where its line meets a boundary, and are preferred for cuts."""
    runs = [_runs(side, own, length) for side, own in zip(sides, stations, strict=True)]
    cuts: list[float] = []
    own_cuts = []
    for own in runs:
        own_cuts.append([_cut(before[-1], after[0], length, [cuts, crossings]) for before, after in pairwise(own)])
        cuts = _distinct([*cuts, *own_cuts[-1]])
    stretches = [_stretches(*each, cuts, length) for each in zip(sides, runs, own_cuts, strict=True)]
    return Division(cuts, stretches)


def undivided(sides: list[Side], stations: list[list[Station]]) -> Division:
    """Give each whole side the zone of most of its houses, or else of most of its length."""
    stretches = []
    for side, own in zip(sides, stations, strict=True):
        zones = [each.zone for each in own if each.number >= 0] or [each.zone for each in own] or [STAYS]
        stretches.append([Stretch((side.start, side.end), max(sorted(set(zones)), key=zones.count))])
    return Division([], stretches)


def spans_between(side: Side, houses: list[Station], cuts: list[float], length: float) -> list[Span]:
    """Divide a side's numbers at cuts that are given, so that each house stays with its own piece."""
    run = _in_number_order(side, houses) or [Station(0, STAYS)]
    return [stretch.span for stretch in _stretches(side, [run], [], cuts, length)]


def _runs(side: Side, stations: list[Station], length: float) -> list[list[Station]]:
    """Return a side's stations in order, grouped by zone."""
    houses = _in_number_order(side, [each for each in stations if each.number >= 0])
    spots = _without_short_runs(sorted(each for each in stations if each.number < 0), length)
    ordered = sorted([*houses, *_not_overruled(spots, houses)], key=lambda each: each.along)
    runs = [list(run) for _, run in groupby(ordered, lambda each: each.zone)]
    if len(runs) > 1:  # a house can leave a few spots cut off from their like
        ordered = [each for run in runs if _has_house(run) or _is_long(run, length) for each in run]
    return [list(run) for _, run in groupby(ordered, lambda each: each.zone)] or [[Station(0, STAYS)]]


def _has_house(run: list[Station]) -> bool:
    return any(each.number >= 0 for each in run)


def _is_long(run: list[Station], length: float) -> bool:
    return run[-1].along - run[0].along >= min(SHORTEST_STRETCH, length / 2)


def _in_number_order(side: Side, houses: list[Station]) -> list[Station]:
    """Keep one house of each number. A range cannot skip, so houses that stand out of order exchange places."""
    by_number = sorted({each.number: each for each in sorted(houses)}.values(), key=lambda each: side.way * each.number)
    places = sorted(each.along for each in by_number)
    return [each._replace(along=along) for each, along in zip(by_number, places, strict=True)]


def _without_short_runs(spots: list[Station], length: float) -> list[Station]:
    runs = [list(run) for _, run in groupby(spots, lambda each: each.zone)]
    return [each for run in runs if _is_long(run, length) for each in run]


def _not_overruled(spots: list[Station], houses: list[Station]) -> list[Station]:
    """Where houses stand behind a boundary that follows the road, the ground at the roadside says nothing of them."""
    if not spots or not houses:
        return spots
    beside_house = [spots[at] for at in _nearest(houses, spots)]
    nearest_house = _nearest(spots, houses)

    def is_overruled(spot: Station, at: int) -> bool:
        house = houses[at]
        return spot.zone == beside_house[at].zone != house.zone and abs(spot.along - house.along) <= _FRONTAGE

    return [spot for spot, at in zip(spots, nearest_house, strict=True) if not is_overruled(spot, at)]


def _nearest(asking: list[Station], among: list[Station]) -> list[int]:
    places = np.array([each.along for each in among])
    return np.searchsorted((places[1:] + places[:-1]) / 2, [each.along for each in asking]).tolist()


def _cut(before: Station, after: Station, length: float, preferred: list[list[float]]) -> float:
    middle = (before.along + after.along) / 2
    for places in preferred:
        if near := [place for place in places if before.along - _SNAP <= place <= after.along + _SNAP]:
            middle = min(near, key=lambda place: abs(place - middle))
            break
    margin = min(_LEAST_PIECE, length / 2)
    return min(max(middle, margin), length - margin)


def _distinct(cuts: list[float]) -> list[float]:
    kept: list[float] = []
    for cut in sorted(cuts):
        if not kept or cut - kept[-1] >= _LEAST_PIECE:
            kept.append(cut)
    return kept


def _stretches(
    side: Side, runs: list[list[Station]], own_cuts: list[float], cuts: list[float], length: float
) -> list[Stretch]:
    """Lay a side's runs over the pieces between all of a segment's cuts, the other side's included."""
    nearest = [int(np.abs(np.array(cuts) - cut).argmin()) + 1 for cut in own_cuts]
    starts = np.maximum.accumulate([0, *nearest, len(cuts) + 1]).tolist()
    zones: list[int] = []
    placed: list[tuple[int, Station]] = []
    for run, (first, beyond) in zip(runs, pairwise(starts), strict=True):
        zones += [run[0].zone] * (beyond - first)
        pieces = np.clip(np.searchsorted(cuts, [each.along for each in run]), first, max(beyond - 1, first))
        placed += [(piece, each) for piece, each in zip(pieces.tolist(), run, strict=True) if each.number >= 0]
    firsts = [_first_number(side, placed, piece, cut, length) for piece, cut in enumerate(cuts, 1)]
    in_order = side.way * np.maximum.accumulate(side.way * np.array(firsts, np.int64))
    return [Stretch(*each) for each in zip(side.spans(in_order.tolist()), zones, strict=True)]


def _first_number(side: Side, placed: list[tuple[int, Station]], piece: int, cut: float, length: float) -> int:
    """Return the number at which a piece begins: in proportion, between the houses on either side of its cut."""
    start, end = Station(0, STAYS, side.start - side.way), Station(length, STAYS, side.end + side.way)
    last = next((house for at, house in reversed(placed) if at < piece), start)
    following = next((house for at, house in placed if at >= piece), end)
    apart = following.along - last.along
    share = min(max((cut - last.along) / apart, 0), 1) if apart > 0 else 0.5
    count = abs(following.number - last.number)
    first = last.number + side.way * min(max(int(np.ceil(share * count)), 1), count)
    block = round(first, -2) - (side.way < 0)
    is_free = side.way * last.number < side.way * block <= side.way * following.number
    is_inside = min(side.start, side.end) + _NEAR_A_HUNDRED < block < max(side.start, side.end) - _NEAR_A_HUNDRED
    return block if is_free and is_inside and abs(block - first) <= _NEAR_A_HUNDRED else first
