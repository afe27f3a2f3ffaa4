"""Playing edits, in order, on the few records that they name."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd

from msag.changes import splitting
from msag.changes.edits import FIELDS, Action, Edit, Field, as_stored_in
from msag.changes.new_ids import id_fields
from msag.changes.values import Values, content_of, exchanged, has, is_readable, sides_text, table_of, values_at
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.columnar.frames import is_in, positions_in, texts

NO_ROW = -1


class Status(StrEnum):
    """What became of an edit."""

    APPLIED = "applied"
    OVERTAKEN = "overtaken"
    """Its record is gone, or the value before no longer stands, or what it would insert is already there."""
    IMPOSSIBLE = "impossible"
    """The file has no column for it, or its value is not one that the field can hold."""


@dataclass(eq=False)
class Revision:
    """One record as the edits leave it."""

    origin: int
    """The position of the record that it is, or was split from; `NO_ROW` if it was inserted."""
    stored: Values
    """What that record's cells say."""
    values: dict[Field, str]
    content: Values
    """What a split, a delete or an exchange expects it to say: its values when it was read or last split."""
    is_new: bool = False
    is_deleted: bool = False
    is_exchanged: bool = False
    stretch: tuple[float, float] = splitting.WHOLE_LINE
    """The shares of its origin's line at which a segment begins and ends."""

    def changed(self) -> list[Field]:
        return [field for field, value in self.values.items() if value != self.stored.get(field, "")]


CanHold = Callable[[Revision, Field], bool]
"""Says whether the file that a record is in has somewhere to write a field."""


