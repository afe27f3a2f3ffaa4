"""The bar above the pages: the look-up box, Run and the report."""

from PySide6.QtCore import QStringListModel, Signal
from PySide6.QtWidgets import QCompleter, QLineEdit, QSizePolicy, QToolBar, QWidget

from app.session.inquiries import pending_in
from app.window import icons, theme
from app.window.widgets import button
from app.window.workspace import Workspace

_SEARCH_WIDTH = 620  # pixels


class Toolbar(QToolBar):
    look_up_asked = Signal(str)
    run_asked = Signal()
    report_asked = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Main")
        self._workspace = workspace
        self.setObjectName("main")
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self._build_search()
        workspace.replaced.connect(self._forget_search)
        self.run_button = button(
            "Run the comparison", self.run_asked.emit, tip="Read the files again and compare them (F5)"
        )
        self.report_button = button(
            "Export report…", self.report_asked.emit, role="primary", tip="The Excel match report (Ctrl+R)"
        )
        gap = QWidget()  # or Run would look like the search box's button
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        for widget in (self.search, gap, self.run_button, self.report_button):
            self.addWidget(widget)

    def _build_search(self) -> None:
        self.completions = QStringListModel(self)
        self.completer = QCompleter(self.completions, self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.activated.connect(self.look_up_asked)
        self.search = QLineEdit(
            placeholderText="Look up an address, street, telephone, ESN, feature ID or request (Ctrl+L)",
            clearButtonEnabled=True,
        )
        self.search.setAccessibleName("Look up an address, street, telephone, ESN, feature ID or request")
        self.search.setFixedWidth(_SEARCH_WIDTH)
        self.search.addAction(icons.icon("Lookup", theme.LIGHT.road), QLineEdit.ActionPosition.LeadingPosition)
        self.search.setCompleter(self.completer)
        self.search.textEdited.connect(self._complete)
        self.search.returnPressed.connect(lambda: self.look_up_asked.emit(self.search.text()))

    def _complete(self, text: str) -> None:
        session = self._workspace.session
        offers = (
            [*session.results.geocoder.complete(text), *pending_in(session).complete(text)] if session.results else []
        )
        self.completions.setStringList(list(dict.fromkeys(offers)))

    def _forget_search(self) -> None:
        self.search.clear()
        self.completions.setStringList([])

    def focus_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def enable(self, idle: bool) -> None:
        session = self._workspace.session
        self.search.setEnabled(idle and session.results is not None)
        self.run_button.setEnabled(idle and bool(session.previews))
        self.report_button.setEnabled(idle and session.run is not None)
