"""Fixes to ranges. None of them overlaps a range that exists, or another that is proposed."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ESN, RangeIndex, parity_of
from msag.compare.ranges import range_text
from msag.compare.rules import QUERY, ends
from msag.compare.snapshot import County
from msag.diagnosis.streets import BESIDE_ROAD
from msag.diagnosis.votes import RECORD
from msag.fixes.edits import propose
from msag.fixes.spelling import Failures
from parsing.columnar.frames import choose, constant, fill, phrase, pick
from parsing.text import BOTH, ODD

SAFE_STRETCH = 100  # a range may grow by a block's worth of numbers, or by its own length, without review
LONGEST_STRETCH = 3  # times that; beyond it the number is likelier to be wrong than the range


def _wanted_numbers(county: County, failures: Failures) -> pd.DataFrame:
    """Numbers that no side holds, each with the place of its address point if it has one."""
    wanted = []
    for source in ("ali", "points"):
        rows = failures.get(f"{source}_roads")
        if rows is None:
            continue
        rows = rows[
            rows.place_cause.isin(["past_end", "gap", "parity_differs", "street_unranged", "street_not_in_zone"])
        ]
        meant = rows[QUERY].assign(street=rows.meant)
        point = rows.index.to_numpy() if source == "points" else np.full(len(rows), -1)
        if source == "ali" and county.has("points"):
            point = np.maximum(county.index("points").holder(meant), county.index("points").holder(rows))
        places = (
            pick(county.records("points")[["x", "y"]], point, rows.index)
            if county.has("points")
            else {"x": np.nan, "y": np.nan}
        )
        valid = (
            np.maximum(county.index("msag").holder(meant), county.index("msag").holder(rows)) >= 0
            if county.has("msag")
            else False
        )
        wanted.append(meant.assign(x=places["x"], y=places["y"], in_msag=valid, in_ali=source == "ali"))
    return pd.concat(wanted, ignore_index=True) if wanted else pd.DataFrame()


def _choose_sides(county: County, wanted: pd.DataFrame, sides: pd.DataFrame) -> pd.DataFrame:
    """Add the ``row`` of the side that should hold each number: where its point lies, or else the nearest range."""
    index, numbers = county.gis.road_index, wanted.number.to_numpy()
    nearest, placed = county.gis.centerlines.nearest(
        wanted.x.to_numpy(),
        wanted.y.to_numpy(),
        BESIDE_ROAD,
        index.street_codes(wanted.street),
        sides.segment.to_numpy()[::2],
        index.street_codes(sides.street[::2]),
    )
    own = np.where(nearest >= 0, 2 * nearest + (placed.left < 0), -1)
    facing, across = (pick(sides[["high", "parity"]], rows) for rows in (own, np.where(own >= 0, own ^ 1, -1)))
    fits_across = (across.high >= 0) & (across.parity & parity_of(numbers) != 0)
    fits = (own >= 0) & np.where(facing.high >= 0, facing.parity & parity_of(numbers) != 0, ~fits_across)
    below, above = index.neighbours(wanted)
    closer = (above < 0) | (
        (below >= 0) & (numbers - sides.high.to_numpy()[below] <= sides.low.to_numpy()[above] - numbers)
    )
    by_number = np.where(wanted.x.isna() & wanted.in_msag, np.where(closer, below, above), -1)
    wanted = wanted.assign(row=np.select([fits, fits_across], [own, own ^ 1], by_number), beside=fits)
    side = pick(sides[["esn", "community"]], wanted.row.to_numpy())
    fields = wanted.zone_fields & index.zone_fields
    in_zone = ((side.esn == wanted.esn) | (fields & ESN == 0)) & (
        (side.community == wanted.community) | (fields & COMMUNITY == 0)
    )
    return wanted[(wanted.row >= 0) & in_zone].reset_index(drop=True)


def _overlaps(index: RangeIndex, spans: pd.DataFrame) -> np.ndarray:
    """A span with a blank community could overlap in any, so it is tested against all."""
    asked, _ = index.overlapping(spans.assign(zone_fields=np.where(spans.community == "", 0, COMMUNITY)))
    return np.bincount(asked, minlength=len(spans)) > 0


def extend_ranges(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    wanted = _wanted_numbers(county, failures)
    if wanted.empty or not len(county.gis.sides):
        return
    sides, index = county.gis.sides.assign(side=county.gis.sides.hand), county.gis.road_index
    wanted = _choose_sides(county, wanted, sides)
    side, number = pick(sides, wanted.row.to_numpy()), wanted.number
    wanted["field"] = choose(
        wanted.index, {"both": side.high < 0, "high": number > side.high, "low": number < side.low}
    )
    # Without a parity field, a side is "both" only while its ends differ, so the new end must keep them so.
    fixed_end = side.low.where(wanted.field == "high", side.high)
    nudge = ~side.parity_stated & (side.parity == BOTH) & (number % 2 == fixed_end % 2)
    reach = number + nudge * np.where(wanted.field == "high", 1, -1)
    spans = side.assign(
        low=reach.where(wanted.field != "high", side.high + 1),
        high=reach.where(wanted.field != "low", side.low - 1),
        parity=side.parity.where(side.high >= 0, parity_of(number.to_numpy())),
    )
    stretch = (spans.high - spans.low) / np.maximum(SAFE_STRETCH, side.high - side.low)
    usable = (
        (wanted.field != "")
        & (reach > 0)
        & (stretch <= np.where(wanted.x.notna(), LONGEST_STRETCH, 1))
        & ~_overlaps(index, spans)
    )
    wanted = wanted.assign(
        low=spans.low,
        high=spans.high,
        parity=spans.parity,
        modest=stretch <= 1,
        house=number.where(wanted.x.notna()),
    )[usable]

    grown = (
        wanted.groupby(["row", "field"])
        .agg(
            low=("low", "min"),
            high=("high", "max"),
            parity=("parity", "first"),
            parities=("parity", "nunique"),
            weight=("in_ali", "sum"),
            houses=("house", "nunique"),
            beside=("beside", "all"),
            modest=("modest", "all"),
            in_msag=("in_msag", "any"),
        )
        .reset_index()
    )
    grown = grown[grown.parities == 1].sort_values(
        ["weight", "houses"], ascending=False, kind="stable", ignore_index=True
    )
    side = pick(sides, grown.row.to_numpy())
    spans = side.assign(low=grown.low, high=grown.high, parity=grown.parity)
    mine, theirs = RangeIndex(spans, index.zone_fields).overlapping(spans, zone=COMMUNITY)
    clear = ~_overlaps(index, spans) & (np.bincount(mine[theirs < mine], minlength=len(spans)) == 0)

    after = spans.assign(
        low=grown.low.where(grown.field != "high", side.low), high=grown.high.where(grown.field != "low", side.high)
    )
    about = side.assign(
        old=range_text(side).replace("", "no range"),
        new=range_text(after),
        houses=grown.houses,
        way=choose(grown.index, {"up": grown.field == "high"}, "down"),
        end=grown.high.where(grown.field == "high", grown.low),
    )
    about["safe"] = grown.beside & grown.modest & (grown.in_msag | (grown.weight > 0))
    about["action"] = fill("Extend the {side} range of {street} ({id}) {way} to {end}", about).where(
        grown.field != "both", fill("Give the {side} side of {street} ({id}) the range {new}", about)
    )
    points = fill("{houses} address points with these numbers lie along this segment.", about).where(
        grown.houses > 1, "The address point with this number lies along this segment."
    )
    about["evidence"] = phrase(
        points.where(grown.houses > 0, "There is no address point; this is the nearest range."),
        choose(grown.index, {"It is across the street from this side.": ~grown.beside & (grown.houses > 0)}),
        choose(grown.index, {"The MSAG has the number.": grown.in_msag}),
    )
    for field in ("low", "high", "parity"):
        rows = clear & grown.field.isin([field, "both"])
        yield propose("extend_range", "roads", field, grown.row[rows], grown[field][rows], about[rows])


def swap_sides(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    """Swap the ranges where the points say so, or correct a parity field that contradicts its own range."""
    swapped = [rows[rows.place_cause == "sides_swapped"] for name, rows in failures.items() if name.endswith("roads")]
    if not swapped:
        return
    sides = county.gis.sides.assign(side=county.gis.sides.hand)
    rows = pd.concat(
        [rows[["target", "place_evidence"]].assign(placed=rows.get("distance", np.nan)) for rows in swapped],
        ignore_index=True,
    )

    by_points = (
        rows[rows.placed.notna() & (rows.place_evidence != "")]
        .assign(target=lambda each: each.target // 2 * 2)
        .drop_duplicates("target")
    )
    left, right = (pick(sides, by_points.target.to_numpy() + side, by_points.index) for side in (0, 1))
    ranges = {"left": range_text(left).replace("", "none"), "right": range_text(right).replace("", "none")}
    about = left.assign(
        old=fill("left {left}, right {right}", ranges),
        new=fill("left {right}, right {left}", ranges),
        safe=True,
        evidence=by_points.place_evidence,
    )
    about["action"] = fill("Swap the left and right ranges of {street} ({id})", about)
    same_zone = (left.esn == right.esn) & (left.community == right.community)
    for side in (0, 1):
        yield propose(
            "swap_sides",
            "roads",
            "left",
            by_points.target[same_zone] + side,
            np.full(same_zone.sum(), side),
            about[same_zone],
        )

    contradicted = sides.iloc[rows.target[rows.placed.isna()].unique()]
    contradicted = contradicted[contradicted.parity_stated & (contradicted.low % 2 == contradicted.high % 2)]
    right_way = contradicted.assign(parity=parity_of(contradicted.high.to_numpy()))
    index = county.gis.road_index
    asked, other = index.overlapping(right_way, zone=COMMUNITY)
    clear = np.bincount(asked[~np.isin(other, contradicted.index)], minlength=len(right_way)) == 0
    about = right_way.assign(
        old=choose(right_way.index, {"odd": contradicted.parity == ODD}, "even"),
        new=choose(right_way.index, {"odd": right_way.parity == ODD}, "even"),
        safe=True,
        evidence=constant("The parity field contradicts both ends of the range.", right_way.index),
    )
    about["action"] = fill("Make the parity fields of {street} ({id}) agree with its ranges", about)
    yield propose("correct_parity", "roads", "parity", right_way.index[clear], right_way.parity[clear], about[clear])


def trim_msag(county: County, failures: Failures) -> Iterator[pd.DataFrame]:
    """Pull an MSAG row's ends in to the roads, if no record or point stands in what is cut off."""
    rows = failures.get("msag_roads")
    if rows is None:
        return
    rows = rows[
        rows.then.isin(["range", "parity", "zone"]) & (rows.place_blame.isin(["", RECORD]) | (rows.then != "zone"))
    ]
    meant, index = rows.assign(street=rows.meant), county.gis.road_index
    which, side = index.overlapping(meant)
    theirs, ours = index.ranges.iloc[side], meant.iloc[which]
    shared = pd.DataFrame(
        {
            "low": np.maximum(theirs.low.to_numpy(), ours.low.to_numpy()),
            "high": np.minimum(theirs.high.to_numpy(), ours.high.to_numpy()),
            "parity": theirs.parity.to_numpy() & ours.parity.to_numpy(),
        }
    )
    shared["low"], shared["high"] = ends(shared)
    held = shared.groupby(rows.index[which]).agg({"low": "min", "high": "max"})
    rows = rows.loc[held.index]
    first, last = ends(rows)
    after = rows.assign(
        low=held.low.where(held.low > first, rows.low), high=held.high.where(held.high < last, rows.high)
    )
    occupied = np.zeros(len(rows), bool)
    for source in filter(county.has, ("ali", "points")):
        for street in (rows.street, rows.meant):
            for cut in (
                rows.assign(street=street, high=after.low - 1),
                rows.assign(street=street, low=after.high + 1),
            ):
                inside, _ = county.index(source).overlapping(cut, zone=COMMUNITY)
                occupied[inside] |= (cut.low <= cut.high).to_numpy()[inside]
    about = rows.assign(old=range_text(rows), new=range_text(after), safe=county.has("ali"))
    about["evidence"] = constant(
        "The roads end there"
        + (
            ", and no telephone record is in the part cut off."
            if county.has("ali")
            else "; load the ALI to be sure that nobody is cut off."
        ),
        rows.index,
    )
    about["action"] = phrase(
        fill("Change the MSAG range of {street} from {old} to {new}", about), rows.community, separator=" in "
    )
    for field in ("low", "high"):
        moved = ~occupied & (after[field] != rows[field])
        yield propose("trim_msag", "msag", field, rows.index[moved], after[field][moved], about[moved])
