"""The tab of the coordinator's own changes that have not been sent."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from app.session.dates import us_date
from app.window.pages.asked_records import AskedRecords
from app.window.tables import Table
from app.window.widgets import button, column, panel, row, split
from msag.reports.requests import change_list
from msag.requests.ledger import Ledger


class OwnChanges(QFrame):
    withdrawn = Signal(object)
    """The numbers of some own changes."""

    def __init__(self) -> None:
        super().__init__()
        self._ledger = Ledger()
        self.table = Table("Your changes", {"written": us_date}, wide="action")
        self.table.empty_text = (
            "You have no changes waiting to be sent.\n"
            "To write one, select a fix or a failure to investigate, and press Change…\n"
            "Those that you have sent are on the Requests page."
        )
        self.table.selection_changed.connect(self._describe)
        self.records = AskedRecords("The records of the selected change")
        self._withdraw_button = button("&Withdraw", self._withdraw, tip="Take the selected changes back")
        self.table.offer_in_menu(self._withdraw_button)
        listing = panel(column(self.table, row(self._withdraw_button, None)))
        layout = column(split("own_changes", (listing, 1), (self.records, 1), stacked=True))
        layout.setContentsMargins(0, 6, 0, 0)
        self.setLayout(layout)

    def present(self, ledger: Ledger) -> None:
        if ledger is self._ledger:
            return
        self._ledger = ledger
        self.table.show_frame(change_list(ledger), keep_place=True, refit=True)
        self.records.setVisible(bool(ledger.changes))
        self._describe()

    def forget(self) -> None:
        self._ledger = Ledger()

    def _describe(self) -> None:
        selected = self.table.selected()
        self._withdraw_button.setEnabled(len(selected) > 0)
        if len(selected) == 1:
            change = self._ledger.changes[selected[0]]
            self.records.present(change, f"Change {change.asked.number}")
        else:
            self.records.clear("Select one change to see its records.")

    def _withdraw(self) -> None:
        self.withdrawn.emit([self._ledger.changes[at].asked.number for at in self.table.selected()])
