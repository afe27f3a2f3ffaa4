"""A reversal or a snap in words that need no coordinates."""

import shapely

from msag.changes.as_stored import degrees_in, meters_apart
from msag.changes.edits import Edit, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.lengths import feet

_TOUCHING = 0.05  # meters


def redrawn(snapshot: Snapshot, edit: Edit) -> str:
    if edit.field is Field.DIRECTION:
        return "reversed"
    met = _streets_met(snapshot, edit)
    onto = f" onto {' and '.join(met)}" if met else ""
    return f"{edit.field} moved {feet(meters_apart(edit.before, edit.after))} ft{onto}"


def _streets_met(snapshot: Snapshot, edit: Edit) -> list[str]:
    gis = snapshot.gis
    longitude, latitude = degrees_in(edit.after)
    [place] = shapely.points(*gis.ground.metres([longitude], [latitude]))
    rows = gis.centerlines.tree.query(place, predicate="dwithin", distance=_TOUCHING)
    others = rows[(snapshot.keys(Source.ROADS).take(rows) != edit.key).to_numpy()]
    return sorted(set(gis.segments.street.take(others)) - {""})
