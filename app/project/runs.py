"""The runs that a project has recorded."""

import sqlite3

from app.project.database import Database
from app.project.history import PastOutcome, PastRun, baseline_of, followed_by
from msag.compare.rates import Rate
from msag.compare.terms import Comparison
from msag.history.failures import PastFailures, only_keys, unpacked
from parsing.errors import InputError

RUNS_WITH_FAILURES = 13  # so that a monthly run can be compared with last year's


class PastRuns:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[PastRun]:
        """Return the runs, oldest first."""
        query = "SELECT run, name, is_baseline, files FROM run_details"
        details = {run: (name, bool(chosen), files) for run, name, chosen, files in self._database.rows(query)}
        runs: dict[int, PastRun] = {}
        query = "SELECT run, started, comparison, matched, compared, failing, reading FROM runs ORDER BY run, rowid"
        for run, started, comparison, matched, compared, failing, reading in self._database.rows(query):
            keys = None if failing is None else frozenset(failing.split())
            past = runs.setdefault(run, PastRun(started, {}, run, *details.get(run, ())))
            past.outcomes[Comparison(comparison)] = PastOutcome(Rate(matched, compared), keys, reading)
        return list(runs.values())

    def failures(self, run: PastRun, comparison: Comparison) -> PastFailures:
        query = "SELECT described FROM runs WHERE run = ? AND comparison = ? AND length(described)"
        rows = self._database.rows(query, run.number, comparison)
        try:
            return unpacked(rows[0][0]) if rows else only_keys(run.outcomes[comparison].failing or ())
        except ValueError:  # its keys still say what is new and what is still failing
            return only_keys(run.outcomes[comparison].failing or ())

    def record(self, run: PastRun) -> None:
        with self._database.change(must_last=False) as connection:
            history = followed_by(self.all(), run)
            _write(connection, history[-1])
            baseline = baseline_of(history)
            old = [each for each in history[:-RUNS_WITH_FAILURES] if each.has_failures]
            unwanted = [(each.number,) for each in old if not each.name and each is not baseline]
            connection.executemany("UPDATE runs SET failing = NULL, described = NULL WHERE run = ?", unwanted)

    def restate(self, run: PastRun) -> None:
        """Note a recorded run's rates again. Exceptions change those, and nothing else of it."""
        rates = [(*outcome.rate, run.number, comparison) for comparison, outcome in run.outcomes.items()]
        with self._database.change(must_last=False) as connection:
            connection.executemany("UPDATE runs SET matched = ?, compared = ? WHERE run = ? AND comparison = ?", rates)

    def rename(self, number: int, name: str) -> None:
        """A blank name removes it."""
        with self._database.change() as connection:
            _write_details(connection, self._numbered(number)._replace(name=" ".join(name.split())))

    def delete(self, number: int) -> None:
        with self._database.change() as connection:
            _erase(connection, self._numbered(number))

    def choose_baseline(self, number: int | None) -> None:
        """With None, the baseline follows the days again."""
        with self._database.change() as connection:
            chosen = None if number is None else self._numbered(number)
            if chosen and not chosen.has_failures:
                raise InputError(
                    f"Run {number} is too old to compare with: only its rates were kept. The last "
                    f"{RUNS_WITH_FAILURES} runs keep their failures, and so does any that is named by then."
                )
            connection.execute("UPDATE run_details SET is_baseline = 0")
            if chosen:
                _write_details(connection, chosen._replace(is_baseline=True))

    def _numbered(self, number: int) -> PastRun:
        runs = {run.number: run for run in self.all()}
        if number not in runs:
            raise InputError(f"The project has no run {number}. Its runs are: {', '.join(map(str, runs)) or 'none'}.")
        return runs[number]


def _erase(connection: sqlite3.Connection, run: PastRun) -> None:
    for table in ("runs", "run_details"):
        connection.execute(f"DELETE FROM {table} WHERE run = ?", (run.number,))


def _write(connection: sqlite3.Connection, run: PastRun) -> None:
    _erase(connection, run)
    _write_details(connection, run)
    for comparison, outcome in run.outcomes.items():
        keys = " ".join(sorted(outcome.failing or ()))
        row = (run.number, run.started, comparison, *outcome.rate, keys, outcome.reading, outcome.described)
        connection.execute("INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, 0, ?, ?)", row)


def _write_details(connection: sqlite3.Connection, run: PastRun) -> None:
    connection.execute(
        "REPLACE INTO run_details VALUES (?, ?, ?, ?)", (run.number, run.name, run.is_baseline, run.files)
    )
