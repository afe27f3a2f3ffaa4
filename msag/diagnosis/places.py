"""Why a record on a known street still fails: its zone, its number, or its place on the ground."""

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ESN, RangeIndex, parity_of
from msag.compare.ranges import range_text
from msag.compare.snapshot import County
from msag.diagnosis.votes import RECORD, TARGET, vote
from parsing.columnar.frames import choose, constant, fill, gather, number_text, phrase, pick

SWAPPED_SHARE = 0.8  # of a segment's points, two at least, must be across the street to blame the segment
_NAMESAKES_TRIED = 50  # a state has thousands of MAIN STs, and a few are enough to show that there is a choice


def esn_text(esns: pd.Series) -> pd.Series:
    """Write ESNs with at least three digits, as the standards do."""
    return esns.str.zfill(3).where(esns != "", "")


def zone_text(zones: pd.DataFrame) -> pd.Series:
    return phrase(zones.community, ("ESN " + esn_text(zones.esn)).where(zones.esn != "", ""), separator=", ")


def _in_zone(index: RangeIndex, rows: pd.DataFrame) -> np.ndarray:
    return index.meets(rows)


def compared_zone(index: RangeIndex, rows: pd.DataFrame, target: np.ndarray) -> pd.DataFrame:
    """Return each target's zone, with the record's own value wherever the two cannot be compared."""
    theirs, fields = pick(index.ranges[["esn", "community"]], target, rows.index), rows.zone_fields & index.zone_fields
    for name, flag in (("esn", ESN), ("community", COMMUNITY)):
        theirs[name] = theirs[name].where(fields & flag != 0, rows[name])
    return theirs


def zones(county: County, comparison: str, failed: pd.DataFrame) -> pd.DataFrame:
    """Find the zone that the GIS gives the number. One that shares the community or the ESN is preferred."""
    source, layer = comparison.split("_")
    index = county.index(layer)
    fields = failed.zone_fields & index.zone_fields
    target, scope = failed.target.to_numpy(), np.zeros(len(failed), int)
    for zone in (ESN, COMMUNITY):
        closer = np.where(fields & zone != 0, index.holder(failed, zone=zone), -1)
        target, scope = np.where(closer >= 0, closer, target), np.where(closer >= 0, zone, scope)
    theirs = compared_zone(index, failed, target)

    which, holder = index.holders(failed.assign(zone_fields=scope), most=_NAMESAKES_TRIED)
    options = pd.DataFrame(
        {
            "at": which,
            "esn": index.ranges.esn.array.take(holder),
            "community": index.ranges.community.array.take(holder),
        }
    ).drop_duplicates()
    several = np.bincount(options["at"], minlength=len(failed)) > 1
    options = options[several[options["at"]] & (options.groupby("at").cumcount() < 5)]

    blank_here = ((failed.esn == "") & (fields & ESN != 0)) | ((failed.community == "") & (fields & COMMUNITY != 0))
    blank_there = ((theirs.esn == "") & (fields & ESN != 0)) | ((theirs.community == "") & (fields & COMMUNITY != 0))
    esn, community = failed.esn != theirs.esn, failed.community != theirs.community
    votes = vote(county, comparison, failed, failed.assign(esn=theirs.esn, community=theirs.community), _in_zone)
    # A street that also runs in the record's own zone may be a namesake whose range is short.
    namesake = community & index.runs_in(failed)
    blame = (
        votes.blame.mask(blank_there, TARGET)
        .mask(blank_here & ~blank_there, RECORD)
        .mask(several | namesake | (blank_here & blank_there), "")
    )
    return pd.DataFrame(
        {
            "cause": choose(
                failed.index,
                {"zone_blank": blank_here | blank_there, "zone_differs": esn & community, "esn_differs": esn},
                "community_differs",
            ),
            "suggestion": zone_text(theirs).where(blame != TARGET, zone_text(failed)).mask(several, ""),
            "candidates": gather(options["at"].to_numpy(), zone_text(options), failed.index),
            "target": target,
            "blame": blame,
            "evidence": votes.evidence,
            "blank_in": choose(failed.index, {layer: blank_there}, "point" if source == "points" else source.upper()),
        }
    )


def _absent_number_votes(county: County, comparison: str, failed: pd.DataFrame) -> pd.DataFrame:
    """A number that the GIS lacks is the carrier's fault only if every other source lacks it too."""
    votes = vote(county, comparison, failed.assign(low=failed.number, high=failed.number), None, _in_zone)
    if comparison.startswith("ali") and all(map(county.has, ("roads", "points", "msag"))):
        alone = votes.evidence == ""
        votes = votes.assign(
            blame=votes.blame.mask(alone, RECORD),
            evidence=votes.evidence.mask(alone, "No other source has this number."),
        )
    return votes


