"""Reading a plan in tests."""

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


def rerun(folder, run, chosen):
    """Write corrected copies with some fixes, and run on those files."""
    write_corrected_copies(folder / "copies", run.snapshot, run.plan.edits_of(chosen))
    paths = [folder / "copies" / name for name in ("corrected_gis.gpkg", "corrected_ali.csv", "corrected_msag.csv")]
    return run_files(*(path if path.exists() else None for path in paths))
