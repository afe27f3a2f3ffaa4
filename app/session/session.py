"""The state behind the window. It needs no widgets: they display it, and forward what the user does."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from app.project.county import county_of
from app.project.history import PastRun, followed_by, summarize
from app.project.reserved_names import reserved_names
from app.project.store import Decision, Marks, Project
from app.session import intake, jobs, sending
from app.session.arrivals import Arrival, arrivals
from app.session.lists import ListReview
from app.session.newer_gis import NewerGis, newer_gis
from app.session.past import since_the_baseline
from app.session.previews import Preview, previews
from app.session.projection import Projection
from app.session.records import Records
from app.session.rehearsal import Telephones
from app.session.scene import Scene, build_scene, with_failures
from geocoder.gis.sources import holder_of
from geocoder.search.geocode import Geocoder
from msag.addressing.carriers import streets_in
from msag.checks.report import CheckReport
from msag.checks.survey import CheckOptions
from msag.compare.doubts import Doubt, column_doubts, gis_doubts
from msag.compare.inputs import Inputs
from msag.compare.rates import Rate
from msag.compare.snapshot import Snapshot, read_snapshot
from msag.compare.terms import Comparison, Source
from msag.orders.county import UNNAMED
from msag.outcome import Outcome
from msag.rehearsal.rehearse import rehearse
from msag.repairs.certain import Repairs, repairs_of
from msag.repairs.repair import Repair
from msag.reports.fixes import fix_list, step_columns
from msag.reports.inputs import unused_files
from msag.requests.covering import Covers, covers_in
from msag.requests.heeding import heeding
from msag.requests.items import Item
from msag.requests.ledger import Ledger
from msag.run import Run
from parsing.columnar.progress import Progress, portion
from parsing.tables.fingerprints import Shelf


@dataclass(frozen=True, eq=False, kw_only=True)
class Results:
    """Everything worked out from one snapshot."""

    snapshot: Snapshot
    geocoder: Geocoder
    scene: Scene
    run: Run | None = None
    """None when there is only one layer, and so nothing to compare."""
    fixes: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The fixes in words, by their numbers. Wording them is too slow to repeat at every click."""
    records: dict[Comparison, Records] = field(default_factory=dict)
    history: list[PastRun] = field(default_factory=list)

    @property
    def inputs(self) -> Inputs:
        return self.snapshot.inputs


class Waiting(NamedTuple):
    """Accepted fixes that cannot be applied yet, and those that must be accepted first, by their numbers."""

    fixes: list[int]
    needed: list[int]


class _Covered(NamedTuple):
    outcomes: Mapping[Comparison, Outcome]
    ledger: Ledger
    covers: Covers


