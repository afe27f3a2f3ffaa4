"""A geocoded list, reviewed row by row before it is written."""

from html import escape

import numpy as np
import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout

from app.session.inquiries import pending_in
from app.session.lists import ListReview
from app.session.session import Session
from app.window.details import Details, Fact
from app.window.pages.list_row import RowPane
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from msag.addressing.aliasing import Alias, AliasJudge, alias_in
from msag.addressing.carriers import streets_in
from msag.addressing.review import Decision, Finder, Way, is_settled, needs_attention
from msag.addressing.spots import DISTANCE
from msag.reports import list_words
from parsing.columnar.frames import counted

_ALL, _OPEN, _DECIDED = "All rows", "Rows to review", "Decided by you"
_INVITATION = "Open a CSV or Excel list to locate its addresses, and review the doubtful ones before it is written."
_OUTDATED = "The GIS has been read again since this list was located. Your decisions are kept."
_STEPS = {
    Way.CHOSEN: "Chose a candidate for row {:,}",
    Way.CORRECTED: "Corrected row {:,}",
    Way.PLACED: "Placed row {:,} on the map",
    Way.LEFT: "Left row {:,} unmatched",
}
_NO_ROWS = pd.DataFrame(columns=["row", "result", "address", "matched_address"])
_RESULT = _NO_ROWS.columns.tolist().index("result")
_ALIAS_TIP = "Keep the street's name for later lists"
_PADDING = 16  # pixels


def finder_of(session: Session) -> Finder:
    assert session.results
    return Finder(session.results.geocoder, session.results.snapshot.gis)


def _listed(review: ListReview, results: pd.DataFrame) -> pd.DataFrame:
    columns = {
        "row": np.arange(1, len(results) + 1),
        "result": results["reviewed"].where(is_settled(results), results["status"]),
        "address": review.located.addresses,
        "matched_address": results["matched_address"],
    }
    return pd.DataFrame(columns).take(review.order)


def _facts(review: ListReview, result: pd.Series, position: int) -> list[Fact]:
    table = review.located.table
    place = "" if pd.isna(result["latitude"]) else f"{result['latitude']:.6f}, {result['longitude']:.6f}"
    return [
        ("Corrected to", result["corrected_address"]),
        ("Nearest address" if pd.notna(result.get(DISTANCE)) else "Matched to", result["matched_address"]),
        ("ESN", result["esn"]),
        ("Position", place),
        ("In the file", table.cite(table.lines[[position]])),
        *((str(header), value) for header, value in table.cells.iloc[position].items()),
    ]


