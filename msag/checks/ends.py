"""Where the roads end, and which ends meet."""

import re

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Segments
from msag.checks import keys
from msag.checks.cells import cells_under, readable_headers
from parsing.columnar import schema
from parsing.columnar.frames import best_of, per_value, pick
from parsing.columnar.schema import DeclaredTable
from parsing.recognition.roles import name_rank

SAME_NODE = 0.02  # metres within which two ends are one node
_LEVEL_ROLES = ("from_level", "to_level")
_EQUALLY_NEAR = 1e-6  # metres; segments that meet at a node are equally near to an end that stops short of it
_STUB_REACH = 0.9  # of its length: a stub's tip is about that far from the road that it leaves


class RoadEnds(DeclaredTable):
    """Both ends of each active segment that has a length, in the segments' order, start before end."""

    segment = schema.whole("Its segment's position among the roads.")
    at_start = schema.flag("Whether the line begins here.")
    x = schema.decimal("Metres east on the `Ground`.")
    y = schema.decimal("Metres north.")
    leader = schema.whole("The first of the segments drawn on top of its own; most often its own.")
    node = schema.whole("A number shared by the ends that meet.")
    degree = schema.whole("How many ends meet there, counting stacked segments as one.")


class LooseEnds(RoadEnds):
    """The ends that meet no other end. Stacked segments are represented by their leader."""

    other = schema.whole("The nearest segment within reach that it could have been meant to meet, or -1.")
    distance = schema.decimal("Metres to that segment; NaN if there is none.")
    lasting_other = schema.whole("Of the segments that are just as near, the one with the least key.")


class SegmentNodes(DeclaredTable):
    """A row for every segment."""

    from_node = schema.whole("The node at which it begins; -1 if it is inactive or has no length.")
    to_node = schema.whole("The node at which it ends.")


def road_ends(gis: Gis, roads: Layer[Segments]) -> RoadEnds:
    segment = np.repeat(np.flatnonzero(roads.active & (gis.centerlines.lengths > 0)), 2)
    at_start = np.resize([True, False], len(segment))
    x, y = gis.centerlines.position(segment, np.where(at_start, 0.0, 1.0))
    ends = pd.DataFrame({"segment": segment, "at_start": at_start, "x": x, "y": y, "leader": gis.stacks[segment]})
    node = ends.groupby([np.round(x / SAME_NODE), np.round(y / SAME_NODE)], sort=False).ngroup()
    leaders_ends = np.bincount(node[ends.leader == ends.segment], minlength=len(ends))
    return RoadEnds.of(ends.assign(node=node, degree=np.maximum(leaders_ends[node], 1)))


def segment_nodes(ends: RoadEnds, roads: Layer[Segments]) -> SegmentNodes:
    nodes = ends.node.set_axis(pd.Index(ends.segment))
    at_start = ends.at_start.to_numpy()
    both = pd.DataFrame({"from_node": nodes[at_start], "to_node": nodes[~at_start]})
    return SegmentNodes.of(both.reindex(roads.features.index, fill_value=-1))


def loose_ends(gis: Gis, roads: Layer[Segments], ends: RoadEnds, snap: float) -> LooseEnds:
    loose = ends[(ends.degree == 1) & (ends.leader == ends.segment)].reset_index(drop=True)
    reached = _within_reach(gis, roads, loose, snap)
    nearest = reached.take(best_of(reached.end.to_numpy(), reached.distance.to_numpy()))
    position = pd.Index(nearest.end).get_indexer(loose.index)
    partners = pick(nearest[["other", "distance"]].assign(lasting_other=_lasting_others(roads, reached)), position)
    return LooseEnds.of(loose.join(partners))


def _within_reach(gis: Gis, roads: Layer[Segments], loose: RoadEnds, snap: float) -> pd.DataFrame:
    """Return each loose ``end`` with every ``other`` segment that it could be meant to meet, and their ``distance``."""
    tips = shapely.points(loose.x, loose.y)
    end, other = gis.centerlines.tree.query(tips, "dwithin", max(snap, SAME_NODE))
    own = loose.segment.to_numpy()[end]
    distance = shapely.distance(tips[end], roads.shapes[other])
    length = gis.centerlines.lengths[own]
    is_stub = (length <= 2 * snap) & (distance >= _STUB_REACH * length)
    is_stub[is_stub] = shapely.intersects(roads.shapes[own[is_stub]], roads.shapes[other[is_stub]])
    is_other_road = roads.active[other] & (gis.stacks[other] != gis.stacks[own])
    on_level = _on_level(roads, own, loose.at_start.to_numpy()[end], other)
    return pd.DataFrame({"end": end, "other": other, "distance": distance})[is_other_road & on_level & ~is_stub]


def _on_level(roads: Layer[Segments], own: np.ndarray, at_start: np.ndarray, other: np.ndarray) -> np.ndarray:
    """A ramp may end above or below another road."""
    first, last = levels(roads)
    level = np.where(at_start, first[own], last[own])
    return (level == first[other]) | (level == last[other])


def levels(roads: Layer[Segments]) -> tuple[np.ndarray, np.ndarray]:
    """Return the level at which each segment begins, and that at which it ends. A blank is the ground, 0."""
    first, last = (per_value(_as_written(roads, role), _level, np.int64).to_numpy() for role in _LEVEL_ROLES)
    return first, last


def _as_written(roads: Layer[Segments], role: str) -> pd.Series:
    """A column of only 0 and -1 is taken for blank when roles are recognized, but here -1 is an underpass."""
    named = [header for header in readable_headers(roads) if name_rank(role, header) == 0]
    return cells_under(roads, named[0]) if named and role not in roads.columns else roads.text(role)


def _level(written: str) -> int:
    number = re.search(r"-?\d{1,6}", written)
    return int(number[0]) if number else 0


def _lasting_others(roads: Layer[Segments], reached: pd.DataFrame) -> np.ndarray:
    """For each end in order, choose among its nearest segments without regard to the file's order."""
    shortest = reached.groupby("end").distance.transform("min")
    tied = reached[reached.distance <= shortest + _EQUALLY_NEAR]
    by_key = tied.assign(key=keys.features(roads, tied.other).array).sort_values(["end", "key"])
    return by_key.drop_duplicates("end").other.to_numpy()
