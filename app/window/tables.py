"""Tables: a Qt model over a frame, and its view."""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from app.window import theme
from app.window.clipboard import copy_rows
from msag.reports.wording import heading
from parsing.columnar.frames import per_value

Index = QModelIndex | QPersistentModelIndex
Formats = Mapping[str, Callable[[Any], str]]
Colours = Mapping[str, Mapping[str, str]]
_DISPLAY = Qt.ItemDataRole.DisplayRole
_TIP = Qt.ItemDataRole.ToolTipRole
_DECORATION = Qt.ItemDataRole.DecorationRole
_SHORT_HEADINGS = {"recovered": "Recovers", "owner": "Who fixes"}
_LONGEST_WITHOUT_TIP = 25  # letters; a longer text may be cut off
_MEASURED_ROWS = 60  # enough to size a column
_WIDEST = 520  # pixels


def _heading(column: str) -> str:
    return _SHORT_HEADINGS.get(column) or heading(column)


class _Order(NamedTuple):
    column: str
    descending: bool


class _Place(NamedTuple):
    row: int
    scrolled: int


class FrameModel(QAbstractTableModel):
    """Shows some ``rows`` of a frame. Filtering and sorting only reorder those positions."""

    def __init__(self, formats: Formats, colours: Colours) -> None:
        super().__init__()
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
        self.show(self.frame, self.rows)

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
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal and section < len(self._names):
            return _heading(self._names[section])
        return None


class Table(QTableView):
    """A sortable table of whole rows. ``picked`` gives the frame position of the current row."""

    picked = Signal(int)

    def __init__(self, name: str, formats: Formats | None = None, colours: Colours | None = None) -> None:
        super().__init__()
        self.source = FrameModel(formats or {}, colours or {})
        self.empty_text = "Nothing to show."
        self._fitted: list[str] = []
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
        header.setStretchLastSection(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._announce)

    def _announce(self, current: Index) -> None:
        if current.isValid():
            self.picked.emit(int(self.source.rows[current.row()]))

    def show_frame(self, frame: pd.DataFrame, rows: np.ndarray | None = None, keep_place: bool = False) -> None:
        """Show a frame and pick its first row, or with ``keep_place`` the row at the same place as before."""
        place = self._place() if keep_place else _Place(row=0, scrolled=0)
        self._left_at = None
        self.source.show(frame, rows)
        count = len(self.source.rows)
        if self._fitted != list(frame.columns):
            self._fit_columns()
        self._fitted = list(frame.columns) if count else []
        if count:
            self.selectRow(min(place.row, count - 1))
            self.verticalScrollBar().setValue(place.scrolled)

    def _place(self) -> _Place:
        return self._left_at or _Place(row=max(self.currentIndex().row(), 0), scrolled=self.verticalScrollBar().value())

    def forget(self) -> None:
        """Let go of the rows. The columns' widths and the user's place are kept for the next frame."""
        self._left_at = self._place()
        self.source.show(pd.DataFrame(columns=self.source.frame.columns))

    def _fit_columns(self) -> None:
        for at, name in enumerate(self.source.frame.columns):
            for_heading = int(1.1 * self.fontMetrics().horizontalAdvance(_heading(name))) + 20
            for_cells = self._usual_width(at) + 16
            self.setColumnWidth(at, min(max(for_heading, for_cells, self._coloured_width(name)), _WIDEST))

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

    def selected(self) -> np.ndarray:
        """Return the frame positions of the selected rows, as they are ordered on the screen."""
        chosen = np.zeros(len(self.source.rows), bool)
        selection = self.selectionModel().selection()
        for at in range(selection.count()):
            chosen[selection.at(at).top() : selection.at(at).bottom() + 1] = True
        return self.source.rows[chosen]

    def copy(self) -> None:
        rows = self.source.frame.iloc[self.selected()]
        written = {name: per_value(rows[name], write) for name, write in self.source.formats.items() if name in rows}
        copy_rows(rows.assign(**written))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.source.rows):
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.current().muted))
                centred = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect(), centred, self.empty_text)
