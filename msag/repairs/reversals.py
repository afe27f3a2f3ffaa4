"""Repairs to a segment that is drawn against its numbers."""

from collections.abc import Iterator

import numpy as np

from geocoder.network.sides import Hand
from msag.changes.edits import Edit, Field
from msag.changes.values import Values, exchanged, number_in
from msag.checks.cells import headers_by_role
from msag.checks.codes import Fault
from msag.compare.terms import Source
from msag.repairs.bearings import houses_rise, sides_are_right
from msag.repairs.mirror import Mirror, opposite
from msag.repairs.repair import Kind, Repair, Workbench, settings

_TWO_WAY = ("", "B", "BOTH", "N", "NO", "0")


def repair_directions(bench: Workbench) -> Iterator[Repair]:
    found = bench.found(Fault.RANGE_RUNS_DOWN, Fault.DRAWN_BACKWARDS)
    if found.empty:
        return
    judge = _Judge(bench)
    rows = np.unique(found.row)
    findings = found.groupby("row")["key"].agg(tuple)
    cells = map(Field.cell, judge.mirror.headers)
    segments = bench.values(Source.ROADS, rows, Field.DIRECTION, Field.END, *cells)
    for row, (key, now) in zip(rows.tolist(), segments, strict=True):
        wanted, do_sides_change = judge.wanted(row, now)
        kind = Kind.REVERSAL if Field.DIRECTION in wanted else Kind.RANGE_ENDS
        if kind is Kind.RANGE_ENDS or (bench.can_redraw[row] and now[Field.DIRECTION] != now[Field.END]):
            links = _links_exchanged(bench, row) if do_sides_change else ()
            yield Repair(kind, Source.ROADS, row, findings[row], (*settings(Source.ROADS, key, now, wanted), *links))


class _Judge:
    def __init__(self, bench: Workbench) -> None:
        survey = bench.survey
        self.mirror = Mirror.of(survey.roads)
        backwards = bench.found(Fault.DRAWN_BACKWARDS).row.to_numpy()
        self._backwards = set(backwards.tolist())
        self._sides_are_right = sides_are_right(survey, backwards)
        self._houses_rise = houses_rise(survey).to_dict() if survey.has("points") else {}

    def wanted(self, row: int, now: Values) -> tuple[dict[Field, str], bool]:
        """Return a segment's right values, if they are certain, and whether its sides change places."""
        falling = [hand for hand in Hand if _rise(now, hand) < 0]
        is_rising = any(_rise(now, hand) > 0 for hand in Hand)
        if falling and is_rising:  # a court may really be numbered up one side and down the other
            return _ends_exchanged(now, [hand for hand in falling if self._houses_rise.get((row, hand))]), False
        houses_rise = {self._houses_rise[row, hand] for hand in Hand if (row, hand) in self._houses_rise}
        if falling:
            return self._for_falling_ranges(row, now, falling, houses_rise)
        if True in houses_rise:  # they say that it is drawn as it should be
            return {}, False
        if self._sides_are_right[row] > 0:
            return self._mirrored(now, numbers_turn=False), True
        is_only_the_line = self._sides_are_right[row] < 0 and self._is_symmetric(now)
        return ({Field.DIRECTION: now[Field.END]} if is_only_the_line else {}), False

    def _for_falling_ranges(
        self, row: int, now: Values, falling: list[Hand], houses_rise: set[bool]
    ) -> tuple[dict[Field, str], bool]:
        """Either the ends were typed the wrong way round, or the line runs against them. Every witness must agree."""
        line_is_right = houses_rise | ({True} if row in self._backwards else set())
        if line_is_right == {True}:
            return _ends_exchanged(now, falling), False
        return ({}, False) if True in line_is_right else (self._mirrored(now, numbers_turn=True), True)

    def _mirrored(self, now: Values, numbers_turn: bool) -> dict[Field, str]:
        """Reverse the line, and keep everything else where it is on the ground."""
        mirror = self.mirror
        ranges = {field: value for field, value in exchanged(now).items() if field.hand}
        ranges |= _ends_exchanged(ranges, list(Hand)) if numbers_turn else {}
        cells = {Field.cell(each): now[Field.cell(mirror.source_of(each, numbers_turn))] for each in mirror.headers}
        if flow := self._flow(now):
            if not (against := opposite(flow)):
                return {}
            cells[Field.cell(mirror.one_way)] = against
        return {Field.DIRECTION: now[Field.END]} | ranges | cells

    def _flow(self, now: Values) -> str:
        flow = now[Field.cell(self.mirror.one_way)].strip() if self.mirror.one_way else ""
        return "" if flow.upper() in _TWO_WAY else flow

    def _is_symmetric(self, now: Values) -> bool:
        """Otherwise nothing tells whether its zones and its flow were entered for the line as drawn, or as meant."""
        mirror = self.mirror
        pairs = [pair for pair in (*mirror.across.items(), *mirror.along.items()) if not _is_range(mirror, pair[0])]
        return not self._flow(now) and all(now[Field.cell(one)] == now[Field.cell(other)] for one, other in pairs)


def _is_range(mirror: Mirror, header: str) -> bool:
    return header in mirror.across and header in mirror.along


def _rise(segment: Values, hand: Hand) -> int:
    start, end = (number_in(segment[Field.of_side(end, hand)]).number for end in ("from", "to"))
    return end - start if min(start, end) > 0 else 0


def _ends_exchanged(segment: Values, hands: list[Hand]) -> dict[Field, str]:
    ends = (("from", "to"), ("to", "from"))
    return {Field.of_side(one, hand): segment[Field.of_side(other, hand)] for hand in hands for one, other in ends}


def _links_exchanged(bench: Workbench, segment: int) -> list[Edit]:
    """Some standards have each point say which side of its segment it is on."""
    survey = bench.survey
    header = headers_by_role(survey.points).get("segment_side") if survey.has("points") else None
    if not header:
        return []
    field = Field.cell(header)
    rows = survey.held_points.point[survey.held_points.segment == segment].to_numpy()
    return [
        edit
        for key, now in bench.values(Source.POINTS, rows, field)
        for edit in settings(Source.POINTS, key, now, {field: opposite(now[field]) or now[field]})
    ]
