"""The roads' part of a rename. A segment has one name, so one that is renamed in part is split."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.changes.edits import Edit, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.ripples.parts import NO_NUMBERS, Side, Span, can_split, divided_segment, records_set
from msag.ripples.scope import Scope
from parsing.errors import InputError

_SIDES_APART = 0.5  # of a segment's length; where its two sides reach a number farther apart, no one cut serves both
_LEAST_SHARE = 0.02  # of a segment, so that a part with a single number still has a length
_BEFORE, _RENAMED, _BEYOND = range(3)


class RenamedRoads(NamedTuple):
    edits: list[Edit]
    across: pd.DataFrame
    """The ranges of another community that share a renamed segment, and so take the name too."""
    unranged: list[str]
    """The IDs of the segments that have no numbers, and so cannot be placed in a run of them."""


def renamed_roads(snapshot: Snapshot, scope: Scope, new: str) -> RenamedRoads:
    sides = snapshot.gis.sides
    sides = sides[sides.street == scope.street]
    is_inside = scope.is_in_community(sides)
    sides = sides[sides.segment.isin(sides.segment[is_inside])]
    if not scope.has_numbers:
        wanted = pd.DataFrame({"street": new}, pd.Index(sides.segment.unique()), dtype="str")
        edits = records_set(snapshot, Source.ROADS, wanted) if len(wanted) else []
        return RenamedRoads(edits, _across(scope, sides), [])
    meets = (sides.prefix == scope.prefix) & (sides.low <= scope.high) & (sides.high >= scope.low)
    unranged = sides.id[sides.left & ~sides.segment.isin(sides.segment[sides.high >= 0])].tolist()
    sides = sides[sides.segment.isin(sides.segment[meets & scope.is_in_community(sides)])]
    edits = [edit for left in sides.index[sides.left] for edit in _segment_edits(snapshot, scope, new, left)]
    clipped = sides.assign(low=sides.low.clip(lower=scope.low), high=sides.high.clip(upper=scope.high))
    return RenamedRoads(edits, _across(scope, clipped), unranged)


def _across(scope: Scope, sides: pd.DataFrame) -> pd.DataFrame:
    has_numbers = (sides["high"] >= 0) & (sides["low"] <= sides["high"])
    return sides[~scope.is_in_community(sides) & has_numbers & (sides["community"] != "")]


def _segment_edits(snapshot: Snapshot, scope: Scope, new: str, left: int) -> list[Edit]:
    segment = int(snapshot.gis.sides.segment[left])
    sides = [side for side in Side.pair_at(snapshot.gis.sides, left) if side.has_range]
    spans = [_spans(side, scope) for side in sides]
    stretches = [at for at in (_BEFORE, _RENAMED, _BEYOND) if any(own[at] != NO_NUMBERS for own in spans)]
    if _RENAMED not in stretches:
        return []
    if len(stretches) == 1:
        return divided_segment(snapshot, segment, [], [{Field.STREET: new}])
    shares = np.array([_shares(side, scope) for side in sides])
    _require_one_cut(snapshot, segment, scope, sides, shares)
    begins, ends = shares.mean(axis=0)
    begins = min(max(begins, _LEAST_SHARE), 1 - 2 * _LEAST_SHARE)
    ends = min(max(ends, begins + _LEAST_SHARE), 1 - _LEAST_SHARE)
    cuts = [float(cut) for at, cut in ((_BEFORE, begins), (_BEYOND, ends)) if at in stretches]
    parts = [{Field.STREET: new if at == _RENAMED else scope.street} for at in stretches]
    for side, own in zip(sides, spans, strict=True):
        for part, at in zip(parts, stretches, strict=True):
            part |= side.range_values(own[at])
    return divided_segment(snapshot, segment, cuts, parts)


def _firsts(side: Side, scope: Scope) -> list[int]:
    """Return the first number of the run, and the first beyond it, in the order in which a side meets them."""
    return [scope.low, scope.high + 1] if side.way > 0 else [scope.high, scope.low - 1]


def _spans(side: Side, scope: Scope) -> list[Span]:
    if side.prefix != scope.prefix:
        return [(side.start, side.end), NO_NUMBERS, NO_NUMBERS]
    return side.spans(_firsts(side, scope))


def _shares(side: Side, scope: Scope) -> np.ndarray:
    """Return where along a side the run begins and ends."""
    count = abs(side.end - side.start) + 1
    return np.clip(side.way * (np.array(_firsts(side, scope)) - side.start) / count, 0, 1)


def _require_one_cut(snapshot: Snapshot, segment: int, scope: Scope, sides: list[Side], shares: np.ndarray) -> None:
    if not can_split(snapshot, segment):
        cause = "it is not drawn as one line"
    elif np.ptp(shares, axis=0).max() > _SIDES_APART or any(side.prefix != scope.prefix for side in sides):
        cause = "its two sides do not have those numbers along the same stretch"
    else:
        return
    raise InputError(
        f"Segment {snapshot.gis.segments.id[segment]} of {scope.street} has only some of its numbers in "
        f"{scope.numbers}, and cannot be split there: {cause}. Give numbers that take in the whole segment, or split "
        "it in your GIS first."
    )
