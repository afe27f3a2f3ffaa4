"""The pages together, and the ways from one to another."""

import shiboken6
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QListWidget, QStackedWidget, QWidget

from app.session.records import Filter
from app.session.session import Session
from app.window.pages.cases import CasesPage
from app.window.pages.county_map import MapPage
from app.window.pages.files import FilesPage
from app.window.pages.fixes import FixesPage
from app.window.pages.history import HistoryPage
from app.window.pages.lookup import LookupPage
from app.window.pages.overview import OverviewPage
from app.window.pages.page import Page, PageName
from app.window.pages.quality import QualityPage
from app.window.pages.rehearsal import RehearsalPage
from app.window.pages.requests import RequestsPage
from app.window.pages.review import ReviewPage
from msag.compare.snapshot import Snapshot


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
        self.quality = QualityPage(session)
        self.cases = CasesPage(session)
        self.history = HistoryPage(session)
        self.rehearsal = RehearsalPage(session)
        self._pages: list[Page] = [
            self.files,
            self.overview,
            self.review,
            self.fixes,
            self.requests,
            self.map,
            self.lookup,
            self.quality,
            self.cases,
            self.history,
            self.rehearsal,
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
        self.fixes.change_fix.connect(self.change_fix)
        self.fixes.change_records.connect(self.change_records)
        self.navigation = self._build_navigation()

    def _build_navigation(self) -> QListWidget:
        navigation = QListWidget()
        navigation.setObjectName("pages")
        navigation.setAccessibleName("Pages")
        navigation.addItems([page.name.value for page in self._pages])
        navigation.setFixedWidth(self.fontMetrics().horizontalAdvance("Overview") + 72)
        navigation.setCurrentRow(0)
        navigation.currentRowChanged.connect(self._turn_to)
        return navigation

    @property
    def current(self) -> Page:
        return self._pages[self.currentIndex()]

    def go(self, name: PageName) -> None:
        names = [page.name for page in self._pages]
        self.navigation.setCurrentRow(names.index(name))
        self.refresh()

    def _turn_to(self, at: int) -> None:
        self._pages[at].refresh()
        self.setCurrentIndex(at)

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
