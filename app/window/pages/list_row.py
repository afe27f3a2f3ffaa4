"""The Lists page's pane in which one row is decided: its text, its candidates and the map."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import shapely
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFrame, QLineEdit

from app.window.map.pins import PinMap
from app.window.pages.candidates import candidate_shape
from app.window.tables import Table
from app.window.widgets import button, column, label, panel, row, split
from geocoder.search.answers import Candidate
from msag.addressing.review import Decision, Finder, Way, candidate_of
from msag.reports import list_words

_LONGEST_ADDRESS = 300  # letters
_HOW_TO_PLACE = "Click where it is. Enter places it at the center."


def _listed(candidates: tuple[Candidate, ...]) -> pd.DataFrame:
    rows = [(number, each.matched_address, each.esn, each.score) for number, each in enumerate(candidates, 1)]
    return pd.DataFrame(rows, columns=["pin", "candidate", "esn", "score"])


def _why(candidates: Sequence[Candidate]) -> str:
    """Give the reasons for the scores, if the candidates have the same."""
    reasons = {"; ".join(each.reasons) for each in candidates}
    return f"Why: {reasons.pop()}." if len(reasons) == 1 else "Select one to see the reasons for its score."


class RowPane(QFrame):
    decided = Signal(object)
    """A `Decision` about the row that is shown."""
    said = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._finder: Finder | None = None
        self._draft = Decision(way=Way.LEFT, about="")
        self._candidates: tuple[Candidate, ...] = ()
        self.text = QLineEdit(maxLength=_LONGEST_ADDRESS, placeholderText="Type the address")
        self.text.setAccessibleName("The row's address")
        self.text.returnPressed.connect(self._correct)
        self.candidates = Table("The row's candidates", headings={"pin": "Pin"}, wide="candidate")
        self.count = label(role="heading")
        self.why = label(role="muted", wrap=True)
        self.candidates.picked.connect(self._show_candidate)
        self.map = PinMap()
        self.map.clicked.connect(self._take_click)
        self.use_button = button("Use this candidate", self._choose, role="primary")
        self.place_button = button("Place on the map", self.map.setFocus, tip="Then click the map")
        self.place_button.setCheckable(True)
        self.place_button.toggled.connect(self._await_click)
        self._lay_out()

    def _lay_out(self) -> None:
        correct = button("Correct", self._correct, tip="Look up the address as you have typed it (Enter)")
        leave = button("Leave unmatched", lambda: self.decided.emit(replace(self._draft, way=Way.LEFT)))
        self._listing = panel(column(row(self.count, self.why, grow=self.why), self.candidates, grow=self.candidates))
        body = split("list_candidates", (self._listing, 1), (self.map, 1), stacked=True)
        ways = row(self.use_button, self.place_button, leave, None)
        self.setLayout(column(row(self.text, correct, grow=self.text), body, ways, grow=body))

    def show_row(self, finder: Finder, text: str, saying: str, decision: Decision | None) -> None:
        self.setEnabled(True)
        self._finder = finder
        self._draft = Decision(way=Way.LEFT, about=saying, correction=decision.correction if decision else "")
        self.text.setText(text)
        self.place_button.setChecked(False)
        answer = finder.locate(self._draft.correction or saying)
        self._offer(answer.candidates)
        if decision and decision.position:
            self._show_place(*finder.gis.ground.metres(*decision.position))
        elif taken := candidate_of(decision, finder) if decision else answer.best:
            self.candidates.select([self._candidates.index(taken)])
            self._show_candidate(self._candidates.index(taken))
        else:
            self.map.show_pins(list_words.NO_CANDIDATES)

    def _show_place(self, x: float, y: float) -> None:
        """The map stays still under the click that has just placed a row."""
        left, top = self.map.view.to_screen(x, y)
        is_in_sight = 0 <= left <= self.map.width() and 0 <= top <= self.map.height()
        self.map.mark([shapely.Point(x, y)], move=not is_in_sight)

    def _offer(self, candidates: tuple[Candidate, ...]) -> None:
        """Of several, none is selected for the user, so that none is taken by habit."""
        finder = self._finder
        self._candidates = candidates
        self.map.set_pins([candidate_shape(finder.gis, each) for each in candidates] if finder else [])
        self.count.setText(list_words.candidates(len(candidates)))
        self.why.setText(_why(candidates))
        self._listing.setVisible(bool(candidates))
        with QSignalBlocker(self.candidates):  # the table picks its first row, which would move the map
            self.candidates.show_frame(_listed(candidates), refit=True)
        if len(candidates) != 1:
            self.candidates.selectionModel().clear()
        self.use_button.setEnabled(len(candidates) == 1)

    def show_nothing(self) -> None:
        self._finder = None
        self.text.clear()
        self.place_button.setChecked(False)
        self._offer(())
        self.map.mark([], move=False)
        self.setEnabled(False)

    def _show_candidate(self, position: int) -> None:
        self.use_button.setEnabled(True)
        self.why.setText(_why([self._candidates[position]]))
        self.map.show_pin(position, "This feature has no geometry.")

    def _await_click(self, is_awaited: bool) -> None:
        self.map.note = _HOW_TO_PLACE if is_awaited else ""
        self.map.update()
        self.map.setCursor(Qt.CursorShape.CrossCursor if is_awaited else Qt.CursorShape.OpenHandCursor)

    def _take_click(self, x: float, y: float) -> None:
        if self._finder and self.place_button.isChecked():
            longitude, latitude = self._finder.gis.ground.degrees(x, y)
            self.decided.emit(replace(self._draft, way=Way.PLACED, position=(float(longitude), float(latitude))))
            return
        if (position := self.map.pin_at(x, y)) is not None:
            self.candidates.select([position])
        else:
            self.said.emit("Click a candidate's pin to select it. To put the row elsewhere, press Place on the map.")

    def _choose(self) -> None:
        selected = self.candidates.selected()
        if len(selected) == 1:
            self.decided.emit(replace(self._draft, way=Way.CHOSEN, candidate=self._candidates[selected[0]]))
        else:
            self.said.emit("Select one candidate first.")

    def _correct(self) -> None:
        text = " ".join(self.text.text().split())
        if text and text.upper() != (self._draft.correction.upper() or self._draft.about):
            self.decided.emit(replace(self._draft, way=Way.CORRECTED, correction=text))
        else:
            self.said.emit("Type the address as it should be, then press Correct.")
