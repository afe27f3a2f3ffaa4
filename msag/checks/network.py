"""Checks on how roads meet, and which way they run."""

import numpy as np
import pandas as pd
import shapely

from msag.checks import keys
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.ends import SAME_NODE, RoadEnds
from msag.checks.found import Yielded, found, found_where
from msag.checks.survey import Survey, once
from parsing.columnar.frames import encoded, pick

NEXT_BLOCK = 200  # house numbers; a larger jump between segments is a new numbering, not the next block
_REAL_STEP = 1.0  # metres along the road; houses nearer than this stand side by side
_OVERRULING_STEPS = 3  # backward steps between houses that condemn a segment whatever its neighbours say,
_OVERRULING_RATIO = 4  # if they outnumber the forward ones by more than this
_FLOWS = {"FT": 1, "FROM TO": 1, "TF": -1, "TO FROM": -1}


def not_snapped(survey: Survey) -> Yielded:
    roads = survey.roads
    loose = survey.loose_ends
    near = loose[loose.distance > SAME_NODE]
    unordered = pd.DataFrame(np.sort(near[["segment", "other"]].to_numpy(), axis=1), near.index)
    near = near[~unordered.duplicated()]
    other = pick(roads.features[["id", "street"]], near.other)
    own_line = _lasting_segments(survey, near.segment)
    other_line = _lasting_segments(survey, near.lasting_other)
    yield found(
        Fault.END_NOT_SNAPPED,
        roads,
        near.segment,
        subject=keys.feature_pairs(roads, own_line, other_line),
        label=roads.features.street.take(near.segment.to_numpy()),
        measure=near.distance,
        other_id=other["id"],
        other_label=other["street"],
        x=near.x,
        y=near.y,
    )


def dangle(survey: Survey) -> Yielded:
    roads = survey.roads
    loose = survey.loose_ends
    dead = loose[loose.distance.isna()]
    if outline := next(filter(survey.has, ("provisioning", "zones", "psap")), None):
        edge = survey.extent(outline).boundary  # a road that leaves the county goes on beyond it
        shapely.prepare(edge)
        dead = dead[~shapely.dwithin(edge, shapely.points(dead.x, dead.y), survey.limits.snap)]
    line = _lasting_segments(survey, dead.segment)
    starts_loose = (dead.node == survey.nodes.from_node.to_numpy()[line]).groupby(dead.segment).transform("any")
    is_first = ~dead.segment.duplicated().to_numpy()
    subject = keys.about(keys.features(roads, line), starts_loose)[is_first]
    dead = dead[is_first]
    streets = roads.features.street.take(dead.segment.to_numpy())
    yield found(Fault.END_LOOSE, roads, dead.segment, subject=subject, label=streets, x=dead.x, y=dead.y)


def _lasting_segments(survey: Survey, segments: pd.Series) -> np.ndarray:
    """Of the segments stacked with each of these, return the one with the least key, and not the first in the file."""
    stacks = survey.gis.stacks
    wanted = stacks[segments]
    members = np.flatnonzero(np.isin(stacks, wanted) & survey.roads.active)
    stacked = pd.DataFrame({"segment": members, "leader": stacks[members], "key": keys.features(survey.roads, members)})
    least = stacked.sort_values("key").drop_duplicates("leader").set_index("leader")
    return least.segment.reindex(wanted).to_numpy()


def continuations(survey: Survey, ends: RoadEnds) -> tuple[RoadEnds, RoadEnds]:
    """Pair the ends at each node where exactly two segments of one street meet."""
    streets = survey.gis.segments.street
    alphabetical, names = pd.factorize(streets, sort=True)
    place = ends.node.to_numpy() * len(names) + alphabetical[ends.segment]
    order = np.argsort(place, kind="stable")
    _, starts, counts = np.unique(place[order], return_index=True, return_counts=True)
    pairs = starts[counts == 2]
    ends = ends.assign(street=streets.array.take(ends.segment.to_numpy()))
    one = ends.take(order[pairs]).reset_index(drop=True)
    other = ends.take(order[pairs + 1]).reset_index(drop=True)
    is_two_lines = one.leader != other.leader
    return one[is_two_lines], other[is_two_lines]


def towards(ends: RoadEnds) -> np.ndarray:
    """Return 1 where a line is drawn towards this end, and -1 where it is drawn away from it."""
    return np.where(ends.at_start, -1, 1)


