"""The steps that the commands and the window share."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from app.project import format_1
from app.project.store import Decision, Marks, Project
from app.session.past import since_the_baseline
from app.session.ripples import remembering
from geocoder.gis.snapshot import Gis
from msag.checks.report import CheckReport, run_checks
from msag.checks.survey import CheckOptions
from msag.compare.snapshot import Snapshot
from msag.run import Run, synchronize
from msag.writing.files import protect_inputs, require_writable
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress, portion, silent
from parsing.errors import InputError


def compare(snapshot: Snapshot, project: Project, progress: Progress, is_kept: bool = True) -> Run:
    """Run the comparisons under a project's exceptions. Only one that ``is_kept`` need remember the GIS."""
    snapshot = remembering(snapshot, project) if is_kept else snapshot
    run = synchronize(snapshot, project.marks(Marks.EXCEPTIONS), portion(progress, 0, 0.95))
    format_1.adopt_history(project, run)
    format_1.adopt_exceptions(project, run)
    return since_the_baseline(with_exceptions(run, project, portion(progress, 0.95, 1)), project)


def with_exceptions(run: Run, project: Project, progress: Progress) -> Run:
    """Return a run as it stands under the project's present exceptions, which can bring other fixes."""
    run = run.with_exceptions(project.marks(Marks.EXCEPTIONS), progress)
    format_1.adopt_decisions(project, run)
    return with_decisions(run, project)


def with_decisions(run: Run, project: Project) -> Run:
    """Return a run as it stands under the project's present rejections and closed cases. It is quick."""
    if (closed := project.marks(Marks.CLOSED_CASES)) != run.closed_cases:
        run = replace(run, closed_cases=closed)
    return run.with_rejections(project.decided(Decision.REJECTED))


def check(gis: Gis, project: Project, options: CheckOptions, progress: Progress) -> CheckReport:
    """Run the quality checks under a project's exceptions."""
    report = run_checks(gis, options, progress)
    format_1.adopt_findings(project, report)
    return report.with_exceptions(project.marks(Marks.EXCEPTIONS))


def finish_upgrade(gis: Gis, project: Project) -> str:
    """Follow a comparison with this. Returns what to tell the user, if it was an upgraded project's first."""
    carried = format_1.finish_upgrade(project, lambda: check(gis, project, CheckOptions(limits=project.limits), silent))
    sentences = []
    if carried and (carried.unmet_decisions or carried.unmet_exceptions):
        unmet = f"{counted(carried.unmet_decisions, 'decision')} and {counted(carried.unmet_exceptions, 'exception')}"
        sentences.append(
            f"From the older version, {unmet} fit nothing in today's files, and are kept in case they do later. "
            "Either the fault is gone, or a layer without IDs is in another order: look over the road fixes before "
            "you accept them."
        )
    if carried and carried.by_position:
        sentences.append(
            f"The older version knew {counted(carried.by_position, 'quality exception')} only by a feature's position. "
            "If that layer has been reordered since, see on the Quality page that the right findings are excepted."
        )
    return " ".join(sentences)


def decided(run: Run, project: Project, decision: Decision) -> list[int]:
    """Return the numbers of the fixes that the project has accepted, or rejected."""
    return run.plan.numbers_of(project.decided(decision))


def guard_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Refuse outputs that are locked, or that are inputs."""
    wanted = [path for path in outputs if path]
    protect_inputs(wanted, [path for path in inputs if path])
    for path in wanted:
        require_writable(path)


def require_suffix(path: Path | None, *suffixes: str) -> None:
    if path and path.suffix.lower() not in suffixes:
        raise InputError(f"{path.name} must end in {' or '.join(suffixes)}.")
