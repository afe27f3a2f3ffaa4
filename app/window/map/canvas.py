"""Lines, dots and labels in great numbers. It knows nothing of what they stand for."""

from itertools import product
from math import cos, radians, sin
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QImage, QPainter, QPen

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
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class Anchor(NamedTuple):
    """A place on the screen, and a direction there in degrees."""

    across: float
    down: float
    angle: float = 0.0


class Canvas:
    def __init__(
        self, painter: QPainter, view: Viewport, is_over_imagery: bool = False, sight: Viewport | None = None
    ) -> None:
        self.painter = painter
        self.view = view
        self.sight = sight or view
        """The middle of the view, which is all that is seen until the map is dragged."""
        self.is_over_imagery = is_over_imagery
        """If so, any colour may lie behind, and everything is set on the land's."""
        self.labelled: list[tuple[float, float, float, float]] = []
        self._dotted = np.empty((0, 2))
        self._fonts: dict[tuple[int, bool], tuple[QFont, QFontMetrics]] = {}
        self._halo = shade(theme.current().land, 230 if is_over_imagery else 205)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def lines(self, lines: np.ndarray, stroke: QPen, is_cased: bool = True) -> None:
        """Draw straight lines, each a row of from x, from y, to x and to y on the ground."""
        starts = np.column_stack(self.view.to_screen(lines[:, 0], lines[:, 1]))
        ends = np.column_stack(self.view.to_screen(lines[:, 2], lines[:, 3]))
        is_cased = is_cased and self.is_over_imagery
        if len(lines) > _MOST_STROKES:
            alpha = 150 if self.view.scale < COUNTY_SCALE else 80
            across, down = _pixels_along(starts, ends)
            self._plot(across, down, shade(stroke.color().name(), alpha), size=1, is_cased=is_cased)
        elif len(lines):
            on_screen = [QLineF(*line) for line in np.hstack([starts, ends]).tolist()]
            for each in (_casing(stroke), stroke) if is_cased else (stroke,):
                self.painter.setPen(each)
                self.painter.drawLines(on_screen)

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

    def _plot(self, across: np.ndarray, down: np.ndarray, colour: QColor, size: int, is_cased: bool = False) -> None:
        """Colour a square of pixels at each place, straight into an image."""
        width = self.view.width
        height = self.view.height
        fits = (across >= 0) & (across < width - size) & (down >= 0) & (down < height - size)
        corners = down[fits].astype(int) * width + across[fits].astype(int)
        pixels = np.zeros(height * width, np.uint32)
        if is_cased:  # on one side only, since there is no room for more
            pixels[corners + width + 1] = shade(theme.current().land, _CASING_ALPHA).rgba()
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

    def label(
        self, text: str, at: Anchor, colour: str, *, smaller: int = 0, bold: bool = False, whole: bool = False
    ) -> bool:
        """Write upright text on a halo, unless it would cover another label. Return whether it was written.

        One that must be ``whole`` is not written where the edge of the map would cut it.
        """
        is_in_view = 0 < at.across < self.view.width and 0 < at.down < self.view.height
        if not text or not is_in_view:
            return False
        font, metrics = self._font(smaller, bold)
        width = metrics.horizontalAdvance(text) + 4
        height = metrics.height() - 2
        angle = (float(at.angle) + 90) % 180 - 90
        room = (float(at.across), float(at.down), *_turned(width, height, angle))
        if (whole and not self._is_in_sight(*room)) or not self._claim(*room):
            return False
        box = QRectF(-width / 2, -height / 2, width, height)
        self.painter.save()
        self.painter.setFont(font)
        self.painter.translate(float(at.across), float(at.down))
        self.painter.rotate(angle)
        self.painter.fillRect(box, self._halo)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(box, _CENTRED, text)
        self.painter.restore()
        return True

    def _font(self, smaller: int, bold: bool) -> tuple[QFont, QFontMetrics]:
        if (smaller, bold) not in self._fonts:
            font = QFont(self.painter.font())
            font.setPointSizeF(font.pointSizeF() - smaller)
            font.setBold(bold)
            self._fonts[smaller, bold] = font, QFontMetrics(font, self.painter.device())
        return self._fonts[smaller, bold]

    def _is_in_sight(self, across: float, down: float, width: float, height: float) -> bool:
        fits_across = abs(2 * across - self.view.width) + width <= self.sight.width
        return fits_across and abs(2 * down - self.view.height) + height <= self.sight.height

    def _claim(self, across: float, down: float, width: float, height: float) -> bool:
        """Take the room around a place for a label, unless another has some of it."""
        left, right = across - width / 2, across + width / 2
        top, bottom = down - height / 2, down + height / 2
        for west, north, east, south in self.labelled:
            if left < east and west < right and top < south and north < bottom:
                return False
        self.labelled.append((left, top, right, bottom))
        return True


def _turned(width: float, height: float, angle: float) -> tuple[float, float]:
    """Return the width and height that a box takes up when it is turned."""
    level = abs(cos(radians(angle)))
    upright = abs(sin(radians(angle)))
    return width * level + height * upright, width * upright + height * level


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
