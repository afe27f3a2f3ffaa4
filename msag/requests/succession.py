"""What later requests make of an earlier one: they carry its edits on, or take them back."""

from collections.abc import Sequence

from msag.changes.chains import carries
from msag.changes.edits import RecordKey
from msag.requests.following import Sighting, Step


class Later:
    """The sightings of the requests that were sent after the one in hand."""

    def __init__(self) -> None:
        self._by_old_key: dict[RecordKey, list[Sighting]] = {}
        self._by_key_today: dict[RecordKey, list[Sighting]] = {}

    def add(self, sightings: Sequence[Sighting]) -> None:
        for each in sightings:
            self._by_old_key.setdefault((each.entry.source, each.entry.key), []).append(each)
            if each.now:
                self._by_key_today.setdefault((each.entry.source, each.now.key), []).append(each)

    def applied_to(self, sighting: Sighting) -> Sighting:
        entry = sighting.entry
        same_record = self._by_key_today.get((entry.source, sighting.now.key), []) if sighting.now else []
        if any(_takes_back(later, sighting) for later in same_record):
            return Sighting(entry, (Step.TAKEN_BACK,), sighting.now)
        for later in self._by_old_key.get((entry.source, entry.key), []):
            if carries(later.entry.edits, entry.edits):
                is_beyond = Step.DIFFERS in sighting.steps or set(later.steps) == {Step.DONE}
                return Sighting(entry, later.steps if is_beyond else sighting.steps, sighting.now)
        return sighting


def _takes_back(later: Sighting, earlier: Sighting) -> bool:
    before, fields = earlier.entry.before, earlier.entry.changed
    is_whole = len(later.entry.after) == len(earlier.entry.after) == 1
    if not (is_whole and fields and set(fields) <= set(later.entry.changed)):
        return False
    return all(later.entry.after[0][field] == before[field] != earlier.entry.after[0][field] for field in fields)
