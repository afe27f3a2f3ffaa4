"""A ranked list of fixes, and what any choice of them would give."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from msag.compare.rates import BENCHMARK, Rate, shown_rates
from msag.compare.terms import Comparison
from msag.fixes.forecast import Forecast, gains, rate_with
from msag.fixes.tables import Fixes, Kind, Needs, PlannedEdits, Requirements, Steps


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """Fixes, best first. Safe ones that raise the `lead` comparison come before those that need review."""

    fixes: Fixes
    edits: PlannedEdits
    needs: Mapping[Comparison, Needs]
    requirements: Requirements
    today: Mapping[Comparison, Rate]
    excepted: Mapping[Comparison, np.ndarray]
    forecast: Forecast
    number_of: np.ndarray
    """For each fix of the forecast, its number here; one past the last for those that were dropped."""
    rejected: frozenset[int] = frozenset()
    """They keep their numbers, but are off the `path`."""

    @cached_property
    def path(self) -> list[int]:
        """The fixes that are not rejected, and rest on none that is."""
        return self.applicable(set(self.fixes.index.tolist()) - self.rejected)

    @cached_property
    def steps(self) -> dict[Comparison, Steps]:
        """Each comparison along the path. A fix that is off it recovers nothing, and leaves the rate as it was."""
        return self._steps_of(self.path) if self.rejected else self.proposed_steps

    @cached_property
    def proposed_steps(self) -> dict[Comparison, Steps]:
        """The steps as they would be if no fix were rejected."""
        return self._steps_of(self.fixes.index.tolist())

    def _steps_of(self, taken: list[int]) -> dict[Comparison, Steps]:
        never = len(self.fixes) + 1
        places = np.where(np.isin(self.number_of, taken), self.number_of, never)
        is_msag_row = self.fixes.kind.isin([Kind.INSERT_MSAG, Kind.DELETE_MSAG])  # moves the count, but cures nothing
        steps = {}
        for comparison, today in self.today.items():
            gained = gains(self.forecast[comparison], places, self.excepted[comparison])
            matched, compared = (np.bincount(places, each, never + 1)[1:never].astype(np.int64) for each in gained)
            so_far = today.matched + np.cumsum(matched)
            rate = shown_rates(so_far, today.compared + np.cumsum(compared))
            columns = {"recovered": np.where(is_msag_row, 0, matched), "matched": so_far, "rate": rate}
            steps[comparison] = Steps.of(pd.DataFrame(columns, self.fixes.index))
        return steps

    def cured(self, comparison: Comparison) -> np.ndarray:
        """Return the failing records that the fixes on the path recover."""
        needing = self.needs[comparison].record.unique()
        if not self.rejected:
            return needing
        clauses = self.forecast[comparison]
        return np.intersect1d(needing, clauses.records[clauses.under(np.isin(self.number_of, self.path))])

    @property
    def lead(self) -> Comparison:
        return next(iter(self.today))

    @property
    def safe(self) -> list[int]:
        return self.fixes.index[self.fixes.safe].tolist()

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
        """Leave out of a choice each fix that needs one which is not in it."""
        chosen = set(numbers)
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
