"""Following MSAG rows, which have no ID.

A row is known only by what it says. Several may say the same, in one carrier's MSAG or in each of several, and a
carrier changes one by inserting the new row before it deletes the old. So rows are counted, then and now.
"""

from collections import Counter
from collections.abc import Sequence

from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.records import Record, Records
from parsing import text

_HOUSE = (Field.NUMBER, Field.SUFFIX)
_Said = frozenset[tuple[Field, str]]
_Row = tuple[str, int]
"""A row as it was: its key, and how many said the same."""


def _said(values: Values) -> _Said:
    return frozenset(values.items())


def _row(entry: Entry) -> _Row:
    return entry.key, entry.counts[0]


class Rows:
    """Which of today's MSAG rows each entry is about, and which new rows stand beside it."""

    def __init__(self, records: Records, entries: Sequence[Entry]) -> None:
        self._records = records
        self._entries: dict[_Row, list[Entry]] = {}
        for entry in entries:
            if entry.before and entry.counts:
                self._entries.setdefault(_row(entry), []).append(entry)
        twins: dict[tuple[_Said, int], list[_Row]] = {}
        for row, (entry, *_) in self._entries.items():
            twins.setdefault((_said(entry.before), entry.counts[0]), []).append(row)
        self._today = {row: record for rows in twins.values() for row, record in self._remaining(rows).items()}
        gone = (entries for row, entries in self._entries.items() if row not in self._today)
        self._taken = Counter(part for own in gone for part in {_said(part) for each in own for part in each.after})

    def record(self, entry: Entry) -> Record | None:
        """Return the row that is still as the entry found it."""
        return self._today.get(_row(entry))

    def arrived(self, entry: Entry, old: Record) -> list[bool]:
        """Say of each row that is to replace ``old`` whether its carrier has inserted it already."""
        if len(entry.after) == 1 and any(each.keeper == old.keeper for each in self._with_every_change(entry)):
            return [True]
        return [
            new > self._taken[_said(part)] and any(each.keeper == old.keeper for each in self._records.saying(part))
            for part, new in zip(entry.after, self._new(entry), strict=True)
        ]

    def still_repeated(self, entry: Entry) -> Record | None:
        """Return a row that was to be corrected and then deleted as a repeat, if it has only been corrected."""
        corrected = (each for each in self._entries.get(_row(entry), ()) if len(each.after) == 1)
        for each in (each for each in corrected if self._new(each)[0] > 0):
            rows = self._records.saying(each.after[0])
            kept = Counter(row.keeper for row in rows)
            return next((row for row in reversed(rows) if kept[row.keeper] > 1), None)
        return None

    def _with_every_change(self, entry: Entry) -> list[Record]:
        """An order asks for one new row, however many requests change the old one."""
        changes = [each for each in self._entries[_row(entry)] if len(each.after) == 1 and each.edits]
        final = {**entry.before, **{field: each.after[0][field] for each in changes for field in each.changed}}
        if final in [entry.before, *(each.after[0] for each in changes)]:
            return []
        siblings = {key for each in changes for key in each.siblings}
        return [record for record in self._records.saying(final) if record.key not in siblings]

    def _new(self, entry: Entry) -> list[int]:
        counted = zip(entry.after, entry.counts[1:], strict=True)
        return [len(self._records.saying(part)) - count for part, count in counted]

    def _remaining(self, rows: list[_Row]) -> dict[_Row, Record]:
        """Of rows that said the same, as many as are missing have gone: first those whose new form has come."""
        entry = self._entries[rows[0]][0]
        present = {record.key: record for record in self._records.saying(entry.before)}
        replaced = [row for row in rows if any(new > 0 for each in self._entries[row] for new in self._new(each))]
        deleted = [row for row in rows if not all(each.after for each in self._entries[row])]
        gone = list(dict.fromkeys([*replaced, *deleted]))[: max(entry.counts[0] - len(present), 0)]
        staying = [row for row in rows if row not in gone]
        found = {row: present.pop(row[0]) for row in staying if row[0] in present}
        return found | dict(zip((row for row in staying if row not in found), present.values(), strict=False))


def holds(row: Values, part: Values) -> bool:
    (prefix, low, _), high = number_in(row[Field.LOW]), number_in(row[Field.HIGH]).number
    ends = [number_in(part[field]) for field in (Field.LOW, Field.HIGH)]
    has_parity = _parity(row) & _parity(part) == _parity(part)
    return has_parity and all(end.prefix == prefix and low <= end.number <= high for end in ends)


def collides(source: Source, there: Values, asked: Values) -> bool:
    """Say whether a record stands where a new one was asked for."""
    if source is Source.ROADS or there[Field.COMMUNITY] != asked[Field.COMMUNITY]:
        return False
    if source is not Source.MSAG:
        return all(there[field] == asked[field] for field in _HOUSE)
    lows, highs = ([number_in(row[end]) for row in (there, asked)] for end in (Field.LOW, Field.HIGH))
    do_meet = max(low.number for low in lows) <= min(high.number for high in highs)
    return lows[0].prefix == lows[1].prefix and do_meet and bool(_parity(there) & _parity(asked))


def _parity(row: Values) -> int:
    return text.parity(row[Field.PARITY] or "B")
