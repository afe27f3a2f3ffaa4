"""Extending a side's range to numbers that no side holds. None overlaps a range that exists, or another proposed."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex, Ranges, parity_of
from geocoder.network.sides import Hand, Sides, side_positions
from msag.compare.ranges import MOST_OVERLAPS
from msag.compare.rules import QUERY, nearest_segments
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import OUTSIDE_THE_RANGES, Cause
from msag.diagnosis.numbers import nearer_range
from msag.diagnosis.sameness import BESIDE_ROAD
from msag.diagnosis.tables import Failures
from msag.diagnosis.zones import in_target_zone
from msag.fixes.proposals import OpenFailures, Proposal, propose, segment_keys, setting_sides
from msag.fixes.tables import End, Kind, ProposedEdits
from parsing.columnar import schema
from parsing.columnar.frames import choose, pick
from parsing.house_numbers import written_numbers
from parsing.text import BOTH

SAFE_STRETCH = 100  # a range may grow by a block's worth of numbers, or by its own length, without review
LONGEST_STRETCH = 3  # times that; beyond it the number is likelier to be wrong than the range


class Wanted(Ranges):
    """Numbers that no side holds. ``low`` to ``high`` is what a side must gain to reach each."""

    number = schema.whole("The house number.")
    x = schema.decimal("Where its address point is; NaN if it has none.")
    y = schema.decimal("Likewise.")
    in_ali = schema.flag("Whether a telephone record asks for it, and not a point.")
    in_msag = schema.flag("Whether the MSAG has it.")
    side = schema.whole("The position of the side that should hold it.")
    beside = schema.flag("Whether its point lies on that side of the street.")
    end = schema.code(End, "The end of that side's range that must move.")
    modest = schema.flag("Whether the range grows little enough to need no review.")


class Growths(Ranges):
    """What one end of one side gains: ``low`` to ``high``."""

    side = schema.whole("The side's position.")
    end = schema.code(End, "The end that moves.")
    records = schema.count("How many telephone records ask for it.")
    houses = schema.count("How many different numbers with points do.")
    beside = schema.flag("Whether all those points lie on that side of the street.")
    modest = schema.flag("Whether it is little enough to need no review.")
    in_msag = schema.flag("Whether the MSAG has any of the numbers.")


def extend_ranges(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    of_addresses = [each for each in (Comparison.ALI_ROADS, Comparison.POINTS_ROADS) if each in failures]
    wanted = Wanted.stacked([_wanted(snapshot, each.source, failures[each]) for each in of_addresses])
    index = snapshot.gis.road_index
    if wanted.empty or index.ranges.empty:
        return
    wanted = _within_reach(index, _with_sides(snapshot, wanted))
    growths = _without_overlaps(index, _by_side(index.ranges, wanted))
    yield _proposal(snapshot, growths)


def _wanted(snapshot: Snapshot, source: Source, failed: Failures) -> Wanted:
    written = failed[failed.place_cause.isin([*OUTSIDE_THE_RANGES, Cause.PARITY_DIFFERS, Cause.PREFIX_DIFFERS])]
    if written.empty:
        return Wanted.blank()
    meant = written.assign(street=written.meant)

    def holder(other: Source) -> np.ndarray:
        if not snapshot.has(other):
            return np.full(len(written), -1)
        return np.maximum(snapshot.index(other).holder(meant), snapshot.index(other).holder(written))

    point = written.index.to_numpy() if source is Source.POINTS else holder(Source.POINTS)
    places = pick(snapshot.gis.address_points[["x", "y"]], point, written.index)
    facts = meant[QUERY].assign(x=places.x, y=places.y, in_msag=holder(Source.MSAG) >= 0, in_ali=source is Source.ALI)
    return Wanted.filled(facts)


def _with_sides(snapshot: Snapshot, wanted: Wanted) -> Wanted:
    """Choose the side where each number's point lies, or else the nearest range. It must be in the number's zone."""
    gis = snapshot.gis
    segment, is_left = nearest_segments(gis, wanted.x.to_numpy(), wanted.y.to_numpy(), wanted.street, BESIDE_ROAD)
    own_side = side_positions(gis.sides, segment, is_left)
    own = pick(gis.sides[["prefix", "high", "parity", "facing"]], own_side)
    facing = pick(gis.sides[["prefix", "high", "parity"]], own.facing)
    parity = parity_of(wanted.number.to_numpy())
    fits_facing = (facing.high >= 0) & (facing.parity & parity != 0) & (facing.prefix == wanted.prefix)
    fits_own = (own_side >= 0) & np.where(own.high >= 0, own.parity & parity != 0, ~fits_facing)
    fits_own &= _takes_prefix(own, facing, wanted.prefix)

    nearest_range = nearer_range(gis.sides, wanted.number, *gis.road_index.neighbours(wanted))
    by_number = np.where(wanted.x.isna() & wanted.in_msag, nearest_range, -1)
    wanted = wanted.assign(side=np.select([fits_own, fits_facing], [own_side, own.facing], by_number), beside=fits_own)

    moved = in_target_zone(gis.road_index, wanted, wanted.side)
    is_in_zone = (moved.esn == wanted.esn) & (moved.community == wanted.community)
    return wanted[(wanted.side >= 0) & is_in_zone].reset_index(drop=True)


def _takes_prefix(own: Sides, facing: Sides, prefix: pd.Series) -> pd.Series:
    """No range is extended across prefixes. A side with neither a range nor a prefix goes by the one that faces it."""
    is_unsaid = (own.high < 0) & (own.prefix == "")
    return (own.prefix == prefix).mask(is_unsaid, (facing.high < 0) | (facing.prefix == prefix))


def _within_reach(index: RangeIndex[Sides], wanted: Wanted) -> Wanted:
    """Work out what each side must gain, and drop the numbers that are too far off or beyond another range."""
    side = pick(index.ranges, wanted.side)
    number = wanted.number
    end = choose(wanted.index, {End.BOTH: side.high < 0, End.HIGH: number > side.high, End.LOW: number < side.low})
    is_upward = end == End.HIGH
    # Without a parity field, a side has both only while its ends differ, so the new end must keep them so.
    fixed_end = side.low.where(is_upward, side.high)
    must_step_on = ~side.parity_stated & (side.parity == BOTH) & (number % 2 == fixed_end % 2)
    reach = number + must_step_on * np.where(is_upward, 1, -1)
    gained = side.assign(
        prefix=wanted.prefix,
        low=reach.where(~is_upward, side.high + 1),
        high=reach.where(end != End.LOW, side.low - 1),
        parity=side.parity.where(side.high >= 0, parity_of(number.to_numpy())),
    )
    stretch = (gained.high - gained.low) / np.maximum(SAFE_STRETCH, side.high - side.low)
    is_near = stretch <= np.where(wanted.x.notna(), LONGEST_STRETCH, 1)
    wanted = wanted.assign(end=end, low=gained.low, high=gained.high, parity=gained.parity, modest=stretch <= 1)
    return wanted[(end != "") & (reach > 0) & is_near & ~_overlaps(index, gained)]


def _by_side(sides: Sides, wanted: Wanted) -> Growths:
    """Gather what each end of each side gains, the most asked for first. None is given two parities or prefixes."""
    groups = wanted.assign(house=wanted.number.where(wanted.x.notna())).groupby(["side", "end"], as_index=False)
    gathered = groups.agg(
        low=("low", "min"),
        high=("high", "max"),
        parity=("parity", "first"),
        prefix=("prefix", "first"),
        prefixes=("prefix", "nunique"),
        parities=("parity", "nunique"),
        records=("in_ali", "sum"),
        houses=("house", "nunique"),
        beside=("beside", "all"),
        modest=("modest", "all"),
        in_msag=("in_msag", "any"),
    )
    gathered = gathered[(gathered["parities"] == 1) & (gathered["prefixes"] == 1)]
    gathered = gathered.sort_values(["records", "houses"], ascending=False, kind="stable", ignore_index=True)
    return Growths.only(gathered.join(pick(sides[["street", "esn", "community", "zone_fields"]], gathered["side"])))


def _without_overlaps(index: RangeIndex[Sides], growths: Growths) -> Growths:
    later, earlier = RangeIndex(growths, index.zone_fields).overlapping(growths, zone=COMMUNITY, most=MOST_OVERLAPS)
    is_crowded = np.bincount(later, minlength=len(growths)) >= MOST_OVERLAPS  # then nothing says whose the numbers are
    is_forestalled = growths.index.isin(later[earlier < later]) | is_crowded
    return growths[~_overlaps(index, growths) & ~is_forestalled]


def _overlaps(index: RangeIndex[Sides], ranges: Ranges) -> np.ndarray:
    """A range with a blank community could overlap in any, so it is tested against all."""
    return index.overlaps(ranges.assign(zone_fields=np.where(ranges.community == "", NO_ZONE, COMMUNITY)))


def _proposal(snapshot: Snapshot, growths: Growths) -> Proposal:
    sides = pick(snapshot.gis.sides, growths.side, growths.index)
    low = growths.low.where(growths.end != End.HIGH, sides.low)
    high = growths.high.where(growths.end != End.LOW, sides.high)
    about = sides[["street", "hand", "low", "high", "parity"]].assign(
        prefix=growths.prefix,
        side=growths.side,
        segment=segment_keys(snapshot, sides),
        end=growths.end,
        is_new=growths.end == End.BOTH,
        new_low=low,
        new_high=high,
        new_parity=growths.parity,
        reach_down=low.where(growths.end != End.HIGH, -1),
        reach_up=high.where(growths.end != End.LOW, -1),
        houses=growths.houses,
        across=growths.houses.where(~growths.beside, 0),
        in_msag=growths.in_msag,
        safe=growths.beside & growths.modest & (growths.in_msag | (growths.records > 0)),
    )
    subject = ["is_new", "hand", "street", "segment", "reach_up", "reach_down"]
    return propose(Kind.EXTEND_RANGE, about, subject, _edits(snapshot, sides, low, high, growths))


def _edits(snapshot: Snapshot, sides: Sides, low: pd.Series, high: pd.Series, growths: Growths) -> list[ProposedEdits]:
    """A range keeps the way it runs, and a new one runs the way of the side that faces it."""
    is_new = growths.end == End.BOTH
    model = pick(snapshot.gis.sides[["start", "end"]], sides.facing.where(is_new, growths.side), sides.index)
    runs_down = model.start > model.end
    start = high.where(runs_down, low)
    end = low.where(runs_down, high)
    edits = setting_sides(snapshot, "from", sides[start != sides.start], written_numbers(growths.prefix, start))
    edits += setting_sides(snapshot, "to", sides[end != sides.end], written_numbers(growths.prefix, end))
    with_parity = [hand for hand in Hand if hand.role("parity") in snapshot.gis.layers[Source.ROADS].columns]
    return edits + setting_sides(snapshot, "parity", sides[is_new & sides.hand.isin(with_parity)], growths.parity)
