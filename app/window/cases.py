"""Closing and reopening cases. Both can be undone."""

from functools import partial

from PySide6.QtWidgets import QWidget

from app.project.store import Marks
from app.window import dialogs
from app.window.edits import Edits
from app.window.workspace import Workspace
from parsing.columnar.frames import counted

_NOTES = ["Referred to the carrier", "Corrected in the GIS", "Corrected by the carrier", "No fault found"]


class CaseNotes:
    def __init__(self, parent: QWidget, workspace: Workspace, edits: Edits) -> None:
        self._parent = parent
        self._workspace = workspace
        self._edits = edits

    def close(self, keys: list[str]) -> None:
        question = f"What was done about {counted(len(keys), 'case')}?\nThe note goes in the report: name no caller."
        if keys and (note := dialogs.ask_text(self._parent, "Close with a note", question, _NOTES)):
            self._set("Close the case", dict.fromkeys(keys, note))

    def reopen(self, keys: list[str]) -> None:
        self._set("Reopen the case", dict.fromkeys(keys, ""))

    def _set(self, text: str, notes: dict[str, str]) -> None:
        stored = self._workspace.session.project.marks(Marks.CLOSED_CASES)
        before = {key: stored.get(key, "") for key in notes}
        self._edits.push(text, partial(self._store, notes), partial(self._store, before))

    def _store(self, notes: dict[str, str]) -> None:
        session = self._workspace.session
        session.project.set_marks(Marks.CLOSED_CASES, notes)
        session.apply_decisions()
