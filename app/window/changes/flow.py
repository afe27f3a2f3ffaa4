"""From writing a change, through its preview, to a step that can be undone."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.project.store import Decision, Marks
from app.window import dialogs
from app.window.changes.editor import ask_change
from app.window.changes.preview import Preview, is_accepted, preview_of
from app.window.edits import Edits
from app.window.jobs import JobRunner
from app.window.workspace import Workspace
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.own import subjects
from msag.own.subjects import Subject
from msag.reports.repairs import NONE_CERTAIN, as_one
from msag.requests.items import Item
from msag.run import Run
from parsing.columnar.progress import Progress
from parsing.errors import InputError

_MOST_RECORDS = 5_000  # in one dialog; nobody reads more, and a ripple serves for a whole street or zone


class ChangeFlow(QObject):
    said = Signal(str)

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, edits: Edits) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._edits = edits

    @property
    def _run(self) -> Run:
        run = self._workspace.session.run
        assert run
        return run

    def of_fix(self, number: int) -> None:
        self._write(subjects.of_fix(self._run, number))

    def of_records(self, comparison: Comparison, rows: np.ndarray) -> None:
        if len(rows) > _MOST_RECORDS:
            dialogs.inform(self._parent, f"Select no more than {_MOST_RECORDS:,} records for one change.")
        elif len(rows):
            self._write(subjects.of_records(self._run, Comparison(comparison), rows))

    def of_features(self, source: Source, rows: np.ndarray) -> None:
        self._write(subjects.of_features(self._run.snapshot, Source(source), rows[:_MOST_RECORDS]))

    def of_findings(self, keys: list[str] | None) -> None:
        """Offer the repairs for some findings, or for all."""
        if repairs := self._workspace.session.open_repairs(keys):
            self.offer(lambda _: as_one(repairs))
        else:
            dialogs.inform(self._parent, NONE_CERTAIN)

    def new_msag_row(self) -> None:
        self._write(Subject(records=()))

    def _write(self, subject: Subject) -> None:
        if written := ask_change(self._parent, self._run, subject):
            change, replacing = written
            self.offer(lambda _: change, replacing=replacing)

    def offer(
        self, build: Callable[[Snapshot], Item], also: Callable[[int], None] | None = None, replacing: int = 0
    ) -> None:
        """Build a change off the interface thread, preview it, and if it is accepted give ``also`` its number."""
        session = self._workspace.session

        def weigh(progress: Progress) -> Preview:
            progress("Trying the change", 0.2)
            return preview_of(session, build(self._run.snapshot), replacing)

        self._jobs.start(weigh, partial(self._decide, also, replacing))

    def _decide(self, also: Callable[[int], None] | None, replacing: int, preview: Preview) -> None:
        if not is_accepted(self._parent, preview):
            return
        session = self._workspace.session
        try:
            number = session.add_change(preview.change)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
            return
        if also:
            also(number)
        after = self._rejection(replacing, number)
        before = {
            table: {key: session.project.marks(table).get(key, "") for key in own} for table, own in after.items()
        }
        do, undo = partial(self._set, number, False, after), partial(self._set, number, True, before)
        self._edits.push(f"Your change {number}", do, undo)
        self.said.emit(f"Accepted as your change {number}. It is listed on the Fixes page, and goes out when you send.")

    def _rejection(self, fix: int, change: int) -> dict[Marks, dict[str, str]]:
        if not fix:
            return {}
        key = self._run.plan.fixes.key[fix]
        return {
            Marks.DECISIONS: {key: Decision.REJECTED},
            Marks.REJECTION_REASONS: {key: f"Replaced by your change {change}"},
        }

    def _set(self, number: int, is_withdrawn: bool, marks: dict[Marks, dict[str, str]]) -> None:
        session = self._workspace.session
        session.set_withdrawn(number, is_withdrawn)
        for table, own in marks.items():
            session.project.set_marks(table, own)
