"""A plan under other exceptions. Most are for records that no fix can help, and those leave the fixes as they are."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.causes import Cause
from msag.diagnosis.tables import Failures
from msag.fixes.plan import Plan

_MISPLACED = (Cause.WRONG_SIDE, Cause.WRONG_BLOCK)


def with_same_fixes(
    plan: Plan,
    snapshot: Snapshot,
    failures: Mapping[Comparison, Failures],
    today: Mapping[Comparison, Rate],
    excepted: Mapping[Comparison, np.ndarray],
) -> Plan | None:
    """Return what planning again would give; None if the records that are newly in or out might change a fix."""
    for comparison, rows in excepted.items():
        changed = np.setxor1d(rows, plan.excepted[comparison])
        if not len(changed):
            continue
        is_touched = np.isin(changed, plan.forecast[comparison].records)
        if is_touched.any() or _may_ask_for_a_fix(snapshot, comparison, failures[comparison].loc[changed]).any():
            return None
    return replace(plan, today=today, excepted=excepted, rejected=frozenset(), set_aside=frozenset(), awaited={})


def _may_ask_for_a_fix(snapshot: Snapshot, comparison: Comparison, failed: Failures) -> np.ndarray:
    """No proposer takes up an invalid record, a street with no suggestion, or a point that is merely misplaced."""
    is_beyond_help = failed.then.isin([Result.INVALID, Result.NAME]) | failed.place_cause.isin(_MISPLACED)
    asks = (~is_beyond_help | (failed.suggested != "")).to_numpy()
    if comparison is Comparison.ALI_POINTS and snapshot.has(Source.ROADS):  # a road is enough to place a new point
        return asks | (snapshot.gis.road_index.holder(failed) >= 0)
    return asks
