"""The overview's figures: rate cards, bar lists and the trend."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QStyle,
    QStyledItemDelegate,
    QWidget,
)

from app.session.jobs import Change
from app.window import theme
from app.window.map.drawing import pen
from app.window.tables import Index
from app.window.widgets import column, label, set_tone
from msag.compare.rates import BENCHMARK, Rate
from msag.run import Comparison
from parsing.columnar.frames import counted

_BAR = Qt.ItemDataRole.UserRole


class Gauge(QWidget):
    """A rate as a bar from 80% to 100%, with a tick at the benchmark."""

    def __init__(self) -> None:
        super().__init__()
        self.rate = Rate(0, 0)
        self.setFixedHeight(14)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, value = theme.current(), self.rate.value or 0
        floor = 0.8 if value > 0.82 else 0.0

        def across(share: float) -> float:
            return self.width() * (share - floor) / (1 - floor)

        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, 4, self.width(), 6), QColor(colours.line))
            painter.fillRect(QRectF(0, 4, across(value), 6), QColor(colours.good if self.rate.meets() else colours.bad))
            painter.fillRect(QRectF(across(BENCHMARK / 100) - 1, 0, 2, 14), QColor(colours.text))


class RateCard(QPushButton):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title, self.figure, self.gauge = title, label(role="figure"), Gauge()
        self.standing, self.notes = label(), label(role="muted")
        layout = column(label(title, "heading"), self.figure, self.gauge, self.standing, self.notes, None)
        layout.setContentsMargins(14, 10, 14, 10)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(200, layout.sizeHint().height() if (layout := self.layout()) else 0)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def present(self, comparison: Comparison | None, change: Change | None, needs: str) -> None:
        rate = self.gauge.rate = comparison.rate if comparison else Rate(0, 0)
        self.setEnabled(comparison is not None)
        self.figure.setText(str(rate) if rate.compared else "–")
        set_tone(self.figure, rate.meets() if rate.compared else None)
        standing = (
            f"Meets {BENCHMARK}%" if rate.meets() else f"{counted(rate.shortfall, 'record')} short of {BENCHMARK}%"
        )
        self.standing.setText(
            f"{standing} · {rate.compared - rate.matched:,} fail" if rate.compared else "Not compared"
        )
        notes = (
            [f"{comparison.standardized_rate} if spelling were standard", *([str(change)] if change else [])]
            if comparison
            else [f"Needs {needs}"]
        )
        self.notes.setText("\n".join(notes))
        self.setAccessibleName(f"{self.title}: {self.figure.text()}. {self.standing.text()}")
        self.setToolTip("Show the records that fail" if comparison else "")
        self.updateGeometry()
        self.gauge.update()


class _BarPainter(QStyledItemDelegate):
    def sizeHint(self, option: Any, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() + 15)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        name, figure, share, colour, _ = index.data(_BAR)
        colours, box = theme.current(), QRectF(option.rect).adjusted(4, 2, -6, -3)
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(option.rect, QColor(colours.selection))
        painter.fillRect(
            QRectF(box.left(), box.bottom() - 5, max(box.width() * share, 2), 5), QColor(colour or colours.accent)
        )
        painter.setPen(QColor(colours.text))
        room = int(box.width()) - option.fontMetrics.horizontalAdvance(figure) - 8
        painter.drawText(
            box, Qt.AlignmentFlag.AlignLeft, option.fontMetrics.elidedText(name, Qt.TextElideMode.ElideRight, room)
        )
        painter.drawText(box, Qt.AlignmentFlag.AlignRight, figure)


class BarList(QListWidget):
    """Counts as bars. Clicking one, or pressing Enter on it, calls ``chosen`` with its value."""

    def __init__(self, name: str, chosen: Callable[[str], object]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setProperty("role", "bare")
        self.setItemDelegate(_BarPainter(self))
        self.setMouseTracking(True)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: chosen(item.data(_BAR)[-1]))

    def present(self, bars: Iterable[tuple[str, int, str, str, str]]) -> None:
        """Show (name, count, remark, colour, value) bars."""
        bars = [bar for bar in bars if bar[1]]
        self.clear()
        for name, count, remark, colour, value in bars:
            item = QListWidgetItem(f"{name}: {count:,} {remark}", self)
            item.setData(_BAR, (name, f"{count:,}{remark}", count / max(bar[1] for bar in bars), colour, value))


class Trend(QWidget):
    """One comparison's rate over past runs."""

    def __init__(self) -> None:
        super().__init__()
        self.runs: list[tuple[datetime, float]] = []
        self.setMinimumHeight(110)

    def present(self, runs: list[tuple[datetime, float]]) -> None:
        self.runs = runs[-24:]
        self.setAccessibleName("Trend: " + ", ".join(f"{when:%b %d} {rate:.2%}" for when, rate in self.runs))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.runs:
            return
        colours, area = theme.current(), QRectF(self.rect()).adjusted(36, 44, -28, -24)
        floor = min(0.95, *(rate - 0.02 for _, rate in self.runs))

        def place(at: int, rate: float) -> QPointF:
            return QPointF(
                area.left() + 30 + (area.width() - 30) * at / max(len(self.runs) - 1, 1),
                area.bottom() - area.height() * (rate - floor) / (1 - floor),
            )

        def write(point: QPointF, down: float, text: str, colour: str) -> None:
            painter.setPen(QColor(colour))
            painter.drawText(QRectF(point.x() - 40, down, 80, 18), Qt.AlignmentFlag.AlignCenter, text)

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            goal, dashes = place(0, BENCHMARK / 100).y(), pen(colours.muted, 1)
            dashes.setStyle(Qt.PenStyle.DashLine)
            painter.setPen(dashes)
            painter.drawLine(QPointF(area.left(), goal), QPointF(area.right(), goal))
            write(QPointF(18, 0), goal - 9, f"{BENCHMARK}%", colours.muted)
            points = [place(at, rate) for at, (_, rate) in enumerate(self.runs)]
            painter.setPen(pen(colours.accent, 2))
            painter.drawPolyline(points)
            for at, (point, (when, rate)) in enumerate(zip(points, self.runs, strict=True)):
                painter.setPen(pen(colours.accent, 8))
                painter.drawPoint(point)
                if (len(points) - 1 - at) % (len(points) * 70 // max(int(area.width()), 1) + 1) == 0:
                    write(point, point.y() - 22, f"{rate:.2%}", colours.text)
                    write(point, area.bottom() + 6, f"{when:%b %d}", colours.muted)
            if len(points) == 1:
                advice = "Save the project and run it again next month to see the trend."
                painter.drawText(QRectF(self.rect()), Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap, advice)
