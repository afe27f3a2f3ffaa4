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
    missing: tuple[tuple[Field, str], ...] = ()
    """For a telephone number that the ALI lacks, and that is then the key: the address reported, which may be blank."""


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
    remarks: str = ""
    """What the program has to tell the coordinator about it. No order has them."""

    @property
    def is_empty(self) -> bool:
        return not (self.edits or self.referrals)

    def referred_keys(self, source: Source) -> list[str]:
        """Return the keys of the records that it refers. A missing one has none."""
        return [each.key for each in self.referrals if each.source is source and not each.missing]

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
    claims = _Claims(earlier)
    kept = []
    for item in items:
        edits = tuple(edit for edit in item.edits if not claims.covers(edit))
        referrals = tuple(each for each in item.referrals if each not in claims.referrals)
        kept.append(item._replace(edits=edits, referrals=referrals))
        claims.add(kept[-1])
    return [item for item in kept if not item.is_empty]


def unclaimed(edits: Iterable[Edit], earlier: Sequence[Item]) -> list[bool]:
    """Say of each edit whether `without_repeats` would keep it."""
    claims = _Claims(earlier)
    return [not claims.covers(edit) for edit in edits]


class _Claims:
    """The fields and the whole records that some items change."""

    def __init__(self, items: Iterable[Item]) -> None:
        self.referrals: set[Referral] = set()
        self._fields: set[tuple[Source, str, str | None]] = set()
        self._records: set[tuple[Source, str]] = set()
        for item in items:
            self.add(item)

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
