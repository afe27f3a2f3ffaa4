"""How far each entry has been carried out, judged from a later snapshot alone."""

from collections.abc import Sequence
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from msag.changes.as_stored import meters_apart
from msag.changes.chains import only_takes_back
from msag.changes.edits import Edit, Field, as_stored_in
from msag.changes.values import Values, content_of, is_number, says
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.items import Referral
from msag.requests.records import Record, Records
from msag.requests.resuming import Chains
from msag.requests.rows import Rows, collides, holds

_ZONE = (Field.ESN, Field.COMMUNITY)
_UNMOVED = 0.015  # meters that saving in another format can shift a vertex
_AS_ASKED = 3.0  # meters; an editor snaps by hand, and not to our coordinates


class Step(StrEnum):
    """What the data shows of one value, or one whole record, that was asked for."""

    OPEN = "open"
    DONE = "done"
    DIFFERS = "differs"
    UNSEEN = "unseen"
    """Its file is not among this run's inputs."""
    TAKEN_BACK = "taken back"
    """A later request asks for the value before."""


class Sighting(NamedTuple):
    entry: Entry
    steps: tuple[Step, ...]
    now: Record | None = None
    """The record as it is today, if it is there."""
    outstanding: tuple[Edit, ...] = ()
    """The edits that are still to be made, to today's records."""
    corrections: tuple[Edit, ...] = ()
    """Those that would put right a value that differs."""
    retractions: tuple[Edit, ...] = ()
    """Those that take back what has not been made. They are sent once, and nothing then waits for them."""

    @property
    def is_awaited_referral(self) -> bool:
        return not self.entry.edits and self.steps == (Step.OPEN,)

    @property
    def referral(self) -> Referral:
        """The record as an order names it today."""
        if self.now:
            return Referral(self.entry.source, self.now.key)
        return Referral(self.entry.source, self.entry.key, tuple(self.entry.after[0].items()))


def sight(snapshot: Snapshot, entries: Sequence[Entry]) -> list[Sighting]:
    """Return a sighting of each entry."""
    sighters = {}
    for source in {entry.source for entry in entries if snapshot.has(entry.source)}:
        own = [entry for entry in entries if entry.source is source]
        as_stored = as_stored_in(edit for each in own for edit in each.edits)
        keys = [each.key for each in own]
        records = Records(snapshot, source, keys, [each.likeness for each in own], as_stored)
        sighters[source] = partial(_sight, records, Rows(records, own), Chains(records, own))
    return [
        sighters[entry.source](entry) if entry.source in sighters else Sighting(entry, (Step.UNSEEN,))
        for entry in entries
    ]


def _sight(records: Records, rows: Rows, chains: Chains, entry: Entry) -> Sighting:
    if entry.is_missing:
        arrived = next(iter(records.like(entry.likeness)), None)
        return Sighting(entry, (Step.DONE if arrived else Step.OPEN,), arrived)
    if not entry.before:
        return _resumed(chains, entry) or _inserted(records, entry)
    record = rows.record(entry) if entry.counts else records.get(entry.key)
    if record and says(record.values, entry.before):
        return _untouched(entry, record, rows.arrived(entry, record) if entry.counts and entry.edits else [])
    if entry.counts and not entry.after and (repeat := rows.still_repeated(entry)):
        return Sighting(entry, (Step.OPEN,), repeat, _into(entry, repeat, []))
    return _resumed(chains, entry) or _altered(records, chains, entry, record)


def _resumed(chains: Chains, entry: Entry) -> Sighting | None:
    rest = chains.resumed(entry)
    return Sighting(entry, (Step.DONE, Step.OPEN), *rest) if rest else None


def _untouched(entry: Entry, record: Record, arrived: list[bool]) -> Sighting:
    """If some of the rows that are to replace it have ``arrived``, it has only to become the others, or to go."""
    if not any(arrived):
        edits = tuple(edit._replace(key=record.key + edit.key.removeprefix(entry.key)) for edit in entry.edits)
        if only_takes_back(edits):
            return Sighting(entry, (Step.DONE,), record, retractions=edits)
        return Sighting(entry, (Step.OPEN,) * _steps_in(entry), record, edits)
    missing = [part for part, has_arrived in zip(entry.after, arrived, strict=True) if not has_arrived]
    return Sighting(entry, (Step.DONE, Step.OPEN), record, _into(entry, record, missing))


