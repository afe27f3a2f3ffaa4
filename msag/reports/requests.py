"""Requests and own changes in words: the lists, and the records behind each."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

import pandas as pd

from msag.changes.as_stored import meters_apart
from msag.changes.edits import Field
from msag.changes.values import Values
from msag.compare.terms import Source
from msag.diagnosis.causes import Owner
from msag.reports.ids import short_ids
from msag.requests.entries import Entry
from msag.requests.following import Sighting, Step
from msag.requests.items import Item, Origin
from msag.requests.ledger import Followed, Ledger, RequestStatus, by_owner
from parsing.columnar.frames import counted
from parsing.lengths import feet
from parsing.text import ODD_OR_EVEN

# From Okabe and Ito's colours, like the results'.
STATUS_COLOURS: Mapping[str, str] = {
    RequestStatus.OPEN: "#8C8C8C",
    RequestStatus.PARTLY_DONE: "#E69F00",
    RequestStatus.DONE: "#009E73",
    RequestStatus.DIFFERS: "#D55E00",
    RequestStatus.REVERTED: "#CC79A7",
    RequestStatus.TAKEN_BACK: "#0072B2",
    RequestStatus.CLOSED: "#56B4E9",
}
STATUS_MEANINGS: Mapping[str, str] = {
    RequestStatus.OPEN: "The files show none of it yet.",
    RequestStatus.PARTLY_DONE: "The files show some of it.",
    RequestStatus.DONE: "The files show all of it. A record that has left its file counts as done.",
    RequestStatus.DIFFERS: "A record has a value that is neither the one before nor the one asked for.",
    RequestStatus.REVERTED: "It was done, and an old value has come back.",
    RequestStatus.TAKEN_BACK: "A later request asks for the old values.",
    RequestStatus.CLOSED: "It is left out of reminders and projected rates.",
}
_OWN_STATUSES = {RequestStatus.OPEN: "not sent", RequestStatus.DONE: "already in the files"}
_OWNER_TITLES = {Owner.CARRIER: "the carrier", Owner.GIS: "the GIS editor"}
_SOURCE_TITLES = {Source.ALI: "ALI", Source.MSAG: "MSAG", Source.ROADS: "Roads", Source.POINTS: "Points"}
_REQUEST_COLUMNS = ["request", "owner", "action", "sent", "age_days", "status", "records_done", "records", "note"]
_REQUEST_COLUMNS += ["closed_because"]
_CHANGE_COLUMNS = ["change", "owner", "action", "written", "status", "records", "note"]
_RECORD_COLUMNS = ["status", "file", "id", "record", "field", "before", "asked_for", "now"]
_ESN_DIGITS = 3
_NO_RECORD = "(no record)"


def request_list(ledger: Ledger, today: date) -> pd.DataFrame:
    """Return ``requests.csv``: every request that was sent, oldest first."""
    return pd.DataFrame([_request_row(request, today) for request in ledger.requests], columns=_REQUEST_COLUMNS)


def _request_row(request: Followed, today: date) -> tuple[object, ...]:
    asked = request.asked
    statuses = [_status_of(request, sighting) for sighting in request.sightings]
    age = max((today - asked.day).days, 0)
    progress = (request.status.value, statuses.count(RequestStatus.DONE), len(statuses))
    return (
        asked.number,
        asked.owner.value,
        asked.action,
        asked.day.isoformat(),
        age,
        *progress,
        asked.note,
        asked.closed,
    )


def change_list(ledger: Ledger) -> pd.DataFrame:
    """Return the coordinator's own changes that have not been sent, oldest first."""
    return pd.DataFrame(list(map(_change_row, ledger.changes)), columns=_CHANGE_COLUMNS)


def _change_row(change: Followed) -> tuple[object, ...]:
    asked = change.asked
    owners = {Owner.CARRIER if entry.source.is_carriers else Owner.GIS for entry in asked.entries}
    status = _status_words(change, change.status)
    day = asked.day.isoformat()
    return asked.number, " and ".join(sorted(owners)), asked.action, day, status, len(asked.entries), asked.note


def unsent_text(items: Sequence[Item]) -> str:
    """Say what sending would send, and to whom. Blank if nothing."""
    counts = Counter(Owner.GIS if part.of(Owner.CARRIER).is_empty else Owner.CARRIER for part in by_owner(items))
    parts = [f"{counted(counts[owner], 'request')} for {who}" for owner, who in _OWNER_TITLES.items() if counts[owner]]
    return f"Ready to send: {' and '.join(parts)}." if parts else ""


def stranded_text(count: int) -> str:
    """Warn of the ALI records that a sending would leave without an MSAG row. Blank if none."""
    advice = "To see which before you send, export the work orders and look under 'Not MSAG-valid'."
    return f"After these changes, no MSAG row will hold {counted(count, 'ALI record')}. {advice}" if count else ""


def left_open_text(other_halves: Sequence[int], carrying: Sequence[int]) -> str:
    """Name the requests that closing some others leaves asking for part of the same change. Blank if none."""
    reasons = {
        "Still open, as the other half of the same change": other_halves,
        "Still open, and still asking for some of these edits, being built on them": carrying,
    }
    lines = (f"{why}: request {', '.join(map(str, numbers))}.\n" for why, numbers in reasons.items() if numbers)
    return "".join(lines)


