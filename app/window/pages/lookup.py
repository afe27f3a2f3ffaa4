"""The answer to whatever was typed in the one box."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLayout

from app.session.inquiries import Inquiries, Validity
from app.session.session import Session
from app.window.details import Details
from app.window.map.pins import PinMap
from app.window.pages.candidates import candidate_facts, candidate_shape
from app.window.pages.page import Page, PageName
from app.window.pages.refusal import Refusal
from app.window.pages.sheet_lists import SheetLists
from app.window.tables import Table
from app.window.widgets import button, column, label, row, set_tone, split
from msag.addressing.spots import Spot
from msag.inquiry.readings import Asker, Assigned, Inquiry, Place, Reading, Request, Unplaced
from msag.inquiry.validity import change_for
from msag.reports.inquiry.headings import INVITATION, as_read, heading_of, reading_table, title_of
from msag.reports.inquiry.pending import assigned_text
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
        self._asker: Asker | None = None
        self.refusal = Refusal(self._go_to_cure, self._write_change)
        self.status = label(role="title", wrap=True)
        self.message = label(wrap=True)
        self.warning = label(role="notice", wrap=True)
        self.warning.hide()
        summary = column(self.status, self.message)
        self._to_asker = {
            Origin.REQUEST: button("Open in Requests", self._go_to_asker),
            Origin.OWN: button("Open your change", self._go_to_asker),
        }
        geocode = button("Geocode a file…", self.list_asked.emit, tip="Locate every address in a CSV or Excel list")
        self.table = Table("Candidates", headings={"pin": "Pin", "what": "What it is"})
        self.table.picked.connect(self._describe)
        self.details = Details("The selected candidate")
        self.map = PinMap()
        self.map.clicked.connect(self._take_click)
        self.lists = SheetLists()
        side = split("lookup_side", (self.table, 1), (self.details, 2), stacked=True)
        found = split("lookup", (side, 2), (self.map, 3))
        body = split("lookup_lists", (found, 3), (self.lists, 2), stacked=True)
        heading = row(summary, *self._to_asker.values(), geocode, grow=summary)
        return column(self.refusal, heading, self.warning, body, grow=body)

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
        places = [each.candidate if isinstance(each, Place | Assigned) else None for each in readings]
        pins = [candidate_shape(snapshot.gis, each) if each else None for each in places]
        self.map.set_pins([] if inquiry and len(inquiry.exact) == 1 else pins)
        listed = reading_table(snapshot, readings)
        with QSignalBlocker(self.table):
            self.table.show_frame(listed if self.map.pins else listed.drop(columns="pin"), refit=True)
        if inquiry and inquiry.has_an_answer:
            self._describe(0)
        else:
            self._show_nothing(inquiry)

    def _show_nothing(self, inquiry: Inquiry | None) -> None:
        """Of several readings, none is selected for the user, so that none is taken for the answer."""
        read = as_read(inquiry.answer) if inquiry and inquiry.is_for_a_place else ""
        title = "Choose one above" if inquiry and inquiry.readings else "Nothing found"
        self.details.describe(title if inquiry else "Nothing looked up yet", facts=[("Read as", read)])
        self.table.selectionModel().clear()
        self.map.show_pins()
        self.warning.hide()
        self.lists.present({})
        self._offer(None)

    def _describe(self, position: int) -> None:
        assert self._inquiry and self._inquiries
        inquiry, snapshot = self._inquiry, self.results.snapshot
        reading = inquiry.readings[position]
        sheet = self._inquiries.sheet(reading)
        self._offer(reading)
        valid = self._validity.acceptance if self._validity else ""
        sentence = assigned_text(reading) if isinstance(reading, Assigned) else sheet.sentence
        sentence = inquiry.answer.message if isinstance(reading, Unplaced) else sentence
        own = candidate_facts(sheet.place) if sheet.place else []
        facts = own + sheet.facts if isinstance(reading, Place | Assigned) else sheet.facts + own
        if isinstance(reading, Place):
            facts.append(("Score", f"{reading.candidate.score}: {'; '.join(reading.candidate.reasons)}"))
        if isinstance(reading, Place | Assigned | Unplaced):
            facts.append(("Read as", as_read(inquiry.answer)))
        self.details.describe(title_of(snapshot, reading), f"{sentence} {valid}".strip(), facts)
        self.lists.present(sheet.lists)
        self.warning.setText(sheet.warning)
        self.warning.setVisible(bool(sheet.warning))
        places = [sheet.place, sheet.place.nearest if isinstance(sheet.place, Spot) else None]
        self.map.choose(position)
        self.map.mark([*sheet.shapes, *(candidate_shape(snapshot.gis, each) for each in places if each)], _NO_PLACE)

    def _take_click(self, x: float, y: float) -> None:
        if (position := self.map.pin_at(x, y)) is not None:
            self.table.select([position])
        else:
            self.say_what_is_at(x, y)

    def _offer(self, reading: Reading | None) -> None:
        self._validity = self._inquiries.validity(reading) if self._inquiries and reading else None
        self.refusal.present(self._validity)
        self._asker = Asker.of(reading.followed) if isinstance(reading, Request) else None
        self._asker = reading.asker if isinstance(reading, Assigned) else self._asker
        listed = self._asker.origin if self._asker and self._asker.day and self.session.run else None
        for origin, each in self._to_asker.items():
            each.setVisible(origin is listed)

    def _go_to_asker(self) -> None:
        assert self._asker
        self.item_asked.emit(self._asker.origin, self._asker.number)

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
