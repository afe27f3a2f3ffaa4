"""The Help menu's manual and About box."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QListWidget, QWidget

import resources
from app.manual.pages import GUIDE, LICENSES, read_license, read_pages
from app.window import dialogs
from app.window.manual_view import ManualView
from app.window.widgets import button, column, label, panel, row, search_box

_CONTENTS_WIDTH = 240


class _Visit(NamedTuple):
    path: Path
    scrolled: int


class ManualWindow(QDialog):
    """The pages that are installed with the program, beside a list of them. No link leads off this computer."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._pages = {page.path: page for page in read_pages()}
        self._shown: Path | None = None
        self._trail: list[_Visit] = []
        self._build_widgets()
        self.contents.currentRowChanged.connect(self._turn_to)
        self.view.anchorClicked.connect(self._follow)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Back, self, self.back.click)

    def _build_widgets(self) -> None:
        self.search = search_box("Search the manual", "Search the manual", self._search)
        self.back = button("&Back", self._go_back)
        self.back.setAutoDefault(False)
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages of the manual")
        self.contents.setProperty("role", "roomy")
        self.contents.ensurePolished()  # or its rows are placed before the style gives them their height
        self.contents.addItems([page.title for page in self._pages.values()])
        self.nothing_found = label("No page has those words.")
        self.nothing_found.hide()
        self.view = ManualView()
        side = panel(column(row(self.back, self.search), self.nothing_found, self.contents))
        side.setFixedWidth(_CONTENTS_WIDTH)
        self.setLayout(row(side, self.view, grow=self.view))
        self.setContentsMargins(8, 8, 8, 8)
        self.setWindowTitle("MSAG Sync manual")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(1080, 680)

    def open_page(self, name: str) -> None:
        self.search.clear()
        self._visit(resources.manual_page(name).resolve())

    def _turn_to(self, at: int) -> None:
        path = list(self._pages)[at]
        if at >= 0 and path != self._shown:
            self._visit(path)
            self.view.mark(self.search.text().strip())

    def _follow(self, link: QUrl) -> None:
        assert self._shown
        target = QUrl.fromLocalFile(self._shown).resolved(link)
        if not target.isLocalFile():
            dialogs.inform(self, f"That is on the internet, at {link.toString()}")
            return
        path = Path(target.toLocalFile()).resolve()
        if not path.is_file():
            dialogs.inform(self, f"{path.name} is not installed with this copy of MSAG Sync.")
            return
        self._visit(path)
        self.view.go_to_heading(target.fragment())

    def _visit(self, path: Path) -> None:
        if self._shown:
            self._trail.append(_Visit(self._shown, self.view.verticalScrollBar().value()))
        self._show(path)

    def _go_back(self) -> None:
        visit = self._trail.pop()
        self._show(visit.path)
        self.view.verticalScrollBar().setValue(visit.scrolled)

    def _show(self, path: Path) -> None:
        self._shown = path
        if path in self._pages:
            self.view.show_page(self._pages[path])
            self.contents.setCurrentRow(list(self._pages).index(path))
        else:
            self.view.show_text(read_license(path))
            self.contents.setCurrentRow(-1)
        self.back.setEnabled(bool(self._trail))

    def _search(self) -> None:
        words = self.search.text().strip()
        found = [at for at, page in enumerate(self._pages.values()) if page.mentions(words)]
        if words and found and self.contents.currentRow() not in found:
            self.contents.setCurrentRow(found[0])
        for at in range(self.contents.count()):
            self.contents.setRowHidden(at, at not in found)
        self.nothing_found.setVisible(not found)
        self.view.mark(words)


def _show_page(parent: QWidget, name: str) -> None:
    window = parent.findChild(ManualWindow) or ManualWindow(parent)
    window.show()
    window.open_page(name)
    window.view.setFocus()
    window.activateWindow()


def show_guide(parent: QWidget) -> None:
    _show_page(parent, GUIDE)


def show_licenses(parent: QWidget) -> None:
    _show_page(parent, LICENSES)


def show_about(parent: QWidget) -> None:
    paragraphs = (
        f"MSAG Sync {resources.VERSION}",
        "It works offline, never changes your files, and never keeps subscribers' names.",
        "MIT license. Built with Qt and GEOS (LGPL), GDAL, PROJ and others, which Help > Licenses lists.",
    )
    dialogs.inform(parent, "\n\n".join(paragraphs))
