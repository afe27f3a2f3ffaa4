"""Setting each case beside the ALI, and diagnosing its address as an ALI record's would be."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from msag.cases.listed import listed_in, national
from msag.cases.tables import CaseRecords, InTheAli
from msag.compare import rules
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords, Records
from msag.compare.terms import Comparison, Problem, Result, Source
from msag.diagnosis.diagnose import diagnose
from msag.outcome import Outcome
from parsing.columnar.frames import choose, is_in, pick

_HOUSE = ["street", "prefix", "number", "suffix"]
_LOCAL_DIGITS = 7


@dataclass(frozen=True, eq=False, kw_only=True)
class CaseOutcome(Outcome):
    """A comparison of the cases' addresses, in place of the ALI's."""

    cases: Records

    @property
    def records(self) -> Records:
        return self.cases


@dataclass(frozen=True, eq=False, kw_only=True)
class Cases:
    records: CaseRecords
    outcomes: Mapping[Source, CaseOutcome]
    """Against the roads and the points, as far as the county has them."""


def work_cases(snapshot: Snapshot) -> Cases | None:
    """Return None if there are no lists."""
    if not snapshot.case_lists:
        return None
    listed = listed_in(snapshot)
    records = CaseRecords.filled(listed.assign(is_listed=(listed.street != "") | (listed.number >= 0)))
    if snapshot.has(Source.ALI):
        records = _beside_the_ali(records, snapshot.extracts[Source.ALI].records)
    if snapshot.has(Source.MSAG):
        results = rules.to_roads(records, snapshot.index(Source.MSAG)).result
        records = records.assign(msag=results.where(has_address(records), ""))
    comparisons = [each for each in (Comparison.ALI_ROADS, Comparison.ALI_POINTS) if snapshot.has(each.target)]
    outcomes = {each.target: _outcome(snapshot, each, records) for each in comparisons}
    if outcomes and snapshot.has(Source.ALI):
        records = records.assign(is_corrected=_are_corrected(records, outcomes[comparisons[0].target]))
    return Cases(records=records, outcomes=outcomes)


def _are_corrected(cases: CaseRecords, outcome: CaseOutcome) -> np.ndarray:
    """Only a sure misspelling is taken as corrected. A look-alike street or another zone may be the very fault."""
    failed = outcome.failures[(cases.in_ali == InTheAli.DIFFERS)[outcome.failures.index]]
    failed = failed[failed.sure & (failed.then == Result.MATCH)]
    theirs = pick(outcome.snapshot.records(Source.ALI), cases.ali_record[failed.index], failed.index)
    is_the_one_meant = (theirs[_HOUSE] == failed.assign(street=failed.meant)[_HOUSE]).all(axis=1)
    matches = outcome.snapshot.compare(outcome.comparison, theirs).result == Result.MATCH
    return cases.index.isin(failed.index[is_the_one_meant & matches])


def records_at(cases: CaseRecords, at: int, snapshot: Snapshot) -> np.ndarray:
    """Return the positions of the ALI's record of a case's number or, if it gives none, of those at its address."""
    if cases.in_ali[at] != InTheAli.AT_THE_ADDRESS:
        return np.array([cases.ali_record[at]] if cases.ali_record[at] >= 0 else [], int)
    live = _live(snapshot.extracts[Source.ALI].records)
    return _at_the_address(_asking(cases).loc[[at]], live)["record"].to_numpy()


def has_address(records: CaseRecords) -> pd.Series:
    return records.is_listed | (records.ali_record >= 0)


def _outcome(snapshot: Snapshot, comparison: Comparison, records: CaseRecords) -> CaseOutcome:
    results = snapshot.compare(comparison, records)
    return CaseOutcome(
        snapshot=snapshot,
        comparison=comparison,
        cases=records,
        results=results,
        diagnosis=diagnose(snapshot, comparison, results, records),
        would_match=np.zeros(0, np.int64),
    )


def _live(ali: ExtractRecords) -> pd.DataFrame:
    live = ali.loc[ali.problem != Problem.DELETE, ["phone", *_HOUSE, "community", "esn"]]
    return live.assign(phone=national(live["phone"]), record=live.index)


def _asking(cases: CaseRecords) -> pd.DataFrame:
    return cases[["phone", *_HOUSE, "community", "esn"]].assign(case=cases.index)


def _beside_the_ali(cases: CaseRecords, ali: ExtractRecords) -> CaseRecords:
    live, asking = _live(ali), _asking(cases)
    by_phone = _with_the_number(asking, live)
    by_phone = by_phone.assign(agrees=_agree(by_phone)).sort_values("agrees", ascending=False, kind="stable")
    best = by_phone.drop_duplicates("case").set_index("case")
    record = best["record"].reindex(cases.index, fill_value=-1)
    has_phone = cases.phone != ""
    counts = by_phone["case"].value_counts().reindex(cases.index, fill_value=0)
    neighbors = _at_the_address(asking[~has_phone], live)["case"].value_counts()
    counts = counts.where(has_phone, neighbors.reindex(cases.index, fill_value=0))
    standings = {
        "": ~has_phone & (cases.problem != ""),
        InTheAli.AT_THE_ADDRESS: ~has_phone & (counts > 0),
        InTheAli.NONE_AT_THE_ADDRESS: ~has_phone,
        InTheAli.ABSENT: record < 0,
        InTheAli.FOUND: ~cases.is_listed,
        InTheAli.SAME: best["agrees"].reindex(cases.index, fill_value=False),
    }
    found = cases.assign(in_ali=choose(cases.index, standings, InTheAli.DIFFERS), ali_record=record, ali_count=counts)
    return _with_the_alis_address(found, ali)


def _with_the_number(cases: pd.DataFrame, ali: pd.DataFrame) -> pd.DataFrame:
    """Pair cases with the records of their numbers. Seven digits will do where only one number ends in them."""
    cases = cases[cases["phone"] != ""]
    near = ali[ali["phone"].str[-_LOCAL_DIGITS:].isin(cases["phone"].str[-_LOCAL_DIGITS:].unique())]
    local = near.assign(phone=near["phone"].str[-_LOCAL_DIGITS:])
    is_alone = near["phone"].groupby(local["phone"]).transform("nunique") == 1
    ways = pd.concat([near, local[is_alone & (local["phone"] != near["phone"])]])
    return cases.merge(ways, on="phone", suffixes=("", "_ali"))


def _agree(pairs: pd.DataFrame) -> pd.Series:
    """A zone field that either lacks is no disagreement."""
    same = [pairs[name] == pairs[f"{name}_ali"] for name in _HOUSE]
    for name in ("community", "esn"):
        ours, theirs = pairs[name], pairs[f"{name}_ali"]
        same.append((ours == theirs) | (ours == "") | (theirs == ""))
    return pd.concat(same, axis=1).all(axis=1)


def _at_the_address(cases: pd.DataFrame, ali: pd.DataFrame) -> pd.DataFrame:
    pairs = cases.merge(ali[is_in(ali["street"], cases["street"])], on=_HOUSE, suffixes=("", "_ali"))
    in_town = (
        (pairs["community"] == pairs["community_ali"]) | (pairs["community"] == "") | (pairs["community_ali"] == "")
    )
    return pairs[in_town]


def _with_the_alis_address(cases: CaseRecords, ali: ExtractRecords) -> CaseRecords:
    borrows = cases.in_ali == InTheAli.FOUND
    address = [*Records.declared(), "esn_written", "fault"]
    theirs = pick(ali[address], cases.ali_record, cases.index)
    return cases.assign(**{name: cases[name].mask(borrows, theirs[name]) for name in address})
