"""What an order, a corrected copy or a forecast is made of: fixes, the coordinator's own changes, or requests."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import NamedTuple

from msag.changes.edits import Action, Edit, Edits, Field, edit_table
from msag.compare.terms import Source
from msag.diagnosis.causes import Owner


class Origin(StrEnum):
    FIX = "fix"
    OWN = "own change"
    REQUEST = "request"
    REPAIR = "repair"
    """One that is ordered straight from the quality checks, and that no project has accepted."""


class Referral(NamedTuple):
    """A record that its carrier is asked to look into, with no change prescribed."""

    source: Source
    key: str


class Item(NamedTuple):
    """One thing that is asked for."""

    action: str
    """What it does, in a line."""
    edits: tuple[Edit, ...] = ()
    referrals: tuple[Referral, ...] = ()
    note: str = ""
    """The coordinator's own words."""
    origin: Origin = Origin.OWN
    number: int = 0
    """Its number among the fixes, the own changes or the requests; 0 until it has one."""

    @property
    def is_empty(self) -> bool:
        return not (self.edits or self.referrals)

    def of(self, owner: Owner) -> "Item":
        """Return the part that the carriers must do, or the GIS editor."""
        is_carriers = owner is Owner.CARRIER
        return self._replace(
            edits=tuple(edit for edit in self.edits if edit.source.is_carriers == is_carriers),
            referrals=tuple(each for each in self.referrals if each.source.is_carriers == is_carriers),
        )


def edits_of(items: Iterable[Item]) -> Edits:
    return edit_table(edit for item in items for edit in item.edits)


def without_repeats(items: Sequence[Item], earlier: Sequence[Item] = ()) -> list[Item]:
    """Leave out of each item whatever one before it already asks for, or asks for otherwise."""
    claims = _Claims()
    for item in earlier:
        claims.add(item)
    kept = []
    for item in items:
        edits = tuple(edit for edit in item.edits if not claims.covers(edit))
        referrals = tuple(each for each in item.referrals if each not in claims.referrals)
        kept.append(item._replace(edits=edits, referrals=referrals))
        claims.add(kept[-1])
    return [item for item in kept if not item.is_empty]


class _Claims:
    """The fields and the whole records that some items change."""

    def __init__(self) -> None:
        self.referrals: set[Referral] = set()
        self._fields: set[tuple[Source, str, str | None]] = set()
        self._records: set[tuple[Source, str]] = set()

    def add(self, item: Item) -> None:
        self.referrals.update(item.referrals)
        for edit in item.edits:
            if edit.action is Action.SET:
                self._fields.add((edit.source, edit.key, edit.field))
            if edit.action is not Action.SET or edit.field is Field.DIRECTION:  # which changes what left and right mean
                self._records.add((edit.source, edit.key))

    def covers(self, edit: Edit) -> bool:
        is_of_any_part = bool(edit.field and edit.field.header)  # a cell's spelling is right in each part of a split
        is_claimed = (edit.source, edit.key) in self._records and not is_of_any_part
        return is_claimed or (edit.source, edit.key, edit.field) in self._fields
