"""Lines, dots and labels in great numbers. It knows nothing of what they stand for."""

from itertools import product
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from app.window import theme
from app.window.map.viewport import Viewport
from app.window.theme import pen, shade
from parsing.columnar.frames import spans

COUNTY_SCALE = 25.0  # metres per pixel from which a town's streets run together, and are drawn fainter
_MOST_STROKES = 6000  # beyond this, lines are plotted as pixels, which takes no longer for a million
_LONGEST_LINE = 4000  # pixels; more than any screen, so that a stray feature cannot exhaust the memory
_LARGEST_PLOTTED_DOT = 3  # pixels; larger squares would merge into a blot
_LARGEST_BARE_DOT = 5  # pixels; a larger dot gets a halo, to stand out from the roads
_CASING = 2  # pixels by which a line's casing is wider than the line
_CASING_ALPHA = 220


class Anchor(NamedTuple):
    """A place on the screen, and a direction there in degrees."""

    across: float
    down: float
    angle: float = 0.0


class Canvas:
    def __init__(self, painter: QPainter, view: Viewport, is_over_imagery: bool = False) -> None:
        self.painter = painter
        self.view = view
        self.is_over_imagery = is_over_imagery
        """If so, any colour may lie behind, and everything is set on the land's."""
        self.labelled: list[QRectF] = []
        self._dotted = np.empty((0, 2))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def lines(self, lines: np.ndarray, stroke: QPen) -> None:
        """Draw straight lines, each a row of from x, from y, to x and to y on the ground."""
        if self.is_over_imagery and len(lines) <= _MOST_STROKES:
            self.hairlines(lines, _casing(stroke))
        elif self.is_over_imagery:
            stroke = pen(theme.DARK.text, 1)  # there is no room for a casing, and the ground is seldom white
        self.hairlines(lines, stroke)

    def hairlines(self, lines: np.ndarray, stroke: QPen) -> None:
        """Draw lines with no casing, whatever is behind them."""
        starts = np.column_stack(self.view.to_screen(lines[:, 0], lines[:, 1]))
        ends = np.column_stack(self.view.to_screen(lines[:, 2], lines[:, 3]))
        if len(lines) > _MOST_STROKES:
            alpha = 150 if self.view.scale < COUNTY_SCALE else 80
            across, down = _pixels_along(starts, ends)
            self._plot(across, down, shade(stroke.color().name(), alpha), size=1)
        elif len(lines):
            self.painter.setPen(stroke)
            self.painter.drawLines([QLineF(*line) for line in np.hstack([starts, ends]).tolist()])

    def dots(self, x: np.ndarray, y: np.ndarray, colour: str, size: int) -> None:
        seen = self.view.inside(x, y)
        across, down = self.view.to_screen(x[seen], y[seen])
        if len(seen) > _MOST_STROKES:
            self._plot(across - 1, down - 1, QColor(colour), min(size, _LARGEST_PLOTTED_DOT))
        elif len(seen):
            if size > _LARGEST_BARE_DOT or self.is_over_imagery:
                self._stamp(across, down, pen(theme.current().land, size + 2))
            self._stamp(across, down, pen(colour, size))
            self._dotted = np.vstack([self._dotted, np.column_stack([across, down])])

    def would_hide_a_dot(self, text: str, at: Anchor) -> bool:
        metrics = self.painter.fontMetrics()
        reach = metrics.horizontalAdvance(text) / 2, metrics.height() / 2 + 2
        return bool((np.abs(self._dotted - (at.across, at.down)) < reach).all(axis=1).any())

    def _stamp(self, across: np.ndarray, down: np.ndarray, stroke: QPen) -> None:
        self.painter.setPen(stroke)
        self.painter.drawPointsNp(across, down)  # type: ignore[arg-type]  # it takes arrays, whatever the stubs say

    def _plot(self, across: np.ndarray, down: np.ndarray, colour: QColor, size: int) -> None:
        """Colour a square of pixels at each place, straight into an image."""
        width = self.view.width
        height = self.view.height
        fits = (across >= 0) & (across < width - size) & (down >= 0) & (down < height - size)
        corners = down[fits].astype(int) * width + across[fits].astype(int)
        pixels = np.zeros(height * width, np.uint32)
        for row, column in product(range(size), repeat=2):
            pixels[corners + (row * width + column)] = colour.rgba()
        self.painter.drawImage(0, 0, QImage(pixels.data, width, height, QImage.Format.Format_ARGB32))

    def arrow(self, at: Anchor, stroke: QPen) -> None:
        self.painter.save()
        self.painter.translate(at.across, at.down)
        self.painter.rotate(at.angle)
        for each in (_casing(stroke), stroke) if self.is_over_imagery else (stroke,):
            self.painter.setPen(each)
            self.painter.drawPolyline([QPointF(-5, -5), QPointF(1, 0), QPointF(-5, 5)])
        self.painter.restore()

    def label(self, text: str, at: Anchor, colour: str, *, smaller: int = 0, bold: bool = False) -> bool:
        """Write upright text on a halo, unless it would cover another label. Return whether it was written."""
        is_in_view = 0 < at.across < self.view.width and 0 < at.down < self.view.height
        if not text or not is_in_view:
            return False
        self.painter.save()
        font = self.painter.font()
        font.setPointSizeF(font.pointSizeF() - smaller)
        font.setBold(bold)
        self.painter.setFont(font)
        self.painter.translate(at.across, at.down)
        self.painter.rotate((at.angle + 90) % 180 - 90)
        written = self._write_if_free(text, colour)
        self.painter.restore()
        return written

    def _write_if_free(self, text: str, colour: str) -> bool:
        metrics = self.painter.fontMetrics()
        width = metrics.horizontalAdvance(text) + 4
        height = metrics.height() - 2
        box = QRectF(-width / 2, -height / 2, width, height)
        room = self.painter.transform().mapRect(box)
        if any(map(room.intersects, self.labelled)):
            return False
        self.labelled.append(room)
        self.painter.fillRect(box, shade(theme.current().land, 230 if self.is_over_imagery else 205))
        self.painter.setPen(QColor(colour))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
        return True


def _casing(stroke: QPen) -> QPen:
    casing = pen(theme.current().land, stroke.widthF() + _CASING, min(stroke.color().alpha(), _CASING_ALPHA))
    casing.setCapStyle(Qt.PenCapStyle.FlatCap)
    return casing


def _pixels_along(starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a place for each pixel that the lines cross."""
    run = ends[:, 0] - starts[:, 0]
    rise = ends[:, 1] - starts[:, 1]
    lengths = np.maximum(np.abs(run), np.abs(rise)).astype(int) + 1
    lengths = np.minimum(lengths, _LONGEST_LINE)
    line, step = spans(np.zeros_like(lengths), lengths)
    share = step / lengths[line]
    across = starts[line, 0] + share * run[line]
    down = starts[line, 1] + share * rise[line]
    return across, down
