"""The pages together, and the ways from one to another."""

import shiboken6
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from app.session.assigning import Task
from app.session.records import Filter
from app.session.session import Session
from app.window.pages.assign import AssignPage
from app.window.pages.cases import CasesPage
from app.window.pages.counts import counts_of
from app.window.pages.county_map import MapPage
from app.window.pages.files import FilesPage
from app.window.pages.fixes import FixesPage
from app.window.pages.history import HistoryPage
from app.window.pages.lists import ListsPage
from app.window.pages.lookup import LookupPage
from app.window.pages.navigation import Navigation
from app.window.pages.overview import OverviewPage
from app.window.pages.page import Page, PageName
from app.window.pages.quality import QualityPage
from app.window.pages.rehearsal import RehearsalPage
from app.window.pages.requests import RequestsPage
from app.window.pages.review import ReviewPage
from app.window.pages.street_names import StreetNamesPage
from msag.compare.snapshot import Snapshot
from msag.requests.items import Origin


class PageStack(QStackedWidget):
    """Only the page in sight is kept up to date. The others catch up when they are turned to."""

    said = Signal(str)
    change_fix = Signal(int)
    change_records = Signal(object, object)
    """A `Comparison`, and the positions of some of its records."""
    county_dropped = Signal()
    """The county that was shown has been read anew or closed, and the pages have let go of it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._snapshot: Snapshot | None = None
        self._focus: QWidget | None = None
        self.files = FilesPage(session)
        self.overview = OverviewPage(session)
        self.review = ReviewPage(session)
        self.fixes = FixesPage(session)
        self.requests = RequestsPage(session)
        self.map = MapPage(session)
        self.lookup = LookupPage(session)
        self.assign = AssignPage(session)
        self.street_names = StreetNamesPage(session)
        self.quality = QualityPage(session)
        self.cases = CasesPage(session)
        self.history = HistoryPage(session)
        self.rehearsal = RehearsalPage(session)
        self.lists = ListsPage(session)
        self._pages: list[Page] = [
            self.files,
            self.overview,
            self.review,
            self.fixes,
            self.requests,
            self.map,
            self.lookup,
            self.assign,
            self.street_names,
            self.quality,
            self.cases,
            self.history,
            self.rehearsal,
            self.lists,
        ]
        for page in self._pages:
            self.addWidget(page)
            page.page_asked.connect(self.go)
            page.said.connect(self.said)
        self.overview.records_asked.connect(self.show_records)
        self.overview.movements_asked.connect(self.show_movements)
        self.fixes.records_asked.connect(self.show_records)
        self.map.picked.records_asked.connect(self.select_records)
        self.map.picked.fixes_asked.connect(self.select_fixes)
        self.map.assignment_asked.connect(self.assign_at)
        self.lookup.lists.records_asked.connect(self.select_records)
        self.lookup.item_asked.connect(self.show_item)
        self.fixes.change_fix.connect(self.change_fix)
        self.fixes.change_records.connect(self.change_records)
        self.navigation = Navigation()
        self.navigation.turned.connect(self._turn_to)

    @property
    def current(self) -> Page:
        return self._pages[self.currentIndex()]

    def go(self, name: PageName) -> None:
        self.navigation.setCurrentItem(self.navigation.entries[name])
        self.refresh()

    def _turn_to(self, name: PageName) -> None:
        [page] = [page for page in self._pages if page.name is name]
        page.refresh()
        self.setCurrentWidget(page)

    def leave_files(self) -> None:
        """After a run, turn from the files to what they gave."""
        if self.current is self.files:
            self.go(PageName.OVERVIEW if self._session.run else PageName.MAP)

    def show_records(self, wanted: Filter) -> None:
        self.go(PageName.REVIEW)
        self.review.open(wanted)

    def select_records(self, wanted: Filter, positions: list[int]) -> None:
        self.show_records(wanted)
        self.review.table.select(positions)

    def select_fixes(self, numbers: list[int]) -> None:
        fixes = self.fixes
        fixes.listed.clear_filters()
        fixes.is_current = False
        self.go(PageName.FIXES)
        fixes.tabs.setCurrentWidget(fixes.listed)
        fixes.table.select(fixes.table.source.frame.index.isin(numbers).nonzero()[0])

    def show_item(self, origin: Origin, number: int) -> None:
        """Turn to a fix, an own change or a request."""
        if origin == Origin.FIX:
            self.select_fixes([number])
        elif origin == Origin.REQUEST:
            self.go(PageName.REQUESTS)
            self.requests.status.setCurrentIndex(0)
            self.requests.search.setText(str(number))
        else:
            self.go(PageName.FIXES)
            own = self.fixes.own
            self.fixes.tabs.setCurrentWidget(own)
            own.table.select((own.table.source.frame["change"] == number).to_numpy().nonzero()[0])

    def assign_at(self, x: float, y: float, scale: float) -> None:
        """Turn to Assign, as if one structure had been clicked there."""
        self.go(PageName.ASSIGN)
        self.assign.task.setCurrentText(Task.STRUCTURE.value)
        self.assign.start_over()
        self.assign.map.look_at(x, y, scale)
        self.assign.map.clicked.emit(x, y)

    def show_movements(self, comparison: str, movement: str) -> None:
        self.go(PageName.HISTORY)
        self.history.open(comparison, movement)

    def look_up(self, text: str) -> None:
        self.go(PageName.LOOKUP)
        self.lookup.look_up(text)

    def mark_exceptions(self) -> None:
        if self.current.has_content:
            self.current.mark_exceptions()

    def change_selected(self) -> None:
        if self.current.has_content:
            self.current.change_selected()

    def refresh(self) -> None:
        self.current.refresh()

    def show_counts(self) -> None:
        self.navigation.show_counts(counts_of(self._session))

    def outdate(self) -> None:
        for page in self._pages:
            page.is_current = False
        results = self._session.results
        snapshot = results.snapshot if results else None
        previous = self._snapshot
        self._snapshot = snapshot
        if previous and previous is not snapshot:
            for page in self._pages:
                page.forget()
            self.county_dropped.emit()

    def adopt(self, session: Session) -> None:
        self._session = session
        for page in self._pages:
            page.adopt(session)
        self.outdate()
        self.go(PageName.FILES)

    def stop(self) -> None:
        """Wait for what a page is working out, before the window goes."""
        self.fixes.rates.jobs.abandon()

    def note_focus(self) -> None:
        """Disabling the pages for a job takes the keyboard away from them."""
        self._focus = self.window().focusWidget()

    def restore_focus(self) -> None:
        if self._focus and shiboken6.isValid(self._focus):
            self._focus.setFocus()
