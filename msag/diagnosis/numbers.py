"""Records on a known street whose number the GIS lacks, or has somewhere else."""

import numpy as np
import pandas as pd

from geocoder.network.index import NO_ZONE, WHOLE_ZONE, RangeIndex, parity_of
from geocoder.network.sides import Sides
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.case import Case, Found
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.tables import Ballots, Candidates, Failed, PlaceFindings
from msag.diagnosis.votes import IN_NO_OTHER_SOURCE, vote
from parsing.columnar.frames import choose, constant, pick

SWAPPED_SHARE = 0.8  # of a segment's points must be across the street to blame the segment
FEWEST_SWAPPED = 2  # one point across the street is that point's fault
_MOST_SUFFIXES = 8


def outside_the_ranges(case: Case, failed: Failed) -> Found:
    """Say where a number stands among its street's ranges."""
    index = case.snapshot.gis.road_index
    below, above = _ranges_around(index, failed)
    is_inside = failed.result == Result.PARITY
    lacks_prefix = (below < 0) & (above < 0) & index.runs_in(failed, zone=NO_ZONE)
    nearest = nearer_range(index.ranges, failed.number, below, above)
    nearest[lacks_prefix] = _under_another_prefix(index, failed[lacks_prefix])
    causes = {
        Cause.SIDES_SWAPPED: is_inside & _parity_field_is_wrong(index.ranges, failed),
        Cause.PARITY_DIFFERS: is_inside,
        Cause.PREFIX_DIFFERS: lacks_prefix,
        Cause.STREET_UNRANGED: (below < 0) & (above < 0),
        Cause.STREET_NOT_IN_ZONE: ~index.runs_in(failed, prefix=True),
        Cause.GAP: (below >= 0) & (above >= 0),
    }
    cause = choose(failed.index, causes, Cause.PAST_END)
    ballots = _vote_on_number(case, failed)
    findings = {
        "place_cause": cause,
        "place_blame": ballots.blame.mask(cause.isin([Cause.SIDES_SWAPPED, Cause.STREET_UNRANGED]), Blame.TARGET),
        "place_votes": ballots.votes,
        "target": failed.target.where(is_inside, nearest),
        "below": below,
        "above": above,
    }
    return Found(PlaceFindings.filled(pd.DataFrame(findings)))


def on_sides_out_of_msag(case: Case, failed: Failed) -> PlaceFindings:
    """Find the MSAG rows that fail only because the side that holds their number is kept out of the MSAG."""
    gis = case.snapshot.gis
    if case.comparison is not Comparison.MSAG_ROADS or gis.msag_index is gis.road_index:
        return PlaceFindings.blank()
    side = pd.Series(gis.road_index.holder(failed), failed.index)
    kept_out = pd.DataFrame({"target": side[(side >= 0) & (failed.problem == "")]})
    return PlaceFindings.filled(kept_out.assign(place_cause=constant(Cause.SIDE_OUT_OF_MSAG, kept_out.index)))


def nearer_range(sides: Sides, numbers: pd.Series, below: np.ndarray, above: np.ndarray) -> np.ndarray:
    """Of the sides below and above each number, return the one that comes closer; -1 if there is neither."""
    past_lower = numbers.to_numpy() - pick(sides[["high"]], below).high.to_numpy()
    short_of_upper = pick(sides[["low"]], above).low.to_numpy() - numbers.to_numpy()
    return np.where((above < 0) | ((below >= 0) & (past_lower <= short_of_upper)), below, above)


def _ranges_around(index: RangeIndex[Sides], failed: Failed) -> tuple[np.ndarray, np.ndarray]:
    """Look in the record's zone and parity first, then in its zone, then anywhere on the street."""
    below, above = index.neighbours(failed)
    for zone in (WHOLE_ZONE, NO_ZONE):
        found_none = (below < 0) & (above < 0)
        below, above = np.where(found_none, index.neighbours(failed, zone=zone, parity=False), (below, above))
    return below, above


