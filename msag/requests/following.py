"""How far each entry has been carried out, judged from a later snapshot alone."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from msag.changes.as_stored import meters_apart
from msag.changes.edits import Edit, Field, as_stored_in
from msag.changes.values import Values, number_in, says
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.records import Record, Records
from parsing import text

_ZONE = (Field.ESN, Field.COMMUNITY)
_HOUSE = (Field.NUMBER, Field.SUFFIX)
_UNMOVED = 0.015  # meters that saving in another format can shift a vertex
_AS_ASKED = 3.0  # meters; an editor snaps by hand, and not to our coordinates


class Step(StrEnum):
    """What the data shows of one value, or one whole record, that was asked for."""

    OPEN = "open"
    DONE = "done"
    DIFFERS = "differs"
    UNSEEN = "unseen"
    """Its file is not among this run's inputs."""


class Sighting(NamedTuple):
    entry: Entry
    steps: tuple[Step, ...]
    now: Record | None = None
    """The record as it is today, if it is there."""
    outstanding: tuple[Edit, ...] = ()
    """The edits that are still to be made, to today's records."""
    corrections: tuple[Edit, ...] = ()
    """Those that would put right a value that differs."""

    @property
    def is_awaited_referral(self) -> bool:
        return not self.entry.edits and self.steps == (Step.OPEN,)


def sight(snapshot: Snapshot, entries: Sequence[Entry]) -> list[Sighting]:
    """Return a sighting of each entry."""
    records = {}
    for source in {entry.source for entry in entries if snapshot.has(entry.source)}:
        own = [entry for entry in entries if entry.source is source]
        as_stored = as_stored_in(edit for each in own for edit in each.edits)
        keys = [each.key for each in own]
        records[source] = Records(snapshot, source, keys, [each.likeness for each in own], as_stored)
    return [
        _sight(records[entry.source], entry) if entry.source in records else Sighting(entry, (Step.UNSEEN,))
        for entry in entries
    ]


def _sight(records: Records, entry: Entry) -> Sighting:
    if not entry.before:
        return _inserted(records, entry)
    record = records.get(entry.key)
    if record and says(record.values, entry.before):
        return Sighting(entry, (Step.OPEN,) * _steps_in(entry), record, entry.edits)
    if len(entry.after) > 1:
        return _split(records, entry, record)
    record = record or _successor(records, entry)
    if not record or not entry.edits:  # it has left the file, or was referred and has been altered: either settles it
        return Sighting(entry, (Step.DONE,) * _steps_in(entry), record)
    return _changed(entry, record) if entry.after else Sighting(entry, (Step.DIFFERS,), record)


def _steps_in(entry: Entry) -> int:
    return max(len(entry.changed) if len(entry.after) == 1 else len(entry.after), 1)


def _successor(records: Records, entry: Entry) -> Record | None:
    """Of the records that could be this one changed, take the one nearest to what was asked for."""
    if not entry.after:
        return None
    [asked] = entry.after
    alike = records.like(entry.likeness)
    alike = [each for each in alike if each.key not in entry.siblings or says(each.values, asked)]
    return max(alike, key=lambda each: sum(each.values[field] == asked[field] for field in asked), default=None)


def _changed(entry: Entry, record: Record) -> Sighting:
    [asked] = entry.after
    steps = {field: _step(field, entry.before[field], asked[field], record.values[field]) for field in entry.changed}

    def edits_for(wanted: Step) -> tuple[Edit, ...]:
        fields = () if _has_moved(entry, record) else (field for field, step in steps.items() if step is wanted)
        fields = (field for field in fields if wanted is Step.OPEN or not field.is_position)  # a redrawn line stays
        return tuple(Edit.set(entry.source, record.key, field, record.values[field], asked[field]) for field in fields)

    return Sighting(entry, tuple(steps.values()) or (Step.DONE,), record, edits_for(Step.OPEN), edits_for(Step.DIFFERS))


def _step(field: Field, before: str, asked: str, now: str) -> Step:
    if not field.is_position:
        return {asked: Step.DONE, before: Step.OPEN}.get(now, Step.DIFFERS)
    if meters_apart(now, before) <= _UNMOVED:
        return Step.OPEN
    return Step.DONE if meters_apart(now, asked) <= _AS_ASKED else Step.DIFFERS


def _has_moved(entry: Entry, record: Record) -> bool:
    """A subscriber may take a telephone number to another house. What was asked for the old one is wrong there."""
    fixed = (field for field in (Field.NUMBER, Field.STREET) if field in entry.before and field not in entry.loose)
    return entry.source is Source.ALI and any(record.values[field] != entry.before[field] for field in fixed)


def _split(records: Records, entry: Entry, record: Record | None) -> Sighting:
    """The record is no longer whole, so a part that is not as it was asked for has been done some other way."""
    steps = tuple(Step.DONE if _is_there(records, entry.source, part) else Step.DIFFERS for part in entry.after)
    return Sighting(entry, steps, record)


def _inserted(records: Records, entry: Entry) -> Sighting:
    [asked] = entry.after
    if _is_there(records, entry.source, asked):
        return Sighting(entry, (Step.DONE,))
    rival = next(
        (each for each in records.on(asked[Field.STREET]) if _collides(entry.source, each.values, asked)), None
    )
    if rival:
        return Sighting(entry, (Step.DIFFERS,), rival)
    return Sighting(entry, (Step.OPEN,), None, entry.edits)


def _is_there(records: Records, source: Source, asked: Values) -> bool:
    """A carrier may join a new range to the row beside it."""
    on_street = [record.values for record in records.on(asked[Field.STREET])]
    if source is not Source.MSAG:
        return any(says(values, asked) for values in on_street)
    return any(_holds(row, asked) and all(row[field] == asked[field] for field in _ZONE) for row in on_street)


def _holds(row: Values, part: Values) -> bool:
    (prefix, low, _), high = number_in(row[Field.LOW]), number_in(row[Field.HIGH]).number
    ends = [number_in(part[field]) for field in (Field.LOW, Field.HIGH)]
    has_parity = _parity(row) & _parity(part) == _parity(part)
    return has_parity and all(end.prefix == prefix and low <= end.number <= high for end in ends)


def _collides(source: Source, there: Values, asked: Values) -> bool:
    """Say whether a record stands where a new one was asked for."""
    if source is Source.ROADS or there[Field.COMMUNITY] != asked[Field.COMMUNITY]:
        return False
    if source is not Source.MSAG:
        return all(there[field] == asked[field] for field in _HOUSE)
    lows, highs = ([number_in(row[end]) for row in (there, asked)] for end in (Field.LOW, Field.HIGH))
    do_meet = max(low.number for low in lows) <= min(high.number for high in highs)
    return lows[0].prefix == lows[1].prefix and do_meet and bool(_parity(there) & _parity(asked))


def _parity(row: Values) -> int:
    return text.parity(row[Field.PARITY] or "B")
