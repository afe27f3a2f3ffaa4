"""Fixes that rest on a rename. A wrong name can hide a second fault, which is one only if the rename is right."""

from collections.abc import Mapping

import pandas as pd

from msag.compare.terms import Comparison
from msag.fixes.tables import Fixes, Kind, Needs, PlannedEdits, Requirements

RENAMES = (Kind.RENAME_STREET, Kind.RENAME_POINTS, Kind.RENAME_ROAD)


def on_renames(fixes: Fixes, edits: PlannedEdits, needs: Mapping[Comparison, Needs]) -> Requirements:
    """A fix rests on a rename of a record that it changes, and on one without which it recovers nothing."""
    renames = fixes.index[fixes.kind.isin(RENAMES)]
    records = edits[(edits.row >= 0) & (edits.source != "roads")][["source", "row", "fix"]].drop_duplicates()
    sharing = _with_renames(records, renames)
    askers = _askers(needs, renames)
    askers_of_fix = askers.groupby("fix")["asker"].transform("nunique")
    needing_rename = askers.groupby(["fix", "required"], dropna=False)["asker"].transform("nunique")
    together = pd.concat([sharing, askers[(needing_rename == askers_of_fix) & askers["required"].notna()]])
    pairs = together[["fix", "required"]].dropna().astype("int64").drop_duplicates()
    return Requirements.of(pairs.reset_index(drop=True))


def asked_only_through_unsafe_renames(fixes: Fixes, needs: Mapping[Comparison, Needs]) -> pd.Index:
    """Return the fixes whose every record needs some rename that is not safe, though not all the same one."""
    askers = _askers(needs, fixes.index[fixes.kind.isin(RENAMES) & ~fixes.safe])
    is_doubtful = askers["required"].notna().groupby(askers["fix"]).all()
    return is_doubtful.index[is_doubtful]


def _askers(needs: Mapping[Comparison, Needs], renames: pd.Index) -> pd.DataFrame:
    """Return each record that needs a fix other than these renames, with any of them that it needs as well."""
    stacked = pd.concat(each.assign(asker=each.record * len(needs) + at) for at, each in enumerate(needs.values()))
    return _with_renames(stacked[["asker", "fix"]], renames)


def _with_renames(table: pd.DataFrame, renames: pd.Index) -> pd.DataFrame:
    is_rename = table["fix"].isin(renames)
    return table[~is_rename].merge(table[is_rename].rename(columns={"fix": "required"}), how="left")


def required_first(order: list[int], requirements: Requirements) -> list[int]:
    """Move each rename ahead of the fixes that rest on it, and drop those whose rename is not in the order."""
    required: dict[int, list[int]] = {}
    for fix, other in zip(requirements.fix.tolist(), requirements.required.tolist(), strict=True):
        required.setdefault(fix, []).append(other)
    ranked = set(order)
    possible = (fix for fix in order if ranked.issuperset(required.get(fix, ())))
    return list(dict.fromkeys(each for fix in possible for each in (*sorted(required.get(fix, ())), fix)))