def ranges(county: County, comparison: str, failed: pd.DataFrame) -> pd.DataFrame:
    """Say where a number stands among its street's ranges."""
    index = county.index("roads")
    sides = index.ranges[["low", "high", "parity", "parity_stated"]]
    below, above = index.neighbours(failed)
    in_zone = index.runs_in(failed)
    for loosened in (index.neighbours(failed, parity=False), index.neighbours(failed, zone=0, parity=False)):
        below, above = np.where((below < 0) & (above < 0), loosened, (below, above))
    lower, upper, inside = (pick(sides, rows, failed.index) for rows in (below, above, failed.target.to_numpy()))
    nearest = np.where(
        (above < 0) | ((below >= 0) & (failed.number - lower.high <= upper.low - failed.number)), below, above
    )
    parity = failed.result == "parity"
    ends_disagree = inside.parity_stated & (
        parity_of(inside.low.to_numpy()) | parity_of(inside.high.to_numpy()) == parity_of(failed.number.to_numpy())
    )
    cause = choose(
        failed.index,
        {
            "sides_swapped": parity & ends_disagree & (inside.parity > 0),
            "parity_differs": parity,
            "street_unranged": (below < 0) & (above < 0),
            "street_not_in_zone": ~in_zone,
            "gap": (below >= 0) & (above >= 0),
        },
        "past_end",
    )
    around = phrase(range_text(lower), range_text(upper), separator=" and ")
    votes = _absent_number_votes(county, comparison, failed)
    return pd.DataFrame(
        {
            "cause": cause,
            "suggestion": around.where(~parity, range_text(inside)),
            "gis_range": around.where(~parity, range_text(inside)),
            "target": np.where(parity, failed.target, nearest),
            "blame": votes.blame.mask(cause.isin(["sides_swapped", "street_unranged"]), TARGET),
            "evidence": votes.evidence,
        }
    )


def missing_points(county: County, comparison: str, failed: pd.DataFrame) -> pd.DataFrame:
    index = county.index("points")
    below, above = (pick(index.ranges[["number"]], rows, failed.index).number for rows in index.neighbours(failed))
    votes = _absent_number_votes(county, comparison, failed)
    return votes.assign(
        cause=constant("point_missing", failed.index),
        suggestion=fill("Add a point at {number} {street}", failed).where(votes.blame == TARGET, ""),
        candidates=phrase(number_text(below), number_text(above), separator="; "),
    )


def suffixes(county: County, comparison: str, failed: pd.DataFrame) -> pd.DataFrame:
    index = county.index("points")
    which, point = index.holders(failed, parity=False)
    options = pd.DataFrame(
        {
            "at": which,
            "number": index.ranges.number.to_numpy()[point],
            "suffix": index.ranges.suffix.array.take(point),
        }
    ).drop_duplicates()
    options = options[options.groupby("at").cumcount() < 8]
    listed = gather(options["at"].to_numpy(), phrase(options.number, options.suffix), failed.index, ", ")
    single = ~listed.str.contains(",")
    return pd.DataFrame(
        {
            "cause": "suffix_differs",
            "gis_range": listed,
            "suggestion": listed.where(single, ""),
            "candidates": listed.where(~single, ""),
        }
    )


def on_the_ground(county: County, failed: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """Tell a stray point from a segment whose sides are swapped. ``results`` are those of all the points."""
    sides = county.gis.sides
    placed = results[results.distance.notna()]
    across = np.bincount(placed.target // 2, placed.result == "parity", len(sides) // 2)
    every = np.bincount(placed.target // 2, minlength=len(sides) // 2)
    swapped = ((across >= 2) & (across >= SWAPPED_SHARE * every))[failed.target // 2]
    cause = choose(failed.index, {"wrong_block": failed.result == "block", "sides_swapped": swapped}, "wrong_side")
    own = pick(sides[["left", "id"]], failed.target.to_numpy(), failed.index)
    nearer = pick(sides[["id"]], failed.nearer.to_numpy(), failed.index).id
    suggestion = choose(
        failed.index,
        {"Swap the left and right ranges": cause == "sides_swapped", "The left side": own.left},
        "The right side",
    )
    counts = (
        pd.DataFrame({"across": across.astype(int), "every": every}).iloc[failed.target // 2].set_axis(failed.index)
    )
    return pd.DataFrame(
        {
            "cause": cause,
            "suggestion": suggestion.mask(
                cause == "wrong_block",
                fill("Beside segment {own}, or numbered for {nearer}", {"own": own.id, "nearer": nearer}),
            ),
            "blame": choose(failed.index, {TARGET: cause == "sides_swapped"}, RECORD),
            "evidence": fill(
                "{across} of the segment's {every} points are across the street from their range.", counts
            ).where(cause == "sides_swapped", ""),
        }
    )
