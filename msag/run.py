"""One synchronization run, from the records to their results, causes and fixes."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from msag.compare.crosschecks import ali_columns, crosscheck, msag_columns
from msag.compare.ranges import gaps_text
from msag.compare.rates import Rate, breakdown, matches_if_standardized
from msag.compare.rules import COMPARISONS, RESULTS
from msag.compare.snapshot import County
from msag.diagnosis.causes import CAUSES
from msag.diagnosis.diagnose import SHOWN, diagnose
from msag.diagnosis.places import esn_text
from msag.fixes.plan import Plan, plan_fixes
from parsing.columnar.frames import constant, gather, joined, per_value, pick, texts
from parsing.columnar.progress import Progress, portion, silent
from parsing.errors import InputError

# What makes a record the same record next month. Projects store hashes of these, so they must never change.
_IDENTITY = {
    "ali": ["phone", "number", "suffix", "street", "community", "esn"],
    "msag": ["street", "low", "high", "parity", "community", "esn"],
    "points": ["number", "suffix", "unit", "street", "community", "esn"],
}


@dataclass(eq=False)
class Comparison:
    """One comparison's outcome."""

    name: str
    records: pd.DataFrame
    results: pd.DataFrame
    failures: pd.DataFrame
    """The diagnosis of every record that is not a match."""
    would_match: np.ndarray
    """Records that match only if spelling is standardized and aliases are accepted."""
    exceptions: Mapping[str, str] = field(default_factory=dict)
    """Reasons, by the key of the record."""

    @property
    def title(self) -> str:
        return COMPARISONS[self.name]

    @property
    def source(self) -> str:
        return self.name.split("_")[0]

    @cached_property
    def keys(self) -> pd.Series:
        """A hash of each failing record's content."""
        failing = self.records.loc[self.failures.index[self.failures.result != "skipped"], _IDENTITY[self.source]]
        contents = joined([constant(self.name, failing.index), *(column for _, column in failing.items())], "|")
        return per_value(contents, lambda content: hashlib.blake2b(content.encode(), digest_size=8).hexdigest())

    @cached_property
    def excepted(self) -> np.ndarray:
        return (
            self.keys.index[self.keys.isin(list(self.exceptions))].to_numpy() if self.exceptions else np.empty(0, int)
        )

    @cached_property
    def open_failures(self) -> pd.DataFrame:
        return self.failures[(self.failures.result != "skipped") & ~self.failures.index.isin(self.excepted)]

    @cached_property
    def counts(self) -> dict[str, int]:
        """Rows by result. Excepted records keep their result."""
        found = self.results.result.value_counts()
        return {result: int(found.get(result, 0)) for result in RESULTS}

    @property
    def rate(self) -> Rate:
        return Rate(self.counts["match"], len(self.results) - self.counts["skipped"] - len(self.excepted))

    @property
    def standardized_rate(self) -> Rate:
        return Rate(self.rate.matched + len(np.setdiff1d(self.would_match, self.excepted)), self.rate.compared)

    def breakdown(self, by: str) -> pd.DataFrame:
        """Return the rate in each ``community`` or ``esn``."""
        counts = (self.results.result != "skipped") & ~self.records.index.isin(self.excepted)
        groups = breakdown(pd.DataFrame({by: self.records[by], "matched": self.results.result == "match"})[counts], by)
        return groups.assign(esn=esn_text(groups.esn)) if by == "esn" else groups


