"""Roads that meet where one of them has no node (Missouri §15.3)."""

import numpy as np
import pandas as pd
import shapely

from msag.checks import keys
from msag.checks.codes import Fault, Severity
from msag.checks.ends import levels
from msag.checks.found import Yielded, found_each
from msag.checks.meetings import Meetings, from_nearer_end, meetings_of, segments_around
from msag.checks.road_kinds import RoadKind, is_of_kind, is_unranged
from msag.checks.survey import Survey
from msag.checks.tables import Found
from parsing.columnar.frames import choose

_SAME_PLACE = 3.0  # metres within which two meetings on one segment are one junction
_ALONG = 1.0  # metres from its end at which a line that still lies on another is drawn over it,
_OVER = 0.1  # if it is this near: at an angle of under six degrees
_INTERCHANGE = 100.0  # metres from an overpass within which its ramps join the road below


def intersection_split(survey: Survey) -> Yielded:
    """Only `Fault.CROSSING_NOT_SPLIT` is surely mended by a split, and so is found on each segment that needs one."""
    meetings = meetings_of(survey)
    meetings = meetings[_could_be_junction(survey, meetings) & ~_is_part_of_their_node(survey, meetings)]
    from_node = from_nearer_end(survey, meetings.segment, meetings)
    from_others = np.where(meetings.other_ends, np.inf, from_nearer_end(survey, meetings.other, meetings))
    meetings = meetings.assign(from_node=np.minimum(from_node, from_others))
    fault = _faults(survey, meetings)

    def found(wanted: Fault, *one_for_each: str) -> Found:
        return _found(wanted, survey, _one_for_each_junction(survey, meetings[fault == wanted], *one_for_each))

    yield found(Fault.CROSSING_NOT_SPLIT, "segment")
    yield found(Fault.CROSSING_BESIDE_NODE)
    yield found(Fault.LINES_OVERLAP).drop_duplicates("subject")
    yield found(Fault.CROSSING_IN_DOUBT).assign(severity=Severity.ADVICE.value)


def _faults(survey: Survey, meetings: Meetings) -> pd.Series:
    """Without levels, an overpass shows by its limited-access road, or by a street that crosses itself.

    Ramps often bear the name of their road, so it also shows where two streets that cross meet at a node close by.
    """
    is_limited = is_of_kind(survey.roads, RoadKind.LIMITED)
    streets = pd.factorize(survey.roads.features.street)[0]
    goes_on = ~meetings.stops.to_numpy()
    is_beside_node = meetings["from_node"].to_numpy() < survey.limits.snap
    may_be_overpass = is_limited[meetings.segment] | is_limited[meetings.other]
    is_beside_node |= goes_on & ~may_be_overpass & _streets_meet(survey, meetings, streets, survey.limits.zone / 2)
    may_be_overpass |= streets[meetings.segment] == streets[meetings.other]
    may_be_overpass |= _streets_meet(survey, meetings, streets, _INTERCHANGE)
    faults = {
        Fault.LINES_OVERLAP: _runs_along(survey, meetings),
        Fault.CROSSING_BESIDE_NODE: is_beside_node,
        Fault.CROSSING_IN_DOUBT: goes_on & may_be_overpass,
    }
    return choose(meetings.index, faults, Fault.CROSSING_NOT_SPLIT)


def _could_be_junction(survey: Survey, meetings: Meetings) -> np.ndarray:
    """A road that stops on another joins it, whatever its kind. One that goes on may be passing over or under."""
    roads = survey.roads
    segment = meetings.segment.to_numpy()
    other = meetings.other.to_numpy()
    first, last = (each[segment] for each in levels(roads))
    stops = meetings.stops.to_numpy()
    at_a_level = (meetings.other_from == first) | (meetings.other_from == last)
    all_on_one_level = (first == last) & (meetings.other_from == first) & (meetings.other_to == first)
    passes = is_of_kind(roads, RoadKind.BRIDGE, RoadKind.RAMP)
    is_at_grade = np.where(stops, at_a_level, all_on_one_level & ~passes[segment] & ~passes[other])
    counts = roads.active & ~(is_of_kind(roads, RoadKind.MINOR) & is_unranged(roads))
    return is_at_grade & counts[segment] & counts[other]


