"""What a change is written about: some records or features, reached from a fix, a failure, a finding or the map."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.changes.edits import FIELDS, Field
from msag.changes.values import Values, table_of, values_at
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.zones import in_target_zone
from msag.requests.items import Referral
from msag.run import Run

_MOST_OFFERED = 12  # values for one field
_NAMES_LOOKED_UP = 20


class Picked(NamedTuple):
    """A record or a feature."""

    source: Source
    key: str
    row: int
    values: Values


@dataclass(frozen=True, kw_only=True)
class Subject:
    records: tuple[Picked, ...]
    failures: Mapping[Comparison, np.ndarray] = field(default_factory=dict)
    """The positions of the failures that it is about."""
    offered: Mapping[Field, Sequence[str]] = field(default_factory=dict)
    """The values that the diagnosis thinks likely, the likeliest first."""
    fix: int = 0
    """The number of the fix that it would replace."""
    reported: Values = field(default_factory=dict)
    """The address that a case gives, with which its ALI record's form and a new MSAG row begin."""
    missing: Referral | None = None
    """A case's telephone number, if the ALI has no record of it."""

    @property
    def fields(self) -> list[Field]:
        """The fields that all its records have."""
        sources = dict.fromkeys(record.source for record in self.records)
        every = [each for source in sources for each in FIELDS[source]]
        return [each for each in dict.fromkeys(every) if all(each in FIELDS[source] for source in sources)]

    def shared_value(self, of: Field) -> str | None:
        values = {record.values[of] for record in self.records}
        return values.pop() if len(values) == 1 else None

    def narrowed(self, positions: Iterable[int]) -> "Subject":
        """Return the subject with only some of its records, and without the failures of the others."""
        kept = tuple(self.records[at] for at in positions)
        gone = {(record.source, record.row) for record in self.records} - {(each.source, each.row) for each in kept}
        failures = {
            comparison: np.array([row for row in rows.tolist() if (comparison.source, row) not in gone], int)
            for comparison, rows in self.failures.items()
        }
        return replace(self, records=kept, failures=failures)


def picked(snapshot: Snapshot, source: Source, rows: np.ndarray) -> tuple[Picked, ...]:
    found = zip(
        snapshot.keys(source).take(rows).tolist(), rows.tolist(), values_at(snapshot, source, rows), strict=True
    )
    return tuple(Picked(source, *each) for each in found)


def of_features(snapshot: Snapshot, source: Source, rows: np.ndarray) -> Subject:
    return Subject(records=picked(snapshot, source, rows))


def of_records(run: Run, comparison: Comparison, rows: np.ndarray) -> Subject:
    failures = {comparison: np.intersect1d(rows, run.outcomes[comparison].open_failures.index)}
    records = picked(run.snapshot, comparison.source, rows)
    return Subject(records=records, failures=failures, offered=_likely_values(run, failures))


def of_ali_records(run: Run, rows: np.ndarray) -> Subject:
    """They bring their failures in every comparison."""
    compared = (name for name in run.outcomes if name.source is Source.ALI)
    failures = {name: np.intersect1d(rows, run.outcomes[name].open_failures.index) for name in compared}
    failures = {name: own for name, own in failures.items() if len(own)}
    records = picked(run.snapshot, Source.ALI, rows)
    return Subject(records=records, failures=failures, offered=_likely_values(run, failures))


def of_fix(run: Run, number: int) -> Subject:
    """A fix that only inserts is about the records that ask for it."""
    failures = {name: needs.record[needs.fix == number].to_numpy() for name, needs in run.plan.needs.items()}
    failures = {name: rows for name, rows in failures.items() if len(rows)}
    edits = run.plan.edits[(run.plan.edits.fix == number) & (run.plan.edits.row >= 0)]
    rows = {Source(source): edits.row[edits.source == source].unique() for source in edits.source.unique()}
    rows = rows or {name.source: each for name, each in failures.items()}
    records = tuple(each for source, own in rows.items() for each in _along_the_street(run.snapshot, source, own))
    return Subject(records=records, failures=failures, offered=_likely_values(run, failures), fix=number)


def _along_the_street(snapshot: Snapshot, source: Source, rows: np.ndarray) -> tuple[Picked, ...]:
    numbers = table_of(snapshot, source)["from_left" if source is Source.ROADS else "low"].to_numpy()[rows]
    return picked(snapshot, source, rows[np.lexsort((rows, numbers))])


def _likely_values(run: Run, failures: Mapping[Comparison, np.ndarray]) -> dict[Field, list[str]]:
    likely: dict[Field, list[str]] = {Field.STREET: [], Field.COMMUNITY: [], Field.ESN: [], Field.SUFFIX: []}
    for comparison, rows in failures.items():
        for candidates in _candidates(run, comparison, rows):
            for name in likely.keys() & set(candidates.columns):
                likely[name] += candidates[name].tolist()
    return {name: list(dict.fromkeys(filter(None, values)))[:_MOST_OFFERED] for name, values in likely.items()}


def _candidates(run: Run, comparison: Comparison, rows: np.ndarray) -> list[pd.DataFrame]:
    outcome = run.outcomes[comparison]
    failed = outcome.failures.loc[rows]
    placed = failed[failed.target >= 0]
    names = run.snapshot.names(comparison.target)
    alike = [
        each.street for name in failed.street.unique()[:_NAMES_LOOKED_UP] if name for each in names.candidates(name)
    ]
    listed = (outcome.diagnosis.street_candidates, outcome.diagnosis.place_candidates)
    return [
        pd.DataFrame({"street": failed.suggested}),
        in_target_zone(run.snapshot.index(comparison.target), placed, placed.target)[["community", "esn"]],
        *(each[each.record.isin(rows)] for each in listed),
        pd.DataFrame({"street": alike}),
    ]
