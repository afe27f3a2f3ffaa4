"""The answer to whatever was typed in the one box."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout

from app.session.inquiries import Inquiries, Validity
from app.session.session import Session
from app.window.details import Details
from app.window.map.layers import Layer
from app.window.map.view import MapView
from app.window.pages.candidates import candidate_facts, candidate_shape
from app.window.pages.page import Page, PageName
from app.window.pages.refusal import Refusal
from app.window.pages.sheet_lists import SheetLists
from app.window.tables import Table
from app.window.widgets import button, column, label, row, set_tone, split
from msag.inquiry.readings import Inquiry, Place, Reading, Request, Unplaced
from msag.inquiry.validity import change_for
from msag.reports.inquiry.headings import INVITATION, as_read, heading_of, reading_table, title_of
from msag.reports.inquiry.sheets import Sheet
from msag.requests.items import Origin

_NO_PLACE = "This has no place on the map."


class LookupPage(Page):
    name = PageName.LOOKUP
    waiting = "Add your GIS and run. Then look up any address, street, telephone number, ESN, feature or request."

    list_asked = Signal()
    item_asked = Signal(object, int)
    """An `Origin`, and the number of a fix, an own change or a request."""
    change_asked = Signal(object)
    """A `Subject`."""

    def build(self) -> QLayout:
        self._query = ""
        self._inquiries: Inquiries | None = None
        self._inquiry: Inquiry | None = None
        self._validity: Validity | None = None
        self._request = 0
        self.refusal = Refusal(self._go_to_cure, self._write_change)
        self.status = label(role="title", wrap=True)
        self.message = label(wrap=True)
        summary = column(self.status, self.message)
        self._request_button = button("Open in Requests", lambda: self.item_asked.emit(Origin.REQUEST, self._request))
        geocode = button("Geocode a file…", self.list_asked.emit, tip="Locate every address in a CSV or Excel list")
        self.table = Table("Candidates", headings={"what": "What it is"})
        self.table.picked.connect(self._describe)
        self.details = Details("The selected candidate")
        self.map = MapView(without=[Layer.BONES, Layer.FAILURES])
        self.map.clicked.connect(self.say_what_is_at)
        self.lists = SheetLists()
        side = split("lookup_side", (self.table, 1), (self.details, 2), stacked=True)
        found = split("lookup", (side, 2), (self.map, 3))
        body = split("lookup_lists", (found, 3), (self.lists, 2), stacked=True)
        return column(self.refusal, row(summary, self._request_button, geocode, grow=summary), body, grow=body)

    def present(self) -> None:
        """The candidate that was chosen stays so while the question does."""
        chosen = self.table.selected()
        self.map.set_scene(self.results.scene)
        self.look_up(self._query)
        self.table.select(chosen)

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self._query = ""
        self._inquiries = None

    def forget(self) -> None:
        super().forget()
        self._inquiries = self._inquiry = self._validity = None

    def look_up(self, text: str) -> None:
        self._query = text.strip()
        self._inquiries = self._inquiries or Inquiries(self.session)
        self._inquiry = inquiry = self._inquiries.ask(self._query) if self._query else None
        snapshot = self.results.snapshot
        heading = heading_of(snapshot, inquiry) if inquiry else None
        self.status.setText(heading.title if heading else "Look up an address")
        set_tone(self.status, False if heading and not heading.is_found else None)
        self.message.setText(heading.message if heading else INVITATION)
        self.message.setVisible(bool(self.message.text()))
        readings = inquiry.readings if inquiry else ()
        self.table.setVisible(len(readings) > 1 or bool(inquiry and inquiry.near))
        if not readings:
            self._show_nothing(inquiry)
        self.table.show_frame(reading_table(snapshot, readings), refit=True)

    def _show_nothing(self, inquiry: Inquiry | None) -> None:
        read = as_read(inquiry.answer) if inquiry and inquiry.is_for_a_place else ""
        self.details.describe("Nothing found" if inquiry else "Nothing looked up yet", facts=[("Read as", read)])
        self.map.mark([])
        self.lists.present({})
        self._offer(None)

    def _describe(self, position: int) -> None:
        assert self._inquiry and self._inquiries
        inquiry, snapshot = self._inquiry, self.results.snapshot
        reading = inquiry.readings[position]
        sheet = self._sheet(inquiry, reading)
        self._offer(reading)
        valid = self._validity.acceptance if self._validity else ""
        facts = sheet.facts + (candidate_facts(sheet.place) if sheet.place else [])
        if isinstance(reading, Place):
            facts.append(("Score", f"{reading.candidate.score}: {'; '.join(reading.candidate.reasons)}"))
        if isinstance(reading, Place | Unplaced):
            facts.append(("Read as", as_read(inquiry.answer)))
        self.details.describe(title_of(snapshot, reading), f"{sheet.sentence} {valid}".strip(), facts)
        self.lists.present(sheet.lists)
        places = [sheet.place] if sheet.place else []
        # The first of several rivals is picked by the table and not by the user, so the map favors none.
        if position == 0 and isinstance(reading, Place) and not inquiry.answer.best:
            places = list(inquiry.answer.candidates)
        self.map.mark([*sheet.shapes, *(candidate_shape(snapshot.gis, each) for each in places)], _NO_PLACE)

    def _sheet(self, inquiry: Inquiry, reading: Reading) -> Sheet:
        assert self._inquiries
        if isinstance(reading, Place):
            return Sheet(place=reading.candidate)
        return (
            Sheet(sentence=inquiry.answer.message) if isinstance(reading, Unplaced) else self._inquiries.sheet(reading)
        )

    def _offer(self, reading: Reading | None) -> None:
        self._validity = self._inquiries.validity(reading) if self._inquiries and reading else None
        self.refusal.present(self._validity)
        self._request = reading.followed.asked.number if isinstance(reading, Request) else 0
        self._request_button.setVisible(bool(self._request) and self.session.run is not None)

    def _go_to_cure(self) -> None:
        assert self._validity and self._validity.cure
        self.item_asked.emit(*self._validity.cure)

    def _write_change(self) -> None:
        assert self._validity
        self.change_asked.emit(change_for(self.run, self._validity.house))

    def change_selected(self) -> None:
        if self.refusal.change_button.isVisible():
            self._write_change()
        else:
            super().change_selected()