def _under_another_prefix(index: RangeIndex[Sides], failed: Failed) -> np.ndarray:
    """Return the range that would be nearest to each number if no prefix counted. It is shown, never suggested."""
    if failed.empty:
        return np.empty(0, int)
    unprefixed = RangeIndex(index.ranges.assign(prefix=""), index.zone_fields)
    numbers = failed.assign(prefix="")
    holder = unprefixed.holder(numbers)
    return np.where(
        holder >= 0, holder, nearer_range(index.ranges, failed.number, *_ranges_around(unprefixed, numbers))
    )


def _parity_field_is_wrong(sides: Sides, failed: Failed) -> pd.Series:
    """Say whether both ends of the range around a number have the number's parity, which its field denies."""
    side = pick(sides[["low", "high", "parity", "parity_stated"]], failed.target, failed.index)
    of_ends = parity_of(side.low.to_numpy()) | parity_of(side.high.to_numpy())
    return side.parity_stated & (side.parity > 0) & (of_ends == parity_of(failed.number.to_numpy()))


def _vote_on_number(case: Case, failed: Failed) -> Ballots:
    """A number that the GIS lacks is the carrier's fault only if every other source lacks it too."""
    numbers = failed.assign(low=failed.number, high=failed.number)
    ballots = vote(case.snapshot, case.comparison, numbers, None, RangeIndex.meets)
    if case.comparison.source is not Source.ALI or not all(map(case.snapshot.has, Source)):
        return ballots
    is_alone = ballots.votes == 0
    return ballots.assign(
        blame=ballots.blame.mask(is_alone, Blame.RECORD), votes=ballots.votes.mask(is_alone, IN_NO_OTHER_SOURCE)
    )


def missing_point(case: Case, failed: Failed) -> Found:
    """Find the points on either side of a number that has none."""
    below, above = case.target.neighbours(failed)
    ballots = _vote_on_number(case, failed)
    findings = {
        "place_cause": constant(Cause.POINT_MISSING, failed.index),
        "place_blame": ballots.blame,
        "place_votes": ballots.votes,
        "below": below,
        "above": above,
    }
    return Found(PlaceFindings.filled(pd.DataFrame(findings)))


def other_suffix(case: Case, failed: Failed) -> Found:
    """List the suffixes that the points do have for a number."""
    index = case.snapshot.gis.point_index.distinct(failed.street, "suffix")
    asked, point = index.holders(failed, parity=False, most=_MOST_SUFFIXES)
    listed = pick(index.ranges[["suffix"]], point).assign(record=failed.index[asked]).drop_duplicates()
    findings = {"place_cause": constant(Cause.SUFFIX_DIFFERS, failed.index), "target": failed.target}
    return Found(PlaceFindings.filled(pd.DataFrame(findings)), Candidates.filled(listed))


def misplaced_point(case: Case, failed: Failed) -> Found:
    """Tell a stray point from a segment whose sides are swapped."""
    gis = case.snapshot.gis
    segment_of = gis.sides.segment.to_numpy()
    placed = case.results[case.results.distance.notna()]
    held_by = segment_of[placed.target]
    own = segment_of[failed.target]
    on_segment = np.bincount(held_by, minlength=len(gis.segments))[own]
    across = np.bincount(held_by[placed.result == Result.PARITY], minlength=len(gis.segments))[own]
    causes = {
        Cause.WRONG_BLOCK: failed.result == Result.BLOCK,
        Cause.SIDES_SWAPPED: (across >= FEWEST_SWAPPED) & (across >= SWAPPED_SHARE * on_segment),
    }
    cause = choose(failed.index, causes, Cause.WRONG_SIDE)
    findings = {
        "place_cause": cause,
        "place_blame": choose(failed.index, {Blame.TARGET: cause == Cause.SIDES_SWAPPED}, Blame.RECORD),
        "target": failed.target,
        "across": across,
        "on_segment": on_segment,
    }
    return Found(PlaceFindings.filled(pd.DataFrame(findings)))
