"""A record's chain: the edits of several changes to it, one after another.

A change to a record that an earlier one splits or inserts, or that takes an earlier value back, carries the earlier
edits too. So it says all that is to become of today's record, however much of the earlier one gets done.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from msag.changes.edits import FIELDS, Action, Edit, Field, by_record
from msag.changes.splitting import WHOLE_LINE, split_ranges, split_row
from msag.changes.values import Values, exchanged
from msag.compare.terms import Source

_NUDGE = 1 + 2e-9  # the least that alters a split's key; it moves no number
Parts = dict[str, Values]
"""What a record has become, by key."""


def undone(edits: Iterable[Edit]) -> set[Field]:
    """Return the fields that one record's edits set, and then set back."""
    ends: dict[tuple[str, Field], tuple[str, str]] = {}
    for edit in edits:
        if edit.action is Action.SET and edit.field:
            first, _ = ends.get((edit.key, edit.field), (edit.before, ""))
            ends[edit.key, edit.field] = (first, edit.after)
    return {field for (_, field), (first, last) in ends.items() if first == last}


def makes_records(edits: Iterable[Edit]) -> bool:
    return any(edit.action in (Action.SPLIT, Action.INSERT) for edit in edits)


def stand_together(edits: Sequence[Edit]) -> bool:
    """Say whether one record's edits make no sense apart."""
    return len(edits) > 1 and (makes_records(edits) or bool(undone(edits)))


def is_among(edits: Iterable[Edit], others: Iterable[Edit]) -> bool:
    """Say whether the ``others`` ask for all that some edits do. What they ask for and take back does not count."""
    standing = (edit for own in by_record(others).values() if not only_takes_back(own) for edit in own)
    return Counter(edits) <= Counter(standing)


def only_takes_back(edits: Sequence[Edit]) -> bool:
    """Say whether one record's edits leave it as they found it."""
    return len(edits) > 1 and not makes_records(edits) and undone(edits) == {edit.field for edit in edits}


def carries(later: Sequence[Edit], earlier: Sequence[Edit]) -> bool:
    """Say whether a record's ``later`` edits are a chain that goes on from the ``earlier`` ones."""
    return bool(earlier) and stand_together(later) and Counter(earlier) < Counter(later)


def builds_on(later: Sequence[Edit], earlier: Sequence[Edit]) -> bool:
    """Say whether a chain that splits or inserts carries the ``earlier`` edits, and takes nothing back."""
    return makes_records(later) and carries(later, earlier) and not undone(later)


def cuts(edits: Sequence[Edit]) -> list[float]:
    """Return where one segment's edits cut it, as shares of its whole length. A split gives a share of its part."""
    stretches = {edits[0].key: WHOLE_LINE}
    for split in (edit for edit in edits if edit.action is Action.SPLIT):
        begins, ends = stretches[split.key]
        cut = begins + float(split.after) * (ends - begins)
        stretches |= {split.key: (begins, cut), split.second_key: (cut, ends)}
    return sorted(begins for begins, _ in stretches.values())[1:]


def stages(before: Values, edits: Sequence[Edit]) -> Iterator[Parts]:
    """Yield what a record is after each of its edits. ``before`` is empty if they insert it."""
    source = edits[0].source
    parts: Parts = {edits[0].key: {field: before.get(field, "") for field in FIELDS[source]}}
    for edit in edits:
        others = {key: values for key, values in parts.items() if key != edit.key}
        parts = others | (_edited(parts[edit.key], edit) if edit.key in parts else {})
        yield parts


def _edited(values: Values, edit: Edit) -> Parts:
    if edit.action is Action.DELETE:
        return {}
    if edit.action is Action.SPLIT:
        divide = split_row if edit.source is Source.MSAG else split_ranges
        halves = divide(values, float(edit.after)) or ()
        return {key: half.values for key, half in zip((edit.key, edit.second_key), halves, strict=False)}
    if edit.field is Field.SIDES:
        return {edit.key: exchanged(values)}
    if edit.field is None or edit.field not in values:
        return {edit.key: values}
    return {edit.key: {**values, edit.field: edit.after}}


def rekeyed(
    edits: Iterable[Edit], keys: Mapping[str, str], contents: Mapping[str, str], taken: Iterable[str] = ()
) -> list[Edit]:
    """Address some edits to the records that have other ``keys`` now, and to the parts that they split from those.

    ``contents`` is what a split must expect each to say, by its new key. No new part gets a key that is ``taken``.
    """
    keys, contents, used = dict(keys), dict(contents), set(taken)
    moved = []
    for edit in edits:
        new = edit._replace(key=keys[edit.key])
        if edit.action in (Action.SPLIT, Action.DELETE):
            new = new._replace(before=contents.pop(new.key, edit.before))
        if edit.action is Action.SPLIT:
            while new.second_key in used:
                new = Edit.split(new.source, new.key, new.before, float(new.after) * _NUDGE)
            used.add(new.second_key)
            keys[edit.second_key] = new.second_key
        moved.append(new)
    return moved
