"""Adding, replacing and choosing among a project's files."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.error_log import user_folder
from app.project.database import SUFFIX
from app.session import intake
from app.session.arrivals import Arrival, Likeness, arrival_words, as_cases, replacing_the_older
from app.session.backdrop import imagery_among
from app.session.newer_gis import NewerGis, newer_gis_question, replacing_the_older_gis
from app.window import dialogs
from app.window.jobs import JobRunner
from app.window.projects import Projects
from app.window.workspace import Workspace
from msag.compare.inputs import Inputs
from msag.compare.terms import Source
from parsing.columnar.progress import Progress
from resources.sample.county import write_sample


def _is_folder(path: Path) -> bool:
    """Judge by name too, since the input may be gone. A layer inside a GeoPackage also has no suffix."""
    looks_like_one = path.is_dir() or path.suffix.lower() in ("", ".gdb")
    return looks_like_one and not path.parent.is_file()


class InputFiles(QObject):
    adding = Signal()
    sample_ready = Signal()
    cases_ready = Signal()
    imagery_given = Signal(list)

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, projects: Projects) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._projects = projects

    def add(self, paths: list[Path]) -> None:
        """Add files and folders, unless one is a project, which is opened instead."""
        projects = [path for path in paths if path.suffix.lower() == SUFFIX]
        if projects:
            self._projects.open(projects[0])
            return
        imagery, others = imagery_among(paths)
        if others:
            self.adding.emit()
            self._jobs.start(partial(self._take_in, others), self._follow_up)
        self.imagery_given.emit(imagery)

    def _take_in(self, paths: list[Path], progress: Progress) -> tuple[list[str], list[NewerGis | Arrival]]:
        session = self._workspace.session
        before = session.inputs
        messages = session.add(paths, progress)
        return messages, session.arrivals(before)

    def _follow_up(self, taken: tuple[list[str], list[NewerGis | Arrival]]) -> None:
        messages, arrivals = taken
        if messages:
            dialogs.warn(self._parent, "\n\n".join(messages))
        inputs = self._workspace.session.inputs
        for arrival in arrivals:
            inputs = (
                self._settle_gis(inputs, arrival) if isinstance(arrival, NewerGis) else self._settle(inputs, arrival)
            )
        self.use(inputs)

    def _settle_gis(self, inputs: Inputs, arrival: NewerGis) -> Inputs:
        answer = dialogs.ask_which(self._parent, newer_gis_question(arrival), ["Replace", "Keep both"])
        return replacing_the_older_gis(inputs, arrival) if answer == "Replace" else inputs

    def _settle(self, inputs: Inputs, arrival: Arrival) -> Inputs:
        ways = {"Replace": replacing_the_older}
        if arrival.likeness is Likeness.PART and arrival.source is Source.ALI:
            ways = {"It is a list of cases": as_cases, **ways}
        question = f"Replace {arrival.old.name} with {arrival.new.name}? Your column choices are kept."
        answer = dialogs.ask_which(self._parent, f"{arrival_words(arrival)}\n\n{question}", [*ways, "Keep both"])
        return ways[answer](inputs, arrival) if answer in ways else inputs

    def add_cases(self) -> None:
        if paths := dialogs.ask_files(self._parent, "Add discrepancy or no-record-found lists"):
            session = self._workspace.session
            inputs = intake.with_cases(session.inputs, [path.resolve() for path in paths])
            self._jobs.start(partial(session.use, inputs), lambda _: self._go_on_from_cases())

    def _go_on_from_cases(self) -> None:
        (self.cases_ready if self._workspace.session.can_run else self.adding).emit()

    def add_files(self) -> None:
        self.add(dialogs.ask_files(self._parent, "Add GIS, ALI or MSAG files"))

    def add_folder(self) -> None:
        if folder := dialogs.ask_folder(self._parent, "Add a folder or a geodatabase"):
            self.add([folder])

    def use(self, inputs: Inputs) -> None:
        session = self._workspace.session
        if inputs != session.inputs:
            self._jobs.start(partial(session.use, inputs))

    def replace(self, old: Path) -> None:
        ask = dialogs.ask_folder if _is_folder(old) else dialogs.ask_file
        if new := ask(self._parent, f"Replace {old.name}"):
            self.use(intake.relocated(self._workspace.session.inputs, old, new.resolve()))

    def remove(self, path: Path) -> None:
        self.use(intake.moved(self._workspace.session.inputs, {path: None}))

    def choose_column(self, key: str, header: str | None) -> None:
        """Every input is recognized again, since each is a witness to the others' columns."""
        self.use(intake.with_column(self._workspace.session.inputs, key, header))

    def try_sample(self) -> None:
        if self._projects.new():
            self._jobs.start(self._load_sample, lambda _: self.sample_ready.emit())

    def _load_sample(self, progress: Progress) -> None:
        progress("Making the sample county", 0)
        files = write_sample(user_folder() / "Sample county")
        self._workspace.session.add([files.gis, files.ali, files.msag], progress)
        self._workspace.session.synchronize(progress)
