"""A comparison's records, ready to be filtered."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from msag.run import Run
from parsing.columnar.frames import phrase

FAILURES, NEW, EXCEPTED, EVERYTHING = "failures", "new", "excepted", "everything"


@dataclass(frozen=True)
class Filter:
    """Which records to show. ``show`` is a result or one of the groups above; None does not filter."""

    comparison: str
    show: str = FAILURES
    cause: str | None = None
    community: str | None = None
    esn: str | None = None
    words: str = ""


class Records:
    def __init__(self, run: Run, name: str, new_keys: Collection[str]) -> None:
        self.comparison, self.table = run.comparisons[name], run.table(name)
        keys = self.comparison.keys
        self.new = self.table.index.isin(keys.index[keys.isin(list(new_keys))])
        searched = self.table.filter(["phone", "feature_id", "number", "suffix", "street", "community", "suggestion"])
        self._text = phrase(*(column for _, column in searched.items())).str.upper()
        self.causes = self.comparison.failures.cause.value_counts().index.tolist()
        self.places = {by: self.comparison.breakdown(by) for by in ("community", "esn")}

    def matching(self, wanted: Filter) -> np.ndarray:
        """Return the positions of the records that pass a filter."""
        table, records = self.table, self.comparison.records
        excepted = (table.exception != "").to_numpy()
        failing = ~table.result.isin(["match", "skipped"]).to_numpy() & ~excepted
        groups = {
            FAILURES: failing,
            NEW: failing & self.new,
            EXCEPTED: excepted,
            EVERYTHING: np.ones(len(table), bool),
        }
        keep = groups[wanted.show] if wanted.show in groups else (table.result == wanted.show).to_numpy() & ~excepted
        esn = wanted.esn and (wanted.esn.lstrip("0") or "0")
        for column, value in (
            (table.cause, wanted.cause),
            (records.community, wanted.community),
            (records.esn, esn),
        ):
            if value is not None:
                keep = keep & (column == value).to_numpy()
        rows = np.flatnonzero(keep)
        for word in wanted.words.upper().split():
            text = self._text if len(rows) == len(table) else self._text.take(rows)
            rows = rows[text.str.contains(word, regex=False).to_numpy()]
        return rows
