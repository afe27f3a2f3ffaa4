"""Whether two names are one street, or two streets of which the GIS lacks one.

Each sign is weighed by how much likelier it is for one street than for two. The weights are powers of ten, so they add.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from math import log10
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis import spelling
from msag.diagnosis.causes import Cause
from msag.diagnosis.holdings import Holdings, House, overlap
from msag.diagnosis.tables import Sameness
from parsing.columnar.frames import texts

BEYOND_CHANCE = 3.0  # a thousand to one
BEYOND_MIRRORING = 6.0  # numbers mirror each other on the two halves of a street, and on the streets of a grid
REFUTED = -2.0
BESIDE_ROAD = 150.0  # metres; a point farther than this from a road is not on it

# The chance that another street has a given house number, or a range that ends at it, is never taken for less than:
LEAST_CHANCE = 0.1
LOW_NUMBER_CHANCE = 0.5  # under 100, which nearly every street has
STEADY_CHANCE = 0.8  # in a run such as 104, 108, 112, which the next street of the subdivision repeats
LEAST_END_CHANCE = 0.05
ROUND_END_CHANCE = 0.5  # at either end of a hundred block
MOST_CHANCE = 0.9

# How much likelier each of these is for one street than for two:
POINT_LACKING = 0.2  # a telephone's number has no point
END_DIFFERS = 0.5
POINT_FITS = 2.0  # a point lies on the block and the side that hold its number
POINT_ASTRAY = 0.3
UNKNOWN_TO_CARRIER = 3.0  # the MSAG has only the one name, though it lists nearly every street

_BLOCK = 100
_COLUMNS = tuple(Sameness.declared())


class Sign(NamedTuple):
    column: str
    """The column of `Sameness` that counts it."""
    factor: float = 1
    """How much likelier it is for one street than for two."""


class Pair(NamedTuple):
    written: str
    street: str
    community: str
    cause: str
    """The largest difference between the two."""
    is_respelled: bool

    @property
    def both_ways(self) -> tuple[tuple[str, str], tuple[str, str]]:
        return (self.written, self.street), (self.street, self.written)


# The comparisons of one snapshot ask about much the same pairs.
_WEIGHED: WeakKeyDictionary[Snapshot, dict[Pair, dict[str, float]]] = WeakKeyDictionary()


def weigh_names(snapshot: Snapshot, pairs: list[Pair]) -> Sameness:
    """Return a row for each pair."""
    weighed = _WEIGHED.setdefault(snapshot, {})
    new = [pair for pair in pairs if pair not in weighed]
    scales = _Scales(snapshot)
    on_the_ground = scales.points_along_the_road([pair for pair in new if not _is_plainly_one_name(pair)])
    weighed |= {pair: scales.weigh(pair, on_the_ground.get(pair, [])) for pair in new}
    rows = [weighed[pair] for pair in pairs]
    types = {name: column.stored.dtype for name, column in Sameness.declared().items()}
    return Sameness.of(pd.DataFrame({name: np.array([row[name] for row in rows], types[name]) for name in types}))


def is_one_street(weighed: Sameness) -> pd.Series:
    """Some signs are final, since the streets of a subdivision may have exactly the same numbers."""
    is_barred = weighed.carrier_has_both | weighed.points_have_both | weighed.telling_letter | weighed.in_other_zone
    needed = np.where(weighed.mirrored, BEYOND_MIRRORING, BEYOND_CHANCE)
    return weighed.one_name | ((weighed.odds >= needed) & ~is_barred)


def are_two_streets(weighed: Sameness) -> pd.Series:
    is_refuted = (weighed.odds <= REFUTED) | (weighed.msag_has_both & (weighed.odds < BEYOND_CHANCE))
    return is_refuted & ~weighed.one_name


class _Scales:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._ali = Holdings(snapshot, Source.ALI)
        self._msag = Holdings(snapshot, Source.MSAG)
        self._roads = Holdings(snapshot, Source.ROADS)
        self._points = Holdings(snapshot, Source.POINTS)

    def weigh(self, pair: Pair, placed: list[tuple[int, bool]]) -> dict[str, float]:
        weighed = dict.fromkeys(_COLUMNS, 0.0)
        weighed["leaves_standard"] = spelling.leaves_the_standard(pair.written, pair.street)
        if _is_plainly_one_name(pair):
            return weighed | {"one_name": True}
        signs = [*self._numbers(pair), *self._ends(pair), *_placings(placed), *self._who_has_which(pair)]
        for column, factor in signs:
            weighed[column] += 1
            weighed["odds"] += log10(factor)
        return weighed | {
            "one_name": _is_respelled(pair) and not _is_contradicted(pair, weighed),
            "mirrored": pair.cause in (Cause.DIRECTIONAL_WRONG, Cause.DIRECTIONAL_MOVED),
            "telling_letter": pair.cause == Cause.TYPO
            and spelling.differ_in_a_telling_letter(pair.written, pair.street),
        }

    def _numbers(self, pair: Pair) -> Iterator[Sign]:
        """Look for the telephones under one name that have no point, among the points under the other."""
        for in_ali, in_points in pair.both_ways:
            homeless = self._ali.houses(in_ali, pair.community) - self._points.houses(in_ali, pair.community)
            points = self._points.houses(in_points, pair.community)
            chances = self._chances(points) if homeless else {}
            for house in homeless if points else ():
                yield Sign("numbers", 1 if house in points else POINT_LACKING)
                if house in points:
                    yield Sign("coinciding", 1 / chances[house])

    def _chances(self, houses: set[House]) -> dict[House, float]:
        """Return the chance that some other street, most likely one nearby, has each of a street's numbers too."""
        chances = {}
        for _, side in groupby(sorted(houses, key=lambda house: (house.side, house.number)), lambda house: house.side):
            row = list(side)
            gaps = [None, *(above.number - below.number for below, above in pairwise(row)), None]
            for house, around in zip(row, pairwise(gaps), strict=True):
                in_county = self._points.share_having(house.number)
                chances[house] = min(max(_local_chance(house.number, *around), in_county), MOST_CHANCE)
        return chances

    def _ends(self, pair: Pair) -> Iterator[Sign]:
        """Compare where the MSAG's street begins and ends with where the road does. Either side's number will do."""
        roads = self._roads.extents(pair.street, pair.community)
        for prefix, ours in self._msag.extents(pair.written, pair.community).items():
            for end in ("low", "high") if prefix in roads else ():
                number = getattr(roads[prefix], end)
                coincides = abs(getattr(ours, end) - number) <= 1
                yield Sign("ends", 1 if coincides else END_DIFFERS)
                if coincides:
                    is_common = number < _BLOCK or (number + 2) % _BLOCK <= 4
                    least = ROUND_END_CHANCE if is_common else LEAST_END_CHANCE
                    yield Sign("ends_coinciding", 1 / max(least, self._roads.share_ending_at(end, number)))

    def _who_has_which(self, pair: Pair) -> Iterator[Sign]:
        names = (pair.written, pair.street)
        in_msag = [self._msag.spans(name, pair.community) for name in names]
        in_ali = [list(self._ali.extents(name, pair.community).values()) for name in names]
        in_points = [self._points.houses(name, pair.community) for name in names]
        if in_msag[0] and not (in_msag[1] or in_ali[1]):
            yield Sign("unknown_to_carrier", UNKNOWN_TO_CARRIER)
        if overlap(in_msag[0] + in_ali[0], in_msag[1] + in_ali[1]):
            yield Sign("carrier_has_both")
        if overlap(*in_msag):
            yield Sign("msag_has_both")
        if in_points[0] & in_points[1]:
            yield Sign("points_have_both")

    def points_along_the_road(self, pairs: list[Pair]) -> dict[Pair, list[tuple[int, bool]]]:
        """Try the points under a name that no road has on the other name's road. Say of each number if it fits."""
        tried = [
            (pair, in_roads, row)
            for pair in pairs
            for in_points, in_roads in pair.both_ways
            if self._roads.spans(in_roads, pair.community) and not self._roads.spans(in_points, pair.community)
            for row in self._points.row_of_each(in_points, pair.community).values()
        ]
        placed: dict[Pair, list[tuple[int, bool]]] = {}
        if tried:
            owners, streets, rows = zip(*tried, strict=True)
            points = self._snapshot.records(Source.POINTS).take(np.array(rows)).reset_index(drop=True)
            results = self._snapshot.compare(Comparison.POINTS_ROADS, points.assign(street=texts(list(streets))))
            fits = (results.result == Result.MATCH) & (results.distance <= BESIDE_ROAD)
            for pair, number, does_fit in zip(owners, points.number.tolist(), fits.tolist(), strict=True):
                placed.setdefault(pair, []).append((number, does_fit))
        return placed


