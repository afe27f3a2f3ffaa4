"""From diagnosed failures to a ranked list of fixes: the path to 98%."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from msag.compare.ranges import range_text
from msag.compare.rates import BENCHMARK, Rate
from msag.compare.rules import COMPARISONS
from msag.compare.snapshot import County
from msag.diagnosis.votes import CARRIER, GIS
from msag.fixes import numbering, spelling
from msag.fixes.edits import ADD, combine
from msag.fixes.forecast import Forecast
from msag.fixes.new_points import add_points
from msag.fixes.ranking import rank
from msag.reports.ids import short_ids
from parsing.columnar.frames import choose, counted, gather, joined, per_value, phrase, pick, texts
from parsing.columnar.progress import Progress, silent
from parsing.text import BOTH

# In order of precedence: where two fixes would set one field, the earlier stands.
PROPOSERS = (
    spelling.rename_records,
    spelling.rename_roads,
    spelling.rezone_records,
    spelling.rezone_sides,
    numbering.extend_ranges,
    numbering.swap_sides,
    numbering.trim_msag,
)
_FIELD_TITLES = {"street": "street name", "esn": "ESN", "left": "left and right ranges", ADD: "new point"}
_FEATURES_LISTED = 4


@dataclass(eq=False)
class Plan:
    """Fixes, best first. Safe ones that raise the ``lead`` comparison come before those that need review."""

    fixes: pd.DataFrame
    """One row per fix, indexed by its number from 1."""
    edits: pd.DataFrame
    new_points: pd.DataFrame
    needs: dict[str, pd.DataFrame]
    """By comparison, the ``fix`` numbers that each ``record`` needs."""
    lead: str
    today: Mapping[str, Rate]
    _forecast: Forecast
    _excepted: Mapping[str, np.ndarray]

    def projected(self, numbers: Iterable[int]) -> dict[str, Rate]:
        """Return every comparison's rate with these fixes applied."""
        chosen = np.zeros(self._forecast.size, bool)
        chosen[self.fixes.id.loc[list(numbers)].to_numpy(int)] = True
        return {
            name: self._forecast.rate(name, rate, chosen, self._excepted[name]) for name, rate in self.today.items()
        }

    @property
    def crossing(self) -> int | None:
        """The number of fixes after which the lead comparison meets the benchmark, if it ever does."""
        if self.today[self.lead].meets():
            return 0
        reached = self.fixes.index[self.fixes.rate_after * 100 >= BENCHMARK - 1e-9]
        return int(reached[0]) if len(reached) else None

    def verdict(self) -> str:
        """Say in a sentence where the path leads."""
        title, today, crossing = COMPARISONS[self.lead], self.today[self.lead], self.crossing
        if crossing == 0 or not today.compared:
            return f"{title} already meets {BENCHMARK}%." if today.compared else "There are no records to compare."
        if crossing and self.fixes.safe.loc[:crossing].all():
            return (
                f"{counted(crossing, 'safe fix', 'safe fixes')} will take {title} from {today} to "
                f"{self.fixes.rate_after[crossing]:.2%}."
            )
        safely = (
            f"Safe fixes alone take {title} from {today} to "
            f"{self.projected(self.fixes.index[self.fixes.safe])[self.lead]}, short of {BENCHMARK}%."
        )
        if crossing:
            return f"{safely} With those that need review, it gets there at fix {crossing:,}."
        best = self.projected(self.fixes.index)[self.lead]
        return (
            f"{safely} All the fixes reach {best}; {counted(best.shortfall, 'more record')} must be investigated by "
            "a person."
        )