class Revisions:
    """The records of one source that some edits name, by key."""

    def __init__(self, snapshot: Snapshot, source: Source, edits: Sequence[Edit], can_hold: CanHold) -> None:
        self._snapshot = snapshot
        self._source = source
        self._can_hold = can_hold
        self._records = self._named_records(edits)
        self._already_there = self._repeated_inserts(edits)

    def finished(self) -> dict[str, Revision]:
        """Return the records once every edit has been played."""
        return {
            key: replace(record, values=exchanged(record.values)) if record.is_exchanged else record
            for key, record in self._records.items()
        }

    def play(self, edit: Edit) -> Status:
        if edit.field and not self._is_possible(edit.field, edit):
            return Status.IMPOSSIBLE
        if edit.action is Action.INSERT:
            return self._insert(edit)
        if edit.key not in self._records:
            return Status.OVERTAKEN
        step = {Action.SET: self._set, Action.SPLIT: self._split, Action.DELETE: self._delete}[edit.action]
        return step(self._records[edit.key], edit)

    def _is_possible(self, field: Field, edit: Edit) -> bool:
        is_placing = field is Field.SHAPE and edit.action is Action.INSERT and not self._source.is_carriers
        is_exchanging = field is Field.SIDES and edit.action is Action.SET and self._source is Source.ROADS
        is_of_new_record = edit.action is Action.INSERT and field.is_position
        has_field = is_placing or is_exchanging or (has(self._source, field) and not is_of_new_record)
        return has_field and is_readable(field, edit.after, self._snapshot.gis.hyphen_digits)

    def _set(self, record: Revision, edit: Edit) -> Status:
        if not edit.field or not self._can_hold(record, edit.field):
            return Status.IMPOSSIBLE
        if edit.field is Field.SIDES:
            return _exchange(record, edit)
        if record.values.get(edit.field) != edit.before:
            return Status.OVERTAKEN
        record.values[edit.field] = edit.after
        return Status.APPLIED

    def _insert(self, edit: Edit) -> Status:
        if edit.key in self._already_there or not edit.field:
            return Status.OVERTAKEN
        if edit.key not in self._records:
            blank = dict.fromkeys(FIELDS[self._source], "")
            self._records[edit.key] = Revision(NO_ROW, stored=blank, values=dict(blank), content=blank, is_new=True)
        record = self._records[edit.key]
        record.values[edit.field] = edit.after
        record.content = dict(record.values)
        return Status.APPLIED

    def _delete(self, record: Revision, edit: Edit) -> Status:
        if content_of(self._source, record.content) != edit.before:
            return Status.OVERTAKEN
        record.is_deleted = True
        return Status.APPLIED

    def _split(self, record: Revision, edit: Edit) -> Status:
        if content_of(self._source, record.content) != edit.before or record.is_deleted:
            return Status.OVERTAKEN
        if record.is_exchanged:  # each part's ranges are then given side by side
            record = replace(record, values=exchanged(record.values), is_exchanged=False)
        parts = self._parts(record, float(edit.after))
        if not parts:
            return Status.IMPOSSIBLE
        first, second = parts
        self._records[edit.key] = _part_of(record, first)
        ids = id_fields(self._snapshot.gis) if self._source is Source.ROADS else set()
        second.values.update(dict.fromkeys(ids & second.values.keys(), ""))  # an ID stays with the first part
        self._records[edit.second_key] = replace(_part_of(record, second), is_new=True)
        return Status.APPLIED

    def _parts(self, record: Revision, at: float) -> splitting.Parts | None:
        if self._source is Source.MSAG:
            return splitting.split_row(record.values, at)
        if self._source is Source.ROADS and record.origin != NO_ROW:
            line = self._snapshot.gis.layers[Source.ROADS].shapes[record.origin]
            begins, ends = record.stretch
            stretch = (ends, begins) if Field.DIRECTION in record.changed() else (begins, ends)
            return splitting.split_segment(record.values, stretch, line, at)
        return None

    def _named_records(self, edits: Sequence[Edit]) -> dict[str, Revision]:
        keys = texts(list(dict.fromkeys(edit.key for edit in edits)))
        rows = rows_with(keys, self._snapshot.keys(self._source))
        found = rows != NO_ROW
        records = values_at(self._snapshot, self._source, rows[found], as_stored_in(edits))
        return {
            key: Revision(row, stored=values, values=dict(values), content=values)
            for key, row, values in zip(keys[found].tolist(), rows[found].tolist(), records, strict=True)
        }

    def _repeated_inserts(self, edits: Sequence[Edit]) -> set[str]:
        """Return the keys of inserts whose key, or whose every value, a record has already."""
        inserts: dict[str, dict[Field, str]] = {}
        for edit in edits:
            if edit.action is Action.INSERT and edit.field:
                inserts.setdefault(edit.key, {})[edit.field] = edit.after
        if not inserts:
            return set()
        standing = self._standing_on({values.get(Field.STREET, "") for values in inserts.values()}, edits)
        said = {key: tuple(values.get(field, "") for field in FIELDS[self._source]) for key, values in inserts.items()}
        return {key for key in inserts if key in self._records or said[key] in standing}

    def _standing_on(self, streets: set[str], edits: Sequence[Edit]) -> set[tuple[str, ...]]:
        """Return the values of the records on some streets that count, and that no edit names."""
        table = table_of(self._snapshot, self._source)
        counts = table["inactive" if self._source is Source.ROADS else "problem"] == ""
        is_named = self._snapshot.keys(self._source).isin(list({edit.key for edit in edits}))
        rows = np.flatnonzero(table["street"].isin(list(streets)) & counts & ~is_named)
        return {tuple(values.values()) for values in values_at(self._snapshot, self._source, rows)}


def rows_with(wanted: pd.Series, keys: pd.Series) -> np.ndarray:
    """Return the position of each wanted key, or `NO_ROW`. Only the wanted ones, which are few, are put in a table."""
    named = np.flatnonzero(is_in(keys, wanted))
    return np.append(named, NO_ROW)[positions_in(wanted, keys.take(named))]


def _exchange(record: Revision, edit: Edit) -> Status:
    if sides_text(record.content) != edit.before:
        return Status.OVERTAKEN
    if sides_text(exchanged(record.content)) != edit.after:
        return Status.IMPOSSIBLE
    record.is_exchanged = True
    return Status.APPLIED


def _part_of(record: Revision, part: splitting.Part) -> Revision:
    return replace(record, values=part.values, content=dict(part.values), stretch=part.stretch)
