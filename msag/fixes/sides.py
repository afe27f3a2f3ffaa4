"""Fixes to segments whose odd and even sides are the wrong way round."""

from collections.abc import Iterator

import numpy as np

from geocoder.network.index import COMMUNITY, RangeIndex, parity_of
from geocoder.network.sides import side_positions
from msag.compare.snapshot import Snapshot
from msag.diagnosis.causes import Cause
from msag.diagnosis.tables import Failures
from msag.fixes.proposals import (
    OpenFailures,
    Proposal,
    against_roads,
    exchanging,
    propose,
    segment_keys,
    setting_sides,
)
from msag.fixes.streets import rows_on
from msag.fixes.tables import Kind
from parsing.columnar.frames import pick


def swap_sides(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Exchange the ranges of a segment whose points lie across the street from them, if both sides share a zone."""
    failed = _swapped(failures)
    failed = failed[failed.distance.notna()]
    if failed.empty:
        return
    gis = snapshot.gis
    segment = pick(gis.sides, failed.target, failed.index).segment.drop_duplicates()
    left_side = side_positions(gis.sides, segment.to_numpy(), left=True)
    left = pick(gis.sides, left_side, segment.index)
    right = pick(gis.sides, left.facing, segment.index)
    evidence = failed.loc[segment.index]
    about = left[["street"]].assign(
        side=left_side,
        segment=segment_keys(snapshot, left),
        houses=evidence.on_segment,
        across=evidence.across,
        safe=True,
    )
    share_a_zone = (left.esn == right.esn) & (left.community == right.community)
    yield propose(Kind.SWAP_SIDES, about, ["street", "segment"], [exchanging(snapshot, segment[share_a_zone])])


def correct_parity(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Correct a parity field that contradicts both ends of its own range, unless the range would then overlap."""
    failed = _swapped(failures)
    failed = failed[failed.distance.isna()]
    if failed.empty:
        return
    sides = snapshot.gis.sides.take(failed.target.unique())
    sides = sides[sides.parity_stated & (sides.low % 2 == sides.high % 2)]
    corrected = sides.assign(parity=parity_of(sides.high.to_numpy()))
    index = snapshot.gis.road_index
    others = RangeIndex(index.ranges.take(np.setdiff1d(rows_on(index, sides.street), sides.index)), index.zone_fields)
    would_overlap = others.overlaps(corrected, zone=COMMUNITY)
    about = sides[["street", "parity"]].assign(
        side=sides.index, segment=segment_keys(snapshot, sides), new_parity=corrected.parity, safe=True
    )
    edits = setting_sides(snapshot, "parity", sides[~would_overlap], corrected.parity)
    yield propose(Kind.CORRECT_PARITY, about, ["street", "segment"], edits)


def _swapped(failures: OpenFailures) -> Failures:
    found = against_roads(failures).values()
    return Failures.stacked([failed[failed.place_cause == Cause.SIDES_SWAPPED] for failed in found])