def plan_fixes(
    county: County,
    failures: Mapping[str, pd.DataFrame],
    today: Mapping[str, Rate],
    excepted: Mapping[str, np.ndarray],
    progress: Progress = silent,
) -> Plan:
    """Propose, vet and rank fixes for the diagnosed failures that are not excepted."""
    open_failures = {}
    for name, diagnosed in failures.items():
        rows = diagnosed[~diagnosed.result.isin(["skipped", "invalid"]) & ~diagnosed.index.isin(excepted[name])]
        open_failures[name] = county.records(name.split("_")[0]).loc[rows.index].assign(**dict(rows.items()))
    proposed: list[pd.DataFrame] = []
    for done, proposer in enumerate(PROPOSERS):
        progress("Working out fixes", 0.3 * done / len(PROPOSERS))
        proposed += proposer(county, open_failures)
    edits = combine(proposed).drop_duplicates(["table", "row", "field", "action"])
    edits = edits[~edits.action.isin(edits.action[edits.duplicated(["table", "row", "field"])])]
    new_points, adding = add_points(county, open_failures, edits)
    edits = combine([edits, adding])
    edits["fix"] = pd.factorize(edits.action, sort=True)[0] + 1

    progress("Testing the fixes", 0.4)
    forecast = Forecast(county, edits, new_points)
    allowed = forecast.harmless()
    safe = np.bincount(edits.fix, edits.safe, forecast.size) * 2 >= np.bincount(edits.fix, minlength=forecast.size)
    progress("Ranking the fixes", 0.8)
    needs = {name: clauses.needs(allowed) for name, clauses in forecast.clauses.items()}
    needs = {
        name: rows[~rows.record.isin(excepted[name]) & (rows.record < len(county.records(name.split("_")[0])))]
        for name, rows in needs.items()
    }
    lead = county.comparisons[0]
    first, rest = (
        _sets(needs[lead]),
        sum((_sets(rows) for name, rows in needs.items() if name != lead), Counter[frozenset[int]]()),
    )
    order = rank(
        [
            tier
            for sets in (first, rest)
            for tier in ({fixes: n for fixes, n in sets.items() if all(safe[fix] for fix in fixes)}, sets)
        ]
    )

    number = np.full(forecast.size, forecast.size + 1)
    number[order] = np.arange(len(order)) + 1
    edits = edits.assign(fix=number[edits.fix])[number[edits.fix] <= len(order)].sort_values(
        "fix", kind="stable", ignore_index=True
    )
    fixes = _describe(county, edits).assign(id=np.array(order, int), safe=safe[order])
    for name, rate in today.items():
        gained, joined_in = (step[order] for step in forecast.steps(name, number, excepted[name]))
        fixes[f"{name}_recovered"] = gained
        fixes[f"{name}_rate"] = (
            (rate.matched + np.cumsum(gained)) * 10_000 // np.maximum(rate.compared + np.cumsum(joined_in), 1) / 10_000
        )
        if name == lead:
            fixes["recovered"], fixes["matched_after"], fixes["rate_after"] = (
                gained,
                rate.matched + np.cumsum(gained),
                fixes[f"{name}_rate"],
            )
    needs = {name: rows.assign(fix=number[rows.fix]).sort_values(["record", "fix"]) for name, rows in needs.items()}
    return Plan(fixes, edits, new_points, needs, lead, today, forecast, excepted)


def _sets(needs: pd.DataFrame) -> Counter[frozenset[int]]:
    listed = gather(needs.record.to_numpy(), needs.fix, pd.RangeIndex(needs.record.max() + 1 if len(needs) else 0), " ")
    counts: Counter[frozenset[int]] = Counter()
    for fixes, records in listed[listed != ""].value_counts().items():
        counts[frozenset(map(int, fixes.split()))] += records
    return counts


def feature_names(county: County, edits: pd.DataFrame) -> pd.Series:
    """Name the feature or the line that each edit changes."""
    names = [texts([], edits.index[:0])]
    for table, rows in edits.groupby("table"):
        records = county.records(table)
        positions = np.where(rows.field == ADD, -1, rows.row)
        if table in county.extracts:
            lines = pick(records[["file", "line"]], positions, rows.index)
            names.append(joined([lines.file, lines.line], " line "))
        else:
            names.append(pick(records[["id"]], positions, rows.index).id)
    return pd.concat(names).reindex(edits.index)


def _numbers_moved(county: County, edits: pd.DataFrame) -> pd.Series:
    """A change of zone seldom covers a whole street, so it names its numbers."""
    moved = [
        pick(county.records(table)[["low", "high"]], rows.row.to_numpy()).assign(fix=rows.fix.to_numpy())
        for table, rows in edits[edits.kind.isin(["rezone_records", "rezone_points"])].groupby("table")
    ]
    if not moved:
        return texts([])
    spans = pd.concat(moved).groupby("fix").agg({"low": "min", "high": "max"}).assign(parity=BOTH)
    return ", at " + range_text(spans)


def _describe(county: County, edits: pd.DataFrame) -> pd.DataFrame:
    fixes = edits.drop_duplicates("fix").set_index("fix")[["kind", "action", "table", "old", "new", "evidence"]]
    index = pd.RangeIndex(len(fixes))
    fields = edits.drop_duplicates(["fix", "field"])
    # The MSAG comes first, because the carrier changes it and the ALI follows.
    features = (
        edits.assign(name=feature_names(county, edits), later=edits.table == "ali")
        .drop_duplicates(["fix", "name"])
        .sort_values(["fix", "later"], kind="stable")
    )
    listed = features[features.groupby("fix").cumcount() < _FEATURES_LISTED]
    more = features.groupby("fix").size().to_numpy() - _FEATURES_LISTED
    touches = {table: np.isin(fixes.index, edits.fix[edits.table == table]) for table in ("ali", "msag")}
    where = choose(
        fixes.index,
        {
            "": fixes.kind == "trim_msag",
            " in the MSAG and ALI": touches["ali"] & touches["msag"],
            " in the MSAG": touches["msag"],
            " in the ALI": touches["ali"],
        },
    )
    return fixes.assign(
        evidence=short_ids(fixes.evidence),
        action=short_ids(fixes.action) + where + _numbers_moved(county, edits).reindex(fixes.index, fill_value=""),
        owner=choose(fixes.index, {CARRIER: fixes.table.isin(["ali", "msag"])}, GIS),
        field=gather(fields.fix.to_numpy() - 1, fields.field.replace(_FIELD_TITLES), index, ", ").array,
        features=phrase(
            gather(listed.fix.to_numpy() - 1, listed.name, index, ", "),
            (texts(more) + " more").where(more > 0, ""),
            separator=" and ",
        ).array,
        key=per_value(fixes.action, lambda action: hashlib.blake2b(action.encode(), digest_size=8).hexdigest()),
    )
