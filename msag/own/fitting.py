"""Fitting a change that was written for whole records to the other changes that split them, or that it would split."""

from collections.abc import Collection, Mapping, Sequence

from msag.changes.applying import played
from msag.changes.chains import rekeyed
from msag.changes.edits import Action, Edit, Field, by_record, has_split
from msag.changes.revisions import Revision, Status
from msag.changes.splitting import split_row
from msag.changes.values import content_of, is_number, number_in
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.requests.items import Item
from msag.ripples.stacking import with_chains


def fitted(today: Snapshot, chosen: Sequence[Item], change: Item, past: Collection[Edit] = ()) -> Item:
    """Return the change so that both it and the ``chosen`` ones hold. A delete simply overrides them.

    It gives no ID that a ``past`` edit gave.
    """
    earlier = by_record(edit for item in chosen for edit in item.edits)
    own = by_record(change.edits)
    for record, edits in own.items():
        others = earlier.get(record, [])
        if others and has_split([*others, *edits]) and _can_be_fitted(others, edits):
            own[record] = _chain(today, others, edits)
    return with_chains(today, change, own, earlier, past)


def _can_be_fitted(earlier: list[Edit], edits: list[Edit]) -> bool:
    is_deleted = any(edit.action is Action.DELETE for edit in (*earlier, *edits))
    return not is_deleted and not any(edit.field in (Field.SIDES, Field.DIRECTION) for edit in edits)


def _chain(today: Snapshot, earlier: list[Edit], edits: list[Edit]) -> list[Edit]:
    statuses = played(today, edits[0].source, earlier)[1]
    chain = [edit for edit, status in zip(earlier, statuses, strict=True) if status is Status.APPLIED]
    if not chain:
        return edits
    if edits[0].source is Source.ROADS and has_split(edits):  # a repair, on top of the segment's other repairs
        return [*(edit for edit in chain if edit not in edits), *edits]
    lowest = {edits[0].key: 0}
    for edit in edits:
        parts = played(today, edit.source, chain)[0]
        if edit.action is Action.SPLIT:
            lowest[edit.second_key] = int(float(edit.after))
            chain += _splits(parts, edit)
        else:
            chain += _settings(_from_number(parts, lowest[edit.key]), edit)
    return chain


def _splits(parts: Mapping[str, Revision], split: Edit) -> list[Edit]:
    """Split each part of an MSAG row that has numbers on both sides of the split."""
    keys = [key for key, part in parts.items() if split_row(part.values, float(split.after))]
    contents = {key: content_of(split.source, parts[key].content) for key in keys}
    return [edit for key in keys for edit in rekeyed([split], {split.key: key}, contents, taken=parts)]


def _from_number(parts: Mapping[str, Revision], lowest: int) -> dict[str, Revision]:
    return {key: part for key, part in parts.items() if not lowest or number_in(part.values[Field.LOW])[1] >= lowest}


def _settings(parts: Mapping[str, Revision], edit: Edit) -> list[Edit]:
    """A value goes to the parts that still have the old one. If none has, it overrides what they were given."""
    assert edit.field
    now = {key: part.values.get(edit.field, edit.before) for key, part in parts.items()}
    keys = [key for key, value in now.items() if value == edit.before]
    if not keys:
        keys = [_part_at_end(parts, edit.field)] if is_number(edit.field) else list(now)
    return [edit._replace(key=key, before=now[key]) for key in keys if now[key] != edit.after]


def _part_at_end(parts: Mapping[str, Revision], end: Field) -> str:
    def place(key: str) -> tuple[float, int]:
        return parts[key].stretch[0], number_in(parts[key].values[end]).number

    return (min if end.without_hand in ("low", "from") else max)(parts, key=place)
