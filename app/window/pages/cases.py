"""Discrepancy and no-record-found reports, to be worked and closed."""

import numpy as np
import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout

from app.window.details import Details
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from msag.compare.terms import UNCOMPARED, Result
from msag.reports.cases import RESULT_COLUMNS, Status, case_cause_title, case_table, cases_sentence, result_title

_COLUMNS = ["reference", "phone", "address", "cause", "owner", "ali_now", "note"]
_SHOWN = [("Open cases", Status.OPEN), ("Closed cases", Status.CLOSED), ("All cases", "")]
_INVITATION = "Add a discrepancy or no-record-found list from the carrier, the PSAP or the state, and run again."


def _result_words(result: str) -> str:
    is_a_fault = result not in ("", Result.MATCH, *UNCOMPARED)
    return f"Fails on {result_title(result).lower()}" if is_a_fault else result_title(result)


class CasesPage(Page):
    name = PageName.CASES

    list_asked = Signal()
    closing_asked = Signal(object)
    reopening_asked = Signal(object)
    """Both give the keys of some cases."""
    change_case = Signal(int)

    def build(self) -> QLayout:
        self._cases = pd.DataFrame()
        self.summary = label(wrap=True)
        self.shown = combo("Which cases", self._filter)
        offer(self.shown, _SHOWN)
        self.details = Details("The selected case")
        heading = column(label("Cases", "title"), self.summary)
        adding = button("Add a list…", self.list_asked.emit, tip="Its rows become cases, and never change the rates")
        body = split("cases", (self._build_listing(), 5), (self.details, 2))
        return column(row(heading, self.shown, adding, grow=heading), body, grow=body)

    def _build_listing(self) -> QFrame:
        self.table = Table("Cases", formats={"cause": case_cause_title})
        self.table.picked.connect(self._describe)
        self.reopen_button = button("Reopen", lambda: self.reopening_asked.emit(self._selected_keys()))
        self.close_button = button(
            "Close with a note…", lambda: self.closing_asked.emit(self._selected_keys()), role="primary"
        )
        self.change_button = button("Change…", self.change_selected, tip="Write your own change for this case (Ctrl+H)")
        return panel(column(self.table, row(self.close_button, self.change_button, self.reopen_button, None)))

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    def present(self) -> None:
        run = self.run
        self._cases = case_table(run) if run.cases else pd.DataFrame(columns=["status", *_COLUMNS], dtype="str")
        self.summary.setText(cases_sentence(run) if run.cases else _INVITATION)
        self.table.empty_text = "There are none." if run.cases else "No list has been added."
        self._filter(keep_place=True)

    def forget(self) -> None:
        super().forget()
        self._cases = pd.DataFrame()

    def _filter(self, keep_place: bool = False) -> None:
        cases = self._cases
        status = self.shown.currentData()
        self.details.describe("No case selected")
        self.close_button.setEnabled(False)
        self.change_button.setEnabled(False)
        self.reopen_button.setEnabled(False)
        filled = [name for name in _COLUMNS if (cases[name] != "").any()]
        self.table.show_frame(cases[filled], np.flatnonzero((cases["status"] == status) | (not status)), keep_place)

    def change_selected(self) -> None:
        selected = self.table.selected()
        if len(selected) == 1:
            self.change_case.emit(int(selected[0]))
        else:
            self.said.emit("Select one case first.")

    def _selected_keys(self) -> list[str]:
        return self._cases["case"].iloc[self.table.selected()].tolist()

    def _describe(self, position: int) -> None:
        case = self._cases.iloc[position]
        self.close_button.setEnabled(True)
        self.change_button.setEnabled(True)
        self.reopen_button.setEnabled(case["status"] == Status.CLOSED)
        layers = zip(("Roads", "Points", "MSAG"), RESULT_COLUMNS, strict=True)
        facts = [
            ("Closed", case["note"]),
            ("Reported", " ".join([case["reference"], case["reported"]]).strip()),
            ("Telephone", case["phone"]),
            ("The list has", case["address"]),
            ("The ALI has", case["ali_now"]),
            *((title, _result_words(case[layer])) for title, layer in layers),
            ("Suggestion", case["suggestion"]),
            ("Candidates", case["candidates"]),
            ("Who fixes", case["owner"]),
            ("Source", f"{case['file']}, line {case['line']}"),
        ]
        self.details.describe(case_cause_title(case["cause"]), case["explanation"], facts)