def _is_respelled(pair: Pair) -> bool:
    names = (pair.written, pair.street)
    is_alias = pair.cause == Cause.ALIAS
    return pair.is_respelled and (
        is_alias or not (spelling.is_lettered_pair(*names) or spelling.parts_a_direction(*names))
    )


def _is_plainly_one_name(pair: Pair) -> bool:
    """No county has both OAK RD and OAK ROAD. It may have WOOD LAND and WOODLAND, or W LAKE RD and WEST LAKE RD."""
    return _is_respelled(pair) and pair.cause not in (Cause.PUNCTUATION, Cause.DIRECTIONAL_SPELLED_OUT)


def _is_contradicted(pair: Pair, weighed: dict[str, float]) -> bool:
    has_both = weighed["carrier_has_both" if pair.cause == Cause.PUNCTUATION else "msag_has_both"]
    return bool(has_both or weighed["points_have_both"]) or weighed["astray"] > max(weighed["fitting"], 1)


def _local_chance(number: int, gap_below: int | None, gap_above: int | None) -> float:
    gaps = [gap for gap in (gap_below, gap_above) if gap]
    crowding = 2 * len(gaps) / sum(gaps) if gaps else 0.0
    steady = STEADY_CHANCE if gaps and gap_below == gap_above else 0.0
    return max(crowding, steady, LOW_NUMBER_CHANCE if number < _BLOCK else LEAST_CHANCE)


def _placings(placed: list[tuple[int, bool]]) -> Iterator[Sign]:
    """The houses of a lane off one side of a road are all on the right side of it, or none are."""
    has_both_sides = len({number % 2 for number, fits in placed if fits}) == 2
    for _, fits in placed:
        yield Sign("fitting", POINT_FITS if has_both_sides else 1) if fits else Sign("astray", POINT_ASTRAY)
