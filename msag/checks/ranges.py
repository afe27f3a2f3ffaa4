"""Checks on the roads' ranges."""

from functools import partial

import numpy as np
import pandas as pd

from geocoder.gis.attributes import range_ends
from geocoder.network.index import COMMUNITY, RangeIndex, by_parity, parity_of
from geocoder.network.sides import Hand, Sides, for_the_msag, sided
from msag.checks import keys
from msag.checks.cells import cells_of
from msag.checks.civic import civic_zones, told_apart
from msag.checks.codes import Fault, Lack, Lacking
from msag.checks.doubtful_sides import certain_index, lacks_an_end, lacks_end, overlap_by_their_ends
from msag.checks.found import Yielded, found, found_where
from msag.checks.survey import Survey
from msag.checks.tables import Found
from msag.compare.ranges import overlapping_pairs
from parsing.columnar.frames import choose, pick
from parsing.house_numbers import shared_prefix
from parsing.text import BOTH

_POTENTIAL_SHARE = 0.8  # of adjoining ranges follow on without a gap, in a county that ranges whole blocks
_ENOUGH_TO_TELL = 10  # adjoining ranges; with fewer, they are taken to be potential ranges
NEXT_OF_PARITY = 2  # from a house number to the next on its side


def _found_on_sides(fault: Fault, survey: Survey, faulty: pd.Series) -> Found:
    """Report each segment once, by the first of its sides that is faulty."""
    roads = survey.roads
    sides = survey.gis.sides[faulty].drop_duplicates("segment")
    return found(
        fault,
        roads,
        sides.segment,
        subject=keys.about(keys.features(roads, sides.segment), sides.hand),
        label=sides.street,
        hand=sides.hand,
        prefix=sides.prefix,
        start=sides.start,
        end=sides.end,
        parity=sides.parity,
        other_label=choose(sides.index, {end: lacks_end(roads, sides, end) for end in ("from", "to")}),
    )


def from_above_to(survey: Survey) -> Yielded:
    sides = survey.gis.sides
    yield _found_on_sides(Fault.RANGE_RUNS_DOWN, survey, (sides.start > sides.end) & (sides.end > 0))


def zero_in_range(survey: Survey) -> Yielded:
    sides = survey.gis.sides
    yield _found_on_sides(Fault.RANGE_HAS_ZERO, survey, (sides.low == 0) & (sides.high > 0))


def side_parity(survey: Survey) -> Yielded:
    sides = survey.gis.sides
    ranged = sides.low > 0
    of_ends = parity_of(sides.low.to_numpy()) | parity_of(sides.high.to_numpy())
    not_allowed = (of_ends & ~sides.parity.to_numpy()) != 0
    yield _found_on_sides(Fault.RANGE_AGAINST_PARITY, survey, ranged & sides.parity_stated & not_allowed)
    mixed = ranged & ~sides.parity_stated & (of_ends == BOTH)
    yield _found_on_sides(Fault.RANGE_MIXES_PARITY, survey, mixed & ~_numbered_in_sequence(survey, ranged.to_numpy()))


def _numbered_in_sequence(survey: Survey, ranged: np.ndarray) -> np.ndarray:
    """A court with houses on one side only may really run 1, 2, 3; its points show whether it does."""
    of_points = np.zeros(len(ranged), np.int64)
    if survey.has("points"):
        points = survey.held_points
        np.bitwise_or.at(of_points, points.side.to_numpy(), parity_of(points.number.to_numpy()))
    is_only_range = ranged & ~ranged[survey.gis.sides.facing]
    return is_only_range & (of_points == BOTH)


def range_prefix(survey: Survey) -> Yielded:
    roads = survey.roads
    for hand in Hand:
        first, last = range_ends(partial(cells_of, roads), hand, roads.hyphen_digits)
        yield found_where(
            Fault.RANGE_MIXES_PREFIXES,
            roads,
            shared_prefix(first, last)[1],
            label=roads.features.street,
            hand=hand,
            field=roads.columns.chosen[hand.role("from")],
            value=cells_of(roads, hand.role("from")),
            expected=cells_of(roads, hand.role("to")),
        )


def range_overlap(survey: Survey) -> Yielded:
    """No two sides may share a number under their legacy name or under their official one. A pair is reported once."""
    roads = survey.roads
    index = certain_index(survey.gis, roads)
    sides = index.ranges
    ours, theirs = _overlapping_sides(survey, index)
    is_one_road = ~told_apart(roads, ours, theirs)
    yield _found_overlaps(Fault.RANGES_OVERLAP, survey, ours[is_one_road], theirs[is_one_road])
    if not (roads.features.official != "").any():
        return
    official = sides.assign(
        street=roads.features.official.array.take(sides.segment.to_numpy()),
        legacy_street=sides.street,
        community=sided(civic_zones(roads, Hand.LEFT), civic_zones(roads, Hand.RIGHT), sides),
        legacy_community=sides.community,
        zone_fields=COMMUNITY,
    )
    ours, theirs = _overlapping_sides(survey, for_the_msag(RangeIndex(official, COMMUNITY)))
    community = ours["legacy_community"]
    in_one_community = ((community == theirs["legacy_community"]) & (community != "")) | (
        not index.zone_fields & COMMUNITY
    )
    is_new = ~(in_one_community & (ours["legacy_street"] == theirs["legacy_street"]))
    yield _found_overlaps(Fault.OFFICIAL_RANGES_OVERLAP, survey, ours[is_new], theirs[is_new])


