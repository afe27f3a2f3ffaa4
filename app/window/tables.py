"""Tables: a Qt model over a frame, and its view."""

from collections.abc import Callable, Mapping, Sequence
from heapq import nlargest
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QMenu, QPushButton, QTableView

from app.window import theme
from app.window.clipboard import copy_rows
from msag.reports.wording import heading
from parsing.columnar.frames import per_value

Index = QModelIndex | QPersistentModelIndex
Formats = Mapping[str, Callable[[Any], str]]
Colours = Mapping[str, Mapping[str, str]]
Words = Mapping[str, str]
_DISPLAY = Qt.ItemDataRole.DisplayRole
_TIP = Qt.ItemDataRole.ToolTipRole
_DECORATION = Qt.ItemDataRole.DecorationRole
_SHORT_HEADINGS = {"recovered": "Recovers", "owner": "Who fixes"}
_LONGEST_WITHOUT_TIP = 25  # letters; a longer text may be cut off
_MEASURED_ROWS = 60  # enough to size a column
_SEARCHED_ROWS = 1000  # for a column's longest text
_PADDING = 16  # pixels beside a cell's text
_WIDEST = 520  # pixels
_NARROWEST_WIDE = 240  # pixels; the wide column gives way no further, and the table scrolls instead
_Flag = QItemSelectionModel.SelectionFlag
_ONLY_THESE_ROWS = _Flag.ClearAndSelect | _Flag.Rows


class _Order(NamedTuple):
    column: str
    descending: bool


class _Place(NamedTuple):
    row: int
    scrolled: int


class _Cut(NamedTuple):
    """The widths of a column in which some texts do not fit."""

    least: int
    now: int
    full: int


class FrameModel(QAbstractTableModel):
    """Shows some ``rows`` of a frame. Filtering and sorting only reorder those positions."""

    about_to_sort = Signal()
    was_sorted = Signal()

    def __init__(self, formats: Formats, colours: Colours, headings: Words, tips: Words) -> None:
        super().__init__()
        self._headings = {**_SHORT_HEADINGS, **headings}
        self._tips = tips
        self.formats = formats
        self.colours = colours
        self.frame = pd.DataFrame()
        self.rows = np.empty(0, int)
        self._names: list[str] = []
        self._values: list[pd.api.extensions.ExtensionArray] = []
        self._order: _Order | None = None
        self._ranks: dict[str, np.ndarray] = {}

    def show(self, frame: pd.DataFrame, rows: np.ndarray | None = None) -> None:
        self.beginResetModel()
        if frame is not self.frame:
            self.frame = frame
            self._names = list(frame.columns)
            self._values = [frame[name].array for name in self._names]
            self._ranks = {}
        self.rows = self._sorted(np.arange(len(frame)) if rows is None else rows)
        self.endResetModel()

    def _sorted(self, rows: np.ndarray) -> np.ndarray:
        if not self._order or self._order.column not in self.frame:
            return np.sort(rows)
        name = self._order.column
        if name not in self._ranks:
            self._ranks[name] = pd.factorize(self.frame[name], sort=True)[0]
        ranks = self._ranks[name][rows]
        return rows[np.argsort(-ranks if self._order.descending else ranks, kind="stable")]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = None
        if 0 <= column < len(self._names):
            self._order = _Order(self._names[column], descending=order == Qt.SortOrder.DescendingOrder)
        self.about_to_sort.emit()
        self.show(self.frame, self.rows)
        self.was_sorted.emit()

    @property
    def sorted_at(self) -> int:
        """The place of the column that orders the rows, or -1."""
        return self._names.index(self._order.column) if self._order and self._order.column in self._names else -1

    def heading(self, name: str) -> str:
        return self._headings.get(name) or heading(name)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._names)

    def _value(self, row: int, column: int) -> Any:
        return self._values[column][self.rows[row]]

    def text(self, row: int, column: int) -> str:
        value = self._value(row, column)
        write = self.formats.get(self._names[column], str)
        return "" if pd.isna(value) else write(value)

    def _tip(self, row: int, column: int) -> str | None:
        text = self.text(row, column)
        return f"<p>{escape(text)}</p>" if len(text) > _LONGEST_WITHOUT_TIP else None

    def _swatch(self, row: int, column: int) -> QColor | None:
        colours = self.colours.get(self._names[column])
        colour = colours.get(self._value(row, column)) if colours else None
        return QColor(colour) if colour else None

    def data(self, index: Index, role: int = _DISPLAY) -> str | QColor | None:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _TIP:
            return self._tip(index.row(), index.column())
        if role == _DECORATION:
            return self._swatch(index.row(), index.column())
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> str | None:
        if orientation != Qt.Orientation.Horizontal or section >= len(self._names):
            return None
        if role == _TIP:
            return self._tips.get(self._names[section])
        return self.heading(self._names[section]) if role == _DISPLAY else None


