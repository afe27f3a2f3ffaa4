"""A project's own changes and requests, as they stand in one snapshot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

from msag.changes.chains import is_among, only_takes_back, stand_together, undone
from msag.changes.edits import Edit, Field, RecordKey, by_record
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.diagnosis.causes import Owner
from msag.requests.entries import Entry, entries_of
from msag.requests.following import Sighting, Step, sight
from msag.requests.items import Item, Origin, without_repeats
from msag.requests.succession import Later


class RequestStatus(StrEnum):
    OPEN = "open"
    PARTLY_DONE = "partly done"
    DONE = "done"
    DIFFERS = "differs"
    REVERTED = "reverted"
    TAKEN_BACK = "taken back"
    CLOSED = "closed"


class Asked(NamedTuple):
    """What a project keeps of an own change or of a request."""

    number: int
    action: str
    note: str
    entries: tuple[Entry, ...]
    day: date
    """When it was written, or sent."""
    done: date | None = None
    """When a run first showed a request done."""
    closed: str = ""
    """Why a request is no longer followed; blank while it is."""
    remarks: str = ""

    @property
    def owner(self) -> Owner:
        """A request is one owner's alone."""
        return Owner.CARRIER if any(entry.source.is_carriers for entry in self.entries) else Owner.GIS


class Followed(NamedTuple):
    asked: Asked
    sightings: tuple[Sighting, ...]
    origin: Origin

    @property
    def status(self) -> RequestStatus:
        """What a run cannot see is taken to be as it last was."""
        if self.asked.closed:
            return RequestStatus.CLOSED
        steps = {step for sighting in self.sightings for step in sighting.steps}
        steps = {(Step.DONE if self.asked.done else Step.OPEN) if step is Step.UNSEEN else step for step in steps}
        if steps == {Step.TAKEN_BACK}:
            return RequestStatus.TAKEN_BACK
        if Step.DIFFERS in steps:
            return RequestStatus.DIFFERS
        if Step.OPEN not in steps:
            return RequestStatus.DONE
        if self.asked.done:
            return RequestStatus.REVERTED
        is_begun = any(Step.DONE in each.steps and not each.retractions for each in self.sightings)
        return RequestStatus.PARTLY_DONE if is_begun else RequestStatus.OPEN

    @property
    def is_seen_done(self) -> bool:
        """Records that have all left are settled for now, but their carrier's file may only have been left out."""
        have_left = (each.entry.source is Source.ALI and not each.now for each in self.sightings)
        return self.status is RequestStatus.DONE and not all(have_left)

    @property
    def _pursued(self) -> tuple[Sighting, ...]:
        return () if self.asked.closed else self.sightings

    @property
    def values_asked(self) -> set[tuple[Source, str, Field]]:
        """The fields of today's records that it is about, done or not."""
        seen = ((each.entry, each.now.key) for each in self._pursued if each.now)
        return {(entry.source, key, field) for entry, key in seen for field in entry.changed}

    @property
    def outstanding(self) -> Item:
        """What is still to be done, as edits to today's records."""
        edits = [edit for sighting in self._pursued for edit in sighting.outstanding]
        if self.origin is Origin.REQUEST and not self.asked.done:  # otherwise a third value is someone's later decision
            edits += [edit for sighting in self._pursued for edit in sighting.corrections]
        if self.origin is Origin.OWN:
            edits += self._retractions
        return Item(
            action=self.asked.action,
            edits=tuple(edits),
            referrals=tuple(each.referral for each in self._pursued if each.is_awaited_referral),
            note=self.asked.note,
            origin=self.origin,
            number=self.asked.number,
            remarks=self.asked.remarks,
        )

    @property
    def _retractions(self) -> list[Edit]:
        return [edit for sighting in self._pursued for edit in sighting.retractions]

    @property
    def ordered(self) -> Item:
        """What a request's first order says: what is outstanding, and what it takes back before that is done."""
        item = self.outstanding
        return item._replace(edits=(*item.edits, *self._retractions))


