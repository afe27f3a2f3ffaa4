"""Proposed street names with their verdicts, and the names that are reserved."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLayout, QPlainTextEdit, QTabWidget

from app.project.reserved_names import reserved_names
from app.session.dates import us_date
from app.session.session import Session
from app.session.street_names import Vetting
from app.window.details import Details, Section
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, label, panel, row, split
from msag.naming.conflicts import Reservation, Verdict, Vetted
from msag.reports import street_names as words

_HOW = "Type or paste the names, one to a line, or open the plat's list. They are vetted against each other too."
_OUTDATED = "The files or the names in use have changed since these verdicts. Vet the names again."


class StreetNamesPage(Page):
    name = PageName.STREET_NAMES
    waiting = "Add your GIS and run. Then vet proposed street names against those in use."

    vetting_asked = Signal(str)
    file_asked = Signal()
    export_asked = Signal(object)
    """A `Vetting`."""
    reserving_asked = Signal(object)
    """Some names, each a `Vetted`."""
    release_asked = Signal(object)
    """Some `Reservation`."""

    def build(self) -> QLayout:
        self.vetting: Vetting | None = None
        self._shown: Sequence[Vetted] = ()
        self._reserved: list[Reservation] = []
        self.message = label(wrap=True)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(panel(self._build_vetting()), "Proposed")
        self.tabs.addTab(panel(self._build_reserved()), "Reserved")
        return column(label("Street names", "title"), self.message, self.tabs, grow=self.tabs)

    def _build_vetting(self) -> QLayout:
        self.typed = QPlainTextEdit(placeholderText="One name to a line", tabChangesFocus=True)
        self.typed.setAccessibleName("Proposed names")
        vet = button("Vet the names", self._vet, role="primary", tip="Ctrl+Enter")
        QShortcut(QKeySequence("Ctrl+Return"), self.typed, vet.click)
        opening = button("Open a list…", self.file_asked.emit, tip="An Excel, CSV or text file of names")
        self.table = Table(
            "Verdicts", {"verdict": str.capitalize}, {"verdict": words.VERDICT_COLORS}, headings={"conflicts": "Why"}
        )
        self.table.empty_text = "No names have been vetted yet."
        self.table.selection_changed.connect(self._describe)
        self.details = Details("The selected name")
        self._reserve_button = button(
            "Reserve…", lambda: self.reserving_asked.emit(self._free()), tip="Keep the selected names from other plats"
        )
        self._export_button = button("Export the verdicts…", lambda: self.export_asked.emit(self.vetting))
        self.table.offer_in_menu(self._reserve_button)
        entry = panel(column(self.typed, row(vet, opening, None)))
        verdicts = split("name_verdicts", (self.table, 5), (self.details, 2), stacked=True)
        results = panel(column(verdicts, row(self._reserve_button, None, self._export_button), grow=verdicts))
        return column(split("street_names", (entry, 1), (results, 3)))

    def _build_reserved(self) -> QLayout:
        self.reserved = Table("Reserved names", {"reserved": us_date})
        self.reserved.empty_text = "No names are reserved. Vet some, select them, and press Reserve…"
        self._release_button = button("Release", self._release, tip="Let the selected names be used again")
        self.reserved.offer_in_menu(self._release_button)
        return column(self.reserved, row(self._release_button, None))

    def adopt(self, session: Session) -> None:
        super().adopt(session)
        self.vetting = None
        self.typed.clear()

    def show_vetting(self, vetting: Vetting) -> None:
        self.vetting = vetting
        self.tabs.setCurrentIndex(0)
        self.present()

    def present(self) -> None:
        self._reserved = reserved_names(self.session.project)
        self.reserved.show_frame(words.reservation_table(self._reserved), keep_place=True, refit=True)
        self.tabs.setTabText(1, f"Reserved ({len(self._reserved):,})")
        self._release_button.setEnabled(bool(self._reserved))
        vetting = self.vetting
        is_outdated = bool(vetting and not vetting.stands_in(self.session))
        self._shown = vetting.now(self._reserved) if vetting and not is_outdated else ()
        summary = f"{words.tally(self._shown)} {vetting.basis}" if vetting and self._shown else _HOW
        self.message.setText(_OUTDATED if is_outdated else summary)
        self._export_button.setEnabled(bool(self._shown))
        self.table.show_frame(words.verdict_table(self._shown), keep_place=True, refit=True)
        self._describe()

    def _vet(self) -> None:
        self.vetting_asked.emit(self.typed.toPlainText())

    def _selected(self) -> list[Vetted]:
        return [self._shown[at] for at in self.table.selected()]

    def _free(self) -> list[Vetted]:
        return [each for each in self._selected() if each.verdict is not Verdict.TAKEN]

    def _describe(self) -> None:
        selected = self._selected()
        self._reserve_button.setEnabled(bool(self._free()))
        if len(selected) != 1:
            self.details.describe("", "Select one name to see all its conflicts.")
            return
        reasons = words.reasons(selected[0]) or ["Nothing in use is like it."]
        self.details.describe(selected[0].name, sections=[Section(selected[0].verdict.capitalize(), reasons)])

    def _release(self) -> None:
        self.release_asked.emit([self._reserved[at] for at in self.reserved.selected()])
