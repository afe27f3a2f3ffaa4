"""A plan under other exceptions. Most leave the fixes as they are, and any other changes those of a few streets."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.causes import Cause
from msag.diagnosis.tables import Failures
from msag.fixes.ordering import ranked_plan
from msag.fixes.plan import Plan
from msag.fixes.planning import lay_groundwork
from msag.fixes.splicing import spliced
from msag.fixes.streets import linked_streets
from parsing.columnar.progress import Progress, silent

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


def with_streets_replanned(
    plan: Plan,
    snapshot: Snapshot,
    failures: Mapping[Comparison, Failures],
    today: Mapping[Comparison, Rate],
    excepted: Mapping[Comparison, np.ndarray],
    progress: Progress = silent,
) -> Plan:
    """Return what planning again would give, by working only on the streets of the records newly in or out."""
    changed = (failures[name].street.loc[np.setxor1d(rows, plan.excepted[name])] for name, rows in excepted.items())
    streets = linked_streets(pd.concat(changed), failures.values())
    local = lay_groundwork(snapshot, failures, excepted, plan.groundwork.is_understood, streets, progress)
    return ranked_plan(spliced(snapshot, plan.groundwork, local, streets), today, excepted)


def _may_ask_for_a_fix(snapshot: Snapshot, comparison: Comparison, failed: Failures) -> np.ndarray:
    """No proposer takes up an invalid record, a street with no suggestion, or a point that is merely misplaced."""
    is_beyond_help = failed.then.isin([Result.INVALID, Result.NAME]) | failed.place_cause.isin(_MISPLACED)
    asks = (~is_beyond_help | (failed.suggested != "")).to_numpy()
    if comparison is Comparison.ALI_POINTS and snapshot.has(Source.ROADS):  # a road is enough to place a new point
        return asks | (snapshot.gis.road_index.holder(failed) >= 0)
    return asks
