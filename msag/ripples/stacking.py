"""Fitting a ripple to what has been chosen already.

It is worked out on the files as the chosen changes will leave them, so that a record whose spelling is being fixed
moves too. It is then written as edits to today's records, since those are what an order names.
"""

from collections.abc import Callable, Sequence

import numpy as np

from msag.changes.applying import apply_edits, played
from msag.changes.edits import Action, Edit, Field, RecordKey, by_record, edit_table, has_split
from msag.changes.values import contents, is_number
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.reports import ripples as words
from msag.requests.items import Item
from parsing.columnar.frames import positions_in, texts
from parsing.errors import InputError

ByRecord = dict[RecordKey, list[Edit]]


def on_top_of(today: Snapshot, chosen: Sequence[Item], build: Callable[[Snapshot], Item]) -> Item:
    """Build a ripple that counts the ``chosen`` changes as made, and undoes none of them."""
    others = by_record(edit for item in chosen for edit in item.edits)
    settings = {record: edits for record, edits in others.items() if all(map(_keeps_its_place, edits))}
    staged = apply_edits(today, edit_table(_all(settings))).snapshot if settings else today
    try:
        ripple = build(staged)
    except InputError as error:
        if not settings:
            raise
        raise InputError(error.args[0] + " (Your accepted changes and fixes count as made.)") from error
    own = _for_today(today, staged, by_record(ripple.edits), settings)
    to_parts = {record: others[record] for record in own if has_split(others.get(record, [])) > has_split(own[record])}
    own |= _with_parts(today, to_parts, own)
    taken_over = len(to_parts) + sum(record in settings and has_split(edits) for record, edits in own.items())
    note = " ".join(filter(None, [ripple.note, words.taking_over(taken_over)]))
    return ripple._replace(edits=tuple(_all(own)), note=note)


def _keeps_its_place(edit: Edit) -> bool:
    """Such edits leave every record in its row, and every range on its side."""
    return edit.action is Action.SET and edit.field not in (Field.SIDES, Field.DIRECTION)


def _all(edits: ByRecord) -> list[Edit]:
    return [edit for own in edits.values() for edit in own]


def _for_today(today: Snapshot, staged: Snapshot, own: ByRecord, settings: ByRecord) -> ByRecord:
    """Name each record by the key that it has today, and start from what it says today."""
    rewritten = {}
    for source in filter(today.has, Source):
        keys = [key for each, key in own if each is source]
        rows = positions_in(texts(keys), staged.keys(source))
        for staged_key, key, content in zip(
            keys, today.keys(source).take(rows), _contents(today, source, rows), strict=True
        ):
            edits = [edit._replace(key=key + edit.key.removeprefix(staged_key)) for edit in own[source, staged_key]]
            rewritten[source, key] = _after(settings.get((source, key), []), edits, content)
    return rewritten


def _contents(snapshot: Snapshot, source: Source, rows: np.ndarray) -> list[str]:
    return contents(snapshot, source, rows).tolist() if len(rows) else []


def _after(earlier: list[Edit], edits: list[Edit], content: str) -> list[Edit]:
    """A record that is split is one change's alone, so the ripple takes over the ``earlier`` edits to it."""
    if has_split(edits):
        split, *rest = edits
        return [*earlier, split._replace(before=content), *rest]
    was = {edit.field: edit.before for edit in reversed(earlier)}
    from_today = (edit._replace(before=was.get(edit.field, edit.before)) for edit in edits)
    return [edit for edit in from_today if edit.before != edit.after]


def _with_parts(today: Snapshot, splits: ByRecord, own: ByRecord) -> ByRecord:
    """Take over other changes' ``splits``, and give each part the names and zones that were meant for the whole."""
    combined = {}
    for source in {source for source, _ in splits}:
        of_source = {record: edits for record, edits in splits.items() if record[0] is source}
        parts = played(today, source, _all(of_source))[0]
        for record, edits in of_source.items():
            keys = [record[1], *(edit.second_key for edit in edits if edit.action is Action.SPLIT)]
            combined[record] = edits + [
                edit._replace(key=key)
                for edit in own[record]
                for key in keys
                if edit.field and not is_number(edit.field) and key in parts
                if parts[key].values[edit.field] == edit.before
            ]
    return combined
