"""The ways in which a subject can be changed, and what each needs to be told."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from msag.changes.edits import Field
from msag.compare.terms import Source
from msag.diagnosis.causes import Owner
from msag.own import turning, typed
from msag.own.subjects import Subject
from msag.requests.items import Item
from msag.run import Run

_OF_SECOND_PART = {
    Field.LOW: "second part begins at",
    Field.STREET: "its street name",
    Field.COMMUNITY: "its community",
    Field.ESN: "its ESN",
}


class Answers(NamedTuple):
    subject: Subject
    """With only the records that were checked."""
    values: Mapping[Field, str]
    note: str


class Way(NamedTuple):
    title: str
    build: Callable[[Run, Answers], Item]
    fields: Mapping[Field, str | None] = {}
    """What it asks for, each with its value at first; None where the records differ."""
    titles: Mapping[Field, str] = {}
    """For the fields that it calls something else."""
    needs_records: bool = True
    replaces_fix: bool = True


def ways_for(run: Run, subject: Subject) -> list[Way]:
    """Return the ways that make sense for a subject, the likeliest first."""
    sources = {record.source for record in subject.records}
    now = {field: subject.shared_value(field) for field in subject.fields}
    if sources == {Source.ALI}:
        now |= subject.reported
    possible = [
        (Way("Change to another value", _set, now), bool(subject.records)),
        (Way("Apply the fix to the checked records only", _narrow), bool(subject.fix) and len(subject.records) > 1),
        *_turns(run, subject),
        (
            Way("Refer to the carrier, with a note", _refer, replaces_fix=False),
            bool(sources) and all(each.is_carriers for each in sources),
        ),
        (
            Way("Refer to the carrier, to add the number's record", _ask, needs_records=False, replaces_fix=False),
            subject.missing is not None,
        ),
        (
            Way("Split the MSAG row", _split, _second_part(subject), _OF_SECOND_PART),
            sources == {Source.MSAG} and len(subject.records) == 1,
        ),
        (Way("Delete from the MSAG", _delete), sources == {Source.MSAG}),
        (
            Way("Insert an MSAG row", _insert, _new_row(run, subject), needs_records=False, replaces_fix=False),
            run.snapshot.has(Source.MSAG),
        ),
    ]
    return [way for way, is_possible in possible if is_possible]


def _turns(run: Run, subject: Subject) -> list[tuple[Way, bool]]:
    has_failures = any(map(len, subject.failures.values()))
    changes_the_gis = bool(subject.fix) and run.plan.fixes.owner[subject.fix] == Owner.GIS
    changes_records = any(record.source in {each.source for each in subject.failures} for record in subject.records)
    return [
        (Way("The GIS is wrong: change it instead", _gis_gives_way), has_failures and changes_records),
        (
            Way("The GIS is right: change the records", _records_give_way),
            has_failures and (changes_the_gis or not subject.fix),
        ),
    ]


def _second_part(subject: Subject) -> dict[Field, str | None]:
    fields = [field for field in (Field.STREET, Field.COMMUNITY, Field.ESN) if field in subject.fields]
    return {Field.LOW: "", **{field: subject.shared_value(field) for field in fields}}


def _new_row(run: Run, subject: Subject) -> dict[Field, str | None]:
    return dict(typed.row_for(run.snapshot, subject)) if run.snapshot.has(Source.MSAG) else {}


def _set(run: Run, answers: Answers) -> Item:
    return typed.set_values(run.snapshot, answers.subject, answers.values)


def _narrow(run: Run, answers: Answers) -> Item:
    return typed.narrow(run, answers.subject)


def _gis_gives_way(run: Run, answers: Answers) -> Item:
    return turning.gis_gives_way(run, answers.subject)


def _records_give_way(run: Run, answers: Answers) -> Item:
    return turning.records_give_way(run, answers.subject)


def _refer(run: Run, answers: Answers) -> Item:
    return typed.refer(answers.subject, answers.note)


def _ask(run: Run, answers: Answers) -> Item:
    assert answers.subject.missing
    return typed.ask_for_record(answers.subject.missing, answers.note)


def _split(run: Run, answers: Answers) -> Item:
    others = dict(answers.values)
    first = others.pop(Field.LOW)
    return typed.split(run.snapshot, answers.subject.records[0], first, others)


def _delete(run: Run, answers: Answers) -> Item:
    return typed.delete(answers.subject)


def _insert(run: Run, answers: Answers) -> Item:
    return typed.insert_row(run.snapshot, answers.values)
