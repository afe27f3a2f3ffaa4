"""The tab of failures that no fix cures."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from app.session.records import Filter
from app.window.tables import Table
from app.window.widgets import button, column, label, row
from msag.compare.terms import Comparison
from msag.reports.causes import cause_title
from msag.reports.records import leftover_records, leftovers, leftovers_asked_about
from msag.reports.wording import COMPARISON_TITLES
from msag.requests.ledger import Ledger
from msag.run import Run

_AFTER_THE_COUNT = 2


class LeftoverList(QFrame):
    records_asked = Signal(object)
    change_asked = Signal(object, object)
    """A `Comparison`, and the positions of some of its records."""

    def __init__(self) -> None:
        super().__init__()
        self._run: Run | None = None
        self._ledger = Ledger()
        self.table = Table(
            "Failures to investigate",
            formats={"comparison": COMPARISON_TITLES.__getitem__, "cause": cause_title},
            tips={
                "asked_about": "How many of the records are in a change of yours, or a request, that does not cure them"
            },
        )
        self.table.empty_text = "Every failure has a fix, a change of yours or a request."
        self.table.doubleClicked.connect(self._review)
        self.table.activated.connect(self._review)
        self.table.selection_changed.connect(self._enable)
        self.change_button = button(
            "Change…", self._change, role="primary", tip="Write your own change for these records, or refer them"
        )
        self._review_button = button("Show the records", self._review)
        self.table.offer_in_menu(self.change_button, self._review_button)
        hint = label("No fix cures these. Write a change of your own, or refer them to the carrier.", "muted")
        layout = column(hint, self.table, row(self.change_button, self._review_button, None))
        layout.setContentsMargins(0, 6, 0, 0)
        self.setLayout(layout)

    def present(self, run: Run, ledger: Ledger) -> None:
        if run is not self._run or ledger is not self._ledger:
            self._run = run
            self._ledger = ledger
            groups = leftovers(run)
            if ledger.changes or ledger.requests:
                groups.insert(_AFTER_THE_COUNT, "asked_about", leftovers_asked_about(run, ledger, groups))
            self.table.show_frame(groups, keep_place=True)
        self._enable()

    def forget(self) -> None:
        self._run = None

    def _enable(self) -> None:
        """One change is for the records of one comparison."""
        groups = self.table.source.frame.iloc[self.table.selected()]
        self._review_button.setEnabled(len(groups) == 1)
        self.change_button.setEnabled(len(groups) > 0 and groups["comparison"].nunique() == 1)

    def _review(self) -> None:
        selected = self.table.selected()
        if len(selected):
            group = self.table.source.frame.iloc[selected[0]]
            self.records_asked.emit(Filter(Comparison(group.comparison), community=group.community, words=group.street))

    def _change(self) -> None:
        assert self._run
        groups = self.table.source.frame.iloc[self.table.selected()]
        comparison = Comparison(groups["comparison"].iloc[0])
        self.change_asked.emit(comparison, leftover_records(self._run, comparison, groups))
