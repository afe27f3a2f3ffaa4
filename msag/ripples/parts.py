"""The edits that leave a record with other values, or as several parts."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.network.sides import Hand
from msag.changes.applying import played
from msag.changes.edits import Edit, Field
from msag.changes.revisions import Status
from msag.changes.splitting import WHOLE_LINE, split_row, split_segment
from msag.changes.values import Values, content_of, number_in, table_of, values_at
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing import text
from parsing.house_numbers import written_number

Span = tuple[int, int]
"""A part's first and last number."""
NO_NUMBERS = (0, 0)
_SHARE_DECIMALS = 6  # a centimeter of a ten-kilometer segment


class Side(NamedTuple):
    """The columns of `Sides` that say how its numbers run."""

    hand: Hand
    prefix: str
    start: int
    end: int
    parity: int
    parity_stated: bool

    @classmethod
    def pair_at(cls, sides: pd.DataFrame, left: int) -> list["Side"]:
        """Return a segment's two sides, given the position of its left one."""
        rows = sides.iloc[left : left + 2][list(cls._fields)].to_numpy(object).tolist()
        return [cls(Hand(hand), *rest) for hand, *rest in rows]

    @property
    def has_range(self) -> bool:
        return max(self.start, self.end) > 0

    @property
    def way(self) -> int:
        return 1 if self.end >= self.start else -1

    def spans(self, firsts: Sequence[int]) -> list[Span]:
        """Divide its numbers, so that each part after the first begins at one of ``firsts`` or just beyond.

        >>> Side(Hand.LEFT, "", 199, 101, text.ODD, False).spans([150, 150])
        [(199, 151), (0, 0), (149, 101)]
        """
        if not self.has_range:
            return [NO_NUMBERS] * (len(firsts) + 1)
        way = self.way
        edges = np.clip([way * number for number in firsts], way * self.start, way * self.end + 1).tolist()
        edges = [way * self.start, *edges, way * self.end + 1]
        return [self._span(way * first, way * (beyond - 1)) for first, beyond in pairwise(edges)]

    def _span(self, first: int, last: int) -> Span:
        way = self.way
        first += 0 if self._has_parity(first) else way
        last -= 0 if self._has_parity(last) else way
        if way * (last - first) < 0:
            return NO_NUMBERS
        # Without a parity field, a side has both only while its ends differ. Sharing a number beats losing half.
        if self.parity == text.BOTH and not self.parity_stated and first != last and (last - first) % 2 == 0:
            return (first - way, last) if last == self.end else (first, last + way)
        return first, last

    def _has_parity(self, number: int) -> bool:
        return bool(self.parity & (text.ODD if number % 2 else text.EVEN)) or number == 0

    def range_values(self, span: Span) -> dict[Field, str]:
        if not self.has_range:
            return {}
        prefix = "" if span == NO_NUMBERS else self.prefix
        fields = (Field.of_side(end, self.hand) for end in ("from", "to"))
        return {field: written_number(prefix, number) for field, number in zip(fields, span, strict=True)}


def records_set(snapshot: Snapshot, source: Source, wanted: pd.DataFrame) -> list[Edit]:
    """Give whole records the values ``wanted``, which is indexed by their positions and has text fields for columns."""
    now = table_of(snapshot, source).loc[wanted.index, wanted.columns]
    edits: list[Edit] = []
    for name in wanted.columns:
        rows = wanted.index[now[name] != wanted[name]]
        changes = zip(snapshot.keys(source).loc[rows], now.loc[rows, name], wanted.loc[rows, name], strict=True)
        edits += [Edit.set(source, key, Field(name), before, after) for key, before, after in changes]
    return edits


def divided_row(snapshot: Snapshot, row: int, parts: Sequence[Values]) -> list[Edit]:
    """Make parts of an MSAG row, lowest first. Each is split off, so that it keeps the row's other columns."""
    key = snapshot.keys(Source.MSAG).iloc[row]
    [rest] = values_at(snapshot, Source.MSAG, np.array([row]))
    edits = []
    for part, following in pairwise(parts):
        split = Edit.split(Source.MSAG, key, content_of(Source.MSAG, rest), number_in(following[Field.LOW]).number)
        halves = split_row(rest, float(split.after))
        assert halves
        edits += [split, *_set(Source.MSAG, key, halves[0].values, part)]
        key, rest = split.second_key, halves[1].values
    return edits + _set(Source.MSAG, key, rest, parts[-1])


def can_split(snapshot: Snapshot, segment: int) -> bool:
    line = snapshot.gis.centerlines.shapes[segment]
    return isinstance(line, shapely.LineString) and line.length > 0


def divided_segment(snapshot: Snapshot, segment: int, cuts: Sequence[float], parts: Sequence[Values]) -> list[Edit]:
    """Cut a segment at some shares of its length, in order, and give each part its values."""
    key = snapshot.keys(Source.ROADS).iloc[segment]
    line = snapshot.gis.centerlines.shapes[segment]
    [rest] = values_at(snapshot, Source.ROADS, np.array([segment]))
    edits = []
    for part, (begins, cut) in zip(parts, pairwise([0.0, *cuts]), strict=False):
        share = round((cut - begins) / (1 - begins), _SHARE_DECIMALS)
        split = Edit.split(Source.ROADS, key, content_of(Source.ROADS, rest), share)
        halves = split_segment(rest, WHOLE_LINE, line, share)
        assert halves
        edits += [split, *_set(Source.ROADS, key, halves[0].values, part)]
        key, rest = split.second_key, halves[1].values
    return edits + _set(Source.ROADS, key, rest, parts[-1])


def _set(source: Source, key: str, now: Values, wanted: Values) -> list[Edit]:
    return [Edit.set(source, key, field, now[field], value) for field, value in wanted.items() if value != now[field]]


def possible(snapshot: Snapshot, edits: Sequence[Edit]) -> list[Edit]:
    """Leave out what a file has no column for, such as an ESN that the roads take from the areas."""
    kept = []
    for source in Source:
        if own := [edit for edit in edits if edit.source is source]:
            statuses = played(snapshot, source, own)[1]
            kept += [edit for edit, status in zip(own, statuses, strict=True) if status is not Status.IMPOSSIBLE]
    return kept