def line_direction(survey: Survey) -> Yielded:
    roads = survey.roads
    yield found_where(Fault.DRAWN_BACKWARDS, roads, drawn_backwards(survey), label=roads.features.street)


@once
def drawn_backwards(survey: Survey) -> np.ndarray:
    """Neighbouring blocks vote on which way a segment's numbers run; its points, if it has enough, overrule them."""
    agreeing, opposing = _votes_of_neighbours(survey)
    backwards = (opposing > 0) & (agreeing == 0)
    if survey.has("points"):
        forward, back = _steps_between_houses(survey)
        overruled = (back >= _OVERRULING_STEPS) & (back > _OVERRULING_RATIO * forward)
        backwards = (backwards & (forward <= back)) | overruled
    return backwards


def _votes_of_neighbours(survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    """Count, for each segment, the next blocks that lie the way its numbers run, and those that lie the other way."""
    sides = survey.gis.sides[["segment", "prefix", "low", "high", "start", "end"]]
    sides = sides[sides.low > 0].assign(prefix=lambda each: encoded(each["prefix"])[0])
    sides = sides[sides.prefix == sides.groupby("segment")["prefix"].transform("first")]
    rising = sides[["segment", "prefix", "low", "high"]].assign(rise=sides.end - sides.start)
    blocks = rising.groupby("segment").agg({"prefix": "first", "low": "min", "high": "max", "rise": "sum"})
    one, other = continuations(survey, survey.ends[survey.ends.segment.isin(blocks.index)])
    voted_on = RoadEnds.stacked([one, other])
    ours = blocks.reindex(voted_on.segment)
    theirs = blocks.reindex(RoadEnds.stacked([other, one]).segment)
    step_up = np.maximum(theirs["low"].to_numpy() - ours["high"].to_numpy(), 0)
    step_down = np.minimum(theirs["high"].to_numpy() - ours["low"].to_numpy(), 0)
    step = step_up + step_down
    votes = np.sign(step) * np.sign(ours["rise"].to_numpy()) * towards(voted_on)
    counts = (np.abs(step) <= NEXT_BLOCK) & (ours["prefix"].to_numpy() == theirs["prefix"].to_numpy())
    return _tally(survey, voted_on.segment, counts & (votes > 0)), _tally(
        survey, voted_on.segment, counts & (votes < 0)
    )


def _steps_between_houses(survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    """Count, for each segment, the steps to the next house that go the way its range says, and those that go back."""
    sides = survey.gis.sides
    houses = survey.houses[["side", "segment", "along"]].take(survey.numbered_houses)
    along_line = houses.along.diff().where(houses.side.diff() == 0).to_numpy()
    along_range = along_line * np.sign((sides.end - sides.start).to_numpy())[houses.side]
    forward = _tally(survey, houses.segment, along_range > _REAL_STEP)
    back = _tally(survey, houses.segment, along_range < -_REAL_STEP)
    return forward, back


def _tally(survey: Survey, segments: pd.Series, counted: np.ndarray) -> np.ndarray:
    return np.bincount(segments.to_numpy()[counted], minlength=len(survey.gis.segments))


def one_way(survey: Survey) -> Yielded:
    roads = survey.roads
    if "one_way" not in roads.columns:
        raise Lacking(Lack.ONE_WAY_FIELD)
    flow = roads.text("one_way").map(_FLOWS).fillna(0).to_numpy()
    one, other = continuations(survey, survey.ends)
    arriving = flow[one.segment] * towards(one)
    other_arriving = flow[other.segment] * towards(other)
    head_on = arriving * other_arriving > 0
    only_one_is_one_way = (arriving == 0) != (other_arriving == 0)
    blocked = head_on | (only_one_is_one_way & (one.degree == 2).to_numpy())
    one = one[blocked]
    other = other[blocked]
    yield found(
        Fault.ONE_WAY_BLOCKED,
        roads,
        one.segment,
        subject=keys.pairs(_end_subjects(survey, one), _end_subjects(survey, other)),  # two can meet at both ends
        label=one["street"],
        other_id=roads.features.id.take(other.segment.to_numpy()),
        x=one.x,
        y=one.y,
    )


def _end_subjects(survey: Survey, ends: RoadEnds) -> pd.Series:
    return keys.about(keys.features(survey.roads, ends.segment), ends.at_start)
