"""Fixes to ESNs and communities, in whichever source the vote went against."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ZONE_FIELDS, ends
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Result, Source
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.tables import Failures
from msag.diagnosis.votes import WITH_RECORD
from msag.diagnosis.zones import in_target_zone
from msag.fixes.proposals import OpenFailures, Proposal, leading, propose, segment_keys, setting, setting_sides
from msag.fixes.tables import Kind
from parsing.columnar.frames import constant, pick

_CHANGE = ["from_community", "from_esn", "to_community", "to_esn"]
_SUBJECT = ["street", "written", *_CHANGE]


def rezone_records(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Move records to the zone that the GIS gives their numbers, if only one of its two fields differs."""
    for comparison, failed in leading(failures).items():
        has_one_answer = (failed.then == Result.ZONE) & ~failed.several & (failed.place_cause != Cause.ZONE_DIFFERS)
        failed = failed[has_one_answer & (failed.place_blame != Blame.TARGET)]
        if failed.empty:
            continue
        moved = in_target_zone(snapshot.index(comparison.target), failed, failed.target)
        is_usable = _blanks_nothing(failed, moved)
        if comparison.source is Source.MSAG:
            is_usable &= _lies_wholly_in_zone(snapshot, moved)
        failed = failed[is_usable]
        moved = moved[is_usable]
        about = _zone_change(failed, moved).assign(
            street=failed.meant,
            written=failed.street,  # records that need a rename first are a fix of their own, which rests on it
            comparison=constant(comparison, failed.index),
            votes=failed.place_votes,
            msag_has_both=_is_in_both_communities(snapshot, failed, moved),
            row_stays=comparison.source is Source.ALI and _leaves_its_msag_row(snapshot, failed, moved),
        )
        about["row_stays"] = about.groupby(_SUBJECT)["row_stays"].transform("any")
        about["safe"] = _is_borne_out(failed) & ~about["msag_has_both"] & ~about["row_stays"]
        rows = failed.index.to_series()
        edits = [setting(snapshot, comparison.source, Field(name), rows, moved[name]) for name in ZONE_FIELDS]
        kind = Kind.REZONE_RECORDS if comparison.source.is_carriers else Kind.REZONE_POINTS
        yield propose(kind, about, _SUBJECT, edits)


def rezone_sides(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Give a side the zone that most of its addresses have."""
    of_addresses = [each for each in (Comparison.ALI_ROADS, Comparison.POINTS_ROADS) if each in failures]
    failed = Failures.stacked([_blaming_the_side(comparison, failures[comparison]) for comparison in of_addresses])
    if failed.empty:
        return
    agreeing = failed.groupby(["target", "esn", "community"])["target"].transform("size")
    is_unanimous = agreeing == failed.groupby("target")["target"].transform("size")
    failed = failed.take(np.argsort(-agreeing.to_numpy(), kind="stable")).drop_duplicates("target")
    sides = pick(snapshot.gis.sides, failed.target, failed.index)
    now = in_target_zone(snapshot.gis.road_index, failed, failed.target)
    about = _zone_change(now, failed).assign(
        street=sides.street,
        side=failed.target,
        hand=sides.hand,
        segment=segment_keys(snapshot, sides),
        comparison=failed["comparison"],
        votes=failed.place_votes,
        safe=is_unanimous.loc[failed.index] & (failed.place_votes != 0),
    )
    edits = [
        edit
        for name in ZONE_FIELDS
        for edit in setting_sides(snapshot, name, sides[now[name] != failed[name]], failed[name])
    ]
    yield propose(Kind.REZONE_SIDE, about, ["hand", "street", "segment", *_CHANGE], edits)


def _blaming_the_side(comparison: Comparison, failed: Failures) -> Failures:
    failed = failed[(failed.then == Result.ZONE) & (failed.place_blame == Blame.TARGET)]
    return failed.assign(comparison=constant(comparison, failed.index))


def _is_borne_out(failed: Failures) -> pd.Series:
    """A record that has no point to vote on it is borne out by its neighbors on the same side, in the same zone."""
    is_voted_down = failed.place_blame == Blame.RECORD
    neighbors_are = is_voted_down.groupby([failed.target, failed.street, failed.esn, failed.community]).transform("any")
    has_gis_support = failed.place_votes & (WITH_RECORD[Source.POINTS] | WITH_RECORD[Source.ROADS]) != 0
    return is_voted_down | (neighbors_are & ~has_gis_support)


def _is_in_both_communities(snapshot: Snapshot, failed: Failures, moved: Failures) -> np.ndarray:
    """Then the carrier knows two streets of one name, and the GIS may lack the record's own."""
    if not snapshot.has(Source.MSAG):
        return np.zeros(len(failed), bool)
    msag = snapshot.index(Source.MSAG)
    in_both = msag.meets(failed, zone=COMMUNITY) & msag.meets(moved.assign(street=moved.meant), zone=COMMUNITY)
    return in_both & (failed.community != moved.community).to_numpy() & bool(msag.zone_fields & COMMUNITY)


def _leaves_its_msag_row(snapshot: Snapshot, failed: Failures, moved: Failures) -> np.ndarray:
    """A carrier takes no record that its MSAG does not hold, and a row that spans two zones is not moved."""
    if not (snapshot.has(Source.MSAG) and snapshot.has(Source.ROADS)):
        return np.zeros(len(failed), bool)
    msag = snapshot.index(Source.MSAG)
    holder = msag.holder(failed)
    row = pick(msag.ranges[["low", "high", "parity"]], holder, failed.index)
    is_left = (holder >= 0) & (msag.holder(moved) < 0) & (msag.holder(moved.assign(street=moved.meant)) < 0)
    return is_left & ~_lies_wholly_in_zone(snapshot, moved.assign(**row))


def _blanks_nothing(failed: Failures, moved: Failures) -> pd.Series:
    return ((moved.esn != "") | (failed.esn == "")) & ((moved.community != "") | (failed.community == ""))


def _lies_wholly_in_zone(snapshot: Snapshot, moved: Failures) -> np.ndarray:
    """An MSAG row that spans two zones must be split, not moved."""
    rows = moved.assign(street=moved.meant)
    low, high = (snapshot.gis.road_index.holder(rows.assign(number=end)) for end in ends(rows))
    return (low >= 0) & (high >= 0)


def _zone_change(old: Failures, new: Failures) -> pd.DataFrame:
    """Return the zones before and after. Only the fields that change tell one fix from another."""
    change: dict[str, pd.Series] = {}
    for name in ZONE_FIELDS:
        differs = old[name] != new[name]
        change |= {name: old[name], f"new_{name}": new[name]}
        change |= {f"from_{name}": old[name].where(differs, ""), f"to_{name}": new[name].where(differs, "")}
    return pd.DataFrame(change)
