"""Moving a format-1 project's marks to lasting keys, as runs meet what each was about.

A mark whose record, fix or finding is not in today's files keeps waiting, so nothing is lost by opening a project on
the wrong month's data.
"""

from collections.abc import Callable
from typing import NamedTuple

import pandas as pd

from app.project.format_1_findings import finding_keys
from app.project.format_1_ids import released_ids
from app.project.format_1_keys import fix_keys, record_keys
from app.project.store import Marks, Project
from msag.checks.keys import PREFIX
from msag.checks.report import CheckReport
from msag.run import Run

KeyPairs = Callable[[], pd.DataFrame]
"""Works out ``old`` and ``new`` keys. Most projects have nothing waiting, and never need it called."""


def adopt_exceptions(project: Project, run: Run) -> None:
    waiting = {key: reason for key, reason in _waiting(project, Marks.EXCEPTIONS).items() if not key.startswith(PREFIX)}
    _adopt(project, Marks.EXCEPTIONS, waiting, lambda: pd.concat(map(record_keys, run.outcomes.values())))


def adopt_decisions(project: Project, run: Run) -> None:
    _adopt(project, Marks.DECISIONS, _waiting(project, Marks.DECISIONS), lambda: fix_keys(run))


def adopt_findings(project: Project, report: CheckReport) -> None:
    _adopt(project, Marks.EXCEPTIONS, _waiting(project, Marks.EXCEPTIONS), lambda: finding_keys(report))


def adopt_history(project: Project, run: Run) -> None:
    """Rename the failures of past runs that still fail. The others match no key today, and are fixed or gone."""
    query = "SELECT run, comparison, failing FROM runs WHERE has_format_1_keys AND failing IS NOT NULL"
    for number, comparison, failing in project.database.rows(query):
        if comparison not in run.outcomes:
            continue
        old = set(failing.split())
        pairs = record_keys(run.outcomes[comparison])
        pairs = pairs[pairs["old"].isin(list(old))]
        keys = (old - set(pairs["old"])) | set(pairs["new"])
        with project.database.change(must_last=False) as connection:
            connection.execute(
                "UPDATE runs SET failing = ?, has_format_1_keys = 0 WHERE run = ? AND comparison = ?",
                (" ".join(sorted(keys)), number, comparison),
            )


class Carried(NamedTuple):
    """What a user must be told after an upgraded project's first run."""

    unmet_decisions: int
    unmet_exceptions: int
    by_position: int
    """Exceptions to findings on features without IDs. Format 1 cannot show that each is still the same feature."""


def finish_upgrade(project: Project, check: Callable[[], CheckReport]) -> Carried | None:
    """After the first run only. The checks are run now, before a layer without IDs can be reordered."""
    if not project.database.rows("SELECT * FROM settings WHERE name = 'awaits_first_run'"):
        return None
    exceptions = _waiting(project, Marks.EXCEPTIONS) | project.marks(Marks.EXCEPTIONS)
    by_position = _excepted_by_position(check()) if any(key.startswith(PREFIX) for key in exceptions) else 0
    with project.database.change(must_last=False) as connection:
        connection.execute("DELETE FROM settings WHERE name = 'awaits_first_run'")
    return Carried(len(_waiting(project, Marks.DECISIONS)), len(_waiting(project, Marks.EXCEPTIONS)), by_position)


def _excepted_by_position(report: CheckReport) -> int:
    excepted = report.listed[report.listed.excepted & (report.listed.row >= 0)]
    layers = report.gis.layers
    ids = {kind: released_ids(report.gis, kind) for kind in set(excepted.kind) & set(layers)}
    features = zip(excepted.kind, excepted.row, strict=True)
    return sum(kind in ids and ids[kind][row] != layers[kind].features.own_id[row] for kind, row in features)


def _waiting(project: Project, table: Marks) -> dict[str, str]:
    return dict(project.database.rows(f"SELECT * FROM format_1_{table}"))


def _adopt(project: Project, table: Marks, waiting: dict[str, str], key_pairs: KeyPairs) -> None:
    """One old key can stand for several things, and each keeps the mark. What the user has said since stands."""
    if not waiting:
        return
    pairs = key_pairs()
    met = pairs[pairs["old"].isin(list(waiting))]
    if met.empty:
        return
    with project.database.change(must_last=False) as connection:
        for old, new in zip(met["old"], met["new"], strict=True):
            connection.execute(f"INSERT OR IGNORE INTO {table} VALUES (?, ?)", (new, waiting[old]))
            connection.execute(f"DELETE FROM format_1_{table} WHERE key = ?", (old,))