@dataclass(eq=False)
class Run:
    """The outcome of every comparison that the inputs allow."""

    county: County
    comparisons: dict[str, Comparison]
    crosschecks: dict[str, pd.DataFrame]
    plan: Plan
    started: datetime

    def with_exceptions(self, exceptions: Mapping[str, str], progress: Progress = silent) -> "Run":
        """Return the run with other records excepted, and its fixes worked out again."""
        comparisons = {name: replace(each, exceptions=exceptions) for name, each in self.comparisons.items()}
        return replace(self, comparisons=comparisons, plan=_plan(self.county, comparisons, progress))

    def table(self, name: str, rows: pd.Index | None = None) -> pd.DataFrame:
        """Return each record beside what the GIS has: all of them in input order, or those at ``rows``."""
        comparison = self.comparisons[name]
        records, failures = (
            comparison.records if rows is None else comparison.records.loc[rows],
            comparison.failures,
        )
        if comparison.source == "ali":
            table = ali_columns(records)
        elif comparison.source == "msag":
            table = (
                msag_columns(records)
                .assign(file=records.file, line=records.line)
                .astype({"low": "Int64", "high": "Int64"})
            )
            table[["low", "high"]] = table[["low", "high"]].mask(records[["low", "high"]] < 0)
            table["not_on_roads"] = gaps_text(records[records.problem == ""], self.county.gis.road_index).reindex(
                records.index, fill_value=""
            )
        else:
            table = records[["id", "number", "suffix", "street", "unit", "community"]].rename(
                columns={"id": "feature_id"}
            )
            table = table.assign(number=table.number.astype("Int64").mask(table.number < 0), esn=esn_text(records.esn))
        needs = self.plan.needs[name]
        needs = needs[needs.record.isin(records.index)]
        reasons = (
            comparison.keys.loc[comparison.excepted].map(comparison.exceptions) if comparison.exceptions else texts([])
        )
        table = table.assign(
            row=records.index + 1,
            result=comparison.results.result.loc[records.index],
            **dict(pick(failures[SHOWN], failures.index.get_indexer(records.index), records.index).items()),
            fixes=gather(records.index.get_indexer(needs.record), needs.fix, records.index, ", "),
            exception=texts(reasons).reindex(records.index, fill_value=""),
        )
        return table[list(dict.fromkeys(["row", "result", "cause", "suggestion", "owner", *table.columns]))]

    def to_investigate(self) -> pd.DataFrame:
        """Group the failures that no fix cures by street and cause, largest first."""
        groups = []
        for name, comparison in self.comparisons.items():
            rows = comparison.open_failures
            rows = rows[~rows.index.isin(self.plan.needs[name].record)]
            rows = rows.assign(
                street=comparison.records.street,
                community=comparison.records.community,
                cause=rows.place_cause.where(rows.place_cause != "", rows.cause),
            )
            grouped = rows.groupby(["cause", "street", "community"]).agg(
                records=("owner", "size"),
                owner=("owner", "first"),
                example=("explanation", "first"),
                candidates=("candidates", "first"),
            )
            groups.append(
                grouped.reset_index()
                .sort_values("records", ascending=False, kind="stable")
                .assign(comparison=comparison.title)
            )
        table = pd.concat(groups, ignore_index=True)
        table["advice"] = per_value(table.cause, lambda cause: CAUSES[cause].advice)
        return table[
            ["comparison", "records", "street", "community", "cause", "owner", "example", "advice", "candidates"]
        ]

    def fix_numbers(self, keys: Collection[str]) -> list[int]:
        return self.plan.fixes.index[self.plan.fixes.key.isin(list(keys))].tolist()


def _plan(county: County, comparisons: Mapping[str, Comparison], progress: Progress) -> Plan:
    failures, rates, excepted = (
        {name: getattr(each, part) for name, each in comparisons.items()} for part in ("failures", "rate", "excepted")
    )
    return plan_fixes(county, failures, rates, excepted, progress)


def synchronize(county: County, exceptions: Mapping[str, str] | None = None, progress: Progress = silent) -> Run:
    """Compare, diagnose and plan. ``exceptions`` gives the reason for each excepted record, by its key."""
    if not county.comparisons:
        raise InputError(
            "There is nothing to compare. Add an ALI file, or an MSAG with the roads, or both roads and points."
        )
    comparisons = {}
    for done, name in enumerate(county.comparisons):
        progress(f"Comparing {COMPARISONS[name]}", 0.6 * done / len(county.comparisons))
        records, results = county.records(name.split("_")[0]), county.compare(name)
        progress(f"Explaining {COMPARISONS[name]}", 0.6 * (done + 0.5) / len(county.comparisons))
        failures = diagnose(county, name, results)
        failed = records.loc[failures.index[~failures.result.isin(["skipped", "invalid"])]]
        comparisons[name] = Comparison(
            name,
            records,
            results,
            failures,
            failed.index[matches_if_standardized(county, name, failed)].to_numpy(),
            exceptions or {},
        )
    progress("Cross-checking the extracts", 0.6)
    return Run(
        county,
        comparisons,
        crosscheck(county),
        _plan(county, comparisons, portion(progress, 0.7, 1)),
        datetime.now(),
    )