def _into(entry: Entry, record: Record, parts: Sequence[Values]) -> tuple[Edit, ...]:
    """Return the edits that leave these parts in a record's stead."""
    if not parts:
        return (Edit.delete(entry.source, record.key, content_of(entry.source, record.values)),)
    first, *others = parts
    changed = (field for field in first if record.values[field] != first[field])
    settings = [Edit.set(entry.source, record.key, field, record.values[field], first[field]) for field in changed]
    return (*settings, *(edit for part in others for edit in _inserting(entry, part)))


def _inserting(entry: Entry, part: Values) -> list[Edit]:
    return Edit.insert(entry.source, f"+{entry.key}#part {entry.after.index(part)}", part)


def _altered(records: Records, chains: Chains, entry: Entry, record: Record | None) -> Sighting:
    if len(entry.after) > 1:
        return _split(records, chains, entry, record)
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
    before = {**entry.before, **entry.taken_back}
    steps = {field: _step(field, before[field], asked[field], record.values[field]) for field in entry.changed}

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


def _split(records: Records, chains: Chains, entry: Entry, record: Record | None) -> Sighting:
    """The record is no longer whole. A part that no edit would finish has been done some other way."""
    missing = [part for part in entry.after if not (_is_there(records, entry.source, part) or chains.was_reached(part))]
    drawn = [_drawn(records, entry, part) for part in missing]
    is_begun = len(missing) < len(entry.after) or any(drawn)
    steps = [Step.DONE] * (len(entry.after) - len(missing))
    edits: list[Edit] = []
    for part, there in zip(missing, drawn, strict=True):
        is_to_insert = is_begun and entry.source is Source.MSAG and not _rival(records, entry, part)
        needed = _into(entry, there, [part]) if there else _inserting(entry, part) if is_to_insert else ()
        steps += [Step.DONE, Step.OPEN] if there else [Step.OPEN if needed else Step.DIFFERS]
        edits += needed
    return Sighting(entry, tuple(steps), record or next(filter(None, drawn), None), tuple(edits))


def _drawn(records: Records, entry: Entry, part: Values) -> Record | None:
    """Find a part that has its own numbers, and still some of the whole record's other values."""
    numbers = {field: value for field, value in part.items() if is_number(field)}
    if not any(value.strip("0") for value in numbers.values()):
        return None
    near = (each for street in (part[Field.STREET], entry.before[Field.STREET]) for each in records.on(street))
    numbered = (each for each in near if says(each.values, numbers))
    return next((each for each in numbered if all(each.values[f] in (part[f], entry.before[f]) for f in part)), None)


def _rival(records: Records, entry: Entry, asked: Values) -> Record | None:
    """Find a record that stands where a new one was asked for."""
    streets = dict.fromkeys(values[Field.STREET] for values in (asked, entry.before) if values)
    near = (each for street in streets for each in records.on(street))
    return next((each for each in near if collides(entry.source, each.values, asked)), None)


def _inserted(records: Records, entry: Entry) -> Sighting:
    """A later change may have split the new row."""
    missing = [part for part in entry.after if not _is_there(records, entry.source, part)]
    if not missing:
        return Sighting(entry, (Step.DONE,))
    if rival := next(filter(None, (_rival(records, entry, part) for part in missing)), None):
        return Sighting(entry, (Step.DIFFERS,), rival)
    if len(missing) < len(entry.after):
        edits = tuple(edit for part in missing for edit in _inserting(entry, part))
        return Sighting(entry, (Step.DONE, Step.OPEN), None, edits)
    return Sighting(entry, (Step.OPEN,), None, entry.edits)


def _is_there(records: Records, source: Source, asked: Values) -> bool:
    """A carrier may join a new range to the row beside it."""
    on_street = [record.values for record in records.on(asked[Field.STREET])]
    if source is not Source.MSAG:
        return any(says(values, asked) for values in on_street)
    return any(holds(row, asked) and all(row[field] == asked[field] for field in _ZONE) for row in on_street)
