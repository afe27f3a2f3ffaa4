"""What is new, fixed and still failing since the baseline, in words."""

from collections.abc import Mapping

import pandas as pd

from msag.compare.terms import Comparison, Result, Source
from msag.history.failures import own_ids
from msag.history.movements import Movement, Movements, Since
from msag.reports.causes import cause_title
from msag.reports.values import address_text
from msag.reports.wording import COMPARISON_TITLES, RESULT_TITLES, for_people
from msag.run import Run
from msag.writing.workbook import Workbook
from parsing.columnar.frames import choose, constant, per_value, pick, positions_in
from parsing.dates import moment_words

MOVEMENT_TITLES: Mapping[str, str] = {
    Movement.NEW: "New",
    Movement.FIXED: "Fixed",
    Movement.STILL: "Still failing",
    Movement.LEFT: "Left the file",
    Movement.UNTOLD: "Fixed or gone",
}
SHEET = "Since the baseline"
_ADDRESS = ["prefix", "low", "high", "parity", "suffix", "street", "community", "esn"]
_READ_OTHERWISE = "was read with other column choices or tolerances then, so not all of its change may be progress"
_GONE = "No longer in the file"
_UNDESCRIBED = "Only its key was kept"


def baseline_words(since: Since) -> str:
    """Name the baseline, to follow "since"."""
    when = moment_words(since.started)
    return f"{since.name} ({when})" if since.name else f"the run of {when}"


def tallies(counts: Mapping[Movement, int]) -> dict[Movement, str]:
    """Write each count that is worth saying.

    >>> list(tallies(dict.fromkeys(Movement, 0) | {Movement.FIXED: 977, Movement.LEFT: 2}).values())
    ['0 new', '977 fixed', '0 still failing', '2 left the file']
    """
    ended = Movement.UNTOLD if counts[Movement.UNTOLD] else Movement.FIXED
    said = dict.fromkeys([Movement.NEW, ended, Movement.STILL, *(each for each in Movement if counts[each])])
    return {movement: f"{counts[movement]:,} {MOVEMENT_TITLES[movement].lower()}" for movement in said}


def change_sentences(run: Run) -> list[str]:
    """Say what has changed in each comparison."""
    if not run.since:
        return []
    baseline = "the last run" if run.since.is_the_last else baseline_words(run.since)
    counted = {name: tallies(change.counts(run.outcomes[name])) for name, change in run.since.changes.items()}
    lines = [
        f"{COMPARISON_TITLES[name]}, since {baseline}: {', '.join(each.values())}" for name, each in counted.items()
    ]
    return [*lines, *caveats(run.since)]


def caveats(since: Since) -> list[str]:
    reread = [name for name, change in since.changes.items() if change.is_read_otherwise]
    return [f"{COMPARISON_TITLES[name]} {_READ_OTHERWISE}." for name in reread]


def movement_table(run: Run, comparison: Comparison) -> pd.DataFrame:
    """List a comparison's failures of either run, each as it was and as it is."""
    assert run.since
    change = run.since.changes[comparison]
    outcome = run.outcomes[comparison]
    moved = change.counting(outcome)
    moved = moved.take(positions_in(moved.movement, list(Movement)).argsort(kind="stable")).reset_index(drop=True)
    before = pick(change.before, moved.before)
    source = comparison.source
    ids = pick(own_ids(run.snapshot, source).to_frame("id"), moved.record)["id"]
    blank = constant("", moved.index)
    digits = run.snapshot.gis.hyphen_digits
    columns = {
        "change": moved.movement,
        "phone": ids if source is Source.ALI else blank,
        "feature_id": ids if source is Source.POINTS else blank,
        "before": address_text(before, digits).mask(moved.movement == Movement.UNTOLD, _UNDESCRIBED),
        "fault_before": per_value(before.cause, cause_title),
        "now": address_text(pick(outcome.records[_ADDRESS], moved.record), digits),
        "result_now": _results_now(run, comparison, moved),
        "row": (moved.record + 1).astype("Int64").mask(moved.record < 0),
    }
    return pd.DataFrame(columns)


def _results_now(run: Run, comparison: Comparison, moved: Movements) -> pd.Series:
    outcome = run.outcomes[comparison]
    causes = outcome.failures.cause.reindex(moved.record, fill_value="").set_axis(moved.index)
    words = {RESULT_TITLES[Result.MATCH]: moved.movement == Movement.FIXED, _GONE: moved.movement == Movement.LEFT}
    return per_value(causes, cause_title).where(causes != "", choose(moved.index, words))


def movement_list(run: Run) -> pd.DataFrame | None:
    """List every comparison's, if there is a baseline."""
    if not run.since or not run.since.changes:
        return None
    tables = {COMPARISON_TITLES[name]: movement_table(run, name) for name in run.since.changes}
    listed = pd.concat(tables, names=["comparison"]).reset_index("comparison").reset_index(drop=True)
    if warnings := " ".join(caveats(run.since)):
        listed = listed.assign(caution=constant(warnings, listed.index))
    return listed.assign(
        change=per_value(listed["change"], MOVEMENT_TITLES.get),
        since=constant(baseline_words(run.since).removeprefix("the run of "), listed.index),
    )


def add_movements(book: Workbook, run: Run) -> None:
    if (listed := movement_list(run)) is not None:
        book.add_table(SHEET, for_people(listed))
