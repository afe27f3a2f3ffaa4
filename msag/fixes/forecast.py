"""The exact outcome of any set of fixes. A mask of fixes has an unused place 0, since they count from 1."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison
from msag.fixes.clauses import Clauses, IsApplied, clauses_of
from msag.fixes.tables import PlannedEdits
from msag.fixes.versions import changeable
from parsing.columnar.cores import side_by_side

Forecast = Mapping[Comparison, Clauses]


class Standing(NamedTuple):
    """For some records, 1 or 0."""

    matched: np.ndarray
    compared: np.ndarray


def forecast(snapshot: Snapshot, edits: PlannedEdits, comparisons: Iterable[Comparison]) -> dict[Comparison, Clauses]:
    comparisons = list(comparisons)
    sources = {source for each in comparisons for source in (each.source, each.target)}
    tables = {source: changeable(snapshot, source, edits) for source in sources}
    jobs = [partial(clauses_of, snapshot, each, tables[each.source], tables[each.target]) for each in comparisons]
    return dict(zip(comparisons, side_by_side(jobs, len(edits)), strict=True))


def harmless(forecast: Forecast, fixes: int) -> np.ndarray:
    """Return a mask of the fixes that break no record that matches today, alone or all together."""
    allowed = np.ones(fixes + 1, bool)
    today = {comparison: clauses.under(~allowed) for comparison, clauses in forecast.items()}
    for comparison, clauses in forecast.items():
        record, fix = clauses.touches
        matches_alone = clauses.matches(record, fix, np.equal)
        allowed[fix[today[comparison][record] & ~matches_alone]] = False
    for comparison, clauses in forecast.items():
        record, fix = clauses.touches
        is_broken = today[comparison] & ~clauses.under(allowed)
        allowed[fix[is_broken[record]]] = False
    return allowed


def gains(clauses: Clauses, places: np.ndarray, excepted: np.ndarray) -> Standing:
    """Return what each fix adds to the records matched and compared, if fixes are applied in order of ``places``."""

    def is_applied(fixes: np.ndarray, reached: np.ndarray) -> np.ndarray:
        return places[fixes] <= reached

    record, fix = clauses.touches
    before = _standing(clauses, record, places[fix] - 1, is_applied, excepted)
    after = _standing(clauses, record, places[fix], is_applied, excepted)
    matched = np.bincount(fix, after.matched - before.matched, len(places))
    compared = np.bincount(fix, after.compared - before.compared, len(places))
    return Standing(matched.astype(np.int64), compared.astype(np.int64))


def rate_with(clauses: Clauses, chosen: np.ndarray, today: Rate, excepted: np.ndarray) -> Rate:
    """Return the rate with a mask of fixes applied."""
    every = np.arange(len(clauses.records))
    before = _standing(clauses, every, every, lambda fixes, _: np.zeros(fixes.shape, bool), excepted)
    after = _standing(clauses, every, every, lambda fixes, _: chosen[fixes], excepted)
    matched = after.matched.sum() - before.matched.sum()
    compared = after.compared.sum() - before.compared.sum()
    return Rate(today.matched + int(matched), today.compared + int(compared))


def _standing(
    clauses: Clauses, records: np.ndarray, scenarios: np.ndarray, is_applied: IsApplied, excepted: np.ndarray
) -> Standing:
    """An excepted record counts again once it matches."""
    matches = clauses.matches(records, scenarios, is_applied)
    is_left_out = np.isin(clauses.records[records], excepted) & ~matches
    counts = clauses.exists(records, scenarios, is_applied) & ~is_left_out
    return Standing(matches.astype(np.int64), counts.astype(np.int64))
