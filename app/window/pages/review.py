"""The records, each beside what the GIS has."""

import numpy as np
import pandas as pd
from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit

from app.session.picks import Pick, Sort
from app.session.records import Filter, Group, Records
from app.window.details import Details
from app.window.map.overlays import MOST_MARKS
from app.window.map.view import MapView
from app.window.pages.page import Page, PageName
from app.window.pages.record import Record
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from msag.compare.terms import Comparison, Result
from msag.reports.causes import cause_title
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES
from parsing.columnar.frames import counted

_COLUMNS = [
    "result",
    "phone",
    "number",
    "suffix",
    "street",
    "unit",
    "low",
    "high",
    "odd_even",
    "community",
    "esn",
    "cause",
    "suggestion",
    "owner",
    "exception",
    "row",
]
_HIDDEN_IF_BLANK = ["suffix", "unit", "community", "exception"]
_GROUPS = [
    ("All failures", Group.FAILURES),
    ("New failures", Group.NEW),
    ("Still failing", Group.STILL),
    *((f"Fails on {RESULT_TITLES[kind].lower()}", kind) for kind in RESULT_COLOURS if kind != Result.INVALID),
    ("Invalid", Result.INVALID),
    ("Exceptions", Group.EXCEPTED),
    ("Skipped", Result.SKIPPED),
    ("Matches", Result.MATCH),
    ("All records", Group.EVERYTHING),
]
_TYPING_PAUSE = 150  # milliseconds


def _listed(records: Records) -> pd.DataFrame:
    table = records.table.filter(_COLUMNS).assign(suggestion=records.suggestions())
    blank = [name for name in _HIDDEN_IF_BLANK if name in table and (table[name] == "").all()]
    return table.drop(columns=blank)


def _cause_options(records: Records) -> list[tuple[str, str | None]]:
    causes = [(cause_title(cause), cause) for cause in records.causes]
    return [("Any cause", None), *causes]


def _place_options(records: Records, by: str, anywhere: str) -> list[tuple[str, str | None]]:
    places = [(place or "(none given)", place) for place in sorted(records.places[by].place)]
    return [(anywhere, None), *places]


