"""Edge matching: this county's ranges against its neighbors' (Missouri §15.4, Idaho §2.5.8)."""

import numpy as np
import pandas as pd
import shapely

from geocoder.network.index import COMMUNITY, RangeIndex, by_parity
from geocoder.network.sides import Sides
from msag.checks.borders import Border, Roads
from msag.checks.codes import Fault, Lack, Lacking, Severity
from msag.checks.doubtful_sides import certain_index, overlap_by_their_ends
from msag.checks.edge_roads import found_across
from msag.checks.found import Fact, Yielded
from msag.checks.network import NEXT_BLOCK, towards
from msag.checks.parity_sides import blocks_of, changes_sides
from msag.checks.ranges import NEXT_OF_PARITY, potentially_ranged
from msag.checks.survey import Survey
from msag.checks.tables import Found
from msag.compare.ranges import MOST_OVERLAPS
from parsing.columnar.frames import choose, constant, pick

_ONE_COMMUNITY = 10_000.0  # metres; farther apart than this, two counties' RURAL or COUNTY are two places


def neighbour_ranges(survey: Survey) -> Yielded:
    if not survey.borders:
        raise Lacking(Lack.NEIGHBOURS_ROADS)
    for border in survey.borders:
        joins = _joins(survey, border)
        halves = _halves_that_meet(border, joins)
        in_one = _overlaps_in_one_community(border)
        at_the_line = halves[halves["step"] <= 0]
        yield _found_overlaps(border, pd.concat([in_one, at_the_line[["our", "their"]]], ignore_index=True))
        yield _found_gaps(survey, border, halves)
        yield _found_parities(border, joins)


def _joins(survey: Survey, border: Border) -> pd.DataFrame:
    """Return each ``segment`` that goes on into an ``other`` of the same street, and whether it ``is_drawn_alike``."""
    pairs = border.pairs[border.pairs.same_street & (border.pairs.apart <= survey.limits.snap)]
    ours = pick(border.ours.ends, pairs.our)
    theirs = pick(border.theirs.ends, pairs.their)
    joins = ours[["segment", "x", "y"]].assign(other=theirs.segment, is_drawn_alike=towards(ours) != towards(theirs))
    joins["meet_twice"] = joins.duplicated(["segment", "other"], keep=False)
    return joins.drop_duplicates(["segment", "other"])


def _halves_that_meet(border: Border, joins: pd.DataFrame) -> pd.DataFrame:
    """Pair ``our`` and ``their`` sides of one parity at each join. ``step`` is from the lower range to the higher."""

    def halves(roads: Roads, segments: pd.Series, name: str) -> pd.DataFrame:
        sides = roads.gis.sides
        sides = sides[sides.segment.isin(segments) & sides.in_msag & (sides.low > 0)]
        return by_parity(sides[["segment", "prefix", "low", "high", "parity"]].assign(**{name: sides.index}))

    theirs = halves(border.theirs, joins["other"], "their").rename(columns={"segment": "other"})
    both = joins.merge(halves(border.ours, joins["segment"], "our"), on="segment")
    both = both.merge(theirs, on=["other", "prefix", "parity"], suffixes=("", "_there"))
    return both.assign(step=np.maximum(both["low"] - both["high_there"], both["low_there"] - both["high"]))


def _overlaps_in_one_community(border: Border) -> pd.DataFrame:
    ours, theirs = (_for_comparing(roads) for roads in (border.ours, border.theirs))
    our, their = RangeIndex(theirs, COMMUNITY).overlapping(ours, zone=COMMUNITY, most=MOST_OVERLAPS)
    our_lines = border.ours.layer.shapes[ours.segment.to_numpy()[our]]
    their_lines = border.theirs.layer.shapes[theirs.segment.to_numpy()[their]]
    return pd.DataFrame({"our": our, "their": their})[shapely.dwithin(our_lines, their_lines, _ONE_COMMUNITY)]


def _for_comparing(roads: Roads) -> Sides:
    """A side without a community shares one with no other."""
    return certain_index(roads.gis, roads.layer).ranges.assign(zone_fields=COMMUNITY)


def _found_overlaps(border: Border, pairs: pd.DataFrame) -> Found:
    """Two communities may each have a 100 Main Street, but callers confuse two that stand side by side."""
    ours = pick(_for_comparing(border.ours), pairs["our"])
    theirs = pick(_for_comparing(border.theirs), pairs["their"])
    is_certain = overlap_by_their_ends(ours, theirs)
    ours, theirs = ours[is_certain], theirs[is_certain]
    in_two = (ours.community != theirs.community) & (ours.community != "") & (theirs.community != "")
    severity = choose(ours.index, {Severity.ADVICE: in_two})
    return _found_sides(Fault.NEIGHBOUR_RANGES_OVERLAP, border, ours, theirs, severity)


def _found_gaps(survey: Survey, border: Border, halves: pd.DataFrame) -> Found:
    """Where ranges are for whole blocks, none of either county's should be missing. A great jump is a new grid."""
    gaps = halves[(halves["step"] > NEXT_OF_PARITY) & (halves["step"] <= NEXT_BLOCK)]
    ours = pick(border.ours.gis.sides, gaps["our"])
    theirs = pick(border.theirs.gis.sides, gaps["their"])
    first_missing = gaps[["high", "high_there"]].min(axis=1).to_numpy() + NEXT_OF_PARITY
    is_missing = potentially_ranged(survey)[ours.segment]
    for roads, sides in ((border.ours, ours), (border.theirs, theirs)):
        is_missing &= roads.gis.road_index.holder(sides.assign(number=first_missing), zone=COMMUNITY) < 0
    ours, theirs = ours[is_missing], theirs[is_missing]
    return _found_sides(Fault.NEIGHBOUR_RANGES_GAP, border, ours, theirs, constant(Severity.ADVICE, ours.index))


def _found_sides(fault: Fault, border: Border, ours: Sides, theirs: Sides, severity: pd.Series) -> Found:
    """Report each two segments once."""
    pairs = pd.DataFrame({"segment": ours.segment, "other": theirs.segment})
    first = pairs.assign(severity=severity).sort_values(["segment", "severity"]).drop_duplicates(["segment", "other"])
    ours, theirs = ours.loc[first.index], theirs.loc[first.index]
    facts: dict[str, Fact] = {"hand": ours.hand, "prefix": ours.prefix, "severity": first["severity"]}
    facts |= {"start": ours.low, "end": ours.high, "parity": ours.parity}
    facts |= {"other_start": theirs.low, "other_end": theirs.high, "other_parity": theirs.parity}
    return found_across(fault, border, first, **facts)


def _found_parities(border: Border, joins: pd.DataFrame) -> Found:
    ours = blocks_of(border.ours.gis.sides)
    theirs = blocks_of(border.theirs.gis.sides)
    joins = joins[joins["segment"].isin(ours.index) & joins["other"].isin(theirs.index) & ~joins["meet_twice"]]
    joins = joins[~joins.duplicated(["x", "y"], keep=False)]  # where a street forks, which goes on is not known
    changes = changes_sides(ours.loc[joins["segment"]], theirs.loc[joins["other"]], joins["is_drawn_alike"].to_numpy())
    changed = joins[changes]
    return found_across(
        Fault.NEIGHBOUR_PARITY, border, changed, severity=Severity.ADVICE, x=changed["x"], y=changed["y"]
    )
