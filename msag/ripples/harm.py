"""Holding a ripple to its promise: nothing that matches fails, and no valid telephone record is left without a row."""

from collections.abc import Sequence

import numpy as np

from msag.changes.applying import apply_edits, rows_later
from msag.changes.edits import Edit, by_record, edit_table
from msag.changes.values import table_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source


def harmed_streets(today: Snapshot, edits: Sequence[Edit]) -> list[str]:
    """Make some edits, compare again, and return the streets on which any record is the worse for them."""
    table = edit_table(edits)
    applied = apply_edits(today, table)
    later = applied.snapshot
    tests = [(each.source, _matches(today, each), _matches(later, each)) for each in today.comparisons]
    if today.has(Source.ALI) and today.has(Source.MSAG):
        tests.append((Source.ALI, _is_msag_valid(today), _is_msag_valid(later)))
    streets: set[str] = set()
    for source, before, after in tests:
        is_harmed = before & ~np.append(after, False)[rows_later(today, applied, table, source)]
        streets.update(today.records(source).street[is_harmed])
    return sorted(streets)


def _matches(snapshot: Snapshot, comparison: Comparison) -> np.ndarray:
    return (snapshot.compare(comparison).result == Result.MATCH).to_numpy()


def _is_msag_valid(snapshot: Snapshot) -> np.ndarray:
    ali = snapshot.records(Source.ALI)
    return (snapshot.index(Source.MSAG).holder(ali) >= 0) & (ali.problem == "").to_numpy()


def without_streets(snapshot: Snapshot, edits: Sequence[Edit], streets: list[str]) -> list[Edit]:
    """Leave out every edit on some streets. Streets are compared apart, so the rest stand by themselves."""
    left_out = {
        (source, key)
        for source in filter(snapshot.has, Source)
        for key in snapshot.keys(source)[table_of(snapshot, source)["street"].isin(streets)]
    }
    return [edit for record, own in by_record(edits).items() if record not in left_out for edit in own]
