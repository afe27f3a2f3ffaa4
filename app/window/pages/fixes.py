"""The ranked fixes, to accept or reject; the failures that none cures; and the coordinator's own changes."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QTabWidget

from app.session.fix_listing import FixListing
from app.session.session import Session
from app.window.pages.fix_list import FixList
from app.window.pages.leftovers import LeftoverList
from app.window.pages.own_changes import OwnChanges
from app.window.pages.page import Page, PageName
from app.window.pages.projected import ProjectedRates
from app.window.widgets import button, column


class FixesPage(Page):
    name = PageName.FIXES

    decided = Signal(object, str)
    """The numbers of some fixes, and the decision on them."""
    reason_asked = Signal(object)
    """The numbers of some fixes that are to be rejected with a reason."""
    withdrawn = Signal(object)
    """The numbers of some own changes."""
    change_fix = Signal(int)
    change_records = Signal(object, object)
    """A `Comparison`, and the positions of some of its records."""
    work_orders_asked = Signal()
    records_asked = Signal(object)

    def build(self) -> QLayout:
        self.rates = ProjectedRates()
        self.listed = FixList()
        self.listed.decided.connect(self.decided)
        self.listed.reason_asked.connect(self.reason_asked)
        self.listed.change_asked.connect(self.change_fix)
        self.listed.map.clicked.connect(self.say_what_is_at)
        self.uncured = LeftoverList()
        self.uncured.records_asked.connect(self.records_asked)
        self.uncured.change_asked.connect(self.change_records)
        self.own = OwnChanges()
        self.own.withdrawn.connect(self.withdrawn)
        self.table = self.listed.table
        self.leftovers = self.uncured.table
        self.projected = self.rates.projected
        self.standing = self.rates.standing
        self.tabs = self._build_tabs()
        return column(self.rates, self.tabs, grow=self.tabs)

    def _build_tabs(self) -> QTabWidget:
        tabs = QTabWidget(documentMode=True)
        tabs.addTab(self.listed, "Fixes")
        tabs.addTab(self.uncured, "To investigate")
        tabs.addTab(self.own, "Your changes")
        tabs.currentChanged.connect(self._list_leftovers)
        tip = "For the carrier and the GIS editor, from the accepted fixes and your changes"
        tabs.setCornerWidget(button("Export work orders…", self.work_orders_asked.emit, role="slim", tip=tip))
        return tabs

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    def present(self) -> None:
        ledger = self.session.ledger
        listing = FixListing(self.session)
        self.listed.present(listing, self.results.scene)
        self.own.present(ledger)
        self.tabs.setTabText(self.tabs.indexOf(self.listed), f"Fixes ({len(self.results.fixes):,})")
        self.tabs.setTabText(self.tabs.indexOf(self.own), f"Your changes ({len(ledger.changes):,})")
        self._list_leftovers()
        self.rates.present(self.session, listing)

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self.listed.clear_filters()

    def forget(self) -> None:
        super().forget()
        for part in (self.rates, self.listed, self.uncured, self.own):
            part.forget()

    def change_selected(self) -> None:
        asking = {self.listed: self.listed.change_button, self.uncured: self.uncured.change_button}
        pressable = [each for tab, each in asking.items() if tab is self.tabs.currentWidget() and each.isEnabled()]
        if pressable:
            pressable[0].click()
        else:
            super().change_selected()

    def _list_leftovers(self) -> None:
        if self.tabs.currentWidget() is self.uncured:
            self.uncured.present(self.run, self.session.ledger)
