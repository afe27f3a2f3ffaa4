"""Reading a plan in tests."""

from itertools import pairwise

import numpy as np
import pandas as pd

from msag.reports.copies import write_corrected_copies
from tests.counties import run_files


def kinds(run):
    """The kinds of the fixes, best first, leaving out new points, which most counties here would get."""
    return [kind for kind in run.plan.fixes.kind if kind != "add_point"]


def numbers(run, kind):
    return run.plan.fixes.index[run.plan.fixes.kind == kind].tolist()


def safety(run, kind):
    return run.plan.fixes.safe[numbers(run, kind)].tolist()


def edits(run, kind):
    """Each edit of a kind of fix, as (source, row, field, before, after)."""
    own = run.plan.edits[run.plan.edits.fix.isin(numbers(run, kind))]
    return sorted(map(tuple, own[["source", "row", "field", "before", "after"]].values.tolist()))


def rates(run):
    return {comparison: outcome.rate for comparison, outcome in run.outcomes.items()}


def assert_same_plan(plan, other):
    for name in ("fixes", "edits", "requirements"):
        pd.testing.assert_frame_equal(getattr(plan, name), getattr(other, name))
    assert np.array_equal(plan.number_of, other.number_of)
    for comparison, steps in plan.steps.items():
        pd.testing.assert_frame_equal(steps, other.steps[comparison])
        pd.testing.assert_frame_equal(plan.needs[comparison], other.needs[comparison])
        assert _spelled_out(plan.forecast[comparison]) == _spelled_out(other.forecast[comparison])


def _spelled_out(clauses):
    """Each record with its clauses, less their padding. An inserted record has no position of its own."""
    conditions = ([fix for fix in row if fix] for row in clauses.conditions.tolist())
    said = list(zip(conditions, clauses.passes.tolist(), strict=True))
    probes = [said[start:stop] for start, stop in pairwise(clauses.starts)]
    own = [probes[at : at + clauses.probes] for at in range(0, len(probes), clauses.probes)]
    records = np.where(clauses.inserted_by, -1, clauses.records)
    return sorted(zip(records.tolist(), clauses.inserted_by.tolist(), clauses.deleted_by.tolist(), own, strict=True))


def rerun(folder, run, chosen):
    """Write corrected copies with some fixes, and run on those files."""
    write_corrected_copies(folder / "copies", run.snapshot, run.plan.edits_of(chosen))
    paths = [folder / "copies" / name for name in ("corrected_gis.gpkg", "corrected_ali.csv", "corrected_msag.csv")]
    return run_files(*(path if path.exists() else None for path in paths))
