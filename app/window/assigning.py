"""Proposing addresses off the interface thread, accepting them as own changes, and writing their notices."""

import re
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.project.county import county_of
from app.session.assigning import Answer, Desk, Question, keep_distance_rule
from app.session.jobs import require_suffix
from app.session.session import Session
from app.window import dialogs
from app.window.changes.flow import ChangeFlow
from app.window.changes.preview import Preview, preview_of, preview_without_rates
from app.window.jobs import JobRunner
from app.window.pages.assign import AssignPage
from app.window.workspace import Workspace
from msag.assigning.change import Assignment
from msag.assigning.register import Reservation
from msag.reports.assigning import address_text
from msag.reports.documents.address_notice import write_notices
from parsing.columnar.progress import Progress
from parsing.errors import InputError

_STALE = "The files or settings have changed since they were read, so the number may be taken. Run again first."
_RESERVED = "It is reserved: press Notice… for the resident's letter."
_SENT_LATER = "It is listed on the Fixes page, and goes out when you send."
_NO_SENDER = "The county's details lack your agency or your contact, so the notice cannot say whom to ask."
_FILL_IN, _LEAVE_BLANK, _CANCEL = "Fill them in…", "Leave them blank", "Cancel"
_NOT_SENT = "No order will carry it, so enter it in your GIS yourself."


def _preview(session: Session, assignment: Assignment) -> Preview:
    """Its own warnings are shown with the others, and kept among the change's remarks."""
    preview = _weighed(session, assignment)
    draft = preview.draft._replace(remarks=" ".join([preview.draft.remarks, *assignment.warnings]).strip())
    return preview._replace(draft=draft, warnings=[*preview.warnings, *assignment.warnings])


def _weighed(session: Session, assignment: Assignment) -> Preview:
    change, reserving = assignment.change, assignment.reserving
    if not (session.run and change.edits):
        return preview_without_rates(session, change, reserving)
    weighed = preview_of(session, change)
    if not reserving:
        return weighed
    whole = preview_without_rates(session, change, reserving)
    return weighed._replace(draft=whole.draft, records=whole.records)


class Assigning(QObject):
    written = Signal(object, str)
    details_asked = Signal()
    """For the county's details. They have been given, or declined, when it returns."""

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, changes: ChangeFlow) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._changes = changes
        self._desk = Desk()
        self._may_be_blank = False

    def serve(self, page: AssignPage) -> None:
        self._page = page
        page.proposal_asked.connect(self._propose)
        page.accepting_asked.connect(self._accept)
        page.notices_asked.connect(self._write_notices)
        page.rule_chosen.connect(self._keep_rule)

    def forget(self) -> None:
        self._desk = Desk()
        self._may_be_blank = False

    def _propose(self, question: Question) -> None:
        session, desk = self._workspace.session, self._desk
        self._jobs.start(lambda _: desk.answer(session, question), self._page.show_answer)

    def _accept(self, answer: Answer) -> None:
        session, desk = self._workspace.session, self._desk

        def weigh(progress: Progress) -> Preview:
            progress("Trying the change", 0.2)
            if session.is_stale:
                raise InputError(_STALE)
            return _preview(session, desk.assignment(session, answer))

        self._jobs.start(weigh, self._confirm, lambda _: self._propose(answer.question))

    def _confirm(self, preview: Preview) -> None:
        is_ordered = self._workspace.session.run and preview.change.edits
        sentences = ["" if self._page.answer.road else _RESERVED, _SENT_LATER if is_ordered else _NOT_SENT]
        if self._changes.confirm(preview, " ".join(filter(None, sentences))):
            self._page.start_over()

    def _keep_rule(self, per_mile: int) -> None:
        try:
            keep_distance_rule(self._workspace.session.project, per_mile)
        except InputError as error:
            dialogs.report_failure(self._parent, error)

    def _settle_sender(self) -> bool:
        """Say whether to go on. Whoever writes these lines by hand is asked only once."""
        county = county_of(self._workspace.session.project)
        if self._may_be_blank or (county.contact and (county.agency or county.name)):
            return True
        answer = dialogs.ask_which(self._parent, _NO_SENDER, [_FILL_IN, _LEAVE_BLANK, _CANCEL])
        if answer == _FILL_IN:
            self.details_asked.emit()
        self._may_be_blank = answer == _LEAVE_BLANK
        return answer != _CANCEL

    def _write_notices(self, reserved: list[Reservation]) -> None:
        if not self._settle_sender():
            return
        session = self._workspace.session
        assert session.results
        gis, project = session.results.snapshot.gis, session.project
        name = f"Notice {address_text(reserved[0].address)}" if len(reserved) == 1 else f"Notices {date.today()}"
        suggestion = (project.path.parent if project.path else Path.home()) / (re.sub(r"[^\w ]", "-", name) + ".pdf")
        path = dialogs.ask_where(self._parent, "Write the notice", suggestion, "PDF (*.pdf)")
        if not path:
            return

        def write(progress: Progress) -> None:
            require_suffix(path, ".pdf")
            write_notices(path, gis, county_of(project), reserved, date.today())

        self._jobs.start(session.writing([path], write), lambda _: self.written.emit(path, f"Wrote {path}."))
