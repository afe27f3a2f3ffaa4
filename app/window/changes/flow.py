"""From writing a change, through its preview, to a step that can be undone."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from app.project.replacements import replace_fix, set_withdrawn
from app.project.store import Decision
from app.session.jobs import decided
from app.window import dialogs
from app.window.changes.editor import Editor
from app.window.changes.preview import Preview, is_accepted, preview_of
from app.window.edits import Edits
from app.window.jobs import JobRunner
from app.window.workspace import Workspace
from msag.cases.subject import of_case
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison, Source
from msag.fixes.chains import resting_on
from msag.own import subjects
from msag.own.fitting import fitted
from msag.own.subjects import Subject
from msag.reports.fix_standing import fallen_text
from msag.reports.repairs import NONE_CERTAIN, as_one
from msag.requests.items import Item
from msag.run import Run
from parsing.columnar.progress import Progress
from parsing.errors import InputError

_MOST_RECORDS = 5_000  # in one dialog; nobody reads more, and a ripple serves for a whole street or zone
_LISTED = "It is listed on the Fixes page, and goes out when you send."
_NOTHING_TO_CHANGE = (
    "These files have no record, row or feature to change for this case. "
    "Follow its suggestion, and close it with a note."
)


class _Form(NamedTuple):
    dialog: QDialog
    offer: Callable[[], None]


class ChangeFlow(QObject):
    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, edits: Edits) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._edits = edits
        self._form: _Form | None = None
        jobs.ended.connect(lambda is_cancelled: self._drop_form() if is_cancelled else None)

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

    def of_case(self, at: int) -> None:
        if subject := of_case(self._run, at):
            self._write(subject)
        else:
            dialogs.inform(self._parent, _NOTHING_TO_CHANGE)

    def of_findings(self, keys: list[str] | None) -> None:
        """Offer the repairs for some findings, or for all."""
        if repairs := self._workspace.session.open_repairs(keys):
            self.offer(partial(self._fitted, as_one(repairs), 0))
        else:
            dialogs.inform(self._parent, NONE_CERTAIN)

    def of_subject(self, subject: Subject) -> None:
        self._write(subject)

    def new_msag_row(self) -> None:
        self._write(Subject(records=()))

    def _write(self, subject: Subject) -> None:
        editor = Editor(self._parent, self._run, subject)

        def offer() -> None:
            assert editor.change
            self.offer(partial(self._fitted, editor.change, editor.replacing), editor.replacing)

        self.ask(editor, offer)

    def ask(self, form: QDialog, offer: Callable[[], None]) -> None:
        """Show a form that leads to ``offer``. It comes back as it was left if its change is refused or declined."""
        self._form = _Form(form, offer)
        self._show_form()

    def _show_form(self) -> None:
        if self._form and self._form.dialog.exec():
            self._form.offer()
        else:
            self._drop_form()

    def _drop_form(self) -> None:
        if self._form:
            self._form.dialog.deleteLater()
        self._form = None

    def _fitted(self, change: Item, replacing: int, snapshot: Snapshot) -> Item:
        session = self._workspace.session
        return fitted(snapshot, session.chosen(without_fix=replacing), change, session.project.requests.splits())

    def offer(self, build: Callable[[Snapshot], Item], replacing: int = 0) -> None:
        """Build a change off the interface thread, and preview it."""
        session = self._workspace.session

        def weigh(progress: Progress) -> Preview:
            progress("Trying the change", 0.2)
            return preview_of(session, build(self._run.snapshot), replacing)

        self._jobs.start(weigh, partial(self._decide, replacing), lambda _: self._show_form())

    def confirm(self, preview: Preview, whereabouts: str) -> bool:
        """Offer a change that was weighed elsewhere, and say whether it was accepted."""
        return self._decide(0, preview, whereabouts)

    def _decide(self, replacing: int, preview: Preview, whereabouts: str = _LISTED) -> bool:
        if not is_accepted(self._parent, preview, can_go_back=self._form is not None):
            self._show_form()
            return False
        self._drop_form()
        session = self._workspace.session
        try:
            number = session.project.requests.add_change(preview.draft)
        except InputError as error:
            dialogs.report_failure(self._parent, error)
            return False
        cleared = self._replace(replacing, number) if replacing else ""
        do, undo = (partial(set_withdrawn, session.project, number, is_withdrawn) for is_withdrawn in (False, True))
        listed = f"Accepted as your change {number}. {whereabouts}"
        self._edits.push_to_ledger(f"Your change {number}", do, undo, f"{listed} {cleared}".strip())
        return True

    def _replace(self, fix: int, change: int) -> str:
        """Reject a fix in favor of a change, and say which accepted fixes fall with it."""
        session, plan = self._workspace.session, self._run.plan
        accepted = set(decided(self._run, session.project, Decision.ACCEPTED))
        falling = [number for number in resting_on(plan.requirements, [fix]) if number in accepted]
        replace_fix(session.project, change, plan.fixes.key[fix], plan.fixes.key.loc[falling])
        return fallen_text([fix], falling)