def _is_part_of_their_node(survey: Survey, meetings: Meetings) -> np.ndarray:
    """Two lines may touch again as they leave the node that already joins them."""
    meeting, end = _ends_near(survey, meetings, survey.limits.zone)
    nodes = survey.nodes.to_numpy()
    node = survey.ends.node.to_numpy()[end, None]
    ours, theirs = (
        (nodes[each.to_numpy()[meeting]] == node).any(axis=1) for each in (meetings.segment, meetings.other)
    )
    return np.bincount(meeting[ours & theirs], minlength=len(meetings)) > 0


def _ends_near(survey: Survey, meetings: Meetings, metres: float) -> tuple[np.ndarray, np.ndarray]:
    """Pair each meeting with the ends around it."""
    _, segments = segments_around(survey, meetings, metres)
    near = np.flatnonzero(np.isin(survey.ends.segment, segments))
    ends = survey.ends.take(near)
    places = shapely.STRtree(shapely.points(meetings.x, meetings.y))
    end, meeting = places.query(shapely.points(ends.x, ends.y), "dwithin", metres)
    return meeting, near[end]


def _runs_along(survey: Survey, meetings: Meetings) -> np.ndarray:
    """Say where the other ends on the segment only because the two are drawn over each other."""
    lines = survey.gis.centerlines
    others = meetings.other.to_numpy()
    which_end = lines.place(meetings.x.to_numpy(), meetings.y.to_numpy(), others).fraction.round()
    behind = lines.position(others, which_end, inset=_ALONG)
    is_on_it = shapely.dwithin(survey.roads.shapes[meetings.segment], shapely.points(*behind), _OVER)
    return meetings.other_ends.to_numpy() & is_on_it


def _streets_meet(survey: Survey, meetings: Meetings, streets: np.ndarray, metres: float) -> np.ndarray:
    """Say whether both of a meeting's streets have an end at one node near it. ``streets`` numbers their names."""
    meeting, end = _ends_near(survey, meetings, metres)
    street = streets[survey.ends.segment.to_numpy()[end]]
    around = pd.DataFrame({role: street == streets[meetings[role]][meeting] for role in ("segment", "other")})
    has_both = around.groupby([meeting, survey.ends.node.to_numpy()[end]]).any().all(axis=1)
    return np.isin(np.arange(len(meetings)), has_both[has_both].index.get_level_values(0))


def _one_for_each_junction(survey: Survey, meetings: pd.DataFrame, *and_each: str) -> pd.DataFrame:
    """Keep the meeting with the least keys, so that the order of the file decides nothing."""
    roads = survey.roads
    named = meetings.assign(
        key=keys.features(roads, meetings["segment"]).array, other_key=keys.features(roads, meetings["other"]).array
    )
    named = named.sort_values(["key", "other_key"], kind="stable", ignore_index=True)
    places = shapely.points(named["x"], named["y"])
    one, earlier = shapely.STRtree(places).query(places, "dwithin", _SAME_PLACE)
    alike = named[list(and_each)].to_numpy()
    is_repeat = (earlier < one) & (alike[one] == alike[earlier]).all(axis=1)
    return named.drop(index=one[is_repeat]).sort_values(["segment", "x", "y"])


def _found(fault: Fault, survey: Survey, meetings: pd.DataFrame) -> Found:
    roads = survey.roads
    x, y = meetings[["x", "y"]].to_numpy().T
    other = roads.features.take(meetings["other"].to_numpy())
    subject = keys.about(meetings["key"], keys.places(survey.gis.ground, x, y))
    if fault is Fault.LINES_OVERLAP:  # which is met at both of its ends
        subject = keys.feature_pairs(roads, meetings["segment"], meetings["other"])
    return found_each(
        fault,
        roads,
        meetings["segment"],
        subject=subject,
        label=roads.features.street.take(meetings["segment"].to_numpy()),
        other_id=other.id,
        other_label=other.street,
        measure=meetings["from_node"],
        x=x,
        y=y,
    )
