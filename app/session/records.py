"""A comparison's records, ready to be filtered."""

from copy import copy
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from msag.compare.rates import Breakdown
from msag.compare.terms import Comparison, Result
from msag.diagnosis.causes import Blame
from msag.history.movements import Movement, Since
from msag.outcome import Outcome
from msag.reports.records import decided_columns, record_table
from msag.reports.values import esn_text
from msag.run import Run
from parsing import text
from parsing.columnar.frames import phrase, replaced

_SEARCHED = ["phone", "feature_id", "number", "suffix", "street", "community", "suggestion"]


class Group(StrEnum):
    """Records that can be shown together, beside those of one `Result`."""

    FAILURES = "failures"
    NEW = "new"
    STILL = "still"
    EXCEPTED = "excepted"
    EVERYTHING = "everything"


@dataclass(frozen=True)
class Filter:
    """Which records to show. ``show`` is a `Result` or a `Group`; None does not filter."""

    comparison: Comparison
    show: str = Group.FAILURES
    cause: str | None = None
    community: str | None = None
    esn: str | None = None
    words: str = ""


def _places(outcome: Outcome) -> dict[str, Breakdown]:
    esns = outcome.breakdown("esn")
    return {"community": outcome.breakdown("community"), "esn": esns.assign(place=esn_text(esns.place))}


class Records:
    def __init__(self, run: Run, comparison: Comparison) -> None:
        self.outcome = run.outcomes[comparison]
        self._needs = run.plan.needs
        self.table = record_table(run, comparison)
        self.causes: list[str] = self.outcome.failures.cause.value_counts().index.tolist()
        self.places = _places(self.outcome)
        searched = self.table.filter(_SEARCHED)
        self._text = phrase(*(searched[name] for name in searched.columns)).str.upper()

    def under(self, run: Run) -> "Records":
        """Return the same records as they stand in a run that differs only in its exceptions."""
        comparison = self.outcome.comparison
        if run.outcomes[comparison] is self.outcome and run.plan.needs is self._needs:
            return self
        records = copy(self)
        records.outcome = run.outcomes[comparison]
        records._needs = run.plan.needs
        records.table = self.table.assign(**decided_columns(run, comparison, self.table.index))
        records.places = self.places if records.outcome is self.outcome else _places(records.outcome)
        return records

    def suggestions(self) -> pd.Series:
        """Where the GIS has the wrong name, that name alone would read as advice to adopt it."""
        failures = self.outcome.failures
        misnamed = failures.suggested[(failures.name_blame == Blame.TARGET) & (failures.suggested != "")]
        return replaced(self.table["suggestion"], misnamed.index.to_numpy(), "Rename the GIS's " + misnamed)

    def matching(self, wanted: Filter, since: Since | None = None) -> np.ndarray:
        """Return the positions of the records that pass a filter."""
        records = self.outcome.records
        passes = self._in_group(wanted.show, since)
        if wanted.cause is not None:
            passes = passes & (self.table["cause"] == wanted.cause).to_numpy()
        if wanted.community is not None:
            passes = passes & (records.community == wanted.community).to_numpy()
        if wanted.esn is not None:
            passes = passes & (records.esn == text.esn(wanted.esn)).to_numpy()
        rows = np.flatnonzero(passes)
        for word in wanted.words.upper().split():
            texts = self._text if len(rows) == len(self._text) else self._text.take(rows)
            rows = rows[texts.str.contains(word, regex=False).to_numpy()]
        return rows

    def _in_group(self, show: str, since: Since | None) -> np.ndarray:
        rows = self.table.index
        results = self.outcome.results.result
        is_excepted = rows.isin(self.outcome.excepted)
        is_failing = ~results.isin([Result.MATCH, Result.SKIPPED]).to_numpy() & ~is_excepted
        match show:
            case Group.FAILURES:
                return is_failing
            case Group.NEW | Group.STILL:
                change = since.changes.get(self.outcome.comparison) if since else None
                return is_failing & rows.isin(change.records(Movement(show)) if change else [])
            case Group.EXCEPTED:
                return is_excepted
            case Group.EVERYTHING:
                return np.ones(len(rows), bool)
        return (results == show).to_numpy() & ~is_excepted
