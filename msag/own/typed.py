"""Changes that the coordinator types: a value, or an MSAG row inserted, split or deleted."""

from collections.abc import Mapping

from msag.changes.edits import FIELDS, Edit, Field, edit_list
from msag.changes.naming import legacy_name
from msag.changes.splitting import split_row
from msag.changes.values import Values, content_of, is_number, is_readable, number_in
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.own.subjects import Picked, Subject
from msag.reports import own_changes as words
from msag.reports.fixes import describe_fixes
from msag.requests.items import Item, Referral
from msag.run import Run
from parsing import text
from parsing.errors import InputError
from parsing.house_numbers import read_number, written_number

_NEEDED = (Field.STREET, Field.NUMBER, Field.LOW, Field.HIGH)


def as_stored(snapshot: Snapshot, field: Field, typed: str) -> str:
    """Return a typed value as edits hold it."""
    value = text.clean(typed)
    if not value and field in _NEEDED:
        raise InputError(f"The {words.field_title(field)} cannot be blank.")
    if value and is_number(field):
        number = read_number(value, snapshot.gis.hyphen_digits)
        value = written_number(number.prefix, number.number) if number.number >= 0 and not number.suffix else value
    elif field is Field.STREET:
        value = legacy_name(snapshot, value, among=Source)
    elif field.without_hand == Field.ESN:
        value = text.esn(value, snapshot.gis.esn_digits)
    elif field.without_hand == Field.PARITY:
        value = text.PARITY_LETTERS.get(text.parity(value), value)
    if not is_readable(field, value, snapshot.gis.hyphen_digits) or not _is_an_esn(field, value):
        raise InputError(f"'{typed.strip()}' cannot be the {words.field_title(field)}. {words.field_advice(field)}")
    return value


def _is_an_esn(field: Field, value: str) -> bool:
    return field.without_hand != Field.ESN or not value or value.isdigit()


def set_values(snapshot: Snapshot, subject: Subject, typed: Mapping[Field, str]) -> Item:
    values = {field: as_stored(snapshot, field, value) for field, value in typed.items()}
    for record in subject.records:
        _require_sound_row(record.source, {**record.values, **values})
    edits = tuple(edit for record in subject.records for edit in setting(record, values))
    if not edits:
        raise InputError("Nothing would change. Type or choose a new value.")
    return Item(words.setting(subject.records, edits), edits)


def setting(record: Picked, values: Values) -> list[Edit]:
    """Return an edit for each of ``values`` that a record does not have yet."""
    changed = [field for field, value in values.items() if record.values[field] != value]
    return [Edit.set(record.source, record.key, field, record.values[field], values[field]) for field in changed]


def _require_sound_row(source: Source, values: Values) -> None:
    if source is Source.MSAG and values[Field.LOW] and values[Field.HIGH]:
        low, high = number_in(values[Field.LOW]), number_in(values[Field.HIGH])
        if low.prefix != high.prefix or low.number > high.number:
            raise InputError(f"A row cannot run from {values[Field.LOW]} to {values[Field.HIGH]}. Check its ends.")


def narrow(run: Run, subject: Subject) -> Item:
    """Return the subject's fix for the subject's records alone."""
    kept = {(record.source, record.key) for record in subject.records}
    whole = edit_list(run.plan.edits[run.plan.edits.fix == subject.fix])
    edits = tuple(edit for edit in whole if (edit.source, edit.key) in kept)
    if not edits:
        raise InputError("This fix changes none of these records.")
    return Item(words.narrowed(describe_fixes(run, [subject.fix]).action[subject.fix], subject.records), edits)


def row_for(snapshot: Snapshot, subject: Subject) -> Values:
    """Return a first draft of an MSAG row that would hold the subject's records."""
    row = {field: subject.shared_value(field) or "" if field in subject.fields else "" for field in FIELDS[Source.MSAG]}
    numbers = [each.values[Field.NUMBER] for each in subject.records if each.values.get(Field.NUMBER)]
    if subject.reported:
        row |= {field: value for field, value in subject.reported.items() if field in row}
        numbers = [subject.reported[field] for field in (Field.NUMBER, Field.HIGH) if field in subject.reported]
    if numbers:
        numbers.sort(key=lambda number: number_in(number).number)
        row |= {Field.LOW: numbers[0], Field.HIGH: numbers[-1]}
    usual_state = next(iter(snapshot.extracts[Source.MSAG].records.state.mode()), "")
    return row | {Field.PARITY: row[Field.PARITY] or "B", Field.STATE: usual_state}


def insert_row(snapshot: Snapshot, typed: Mapping[Field, str]) -> Item:
    """A field that the MSAG has no column for is left blank, and one that it has must be filled."""
    columns = snapshot.extracts[Source.MSAG].files[-1].columns
    given = {field: as_stored(snapshot, field, typed.get(field, "")) for field in FIELDS[Source.MSAG]}
    values = {field: value if field in columns or field in _NEEDED else "" for field, value in given.items()}
    values[Field.PARITY] = values[Field.PARITY] or "B"
    for field in (Field.ESN, Field.COMMUNITY):
        if field in columns and not values[field]:
            raise InputError(f"A new row needs its {words.field_title(field)}.")
    _require_sound_row(Source.MSAG, values)
    edits = Edit.insert(Source.MSAG, "+" + content_of(Source.MSAG, values), values)
    return Item(words.inserting(values), tuple(edits))


def split(snapshot: Snapshot, row: Picked, at: str, typed: Mapping[Field, str]) -> Item:
    """Split an MSAG row so that its second part begins ``at`` a number, and give that part other values."""
    number = number_in(as_stored(snapshot, Field.LOW, at)).number
    parts = split_row(row.values, number)
    if not parts:
        raise InputError(f"The second part must begin above {row.values[Field.LOW]}, and by {row.values[Field.HIGH]}.")
    edit = Edit.split(Source.MSAG, row.key, content_of(Source.MSAG, row.values), number)
    second = Picked(Source.MSAG, edit.second_key, -1, parts[1].values)
    changes = setting(second, {field: as_stored(snapshot, field, value) for field, value in typed.items()})
    return Item(words.splitting(row.values, second.values, changes), (edit, *changes))


def delete(subject: Subject) -> Item:
    edits = (Edit.delete(each.source, each.key, content_of(each.source, each.values)) for each in subject.records)
    return Item(words.deleting(subject.records), tuple(edits))


def refer(subject: Subject, note: str) -> Item:
    if not note.strip():
        raise InputError("Write a note, so that the carrier knows what to look into.")
    referrals = tuple(Referral(record.source, record.key) for record in subject.records)
    return Item(words.referring(subject.records), referrals=referrals, note=note.strip())


def ask_for_record(missing: Referral, note: str) -> Item:
    return Item(words.asking_for(dict(missing.missing)), referrals=(missing,), note=note.strip())
