"""Giving the new parts of a change's splits their IDs, so that no two changes or requests give the same one."""

from collections.abc import Collection

from msag.changes.edits import Action, Edit, RecordKey, has_split
from msag.changes.new_ids import NewIds, id_edits, id_fields
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.columnar.frames import positions_in, texts

ByRecord = dict[RecordKey, list[Edit]]


def split_segments(own: ByRecord) -> ByRecord:
    return {record: edits for record, edits in own.items() if record[0] is Source.ROADS and has_split(edits)}


def with_new_ids(today: Snapshot, own: ByRecord, earlier: ByRecord, past: Collection[Edit]) -> ByRecord:
    """A part keeps the ID that it has, unless the ``earlier`` or the ``past`` edits give that to another."""
    split = split_segments(own)
    if not split or not id_fields(today.gis):
        return own
    carried, proposed = (
        set(id_edits(today.gis, (edit for edits in each.values() for edit in edits))) for each in (earlier, split)
    )
    given = carried.union(id_edits(today.gis, past))
    promised = {edit.after for edit in given}
    repeated = {edit for edit in proposed - given if edit.after in promised}
    ids = NewIds(today.gis, promised | {edit.after for edit in proposed})
    rows = positions_in(texts([key for _, key in split]), today.keys(Source.ROADS)).tolist()
    return own | {
        record: ids.given_to_parts(row, [edit for edit in edits if edit not in repeated])
        for (record, edits), row in zip(split.items(), rows, strict=True)
        if row >= 0
    }


def parts_without_ids(today: Snapshot, own: ByRecord) -> int:
    """Count the new parts that get no ID, in roads that have IDs."""
    edits = [edit for edits in split_segments(own).values() for edit in edits]
    if not edits or (today.gis.segments.own_id == "").all():
        return 0
    parts = {edit.second_key for edit in edits if edit.action is Action.SPLIT}
    return len(parts.difference(edit.key for edit in id_edits(today.gis, edits)))
