"""Setting a run beside the project's earlier ones: the step that the commands and the window share."""

from dataclasses import replace
from datetime import datetime

import pandas as pd

from app.project.history import PastRun, baseline_of, followed_by, summarize
from app.project.store import Project
from app.session.dates import us_date
from msag.compare.terms import Comparison
from msag.history.movements import Change, Since, movements_of
from msag.run import Run


def since_the_baseline(run: Run, project: Project) -> Run:
    """Return the run with what has changed since the baseline, whether or not it has been recorded yet."""
    history = project.history()
    if history:
        history = followed_by(history, summarize(run, describe=False))
    baseline = baseline_of(history)
    if not baseline:
        return replace(run, since=None)
    changes = {}
    for comparison, outcome in run.outcomes.items():
        earlier = baseline.outcomes.get(comparison)
        if earlier and earlier.failing is not None:
            before = project.runs.failures(baseline, comparison)
            changes[comparison] = Change(
                before=before,
                movements=movements_of(outcome, before),
                is_read_otherwise=earlier.reading not in ("", history[-1].outcomes[comparison].reading),
            )
    started = datetime.fromisoformat(baseline.started)
    since = Since(started=started, name=baseline.name, is_the_last=baseline is history[-2], changes=changes)
    return replace(run, since=since)


def _when(run: PastRun) -> str:
    return f"{datetime.fromisoformat(run.started):%Y-%m-%d %H:%M}"


def run_words(run: PastRun) -> str:
    return f"run {run.number} ({', '.join(filter(None, [run.name, us_date(_when(run))]))})"


def run_table(history: list[PastRun]) -> pd.DataFrame:
    """List the runs as they are shown, oldest first."""
    baseline = baseline_of(history)
    compared = [name for name in Comparison if any(name in run.outcomes for run in history)]
    rows = [
        {
            "run": run.number,
            "date": _when(run),
            "name": run.name,
            "baseline": "chosen" if run.is_baseline else "automatic" * (run is baseline),
            **{name.replace("_", "_to_"): _rate(run, name) for name in compared},
        }
        for run in history
    ]
    return pd.DataFrame(rows)


def _rate(run: PastRun, comparison: Comparison) -> str:
    return str(run.outcomes[comparison].rate) if comparison in run.outcomes else ""
