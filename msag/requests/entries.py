"""Each record as a change found it and is to leave it. Projects store these, to know the record again next month."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from msag.changes.applying import played
from msag.changes.chains import undone
from msag.changes.edits import FIELDS, Action, Edit, Field, as_stored_in, by_record, has_split
from msag.changes.revisions import NO_ROW, Status
from msag.changes.values import Values, values_at
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.requests.items import Item
from msag.requests.records import Likeness, Records, anchors_at
from parsing.columnar.frames import positions_in, texts


class Entry(NamedTuple):
    source: Source
    key: str
    before: Values
    """Empty for a record that is to be inserted, or that is referred as missing."""
    after: tuple[Values, ...]
    """None for a delete, several for a split, and for a referral the values before."""
    edits: tuple[Edit, ...]
    anchor: str = ""
    """What no edit alters: a telephone number, or a feature's ID or place. An MSAG row has none."""
    loose: tuple[Field, ...] = ()
    """The fields that this or any change sent with it alters, and that so cannot identify the record."""
    siblings: tuple[str, ...] = ()
    """The keys of other records that already looked like this one changed, and must not be taken for it."""
    counts: tuple[int, ...] = ()
    """For an MSAG row, how many rows said the same as ``before``, and then the same as each ``after``."""

    @property
    def is_missing(self) -> bool:
        """Whether it asks a carrier for the record of a telephone number that the ALI lacks."""
        return not (self.before or self.edits)

    @property
    def likeness(self) -> Likeness:
        streets = {values[Field.STREET] for values in (self.before, *self.after) if values}
        streets |= {edit.after for edit in self.edits if edit.field is Field.STREET}
        standing = (field for field in self.before if field not in self.loose and not field.is_as_stored)
        fixed = {field: self.before[field] for field in standing}
        return Likeness(self.anchor, fixed, streets)

    @property
    def changed(self) -> list[Field]:
        differing = (field for field in self.before if any(part[field] != self.before[field] for part in self.after))
        return [*differing, *self.taken_back]

    @property
    def taken_back(self) -> Values:
        """The values that an earlier change gives a whole record, and that this one takes away again."""
        fields = undone(self.edits) if len(self.edits) > 1 and self.before and len(self.after) == 1 else ()
        return {edit.field: edit.before for edit in self.edits if edit.field and edit.field in fields}


def entries_of(snapshot: Snapshot, items: Sequence[Item]) -> list[tuple[Entry, ...]]:
    """Return each item's entries. An edit that no longer applies has none."""
    entries: list[list[Entry]] = [[] for _ in items]
    for source in filter(snapshot.has, Source):
        owned = [(at, entry) for at, item in enumerate(items) for entry in _edited(snapshot, source, item)]
        owned += [(at, entry) for at, item in enumerate(items) for entry in _referred(snapshot, source, item)]
        recognizable = _made_recognizable(snapshot, source, [entry for _, entry in owned])
        for (at, _), entry in zip(owned, recognizable, strict=True):
            entries[at].append(entry)
    return [(*own, *_missing(item)) for item, own in zip(items, entries, strict=True)]


def _missing(item: Item) -> list[Entry]:
    lacking = (each for each in item.referrals if each.missing)
    return [Entry(each.source, each.key, {}, (dict(each.missing),), (), anchor=each.key) for each in lacking]


def _edited(snapshot: Snapshot, source: Source, item: Item) -> list[Entry]:
    edits = [edit for edit in item.edits if edit.source is source]
    if not edits:
        return []
    revisions, statuses = played(snapshot, source, edits)
    applied = (edit for edit, status in zip(edits, statuses, strict=True) if status is Status.APPLIED)
    entries = []
    for (_, key), own in by_record(applied).items():
        is_whole = revisions[key].origin != NO_ROW and not has_split(own)  # new records are known by their addresses
        fields = [*FIELDS[source], *(as_stored_in(own) if is_whole else ())]
        keys = dict.fromkeys([key, *(edit.second_key for edit in own if edit.action is Action.SPLIT)])
        after = tuple(_only(fields, revisions[each].values) for each in keys if not revisions[each].is_deleted)
        before = {} if revisions[key].origin == NO_ROW else _only(fields, revisions[key].stored)
        entries.append(Entry(source, key, before, after, tuple(own)))
    return entries


def _only(fields: Sequence[Field], values: Mapping[Field, str]) -> Values:
    return {field: values[field] for field in fields}


def _referred(snapshot: Snapshot, source: Source, item: Item) -> list[Entry]:
    keys = item.referred_keys(source)
    if not keys:
        return []
    rows = positions_in(texts(keys), snapshot.keys(source))
    found = zip(np.array(keys, object)[rows >= 0], values_at(snapshot, source, rows[rows >= 0]), strict=True)
    return [Entry(source, key, values, (values,), ()) for key, values in found]


def _made_recognizable(snapshot: Snapshot, source: Source, entries: list[Entry]) -> list[Entry]:
    if not entries:
        return []
    loose: dict[str, dict[Field, None]] = {}
    for entry in entries:
        loose.setdefault(entry.key, {}).update(dict.fromkeys(entry.changed))
    anchors = anchors_at(snapshot, source, positions_in(texts([entry.key for entry in entries]), snapshot.keys(source)))
    entries = [
        entry._replace(anchor=anchor, loose=tuple(loose[entry.key]))
        for entry, anchor in zip(entries, anchors, strict=True)
    ]
    records = Records(snapshot, source, [entry.key for entry in entries], [entry.likeness for entry in entries])
    return [entry._replace(siblings=_siblings(records, entry), counts=_counts(records, entry)) for entry in entries]


def _counts(records: Records, entry: Entry) -> tuple[int, ...]:
    is_counted = entry.source is Source.MSAG and bool(records.get(entry.key))
    return tuple(len(records.saying(values)) for values in (entry.before, *entry.after)) if is_counted else ()


def _siblings(records: Records, entry: Entry) -> tuple[str, ...]:
    alike = records.like(entry.likeness) if entry.before else []
    return tuple(record.key for record in alike if record.key != entry.key)
