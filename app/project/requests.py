"""A project's own changes, and the requests that it has sent. A request is never altered or removed."""

import json
from collections.abc import Collection, Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from app.project.database import Database
from geocoder.gis.former_names import FormerName
from msag.changes.edits import Action, Edit, Field
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.ledger import Asked
from msag.ripples.former_names import former_names, not_taken_back
from parsing.errors import InputError

_REMARKS = "\x1e"  # in the stored note, between the coordinator's words and the program's
Verdicts = dict[str, tuple[str, str]]
"""The decision on some fixes and the reason for it, by their keys."""


class Requests:
    def __init__(self, database: Database) -> None:
        self._database = database

    def changes(self) -> list[Asked]:
        """Return the own changes that have been neither sent nor withdrawn."""
        query = "SELECT number, action, note, entries, day, NULL, '' FROM changes WHERE state = 'accepted' ORDER BY 1"
        return list(map(_asked, self._database.rows(query)))

    def sent(self) -> list[Asked]:
        query = """SELECT number, action, note, entries, day, done, coalesce(reason, '')
            FROM requests LEFT JOIN closed_requests USING (number) ORDER BY number"""
        return list(map(_asked, self._database.rows(query)))

    def former_names(self) -> tuple[FormerName, ...]:
        """Return what the own changes rename, whether or not they have been sent, unless all of it was closed."""
        query = """SELECT entries FROM changes WHERE state != 'withdrawn' AND instr(entries, '"set","street"')
            AND (state = 'accepted' OR action NOT IN (
                SELECT action FROM requests LEFT JOIN closed_requests USING (number)
                GROUP BY action HAVING count(reason) = count(*)
            )) ORDER BY number"""
        return not_taken_back(name for (entries,) in self._database.rows(query) for name in _former_names(entries))

    def splits(self) -> list[Edit]:
        """Return the edits of every own change that ever split a record, whatever has become of it."""
        rows = self._database.rows("""SELECT entries FROM changes WHERE instr(entries, '"split"')""")
        return [_edit(edit) for (entries,) in rows for entry in json.loads(entries) for edit in entry["edits"]]

    def numbering(self) -> list[tuple[int, tuple[Entry, ...]]]:
        """Return the number and the entries of each own change that inserts or sets a range, unless it is withdrawn."""
        query = """SELECT number, entries FROM changes WHERE state != 'withdrawn'
            AND (instr(entries, '"insert"') OR instr(entries, '"set","to_left"')) ORDER BY number"""
        return [(number, tuple(map(_entry, json.loads(entries)))) for number, entries in self._database.rows(query)]

    def sent_as(self) -> dict[int, list[int]]:
        """Return the requests that each sent own change became."""
        query = """SELECT changes.number, requests.number FROM changes LEFT JOIN requests USING (action)
            WHERE state = 'sent' ORDER BY 1, 2"""
        requests: dict[int, list[int]] = {}
        for change, request in self._database.rows(query):
            requests.setdefault(change, []).extend([request] if request else [])
        return requests

    def withdrawn(self) -> set[int]:
        return {number for (number,) in self._database.rows("SELECT number FROM changes WHERE state = 'withdrawn'")}

    def last_number(self) -> int:
        return self._database.rows("SELECT coalesce(max(number), 0) FROM requests")[0][0]

    def add_change(self, change: Asked) -> int:
        with self._database.change() as connection:
            query = "INSERT INTO changes (action, note, entries, day, state) VALUES (?, ?, ?, ?, 'accepted')"
            return connection.execute(query, _row(change)).lastrowid or 0

    def set_withdrawn(self, number: int, is_withdrawn: bool) -> None:
        """Take an own change back, or restore it."""
        if self._database.rows("SELECT 1 FROM changes WHERE number = ? AND state = 'sent'", number):
            raise InputError(
                f"Your change {number} has been sent, and a request is permanent. Send another to undo it."
            )
        with self._database.change() as connection:
            state = "withdrawn" if is_withdrawn else "accepted"
            connection.execute("UPDATE changes SET state = ? WHERE number = ? AND state != 'sent'", (state, number))

    def send(self, drafts: Sequence[Asked], changes: Collection[int], after: int) -> list[Asked]:
        """Number the drafts, and mark the own ``changes`` among them as sent: all of that, or none of it.

        ``after`` is the last request that the caller knew of when it chose what to send.
        """
        numbered = [draft._replace(number=number) for number, draft in enumerate(drafts, after + 1)]
        with self._database.change() as connection:
            if self.last_number() != after:
                raise InputError("Another MSAG Sync has just sent requests from this project. Run again, then send.")
            query = "INSERT INTO requests (number, action, note, entries, day) VALUES (?, ?, ?, ?, ?)"
            connection.executemany(query, [(each.number, *_row(each)) for each in numbered])
            connection.executemany("UPDATE changes SET state = 'sent' WHERE number = ?", [(each,) for each in changes])
        return numbered

    def close(self, number: int, reason: str, fixes: Verdicts) -> None:
        """Stop following a request. ``fixes`` are those that are rejected with it, as they were before."""
        with self._database.change() as connection:
            query = "INSERT OR REPLACE INTO closed_requests VALUES (?, ?, ?)"
            connection.execute(query, (number, reason, json.dumps(fixes)))

    def reopen(self, number: int) -> None:
        with self._database.change() as connection:
            connection.execute("DELETE FROM closed_requests WHERE number = ?", (number,))

    def closed_with(self, number: int) -> Verdicts:
        rows = self._database.rows("SELECT fixes FROM closed_requests WHERE number = ?", number)
        return {key: (decision, reason) for (fixes,) in rows for key, (decision, reason) in json.loads(fixes).items()}

    def note_done(self, numbers: Collection[int], day: date) -> None:
        """Remember that these were seen done, so that the old value's return can be told from its never leaving."""
        with self._database.change(must_last=False) as connection:
            query = "UPDATE requests SET done = ? WHERE number = ? AND done IS NULL"
            connection.executemany(query, [(day.isoformat(), number) for number in numbers])


def _row(asked: Asked) -> tuple[str, str, str, str]:
    entries = [entry._asdict() for entry in asked.entries]
    note = asked.note.replace(_REMARKS, " ") + (asked.remarks and _REMARKS + asked.remarks)
    return asked.action, note, json.dumps(entries, separators=(",", ":")), asked.day.isoformat()


def _asked(row: Sequence[Any]) -> Asked:
    number, action, note, entries, day, done, closed = row
    days = (date.fromisoformat(day), date.fromisoformat(done) if done else None)
    note, _, remarks = note.partition(_REMARKS)
    return Asked(number, action, note, tuple(map(_entry, json.loads(entries))), *days, closed, remarks)


@lru_cache(maxsize=256)  # since a project's inputs are asked for at every click
def _former_names(entries: str) -> tuple[FormerName, ...]:
    return former_names(map(_entry, json.loads(entries)))


def _entry(stored: dict[str, Any]) -> Entry:
    return Entry(
        source=Source(stored["source"]),
        key=stored["key"],
        before=_values(stored["before"]),
        after=tuple(map(_values, stored["after"])),
        edits=tuple(map(_edit, stored["edits"])),
        anchor=stored["anchor"],
        loose=tuple(map(Field, stored["loose"])),
        siblings=tuple(stored["siblings"]),
        counts=tuple(stored.get("counts", ())),
    )


def _values(stored: dict[str, str]) -> dict[Field, str]:
    return {Field(field): value for field, value in stored.items()}


def _edit(stored: list[Any]) -> Edit:
    source, key, action, field, before, after = stored
    return Edit(Source(source), key, Action(action), Field(field) if field else None, before, after)
