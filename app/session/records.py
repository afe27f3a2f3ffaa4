"""A comparison's records, ready to be filtered."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from msag.compare.terms import Comparison, Result
from msag.history.movements import Movement, Since
from msag.reports.records import record_table
from msag.reports.values import esn_text
from msag.run import Run
from parsing import text
from parsing.columnar.frames import phrase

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


class Records:
    def __init__(self, run: Run, comparison: Comparison) -> None:
        self.outcome = run.outcomes[comparison]
        self.table = record_table(run, comparison)
        self.causes: list[str] = self.outcome.failures.cause.value_counts().index.tolist()
        esns = self.outcome.breakdown("esn")
        self.places = {"community": self.outcome.breakdown("community"), "esn": esns.assign(place=esn_text(esns.place))}
        searched = self.table.filter(_SEARCHED)
        self._text = phrase(*(searched[name] for name in searched.columns)).str.upper()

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
