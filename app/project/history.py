"""What a project keeps of each run, and what changed from one to the next."""

from typing import NamedTuple

from msag.compare.rates import Rate
from msag.compare.terms import Comparison
from msag.run import Run


class PastOutcome(NamedTuple):
    """What is kept of one comparison in one run."""

    rate: Rate
    failing: frozenset[str] | None
    """The keys of its failing records. Only the last two runs keep them."""


class PastRun(NamedTuple):
    started: str
    outcomes: dict[Comparison, PastOutcome]

    def is_of_the_same_data(self, other: "PastRun") -> bool:
        """Exceptions change how many records are compared, but not which fail."""
        ours = {name: (outcome.rate.matched, outcome.failing) for name, outcome in self.outcomes.items()}
        theirs = {name: (outcome.rate.matched, outcome.failing) for name, outcome in other.outcomes.items()}
        return ours == theirs


class Change(NamedTuple):
    """How one comparison's failures differ from those of the run before."""

    new: frozenset[str]
    fixed: int
    still: int

    def __str__(self) -> str:
        return f"{len(self.new):,} new, {self.fixed:,} fixed, {self.still:,} still failing"


def summarize(run: Run) -> PastRun:
    outcomes = {name: PastOutcome(each.rate, frozenset(each.keys.tolist())) for name, each in run.outcomes.items()}
    return PastRun(run.started.isoformat(timespec="seconds"), outcomes)


def followed_by(history: list[PastRun], run: PastRun) -> list[PastRun]:
    """A run on the same data as the last replaces it, so that reopening a project adds no history."""
    if history and history[-1].is_of_the_same_data(run):
        return [*history[:-1], run._replace(started=history[-1].started)]
    return [*history, run]


def changes_since_last(history: list[PastRun]) -> dict[Comparison, Change]:
    """Compare the last run with the one before it."""
    if len(history) < 2:
        return {}
    changes = {}
    for comparison, outcome in history[-1].outcomes.items():
        earlier = history[-2].outcomes.get(comparison)
        before = earlier.failing if earlier else None
        now = outcome.failing
        if before is not None and now is not None:
            changes[comparison] = Change(new=now - before, fixed=len(before - now), still=len(now & before))
    return changes
