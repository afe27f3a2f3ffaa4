"""The steps that the commands and the window share."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from app.project.store import ACCEPTED, REJECTED, Outcome, PastRun, Project
from msag.run import Run
from msag.writing.files import protect_inputs, require_writable
from parsing.errors import InputError


class Change(NamedTuple):
    """How one comparison's failures differ from those of the run before."""

    new: frozenset[str]
    fixed: int
    still: int

    def __str__(self) -> str:
        return f"{len(self.new):,} new, {self.fixed:,} fixed, {self.still:,} still failing"


def summarize(run: Run) -> PastRun:
    """Reduce a run to what a project keeps: rates, and hashes of the failing records."""
    outcomes = {
        name: Outcome(each.rate, " ".join(each.keys.drop_duplicates().sort_values().tolist()))
        for name, each in run.comparisons.items()
    }
    return PastRun(run.started.isoformat(timespec="seconds"), outcomes)


def changes_since_last(history: list[PastRun]) -> dict[str, Change]:
    """Compare the last run with the one before it."""
    if len(history) < 2:
        return {}
    changes = {}
    for name, outcome in history[-1].outcomes.items():
        earlier = history[-2].outcomes.get(name)
        if earlier and earlier.failing is not None and outcome.failing is not None:
            before, now = frozenset(earlier.failing.split()), frozenset(outcome.failing.split())
            changes[name] = Change(now - before, len(before - now), len(now & before))
    return changes


def decided(run: Run, project: Project, decision: str) -> list[int]:
    """Return the numbers of the fixes that the project has accepted, or rejected."""
    return run.fix_numbers([key for key, made in project.marks("decisions").items() if made == decision])


def chosen_fixes(run: Run, project: Project, which: str | None) -> list[int]:
    """Read ``--apply``. By default it is a project's accepted fixes, or else the safe ones that are not rejected."""
    fixes, accepted = run.plan.fixes, decided(run, project, ACCEPTED)
    which = (which or ("accepted" if accepted else "safe")).lower().replace(" ", "")
    if which == "accepted":
        return accepted
    if which in ("safe", "all"):
        return fixes.index[fixes.safe | (which == "all")].difference(decided(run, project, REJECTED)).tolist()
    if not re.fullmatch(r"(\d{1,9}(-\d{1,9})?,?)+", which, re.ASCII):
        raise InputError(f"--apply takes safe, all, accepted, a count, or a list such as 1-5,9; not '{which}'.")
    spans = (
        [("1", which)]
        if which.isdigit()
        else [(span.split("-")[0], span.split("-")[-1]) for span in which.split(",") if span]
    )
    return [number for number in fixes.index if any(int(first) <= number <= int(last) for first, last in spans)]


def guard_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Refuse outputs that are locked, or that are inputs."""
    wanted = [path for path in outputs if path]
    protect_inputs(wanted, [path for path in inputs if path])
    for path in wanted:
        require_writable(path)


def require_suffix(path: Path | None, *suffixes: str) -> None:
    if path and path.suffix.lower() not in suffixes:
        raise InputError(f"{path.name} must end in {' or '.join(suffixes)}.")