@dataclass(frozen=True)
class Ledger:
    changes: tuple[Followed, ...] = ()
    """The coordinator's own changes that have not been sent."""
    requests: tuple[Followed, ...] = ()

    @classmethod
    def of(cls, snapshot: Snapshot, changes: Sequence[Asked], requests: Sequence[Asked]) -> "Ledger":
        return cls(
            _followed(snapshot, changes, Origin.OWN), _in_succession(_followed(snapshot, requests, Origin.REQUEST))
        )

    def unfinished(self) -> list[Followed]:
        """Return the own changes and the requests that still ask for something."""
        return [each for each in (*self.changes, *self.requests) if not each.outstanding.is_empty]

    def outstanding(self) -> list[Item]:
        """Return what was sent and is not done. A later request for a value overrides an earlier one."""
        items = []
        asked_later: set[tuple[Source, str, Field]] = set()
        for request in reversed(self.requests):
            item = request.outstanding
            standing = (edit for edit in item.edits if (edit.source, edit.key, edit.field) not in asked_later)
            items.append(item._replace(edits=tuple(standing)))
            asked_later |= request.values_asked
        return without_repeats(items)[::-1]

    def unsent(self, fixes: Sequence[Item]) -> list[Item]:
        """Return what sending would send. An own change overrides a fix, and may correct a request."""
        outstanding = self.outstanding()
        asked = by_record(edit for item in outstanding for edit in item.edits)
        own = without_repeats([change.outstanding for change in reversed(self.changes)])[::-1]
        new = (not_yet_asked(item, asked) for item in own)
        return [item for item in new if not item.is_empty] + without_repeats(fixes, earlier=[*own, *outstanding])

    def chosen(self, fixes: Sequence[Item]) -> list[Item]:
        """Return everything that is wanted, sent or not. Forecasts and corrected copies hold this."""
        unsent = self.unsent(fixes)
        return self.awaited_beside(unsent) + unsent

    def awaited_beside(self, unsent: Sequence[Item]) -> list[Item]:
        """Return what is outstanding, and that some unsent items do not override."""
        return without_repeats(self.outstanding(), earlier=unsent)


def not_yet_asked(item: Item, asked: Mapping[RecordKey, list[Edit]]) -> Item:
    records = by_record(item.edits).items()
    needed = {edit for record, own in records for edit in _news(own, asked.get(record, []))}
    return item._replace(edits=tuple(edit for edit in item.edits if edit in needed))


def _news(edits: list[Edit], asked: list[Edit]) -> list[Edit]:
    """Return what one record's edits add to those ``asked`` for. Nobody is told to take back what was never sent."""
    if only_takes_back(edits):
        return edits if any(edit.field in undone(edits) for edit in asked) else []
    if stand_together(edits):
        return [] if is_among(edits, asked) else edits
    return [edit for edit in edits if edit not in asked]


def _in_succession(requests: Sequence[Followed]) -> tuple[Followed, ...]:
    later = Later()
    followed = []
    for request in reversed(requests):
        followed.append(request._replace(sightings=tuple(map(later.applied_to, request.sightings))))
        later.add(() if request.asked.closed else request.sightings)
    return tuple(reversed(followed))


def _followed(snapshot: Snapshot, asked: Sequence[Asked], origin: Origin) -> tuple[Followed, ...]:
    sightings = iter(sight(snapshot, [entry for each in asked for entry in each.entries]))
    return tuple(Followed(each, tuple(islice(sightings, len(each.entries))), origin) for each in asked)


def drafts_of(snapshot: Snapshot, items: Sequence[Item], day: date) -> list[Asked]:
    """Return items as a project keeps them, not yet numbered. One with nothing left to do is dropped."""
    with_entries = zip(items, entries_of(snapshot, items), strict=True)
    return [Asked(0, item.action, item.note, own, day, remarks=item.remarks) for item, own in with_entries if own]


def by_owner(items: Sequence[Item]) -> list[Item]:
    """Divide each item that has work for both the carriers and the GIS editor."""
    parts = (item.of(owner) for item in items for owner in (Owner.CARRIER, Owner.GIS))
    return [part for part in parts if not part.is_empty]
