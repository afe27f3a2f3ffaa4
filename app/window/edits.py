"""What the Edit menu changes in a project. Exceptions can be undone, as can any step that is pushed here."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QWidget

from app.project.store import Marks
from app.window import dialogs, forms
from app.window.forms import Distance
from app.window.jobs import JobRunner
from app.window.workspace import Workspace
from msag.checks.survey import Limits
from msag.compare.rules import Tolerances
from parsing.columnar.frames import counted
from parsing.columnar.progress import Cancelled, Progress
from parsing.errors import InputError

_REASONS = [
    "Addressed on the wrong side of the road",
    "Outside our jurisdiction",
    "Test or non-dialable record",
    "Verified in the field",
]
_DISTANCES = {
    "block": "A point may be nearer another block by",
    "side": "A point may be across the line by",
    "snap": "Road ends should meet when within",
    "boundary": "Features may leave the provisioning boundary by",
    "sliver": "Ignore gaps and overlaps thinner than",
    "zone": "Features may stray past other boundaries by",
}
MarksByKey = Mapping[str, str]
"""Reasons or decisions, by key. A blank removes one."""


class _Step(QUndoCommand):
    def __init__(self, text: str, do: Callable[[], object], undo: Callable[[], object]) -> None:
        super().__init__(text)
        self._do = do
        self._undo = undo

    def redo(self) -> None:
        self._do()

    def undo(self) -> None:
        self._undo()


class Edits(QObject):
    said = Signal(str)

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self.history = QUndoStack(self)
        workspace.replaced.connect(self.history.clear)

    def push(self, text: str, do: Callable[[], object], undo: Callable[[], object]) -> None:
        """Do something now, and put it on the undo stack. Redo calls ``do`` again. The pages follow each call."""
        undoing = partial(self._carry_out, undo, f"Undone: {text}.")
        self.history.push(_Step(text, partial(self._carry_out, do, f"{text}."), undoing))

    def _carry_out(self, act: Callable[[], object], outcome: str) -> None:
        try:
            act()
            self.said.emit(outcome)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
        self._workspace.session.apply_decisions()
        self._workspace.changed.emit()

    def push_to_ledger(self, text: str, do: Callable[[], object], undo: Callable[[], object], said: str = "") -> None:
        """Push a step that alters the own changes or the requests. A job then catches the session up with it."""
        undoing = partial(self._write_and_follow, undo, f"Undone: {text}.")
        self.history.push(_Step(text, partial(self._write_and_follow, do, said or f"{text}."), undoing))

    def _write_and_follow(self, act: Callable[[], object], outcome: str) -> None:
        session = self._workspace.session
        try:
            act()
        except InputError as error:
            dialogs.report_failure(self._parent, error)
            outcome = ""

        def follow(progress: Progress) -> None:
            with suppress(Cancelled):  # the project has changed, and the pages must not lag behind it
                progress("Working out the rates with your changes", 0.3)
            session.follow_the_ledger()

        self._jobs.start(follow, lambda _: self.said.emit(outcome))

    def add_exceptions(self, keys: list[str], noun: str) -> None:
        if not keys:
            return
        used = self._workspace.session.project.marks(Marks.EXCEPTIONS).values()
        suggestions = list(dict.fromkeys(["", *used, *_REASONS]))  # no reason fits unless it is chosen
        question = (
            "Exceptions are for real situations that the rules call errors.\n"
            f"The reason for {counted(len(keys), noun)}:"
        )
        if reason := dialogs.ask_text(self._parent, "Mark as exception", question, suggestions):
            self._set_exceptions(dict.fromkeys(keys, reason), "Mark as exception")

    def remove_exceptions(self, keys: list[str]) -> None:
        self._set_exceptions(dict.fromkeys(keys, ""), "Remove exception")

    def _set_exceptions(self, marks: MarksByKey, text: str) -> None:
        if marks:
            stored = self._workspace.session.project.marks(Marks.EXCEPTIONS)
            before = {key: stored.get(key, "") for key in marks}
            self.history.push(_Step(text, partial(self._store, marks), partial(self._store, before)))

    def _store(self, marks: MarksByKey) -> None:
        session = self._workspace.session
        try:
            session.project.set_marks(Marks.EXCEPTIONS, marks)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
        self._jobs.start(session.apply_exceptions)

    def aliases(self) -> None:
        session = self._workspace.session
        inputs = session.inputs
        aliases = forms.ask_aliases(self._parent, inputs.gis.own_aliases)
        if aliases is None:
            return
        session.project.inputs = replace(inputs, gis=replace(inputs.gis, own_aliases=aliases))
        self._workspace.changed.emit()

    def tolerances(self) -> None:
        session = self._workspace.session
        now = asdict(session.inputs.tolerances) | asdict(session.project.limits)
        distances = {name: Distance(meaning, now[name]) for name, meaning in _DISTANCES.items()}
        chosen = forms.ask_distances(self._parent, distances)
        if chosen is None:
            return
        tolerances = Tolerances(block=chosen.pop("block"), side=chosen.pop("side"))
        session.project.inputs = replace(session.inputs, tolerances=tolerances)
        session.project.limits = Limits.of(chosen)
        self._workspace.changed.emit()
