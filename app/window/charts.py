"""The overview's figures: rate cards, bar lists and the trend."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

import shapely
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QWidget,
)

from app.window import theme
from app.window.tables import Index
from app.window.theme import pen
from app.window.widgets import button, column, label, set_tone
from msag.compare.rates import BENCHMARK, Rate
from msag.history.movements import Change, Movement
from msag.outcome import Outcome
from msag.reports.movements import tallies

_BAR = Qt.ItemDataRole.UserRole
_SHARE = Qt.ItemDataRole.UserRole + 1
_HEADROOM = 0.02  # so that the lowest rate is not drawn on the floor
_TREND_FLOOR = 0.95  # the benchmark is always in the picture
_MOST_RUNS = 24  # two years of monthly runs
_CAPTION_WIDTH = 70  # pixels
_AROUND_A_POINT = ((0, -1), (0, 1), (-1, -1), (1, 1), (1, -1), (-1, 1))  # across and down, the best first


def gauge_floor(rates: Iterable[Rate]) -> int:
    """Return the percent at which gauges that stand together begin. Rates differ only in their last few points."""
    lowest = min((rate.value or 0 for rate in rates if rate.compared), default=0)
    return max(10 * math.floor(10 * (min(lowest, _TREND_FLOOR) - _HEADROOM)), 0)


class Gauge(QWidget):
    """A rate as a bar. Its scale is written beneath: where it begins, and the benchmark."""

    def __init__(self) -> None:
        super().__init__()
        self.rate = Rate(0, 0)
        self.floor = 0
        self.setFixedHeight(16 + self.fontMetrics().height())

    def share(self, percent: float) -> float:
        """Return how far along the bar a rate is."""
        return max(percent - self.floor, 0) / (100 - self.floor)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        filled = self.width() * self.share(100 * (self.rate.value or 0))
        tick = self.width() * self.share(BENCHMARK)
        scale = QRectF(0, 14, min(tick + 12, self.width()), self.height() - 14)
        with QPainter(self) as painter:
            painter.fillRect(QRectF(0, 4, self.width(), 6), QColor(colours.line))
            painter.fillRect(QRectF(0, 4, filled, 6), QColor(colours.good if self.rate.meets() else colours.bad))
            painter.fillRect(QRectF(tick - 1, 0, 2, 14), QColor(colours.text))
            painter.setPen(QColor(colours.muted))
            painter.drawText(scale, Qt.AlignmentFlag.AlignLeft, f"{self.floor}%")
            painter.drawText(scale, Qt.AlignmentFlag.AlignRight, f"{BENCHMARK}%")


def _standing(rate: Rate, uncompared: str) -> str:
    if not rate.compared:
        return "Not compared"
    failing = f"{rate.compared - rate.matched:,} fail"
    if rate.meets() and uncompared:
        return f"Without the {uncompared} · {failing}"
    if rate.meets():
        return f"Meets {BENCHMARK}% · {failing}"
    return f"{rate.shortfall:,} short of {BENCHMARK}% · {failing}"


class RateCard(QPushButton):
    movement_chosen = Signal(str)

    def __init__(self, title: str, needs: str) -> None:
        super().__init__()
        self._title = title
        self._needs = needs
        self.figure = label(role="figure")
        self.gauge = Gauge()
        self.standing = label()
        self.notes = label(role="muted")
        self.links = {each: button("", partial(self.movement_chosen.emit, each), "link") for each in Movement}
        self._grid = QGridLayout()
        self._grid.setSpacing(0)
        parts = (label(title, "heading"), self.figure, self.gauge, self.standing, self.notes, self._grid, None)
        self._layout = column(*parts)
        self._layout.setContentsMargins(14, 10, 14, 10)
        self._layout.setSpacing(2)
        self.setLayout(self._layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)  # as tall as its row
        self.setProperty("role", "card")
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(200, self._layout.sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def present(self, outcome: Outcome | None, change: Change | None, uncompared: str) -> None:
        """``uncompared`` names any zone field that the rate leaves out."""
        self._show_rate(outcome.rate if outcome else Rate(0, 0), uncompared)
        self.notes.setText(self._notes(outcome))
        self._show_links(tallies(change.counts(outcome)) if outcome and change else {})
        self.setEnabled(outcome is not None)
        self.setToolTip("Show the records that fail" if outcome else "")
        self.updateGeometry()

    def _show_rate(self, rate: Rate, uncompared: str) -> None:
        figure = str(rate) if rate.compared else "–"
        self.figure.setText(figure)
        is_open = not rate.compared or (rate.meets() and uncompared)
        set_tone(self.figure, None if is_open else rate.meets())
        self.standing.setText(_standing(rate, uncompared))
        self.setAccessibleName(f"{self._title}: {figure}. {self.standing.text()}")
        self.gauge.rate = rate
        self.gauge.update()

    def _show_links(self, texts: dict[Movement, str]) -> None:
        for link in self.links.values():
            self._grid.removeWidget(link)
            link.setParent(self)
            link.hide()
        for at, (movement, text) in enumerate(texts.items()):
            self._grid.addWidget(self.links[movement], *divmod(at, 2))
            self.links[movement].setText(text)
            self.links[movement].show()

    def _notes(self, outcome: Outcome | None) -> str:
        if not outcome:
            return f"Needs {self._needs}"
        standardized = f"{outcome.standardized_rate} if spelling were standard"
        excepted = len(outcome.excepted)
        return f"{standardized}\n{excepted:,} excepted, and not counted" if excepted else standardized


@dataclass(frozen=True, kw_only=True)
class Bar:
    name: str
    count: int
    value: str
    """What choosing the bar hands on."""
    remark: str = ""
    colour: str = ""


class _BarPainter(QStyledItemDelegate):
    """The stubs give a style option none of its fields, hence ``Any``."""

    def sizeHint(self, option: Any, index: Index) -> QSize:
        return QSize(100, option.fontMetrics.height() + 15)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        bar: Bar = index.data(_BAR)
        colours = theme.current()
        box = QRectF(option.rect).adjusted(4, 2, -6, -3)
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(option.rect, QColor(colours.selection))
        length = max(box.width() * index.data(_SHARE), 2)
        painter.fillRect(QRectF(box.left(), box.bottom() - 5, length, 5), QColor(bar.colour or colours.accent))
        figure = f"{bar.count:,}{bar.remark}"
        room = int(box.width()) - option.fontMetrics.horizontalAdvance(figure) - 8
        name = option.fontMetrics.elidedText(bar.name, Qt.TextElideMode.ElideRight, room)
        painter.setPen(QColor(colours.text))
        painter.drawText(box, Qt.AlignmentFlag.AlignLeft, name)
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
            signal.connect(lambda item: chosen(item.data(_BAR).value))

    def present(self, bars: Iterable[Bar]) -> None:
        bars = [bar for bar in bars if bar.count]
        largest = max((bar.count for bar in bars), default=1)
        self.clear()
        for bar in bars:
            item = QListWidgetItem(f"{bar.name}: {bar.count:,} {bar.remark}", self)
            item.setData(_BAR, bar)
            item.setData(_SHARE, bar.count / largest)


def _caption(painter: QPainter, middle: float, top: float, text: str, colour: str) -> None:
    painter.setPen(QColor(colour))
    painter.drawText(QRectF(middle - 40, top, 80, 18), Qt.AlignmentFlag.AlignCenter, text)


class Trend(QWidget):
    """One comparison's rate over past runs, and where the fixes that are not rejected would take it."""

    def __init__(self) -> None:
        super().__init__()
        self.runs: list[tuple[datetime, float]] = []
        self.forecast: float | None = None
        self.advice = ""
        """What is said while there is only one run."""
        self.setMinimumHeight(110)

    def present(self, runs: list[tuple[datetime, float]], forecast: float | None = None) -> None:
        self.runs = runs[-_MOST_RUNS:]
        self.forecast = forecast
        said = [f"{when:%b %d} {rate:.2%}" for when, rate in self.runs]
        said += [] if forecast is None else [f"with the fixes {forecast:.2%}"]
        self.setAccessibleName("Trend: " + ", ".join(said))
        self.update()

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(36, 52, -34, -24)

    def _place(self, at: int, rate: float) -> QPointF:
        area = self._area
        lowest = min(past for _, past in self.runs)
        floor = min(_TREND_FLOOR, lowest - _HEADROOM)
        room = area.width() - 30 - (0 if self.forecast is None else _CAPTION_WIDTH)
        across = area.left() + 30 + room * at / max(len(self.runs) - 1, 1)
        down = area.bottom() - area.height() * (rate - floor) / (1 - floor)
        return QPointF(across, down)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.runs:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_benchmark(painter)
            self._paint_forecast(painter)
            self._paint_runs(painter)
            if len(self.runs) == 1:
                at_top = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap
                painter.drawText(QRectF(self.rect()), at_top, self.advice)

    def _ahead(self, forecast: float) -> QPointF:
        return QPointF(self._area.right(), self._place(0, forecast).y())

    def lines(self) -> shapely.MultiLineString:
        """Return what is drawn, from the first run to the forecast and along the benchmark."""
        points = [self._place(at, rate) for at, (_, rate) in enumerate(self.runs)]
        points.append(points[-1] if self.forecast is None else self._ahead(self.forecast))
        level = self._place(0, BENCHMARK / 100).y()
        benchmark = [(self._area.left(), level), (self._area.right(), level)]
        return shapely.MultiLineString([[(each.x(), each.y()) for each in points], benchmark])

    def room_beside(self, point: QPointF, text: str) -> QRectF:
        """Return the place for a point's figure that the lines cross least."""
        width = self.fontMetrics().horizontalAdvance(text) + 2
        height = self.fontMetrics().height()
        on_the_point = QRectF(point.x() - width / 2, point.y() - height / 2, width, height)
        boxes = [on_the_point.translated(east * width / 2, down * (height / 2 + 5)) for east, down in _AROUND_A_POINT]
        above_the_dates = QRectF(0, 0, self.width(), self._area.bottom() + 8)
        lines = self.lines()

        def crossed(box: QRectF) -> float:
            return shapely.clip_by_rect(lines, box.left(), box.top(), box.right(), box.bottom()).length

        return min(filter(above_the_dates.contains, boxes), key=crossed, default=boxes[0])

    def _paint_figure(self, painter: QPainter, point: QPointF, rate: float, colour: str) -> None:
        text = f"{rate:.2%}"
        painter.setPen(QColor(colour))
        painter.drawText(self.room_beside(point, text), Qt.AlignmentFlag.AlignCenter, text)

    def _paint_benchmark(self, painter: QPainter) -> None:
        muted = theme.current().muted
        level = self._place(0, BENCHMARK / 100).y()
        dashes = pen(muted, 1)
        dashes.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(dashes)
        painter.drawLine(QPointF(self._area.left(), level), QPointF(self._area.right(), level))
        _caption(painter, 18, level - 9, f"{BENCHMARK}%", muted)

    def _paint_forecast(self, painter: QPainter) -> None:
        if self.forecast is None:
            return
        muted = theme.current().muted
        ahead = self._ahead(self.forecast)
        dots = pen(muted, 2)
        dots.setStyle(Qt.PenStyle.DotLine)
        painter.setPen(dots)
        painter.drawLine(self._place(len(self.runs) - 1, self.runs[-1][1]), ahead)
        painter.setPen(pen(muted, 8))
        painter.drawPoint(ahead)
        self._paint_figure(painter, ahead, self.forecast, muted)
        _caption(painter, ahead.x(), self._area.bottom() + 6, "With fixes", muted)

    def _paint_runs(self, painter: QPainter) -> None:
        """Draw every run, and caption as many as have room, counting back from the latest."""
        colours = theme.current()
        points = [self._place(at, rate) for at, (_, rate) in enumerate(self.runs)]
        stride = (len(points) - 1) * _CAPTION_WIDTH // max(int(points[-1].x() - points[0].x()), 1) + 1
        captioned = range(len(points) - 1, -1, -stride)
        painter.setPen(pen(colours.accent, 2))
        painter.drawPolyline(points)
        for at, (when, rate) in enumerate(self.runs):
            point = points[at]
            painter.setPen(pen(colours.accent, 8))
            painter.drawPoint(point)
            if at in captioned:
                self._paint_figure(painter, point, rate, colours.text)
                _caption(painter, point.x(), self._area.bottom() + 6, f"{when:%b %d}", colours.muted)
