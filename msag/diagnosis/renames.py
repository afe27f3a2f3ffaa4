"""Failures that come of a street's having been renamed, which neither spelling nor a vote can tell.

A rename is known from the coordinator's own change, or from the IDs of the GIS's features. Whoever still has the old
name is the one who must change, however many agree with them.
"""

import numpy as np
import pandas as pd

from geocoder.gis.former_names import FormerNames, former_table
from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex
from msag.compare.snapshot import Snapshot
from msag.compare.terms import UNCOMPARED, Source
from msag.diagnosis.case import Case
from msag.diagnosis.causes import Blame, Cause
from msag.diagnosis.sameness import Pair, weigh_names
from msag.diagnosis.spelling import leaves_the_standard
from msag.diagnosis.tables import Failed, NameFindings
from parsing.columnar.frames import choose, constant, joined, pick

_LAYERS = (Source.ROADS, Source.POINTS)


def explain_renames(case: Case, failed: Failed) -> NameFindings:
    """Return findings for just the records that a known rename explains."""
    names = _standing(case.snapshot)
    if names.empty:
        return NameFindings.blank()
    failed = failed[~failed.result.isin(UNCOMPARED) & failed.street.isin([*names.former, *names.street])]
    failed = failed[~case.target.overlaps(failed, zone=COMMUNITY)]  # or else its own name is still good there
    behind = _behind(case, failed, names)
    ahead = _ahead(case, failed.drop(index=behind.index), names)
    return NameFindings.of(pd.concat([behind, ahead]))


def _standing(snapshot: Snapshot) -> FormerNames:
    """Leave out what was noticed and has since been undone, and a mere spelling out, which no carrier is to follow."""
    names = former_table([*snapshot.gis.files.former_names, *snapshot.noticed])
    stands = (names.layer == "").to_numpy().copy()
    for layer in filter(snapshot.has, _LAYERS):
        own = (names.layer == layer).to_numpy()
        if own.any():
            stands[own] = snapshot.index(layer).overlaps(names[own], zone=NO_ZONE)
    if snapshot.has(Source.ROADS) and (names.layer == Source.POINTS).any():
        stands &= (names.layer != Source.POINTS).to_numpy() | _is_more_than_a_slip(snapshot, names)
    pairs = list(zip(names.former, names.street, strict=True))
    spelled_out = {pair for pair in set(pairs) if leaves_the_standard(*pair)}
    is_followed = (names.layer == "") | np.array([pair not in spelled_out for pair in pairs], bool)
    return names[stands & is_followed].reset_index(drop=True)


def _is_more_than_a_slip(snapshot: Snapshot, names: FormerNames) -> np.ndarray:
    """Points speak for their street if the road agrees, or if several were renamed and none was left."""
    are_several = names.duplicated(["former", "street", "layer"], keep=False).to_numpy()
    is_any_left = snapshot.index(Source.POINTS).runs_in(names.assign(street=names.former), zone=COMMUNITY)
    return snapshot.index(Source.ROADS).overlaps(names, zone=NO_ZONE) | (are_several & ~is_any_left)


def _met(records: pd.DataFrame, names: FormerNames, written: str, other: str) -> pd.DataFrame:
    """Pair each ``record`` that has a rename's ``written`` name and some of its numbers with its ``other`` name."""
    has_communities = COMMUNITY if (names.community != "").all() else NO_ZONE
    record, name = RangeIndex(names.assign(street=names[written]), has_communities).overlapping(records)
    return pick(names[other].to_frame("other"), name).assign(record=records.index[record])


def _only_name(pairs: pd.DataFrame) -> pd.Series:
    """Return the other name of each record that has just one."""
    distinct = pairs.drop_duplicates(["record", "other"]).drop_duplicates("record", keep=False)
    return distinct.set_index("record")["other"].rename_axis(None)


def _behind(case: Case, failed: Failed, names: FormerNames) -> NameFindings:
    """Find the records that have the old name, where the layer that they failed against has the new one."""
    pairs = _met(failed, names, "former", "street")
    new = pd.concat([_only_name(pairs), _by_its_street(case, failed[~failed.index.isin(pairs["record"])], names)])
    as_renamed = failed.loc[new.index].assign(street=new)
    is_there = case.target.runs_in(as_renamed, zone=COMMUNITY)
    if case.comparison.target is Source.ROADS:  # a road that is known to be renamed there must have been
        is_there &= case.target.overlaps(as_renamed, zone=COMMUNITY) | ~new.index.isin(pairs["record"])
    failed, new = failed.loc[new.index[is_there]], new[is_there]
    if failed.empty:
        return NameFindings.blank()
    asked = pd.DataFrame({"written": failed.street, "street": new, "community": failed.community})
    distinct = asked.drop_duplicates(ignore_index=True)
    to_weigh = [Pair._make([*each, Cause.RENAMED, False]) for each in distinct.to_numpy().tolist()]
    weighed = weigh_names(case.snapshot, to_weigh)
    weighed = weighed.take(asked.merge(distinct.assign(at=distinct.index), how="left")["at"].to_numpy()).set_axis(
        failed.index
    )
    own = names[names.layer == ""]
    is_own = joined([failed.street, new], "\t").isin(joined([own.former, own.street], "\t").unique())
    # An edit to one layer alone may be a slip of the editor's.
    is_everywhere = ~_is_in_the_gis(case, failed)
    has_both = weighed.carrier_has_both | weighed.points_have_both
    findings = weighed.assign(
        name_cause=choose(failed.index, {Cause.RENAMED_BY_CHANGE: is_own}, Cause.RENAMED),
        nearest=new,
        suggested=new,
        name_blame=constant(Blame.RECORD, failed.index),
        half_renamed=~is_own & ~is_everywhere,
        beyond_renamed=~failed.index.isin(pairs["record"]) & _is_in_the_gis(case, failed.assign(street=new)),
    )
    is_sure = (is_own | (is_everywhere & ~has_both)) & ~findings["beyond_renamed"]
    return NameFindings.filled(findings.assign(sure=is_sure))


def _is_in_the_gis(case: Case, records: pd.DataFrame) -> np.ndarray:
    return np.any([index.overlaps(records, zone=COMMUNITY) for index in case.snapshot.gis.indexes()], axis=0)


def _by_its_street(case: Case, failed: Failed, names: FormerNames) -> pd.Series:
    """A number that no renamed feature has goes with its street, if all of that took one name in its community."""
    gone = failed[~case.target.runs_in(failed, zone=COMMUNITY)]
    renames = names[["former", "street", "community"]].drop_duplicates()
    renames = renames.set_axis(["street", "other", "renamed_in"], axis=1)
    pairs = gone[["street", "community", "zone_fields"]].assign(record=gone.index).merge(renames)
    is_uncompared = (pairs["renamed_in"] == "") | (pairs["zone_fields"] & COMMUNITY == 0)
    return _only_name(pairs[is_uncompared | (pairs["community"] == pairs["renamed_in"])])


def _ahead(case: Case, failed: Failed, names: FormerNames) -> NameFindings:
    """Find the records that have the new name already, where the layer still has the old. None is to be put back."""
    old = _only_name(_met(failed, names, "street", "former"))
    old = old[case.target.overlaps(failed.loc[old.index].assign(street=old), zone=COMMUNITY)]
    codes = {"name_cause": Cause.RENAME_AWAITED, "name_blame": Blame.TARGET}
    return NameFindings.filled(old.to_frame("nearest").assign(**{k: constant(v, old.index) for k, v in codes.items()}))
