"""A ranked list of fixes, and what any choice of them would give."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from msag.compare.rates import BENCHMARK, Rate
from msag.compare.terms import Comparison
from msag.fixes.forecast import Forecast, rate_with
from msag.fixes.tables import Fixes, Needs, PlannedEdits, Requirements, Steps


@dataclass(frozen=True, eq=False, kw_only=True)
class Plan:
    """Fixes, best first. Safe ones that raise the `lead` comparison come before those that need review."""

    fixes: Fixes
    edits: PlannedEdits
    needs: Mapping[Comparison, Needs]
    requirements: Requirements
    steps: Mapping[Comparison, Steps]
    today: Mapping[Comparison, Rate]
    excepted: Mapping[Comparison, np.ndarray]
    forecast: Forecast
    number_of: np.ndarray
    """For each fix of the forecast, its number here; one past the last for those that were dropped."""

    @property
    def lead(self) -> Comparison:
        return next(iter(self.today))

    @property
    def safe(self) -> list[int]:
        return self.fixes.index[self.fixes.safe].tolist()

    @property
    def crossing(self) -> int | None:
        """The number of fixes after which the lead comparison meets the benchmark, if it ever does."""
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
