"""A ranked list of fixes, and what any choice of them would give."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from msag.compare.rates import BENCHMARK, Rate, shown_rates
from msag.compare.terms import Comparison, Source
from msag.fixes.clauses import Clauses
from msag.fixes.drafts import Groundwork
from msag.fixes.forecast import Forecast, gains, rate_with
from msag.fixes.tables import MSAG_ROW_KINDS, Fixes, Kind, Needs, PlannedEdits, Requirements, Steps


class Awaited(NamedTuple):
    """One comparison once the own changes and the requests are done. Records are known by their positions today."""

    rate: Rate
    matches: np.ndarray
    fails: np.ndarray
    """Two masks. A record that is deleted is in neither."""
    referred: np.ndarray
    clauses: Clauses
    """What the fixes, by their numbers, will do to the files as they are then."""
    rows_then: np.ndarray
    """Each record's position in those files, or -1."""
    excepted_then: np.ndarray

    def fails_with(self, chosen: np.ndarray) -> np.ndarray:
        """Mark the records that will fail with a mask of fixes as well."""
        is_touched = np.isin(self.rows_then, self.clauses.records)
        is_matched = np.isin(self.rows_then, self.clauses.records[self.clauses.under(chosen)])
        return np.where(is_touched, (self.matches | self.fails) & ~is_matched, self.fails)


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """Fixes, best first. Safe ones that raise the `lead` comparison come before those that need review."""

    fixes: Fixes
    edits: PlannedEdits
    needs: Mapping[Comparison, Needs]
    requirements: Requirements
    today: Mapping[Comparison, Rate]
    excepted: Mapping[Comparison, np.ndarray]
    groundwork: Groundwork
    number_of: np.ndarray
    """For each fix of the forecast, its number here; one past the last for those that were dropped."""
    rejected: frozenset[int] = frozenset()
    """They keep their numbers, but are off the `path`."""
    set_aside: frozenset[int] = frozenset()
    """Those that an own change or a request makes wrong or needless. They are never applied, even if accepted."""
    awaited: Mapping[Comparison, Awaited] = field(default_factory=dict)
    """Empty unless an own change or a request is still to be done."""

    @property
    def forecast(self) -> Forecast:
        return self.groundwork.forecast

    @cached_property
    def path(self) -> list[int]:
        """The fixes that are neither rejected nor set aside, and rest on none that is."""
        return self.applicable(set(self.fixes.index.tolist()) - self.rejected)

    @cached_property
    def steps(self) -> dict[Comparison, Steps]:
        """Each comparison along the path. A fix that is off it recovers nothing, and leaves the rate as it was."""
        return self._steps_of(self.path) if self.rejected or self.set_aside else self.proposed_steps

    @cached_property
    def proposed_steps(self) -> dict[Comparison, Steps]:
        """The steps as they would be if no fix were rejected."""
        return self._steps_of(self.fixes.index.tolist())

    def _steps_of(self, taken: list[int]) -> dict[Comparison, Steps]:
        never = len(self.fixes) + 1
        places = np.where(np.isin(self.number_of, taken), self.number_of, never)
        is_msag_row = self.fixes.kind.isin(MSAG_ROW_KINDS)  # moves the count, but cures nothing
        steps = {}
        for comparison, today in self.today.items():
            gained = gains(self.forecast[comparison], places, self.excepted[comparison])
            matched, compared = (np.bincount(places, each, never + 1)[1:never].astype(np.int64) for each in gained)
            so_far = today.matched + np.cumsum(matched)
            rate = shown_rates(so_far, today.compared + np.cumsum(compared))
            is_own_record = (self.fixes.kind == Kind.ADD_POINT) & (comparison.source is Source.POINTS)
            columns = {"recovered": np.where(is_msag_row | is_own_record, 0, matched), "matched": so_far, "rate": rate}
            steps[comparison] = Steps.of(pd.DataFrame(columns, self.fixes.index))
        return steps

    def cured(self, comparison: Comparison) -> np.ndarray:
        """Return records among which are all the failures that the path, or what is awaited, puts an end to."""
        awaited = self.awaited.get(comparison)
        if not awaited:
            return self._recovered(comparison, self.path)
        return np.flatnonzero(~(awaited.fails & awaited.fails_with(self.mask_of(self.path))))

    def attended(self, comparison: Comparison) -> np.ndarray:
        """Return those, and the records that are referred. Any other failure must be investigated."""
        awaited = self.awaited.get(comparison)
        return np.union1d(self.cured(comparison), awaited.referred) if awaited else self.cured(comparison)

    def _recovered(self, comparison: Comparison, numbers: list[int]) -> np.ndarray:
        records = self.needs[comparison].record.unique()
        if len(numbers) < len(self.fixes):
            clauses = self.forecast[comparison]
            records = np.intersect1d(records, clauses.records[clauses.under(np.isin(self.number_of, numbers))])
        return records

    def mask_of(self, numbers: list[int]) -> np.ndarray:
        """Return some fixes as the mask that `Awaited` takes."""
        return np.isin(np.arange(len(self.fixes) + 1), numbers)

    def within_reach(self, comparison: Comparison, numbers: Iterable[int]) -> Rate:
        """Return a comparison's rate with a choice of fixes, and with all that is awaited."""
        awaited = self.awaited.get(comparison)
        if not awaited:
            return self.projected(numbers)[comparison]
        return rate_with(awaited.clauses, self.mask_of(self.applicable(numbers)), awaited.rate, awaited.excepted_then)

    @property
    def lead(self) -> Comparison:
        return next(iter(self.today))

    @property
    def safe(self) -> list[int]:
        return self.fixes.index[self.fixes.safe & ~self.fixes.index.isin(list(self.set_aside))].tolist()

    @property
    def crossing(self) -> int | None:
        """The fix after which the lead comparison meets the benchmark, if it ever does; 0 if it does today."""
        if self.today[self.lead].meets():
            return 0
        steps = self.steps[self.lead]
        reached = steps.index[(steps.rate * 10_000).round() >= BENCHMARK * 100]
        return int(reached[0]) if len(reached) else None

    def numbers_of(self, keys: Collection[str]) -> list[int]:
        return self.fixes.index[self.fixes.key.isin(list(keys))].tolist()

    def required_by(self, numbers: Iterable[int]) -> list[int]:
        """Return the fixes that these are applied only with."""
        return sorted(set(self.requirements.required[self.requirements.fix.isin(list(numbers))]))

    def applicable(self, numbers: Iterable[int]) -> list[int]:
        """Leave out of a choice each fix that is set aside, or that needs one which is not in it."""
        chosen = set(numbers) - self.set_aside
        while unmet := chosen.intersection(self.requirements.fix[~self.requirements.required.isin(list(chosen))]):
            chosen -= unmet  # a row may rest on a range that rests on a rename
        return sorted(chosen)

    def edits_of(self, numbers: Iterable[int]) -> PlannedEdits:
        """Return exactly what a choice of fixes changes. Orders, copies and forecasts all start from this choice."""
        return self.edits[self.edits.fix.isin(self.applicable(numbers))]

    def projected(self, numbers: Iterable[int]) -> dict[Comparison, Rate]:
        """Return every comparison's rate with a choice of fixes applied."""
        chosen = np.isin(self.number_of, self.applicable(numbers))
        return {
            comparison: rate_with(self.forecast[comparison], chosen, rate, self.excepted[comparison])
            for comparison, rate in self.today.items()
        }
