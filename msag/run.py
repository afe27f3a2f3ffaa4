"""One synchronization run: from a snapshot to its results, causes and fixes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial
from typing import NamedTuple

import numpy as np

from msag.cases.working import Cases, work_cases
from msag.compare.crosschecks import Crosschecks, crosscheck
from msag.compare.doubts import Doubt, Sign, doubts_of
from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison
from msag.diagnosis.tables import Failures
from msag.fixes.excepting import with_same_fixes, with_streets_replanned
from msag.fixes.plan import Plan
from msag.fixes.planning import plan_fixes
from msag.history.movements import Since
from msag.outcome import Outcome, outcome_of
from parsing.columnar.cores import give_back, meanwhile, side_by_side
from parsing.columnar.progress import Progress, portion, silent
from parsing.errors import InputError


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    """The outcome of every comparison that the inputs allow."""

    snapshot: Snapshot
    outcomes: Mapping[Comparison, Outcome]
    crosschecks: Crosschecks
    doubts: tuple[Doubt, ...]
    plan: Plan
    started: datetime
    since: Since | None = None
    """What has changed since an earlier run, if a project has one."""
    cases: Cases | None = None
    closed_cases: Mapping[str, str] = field(default_factory=dict)
    """The note on each closed case, by its key."""

    def uncompared(self, comparison: Comparison) -> list[str]:
        """Return the zone fields that an extract has, and that a comparison had to leave out."""
        left_out = [doubt for doubt in self.doubts if doubt.sign is Sign.ZONE_UNCOMPARED]
        return [doubt.role for doubt in left_out if doubt.comparison is comparison]

    def meets(self, comparison: Comparison) -> bool:
        """Say whether a comparison is at the benchmark, with nothing left out that the carrier will compare."""
        return self.outcomes[comparison].rate.meets() and not self.uncompared(comparison)

    def with_exceptions(self, exceptions: Mapping[str, str], progress: Progress = silent) -> "Run":
        """Return the run with these exceptions instead, and new fixes if that excepts other records."""
        outcomes = {comparison: outcome.with_exceptions(exceptions) for comparison, outcome in self.outcomes.items()}
        if outcomes == self.outcomes:
            return self
        standing = _standing(outcomes)
        plan = with_same_fixes(self.plan, self.snapshot, *standing)
        if not plan:
            plan = with_streets_replanned(self.plan, self.snapshot, *standing, progress)
        return replace(self, outcomes=outcomes, plan=plan)

    def with_rejections(self, keys: Collection[str]) -> "Run":
        """Return the run with the fixes that have these keys, and no others, off its path."""
        rejected = frozenset(self.plan.numbers_of(keys))
        return self if rejected == self.plan.rejected else replace(self, plan=replace(self.plan, rejected=rejected))


def synchronize(snapshot: Snapshot, exceptions: Mapping[str, str] | None = None, progress: Progress = silent) -> Run:
    """Compare, diagnose and plan. ``exceptions`` gives the reason for each excepted record, by its key."""
    comparisons = snapshot.comparisons
    if not comparisons:
        raise InputError(
            "There is nothing to compare. Add an ALI file, or an MSAG with the roads, or both roads and points."
        )
    jobs = [partial(outcome_of, snapshot, comparison, exceptions or {}) for comparison in comparisons]
    give_back(snapshot.size)
    compared = side_by_side(jobs, snapshot.size, "Comparing the records", portion(progress, 0, 0.6))
    give_back(snapshot.size)
    outcomes = dict(zip(comparisons, compared, strict=True))
    progress("Cross-checking the extracts", 0.6)
    doubts = doubts_of(snapshot, {comparison: outcome.results for comparison, outcome in outcomes.items()})
    with meanwhile(partial(crosscheck, snapshot), snapshot.size) as crosschecks:
        plan = plan_fixes(snapshot, *_standing(outcomes), _is_understood(doubts), portion(progress, 0.65, 1))
        return Run(
            snapshot=snapshot,
            outcomes=outcomes,
            crosschecks=crosschecks(),
            doubts=doubts,
            plan=plan,
            started=datetime.now(),
            cases=work_cases(snapshot),
        )


def _is_understood(doubts: tuple[Doubt, ...]) -> bool:
    return all(doubt.sign is not Sign.MOSTLY_FAILING for doubt in doubts)


class _Standing(NamedTuple):
    """What planning needs to know of each comparison."""

    failures: dict[Comparison, Failures]
    today: dict[Comparison, Rate]
    excepted: dict[Comparison, np.ndarray]


def _standing(outcomes: Mapping[Comparison, Outcome]) -> _Standing:
    return _Standing(
        failures={comparison: outcome.failures for comparison, outcome in outcomes.items()},
        today={comparison: outcome.rate for comparison, outcome in outcomes.items()},
        excepted={comparison: outcome.excepted for comparison, outcome in outcomes.items()},
    )
