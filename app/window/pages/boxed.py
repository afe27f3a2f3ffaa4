"""The list of what lies in a box on the map, with a tab for each sort of thing."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QTabWidget

from app.session.picks import Pick, Sort
from app.window.tables import Table
from app.window.widgets import button, panel, row
from msag.reports.causes import cause_title
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES

_FORMATS = {"result": RESULT_TITLES.__getitem__, "cause": cause_title}


class BoxedList(QTabWidget):
    changed = Signal()
    """Other rows are selected, or another tab is."""
    opened = Signal()
    """A row was double-clicked, or Enter was pressed on it."""
    closed = Signal()

    def __init__(self) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName("What is in the box")
        self._picks: dict[Sort, Pick] = {}
        self.tables = {sort: self._build_table(sort) for sort in Sort}
        self.currentChanged.connect(lambda: self.changed.emit())
        select_all = button("Select all", lambda: self.table.selectAll(), "slim", "Every row of this tab (Ctrl+A)")
        copy = button("Copy", self._copy, "slim", "Copy the selected rows, to paste into Excel (Ctrl+C)")
        close = button("Close list", self.closed.emit, "slim")
        corner = panel(row(select_all, copy, close))
        corner.setContentsMargins(0, 0, 0, 4)
        self.setCornerWidget(corner)

    def _build_table(self, sort: Sort) -> Table:
        table = Table(f"{sort.value} in the box", _FORMATS, {"result": RESULT_COLOURS})
        table.empty_text = f"There are no {sort.value.lower()} in the box."
        table.selection_changed.connect(self.changed)
        table.activated.connect(lambda: self.opened.emit())
        self.addTab(table, sort.value)
        return table

    @property
    def _sort(self) -> Sort:
        return list(Sort)[self.currentIndex()]

    @property
    def table(self) -> Table:
        return self.tables[self._sort]

    def present(self, picks: list[Pick], keep_place: bool) -> None:
        """List each pick in its tab. A new box opens with all selected, at the first tab that has anything."""
        self._picks = {pick.sort: pick for pick in picks}
        with QSignalBlocker(self):
            for at, sort in enumerate(Sort):
                self.setTabVisible(at, sort in self._picks)
            for pick in picks:
                self._list(pick, keep_place)
            filled = [pick for pick in picks if len(pick.rows)]
            if filled and not keep_place:
                self.setCurrentWidget(self.tables[filled[0].sort])

    def _list(self, pick: Pick, keep_place: bool) -> None:
        table = self.tables[pick.sort]
        wanted = table.source.frame.index[table.selected()] if keep_place else pick.rows
        table.show_frame(pick.table(), keep_place=keep_place, refit=not keep_place)
        table.select(np.flatnonzero(np.isin(pick.rows, wanted)))
        self.setTabText(self.indexOf(table), f"{pick.sort.value} ({len(pick.rows):,})")

    def _copy(self) -> None:
        if not len(self.table.selected()):
            self.table.selectAll()
        self.table.copy()

    def selected(self) -> Pick | None:
        pick = self._picks.get(self._sort)
        if not pick or not len(self.table.selected()):
            return None
        return replace(pick, rows=pick.rows[self.table.selected()])

    def forget(self) -> None:
        self._picks = {}
        self.hide()
