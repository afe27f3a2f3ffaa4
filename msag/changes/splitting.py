"""Dividing one record's numbers between two. No number is lost, and none is in both."""

from typing import NamedTuple

import shapely

from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from parsing import text
from parsing.house_numbers import written_number

WHOLE_LINE = (0.0, 1.0)
_NO_RANGE = (0, 0)


class Part(NamedTuple):
    values: dict[Field, str]
    stretch: tuple[float, float] = WHOLE_LINE


Parts = tuple[Part, Part]


def split_row(row: Values, at: float) -> Parts | None:
    """Split an MSAG row so that ``at`` is the first number of its second part; None if a part would be empty."""
    prefix, low, _ = number_in(row[Field.LOW])
    high = number_in(row[Field.HIGH]).number
    parity = text.parity(row[Field.PARITY])
    first_high = _nearest(int(at) - 1, parity, way=-1)
    second_low = _nearest(int(at), parity, way=1)
    if not 0 <= low <= first_high < second_low <= high:
        return None
    first = {**row, Field.HIGH: written_number(prefix, first_high)}
    second = {**row, Field.LOW: written_number(prefix, second_low)}
    return Part(first), Part(second)


def split_segment(
    segment: Values, stretch: tuple[float, float], line: shapely.Geometry | None, at: float
) -> Parts | None:
    """Split a segment ``at`` a share of its length, and its ranges in proportion; None if it is not one line.

    The ``stretch`` of a line that is being reversed runs backward.
    """
    if not 0 < at < 1 or not isinstance(line, shapely.LineString):
        return None
    first, second = split_ranges(segment, at)
    is_reversed = stretch[0] > stretch[1]
    begins, ends = stretch
    cut = begins + at * (ends - begins)
    stretches = ((cut, begins), (ends, cut)) if is_reversed else ((begins, cut), (cut, ends))
    return Part(first.values, stretches[0]), Part(second.values, stretches[1])


def split_ranges(segment: Values, at: float) -> Parts:
    """Divide a segment's numbers alone."""
    first = dict(segment)
    second = dict(segment)
    for hand in Hand:
        fields = [Field.of_side(name, hand) for name in ("from", "to")]
        (prefix, start, _), (end_prefix, end, _) = (number_in(segment[field]) for field in fields)
        if max(start, end) > 0:
            stated = text.parity(segment[Field.of_side("parity", hand)])
            ranges = _divided(max(start, 0), max(end, 0), stated, at)
            for part, numbers in zip((first, second), ranges, strict=True):
                own_prefix = "" if numbers == _NO_RANGE else prefix or end_prefix
                part.update(zip(fields, (written_number(own_prefix, each) for each in numbers), strict=True))
    return Part(first), Part(second)


def _divided(start: int, end: int, stated: int, at: float) -> tuple[tuple[int, int], tuple[int, int]]:
    """
    >>> _divided(101, 199, text.UNSTATED, 0.5), _divided(98, 2, text.EVEN, 0.25)
    (((101, 149), (151, 199)), ((98, 74), (72, 2)))
    """
    way = 1 if end >= start else -1
    parity = _implied(start, end) if stated == text.UNSTATED else stated
    last = _nearest(start + way * int(at * abs(end - start)), parity, -way)
    if stated == text.UNSTATED and parity == text.BOTH and (last - start) % 2 == 0:
        last += way  # without a parity field, a side has both only while its ends differ
    following = _nearest(last + way, parity, way)
    if way * (last - start) < 0 or last <= 0:
        return _NO_RANGE, (start, end)
    if way * (end - following) < 0 or following <= 0:
        return (start, end), _NO_RANGE
    return (start, last), (following, end)


def _implied(start: int, end: int) -> int:
    parities = {_parity_of(number) for number in (start, end) if number > 0}
    return parities.pop() if len(parities) == 1 else text.BOTH


def _parity_of(number: int) -> int:
    return text.ODD if number % 2 else text.EVEN


def _nearest(number: int, parity: int, way: int) -> int:
    """Return a number if it has the parity, or else the next one that way."""
    return number if _parity_of(number) & parity else number + way
