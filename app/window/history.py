"""Naming and deleting past runs, and choosing the baseline."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.project.history import PastRun
from app.project.runs import PastRuns
from app.session.past import run_words
from app.window import dialogs
from app.window.jobs import JobRunner
from app.window.workspace import Workspace
from parsing.errors import InputError

_DELETE = "Delete the run"


class History(QObject):
    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs

    @property
    def _runs(self) -> PastRuns:
        return self._workspace.session.project.runs

    def name(self, run: PastRun) -> None:
        question = f"A name for run {run.number}, such as Sent to the state:"
        if name := dialogs.ask_text(self._parent, "Name the run", question, [run.name]):
            self._change(partial(self._runs.rename, run.number, name))

    def delete(self, run: PastRun) -> None:
        question = f"Delete {run_words(run)} from the history? This cannot be undone. No file or decision is touched."
        if dialogs.ask_which(self._parent, question, [_DELETE, "Keep it"], default="Keep it") == _DELETE:
            self._change(partial(self._runs.delete, run.number))

    def choose_baseline(self, run: PastRun | None) -> None:
        self._change(partial(self._runs.choose_baseline, run.number if run else None))

    def _change(self, change: Callable[[], None]) -> None:
        try:
            change()
        except InputError as error:
            dialogs.report_failure(self._parent, error)
        self._jobs.start(self._workspace.session.apply_history)
