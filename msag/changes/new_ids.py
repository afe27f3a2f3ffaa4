"""IDs for the new parts of a split segment, in the form of the one that it has."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count

from geocoder.gis.profiles import profile_named
from geocoder.gis.snapshot import Gis
from msag.changes.edits import Action, Edit, Field
from msag.checks.cells import cells_of
from msag.compare.terms import Source

_SERIAL = re.compile(r"(?P<head>[^@]*?)(?P<serial>\d+)(?P<tail>(@.*|:[^:]*)?)")
_LOCAL_END = re.compile(r"(?=@)|(?=:[^:]*$)|$")


def id_fields(gis: Gis) -> set[Field]:
    """Return the cells that hold the segments' IDs: one, unless layers that are read together differ."""
    parts = gis.roads.parts if gis.roads else ()
    return {Field.cell(part.columns.chosen["id"]) for part in parts if "id" in part.columns}


def id_edits(gis: Gis, edits: Iterable[Edit]) -> list[Edit]:
    """Return those of some edits that give a segment an ID where it has none."""
    fields = id_fields(gis)
    return [edit for edit in edits if edit.source is Source.ROADS and edit.field in fields and not edit.before]


def segment_ids(gis: Gis) -> list[str]:
    """Return each segment's ID as it is stored."""
    return [each for part in (gis.roads.parts if gis.roads else ()) for each in cells_of(part, "id").tolist()]


class NewIds:
    """Gives each ID once, and none that the roads have or that is ``promised``."""

    def __init__(self, gis: Gis, promised: Collection[str] = ()) -> None:
        roads = gis.layers[Source.ROADS]
        self._gis = gis
        self._ids = segment_ids(gis)
        self._has_ids = bool((roads.features.own_id != "").any())
        self._headers = [part.columns.chosen.get("id", "") for part in roads.parts for _ in range(len(part.features))]
        self._taken = {*self._ids, *promised}
        serials = (int(found["serial"]) for each in self._taken if (found := _SERIAL.fullmatch(each)))
        self._serials = count(max(serials, default=0) + 1)
        rules = (gis.profile or profile_named("nena")).fields_in(roads.kind, set(self._headers))
        widths = [rule.width for rule in rules.values() if rule.width]
        self._width = min(widths, default=max(map(len, self._ids)) + 1)

    def beside(self, segment: int) -> str:
        """Return the next serial number, or else the segment's ID with a number added; "" if there is no room."""
        old = self._ids[segment].strip() if self._has_ids else ""
        new = next(each for each in self._candidates(old) if each not in self._taken) if old else ""
        self._taken.add(new)
        return new if len(new) <= self._width else ""

    def given_to_parts(self, segment: int, edits: Sequence[Edit]) -> list[Edit]:
        """Return one segment's edits, with an ID after each split whose new part gets none from them."""
        named = {edit.key for edit in id_edits(self._gis, edits)}
        chain = []
        for edit in edits:
            chain.append(edit)
            if edit.action is Action.SPLIT and edit.second_key not in named and (new := self.beside(segment)):
                chain.append(Edit.set(edit.source, edit.second_key, Field.cell(self._headers[segment]), "", new))
        return chain

    def _candidates(self, old: str) -> Iterator[str]:
        found = _SERIAL.fullmatch(old)
        if found and not re.search(r"\d", found["head"].rpartition(":")[2]):
            return (found["head"] + str(serial).zfill(len(found["serial"])) + found["tail"] for serial in self._serials)
        return (_LOCAL_END.sub(f"-{part}", old, count=1) for part in count(2))
