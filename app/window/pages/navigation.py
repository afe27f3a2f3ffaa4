"""The list of pages at the window's side, grouped by the coordinator's jobs."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate

from app.window import icons, theme
from app.window.pages.counts import Count
from app.window.pages.page import PageName
from app.window.tables import Index

_JOBS = {PageName.FILES: "Monthly round", PageName.LOOKUP: "Addressing desk", PageName.QUALITY: "NG911"}
"""Each job's heading, by its first page."""
_PAGE = Qt.ItemDataRole.UserRole
_COUNT = Qt.ItemDataRole.UserRole + 1
_ICON = 18  # pixels
_INSET = 12  # pixels
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _RowPainter(QStyledItemDelegate):
    """The stubs give a style option none of its fields, hence ``Any``."""

    def sizeHint(self, option: Any, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() + 15)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        painter.save()
        if index.data(_PAGE):
            self._paint_page(painter, option, index)
        else:
            font = painter.font()
            font.setPointSizeF(font.pointSizeF() * 0.82)
            font.setBold(True)
            painter.setFont(font)
            painter.setPen(QColor(theme.current().muted))
            painter.drawText(option.rect.adjusted(_INSET, 9, 0, 0), _LEFT, index.data().upper())
        painter.restore()

    def _paint_page(self, painter: QPainter, option: Any, index: Index) -> None:
        colors = theme.current()
        box: QRect = option.rect
        is_current = bool(option.state & QStyle.StateFlag.State_Selected)
        if is_current:
            edge = 6 if option.state & QStyle.StateFlag.State_HasFocus else 3
            painter.fillRect(box, QColor(colors.selection))
            painter.fillRect(QRect(box.left(), box.top(), edge, box.height()), QColor(colors.accent))
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(box, QColor(colors.window))
        place = QRect(box.left() + _INSET, box.center().y() - _ICON // 2 + 1, _ICON, _ICON)
        icons.paint(painter, place, index.data(), colors.accent if is_current else colors.muted)
        painter.setPen(QColor(colors.text))
        painter.drawText(box.adjusted(_INSET + _ICON + 8, 0, 0, 0), _LEFT, index.data())
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        painter.setFont(font)
        painter.setPen(QColor(colors.muted))
        painter.drawText(box.adjusted(0, 0, -8, 0), _RIGHT, index.data(_COUNT) or "")


class Navigation(QListWidget):
    turned = Signal(PageName)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("pages")
        self.setAccessibleName("Pages")
        self.setItemDelegate(_RowPainter(self))
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.entries = {name: self._add(name) for name in PageName}
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("Rehearsal 999,999") + 56)
        self.setCurrentItem(self.entries[PageName.FILES])
        self.currentItemChanged.connect(lambda item: self.turned.emit(PageName(item.text())))

    def _add(self, name: PageName) -> QListWidgetItem:
        if name in _JOBS:
            QListWidgetItem(_JOBS[name], self).setFlags(Qt.ItemFlag.NoItemFlags)
        item = QListWidgetItem(name.value, self)
        item.setData(_PAGE, True)
        return item

    def show_counts(self, counts: Mapping[PageName, Count]) -> None:
        """A page with nothing waiting has no figure."""
        for name, item in self.entries.items():
            count = counts.get(name)
            words = count.words if count and count.number else ""
            item.setData(_COUNT, f"{count.number:,}" if count and words else "")
            item.setToolTip(words)
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, words)