class Table(QTableView):
    """A sortable table of whole rows. ``picked`` gives the frame position of the current row.

    The current row is always among the selected, so that what a page describes is what its buttons act on. The
    ``wide`` column takes the room that the others leave; without one, the last does.
    """

    picked = Signal(int)
    selection_changed = Signal()

    def __init__(
        self,
        name: str,
        formats: Formats | None = None,
        colours: Colours | None = None,
        *,
        headings: Words | None = None,
        tips: Words | None = None,
        wide: str = "",
    ) -> None:
        super().__init__()
        self.source = FrameModel(formats or {}, colours or {}, headings or {}, tips or {})
        self._wide = wide
        self._offered: Sequence[QPushButton] = ()
        self._before_sorting: list[int] = []
        self.empty_text = "Nothing to show."
        self._fitted: list[str] = []
        self._least_wide = _NARROWEST_WIDE
        self._usual_wide = 0
        self._cut: dict[int, _Cut] = {}
        self._left_at: _Place | None = None
        self.setModel(self.source)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setIconSize(QSize(9, 9))
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        # A header that shares the selection visits every selected row each time that it is painted.
        header.setSelectionModel(QItemSelectionModel(self.source, self))
        header.setStretchLastSection(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._announce)
        self.selectionModel().selectionChanged.connect(lambda: self.selection_changed.emit())
        self.source.about_to_sort.connect(self._note_selection)
        self.source.was_sorted.connect(lambda: self.select(self._before_sorting))

    def wrap_rows(self) -> None:
        """Give each row two lines, for a table of sentences."""
        self.setWordWrap(True)
        self.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().lineSpacing() + 8)

    def _note_selection(self) -> None:
        self._before_sorting = self.selected().tolist()

    def _announce(self, current: Index) -> None:
        if current.isValid():
            self.picked.emit(int(self.source.rows[current.row()]))

    def show_frame(
        self, frame: pd.DataFrame, rows: np.ndarray | None = None, keep_place: bool = False, refit: bool = False
    ) -> None:
        """Show a frame and pick its first row, or with ``keep_place`` the row at the same place as before."""
        place = self._place() if keep_place else _Place(row=0, scrolled=0)
        self._left_at = None
        self.source.show(frame, rows)
        with QSignalBlocker(self.horizontalHeader()):  # a column may have come or gone before the sorted one
            self.horizontalHeader().setSortIndicator(
                self.source.sorted_at, self.horizontalHeader().sortIndicatorOrder()
            )
        count = len(self.source.rows)
        if refit or self._fitted != list(frame.columns):
            self._fit_columns()
        self._fitted = list(frame.columns) if count else []
        if count:
            self._select_rows(np.array([min(place.row, count - 1)]))
            self.verticalScrollBar().setValue(place.scrolled)

    def _place(self) -> _Place:
        return self._left_at or _Place(row=max(self.currentIndex().row(), 0), scrolled=self.verticalScrollBar().value())

    def forget(self) -> None:
        """Let go of the rows. The columns' widths and the user's place are kept for the next frame."""
        self._left_at = self._place()
        self.source.show(pd.DataFrame(columns=self.source.frame.columns))

    def _fit_columns(self) -> None:
        self._cut = {}
        for at, name in enumerate(self.source.frame.columns):
            lines = self.source.heading(name).splitlines()
            for_heading = int(1.1 * max(map(self.fontMetrics().horizontalAdvance, lines), default=0)) + 20
            for_cells = self._usual_width(at) + _PADDING
            width = min(max(for_heading, for_cells, self._coloured_width(name)), _WIDEST)
            self.setColumnWidth(at, width)
            if at == self._wide_at:
                self._least_wide = min(width, _NARROWEST_WIDE)
                self._usual_wide = width
            elif (full := min(self._full_width(name) + _PADDING, _WIDEST)) > width:
                self._cut[at] = _Cut(least=width, now=width, full=full)
        self._fit_wide_column()

    @property
    def _wide_at(self) -> int:
        names = list(self.source.frame.columns)
        return names.index(self._wide) if self._wide in names else len(names) - 1

    def _beside_the_wide(self) -> int:
        return self.horizontalHeader().length() - self.columnWidth(self._wide_at)

    def _fit_wide_column(self) -> None:
        is_named = self._wide in self.source.frame.columns
        self.horizontalHeader().setStretchLastSection(not is_named)
        self._share_spare_room()
        if is_named:
            self.setColumnWidth(self._wide_at, max(self.viewport().width() - self._beside_the_wide(), self._least_wide))

    def _share_spare_room(self) -> None:
        """What the wide column does not need goes to the cut ones, from the left. A width that the user set stays."""
        self._cut = {at: cut for at, cut in self._cut.items() if self.columnWidth(at) == cut.now}
        lent = sum(cut.now - cut.least for cut in self._cut.values())
        spare = max(self.viewport().width() - self._beside_the_wide() - self._usual_wide + lent, 0)
        for at, cut in self._cut.items():
            width = min(cut.least + spare, cut.full)
            spare -= width - cut.least
            self._cut[at] = cut._replace(now=width)
            self.setColumnWidth(at, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_wide_column()

    def _coloured_width(self, name: str) -> int:
        """Return the room for any value that has a swatch, since a blank cell may be given one later."""
        write = self.source.formats.get(name, str)
        values = self.source.colours.get(name, ())
        return max((self.fontMetrics().horizontalAdvance(write(value)) + 32 for value in values), default=0)

    def _usual_width(self, column: int) -> int:
        """Return the width that 19 cells in 20 fit, so that one long text does not widen the column."""
        count = len(self.source.rows)
        sample = range(0, count, count // _MEASURED_ROWS + 1)
        metrics = self.fontMetrics()
        widths = sorted(metrics.horizontalAdvance(self.source.text(row, column)) for row in sample)
        return widths[len(widths) * 19 // 20] if widths else 0

    def _full_width(self, name: str) -> int:
        rows = self.source.rows[:: len(self.source.rows) // _SEARCHED_ROWS + 1]
        values = self.source.frame[name].iloc[rows].dropna().tolist()
        longest = nlargest(_MEASURED_ROWS // 10, set(map(self.source.formats.get(name, str), values)), key=len)
        return max(map(self.fontMetrics().horizontalAdvance, longest), default=0)

    def selected(self) -> np.ndarray:
        """Return the frame positions of the selected rows, as they are ordered on the screen."""
        chosen = np.zeros(len(self.source.rows), bool)
        selection = self.selectionModel().selection()
        for at in range(selection.count()):
            chosen[selection.at(at).top() : selection.at(at).bottom() + 1] = True
        return self.source.rows[chosen]

    def following(self) -> list[int]:
        """Return the frame position of the row below the current one, if there is one."""
        below = self.currentIndex().row() + 1
        return self.source.rows[below : below + 1].tolist()

    def select(self, positions: Sequence[int] | np.ndarray) -> None:
        """Select the rows at some frame positions. If none of them is shown, nothing changes."""
        rows = np.flatnonzero(np.isin(self.source.rows, positions))
        if len(rows):
            self._select_rows(rows)

    def _select_rows(self, rows: np.ndarray) -> None:
        selection = QItemSelection()
        for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1):
            selection.select(self.source.index(run[0], 0), self.source.index(run[-1], 0))
        if self.currentIndex().row() not in rows:
            across = self.horizontalScrollBar().value()
            self.selectionModel().setCurrentIndex(self.source.index(rows[0], 0), _Flag.NoUpdate)
            self.horizontalScrollBar().setValue(across)
        self.selectionModel().select(selection, _ONLY_THESE_ROWS)

    def _select_current(self) -> None:
        """With Ctrl, Qt moves the current row and leaves the selection behind."""
        row = self.currentIndex().row()
        if row >= 0 and not self.selectionModel().isRowSelected(row):
            self._select_rows(np.array([row]))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A Ctrl+click that takes a row out of the selection leaves one of the others current."""
        super().mouseReleaseEvent(event)
        if not self.selectionModel().isRowSelected(self.currentIndex().row()):
            self.select(self.selected())
            self._select_current()

    def offer_in_menu(self, *buttons: QPushButton) -> None:
        """Have the context menu press these buttons, as well as copy."""
        self._offered = buttons

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if not len(self.selected()):
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for each in self._offered:
            menu.addAction(each.text(), each.click).setEnabled(each.isEnabled())
        menu.addSeparator()
        menu.addAction("&Copy", self.copy)
        menu.popup(event.globalPos())

    def copy(self) -> None:
        rows = self.source.frame.iloc[self.selected()]
        written = {name: per_value(rows[name], write) for name, write in self.source.formats.items() if name in rows}
        copy_rows(rows.assign(**written))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)
            self._select_current()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.source.rows):
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.current().muted))
                centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), centred, self.empty_text)