class Session:
    """One open project.

    Methods that take ``progress`` are slow, and may run on another thread. Each changes the session only as its last
    act, so a failed or cancelled one leaves it as it was.
    """

    def __init__(self, path: Path | None = None) -> None:
        self.project = Project(path)
        self.previews: list[Preview] = []
        self.results: Results | None = None
        self.ledger = Ledger()
        """The project's own changes and requests, as they stand in the results."""
        self.report: CheckReport | None = None
        self.telephones: Telephones | None = None
        """The rehearsal of the results' snapshot, once it has been asked for."""
        self.list_review: ListReview | None = None
        self.repairs = Repairs()
        """For the report's findings."""
        self.check_options = CheckOptions()
        self.upgrade_advice = ""
        """What the last run has to say of a project from an older version."""
        self._shelf = Shelf()
        self._projection: Projection | None = None
        self._covered: _Covered | None = None

    @property
    def inputs(self) -> Inputs:
        return self.project.inputs

    @property
    def run(self) -> Run | None:
        return self.results.run if self.results else None

    def changed_files(self) -> list[Path]:
        """Return the inputs that have changed or vanished on disk since the results were read."""
        results = self.results
        return results.snapshot.changed_files() if results else []

    @property
    def is_stale(self) -> bool:
        """Whether the inputs or their settings have changed since the results were worked out."""
        return self.results is not None and (self.results.inputs != self.inputs or bool(self.changed_files()))

    @property
    def can_run(self) -> bool:
        """Whether there is a GIS, and no input needs attention."""
        has_gis = any(preview.kind in (Source.ROADS, Source.POINTS) for preview in self.previews)
        return has_gis and not any(preview.problem for preview in self.previews)

    def doubts(self) -> list[Doubt]:
        """Return the doubts about the reading. Until there has been a run, only the columns can raise any."""
        if self.results and not self.is_stale:
            return list(self.run.doubts) if self.run else gis_doubts(self.results.snapshot.gis)
        compared = [(each, each.columns) for each in self.previews if each.kind in list(Source)]
        return [
            doubt
            for preview, columns in compared
            if columns
            for doubt in column_doubts(Source(preview.kind), preview.name, columns)
        ]

    def left_out(self) -> list[str]:
        """Name the files and layers that were given, and that the last run did not use."""
        if not self.results or self.is_stale:
            return []
        snapshot = self.results.snapshot
        return [note.detail for note in unused_files(snapshot.gis, snapshot.paths(), brief=True)]

    @property
    def has_unsaved_work(self) -> bool:
        has_settings = intake.has_choices(self.inputs) or self.project.limits != CheckOptions().limits
        has_settings = has_settings or county_of(self.project) != UNNAMED
        has_work = has_settings or any(self.project.marks(table) for table in Marks) or bool(self.ledger.changes)
        has_work = has_work or bool(reserved_names(self.project))
        return has_work and not self.project.path

    def save_as(self, path: Path) -> None:
        jobs.guard_outputs([path], intake.paths_of(self.inputs))
        saved = self.project.save_as(path)
        if saved is not self.project:
            self.project.close()
        self.project = saved

    def add(self, paths: list[Path], progress: Progress) -> list[str]:
        """Add files or folders, and return a message for each that could not be used."""
        inputs, messages = intake.add_paths(self.inputs, paths, self._shelf, progress)
        self.use(inputs, progress)
        return messages

    def arrivals(self, before: Inputs) -> list[NewerGis | Arrival]:
        """Return the inputs added since ``before`` that seem to be another issue of one that is here."""
        return [*newer_gis(before, self.inputs, self._shelf), *arrivals(before, self.inputs, self._shelf)]

    def use(self, inputs: Inputs, progress: Progress) -> None:
        described = previews(inputs, self._shelf, progress)
        if inputs != self.inputs:
            self.project.inputs = inputs
        self.previews = described

    def synchronize(self, progress: Progress) -> None:
        snapshot = read_snapshot(self.inputs, portion(progress, 0, 0.3), self._shelf)
        run = jobs.compare(snapshot, self.project, portion(progress, 0.3, 0.75)) if snapshot.comparisons else None
        ledger = sending.ledger_of(snapshot, self.project)
        run = heeding(run, ledger) if run else None
        progress("Preparing the look-up", 0.75)
        geocoder = Geocoder(snapshot.gis, streets_in(snapshot.extracts.values()))
        geocoder.warm_up()
        self.results = self._worked_out(snapshot, geocoder, run, portion(progress, 0.85, 1))
        self.ledger = ledger
        self._projection = None
        self._covered = None
        self.report = None
        self.telephones = None
        self.upgrade_advice = jobs.finish_upgrade(snapshot.gis, self.project)
        self._shelf = Shelf()  # running again means reading again, whatever the disk says of the files' dates

    def apply_exceptions(self, progress: Progress) -> None:
        """Bring the rates, fixes and findings up to date with the project's exceptions."""
        results = self.results
        if results and results.run:
            run = jobs.with_exceptions(results.run, self.project, progress)
            if run is not results.run:
                self.results = self._excepted(results, heeding(run, self.ledger))
        if self.report:
            self.report = self.report.with_exceptions(self.project.marks(Marks.EXCEPTIONS))

    def _excepted(self, results: Results, run: Run) -> Results:
        """Redo only what exceptions change of the results, and record the new rates."""
        assert results.run
        changed = [outcome for name, outcome in run.outcomes.items() if outcome is not results.run.outcomes[name]]
        has_same_fixes = run.plan.fixes is results.run.plan.fixes
        fixes = results.fixes.assign(**step_columns(run.plan)) if has_same_fixes else fix_list(run)
        return replace(
            results,
            run=run,
            fixes=fixes.set_axis(run.plan.fixes.index),
            scene=with_failures(results.scene, changed),
            records={name: records.under(run) for name, records in results.records.items()},
            history=self._restated(results.history, run),
        )

    def _restated(self, history: list[PastRun], run: Run) -> list[PastRun]:
        """Record a run's new rates, or all of it again if it has been deleted from the history."""
        restated = followed_by(history, summarize(run, describe=False))
        if len(restated) > len(history):
            self.project.record_run(summarize(run))
            return self.project.history()
        self.project.runs.restate(restated[-1])
        return restated

    def apply_decisions(self) -> None:
        """Take the rejected fixes off the path, put back any that no longer are, and note the closed cases."""
        results = self.results
        if results and results.run:
            self._take_path(jobs.with_decisions(results.run, self.project))

    def _take_path(self, run: Run) -> None:
        """Adopt a run that has the same fixes, and perhaps another path through them."""
        if self.results and run is not self.results.run:
            self.results = replace(self.results, run=run, fixes=self.results.fixes.assign(**step_columns(run.plan)))

    def apply_history(self, progress: Progress) -> None:
        """Compare with the baseline again, after a past run has been named, deleted or chosen."""
        results = self.results
        if results and results.run:
            run = since_the_baseline(results.run, self.project)
            self.results = replace(results, run=run, history=self.project.history())

    def _worked_out(self, snapshot: Snapshot, geocoder: Geocoder, run: Run | None, progress: Progress) -> Results:
        """Prepare what the pages show, and then record the run."""
        progress("Drawing the map", 0)
        results = Results(snapshot=snapshot, geocoder=geocoder, scene=build_scene(snapshot.gis, run), run=run)
        if not run:
            return results
        records = {}
        for done, comparison in enumerate(run.outcomes, 1):
            progress("Listing the records", done / (len(run.outcomes) + 1))
            records[comparison] = Records(run, comparison)
        fixes = fix_list(run).set_axis(run.plan.fixes.index)
        self.project.record_run(summarize(run))
        return replace(results, fixes=fixes, records=records, history=self.project.history())

    def check(self, progress: Progress) -> None:
        """Check the GIS as it is on disk now: results that are stale or lacking are worked out first."""
        if self.is_stale or not self.results:
            self.synchronize(portion(progress, 0, 0.6))
            progress = portion(progress, 0.6, 1)
        if self.results:
            options = replace(self.check_options, limits=self.project.limits)
            snapshot = self.results.snapshot
            report = jobs.check(snapshot.gis, self.project, options, portion(progress, 0, 0.7))
            self.repairs = repairs_of(snapshot, report, portion(progress, 0.7, 1))
            self.report = report

    def open_repairs(self, findings: Iterable[str] | None = None) -> list[Repair]:
        """Return the repairs for some findings, or for all that are not excepted, less those accepted already."""
        if not self.report:
            return []
        wanted = set(self.report.findings.key)
        chosen = (edit for item in self.chosen() for edit in item.edits)
        return self.repairs.answering(wanted if findings is None else wanted.intersection(findings), chosen)

    def rehearse(self, progress: Progress) -> None:
        """Rehearse with the files as they are on disk now: results that are stale or lacking are worked out first."""
        if self.is_stale or not self.results:
            self.synchronize(portion(progress, 0, 0.7))
            progress = portion(progress, 0.7, 1)
        if self.results:
            rehearsal = rehearse(self.results.snapshot, portion(progress, 0, 0.7))
            progress("Listing the telephones", 0.7)
            self.telephones = Telephones(rehearsal)

    def accepted(self) -> list[int]:
        """Return the accepted fixes, less any that needs one which is not."""
        run = self.run
        return run.plan.applicable(jobs.decided(run, self.project, Decision.ACCEPTED)) if run else []

    def waiting(self) -> Waiting:
        """Return the accepted fixes that are left out, and the fixes that they still need."""
        run = self.run
        if not run:
            return Waiting(fixes=[], needed=[])
        chosen = set(jobs.decided(run, self.project, Decision.ACCEPTED)) - run.plan.set_aside
        left_out = sorted(chosen.difference(run.plan.applicable(chosen)))
        needed = [number for number in run.plan.required_by(left_out) if number not in chosen]
        return Waiting(fixes=left_out, needed=needed)

    def unsent(self) -> list[Item]:
        """Return what sending would send: the own changes and the accepted fixes that no request covers yet."""
        return sending.to_order(self.run, self.ledger, self.accepted()) if self.run else []

    def chosen(self, without_fix: int = 0) -> list[Item]:
        """Return those, and what is outstanding of the requests. What rests on a fix is left out with it."""
        if not self.run:
            return []
        return sending.chosen(self.run, self.ledger, self.run.plan.applicable(set(self.accepted()) - {without_fix}))

    def projected(self) -> dict[Comparison, Rate]:
        """Return the rates once all that is chosen is done. With own changes or requests, it takes a comparison."""
        projection = self.projection()
        return projection.rates() if projection else {}

    def projection(self) -> Projection | None:
        """Return the means to those rates, which keeps them until a choice or the results change."""
        run, fixes = self.run, self.accepted()
        if not run:
            return None
        if not (self._projection and self._projection.is_of(run, self.ledger, fixes)):
            self._projection = Projection(run, self.ledger, fixes)
        return self._projection

    def covers(self) -> Covers:
        """Return the requests and own changes that speak for each fix. No decision alters them, so they are kept."""
        assert self.run
        outcomes, kept = self.run.outcomes, self._covered
        if not (kept and kept.outcomes is outcomes and kept.ledger is self.ledger):
            kept = self._covered = _Covered(outcomes, self.ledger, covers_in(self.run, self.ledger))
        return kept.covers

    def send(self) -> list[Item]:
        """Record what is unsent as requests, and return those."""
        assert self.run
        sent = sending.send(self.run, self.project, self.ledger, self.accepted())
        self.follow_the_ledger()
        return sent

    def follow_the_ledger(self) -> None:
        """Catch up with the project's own changes and requests. It compares again, so it is slow."""
        if not self.results:
            return
        ledger = sending.ledger_of(self.results.snapshot, self.project)
        run = jobs.with_decisions(heeding(self.run, ledger), self.project) if self.run else None
        self.ledger = ledger
        if run:
            self._take_path(run)

    def writing(self, outputs: list[Path], write: Callable[[Progress], object]) -> Callable[[Progress], object]:
        """Return a job that writes files, once it is sure that none is locked or is an input."""

        def job(progress: Progress) -> object:
            read = self.results.snapshot.paths() if self.results else []
            shown = [holder_of(layer.path) or layer.path for layer in self.project.map_layers.all()]
            jobs.guard_outputs(outputs, [*read, *shown, self.project.path])
            return write(progress)

        return job