class ReviewPage(Page):
    name = PageName.REVIEW

    exceptions_asked = Signal(object, str)
    exceptions_withdrawn = Signal(object)
    change_records = Signal(object, object)

    def build(self) -> QLayout:
        self._listings: dict[str, pd.DataFrame] = {}
        self.table = Table(
            "Records",
            formats={"result": RESULT_TITLES.__getitem__, "cause": cause_title},
            colours={"result": RESULT_COLOURS},
            wide="suggestion",
        )
        self.table.empty_text = "No records pass these filters."
        self.table.selection_changed.connect(self._describe)
        self.details = Details("The selected record")
        self.map = MapView()
        self.map.clicked.connect(self.say_what_is_at)
        listing = panel(column(self.table, self._build_actions()))
        beneath = split("review_beneath", (self.details, 1), (self.map, 1))
        body = split("review_stacked", (listing, 4), (beneath, 3), stacked=True)
        return column(self._build_filters(), body, grow=body)

    def _build_filters(self) -> QLayout:
        self.comparison = combo("Comparison", lambda: self.open(Filter(Comparison(self.comparison.currentData()))))
        self.group = combo("Which records", self._filter)
        self.cause = combo("Cause", self._filter)
        self.community = combo("Community", self._filter)
        self.esn = combo("ESN", self._filter)
        self.search = QLineEdit(placeholderText="Filter by street, number or telephone", clearButtonEnabled=True)
        self.search.setAccessibleName("Filter the records")
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE)
        self._pause.timeout.connect(self._filter)
        self.search.textChanged.connect(lambda: self._pause.start())
        return row(self.comparison, self.group, self.cause, self.community, self.esn, self.search, grow=self.search)

    def _build_actions(self) -> QLayout:
        self.tally = label(role="muted")
        copy = button("Copy", self.table.copy, tip="Copy the selected rows, to paste into Excel (Ctrl+C)")
        change = button("Change…", self.change_selected, tip="Write your own change to the selected records (Ctrl+H)")
        self.restore_button = button("Remove exception", lambda: self.exceptions_withdrawn.emit(self._selected_keys()))
        self.except_button = button(
            "Mark as exception…",
            self.mark_exceptions,
            tip="Leave the selected failures out of the rate, with a reason (Ctrl+E)",
        )
        self.everywhere = QCheckBox("In every comparison")
        self.everywhere.setToolTip("Mark or remove the exception wherever these records fail: against roads and points")
        return row(self.tally, None, copy, change, self.restore_button, self.except_button, self.everywhere)

    @property
    def records(self) -> Records:
        return self.results.records[self.comparison.currentData()]

    @property
    def wanted(self) -> Filter:
        return Filter(
            comparison=Comparison(self.comparison.currentData()),
            show=self.group.currentData() or Group.FAILURES,
            cause=self.cause.currentData(),
            community=self.community.currentData(),
            esn=self.esn.currentData(),
            words=self.search.text(),
        )

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    def present(self) -> None:
        self._listings = {}
        is_still_compared = self.comparison.currentData() in self.results.records
        self.open(self.wanted if is_still_compared else Filter(self.run.plan.lead), keep_place=True)

    def forget(self) -> None:
        super().forget()
        self._pause.stop()
        self._listings = {}

    def open(self, wanted: Filter, keep_place: bool = False) -> None:
        """Set every filter, and show what passes."""
        offer(self.comparison, self.comparison_options(), wanted.comparison)
        offer(self.group, _GROUPS, wanted.show)
        offer(self.cause, _cause_options(self.records), wanted.cause)
        offer(self.community, _place_options(self.records, "community", "Any community"), wanted.community)
        offer(self.esn, _place_options(self.records, "esn", "Any ESN"), wanted.esn)
        with QSignalBlocker(self.search):
            self.search.setText(wanted.words)
        self.map.set_scene(self.results.scene, wanted.comparison)
        self.everywhere.setVisible(len(self._of_these_records(wanted.comparison)) > 1)
        self._filter(keep_place)

    def _filter(self, keep_place: bool = False) -> None:
        wanted = self.wanted
        if wanted.comparison not in self._listings:
            self._listings[wanted.comparison] = _listed(self.records)
        rows = self.records.matching(wanted, self.run.since)
        self.table.show_frame(self._listings[wanted.comparison], rows, keep_place)
        if not len(rows):
            self._describe()

    def _of_these_records(self, comparison: Comparison) -> list[Comparison]:
        return [each for each in self.run.outcomes if each.source is comparison.source]

    def _selected_keys(self) -> list[str]:
        shown = self.records.outcome.comparison
        comparisons = self._of_these_records(shown) if self.everywhere.isChecked() else [shown]
        failing = pd.concat([self.run.outcomes[each].keys for each in comparisons])
        return failing[failing.index.isin(self.table.selected())].tolist()

    def change_selected(self) -> None:
        self.change_records.emit(self.wanted.comparison, self.table.selected())

    def mark_exceptions(self) -> None:
        self.exceptions_asked.emit(self._selected_keys(), "failure" if self.everywhere.isChecked() else "record")

    def _describe(self) -> None:
        selected = self.table.selected()
        shown = f"{len(self.table.source.rows):,} of {counted(len(self.records.table), 'record')}"
        self.tally.setText(f"{len(selected):,} selected · {shown}" if len(selected) > 1 else shown)
        if len(selected) == 1:
            self._describe_one(Record(self.run, self.results.fixes, self.records, int(selected[0])))
        else:
            self._describe_several(selected)

    def _describe_one(self, record: Record) -> None:
        self.except_button.setEnabled(record.has_failed)
        self.restore_button.setEnabled(record.is_excepted and not record.is_marked)
        self.details.describe(record.title, record.explanation, record.facts(), record.compared())
        self.map.mark(record.shapes(self.results.scene), "This record has no place in the GIS.")

    def _describe_several(self, selected: np.ndarray) -> None:
        outcome = self.records.outcome
        failing = outcome.failures.index[outcome.failures.result != Result.SKIPPED]
        restorable = outcome.reasons.index.difference(outcome.marks.index)
        self.except_button.setEnabled(bool(np.isin(failing, selected).any()))
        self.restore_button.setEnabled(bool(np.isin(restorable, selected).any()))
        if not len(selected):
            self.details.describe("No record selected")
            self.map.mark([], move=False)
            return
        self.details.describe(f"{len(selected):,} records selected", "The buttons act on all of them.")
        pick = Pick(self.results, Sort.FAILURES, selected, outcome.comparison)
        self.map.mark(pick.shapes(MOST_MARKS))
