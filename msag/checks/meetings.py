"""Where a segment runs on, though another touches or crosses it."""

import numpy as np
import pandas as pd
import shapely

from geocoder.network.ground import only
from geocoder.network.intervals import Pairs
from msag.checks.ends import SAME_NODE, levels
from msag.checks.survey import Survey
from msag.compare.ranges import MOST_OVERLAPS
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable

_TRIM = 2 * SAME_NODE  # metres cut from each end, so that lines which only meet at a node no longer touch
_PLACES_AT_ONCE = 20_000  # which bounds the memory that their shapes take


class Meetings(DeclaredTable):
    """Two lines that cross are here twice, once as each ``segment``."""

    segment = schema.whole("The position of the one that runs on.")
    other = schema.whole("The position of the other.")
    x = schema.decimal("Metres east on the `Ground`.")
    y = schema.decimal("Metres north.")
    other_ends = schema.flag("Whether the other segment ends here.")
    stops = schema.flag("Whether the other road ends here, and goes no farther.")
    other_from = schema.whole("The other's level here; where it runs on, that at its start.")
    other_to = schema.whole("Likewise; where it runs on, the level at its end.")


def meetings_of(survey: Survey) -> Meetings:
    meetings = Meetings.stacked([_ends_on_lines(survey), _lines_across_lines(survey)])
    return meetings[from_nearer_end(survey, meetings.segment, meetings) > SAME_NODE]


def segments_around(survey: Survey, places: pd.DataFrame, metres: float) -> Pairs:
    """Pair each place with the segments whose extents come within some metres of it, and perhaps a few more."""
    reach = metres + SAME_NODE  # for rounding
    middles = places[["x", "y"]].to_numpy()
    pairs = [np.empty((2, 0), np.intp)]
    for start in range(0, len(middles), _PLACES_AT_ONCE):
        some = middles[start : start + _PLACES_AT_ONCE]
        diagonals = shapely.linestrings(np.stack([some - reach, some + reach], axis=1))
        place, segment = survey.gis.centerlines.tree.query(diagonals)
        pairs.append(np.stack([start + place, segment]))
    place, segment = np.hstack(pairs)
    return place, segment


def _ends_on_lines(survey: Survey) -> Meetings:
    roads = survey.roads
    ends = survey.ends[survey.ends.leader == survey.ends.segment]
    end, segment = segments_around(survey, ends, SAME_NODE)
    node = ends.node.to_numpy()[end]
    is_elsewhere = (survey.nodes.from_node.to_numpy()[segment] != node) & (
        survey.nodes.to_node.to_numpy()[segment] != node
    )
    ends, segment = ends.take(end[is_elsewhere]), segment[is_elsewhere]
    is_on_it = shapely.dwithin(shapely.points(ends.x, ends.y), roads.shapes[segment], SAME_NODE)
    ends, segment = ends[is_on_it].reset_index(drop=True), segment[is_on_it]
    level = np.where(ends.at_start, *(each[ends.segment] for each in levels(roads)))
    found = ends[["x", "y"]].assign(segment=segment, other=ends.segment, other_from=level, other_to=level)
    return Meetings.of(found.assign(other_ends=True, stops=ends.degree == 1))


def _lines_across_lines(survey: Survey) -> Meetings:
    """A line that only overshoots another has an end to be snapped, and crosses nothing."""
    roads = survey.roads
    stacks = survey.gis.stacks
    inner = _without_ends(survey)
    one, other = shapely.STRtree(inner).query(inner)
    is_pair = (one < other) & (stacks[one] != stacks[other])
    is_pair[is_pair] = shapely.intersects(inner[one[is_pair]], inner[other[is_pair]])
    one, other = one[is_pair], other[is_pair]
    places, pair = shapely.get_parts(shapely.intersection(inner[one], inner[other]), return_index=True)
    is_point = (shapely.get_type_id(places) == shapely.GeometryType.POINT) & ~shapely.is_empty(places)
    x, y = shapely.get_coordinates(places[is_point]).T
    found = pd.DataFrame({"segment": one[pair[is_point]], "other": other[pair[is_point]], "x": x, "y": y})
    found = found[~_is_overshoot(survey, found)]
    both = pd.concat([found, found.rename(columns={"segment": "other", "other": "segment"})], ignore_index=True)
    both = both[from_nearer_end(survey, both["other"], both) > SAME_NODE]
    first, last = (each[both["other"]] for each in levels(roads))
    return Meetings.of(both.assign(other_ends=False, stops=False, other_from=first, other_to=last))


def _without_ends(survey: Survey) -> np.ndarray:
    """Return the active lines, each a little shorter. Of stacked ones only a few are kept, so pairs stay few."""
    lines = survey.gis.centerlines
    stacks = pd.Series(survey.gis.stacks).where(survey.roads.active)
    is_kept = survey.roads.active & (lines.lengths > 2 * _TRIM) & (stacks.groupby(stacks).cumcount() < MOST_OVERLAPS)
    shapes = only(lines.shapes, is_kept)
    corners, owner = shapely.get_coordinates(shapes, return_index=True)
    kept = np.flatnonzero(is_kept)
    corners[np.searchsorted(owner, kept)] = np.column_stack(lines.position(kept, 0.0, inset=_TRIM))
    corners[np.searchsorted(owner, kept, "right") - 1] = np.column_stack(lines.position(kept, 1.0, inset=_TRIM))
    return shapely.set_coordinates(shapes, corners)


def _is_overshoot(survey: Survey, crossings: pd.DataFrame) -> np.ndarray:
    tips = survey.loose_ends
    places = shapely.points(crossings["x"], crossings["y"])
    crossing, tip = shapely.STRtree(shapely.points(tips.x, tips.y)).query(places, "dwithin", survey.limits.snap)
    lines = survey.gis.stacks[crossings[["segment", "other"]].to_numpy()[crossing]]
    is_own_tip = (lines == tips.leader.to_numpy()[tip, None]).any(axis=1)
    return np.bincount(crossing[is_own_tip], minlength=len(crossings)) > 0


def from_nearer_end(survey: Survey, segments: pd.Series, places: pd.DataFrame) -> np.ndarray:
    """A line in parts, such as a road with its turning circle, ends wherever one of them does."""
    ends = (survey.gis.centerlines.position(segments.to_numpy(), fraction) for fraction in (0.0, 1.0))
    nearer = np.minimum(*(np.hypot(x - places["x"].to_numpy(), y - places["y"].to_numpy()) for x, y in ends))
    tips = shapely.boundary(survey.roads.shapes[segments.to_numpy()])
    return np.fmin(nearer, shapely.distance(tips, shapely.points(places["x"], places["y"])))
