"""Repairs in words, and as the items that are accepted, ordered and copied like any other change."""

from collections.abc import Iterable, Sequence

import pandas as pd

from msag.changes.edits import Action, Edit
from msag.changes.values import table_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.repairs.certain import Repairs
from msag.repairs.repair import Kind, Repair
from msag.reports.own_changes import field_title, value_text
from msag.requests.items import Item
from parsing.columnar.frames import counted

_NOUNS = {Source.ROADS: "segment", Source.POINTS: "address point"}
_ACTIONS = {
    Kind.VALUE: "Correct how {fields} is written on {features}",
    Kind.ZONE: "Give {features} the zone of the polygon there",
    Kind.PARITY: "Make the range and the parity agree on {features}",
    Kind.RANGE_ENDS: "Exchange FROM and TO on {features}",
    Kind.REVERSAL: "Reverse {features}",
    Kind.SNAP: "Snap {features} to the road beside the end",
    Kind.SPLIT: "Split {features} at a boundary or a crossing",
}
_OLD_ZONES = (
    "Some new segments keep their old ESN or community, though they lie in another, because the carrier's records "
    "have the old one too. To move both, choose Change > Follow changed boundaries."
)
_MOST_FIELDS = 3
WITHHELD = "No repair is offered, since a record that matches on this street would then fail."
UNCERTAIN = "None is certain, or another repair to this feature must be made first."
NONE_CERTAIN = "None of these has a repair that is certain and not yet accepted. Use Change… to write your own."


def items_of_repairs(repairs: Iterable[Repair]) -> list[Item]:
    """Return an item for each kind of repair to each layer, in the order in which they apply."""
    groups: dict[tuple[Kind, Source], list[Repair]] = {}
    for repair in repairs:
        groups.setdefault((repair.kind, repair.source), []).append(repair)
    return [_item(kind, source, own) for (kind, source), own in groups.items()]


def _item(kind: Kind, source: Source, repairs: Sequence[Repair]) -> Item:
    edits = tuple(edit for repair in repairs for edit in repair.edits)
    headers = list(dict.fromkeys(edit.field.header for edit in edits if edit.field))
    fields = ", ".join(headers) if len(headers) <= _MOST_FIELDS else f"each of {len(headers)} fields"
    features = counted(len({repair.row for repair in repairs}), _NOUNS[source])
    remarks = _OLD_ZONES if any(repair.keeps_old_zone for repair in repairs) else ""
    return Item(_ACTIONS[kind].format(fields=fields, features=features), edits, remarks=remarks)


def as_one(repairs: Sequence[Repair]) -> Item:
    """Return some repairs as one change, which is previewed and undone as a whole."""
    items = items_of_repairs(repairs)
    action = "; ".join([items[0].action, *(each.action[0].lower() + each.action[1:] for each in items[1:])])
    remarks = " ".join(filter(None, (each.remarks for each in items)))
    return Item(action, tuple(edit for each in items for edit in each.edits), remarks=remarks)


def repair_text(repair: Repair) -> str:
    if repair.kind is Kind.SPLIT:
        parts = 1 + sum(edit.action is Action.SPLIT for edit in repair.edits)
        if repair.keeps_old_zone:
            return f"Split it into {parts} parts, which keep the zone that the carrier's records have"
        return f"Split it into {parts} parts" + (", each with its polygon's zone" if repair.zone_edits else "")
    if repair.kind is Kind.REVERSAL:
        return "Reverse the line" + (", and exchange its left and right values" if len(repair.edits) > 1 else " alone")
    text = "; ".join(map(_setting, repair.edits))
    return text[0].upper() + text[1:]


def _setting(edit: Edit) -> str:
    assert edit.field
    if edit.field.is_position:
        return f"move its {edit.field} to {edit.after}"
    before, after = (value_text(edit.field, value) for value in (edit.before, edit.after))
    return f"change {field_title(edit.field)} from '{before}' to '{after}'"


def texts_by_finding(repairs: Repairs) -> dict[str, str]:
    """Say what would be done about each finding that has a repair. One for a whole layer is told by its first."""
    answers: dict[str, list[Repair]] = {}
    for repair in repairs.certain:
        for finding in repair.findings:
            answers.setdefault(finding, []).append(repair)
    return {finding: _together(own) for finding, own in answers.items()}


def _together(repairs: list[Repair]) -> str:
    first = repairs[0]
    if all(repair.row == first.row for repair in repairs):
        return ". ".join(map(repair_text, repairs))
    if first.kind is Kind.SNAP:
        return f"{repair_text(first)}, and split the other road there"
    return f"{repair_text(first)}, and likewise on {counted(len({each.row for each in repairs}) - 1, 'more feature')}"


def repair_list(snapshot: Snapshot, repairs: Repairs) -> pd.DataFrame:
    """Return a row for each repair, the withheld ones last."""
    listed = [*((each, "yes") for each in repairs.certain), *((each, "no") for each in repairs.withheld)]
    named = {
        source: table_of(snapshot, source)[["id", "street"]].to_numpy()
        for source in {each.source for each, _ in listed}
    }
    rows = [
        (repair.kind.value, repair.source.value, *named[repair.source][repair.row], repair_text(repair), is_made)
        for repair, is_made in listed
    ]
    return pd.DataFrame(rows, columns=["kind", "layer", "feature_id", "street", "repair", "made"], dtype="str")


def tally(repairs: Repairs) -> str:
    sentences = [f"{counted(len(repairs.certain), 'repair')} can be made with certainty."]
    if repairs.withheld:
        sentences.append(f"{len(repairs.withheld):,} more would make a matching record fail.")
    return " ".join(sentences)
