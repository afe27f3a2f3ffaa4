"""What later requests make of an earlier one: they carry its edits on, or take them back."""

from collections.abc import Sequence

from msag.changes.chains import carries
from msag.changes.edits import FIELDS, Field, RecordKey
from msag.changes.values import Values, is_number, says
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.following import Sighting, Step


class Later:
    """The sightings of the requests that were sent after the one in hand."""

    def __init__(self) -> None:
        self._by_old_key: dict[RecordKey, list[Sighting]] = {}
        self._by_key_today: dict[RecordKey, list[Sighting]] = {}
        self._by_content: dict[tuple[str, ...], list[Entry]] = {}

    def add(self, sightings: Sequence[Sighting]) -> None:
        for each in sightings:
            self._by_old_key.setdefault((each.entry.source, each.entry.key), []).append(each)
            if each.entry.before:
                self._by_content.setdefault(_content(each.entry.source, each.entry.before), []).append(each.entry)
            if each.now:
                self._by_key_today.setdefault((each.entry.source, each.now.key), []).append(each)

    def applied_to(self, sighting: Sighting) -> Sighting:
        entry = sighting.entry
        same_record = self._by_key_today.get((entry.source, sighting.now.key), []) if sighting.now else []
        if any(_takes_back(later, sighting) for later in same_record) or self._has_parts_taken_back(entry):
            return Sighting(entry, (Step.TAKEN_BACK,), sighting.now)
        for later in self._by_old_key.get((entry.source, entry.key), []):
            if carries(later.entry.edits, entry.edits):
                is_beyond = Step.DIFFERS in sighting.steps or set(later.steps) == {Step.DONE}
                return Sighting(entry, later.steps if is_beyond else sighting.steps, sighting.now)
        return sighting

    def _has_parts_taken_back(self, entry: Entry) -> bool:
        """A split is taken back once each part is asked to have the whole's name and zones again. The cut stays."""
        if not (entry.before and len(entry.after) > 1):
            return False
        altered = [(part, old) for part in entry.after if (old := _replaced_in(part, entry.before))]
        return bool(altered) and all(self._restores(entry, part, old) for part, old in altered)

    def _restores(self, entry: Entry, part: Values, old: Values) -> bool:
        """A later request may have found the part made, or else have carried the edits that make it."""
        made = self._by_content.get(_content(entry.source, part), [])
        if any(later.after and all(says(each, old) for each in later.after) for later in made):
            return True
        same_record = (each.entry for each in self._by_old_key.get((entry.source, entry.key), []))
        return any({**part, **old} in later.after for later in same_record if carries(later.edits, entry.edits))


def _content(source: Source, values: Values) -> tuple[str, ...]:
    return (source, *(values[field] for field in FIELDS[source]))


def _replaced_in(part: Values, whole: Values) -> dict[Field, str]:
    return {field: old for field, old in whole.items() if not is_number(field) and part[field] != old}


def _takes_back(later: Sighting, earlier: Sighting) -> bool:
    before, fields = earlier.entry.before, earlier.entry.changed
    is_whole = len(later.entry.after) == len(earlier.entry.after) == 1
    if not (is_whole and fields and set(fields) <= set(later.entry.changed)):
        return False
    return all(later.entry.after[0][field] == before[field] != earlier.entry.after[0][field] for field in fields)
