"""What a change that is written from a case is about."""

from dataclasses import replace

import numpy as np

from msag.cases.tables import CaseRecords, InTheAli
from msag.cases.working import CaseOutcome, records_at
from msag.changes.edits import FIELDS, Field
from msag.changes.values import Values
from msag.compare.terms import Result, Source
from msag.own.subjects import Subject, of_ali_records, of_features
from msag.requests.items import Referral
from msag.run import Run
from parsing.house_numbers import written_number

_OFFERED = (Field.STREET, Field.COMMUNITY, Field.ESN)


def of_case(run: Run, at: int) -> Subject | None:
    """Return its ALI records; or else the feature that its address fails against, and the MSAG row that it lacks.

    It is None if no file has anything to change, and no telephone number lacks its record.
    """
    assert run.cases
    cases = run.cases.records
    outcome = next(iter(run.cases.outcomes.values()), None)
    reported = _reported(cases, at)
    rows = records_at(cases, at, run.snapshot) if run.snapshot.has(Source.ALI) else np.zeros(0, int)
    failed = outcome.failures[outcome.failures.index == at] if outcome else None
    meant = [name for name in failed.suggested if name] if failed is not None else []
    if len(rows):
        is_valid = failed is not None and failed.empty and cases.in_ali[at] == InTheAli.DIFFERS
        subject = replace(of_ali_records(run, rows), reported=reported if is_valid else {})
        return _offering(subject, reported, meant)
    is_absent = cases.in_ali[at] == InTheAli.ABSENT
    subject = _nearest_feature(outcome, at) if outcome else Subject(records=())
    if not (subject.records or is_absent) and cases.msag[at] in ("", Result.MATCH):
        return None
    as_meant = reported | {Field.STREET: meant[0]} if meant else reported
    missing = _missing(cases.phone[at], reported) if is_absent else None
    return _offering(replace(subject, reported=as_meant, missing=missing), reported, meant)


def _missing(phone: str, reported: Values) -> Referral:
    return Referral(Source.ALI, phone, tuple((field, reported.get(field, "")) for field in FIELDS[Source.ALI]))


def _reported(cases: CaseRecords, at: int) -> dict[Field, str]:
    """Return the list's address. A zone that it does not give is left out."""
    if not cases.is_listed[at] or cases.problem[at]:
        return {}
    given = {field: cases[field.value][at] for field in _OFFERED if cases[field.value][at]}
    return given | {Field.NUMBER: written_number(cases.prefix[at], cases.number[at]), Field.SUFFIX: cases.suffix[at]}


def _nearest_feature(outcome: CaseOutcome, at: int) -> Subject:
    """Return the segment or the point that holds the number, or else those on either side of it."""
    snapshot, source = outcome.snapshot, outcome.comparison.target
    failed = outcome.failures[(outcome.failures.index == at) & (outcome.failures.then != Result.MATCH)]
    holders = failed.target[failed.target >= 0].to_numpy()
    rows = holders if len(holders) else failed[["below", "above"]].to_numpy().ravel()
    rows = rows[rows >= 0]
    if source is Source.ROADS:
        rows = snapshot.gis.sides.segment.to_numpy()[rows]
    return of_features(snapshot, source, np.unique(rows))


def _offering(subject: Subject, reported: Values, meant: list[str]) -> Subject:
    first = {field: [value] for field, value in reported.items()}
    first[Field.STREET] = [*meant, *first.get(Field.STREET, ())]
    offered = {field: [*first.get(field, ()), *subject.offered.get(field, ())] for field in [*first, *subject.offered]}
    return replace(subject, offered=offered)
