"""The main window: its frame, its pages and its jobs."""

import gc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import shiboken6
from PySide6.QtCore import QSettings, QStringListModel, QTimer, QUrl
from PySide6.QtGui import (
    QCloseEvent,
    QDesktopServices,
    QDragEnterEvent,
    QDropEvent,
    QIcon,
)
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QListWidget,
    QMainWindow,
    QProgressBar,
    QSplitter,
    QStackedWidget,
)

import resources
from app.faults import describe_failure, user_folder
from app.project.store import SUFFIX
from app.session.records import Filter
from app.session.session import Session
from app.window import dialogs, theme
from app.window.actions import PAGES, build_menus
from app.window.edits import Edits
from app.window.exports import Exports
from app.window.pages.county_map import MapPage
from app.window.pages.files import FilesPage
from app.window.pages.fixes import FixesPage
from app.window.pages.lookup import LookupPage
from app.window.pages.overview import OverviewPage
from app.window.pages.page import Page
from app.window.pages.quality import QualityPage
from app.window.pages.review import ReviewPage
from app.window.projects import Projects
from app.window.widgets import button, column, label, panel, row
from app.window.worker import Job, Worker
from parsing.columnar.progress import Progress
from resources.sample.county import write_sample


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.settings = QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat)
        self.session: Session = Session()
        self.projects: Projects = Projects(self)
        self.edits: Edits = Edits(self)
        self.exports: Exports = Exports(self)
        self.worker: Worker | None = None
        self._waiting: list[tuple[Job, Callable[[object], object] | None]] = []
        self._announced: Path | None = None
        theme.apply(str(self.settings.value("theme", "system")))
        self.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        self.actions_built = build_menus(self, str(self.settings.value("theme", "system")))
        self._build_toolbar()
        self._build_pages()
        self._build_status_bar()
        self.resize(1280, 720)
        if self.settings.contains("geometry"):
            self.restoreGeometry(self.settings.value("geometry"))
        for splitter in self.findChildren(QSplitter):
            if self.settings.contains(f"splitters/{splitter.objectName()}"):
                splitter.restoreState(self.settings.value(f"splitters/{splitter.objectName()}"))
            splitter.splitterMoved.connect(
                lambda *_, moved=splitter: self.settings.setValue(f"splitters/{moved.objectName()}", moved.saveState())
            )
        self.go("Files")
        self.refresh()

    def _build_toolbar(self) -> None:
        self.search = QLineEdit(
            placeholderText="Look up an address, intersection, landmark or position (Ctrl+L)",
            clearButtonEnabled=True,
        )
        self.search.setAccessibleName("Look up an address")
        self.completions = QStringListModel(self)
        self.completer = QCompleter(self.completions, self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.search.setCompleter(self.completer)
        self.search.textEdited.connect(
            lambda text: self.completions.setStringList(
                results.geocoder.complete(text) if (results := self.session.results) else []
            )
        )
        self.completer.activated.connect(self.look_up)
        self.search.returnPressed.connect(lambda: self.look_up(self.search.text()))
        self.run_button = button("Run", self.synchronize, tip="Read the files again and compare them (F5)")
        self.report_button = button("Export report…", self.exports.report, "primary", "The Excel match report (Ctrl+R)")
        bar = self.addToolBar("Main")
        bar.setObjectName("main")
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        for widget in (self.search, self.run_button, self.report_button):
            bar.addWidget(widget)

    def _build_pages(self) -> None:
        self.files, self.overview, self.records, self.fixes = (
            FilesPage(self),
            OverviewPage(self),
            ReviewPage(self),
            FixesPage(self),
        )
        self.map, self.lookup, self.quality = MapPage(self), LookupPage(self), QualityPage(self)
        self.pages: list[Page] = [
            self.files,
            self.overview,
            self.records,
            self.fixes,
            self.map,
            self.lookup,
            self.quality,
        ]
        self.stack, self.navigation = QStackedWidget(), QListWidget()
        for page in self.pages:
            self.stack.addWidget(page)
        self.navigation.setObjectName("pages")
        self.navigation.setAccessibleName("Pages")
        self.navigation.addItems(PAGES)
        self.navigation.setFixedWidth(self.fontMetrics().horizontalAdvance("Overview") + 72)
        self.navigation.currentRowChanged.connect(self._turn_to)
        self.stale = label(
            "The files or settings have changed since these results. Choose Run (F5) to bring them up to date.",
            "notice",
        )
        content = column(self.stale, self.stack, grow=self.stack)
        body = row(self.navigation, content, grow=content)
        body.setSpacing(0)
        self.setCentralWidget(panel(body))

    def _build_status_bar(self) -> None:
        self.status, self.progress = label(role="muted"), QProgressBar(textVisible=False, maximum=1000)
        self.status.setMinimumWidth(1)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedWidth(220)
        self.cancel_button = button("Cancel", self.cancel)
        self.open_button = button("Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._announced))))
        self.open_button.hide()
        self.statusBar().setContentsMargins(8, 0, 4, 0)
        self.statusBar().setMinimumHeight(self.cancel_button.sizeHint().height() + 6)
        self.statusBar().addWidget(self.status, 1)
        for widget in (self.progress, self.cancel_button, self.open_button):
            self.statusBar().addPermanentWidget(widget)

    # Showing the session

    def go(self, page: str) -> None:
        self.navigation.setCurrentRow(PAGES.index(page))

    def _turn_to(self, at: int) -> None:
        self.pages[at].refresh()
        self.stack.setCurrentIndex(at)

    def refresh(self) -> None:
        """Show the session's state. Hidden pages catch up when they are turned to."""
        self._outdate_pages()
        self._show_state()

    def _show_state(self) -> None:
        self.pages[self.stack.currentIndex()].refresh()
        path = self.session.project.path
        self.setWindowTitle(f"{path.stem if path else 'Unsaved project'} – MSAG Sync")
        self.stale.setVisible(self.session.is_stale)
        self._enable()

    def _outdate_pages(self) -> None:
        for page in self.pages:
            page.is_current = False

    def refresh_soon(self) -> None:
        """Refresh once the widget that is signalling, which a refresh may replace, has finished."""
        QTimer.singleShot(0, self, self.refresh)

    def _enable(self) -> None:
        idle = self.worker is None
        for item, action in self.actions_built.items():
            item.setEnabled(action.needs is None or (idle and bool(action.needs(self.session))))
        self.stack.setEnabled(idle)
        self.search.setEnabled(idle and self.session.results is not None)
        self.run_button.setEnabled(idle and bool(self.session.previews))
        self.report_button.setEnabled(idle and self.session.run is not None)
        self.progress.setVisible(not idle)
        self.cancel_button.setVisible(not idle)

    def review(self, wanted: Filter) -> None:
        self.go("Review")
        self.records.open(wanted)

    def focus_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def look_up(self, text: str) -> None:
        self.go("Lookup")
        self.lookup.look_up(text)

    def identify(self, x: float, y: float) -> None:
        """Say in the status bar what is at a place clicked on one of the small maps."""
        if results := self.session.results:
            longitude, latitude = results.county.gis.ground.degrees(x, y)
            answer = results.geocoder.reverse(longitude=longitude, latitude=latitude)
            self.say(
                f"{best.matched_address}, ESN {best.esn or 'unknown'} ({best.layer}: {best.feature_id}). "
                f"{answer.message}"
                if (best := answer.best)
                else answer.message
            )

    def say(self, text: str) -> None:
        self.status.setText(text)
        self.open_button.hide()

    def announce_file(self, path: Path, remark: str) -> None:
        self.say(f"Wrote {path}. {remark}")
        self._announced = path
        self.open_button.show()

    def report_failure(self, error: BaseException) -> None:
        dialogs.tell(self, describe_failure(error))

    def set_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        theme.apply(name)
        self.refresh()

    def about(self) -> None:
        text = (
            f"MSAG Sync {resources.VERSION}\n\nIt works offline, never changes your files, and never keeps "
            "subscribers' names.\n\nMIT licence. Built with Qt (LGPL), GDAL, GEOS and PROJ."
        )
        dialogs.tell(self, text, trouble=False)

    # Jobs

    def start(self, job: Job, then: Callable[[object], object] | None = None) -> None:
        """Run a job off this thread, after any that is running. If it succeeds, ``then`` gets its result."""
        if self.worker:
            self._waiting.append((job, then))
            return
        self._then, self._focus = then, self.focusWidget()
        self.worker = Worker(job)
        self.worker.advanced.connect(self._advance)
        self.worker.finished.connect(self._finish)
        self._advance("Working", 0)
        self._enable()
        self.worker.start()

    def _advance(self, step: str, fraction: float) -> None:
        self.say(f"{step}…")
        self.progress.setValue(round(1000 * fraction))

    def _finish(self) -> None:
        worker, self.worker = self.worker, None
        if not worker:
            return
        worker.wait()
        gc.freeze()  # a county's objects are long-lived, and going through them would stall the window
        gc.enable()
        self.say("Cancelled." if worker.cancelled else "")
        self._outdate_pages()
        self._enable()
        if self._focus and shiboken6.isValid(self._focus):
            self._focus.setFocus()
        if worker.error or worker.cancelled:
            self._waiting.clear()
        if worker.error:
            self.report_failure(worker.error)
        elif self._then and not worker.cancelled:
            self._then(worker.result)
        self._show_state()  # after any turn of the page, so that the page being left is not drawn for nothing
        if self._waiting and not self.worker:
            self.start(*self._waiting.pop(0))

    def cancel(self) -> None:
        if self.worker:
            self.worker.requestInterruption()
            self.say("Stopping…")

    def synchronize(self) -> None:
        self.start(
            self.session.synchronize,
            lambda _: (
                self.go("Overview" if self.session.run else "Map") if self.stack.currentWidget() is self.files else None
            ),
        )

    # Inputs

    def add(self, paths: list[Path]) -> None:
        if projects := [path for path in paths if path.suffix.lower() == SUFFIX]:
            self.projects.open(projects[0])
        elif paths:
            self.go("Files")
            self.start(
                partial(self.session.add, paths),
                self._tell_unused,
            )

    def _tell_unused(self, messages: object) -> None:
        if isinstance(messages, list) and messages:
            dialogs.tell(self, "\n\n".join(messages))

    def add_files(self) -> None:
        self.add(dialogs.ask_files(self, "Add GIS, ALI or MSAG files"))

    def add_folder(self) -> None:
        if folder := dialogs.ask_folder(self, "Add a folder or a geodatabase"):
            self.add([folder])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()) and not self.worker:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.add([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def try_sample(self) -> None:
        def load(progress: Progress) -> None:
            progress("Making the sample county", 0)
            files = write_sample(user_folder() / "Sample county")
            self.session.add([files.gis, files.ali, files.msag], progress)
            self.session.synchronize(progress)

        if self.projects.new():
            self.start(load, lambda _: self.go("Overview"))

    def mark_exceptions(self) -> None:
        page = self.stack.currentWidget()
        if isinstance(page, ReviewPage | QualityPage) and page.currentIndex():
            page.mark_exceptions()

    def adopt(self, session: Session) -> None:
        self.session.project.close()
        self.session = session
        self.edits.history.clear()
        self.lookup.answer = None
        self.go("Files")
        self.refresh()

    def closeEvent(self, event: QCloseEvent) -> None:
        if worker := self.worker:
            self._waiting.clear()
            self.worker = None
            worker.requestInterruption()
            worker.wait()
            gc.enable()
            self.refresh()
        if not self.projects.may_leave():
            event.ignore()
            return
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.sync()
        event.accept()
