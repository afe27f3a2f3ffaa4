"""What the Edit menu changes in a project. Exceptions and decisions can be undone."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QUndoCommand, QUndoStack

from app.window import dialogs
from msag.checks.survey import Limits
from msag.compare.rules import Tolerances
from parsing.columnar.frames import counted
from parsing.errors import InputError

if TYPE_CHECKING:
    from app.window.main import MainWindow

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
Marks = Mapping[str, str]


class _SetMarks(QUndoCommand):
    def __init__(self, text: str, store: Callable[[Marks], None], before: Marks, after: Marks) -> None:
        super().__init__(text)
        self._store, self._before, self._after = store, {key: before.get(key, "") for key in after}, after

    def redo(self) -> None:
        self._store(self._after)

    def undo(self) -> None:
        self._store(self._before)


class Edits:
    def __init__(self, shell: "MainWindow") -> None:
        self.shell, self.history = shell, QUndoStack(shell)

    def set_marks(self, table: str, marks: Marks, text: str) -> None:
        """Set ``exceptions`` or ``decisions`` by key; a blank removes one."""
        if marks:
            self.history.push(
                _SetMarks(text, partial(self._store, table), self.shell.session.project.marks(table), marks)
            )

    def _store(self, table: str, marks: Marks) -> None:
        try:
            self.shell.session.project.set_marks(table, marks)
        except InputError as error:
            self.shell.report_failure(error)
        if table == "exceptions":
            self.shell.start(self.shell.session.apply_exceptions)
        else:
            self.shell.refresh()

    def add_exceptions(self, keys: list[str], noun: str) -> None:
        used = list(dict.fromkeys([*self.shell.session.project.marks("exceptions").values(), *_REASONS]))
        question = (
            "Exceptions are for real situations that the rules call errors.\nThe reason for "
            f"{counted(len(keys), noun)}:"
        )
        if keys and (reason := dialogs.ask_text(self.shell, "Mark as exception", question, used)):
            self.set_marks("exceptions", dict.fromkeys(keys, reason), "Mark as exception")

    def remove_exceptions(self, keys: list[str]) -> None:
        self.set_marks("exceptions", dict.fromkeys(keys, ""), "Remove exception")

    def aliases(self) -> None:
        inputs = self.shell.session.inputs
        if (aliases := dialogs.ask_aliases(self.shell, inputs.gis.own_aliases)) is not None:
            self.shell.session.project.inputs = replace(inputs, gis=replace(inputs.gis, own_aliases=aliases))
            self.shell.refresh()

    def tolerances(self) -> None:
        session = self.shell.session
        now = asdict(session.inputs.tolerances) | asdict(session.project.limits)
        if chosen := dialogs.ask_distances(
            self.shell, {name: (meaning, now[name]) for name, meaning in _DISTANCES.items()}
        ):
            session.project.inputs = replace(
                session.inputs, tolerances=Tolerances(chosen.pop("block"), chosen.pop("side"))
            )
            session.project.limits = Limits.of(chosen)
            self.shell.refresh()
