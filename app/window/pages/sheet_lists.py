"""The lists under an answer: ranges, MSAG rows, failures, assigned addresses, or a request's records."""

from collections.abc import Mapping

import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from app.session.records import Filter
from app.window.tables import Table
from app.window.widgets import button
from msag.compare.terms import Comparison
from msag.reports.inquiry.sheets import ASSIGNED, FAILURES, MSAG_ROWS, RANGES, RECORDS
from msag.reports.wording import COMPARISON_TITLES


class SheetLists(QTabWidget):
    records_asked = Signal(object, object)
    """A `Filter`, and the positions of some of its records."""

    def __init__(self) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName("What the files have")
        formats = {"comparison": COMPARISON_TITLES.__getitem__}
        self.tables = {title: Table(title, formats) for title in (RANGES, MSAG_ROWS, FAILURES, RECORDS, ASSIGNED)}
        for title, table in self.tables.items():
            table.empty_text = "None."
            self.addTab(table, title)
        self._review_button = button("Open in Review", self._review, role="slim", tip="Go to the selected failure")
        self.setCornerWidget(self._review_button)
        self.tables[FAILURES].activated.connect(lambda: self._review())
        self.currentChanged.connect(lambda: self._offer_review())

    def present(self, lists: Mapping[str, pd.DataFrame]) -> None:
        for at, (title, table) in enumerate(self.tables.items()):
            rows = lists.get(title, pd.DataFrame())
            table.show_frame(rows, refit=True)
            self.setTabText(at, f"{title} ({len(rows):,})")
            self.setTabVisible(at, title in lists)
        shown = [self.tables[title] for title in lists]
        filled = [self.tables[title] for title, rows in lists.items() if len(rows)] or shown
        if shown and self.currentWidget() not in filled:
            self.setCurrentWidget(filled[0])
        self.setVisible(bool(shown))
        self._offer_review()

    def _offer_review(self) -> None:
        failures = self.tables[FAILURES]
        self._review_button.setEnabled(self.currentWidget() is failures and len(failures.source.rows) > 0)

    def _review(self) -> None:
        """Review shows one comparison at a time, so it is that of the first selected row."""
        table = self.tables[FAILURES]
        rows = table.source.frame["comparison"].iloc[table.selected()]
        if len(rows):
            self.records_asked.emit(Filter(Comparison(rows.iloc[0])), rows.index[rows == rows.iloc[0]].tolist())
