"""Repairs to a side whose range and parity disagree."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from msag.checks.codes import Fault
from msag.compare.rules import nearest_segments
from msag.compare.terms import Source
from msag.repairs.repair import Kind, Repair, Workbench, settings
from parsing.house_numbers import written_number

_LETTERS = {1: "O", 0: "E"}  # by a number's remainder
_REMAINDERS = {letter: remainder for remainder, letter in _LETTERS.items()}


def repair_parity(bench: Workbench) -> Iterator[Repair]:
    found = bench.found(Fault.RANGE_AGAINST_PARITY, Fault.RANGE_MIXES_PARITY)
    rows = np.unique(found.row)
    findings = found.groupby("row")["key"].agg(tuple)
    houses = _houses_beside(bench, rows)
    for row, (key, now) in zip(rows.tolist(), bench.values(Source.ROADS, rows), strict=True):
        wanted: dict[Field, str] = {}
        for hand in Hand:
            agreeing = _agreeing(now, hand)
            if _keeps_houses(now, agreeing, hand, houses.get((row, hand is Hand.LEFT), [])):
                wanted |= agreeing
        yield Repair(Kind.PARITY, Source.ROADS, row, findings[row], settings(Source.ROADS, key, now, wanted))


def _houses_beside(bench: Workbench, rows: np.ndarray) -> dict[tuple[int, bool], list[int]]:
    """Return the numbers that stand beside some streets, by segment and by whether they are on its left."""
    gis = bench.gis
    if not gis.points or not len(rows):
        return {}
    points = gis.point_records
    points = points[points.street.isin(gis.segments.street.take(rows)) & (points.inactive == "")]
    segments, left = nearest_segments(gis, points.x.to_numpy(), points.y.to_numpy(), points.street, np.inf)
    houses = pd.Series(points.number.to_numpy(), pd.MultiIndex.from_arrays([segments, left]))
    return dict(houses.groupby(level=[0, 1]).agg(list).items())  # type: ignore[arg-type]


def _keeps_houses(segment: Values, repair: dict[Field, str], hand: Hand, numbers: list[int]) -> bool:
    """A house within the range that has the other parity shows that the repair would mend the wrong value."""
    low, high = sorted(_ends(segment, hand))
    remainder = _remainder({**segment, **repair}, hand)
    return all(number % 2 == remainder for number in numbers if low <= number <= high)


def _ends(segment: Values, hand: Hand) -> tuple[int, int]:
    start, end = (number_in(segment[Field.of_side(end, hand)]).number for end in ("from", "to"))
    return start, end


def _remainder(segment: Values, hand: Hand) -> int | None:
    """Return that of both a side's ends, if they have one."""
    start, end = _ends(segment, hand)
    return start % 2 if min(start, end) > 0 and start % 2 == end % 2 else None


def _agreeing(segment: Values, hand: Hand) -> dict[Field, str]:
    """Two ends that agree outvote the parity field. If they differ, the field or the other side says which is wrong."""
    field = Field.of_side("parity", hand)
    stated = segment[field]
    own, facing = _remainder(segment, hand), _remainder(segment, hand.facing)
    if min(_ends(segment, hand)) <= 0 or stated == "B":
        return {}
    if own is not None:
        return {field: _LETTERS[own]} if stated and own != facing else {}
    if stated:
        return _trimmed(segment, hand, _REMAINDERS[stated]) if _REMAINDERS.get(stated, facing) != facing else {}
    return _trimmed(segment, hand, 1 - facing) if facing is not None and _overlap(segment) else {}


def _overlap(segment: Values) -> bool:
    left, right = (sorted(_ends(segment, hand)) for hand in Hand)
    return max(left[0], right[0]) <= min(left[1], right[1])


def _trimmed(segment: Values, hand: Hand, remainder: int) -> dict[Field, str]:
    """Move the end that has the other parity one number inward."""
    start, end = _ends(segment, hand)
    inward = 1 if end > start else -1
    name, number = ("from", start + inward) if start % 2 != remainder else ("to", end - inward)
    field = Field.of_side(name, hand)
    return {field: written_number(number_in(segment[field]).prefix, number)}