def _found_overlaps(fault: Fault, survey: Survey, ours: Sides, theirs: Sides) -> Found:
    roads = survey.roads
    return found(
        fault,
        roads,
        ours.segment,
        subject=keys.feature_pairs(roads, ours.segment, theirs.segment),
        label=ours.street,
        hand=ours.hand,
        prefix=ours.prefix,
        start=ours.low,
        end=ours.high,
        parity=ours.parity,
        other_id=theirs.id,
        other_hand=theirs.hand,
        other_start=theirs.low,
        other_end=theirs.high,
        other_parity=theirs.parity,
    )


def _overlapping_sides(survey: Survey, index: RangeIndex[Sides]) -> tuple[Sides, Sides]:
    """Return the later and the earlier side of the first overlap between each two segments."""
    sides = index.ranges

    def by_key() -> np.ndarray:
        return keys.features(survey.roads, sides.segment).argsort(kind="stable").to_numpy()

    later, earlier = (pick(sides, rows) for rows in overlapping_pairs(index, by_key))
    is_certain = overlap_by_their_ends(later, earlier)
    later, earlier = later[is_certain], earlier[is_certain]
    is_first = ~pd.DataFrame({"segment": later.segment, "other": earlier.id}).duplicated()
    return later[is_first], earlier[is_first]


def range_gap(survey: Survey) -> Yielded:
    roads = survey.roads
    steps = _steps_to_next_segment(survey)
    potential = _has_potential_ranges(survey, steps.follows_on)
    if not potential.any():
        raise Lacking(Lack.POTENTIAL_RANGES)
    gaps = steps[~steps.follows_on & potential[steps.segment] & potential[steps.next_segment]]
    is_in_doubt = lacks_an_end(roads, survey.gis.sides).to_numpy()
    gaps = gaps[~is_in_doubt[gaps.side] & ~is_in_doubt[gaps.next_side]].drop_duplicates("segment")
    following = pick(survey.gis.sides, gaps.next_side)
    yield found(
        Fault.RANGES_GAP,
        roads,
        gaps.segment,
        subject=keys.about(keys.features(roads, gaps.segment), gaps.hand),
        label=gaps.street,
        hand=gaps.hand,
        prefix=gaps.prefix,
        end=gaps.high,
        other_id=following.id,
        other_start=following.low,
    )


def _steps_to_next_segment(survey: Survey) -> pd.DataFrame:
    """Return the odd and the even ranges whose next numbers are on an adjoining segment.

    Each has its ``side``, that ``next_side`` and ``next_segment``, and says whether it ``follows_on`` without a gap.
    """
    index = survey.gis.road_index
    sides = survey.gis.sides
    halves = by_parity(sides)
    next_numbers = halves.assign(number=halves["high"] + NEXT_OF_PARITY)
    holder = index.holder(next_numbers, zone=COMMUNITY)
    _, above = index.neighbours(next_numbers, zone=COMMUNITY)
    next_side = np.where(holder >= 0, holder, above)
    steps = halves[["segment", "hand", "street", "prefix", "high"]].assign(
        side=halves["row"],
        next_side=next_side,
        next_segment=sides.segment.to_numpy()[next_side],
        follows_on=holder >= 0,
    )
    steps = steps[(next_side >= 0) & (steps.segment != steps.next_segment)]
    return steps[_share_a_node(survey, steps.segment, steps.next_segment)]


def _share_a_node(survey: Survey, segments: pd.Series, others: pd.Series) -> np.ndarray:
    nodes = survey.nodes[["from_node", "to_node"]].to_numpy()
    ours = nodes[segments]
    theirs = nodes[others]
    return np.any((ours == theirs) | (ours == np.fliplr(theirs)), axis=1)


def potentially_ranged(survey: Survey) -> np.ndarray:
    return _has_potential_ranges(survey, _steps_to_next_segment(survey).follows_on)


def _has_potential_ranges(survey: Survey, follows_on: pd.Series) -> np.ndarray:
    """Say which segments are ranged for their whole block, and not just for the houses that stand on it."""
    roads = survey.roads
    if "range_kind" in roads.columns:
        return (roads.text("range_kind") == "P").to_numpy()
    is_the_custom = len(follows_on) < _ENOUGH_TO_TELL or follows_on.mean() >= _POTENTIAL_SHARE
    return np.full(len(roads.features), is_the_custom)
