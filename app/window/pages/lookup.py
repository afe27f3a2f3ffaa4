"""The answer to a look-up."""

import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout

from app.session.session import Session
from app.window.details import Details
from app.window.map.layers import Layer
from app.window.map.view import MapView
from app.window.pages.candidates import candidate_facts, candidate_shape
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, label, row, set_tone, split
from geocoder.search.answers import Answer, Candidate
from msag.compare.snapshot import Snapshot
from msag.reports.crosschecks import msag_validity

_PARTS = {
    "AddNum_Pre": "prefix",
    "Add_Number": "number",
    "AddNum_Suf": "suffix",
    "St_PreMod": "modifier",
    "St_PreDir": "direction",
    "St_PreTyp": "type",
    "St_PreSep": "separator",
    "St_Name": "name",
    "St_PosTyp": "type",
    "St_PosDir": "direction",
    "St_PosMod": "modifier",
    "Cross_Street": "cross street",
    "Milepost": "mile",
    "Building": "building",
    "Floor": "floor",
    "Unit": "unit",
    "Room": "room",
    "Post_Comm": "community",
    "State": "state",
    "Post_Code": "ZIP",
    "Addtl_Loc": "other words",
}
_LONGEST_ECHO = 80  # letters of a query that the title repeats


def _title(answer: Answer, query: str) -> str:
    if answer.best:
        return answer.best.matched_address
    outcome = "Ambiguous" if answer.status == "ambiguous" else "Not found"
    return f"{outcome}: {query[:_LONGEST_ECHO]}"


def _reading(answer: Answer) -> str:
    parsed = answer.parsed.nena()
    return ", ".join(f"{name} {parsed[field]}" for field, name in _PARTS.items() if field in parsed)


def _listed(candidates: list[Candidate]) -> pd.DataFrame:
    rows = [(each.matched_address, each.score, each.method, each.esn) for each in candidates]
    return pd.DataFrame(rows, columns=["candidate", "score", "method", "esn"])


def _validity(snapshot: Snapshot, candidate: Candidate) -> str:
    if candidate.number is None or candidate.method == "range":
        return ""
    zone = (candidate.community, candidate.esn)
    return msag_validity(snapshot, candidate.street, candidate.number, *zone, candidate.prefix)


class LookupPage(Page):
    name = PageName.LOOKUP
    waiting = "Add your GIS and run. Then look up any address, intersection, landmark or position."

    list_asked = Signal()

    def build(self) -> QLayout:
        self._query = ""
        self._answer: Answer | None = None
        self.status = label(role="title", wrap=True)
        self.message = label(wrap=True)
        summary = column(self.status, self.message)
        geocode = button("Geocode a file…", self.list_asked.emit, tip="Locate every address in a CSV or Excel list")
        self.table = Table("Candidates")
        self.table.empty_text = "No candidates."
        self.table.picked.connect(self._describe)
        self.details = Details("The selected candidate")
        self.map = MapView(without=[Layer.BONES, Layer.FAILURES])
        self.map.clicked.connect(self.say_what_is_at)
        side = split("lookup_side", (self.table, 1), (self.details, 3), stacked=True)
        body = split("lookup", (side, 2), (self.map, 3))
        return column(row(summary, geocode, grow=summary), body, grow=body)

    def present(self) -> None:
        self.map.set_scene(self.results.scene)
        self.look_up(self._query)

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self._query = ""

    def forget(self) -> None:
        super().forget()
        self._answer = None

    def look_up(self, text: str) -> None:
        self._query = text
        self._answer = self.results.geocoder.locate(text) if text.strip() else None
        self.map.mark([])
        if self._answer:
            self._show_answer(self._answer)
        else:
            self._show_invitation()

    def _show_answer(self, answer: Answer) -> None:
        self.status.setText(_title(answer, self._query))
        set_tone(self.status, None if answer.best else False)
        self.message.setText(answer.message or "Matched.")
        self.details.describe("How it was read", facts=[("Read as", _reading(answer))])
        self.table.show_frame(_listed(list(answer.candidates)))

    def _show_invitation(self) -> None:
        self.status.setText("Look up an address")
        set_tone(self.status, None)
        self.message.setText(
            "Type in the box above (Ctrl+L): an address, two streets joined by &, a landmark, a mile post, "
            "or coordinates."
        )
        self.details.describe("Nothing looked up yet")
        self.table.show_frame(_listed([]))

    def _describe(self, position: int) -> None:
        answer = self._answer
        assert answer
        candidate = answer.candidates[position]
        snapshot = self.results.snapshot
        facts = candidate_facts(candidate)
        facts.append(("Score", f"{candidate.score}: {'; '.join(candidate.reasons)}"))
        facts.append(("Read as", _reading(answer)))
        self.details.describe(candidate.matched_address, _validity(snapshot, candidate), facts)
        # The first of several rivals is picked by the table and not by the user, so the map favours none.
        shown = answer.candidates if position == 0 and not answer.best else [candidate]
        self.map.mark([candidate_shape(snapshot.gis, each) for each in shown], "This feature has no geometry.")
