"""Tables: a Qt model over a frame, and a view that copies for Excel."""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import numpy as np
import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QMimeData, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QHeaderView, QTableView

from app.window import theme
from msag.reports.wording import heading
from msag.writing.files import csv_lines
from parsing.columnar.frames import per_value

Index = QModelIndex | QPersistentModelIndex
Formats = Mapping[str, Callable[[Any], str]]
_DISPLAY, _TIP, _DECORATION = (
    Qt.ItemDataRole.DisplayRole,
    Qt.ItemDataRole.ToolTipRole,
    Qt.ItemDataRole.DecorationRole,
)
_MOST_ROWS_AS_HTML = 5000
_WIDEST = 520


def _heading(column: str) -> str:
    return {"recovered": "Recovers", "owner": "Who fixes"}.get(column) or heading(column)


class FrameModel(QAbstractTableModel):
    """Shows some ``rows`` of a frame. Filtering and sorting only reorder those positions."""

    def __init__(self, formats: Formats, colours: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__()
        self.frame, self.rows, self.formats, self.colours = pd.DataFrame(), np.empty(0, int), formats, colours
        self._columns: list[tuple[str, Any]] = []
        self._order: tuple[str, bool] | None = None
        self._ranks: dict[str, np.ndarray] = {}

    def show(self, frame: pd.DataFrame, rows: np.ndarray | None = None) -> None:
        self.beginResetModel()
        if frame is not self.frame:
            self.frame, self._ranks = frame, {}
            self._columns = [(str(name), values.array) for name, values in frame.items()]
        self.rows = self._sorted(np.arange(len(frame)) if rows is None else rows)
        self.endResetModel()

    def _sorted(self, rows: np.ndarray) -> np.ndarray:
        if not self._order or self._order[0] not in self.frame:
            return np.sort(rows)
        name, descending = self._order
        if name not in self._ranks:
            self._ranks[name] = pd.factorize(self.frame[name], sort=True)[0]
        return rows[np.argsort(self._ranks[name][rows] * (-1 if descending else 1), kind="stable")]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (
            (self._columns[column][0], order == Qt.SortOrder.DescendingOrder)
            if 0 <= column < len(self._columns)
            else None
        )
        self.show(self.frame, self.rows)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._columns)

    def text(self, row: int, column: int) -> str:
        name, values = self._columns[column]
        value = values[self.rows[row]]
        return "" if pd.isna(value) else self.formats.get(name, str)(value)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            return self.text(index.row(), index.column())
        if role == _TIP:
            return f"<p>{escape(text)}</p>" if len(text := self.text(index.row(), index.column())) > 25 else None
        if role == _DECORATION and (name := self._columns[index.column()][0]) in self.colours:
            colour = self.colours[name].get(self._columns[index.column()][1][self.rows[index.row()]])
            return QColor(colour) if colour else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self._columns):
            return _heading(self._columns[section][0]) if role == _DISPLAY else None
        return None


class Table(QTableView):
    """A sortable table of whole rows. ``picked`` gives the frame position of the current row."""

    picked = Signal(int)

    def __init__(
        self, name: str, formats: Formats | None = None, colours: Mapping[str, Mapping[str, str]] | None = None
    ) -> None:
        super().__init__()
        self.source, self.empty_text = FrameModel(formats or {}, colours or {}), "Nothing to show."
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
        place, scrolled, columns = (
            max(self.currentIndex().row(), 0),
            self.verticalScrollBar().value(),
            list(self.source.frame.columns),
        )
        was_empty = not len(self.source.rows)
        self.source.show(frame, rows)
        if columns != list(frame.columns) or was_empty:
            self._fit_columns()
        if len(self.source.rows):
            self.selectRow(min(place, len(self.source.rows) - 1) if keep_place else 0)
            self.verticalScrollBar().setValue(scrolled if keep_place else 0)

    def _fit_columns(self) -> None:
        metrics, count = self.fontMetrics(), len(self.source.rows)
        for at, name in enumerate(self.source.frame.columns):
            widths = sorted(
                metrics.horizontalAdvance(self.source.text(row, at)) for row in range(0, count, count // 60 + 1)
            )
            widest = max(
                widths[len(widths) * 19 // 20] + (32 if name in self.source.colours else 16) if widths else 0,
                int(1.1 * metrics.horizontalAdvance(_heading(name))) + 20,
            )
            self.setColumnWidth(at, min(widest, _WIDEST))

    def selected(self) -> np.ndarray:
        """Return the frame positions of the selected rows, as they are ordered on the screen."""
        chosen = np.zeros(len(self.source.rows), bool)
        selection = self.selectionModel().selection()
        for at in range(selection.count()):
            chosen[selection.at(at).top() : selection.at(at).bottom() + 1] = True
        return self.source.rows[chosen]

    def copy(self) -> None:
        """Copy the selected rows with their headings. Excel takes the HTML, which keeps an ESN's leading zeros."""
        rows = self.source.frame.iloc[self.selected()]
        rows = rows.assign(
            **{name: per_value(rows[name], write) for name, write in self.source.formats.items() if name in rows}
        )
        lines = csv_lines(pd.DataFrame([list(map(heading, rows.columns))]), "\t") + csv_lines(rows, "\t")
        data = QMimeData()
        data.setText(lines.decode())
        if len(rows) <= _MOST_ROWS_AS_HTML:
            body = [
                list(map(heading, rows.columns)),
                *rows.astype(object).where(rows.notna(), "").to_numpy().tolist(),
            ]
            cells = (
                "".join(f"<td style='mso-number-format:\"\\@\"'>{escape(_as_text(str(cell)))}</td>" for cell in line)
                for line in body
            )
            data.setHtml("<table>" + "".join(f"<tr>{line}</tr>" for line in cells) + "</table>")
        QApplication.clipboard().setMimeData(data)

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
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text
                )


def _as_text(cell: str) -> str:
    return "'" + cell if cell.startswith(("=", "+", "@")) else cell