def tally_text(ledger: Ledger) -> str:
    """Say how many requests have each status. Blank if none was sent."""
    counts = Counter(request.status for request in ledger.requests)
    parts = [f"{counts[status]:,} {status}" for status in RequestStatus if counts[status]]
    return f"{counted(len(ledger.requests), 'request')} sent: {', '.join(parts)}." if parts else ""


def searched_text(followed: Followed) -> str:
    """Return the words by which a request or a change can be found: its own, and its records'."""
    asked = followed.asked
    records = (f"{entry.anchor} {_record_text(entry.source, _identity(entry))}" for entry in asked.entries)
    return " ".join([asked.action, asked.note, asked.closed, *records])


def request_records(followed: Followed) -> pd.DataFrame:
    """Return the records behind a request or an own change, each with its values and its own status."""
    records = pd.DataFrame(
        [_record_row(followed, sighting) for sighting in followed.sightings], columns=_RECORD_COLUMNS, dtype="str"
    )
    return records.assign(id=short_ids(records["id"]))


def _status_of(followed: Followed, sighting: Sighting) -> RequestStatus:
    """A closed request's records are still shown as the files have them."""
    return followed._replace(asked=followed.asked._replace(closed=""), sightings=(sighting,)).status


def _status_words(followed: Followed, status: RequestStatus) -> str:
    return _OWN_STATUSES.get(status, status.value) if followed.origin is Origin.OWN else status.value


def _record_row(followed: Followed, sighting: Sighting) -> tuple[str, ...]:
    entry = sighting.entry
    fields = entry.changed if len(entry.after) == 1 else []
    is_place = not entry.source.is_carriers and "," in entry.anchor  # a feature without an ID is known by its place
    return (
        _status_words(followed, _status_of(followed, sighting)),
        _SOURCE_TITLES[entry.source],
        "" if is_place else entry.anchor,
        _record_text(entry.source, _identity(entry)) if entry.before or entry.is_missing else _NO_RECORD,
        ", ".join(map(_field_title, fields)) or "whole record",
        _said(entry, entry.before, fields),
        _asked_for(entry, fields),
        _now(sighting, fields),
    )


def _identity(entry: Entry) -> Values:
    return entry.before or entry.after[0]


def _asked_for(entry: Entry, fields: Sequence[Field]) -> str:
    if not entry.edits:
        return "(add its record)" if entry.is_missing else "(look into it)"
    return "; ".join(_said(entry, part, fields) for part in entry.after) or "(delete it)"


def _now(sighting: Sighting, fields: Sequence[Field]) -> str:
    entry = sighting.entry
    is_done = set(sighting.steps) == {Step.DONE}
    makes_records = bool(entry.edits) and (not entry.before or len(entry.after) > 1)
    if Step.UNSEEN in sighting.steps:
        return "(its file is not in this run)"
    if makes_records and is_done:
        return "(as asked)"
    if sighting.now:
        return _said(entry, sighting.now.values, fields)
    if not entry.before:
        return _NO_RECORD
    return "(no longer in the file)" if is_done else "(divided some other way)"


def _said(entry: Entry, values: Values, fields: Sequence[Field]) -> str:
    """Write some fields of a record, or with none the whole of it."""
    if not values:
        return _NO_RECORD
    said = (_drawn(entry, values, field) if field.is_position else _value(values, field) for field in fields)
    return ", ".join(each or "(blank)" for each in said) or _record_text(entry.source, values)


def _drawn(entry: Entry, values: Values, field: Field) -> str:
    """Say where a line's end is by how it differs from before, since coordinates mean nothing to the eye."""
    if not values[field]:
        return ""
    moved = meters_apart(entry.before[field], values[field])
    if field is Field.DIRECTION:
        return "reversed" if meters_apart(entry.after[0][field], values[field]) < moved else "as drawn"
    return f"moved {feet(moved)} ft" if moved else "as drawn"


def _value(values: Values, field: Field) -> str:
    value = values[field]
    if field.without_hand == Field.PARITY:
        return ODD_OR_EVEN.get(value, value and "odd and even")
    return value.zfill(_ESN_DIGITS) if value and field.without_hand == Field.ESN else value


def _field_title(field: Field) -> str:
    name = "ESN" if field.without_hand == Field.ESN else field.header or field.without_hand
    return f"{field.removeprefix(field.without_hand + '_')} {name}" if field.hand else name


def _record_text(source: Source, values: Values) -> str:
    street = values[Field.STREET]
    if source is Source.ROADS:
        left = _span(values[Field.FROM_LEFT], values[Field.TO_LEFT])
        right = _span(values[Field.FROM_RIGHT], values[Field.TO_RIGHT])
        return _listed([street, left and f"left {left}", right and f"right {right}"], ", ")
    if source is Source.MSAG:
        numbers = [_span(values[Field.LOW], values[Field.HIGH]), ODD_OR_EVEN.get(values[Field.PARITY], "")]
    else:
        numbers = [values[Field.NUMBER], values[Field.SUFFIX]]
    esn = _value(values, Field.ESN)
    return _listed([_listed([*numbers, street], " "), values[Field.COMMUNITY], esn and f"ESN {esn}"], ", ")


def _span(low: str, high: str) -> str:
    return _listed([low, high], " to " if "-" in low else "-")


def _listed(parts: Iterable[str], separator: str) -> str:
    return separator.join(filter(None, parts))
