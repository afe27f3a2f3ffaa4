"""Running the comparison, the quality checks and the rehearsal."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.session.previews import show_question
from app.window import dialogs
from app.window.jobs import JobRunner
from app.window.workspace import Workspace
from parsing.errors import InputError
from parsing.recognition.columns import UnsettledColumns


class Runs(QObject):
    compared = Signal()
    checked = Signal()
    rehearsed = Signal()
    stopped = Signal()
    """A run has failed, and one of the files needs attention."""

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs

    def compare(self) -> None:
        self._jobs.start(self._workspace.session.synchronize, lambda _: self._show_results(), self._find_cause)

    def _show_results(self) -> None:
        self.compared.emit()
        if advice := self._workspace.session.upgrade_advice:
            dialogs.inform(self._parent, advice)

    def check(self) -> None:
        self._jobs.start(self._workspace.session.check, lambda _: self.checked.emit(), self._find_cause)

    def rehearse(self) -> None:
        self._jobs.start(self._workspace.session.rehearse, lambda _: self.rehearsed.emit(), self._find_cause)

    def _find_cause(self, error: Exception) -> None:
        """Look at the files again, since they may have changed after they were added."""
        session = self._workspace.session
        if isinstance(error, InputError):
            self._jobs.start(partial(session.use, session.inputs), lambda _: self._show_cause(error))

    def _show_cause(self, error: InputError) -> None:
        previews = self._workspace.session.previews
        if isinstance(error, UnsettledColumns):
            show_question(previews, error)
        if any(preview.problem for preview in previews):
            self.stopped.emit()

    def check_against_last_delivery(self) -> None:
        path = dialogs.ask_file(self._parent, "The last delivery (for a geodatabase, any file inside it)")
        if not path:
            return
        session = self._workspace.session
        delivery = path.parent if path.suffix.lower() == ".shp" else path
        session.check_options = replace(session.check_options, previous=delivery)
        self.check()

    def check_against_neighbours(self) -> None:
        paths = dialogs.ask_files(
            self._parent, "Neighbors' boundaries and roads (for a geodatabase, any file inside it)"
        )
        if not paths:
            return
        session = self._workspace.session
        session.check_options = replace(session.check_options, neighbours=tuple(paths))
        self.check()
