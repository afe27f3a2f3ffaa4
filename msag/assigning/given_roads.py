"""The roads that own changes add, or give their first ranges."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.changes.values import Values, number_in
from msag.compare.terms import Source
from msag.requests.entries import Entry
from parsing.columnar.frames import positions_in, texts


class GivenRoad(NamedTuple):
    change: int
    key: str
    values: Values
    line: shapely.LineString | None
    """On the ground; None for a segment that has left the GIS."""

    @property
    def street(self) -> str:
        return self.values[Field.STREET]

    @property
    def ranges(self) -> dict[Hand, tuple[str, str]]:
        """The from and to of each side that has numbers."""
        return _ranges(self.values)


def _ranges(values: Values) -> dict[Hand, tuple[str, str]]:
    sides = {hand: (values[Field.of_side("from", hand)], values[Field.of_side("to", hand)]) for hand in Hand}
    return {hand: ends for hand, ends in sides.items() if any(number_in(end).number > 0 for end in ends)}


def roads_in(gis: Gis, change: int, entries: Iterable[Entry]) -> Iterator[GivenRoad]:
    for entry in entries:
        is_whole_road = entry.source is Source.ROADS and len(entry.after) == 1
        if is_whole_road and _ranges(entry.after[0]) and not (entry.before and _ranges(entry.before)):
            yield GivenRoad(change, entry.key, entry.after[0], _line(gis, entry))


def _line(gis: Gis, entry: Entry) -> shapely.LineString | None:
    drawn = [edit.after for edit in entry.edits if edit.field is Field.SHAPE]
    shapes = [shapely.transform(shapely.from_wkt(each), gis.ground.metres, interleaved=False) for each in drawn]
    if entry.before and gis.roads:
        shapes = [gis.roads.shapes[at] for at in positions_in(texts([entry.key]), gis.roads.keys) if at >= 0]
    corners = shapely.get_coordinates(shapes[:1])
    return shapely.LineString(corners) if len(corners) > 1 else None
