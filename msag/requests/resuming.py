"""Taking up a record's chain of edits where the files have got to, as when one of two requests has been done."""

from typing import NamedTuple

from msag.changes.chains import Parts, makes_records, rekeyed, stages
from msag.changes.edits import Edit, Field
from msag.changes.values import Values, content_of
from msag.requests.entries import Entry
from msag.requests.records import Record, Records

_Said = frozenset[tuple[Field, str]]


class Resumed(NamedTuple):
    record: Record
    """The first that is still to be edited."""
    edits: tuple[Edit, ...]


def _said(parts: Parts) -> set[_Said]:
    return {frozenset(values.items()) for values in parts.values()}


class Chains:
    """The entries of one source, each of which may go on from what another leaves."""

    def __init__(self, records: Records, entries: list[Entry]) -> None:
        self._records = records
        self._found = {frozenset(entry.before.items()) for entry in entries}
        self._owners: dict[str, str] = {}

    def was_reached(self, part: Values) -> bool:
        """Say whether another change found a record just so. What has become of it since is that one's affair."""
        return frozenset(part.items()) in self._found

    def resumed(self, entry: Entry) -> Resumed | None:
        """Return the rest of a chain that splits or inserts, if the files have just what its first edits leave."""
        if not makes_records(entry.edits):
            return None
        every = list(stages(entry.before, entry.edits))
        for made in range(len(every) - 1, 0, -1):
            parts = every[made - 1]
            if _said(parts) != _said(every[-1]) and (found := self._saying(entry, parts)):
                return self._rest(entry, found, entry.edits[made:])
        return None

    def _saying(self, entry: Entry, parts: Parts) -> dict[str, Record]:
        """Several carriers may have one row, and each is to be found once."""
        found: dict[str, Record] = {}
        for key, values in parts.items():
            alike = self._records.saying(values)
            free = (each for each in alike if self._owners.get(each.key, entry.key) == entry.key)
            record = next((each for each in free if each not in found.values()), None)
            if not record:
                return {}
            found[key] = record
        return found

    def _rest(self, entry: Entry, found: dict[str, Record], edits: tuple[Edit, ...]) -> Resumed:
        self._owners |= {record.key: entry.key for record in found.values()}
        keys = {key: record.key for key, record in found.items()}
        contents = {record.key: content_of(entry.source, record.values) for record in found.values()}
        return Resumed(found[edits[0].key], tuple(rekeyed(edits, keys, contents)))
