"""The MSAG rows that are to be inserted, beside the others that are asked for. A carrier refuses two that overlap."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from msag.changes.applying import played
from msag.changes.edits import Action, Edit, Field, by_record
from msag.changes.revisions import NO_ROW, Revision
from msag.changes.values import Values, content_of, number_in
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.requests.items import Item, Origin
from msag.requests.rows import collides
from parsing import text
from parsing.house_numbers import written_number


class _Run(NamedTuple):
    low: int
    high: int
    parity: int

    @classmethod
    def of(cls, row: Values) -> "_Run":
        low, high = (number_in(row[end]).number for end in (Field.LOW, Field.HIGH))
        return cls(low, high, text.parity(row[Field.PARITY] or "B"))

    def tight(self) -> "_Run":
        """Move the ends in to numbers that it has. It is empty if they cross."""
        if self.parity == text.BOTH:
            return self
        odd = int(self.parity == text.ODD)
        return self._replace(low=self.low + (self.low - odd) % 2, high=self.high - (self.high - odd) % 2)

    def without(self, other: "_Run") -> list["_Run"]:
        """
        >>> [run[:2] for run in _Run(2, 98, text.EVEN).without(_Run(41, 60, text.BOTH))]
        [(2, 40), (62, 98)]
        """
        beside = _Run(max(self.low, other.low), min(self.high, other.high), self.parity & ~other.parity)
        parts = (self._replace(high=other.low - 1), beside, self._replace(low=other.high + 1))
        return [part for part in map(_Run.tight, parts) if part.parity and part.low <= part.high]


def without_overlaps(today: Snapshot, items: Sequence[Item], sent: Sequence[Item] = ()) -> list[Item]:
    """Trim or drop each inserted row where another in the same zone has its numbers, in these items or those ``sent``.

    A request for such a row is done when the other arrives. The fixes' own rows overlap none, and are left alone.
    """
    inserts = _plain_inserts(items, sent)
    if not inserts:
        return list(items)
    rows = {key: row.values for key, row in _revised(today, [*sent, *items]).items()}
    standing = _by_street([row for key, row in rows.items() if key not in inserts])
    instead: dict[str, list[Edit]] = {}
    for key in sorted((key for key in inserts if key in rows), key=lambda key: -_width(rows[key])):
        others = standing.setdefault(rows[key][Field.STREET], [])
        parts = _uncovered(rows[key], others)
        others += parts
        if parts != [rows[key]]:
            instead[key] = [edit for part in parts for edit in _inserting(part)]
    trimmed = (_with_inserts(item, instead) for item in items)
    return [item for item in trimmed if not item.is_empty]


def clashes(today: Snapshot, items: Sequence[Item], sent: Sequence[Item] = ()) -> list[tuple[Values, Values]]:
    """Return the pairs of rows that share numbers, of which one is inserted and one at least is in ``items``."""
    own = {edit.key for edit in _msag_edits(items)}
    streets: dict[str, list[tuple[str, Revision]]] = {}
    for key, row in _revised(today, [*sent, *items]).items():
        streets.setdefault(row.values[Field.STREET], []).append((key, row))
    with_inserts = (rows for rows in streets.values() if any(row.origin == NO_ROW for _, row in rows))
    return [
        (one.values, other.values)
        for rows in with_inserts
        for (key, one), (other_key, other) in combinations(rows, 2)
        if NO_ROW in (one.origin, other.origin) and own & {key, other_key}
        if collides(Source.MSAG, one.values, other.values)
    ]


def _msag_edits(items: Sequence[Item]) -> list[Edit]:
    return [edit for item in items for edit in item.edits if edit.source is Source.MSAG]


def _revised(today: Snapshot, items: Sequence[Item]) -> dict[str, Revision]:
    edits = _msag_edits(items)
    rows = played(today, Source.MSAG, edits)[0] if edits and today.has(Source.MSAG) else {}
    return {key: row for key, row in rows.items() if not row.is_deleted}


def _plain_inserts(items: Sequence[Item], sent: Sequence[Item]) -> list[str]:
    """Return the keys of the inserted rows on which no other change is built."""
    own = {edit.key for edit in _msag_edits([item for item in items if item.origin is not Origin.FIX])}
    chains = by_record(_msag_edits([*sent, *items])).items() if own else ()
    return [key for (_, key), edits in chains if key in own and all(edit.action is Action.INSERT for edit in edits)]


def _by_street(rows: Sequence[Values]) -> dict[str, list[Values]]:
    streets: dict[str, list[Values]] = {}
    for row in rows:
        streets.setdefault(row[Field.STREET], []).append(row)
    return streets


def _width(row: Values) -> int:
    run = _Run.of(row)
    return run.high - run.low


def _uncovered(row: Values, others: Sequence[Values]) -> list[Values]:
    """Only the coordinator can say which of two ESNs is right, so a row in another covers nothing."""
    parts = [row]
    for other in (each for each in others if each[Field.ESN] == row[Field.ESN]):
        parts = [rest for part in parts for rest in _without(part, other)]
    return parts


def _without(row: Values, other: Values) -> Iterator[Values]:
    if not collides(Source.MSAG, other, row):
        yield row
        return
    prefix = number_in(row[Field.LOW]).prefix
    whole = _Run.of(row)
    for run in whole.without(_Run.of(other)):
        ends = {Field.LOW: written_number(prefix, run.low), Field.HIGH: written_number(prefix, run.high)}
        parity = row[Field.PARITY] if run.parity == whole.parity else text.PARITY_LETTERS[run.parity]
        yield {**row, **ends, Field.PARITY: parity}


def _inserting(row: Values) -> list[Edit]:
    return Edit.insert(Source.MSAG, "+" + content_of(Source.MSAG, row), row)


def _with_inserts(item: Item, instead: dict[str, list[Edit]]) -> Item:
    replaced = dict.fromkeys(edit.key for edit in _msag_edits([item]) if edit.key in instead)
    if not replaced:
        return item
    kept = (edit for edit in item.edits if not (edit.source is Source.MSAG and edit.key in replaced))
    return item._replace(edits=(*kept, *(edit for key in replaced for edit in instead[key])))
