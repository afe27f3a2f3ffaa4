"""Fixes to street names, in whichever source the vote went against."""

from collections.abc import Iterator
from functools import cache
from itertools import starmap

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import KNOWN_RENAMES, Blame, Cause
from msag.diagnosis.spelling import leaves_the_standard
from msag.diagnosis.tables import Failures, Sameness
from msag.fixes.proposals import OpenFailures, Proposal, against_roads, leading, propose, setting
from msag.fixes.streets import rows_on
from msag.fixes.tables import Kind
from parsing.columnar.frames import constant


def rename_records(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Give records the GIS's spelling. One fix changes both the MSAG and the ALI."""
    followed = pd.MultiIndex.from_arrays([[], []])
    for comparison, failed in leading(failures).items():
        source = comparison.source
        has_slid = failed.cause == Cause.SUFFIX_IN_STREET
        can_take_suffix = (failed.suffix == "") & (source is Source.ALI)
        failed = failed[(failed.suggested != "") & (failed.name_blame != Blame.TARGET) & (~has_slid | can_take_suffix)]
        names = pd.MultiIndex.from_arrays([failed.street, failed.meant])
        if source.is_carriers:
            followed = followed.union(names[failed.cause.isin(KNOWN_RENAMES)])
        # Points that lag a rename with the carriers go with them, since neither could go first without failing.
        is_together = names.isin(followed) | source.is_carriers
        for kind, own in ((Kind.RENAME_STREET, failed[is_together]), (Kind.RENAME_POINTS, failed[~is_together])):
            if len(own):
                yield _renaming(snapshot, comparison, own, kind)


def _renaming(snapshot: Snapshot, comparison: Comparison, failed: Failures, kind: Kind) -> Proposal:
    source = comparison.source
    slid = failed.street[failed.cause == Cause.SUFFIX_IN_STREET].str.replace(" .*", "", regex=True)
    rows = failed.index.to_series()
    about = _evidence(comparison, failed).assign(
        street=failed.street,
        new_street=failed.meant,
        suffix=slid.reindex(failed.index, fill_value=""),
        keeps_number=failed.cause != Cause.SUFFIX_IN_STREET,
        safe=failed.sure & ~(failed.leaves_standard & source.is_carriers),
    )
    about = about.sort_values("safe", kind="stable")  # a fix shows the evidence of its weakest edit
    edits = [
        setting(snapshot, source, Field.SUFFIX, rows.loc[slid.index], slid),
        setting(snapshot, source, Field.STREET, rows, failed.meant),
    ]
    return propose(kind, about, ["keeps_number", "street", "new_street"], edits)


def rename_roads(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Give a road, in one community, the spelling that most of its records have."""
    blaming = {comparison: _blaming_the_gis(failed) for comparison, failed in against_roads(failures).items()}
    requests = [_requests(comparison, failed) for comparison, failed in blaming.items() if len(failed)]
    if not requests:
        return
    asked = pd.concat(requests, ignore_index=True)
    if not snapshot.gis.road_index.zone_fields & COMMUNITY:
        asked["community"] = constant("", asked.index)
    sides = snapshot.gis.sides[["segment", "street", "community"]]
    sides = sides.take(rows_on(snapshot.gis.road_index, asked["street"]))
    sides = sides.rename(columns={"segment": "row", "community": "own_community"})
    about = sides.merge(_most_wanted(asked))
    in_community = (about["community"] == "") | (about["community"] == about["own_community"])
    about = about[in_community].drop_duplicates("row")
    if about.empty:
        return
    about = about.assign(points_keep_name=_kept_by_most_points(snapshot, about) & ~about["one_name"])
    about = about.assign(safe=about["safe"] & ~about["points_keep_name"])
    points = _points_to_follow(snapshot, about)
    both = pd.concat([about, points], ignore_index=True)
    rows = {Source.ROADS: both["row"][: len(about)], Source.POINTS: both["row"][len(about) :]}
    edits = [
        setting(snapshot, source, Field.STREET, own, both["new_street"]) for source, own in rows.items() if len(own)
    ]
    yield propose(Kind.RENAME_ROAD, both, ["street", "new_street", "community"], edits)


def rename_lone_points(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Where there are no roads to rename, the points alone take the carrier's spelling."""
    if snapshot.has(Source.ROADS) or Comparison.ALI_POINTS not in failures:
        return
    failed = _blaming_the_gis(failures[Comparison.ALI_POINTS])
    if len(failed):
        asked = _requests(Comparison.ALI_POINTS, failed).assign(community=constant("", failed.index))
        about = _points_to_follow(snapshot, _most_wanted(asked)).assign(keeps_number=True)
        edits = setting(snapshot, Source.POINTS, Field.STREET, about["row"], about["new_street"])
        yield propose(Kind.RENAME_POINTS, about, ["keeps_number", "street", "new_street"], [edits])


def _kept_by_most_points(snapshot: Snapshot, renames: pd.DataFrame) -> np.ndarray:
    """A vote asks only whether any point has a name, so a few strays could outvote all the others."""
    place = ["street", "community"]
    roads = renames[[*place, "new_street"]].drop_duplicates(place)
    under_new = roads.assign(street=roads["new_street"]).drop_duplicates(place)
    kept = _points_to_follow(snapshot, roads).value_counts(place)
    changed = _points_to_follow(snapshot, under_new).value_counts(place)

    def counts_at(counts: pd.Series, name: str) -> np.ndarray:
        return counts.reindex(pd.MultiIndex.from_frame(renames[[name, "community"]]), fill_value=0).to_numpy()

    return counts_at(kept, "street") > counts_at(changed, "new_street")


def _points_to_follow(snapshot: Snapshot, renames: pd.DataFrame) -> pd.DataFrame:
    """Points that spell the name as the road did would otherwise lose their road."""
    if not snapshot.has(Source.POINTS):
        return renames[:0]
    renames = renames.drop(columns=["row", "own_community"], errors="ignore")
    points = snapshot.records(Source.POINTS)[["street", "community"]]
    points = points.take(rows_on(snapshot.gis.point_index, renames["street"]))
    named = pd.DataFrame({"row": points.index, "street": points.street, "own_community": points.community})
    about = named.merge(renames.drop_duplicates(["street", "community"]))
    is_anywhere = (about["community"] == "") | (about["own_community"] == "")
    return about[is_anywhere | (about["community"] == about["own_community"])].drop_duplicates("row")


def _evidence(comparison: Comparison, failed: Failures) -> pd.DataFrame:
    return Sameness.only(failed).assign(
        comparison=constant(comparison, failed.index), cause=failed.cause, votes=failed.name_votes, safe=failed.sure
    )


def _blaming_the_gis(failed: Failures) -> Failures:
    return failed[(failed.suggested != "") & (failed.name_blame == Blame.TARGET)]


def _requests(comparison: Comparison, failed: Failures) -> pd.DataFrame:
    """Return the new name that each record asks for its road."""
    names = {"street": failed.meant, "new_street": failed.street, "community": failed.community}
    pairs = zip(failed.meant.tolist(), failed.street.tolist(), strict=True)
    leaves_standard = np.fromiter(starmap(cache(leaves_the_standard), pairs), bool)
    return _evidence(comparison, failed).assign(
        **names, leaves_standard=leaves_standard, safe=failed.sure & ~leaves_standard
    )


def _most_wanted(asked: pd.DataFrame) -> pd.DataFrame:
    """Take each road's commonest spelling, with the evidence of its weakest record."""
    records = asked.groupby(["street", "community", "new_street"])["safe"].transform("size")
    by_records = asked.assign(records=records).sort_values(
        ["records", "new_street", "safe"], ascending=[False, True, True]
    )
    return by_records.drop_duplicates(["street", "community"])
