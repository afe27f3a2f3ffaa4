"""Fixes to street names, in whichever source the vote went against."""

from collections.abc import Iterator

import pandas as pd

from geocoder.network.index import COMMUNITY
from msag.changes.edits import Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.tables import Failures
from msag.fixes.proposals import OpenFailures, Proposal, against_roads, leading, propose, setting
from msag.fixes.tables import Kind
from parsing.columnar.frames import constant


def rename_records(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Give records the GIS's spelling. One fix changes both the MSAG and the ALI."""
    for comparison, failed in leading(failures).items():
        source = comparison.source
        has_slid = failed.cause == Cause.SUFFIX_IN_STREET
        can_take_suffix = (failed.suffix == "") & (source is Source.ALI)
        failed = failed[(failed.suggested != "") & (failed.name_blame != Blame.TARGET) & (~has_slid | can_take_suffix)]
        if failed.empty:
            continue
        slid = failed.street[failed.cause == Cause.SUFFIX_IN_STREET].str.replace(" .*", "", regex=True)
        rows = failed.index.to_series()
        about = _evidence(comparison, failed).assign(
            street=failed.street,
            new_street=failed.meant,
            suffix=slid.reindex(failed.index, fill_value=""),
            keeps_number=failed.cause != Cause.SUFFIX_IN_STREET,
        )
        edits = [
            setting(snapshot, source, Field.SUFFIX, rows.loc[slid.index], slid),
            setting(snapshot, source, Field.STREET, rows, failed.meant),
        ]
        kind = Kind.RENAME_STREET if source.is_carriers else Kind.RENAME_POINTS
        yield propose(kind, about, ["keeps_number", "street", "new_street"], edits)


def rename_roads(snapshot: Snapshot, failures: OpenFailures) -> Iterator[Proposal]:
    """Give a road, in one community, the spelling that most of its records have."""
    blaming = {comparison: _blaming_the_road(failed) for comparison, failed in against_roads(failures).items()}
    requests = [_requests(comparison, failed) for comparison, failed in blaming.items() if len(failed)]
    if not requests:
        return
    asked = pd.concat(requests, ignore_index=True)
    if not snapshot.gis.road_index.zone_fields & COMMUNITY:
        asked["community"] = constant("", asked.index)
    sides = snapshot.gis.sides[["segment", "street", "community"]].rename(columns={"community": "own_community"})
    about = sides.merge(_most_wanted(asked))
    in_community = (about["community"] == "") | (about["community"] == about["own_community"])
    about = about[in_community].drop_duplicates("segment")
    edits = setting(snapshot, Source.ROADS, Field.STREET, about["segment"], about["new_street"])
    yield propose(Kind.RENAME_ROAD, about, ["street", "new_street", "community"], [edits])


def _evidence(comparison: Comparison, failed: Failures) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "comparison": constant(comparison, failed.index),
            "cause": failed.cause,
            "votes": failed.name_votes,
            "safe": failed.sure,
        }
    )


def _blaming_the_road(failed: Failures) -> Failures:
    return failed[(failed.suggested != "") & (failed.name_blame == Blame.TARGET)]


def _requests(comparison: Comparison, failed: Failures) -> pd.DataFrame:
    """Return the new name that each record asks for its road."""
    names = {"street": failed.meant, "new_street": failed.street, "community": failed.community}
    return _evidence(comparison, failed).assign(**names)


def _most_wanted(asked: pd.DataFrame) -> pd.DataFrame:
    spellings = asked.groupby(["street", "community", "new_street"], as_index=False).agg(
        records=("safe", "size"), safe=("safe", "any"), comparison=("comparison", "first"), votes=("votes", "first")
    )
    by_records = spellings.sort_values("records", ascending=False, kind="stable")
    return by_records.drop_duplicates(["street", "community"])
