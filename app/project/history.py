"""What a project keeps of each run, which runs count as one, and which the latest is compared with."""

import hashlib
from dataclasses import asdict
from typing import NamedTuple

from msag.compare.inputs import Inputs
from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison
from msag.history.failures import failures_to_keep, packed
from msag.run import Run


class PastOutcome(NamedTuple):
    """What is kept of one comparison in one run."""

    rate: Rate
    failing: frozenset[str] | None
    """The keys of its failing records. Old runs give them up, unless they have a name."""
    reading: str = ""
    """A digest of the choices under which its files were read and compared; blank if they are not known."""
    described: bytes = b""
    """Its failures, packed, on their way into the project. `PastRuns.failures` reads them back."""


class PastRun(NamedTuple):
    started: str
    outcomes: dict[Comparison, PastOutcome]
    number: int = 0
    name: str = ""
    is_baseline: bool = False
    """Whether the user chose it as the run to compare with."""
    files: str = ""
    """A digest of its files' names, sizes and times of change; blank if they are not known."""

    @property
    def day(self) -> str:
        return self.started.partition("T")[0]

    @property
    def has_failures(self) -> bool:
        return any(outcome.failing is not None for outcome in self.outcomes.values())

    def is_of_the_same_data(self, other: "PastRun") -> bool:
        """Unchanged files are the same data however they are read. Exceptions do not change which records fail."""
        ours = {name: (outcome.rate.matched, outcome.failing) for name, outcome in self.outcomes.items()}
        theirs = {name: (outcome.rate.matched, outcome.failing) for name, outcome in other.outcomes.items()}
        return ours == theirs or (self.files != "" and self.files == other.files)


def summarize(run: Run, describe: bool = True) -> PastRun:
    outcomes = {
        name: PastOutcome(
            rate=outcome.rate,
            failing=frozenset(outcome.keys.to_numpy(object)),
            reading=_reading(run.snapshot.inputs, name),
            described=packed(failures_to_keep(outcome)) if describe else b"",
        )
        for name, outcome in run.outcomes.items()
    }
    return PastRun(run.started.isoformat(timespec="seconds"), outcomes, files=_files(run.snapshot))


def _digest(values: object) -> str:
    return hashlib.blake2b(repr(values).encode(), digest_size=8).hexdigest()


def _files(snapshot: Snapshot) -> str:
    """Aliases and layouts are ways of reading the data, and no part of it."""
    layers = [layer for kind, layer in snapshot.gis.layers.items() if kind != "aliases"]
    read = [part.fingerprint for layer in layers for part in layer.parts]
    read += [file.fingerprint for extract in snapshot.extracts.values() for file in extract.files]
    return _digest(sorted({(stamp.name, stamp.size, stamp.modified) for each in read for stamp in each.stamps}))


def _reading(inputs: Inputs, comparison: Comparison) -> str:
    """A choice that follows an extract to next month's file is the same choice."""
    kinds = (comparison.source, comparison.target, "zones")
    choices = {
        (kind, role.partition("@")[0], header) for kind in kinds for role, header in inputs.gis.overrides(kind).items()
    }
    distances = list(map(float, asdict(inputs.tolerances).values())) if comparison is Comparison.POINTS_ROADS else []
    return _digest((sorted(choices), distances))


def followed_by(history: list[PastRun], run: PastRun) -> list[PastRun]:
    """A run on the same data as the last replaces it, so neither reopening a project nor a correction adds history."""
    if not history:
        return [run._replace(number=1)]
    last = history[-1]
    if last.is_of_the_same_data(run):
        return [*history[:-1], last._replace(outcomes=run.outcomes, files=run.files)]
    return [*history, run._replace(number=last.number + 1)]


def baseline_of(history: list[PastRun]) -> PastRun | None:
    """Return the run that the last is compared with: the chosen one, else the last of an earlier day, else the first.

    A day's work usually takes several runs, and all of them are measured from where that day began.
    """
    earlier = [run for run in history[:-1] if run.has_failures]
    chosen = [run for run in earlier if run.is_baseline]
    of_other_days = [run for run in earlier if run.day != history[-1].day]
    return next(iter([*chosen, *of_other_days[-1:], *earlier]), None)
