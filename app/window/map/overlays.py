"""What is painted over the map at every frame: the selection, the tools, the scale bar, the legend and any note."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from app.window import theme
from app.window.map.viewport import Viewport
from app.window.theme import pen, shade
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES
from parsing.lengths import FOOT

MOST_MARKS = 300  # they are painted at every frame of a pan
_MOST_LARGE_MARKS = 5  # more large rings would hide each other
_LONGEST_BAR = 110  # pixels
_LEAST_HEIGHT_FOR_LEGEND = 300  # pixels; it would cover a smaller map
_FOOT = 8  # pixels below the scale bar and the legend
_BARS_IN_FEET = [(feet * FOOT, f"{feet:,} ft") for feet in (10, 20, 50, 100, 200, 500, 1000, 2000)]
_BARS_IN_MILES = [(miles * 1609.344, f"{miles} mi") for miles in (1, 2, 5, 10, 20, 50, 100)]
_BARS = _BARS_IN_FEET + _BARS_IN_MILES


def _backing() -> QColor:
    return shade(theme.current().surface, 225)


def paint_marks(painter: QPainter, view: Viewport, shapes: Sequence[shapely.Geometry]) -> None:
    colours = theme.current()
    radius = 10 if len(shapes) <= _MOST_LARGE_MARKS else 4
    for part in shapely.get_parts(shapes[:MOST_MARKS]):
        corners = shapely.get_coordinates(part)
        if len(corners) > 1:
            painter.setPen(pen(colours.accent, 9, alpha=90))
            painter.drawPolyline(view.polyline(corners))
        elif len(corners):
            x, y = corners[0]
            centre = QPointF(*view.to_screen(x, y))
            for stroke in (pen(colours.land, radius / 2), pen(colours.text, radius / 4)):
                painter.setPen(stroke)
                painter.drawEllipse(centre, radius, radius)


def paint_box(painter: QPainter, view: Viewport, bounds: tuple[float, float, float, float]) -> None:
    west, south, east, north = bounds
    colours = theme.current()
    box = QRectF(QPointF(*view.to_screen(west, north)), QPointF(*view.to_screen(east, south)))
    box = box.intersected(QRectF(-4, -4, view.width + 8, view.height + 8))
    painter.fillRect(box, shade(colours.accent, 22))
    for stroke in (pen(colours.land, 3.5), pen(colours.accent, 1.5)):
        painter.setPen(stroke)
        painter.drawRect(box)


def paint_tape(painter: QPainter, view: Viewport, places: Sequence[tuple[float, float]], length: str) -> None:
    """Draw a measured line, on a halo that shows over imagery, with its length at its end."""
    colours = theme.current()
    line = view.polyline(np.array(places))
    for colour, more in ((colours.land, 3), (colours.text, 0)):
        painter.setPen(pen(colour, 2 + more))
        painter.drawPolyline(line)
        painter.setPen(pen(colour, 7 + more))
        painter.drawPoints(line)
    if len(places) > 1:
        _paint_tag(painter, view, line.last(), length)


def _paint_tag(painter: QPainter, view: Viewport, beside: QPointF, text: str) -> None:
    width = painter.fontMetrics().horizontalAdvance(text) + 14
    height = painter.fontMetrics().height() + 6
    left = min(max(beside.x() + 10, 2), view.width - width - 2)
    top = min(max(beside.y() - height - 8, 2), view.height - height - 2)
    box = QRectF(left, top, width, height)
    painter.fillRect(box, QColor(theme.current().text))
    painter.setPen(QColor(theme.current().surface))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def paint_crosshair(painter: QPainter, view: Viewport) -> None:
    """Show the centre, which is where the keyboard points."""
    across, down = view.width / 2, view.height / 2
    for stroke in (pen(theme.current().land, 4), pen(theme.current().text, 1.5)):
        painter.setPen(stroke)
        painter.drawLines([QLineF(across - 9, down, across + 9, down), QLineF(across, down - 9, across, down + 9)])


def paint_scale_bar(painter: QPainter, view: Viewport) -> None:
    fitting = [(metres, text) for metres, text in _BARS if metres / view.scale <= _LONGEST_BAR]
    metres, text = fitting[-1] if fitting else _BARS[0]
    length = metres / view.scale
    bottom = view.height - _FOOT
    width = length + painter.fontMetrics().horizontalAdvance(text) + 22
    painter.fillRect(QRectF(6, bottom - 20, width, 22), _backing())
    bar = QRectF(12, bottom - 12, length, 6)
    painter.setPen(pen(theme.current().text, 1.5))
    painter.drawPolyline([bar.topLeft(), bar.bottomLeft(), bar.bottomRight(), bar.topRight()])
    painter.drawText(QPointF(bar.right() + 8, bottom - 4), text)


def paint_legend(painter: QPainter, view: Viewport, drawn: Collection[str]) -> None:
    if view.height > _LEAST_HEIGHT_FOR_LEGEND:
        colours = {RESULT_TITLES[result]: colour for result, colour in RESULT_COLOURS.items() if result in drawn}
        paint_key(painter, view, "Fails on", colours)


def paint_key(painter: QPainter, view: Viewport, title: str, colours: Mapping[str, str]) -> None:
    """List what each color of dot stands for."""
    if not colours:
        return
    ink = QColor(theme.current().text)
    line = painter.fontMetrics().height() + 3
    width = max(map(painter.fontMetrics().horizontalAdvance, [title, *colours])) + 36
    height = line * (len(colours) + 1) + 4
    left = view.width - width - 6
    top = view.height - _FOOT - height
    painter.fillRect(QRectF(left, top, width, height + 2), _backing())
    painter.setPen(ink)
    painter.drawText(QPointF(left + 8, top + line - 2), title)
    for at, (meaning, colour) in enumerate(colours.items(), 2):
        painter.setPen(pen(colour, 9))
        painter.drawPoint(QPointF(left + 13, top + at * line - 7))
        painter.setPen(ink)
        painter.drawText(QPointF(left + 24, top + at * line - 2), meaning)


def paint_note(painter: QPainter, view: Viewport, note: str) -> None:
    if not note:
        return
    box = QRectF(1, 1, view.width - 2, painter.fontMetrics().height() + 12)
    painter.fillRect(box, QColor(theme.current().mark))
    painter.setPen(QColor(theme.current().text))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, note)
