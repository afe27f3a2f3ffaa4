"""The state behind the window. It needs no widgets: they display it, and forward what the user does."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from app.project.store import ACCEPTED, PastRun, Project
from app.session import intake, jobs
from app.session.records import Records
from app.session.scene import Scene, build_scene
from geocoder.search.geocode import Geocoder
from msag.checks.report import CheckOptions, CheckReport, run_checks
from msag.compare.rates import Rate
from msag.compare.snapshot import County, Inputs, read_county
from msag.run import Run, synchronize
from parsing.columnar.progress import Progress, portion


@dataclass(eq=False)
class Results:
    """Everything worked out from one reading of the inputs."""

    inputs: Inputs
    county: County
    geocoder: Geocoder
    scene: Scene
    run: Run | None = None
    """None when there is only one layer, and so nothing to compare."""
    records: dict[str, Records] = field(default_factory=dict)
    changes: dict[str, jobs.Change] = field(default_factory=dict)
    history: list[PastRun] = field(default_factory=list)


class Session:
    """One open project.

    Methods that take ``progress`` are slow, and may run on another thread. Each changes the session only as its last
    act, so a failed or cancelled one leaves it as it was.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.project = Project(path)
        self.previews: list[intake.Preview] = []
        self.results: Results | None = None
        self.report: CheckReport | None = None
        self.check_options = CheckOptions()

    @property
    def inputs(self) -> Inputs:
        return self.project.inputs

    @property
    def run(self) -> Run | None:
        return self.results.run if self.results else None

    @property
    def is_stale(self) -> bool:
        """Whether the inputs or their settings have changed since the results were worked out."""
        return self.results is not None and self.results.inputs != self.inputs

    @property
    def can_run(self) -> bool:
        """Whether there is a GIS, and no input needs attention."""
        inputs = self.inputs
        has_gis = any(preview.kind in ("roads", "points") for preview in self.previews)
        return has_gis and not any(preview.problem(inputs) for preview in self.previews)

    @property
    def has_unsaved_work(self) -> bool:
        return not self.project.path and bool(
            self.project.marks("exceptions")
            or self.project.marks("decisions")
            or self.inputs.gis.fields
            or self.inputs.gis.own_aliases
        )

    def save_as(self, path: Path) -> None:
        jobs.guard_outputs([path], intake.paths_of(self.inputs))
        saved = self.project.save_as(path)
        if saved is not self.project:
            self.project.close()
        self.project = saved

    def add(self, paths: list[Path], progress: Progress) -> list[str]:
        """Add files or folders, and return a message for each that could not be used."""
        inputs, messages = intake.add_paths(self.inputs, paths, progress)
        self.use(inputs, progress)
        return messages

    def use(self, inputs: Inputs, progress: Progress) -> None:
        previews = intake.previews(inputs, progress)
        self.project.inputs, self.previews = inputs, previews

    def choose_column(self, key: str, header: str | None) -> None:
        """Choose a role's column: "" for none, or None to have it recognized again."""
        inputs = self.inputs
        fields = {name: value for name, value in {**inputs.gis.fields, key: header}.items() if value is not None}
        self.project.inputs = replace(inputs, gis=replace(inputs.gis, fields=fields))

    def synchronize(self, progress: Progress) -> None:
        inputs = self.inputs
        county = read_county(inputs, portion(progress, 0, 0.3))
        run = (
            synchronize(county, self.project.marks("exceptions"), portion(progress, 0.3, 0.75))
            if county.comparisons
            else None
        )
        progress("Preparing the look-up", 0.75)
        geocoder = Geocoder(county.gis)
        geocoder.warm_up()
        self._publish(inputs, county, geocoder, run, portion(progress, 0.85, 1))
        self.report = None

    def apply_exceptions(self, progress: Progress) -> None:
        """Bring the rates, fixes and findings up to date with the project's exceptions."""
        exceptions, results = self.project.marks("exceptions"), self.results
        if self.report:
            self.report = self.report.with_exceptions(exceptions)
        if (
            results
            and results.run
            and _of_records(exceptions) != _of_records(next(iter(results.run.comparisons.values())).exceptions)
        ):
            run = results.run.with_exceptions(exceptions, portion(progress, 0, 0.6))
            self._publish(results.inputs, results.county, results.geocoder, run, portion(progress, 0.6, 1))

    def _publish(self, inputs: Inputs, county: County, geocoder: Geocoder, run: Run | None, progress: Progress) -> None:
        progress("Drawing the map", 0)
        results = Results(inputs, county, geocoder, build_scene(county.gis, run), run)
        if run:
            summary = jobs.summarize(run)
            results.history = self.project.history_with(summary)
            results.changes = jobs.changes_since_last(results.history)
            for done, name in enumerate(run.comparisons, 1):
                progress("Listing the records", done / 5)
                results.records[name] = Records(run, name, results.changes[name].new if name in results.changes else ())
            self.project.record_run(summary)
        self.results = results

    def check(self, progress: Progress) -> None:
        if self.results:
            self.report = run_checks(
                self.results.county.gis,
                replace(self.check_options, limits=self.project.limits, exceptions=self.project.marks("exceptions")),
                progress,
            )

    def accepted(self) -> list[int]:
        return jobs.decided(self.run, self.project, ACCEPTED) if self.run else []

    def projected(self) -> dict[str, Rate]:
        """Return the rates that the accepted fixes would give."""
        return self.run.plan.projected(self.accepted()) if self.run else {}

    def writing(self, outputs: list[Path], write: Callable[[Progress], object]) -> Callable[[Progress], object]:
        """Return a job that writes files, once it is sure that none is locked or is an input."""

        def job(progress: Progress) -> object:
            jobs.guard_outputs(outputs, [*(self.results.county.paths() if self.results else ()), self.project.path])
            return write(progress)

        return job


def _of_records(exceptions: Mapping[str, str]) -> dict[str, str]:
    return {key: reason for key, reason in exceptions.items() if not key.startswith("check:")}
