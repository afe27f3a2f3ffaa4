"""The requests that were sent, and how far each has been done."""

from datetime import date

import numpy as np
import pandas as pd
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLayout

from app.project.county import county_of
from app.session import dispatch
from app.session.dates import us_date
from app.session.fix_listing import with_words
from app.session.session import Session
from app.window.pages.asked_records import AskedRecords
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, centred, column, combo, label, offer, panel, row, search_box, split
from msag.reports.recipients import recipients
from msag.reports.requests import STATUS_COLOURS, STATUS_MEANINGS, request_list, searched_text, tally_text, unsent_text
from msag.requests.ledger import Ledger, RequestStatus
from parsing.columnar.frames import fill, texts

_COLUMNS = ["request", "owner", "action", "sent", "age_days", "status", "progress"]
_HEADINGS = {"owner": "Sent to", "age_days": "Age in days", "progress": "Records done"}
_NOT_DONE = "not done"
_ENDED = [RequestStatus.DONE, RequestStatus.TAKEN_BACK, RequestStatus.CLOSED]
_STATUSES = [("Any status", None), ("Not done", _NOT_DONE), *((each.capitalize(), each) for each in RequestStatus)]
_UNWRITTEN = "The orders of some requests were never written. Press Send to write them."
_HOW_TO_BEGIN = (
    "Accept fixes, or write changes of your own, on the Fixes page.\n"
    "Then press Send: each gets a permanent number, and the orders are written for you to pass on.\n"
    "When next month's files come, run again, and this page shows which were done."
)


class RequestsPage(Page):
    name = PageName.REQUESTS

    send_asked = Signal()
    reminder_asked = Signal()
    closing_asked = Signal(object)
    reopening_asked = Signal(object)
    """Each has the numbers of some requests."""

    def build(self) -> QLayout:
        self._ledger = Ledger()
        self._requests = pd.DataFrame(columns=_COLUMNS)
        self._searched = texts([])
        self.unsent = label(wrap=True)
        self.tally = label(role="muted", wrap=True)
        self.send_button = button(
            "&Send…", self.send_asked.emit, role="primary", tip="Number what is ready, and write its orders"
        )
        self.reminder_button = button(
            "Export reminder…", self.reminder_asked.emit, tip="The orders again, with only what is not done"
        )
        summary = column(label("Requests", "title"), self.unsent, self.tally)
        summary.setSpacing(4)
        self.advice = panel(self._build_advice(), margin=40)
        self._listing = panel(self._build_listing())
        body = column(self.advice, self._listing)
        return column(row(summary, self.reminder_button, self.send_button, grow=summary), body, grow=body)

    def _build_advice(self) -> QLayout:
        heading = centred(label("Nothing has been sent yet", "heading"))
        to_fixes = button("Go to Fixes", lambda: self.page_asked.emit(PageName.FIXES))
        return column(None, heading, centred(label(_HOW_TO_BEGIN, "muted", wrap=True)), row(None, to_fixes, None), None)

    def _build_listing(self) -> QLayout:
        self.table = Table("Requests", {"sent": us_date}, {"status": STATUS_COLOURS}, headings=_HEADINGS, wide="action")
        self.table.empty_text = "No requests pass these filters."
        self.table.selection_changed.connect(self._describe)
        self.records = AskedRecords("The records of the selected request")
        self.search = search_box(
            "Search the requests", "Search by request, carrier, street, telephone or note", self._filter
        )
        self.status = combo("Status", self._filter)
        offer(self.status, _STATUSES)
        self.close_button = button(
            "Close request…",
            lambda: self.closing_asked.emit(self._closable()),
            tip="Stop following the selected requests, because they were refused or are no longer wanted",
        )
        self.reopen_button = button(
            "Reopen", lambda: self.reopening_asked.emit(self._closed()), tip="Follow the selected requests again"
        )
        self.table.offer_in_menu(self.close_button, self.reopen_button)
        tools = row(self.search, self.status, self.close_button, self.reopen_button, grow=self.search)
        body = split("requests", (self.table, 1), (self.records, 1), stacked=True)
        return column(tools, body, grow=body)

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        with QSignalBlocker(self.search), QSignalBlocker(self.status):
            self.search.clear()
            self.status.setCurrentIndex(0)

    def present(self) -> None:
        ledger = self._ledger = self.session.ledger
        ready = unsent_text(self.session.unsent())
        if dispatch.unwritten(self.session.project, ledger):
            ready = f"{ready} {_UNWRITTEN}".strip()
        self.unsent.setText(ready or "Nothing is waiting to be sent.")
        self.send_button.setEnabled(bool(ready))
        self.reminder_button.setEnabled(bool(dispatch.not_done(ledger)))
        self.tally.setText(tally_text(ledger))
        self.advice.setVisible(not ledger.requests)
        self._listing.setVisible(bool(ledger.requests))
        sent_to = recipients(self.run.snapshot, county_of(self.session.project), ledger.requests)
        requests = request_list(ledger, date.today()).assign(owner=texts(sent_to))
        self._requests = requests.assign(progress=fill("{records_done} of {records}", requests))[_COLUMNS]
        listed = zip(sent_to, ledger.requests, strict=True)
        self._searched = texts([f"{name} {each.asked.owner} {searched_text(each)}" for name, each in listed])
        self._filter(keep_place=True)

    def _filter(self, keep_place: bool = False) -> None:
        requests = self._requests
        words = self.search.text()
        is_named = (texts(requests["request"]) == words.strip()).to_numpy(bool)
        passes = is_named if is_named.any() else with_words(self._searched, words)
        if wanted := self.status.currentData():
            statuses = requests["status"]
            passes = passes & (~statuses.isin(_ENDED) if wanted == _NOT_DONE else statuses == wanted).to_numpy()
        self.table.show_frame(requests, np.flatnonzero(passes), keep_place)
        self._describe()

    def _closable(self) -> list[int]:
        selected = (self._ledger.requests[at] for at in self.table.selected())
        return [each.asked.number for each in selected if each.status not in _ENDED]

    def _closed(self) -> list[int]:
        selected = (self._ledger.requests[at].asked for at in self.table.selected())
        return [each.number for each in selected if each.closed]

    def _describe(self) -> None:
        self.close_button.setEnabled(bool(self._closable()))
        self.reopen_button.setEnabled(bool(self._closed()))
        selected = self.table.selected()
        if len(selected) != 1:
            self.records.clear("Select one request to see its records.")
            return
        request = self._ledger.requests[selected[0]]
        meaning = f"{request.status.capitalize()}: {STATUS_MEANINGS[request.status]}"
        if request.asked.closed:
            meaning = f"{meaning} Your reason: {request.asked.closed.rstrip('.')}."
        self.records.present(request, f"Request {request.asked.number}", meaning)
