"""Fitting a ripple to what has been chosen already.

It is worked out on the files as the chosen changes will leave them, so that a record whose spelling is being fixed
moves too, and each part of a split goes its own way. It is then written as edits to today's records, since those are
what an order names.
"""

from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np

from msag.changes.applying import Applied, apply_edits, played
from msag.changes.chains import makes_records, rekeyed, undone
from msag.changes.edits import Action, Edit, by_record, edit_table, has_split
from msag.changes.revisions import NO_ROW, Revision, Status
from msag.changes.values import content_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.reports import ripples as words
from msag.reports.order_notes import relinking
from msag.requests.items import Item
from msag.ripples.new_parts import ByRecord, parts_without_ids, split_segments, with_new_ids
from parsing.columnar.frames import positions_in, texts
from parsing.errors import InputError


def on_top_of(
    today: Snapshot, chosen: Sequence[Item], build: Callable[[Snapshot], Item], past: Collection[Edit] = ()
) -> Item:
    """Build a ripple that counts the ``chosen`` changes as made. It gives no ID that a ``past`` edit gave."""
    others = [edit for item in chosen for edit in item.edits]
    if not others:
        ripple = build(today)
        return with_chains(today, ripple, by_record(ripple.edits), {}, past)
    staged = apply_edits(today, edit_table(others))
    try:
        ripple = build(staged.snapshot)
    except InputError as error:
        raise InputError(error.args[0] + " (Your accepted changes and fixes count as made.)") from error
    is_made = staged.effects.status == Status.APPLIED
    earlier = by_record(edit for edit, applies in zip(others, is_made, strict=True) if applies)
    own: ByRecord = {}
    for source in filter(today.has, Source):
        of_source = [edit for edit in ripple.edits if edit.source is source]
        if of_source:
            own |= _for_today(today, _keys_today(today, staged, others, of_source), earlier, of_source)
    chains = {record: _after(earlier.get(record, []), edits) for record, edits in own.items()}
    return with_chains(today, ripple, chains, earlier, past)


def with_chains(today: Snapshot, change: Item, own: ByRecord, earlier: ByRecord, past: Collection[Edit]) -> Item:
    """Give a change its ``own`` edits and their new IDs, and remark on what they carry of the ``earlier`` ones."""
    own = with_new_ids(today, own, earlier, past)
    carrying = [edits for record, edits in own.items() if not set(earlier.get(record, ())).isdisjoint(edits)]
    remarks = [
        change.remarks,
        words.taking_over(sum(map(makes_records, carrying))),
        words.taking_back(any(map(undone, carrying))),
        words.lacking_ids(parts_without_ids(today, own)),
        relinking(today.gis) if split_segments(own) else "",
    ]
    edits = tuple(edit for edits in own.values() for edit in edits)
    return change._replace(edits=edits, remarks=" ".join(filter(None, remarks)))


def _keys_today(today: Snapshot, staged: Applied, others: list[Edit], edits: list[Edit]) -> dict[str, str]:
    """For the staged records that one source's ``edits`` name, return the keys by which the ``others`` know them."""
    source = edits[0].source
    named = dict(_named_rows(staged, others, source))
    staged_keys = staged.snapshot.keys(source)
    old_rows = staged.effects.old_row[np.array([edit.source is source for edit in others])]
    keys = np.empty(len(staged_keys), object)
    keys[list(named)] = list(named.values())
    # Records keep their order, so those that no edit names pair off.
    unnamed = np.setdiff1d(np.arange(len(today.keys(source))), old_rows)
    keys[np.setdiff1d(np.arange(len(keys)), list(named))] = today.keys(source).take(unnamed).to_numpy(object)
    wanted = [key for _, key in by_record(edits)]
    return dict(zip(wanted, keys[positions_in(texts(wanted), staged_keys)].tolist(), strict=True))


def _named_rows(staged: Applied, edits: list[Edit], source: Source) -> Iterator[tuple[int, str]]:
    for edit, row, second_row in zip(edits, staged.effects.new_row, staged.effects.second_row, strict=True):
        if edit.source is source:
            yield from ((at, key) for at, key in ((row, edit.key), (second_row, edit.second_key)) if at != NO_ROW)


def _for_today(today: Snapshot, keys: dict[str, str], earlier: ByRecord, edits: list[Edit]) -> ByRecord:
    """Address one source's edits to today's records, or to their parts, and group them by the whole."""
    source = edits[0].source
    before = [edit for (each, _), own in earlier.items() if each is source for edit in own]
    split_keys = {keys[edit.key] for edit in edits if edit.action is Action.SPLIT and edit.key in keys}
    parts: dict[str, Revision] = played(today, source, before)[0] if before and split_keys else {}
    contents = {key: content_of(source, parts[key].content) for key in split_keys & parts.keys()}
    moved = rekeyed(edits, keys, contents, taken=parts)
    grouped = by_record([*before, *moved])
    own = {record: chain[len(earlier.get(record, ())) :] for record, chain in grouped.items()}
    return {record: chain for record, chain in own.items() if chain}


def _after(earlier: list[Edit], edits: list[Edit]) -> list[Edit]:
    """Return a record's whole chain where it needs one, and otherwise start each edit from today's value."""
    if makes_records(earlier) or has_split(edits):
        return [*earlier, *edits]
    was = {edit.field: edit.before for edit in reversed(earlier)}
    chain = []
    for edit in edits:
        from_today = edit._replace(before=was.get(edit.field, edit.before))
        is_taken_back = from_today.before == edit.after
        chain += [from_today._replace(after=edit.before), edit] if is_taken_back else [from_today]
    return chain
