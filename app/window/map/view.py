"""The map. Panning slides the last rendering, and the scene is drawn again when the hand rests."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from app.session.scene import Scene
from app.window import theme
from app.window.map.drawing import LAYERS, Drawing, Viewport, pen, polyline
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES

_MARGIN = 200  # pixels drawn beyond each edge, so that a pan reveals map and not blank
_REST = 120  # milliseconds
_CLOSE_UP = 0.5  # metres per pixel
_STEPS = {Qt.Key.Key_Left: (-80, 0), Qt.Key.Key_Right: (80, 0), Qt.Key.Key_Up: (0, 80), Qt.Key.Key_Down: (0, -80)}
_BAR_LENGTHS = [(feet * 0.3048, f"{feet:,} ft") for feet in (10, 20, 50, 100, 200, 500, 1000, 2000)] + [
    (miles * 1609.344, f"{miles} mi") for miles in (1, 2, 5, 10, 20, 50, 100)
]


class MapView(QWidget):
    """``clicked`` gives the ground position of a click, or of the centre when Enter is pressed."""

    clicked = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.layers, self.comparison, self.note = set(LAYERS), "", ""
        self.marked: list[Any] = []
        self._x = self._y = 0.0
        self._scale = 1.0
        self._wanted: np.ndarray | None = None
        self._drawn: tuple[QImage, Viewport] | None = None
        self._grip: tuple[QPointF, float, float] | None = None
        self._timer = QTimer(self, singleShot=True, interval=_REST)
        self._timer.timeout.connect(self.redraw)
        self.setAccessibleName("Map")
        self.setAccessibleDescription(
            "Arrow keys pan, plus and minus zoom, Home shows the county, and Enter identifies the centre."
        )
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setMinimumSize(240, 160)

    @property
    def view(self) -> Viewport:
        if self._wanted is not None:  # fitted only now, when the widget has its true size
            west, south, east, north = self._wanted
            self._x, self._y = (west + east) / 2, (south + north) / 2
            self._scale = max(1.15 * (east - west) / self.width(), 1.15 * (north - south) / self.height(), _CLOSE_UP)
        return Viewport(self._x, self._y, self._scale, self.width(), self.height())

    def set_scene(self, scene: Scene | None, comparison: str = "") -> None:
        if scene and (not self.scene or self.scene.gis is not scene.gis):
            self._wanted, self.marked = scene.extent, []
        if (scene, comparison) != (self.scene, self.comparison):
            self.scene, self.comparison = scene, comparison
            self.redraw()

    def redraw(self) -> None:
        self._timer.stop()
        self._drawn = None
        self.update()

    def show_county(self) -> None:
        self._wanted = self.scene.extent if self.scene else None
        self._timer.start()  # the whole county is the slowest drawing, so what asked for it does not wait
        self.update()

    def mark(self, shapes: Sequence[Any], note: str = "", move: bool = True) -> None:
        """Highlight shapes and bring them into view. With none, show the county and say why."""
        self.marked = [shape for shape in shapes if shape is not None and np.isfinite(shapely.bounds(shape)).all()]
        self.note = "" if self.marked else note
        if move and self.marked:
            self._wanted = shapely.total_bounds(self.marked) + np.array([-25, -25, 25, 25])
            self.redraw()
        elif move:
            self.show_county()
        self.update()

    def look_at(self, x: float, y: float, scale: float) -> None:
        self._wanted, self._x, self._y, self._scale = None, x, y, min(max(scale, 0.05), 2000)
        self._timer.start()
        self.update()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        view = self.view
        x, y = view.to_ground(at.x(), at.y()) if at else (view.x, view.y)
        self.look_at(x + (view.x - x) * factor, y + (view.y - y) * factor, view.scale * factor)

    def _render(self, scene: Scene) -> tuple[QImage, Viewport]:
        view, density = (
            replace(self.view, width=self.width() + 2 * _MARGIN, height=self.height() + 2 * _MARGIN),
            self.devicePixelRatioF(),
        )
        image = QImage(round(view.width * density), round(view.height * density), QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(density)
        image.fill(QColor(theme.current().land))
        with QPainter(image) as painter:
            painter.setFont(self.font())
            Drawing(painter, scene, view).draw(self.layers, self.comparison)
        return image, view

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, view = theme.current(), self.view
        if self.scene and not self._drawn:
            self._drawn = self._render(self.scene)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.land))
            if self._drawn:
                image, drawn = self._drawn
                left, top = view.to_screen(*drawn.to_ground(0, 0))
                painter.drawImage(
                    QRectF(
                        round(left),
                        round(top),
                        drawn.width * drawn.scale / view.scale,
                        drawn.height * drawn.scale / view.scale,
                    ),
                    image,
                )
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._paint_marks(painter, view)
                self._paint_key(painter, view)
            painter.setPen(QColor(colours.accent if self.hasFocus() else colours.line))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def _paint_marks(self, painter: QPainter, view: Viewport) -> None:
        colours = theme.current()
        radius = 10 if len(self.marked) < 6 else 4
        for part in shapely.get_parts(self.marked[:300]):
            corners = shapely.get_coordinates(part)
            if len(corners) > 1:
                painter.setPen(pen(colours.accent, 9, 90))
                painter.drawPolyline(polyline(view, corners))
            elif len(corners):
                for stroke in (pen(colours.land, radius / 2), pen(colours.text, radius / 4)):
                    painter.setPen(stroke)
                    painter.drawEllipse(QPointF(*view.to_screen(*corners[0])), radius, radius)

    def _paint_key(self, painter: QPainter, view: Viewport) -> None:
        """The scale bar, the legend of failures, and any note."""
        colours, metrics, bottom = theme.current(), painter.fontMetrics(), self.height() - 8
        metres, text = next((bar for bar in reversed(_BAR_LENGTHS) if bar[0] / view.scale <= 110), _BAR_LENGTHS[0])
        length, backing = metres / view.scale, pen(colours.surface, 1, 225).color()
        painter.fillRect(QRectF(6, bottom - 20, length + metrics.horizontalAdvance(text) + 22, 22), backing)
        painter.setPen(pen(colours.text, 1.5))
        painter.drawPolyline(
            [
                QPointF(12, bottom - 12),
                QPointF(12, bottom - 6),
                QPointF(12 + length, bottom - 6),
                QPointF(12 + length, bottom - 12),
            ]
        )
        painter.drawText(QPointF(20 + length, bottom - 4), text)
        drawn = self.scene.kinds.get(self.comparison, ()) if self.scene and "failures" in self.layers else ()
        kinds = [kind for kind in RESULT_COLOURS if kind in drawn]
        if kinds and self.height() > 300:
            width, line = metrics.horizontalAdvance("Street name") + 36, metrics.height() + 3
            left, top = self.width() - width - 6, bottom - line * (len(kinds) + 1) - 4
            painter.fillRect(QRectF(left, top, width, bottom - top + 2), backing)
            painter.drawText(QPointF(left + 8, top + line - 2), "Fails on")
            for at, kind in enumerate(kinds, 2):
                painter.setPen(pen(RESULT_COLOURS[kind], 9))
                painter.drawPoint(QPointF(left + 13, top + at * line - 7))
                painter.setPen(QColor(colours.text))
                painter.drawText(QPointF(left + 24, top + at * line - 2), RESULT_TITLES[kind])
        if self.note:
            box = QRectF(1, 1, self.width() - 2, metrics.height() + 12)
            painter.fillRect(box, QColor(colours.mark))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, self.note)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self.redraw()
        elif event.type() == QEvent.Type.Resize and self._drawn:
            self._timer.start()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = event.position(), self.view.x, self.view.y

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            moved, scale = event.position() - self._grip[0], self.view.scale
            self.look_at(self._grip[1] - moved.x() * scale, self._grip[2] + moved.y() * scale, scale)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip and (event.position() - self._grip[0]).manhattanLength() < 4:
            self.clicked.emit(*self.view.to_ground(event.position().x(), event.position().y()))
        self._grip = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(0.7 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, view = Qt.Key(event.key()), self.view
        if key in _STEPS:
            self.look_at(view.x + _STEPS[key][0] * view.scale, view.y + _STEPS[key][1] * view.scale, view.scale)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(2 if key == Qt.Key.Key_Minus else 0.5)
        elif key == Qt.Key.Key_Home:
            self.show_county()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clicked.emit(view.x, view.y)
        else:
            super().keyPressEvent(event)
