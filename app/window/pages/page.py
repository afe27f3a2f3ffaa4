"""What every page has in common. A page displays the session, and signals what the user asks for."""

from enum import Enum

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QStackedWidget

from app.session.session import Results, Session
from app.window.map.view import MapView
from app.window.pages.candidates import answer_at, in_one_line
from app.window.tables import Table
from app.window.widgets import button, centred, column, label, panel, row
from msag.reports.wording import COMPARISON_TITLES
from msag.run import Run


class PageName(Enum):
    """The pages in their order, each by its title."""

    FILES = "Files"
    OVERVIEW = "Overview"
    REVIEW = "Review"
    FIXES = "Fixes"
    REQUESTS = "Requests"
    CASES = "Cases"
    HISTORY = "History"
    LOOKUP = "Lookup"
    MAP = "Map"
    ASSIGN = "Assign"
    STREET_NAMES = "Street names"
    LISTS = "Lists"
    QUALITY = "Quality"
    REHEARSAL = "Rehearsal"


class Page(QStackedWidget):
    """A page shows its content, or says what must happen before it has any."""

    name: PageName
    waiting = "Add your files and run the comparison, and this page fills in."

    page_asked = Signal(PageName)
    said = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.is_current = False
        self._placeholder = panel(self._build_placeholder(), margin=40)
        self._content = panel(self.build(), margin=14)
        self.addWidget(self._placeholder)
        self.addWidget(self._content)

    def _build_placeholder(self) -> QLayout:
        heading = centred(label(self.name.value, "title"))
        advice = centred(label(self.waiting, "muted", wrap=True))
        to_files = button("Go to Files", lambda: self.page_asked.emit(PageName.FILES))
        return column(None, heading, advice, row(None, to_files, None), None)

    def build(self) -> QLayout:
        raise NotImplementedError

    @property
    def has_content(self) -> bool:
        return self.session.results is not None

    def present(self) -> None:
        """Show the session's state. It is called only when the page `has_content`."""
        raise NotImplementedError

    @property
    def results(self) -> Results:
        assert self.session.results
        return self.session.results

    @property
    def run(self) -> Run:
        assert self.session.run
        return self.session.run

    @property
    def how_to_run_again(self) -> str:
        """Begin a sentence about a later run, which only a saved project can be set beside."""
        return "Run the project" if self.session.project.path else "Save the project and run it"

    def comparison_options(self) -> list[tuple[str, str]]:
        return [(COMPARISON_TITLES[name], name) for name in self.results.records]

    def refresh(self) -> None:
        if self.is_current:
            return
        self.is_current = True
        if self.has_content:
            self.present()
        self.setCurrentWidget(self._content if self.has_content else self._placeholder)

    def adopt(self, session: Session) -> None:
        self.session = session

    def forget(self) -> None:
        """Let go of a county that has been replaced, so that a hidden page does not keep it in memory."""
        self.is_current = False
        for view in self.findChildren(MapView):
            view.set_scene(None)
        for table in self.findChildren(Table):
            table.forget()

    def mark_exceptions(self) -> None:
        """Ask to except what is selected, on a page that lists such things."""

    def change_selected(self) -> None:
        """Ask to write a change to what is selected, on a page that has such things."""
        self.said.emit("Select a record, a fix, a finding or a feature of the map first.")

    def say_what_is_at(self, x: float, y: float) -> None:
        self.said.emit(in_one_line(answer_at(self.results, x, y)))
