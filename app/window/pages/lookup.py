"""The answer to a look-up."""

import pandas as pd
import shapely
from PySide6.QtWidgets import QLayout

from app.window.map.view import MapView
from app.window.pages.page import Page
from app.window.tables import Table
from app.window.widgets import Details, button, column, label, row, set_tone, split
from geocoder.gis.snapshot import Gis
from geocoder.search.answers import Answer, Candidate
from msag.compare.crosschecks import msag_validity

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
    "Post_Comm": "community",
    "State": "state",
    "Post_Code": "ZIP",
}


def candidate_facts(candidate: Candidate) -> list[tuple[str, object]]:
    position = "" if candidate.latitude is None else f"{candidate.latitude:.6f}, {candidate.longitude:.6f}"
    return [
        ("ESN", candidate.esn),
        ("PSAP", candidate.psap),
        ("Law", candidate.law),
        ("Fire", candidate.fire),
        ("EMS", candidate.ems),
        ("Position", position),
        ("Feature", f"{candidate.feature_id} ({candidate.layer}{candidate.side and ', ' + candidate.side + ' side'})"),
    ]


def candidate_shape(gis: Gis, candidate: Candidate) -> object:
    return (
        None
        if candidate.latitude is None
        else shapely.Point(gis.ground.metres(candidate.longitude, candidate.latitude))
    )


class LookupPage(Page):
    title = "Lookup"
    waiting = "Add your GIS and run. Then look up any address, intersection, landmark or position."

    def build(self) -> QLayout:
        self.answer: Answer | None = None
        self.status, self.message = label(role="title", wrap=True), label(wrap=True)
        self.table, self.details, self.map = Table("Candidates"), Details("The selected candidate"), MapView()
        self.table.empty_text = "No candidates."
        self.table.picked.connect(self._describe)
        self.map.layers -= {"bones", "failures"}
        self.map.clicked.connect(self.shell.identify)
        summary = column(self.status, self.message)
        body = split(
            "lookup", (split("lookup_side", (self.table, 1), (self.details, 3), stacked=True), 2), (self.map, 3)
        )
        return column(
            row(
                summary,
                button(
                    "Geocode a file…",
                    self.shell.exports.geocode_file,
                    tip="Locate every address in a CSV or Excel list",
                ),
                grow=summary,
            ),
            body,
            grow=body,
        )

    def present(self) -> bool:
        results = self.session.results
        if results:
            self.map.set_scene(results.scene)
            self.look_up(self.answer.query if self.answer else "")
        return results is not None

    def look_up(self, text: str) -> None:
        results = self.session.results
        assert results
        answer = self.answer = results.geocoder.locate(text) if text.strip() else None
        if answer:
            self.status.setText(
                answer.best.matched_address
                if answer.best
                else f"{'Ambiguous' if answer.status == 'ambiguous' else 'Not found'}: {text[:80]}"
            )
            self.message.setText(answer.message or "Matched.")
        else:
            self.status.setText("Look up an address")
            self.message.setText(
                "Type in the box above (Ctrl+L): an address, two streets joined by &, a landmark, a mile post, "
                "or coordinates."
            )
        set_tone(self.status, None if not answer or answer.best else False)
        self.details.describe(
            "How it was read" if answer else "Nothing looked up yet", facts=[("Read as", self._parts())]
        )
        self.map.mark([])
        candidates = (
            [(each.matched_address, each.score, each.method, each.esn) for each in answer.candidates] if answer else []
        )
        self.table.show_frame(pd.DataFrame(candidates, columns=["candidate", "score", "method", "esn"]))

    def _parts(self) -> str:
        parsed = self.answer.parsed.nena() if self.answer else {}
        return ", ".join(f"{name} {parsed[field]}" for field, name in _PARTS.items() if field in parsed)

    def _describe(self, position: int) -> None:
        results = self.session.results
        assert results and self.answer
        candidate, county = self.answer.candidates[position], results.county
        numbered = candidate.number is not None and candidate.method != "range"
        validity = (
            msag_validity(county, candidate.street, candidate.number or 0, candidate.community, candidate.esn)
            if numbered
            else ""
        )
        facts = [
            *candidate_facts(candidate),
            ("Score", f"{candidate.score}: {'; '.join(candidate.reasons)}"),
            ("Read as", self._parts()),
        ]
        self.details.describe(candidate.matched_address, validity, facts)
        shown = self.answer.candidates if position == 0 and not self.answer.best else [candidate]
        self.map.mark([candidate_shape(county.gis, each) for each in shown], "This feature has no geometry.")
