"""Some items, applied to a snapshot. Every document of an order is made from this, so they all agree."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from msag.changes.applying import apply_edits
from msag.changes.edits import FIELDS, Action, Edit, Edits
from msag.changes.revisions import NO_ROW, Status
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.fixes.plan import Plan
from msag.requests.items import Item, Origin, edits_of
from parsing.columnar import schema
from parsing.columnar.frames import positions_in, texts
from parsing.columnar.schema import DeclaredTable


class OrderedEdits(Edits):
    """The edits that apply. A split is listed twice: under the key of each of its parts."""

    item = schema.whole("The position of the item that asks for it.")
    fix = schema.whole("The number of the fix that proposes it in this run; 0 if none does.")
    old_row = schema.whole("Its record's position today; -1 if the record is new.")
    new_row = schema.whole("Its position once corrected; -1 if it is deleted.")


class Referred(DeclaredTable):
    """The records of one source that are referred."""

    item = schema.whole("The position of the item that refers it.")
    row = schema.whole("Its position today.")


class Missing(DeclaredTable):
    """The telephone numbers whose records the carriers are asked to add, each with the address that was reported."""

    item = schema.whole("The position of the item that refers it.")
    phone = schema.text("The telephone number.")
    street = schema.text("Its street name.")
    number = schema.text("Its house number, with any prefix.")
    suffix = schema.text("The number's suffix.")
    esn = schema.text("Its ESN.")
    community = schema.text("Its community.")


@dataclass(frozen=True, eq=False, kw_only=True)
class Order:
    today: Snapshot
    items: Sequence[Item]
    edits: OrderedEdits
    corrected: Snapshot
    unapplied: int
    """How many edits are left out, as overtaken or as impossible in these files."""

    @cached_property
    def request_numbers(self) -> list[int]:
        """Each item's number as a request; 0 if it has not been sent."""
        return [item.number if item.origin is Origin.REQUEST else 0 for item in self.items]

    def edits_to(self, source: Source) -> OrderedEdits:
        return self.edits[self.edits.source == source]

    def missing(self) -> Missing:
        listed = [(at, each) for at, item in enumerate(self.items) for each in item.referrals if each.missing]
        rows = [{"item": at, "phone": each.key, **dict(each.missing)} for at, each in listed]
        table = pd.DataFrame(rows, columns=["item", "phone", *map(str, FIELDS[Source.ALI])], dtype="str")
        return Missing.of(table.astype({"item": np.int64}))

    def referred(self, source: Source) -> Referred:
        pairs = [(at, key) for at, item in enumerate(self.items) for key in item.referred_keys(source)]
        if not pairs or not self.today.has(source):
            return Referred.blank()
        rows = positions_in(texts([key for _, key in pairs]), self.today.keys(source))
        referred = pd.DataFrame({"item": [at for at, _ in pairs], "row": rows})
        return Referred.of(referred[rows != NO_ROW].reset_index(drop=True))


def order_of(today: Snapshot, items: Sequence[Item], plan: Plan | None = None) -> Order:
    """``plan`` has the fixes that are proposed today, if anything was compared."""
    edits = edits_of(items)
    corrected, effects = apply_edits(today, edits)
    item = np.repeat(np.arange(len(items)), [len(each.edits) for each in items])
    placed = edits.assign(item=item, fix=_fix_numbers(plan, items, edits, item) if plan else 0)
    placed = placed.assign(old_row=effects.old_row, new_row=effects.new_row)
    is_applied = effects.status == Status.APPLIED
    second_parts = placed.assign(key=edits.key + "#from " + edits.after, old_row=NO_ROW, new_row=effects.second_row)
    listed = pd.concat([placed[is_applied], second_parts[is_applied & (edits.action == Action.SPLIT)]])
    listed = listed[(listed["old_row"] != NO_ROW) | (listed["new_row"] != NO_ROW)]
    return Order(
        today=today,
        items=items,
        edits=OrderedEdits.of(listed.sort_index(kind="stable").reset_index(drop=True)),
        corrected=corrected,
        unapplied=int((~is_applied).sum()),
    )


def _fix_numbers(plan: Plan, items: Sequence[Item], edits: Edits, item: np.ndarray) -> np.ndarray:
    """A request has forgotten its fix, whose number changes each month, so that is found by its edits."""
    fields = list(Edit._fields)
    proposed = plan.edits[[*fields, "fix"]].drop_duplicates(fields)
    found = edits.merge(proposed, how="left", on=fields)["fix"].fillna(0).to_numpy(int)
    origins = np.array([each.origin for each in items], object)[item]
    numbers = np.array([each.number for each in items], int)[item]
    return np.select([origins == Origin.FIX, origins == Origin.REQUEST], [numbers, found], 0)
