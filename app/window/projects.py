"""Starting, opening and saving projects."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.project.database import SUFFIX
from app.session.session import Session
from app.window import dialogs
from app.window.dialogs import Leaving
from app.window.jobs import JobRunner
from app.window.preferences import Preferences
from app.window.workspace import Workspace
from parsing.errors import InputError

_KINDS = f"MSAG Sync projects (*{SUFFIX})"


class Projects(QObject):
    said = Signal(str)
    remembered = Signal()
    """The list of recent projects has changed."""
    ready_to_run = Signal()
    """A project has been opened, and all its inputs are in order."""

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, preferences: Preferences) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._preferences = preferences
        self.guards: list[Callable[[], bool]] = []
        """Each asks about work that a project does not keep, and says whether it may be left."""

    def may_leave(self) -> bool:
        """Offer to save work that is in no project, and say whether to go on."""
        if not all(guard() for guard in self.guards):
            return False
        if not self._workspace.session.has_unsaved_work:
            return True
        answer = dialogs.ask_to_save(self._parent)
        if answer is Leaving.SAVE:
            return self.save_as()
        return answer is Leaving.DISCARD

    def new(self) -> bool:
        if not self.may_leave():
            return False
        self._workspace.adopt(Session())
        return True

    def choose(self) -> None:
        if path := dialogs.ask_file(self._parent, "Open a project", _KINDS):
            self.open(path)

    def open(self, path: Path) -> None:
        if not self.may_leave():
            return
        try:
            session = Session(path)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
            return
        self._remember(path)
        self._workspace.adopt(session)
        if backup := session.project.database.backup:
            self._tell_of_upgrade(path, backup)
        try:
            session.project.database.require_savable()
        except InputError as error:
            dialogs.report_failure(self._parent, error)
        self._jobs.start(partial(session.use, session.inputs), lambda _: self._offer_to_run())

    def _tell_of_upgrade(self, path: Path, backup: Path) -> None:
        """In a dialog, since the run that follows would wipe it from the status bar."""
        text = f"{path.name} was upgraded to this version's format.\n\nThe old file is kept as {backup}"
        dialogs.inform(self._parent, text)

    def _offer_to_run(self) -> None:
        if self._workspace.session.can_run:
            self.ready_to_run.emit()

    def save(self) -> None:
        if self._workspace.session.project.path:
            self.said.emit("Saved. Every change is saved as you make it.")
        else:
            self.save_as()

    def save_as(self) -> bool:
        path = dialogs.ask_where(self._parent, "Save the project", self._suggested_path(), _KINDS)
        if not path:
            return False
        try:
            self._workspace.session.save_as(path)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
            return False
        self._remember(path)
        self._workspace.changed.emit()
        self.said.emit(f"Saved {path}. From now on, every change is saved as you make it.")
        return True

    def _suggested_path(self) -> Path:
        session = self._workspace.session
        inputs = [*session.inputs.ali, *session.inputs.gis.gis]
        folder = inputs[0].parent if inputs else Path.home()
        return session.project.path or folder / f"County{SUFFIX}"

    def _remember(self, path: Path) -> None:
        self._preferences.remember_project(path)
        self.remembered.emit()
