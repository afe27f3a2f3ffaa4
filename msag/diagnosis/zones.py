"""Records whose number the GIS has, but in another zone."""

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, ESN, NO_ZONE, ZONE_FIELDS, RangeIndex, Ranges
from msag.diagnosis.case import Case, Found
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.tables import Candidates, Failed, PlaceFindings
from msag.diagnosis.votes import vote
from parsing.columnar.frames import Frame, choose, pick

_NAMESAKES_TRIED = 50  # a state has thousands of MAIN STs, and a few are enough to show that there is a choice
_MOST_CANDIDATES = 5


def in_target_zone(index: RangeIndex[Ranges], records: Frame, target: np.ndarray | pd.Series) -> Frame:
    """Return records moved to their targets' zones. A field that the two files do not share stays as it is."""
    theirs = pick(index.ranges[list(ZONE_FIELDS)], target, records.index)
    shared = records["zone_fields"] & index.zone_fields
    moved = {name: theirs[name].where(shared & flag != 0, records[name]) for name, flag in ZONE_FIELDS.items()}
    return records.assign(**moved)


def other_zone(case: Case, failed: Failed) -> Found:
    """Find the zone that the GIS gives the number, and whose is wrong."""
    index = case.target
    target, shared = _closest_holder(index, failed)
    moved = in_target_zone(index, failed, target)
    candidates = _rival_zones(index, failed, shared)
    several = failed.index.isin(candidates.record)
    blank_here = _has_blank(index, failed)
    blank_there = _has_blank(index, moved)
    esn_differs = failed.esn != moved.esn
    community_differs = failed.community != moved.community
    # A street that also runs in the record's own zone may be a namesake whose range is short.
    may_be_namesake = community_differs & index.runs_in(failed)

    ballots = vote(case.snapshot, case.comparison, failed, moved, RangeIndex.meets)
    blames = {
        "": several | may_be_namesake | (blank_here & blank_there),
        Blame.RECORD: blank_here | (~blank_there & (ballots.blame == Blame.RECORD)),
        Blame.TARGET: blank_there | (ballots.blame == Blame.TARGET),
    }
    causes = {
        Cause.ZONE_BLANK: blank_here | blank_there,
        Cause.ZONE_DIFFERS: esn_differs & community_differs,
        Cause.ESN_DIFFERS: esn_differs,
    }
    findings = {
        "place_cause": choose(failed.index, causes, Cause.COMMUNITY_DIFFERS),
        "place_blame": choose(failed.index, blames),
        "place_votes": ballots.votes,
        "target": target,
        "several": several,
        "blank_in_target": blank_there,
    }
    return Found(PlaceFindings.filled(pd.DataFrame(findings)), candidates)


def _closest_holder(index: RangeIndex[Ranges], failed: Failed) -> tuple[np.ndarray, np.ndarray]:
    """Prefer a holder in the record's community, then one in its ESN. Returns it, and the zone field shared."""
    compared = failed.zone_fields & index.zone_fields
    target = failed.target.to_numpy()
    shared = np.full(len(failed), NO_ZONE)
    for field in (ESN, COMMUNITY):
        closer = np.where(compared & field != 0, index.holder(failed, zone=field), -1)
        target = np.where(closer >= 0, closer, target)
        shared = np.where(closer >= 0, field, shared)
    return target, shared


def _rival_zones(index: RangeIndex[Ranges], failed: Failed, shared: np.ndarray) -> Candidates:
    """List the zones of the records whose number is in more than one that is as close."""
    index = index.distinct(failed.street)
    asked, holder = index.holders(failed.assign(zone_fields=shared), most=_NAMESAKES_TRIED)
    holders = pick(index.ranges[list(ZONE_FIELDS)], holder).assign(record=failed.index[asked])
    zones = Candidates.filled(holders.drop_duplicates())
    rivals = zones[zones.record.duplicated(keep=False)]
    return rivals[rivals.groupby("record").cumcount() < _MOST_CANDIDATES]


def _has_blank(index: RangeIndex[Ranges], records: Failed) -> pd.Series:
    compared = records.zone_fields & index.zone_fields
    return ((records.esn == "") & (compared & ESN != 0)) | ((records.community == "") & (compared & COMMUNITY != 0))
