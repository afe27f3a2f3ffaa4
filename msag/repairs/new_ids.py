"""IDs for the new parts of a split segment, in the form of the one that it has."""

import re
from collections.abc import Iterator
from itertools import count

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile
from geocoder.gis.tables import Segments
from msag.checks.cells import cells_of

_SERIAL = re.compile(r"(?P<head>[^@]*?)(?P<serial>\d+)(?P<tail>(@.*|:[^:]*)?)")
_LOCAL_END = re.compile(r"(?=@)|(?=:[^:]*$)|$")


class NewIds:
    """Gives each ID once."""

    def __init__(self, roads: Layer[Segments], profile: Profile) -> None:
        self.header = roads.columns.chosen.get("id", "") if (roads.features.own_id != "").any() else ""
        self._taken = set(cells_of(roads, "id"))
        serials = (int(found["serial"]) for each in self._taken if (found := _SERIAL.fullmatch(each)))
        self._serials = count(max(serials, default=0) + 1)
        rule = profile.fields_in(roads.kind, [self.header]).get(self.header)
        self._width = rule.width if rule and rule.width else max(map(len, self._taken)) + 1

    def beside(self, old: str) -> str:
        """Return the next serial number, or else the old ID with a number added; "" if there is no room for one."""
        new = next(each for each in self._candidates(old) if each not in self._taken) if old else ""
        self._taken.add(new)
        return new if len(new) <= self._width else ""

    def _candidates(self, old: str) -> Iterator[str]:
        found = _SERIAL.fullmatch(old)
        if found and not re.search(r"\d", found["head"].rpartition(":")[2]):
            return (found["head"] + str(serial).zfill(len(found["serial"])) + found["tail"] for serial in self._serials)
        return (_LOCAL_END.sub(f"-{part}", old, count=1) for part in count(2))