class ListsPage(Page):
    name = PageName.LISTS
    waiting = "Add your GIS and run. Then locate a whole list of addresses, and review it before it is written."

    list_asked = Signal()
    columns_asked = Signal()
    locating_asked = Signal()
    writing_asked = Signal()
    decided = Signal(str, object, int)
    """The step's name, the changes, and the position of the row that is shown."""
    alias_asked = Signal(object)

    def build(self) -> QLayout:
        self._at: int | None = None
        self._alias: Alias | None = None
        self._judge: AliasJudge | None = None
        self._order: np.ndarray | None = None
        self.title = label("Lists", "title")
        self.summary = label(wrap=True)
        self.notes = label(role="muted", wrap=True)
        self.notice = label(role="notice", wrap=True)
        self.again_button = button("Locate again", self.locating_asked.emit, role="primary")
        self.columns_button = button("Columns…", self.columns_asked.emit, tip="Which columns hold the address")
        self.write_button = button("Write the results…", self.writing_asked.emit)
        opening = button("Open a list…", self.list_asked.emit, tip="A CSV or Excel list of addresses (Ctrl+G)")
        self.pane = RowPane()
        self.pane.decided.connect(self._decide)
        self.pane.said.connect(self.said)
        body = split("lists", (self._build_listing(), 3), (self.pane, 2))
        heading = row(self.title, None, opening, self.columns_button, self.write_button)
        notice = row(self.notice, self.again_button, grow=self.notice)
        return column(heading, self.summary, self.notes, notice, body, grow=body)

    def _build_listing(self) -> QFrame:
        self.shown = combo("Which rows", self._filter)
        offer(self.shown, [(each, each) for each in (_ALL, _OPEN, _DECIDED)])
        self.next_button = button("Next to review", self._go_on)
        self.table = Table(
            "The list's rows",
            formats={"result": str.capitalize},
            headings={"result": "Result", "matched_address": "Matched to"},
            wide="matched_address",
        )
        self.table.setSelectionMode(Table.SelectionMode.SingleSelection)
        self.table.picked.connect(self._pick)
        self.details = Details("The selected row")
        self.twins_button = button("Apply to identical rows", self._apply_to_twins)
        self.alias_button = button("Remember as alias…", lambda: self.alias_asked.emit(self._alias), tip=_ALIAS_TIP)
        self.clear_button = button("Clear decision", self._clear, tip="Go back to what the geocoder found")
        body = split("list_rows", (self.table, 5), (self.details, 3), stacked=True)
        afterwards = row(self.twins_button, self.alias_button, self.clear_button, None)
        return panel(column(row(self.shown, self.next_button, None), body, afterwards, grow=body))

    @property
    def _review(self) -> ListReview:
        assert self.session.list_review
        return self.session.list_review

    @property
    def _rows(self) -> pd.DataFrame:
        return self._review.results(finder_of(self.session))

    def present(self) -> None:
        review = self.session.list_review
        is_located = bool(review and review.is_located_by(finder_of(self.session)))
        self.pane.map.set_scene(self.results.scene)
        for control in (self.columns_button, self.write_button, self.shown):
            control.setEnabled(is_located)
        self.again_button.setVisible(bool(review) and not is_located)
        self.notes.setText(" ".join(review.located.table.notes) if review else "")
        self.notes.setVisible(bool(self.notes.text()))
        if review and is_located:
            self._present_rows(review)
        else:
            self._present_no_rows(review)

    def _present_no_rows(self, review: ListReview | None) -> None:
        self.summary.setText(review.path.name if review else _INVITATION)
        self._give_notice(_OUTDATED if review else "")
        self.next_button.setEnabled(False)
        self.table.empty_text = "Press Locate again." if review else "No list is open."
        self.table.show_frame(_NO_ROWS)
        self._show_no_row()

    def _present_rows(self, review: ListReview) -> None:
        review.heed(pending_in(self.session), finder_of(self.session))
        results = self._rows
        is_open = needs_attention(results)
        decided = int(is_settled(results).sum())
        self.summary.setText(f"{review.path.name} has {list_words.summary(len(results), int(is_open.sum()), decided)}")
        self._give_notice(list_words.set_aside(count) if (count := review.set_aside) else "")
        self.next_button.setEnabled(bool(is_open.any()))
        self.table.empty_text = "There are none."
        is_reordered = self._order is not review.order
        self._order = review.order
        changed, review.last_changed = review.last_changed, None
        self._filter(None if is_reordered else self._at if changed is None else changed)

    def _give_notice(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def forget(self) -> None:
        super().forget()
        self._order = self._judge = None
        self._show_no_row()

    def _filter(self, kept: int | None = None) -> None:
        """``kept`` stays listed and selected, so that a row does not vanish as it is decided."""
        review, results = self._review, self._rows
        wanted = {_ALL: np.ones(len(results), bool), _OPEN: needs_attention(results), _DECIDED: is_settled(results)}
        is_kept = review.order == kept
        is_listed = wanted[self.shown.currentData()][review.order] | is_kept
        self.table.blockSignals(True)
        self.table.show_frame(_listed(review, results), np.flatnonzero(is_listed), kept is not None, refit=kept is None)
        self.table.select(np.flatnonzero(is_kept))
        self.table.setColumnWidth(_RESULT, self.fontMetrics().horizontalAdvance(Way.LEFT.capitalize()) + _PADDING)
        self.table.blockSignals(False)
        if len(selected := self.table.selected()):
            self._pick(int(selected[0]))
        else:
            self._show_no_row()

    def _show_no_row(self) -> None:
        self._at = None
        self.details.describe("No row selected")
        self.pane.show_nothing()
        for control in (self.twins_button, self.alias_button, self.clear_button):
            control.setEnabled(False)

    def _pick(self, listed_at: int) -> None:
        review, finder = self._review, finder_of(self.session)
        self._at = at = int(review.order[listed_at])
        result = self._rows.iloc[at]
        decision = review.decision(at)
        twins = len(review.undecided_twins(at, finder))
        self._offer_alias(alias_in(decision, finder) if decision else None)
        self.twins_button.setEnabled(bool(twins and is_settled(self._rows.iloc[[at]])[0]))
        self.clear_button.setEnabled(bool(decision))
        same = f"The same address is in {counted(twins, 'other undecided row')}." if twins else ""
        title = f"Row {at + 1:,}: {review.located.addresses.iloc[at] or 'no address'}"
        self.details.describe(title, f"{result['message'] or 'Matched.'} {same}", _facts(review, result, at))
        self.pane.show_row(finder, review.text(at), review.saying(at), decision)

    def _offer_alias(self, alias: Alias | None) -> None:
        """One that would be refused is not offered, and the button's tip says why."""
        objection = ""
        if alias:
            snapshot = self.results.snapshot
            self._judge = self._judge or AliasJudge(snapshot.gis, streets_in(snapshot.extracts.values()))
            objection = self._judge.objection_to(alias, self.session.inputs.gis.own_aliases)
        self._alias = alias
        self.alias_button.setEnabled(bool(alias) and not objection)
        self.alias_button.setToolTip(f"<p>{escape(objection)}</p>" if objection else _ALIAS_TIP)

    def _go_on(self) -> None:
        """Select the next row to review as they are listed, going round to the top."""
        listed = np.roll(self.table.source.rows, -1 - self.table.currentIndex().row())
        waiting = listed[needs_attention(self._rows)[self._review.order[listed]]]
        if len(waiting):
            self.table.select(waiting[:1])
            self.table.scrollTo(self.table.currentIndex())
        else:
            self.shown.setCurrentText(_OPEN)

    def _decide(self, decision: Decision) -> None:
        assert self._at is not None
        self.decided.emit(_STEPS[decision.way].format(self._at + 1), {self._at: decision}, self._at)
        self.table.setFocus()  # in the address box, Ctrl+Z would undo the typing and not the decision

    def _apply_to_twins(self) -> None:
        assert self._at is not None
        twins = self._review.undecided_twins(self._at, finder_of(self.session))
        changes = dict.fromkeys(twins, self._review.decision(self._at))
        self.decided.emit(f"Applied the decision to {counted(len(twins), 'identical row')}", changes, self._at)

    def _clear(self) -> None:
        assert self._at is not None
        self.decided.emit(f"Cleared the decision on row {self._at + 1:,}", {self._at: None}, self._at)
