"""The map. Panning slides the last rendering, and the scene is drawn again when the hand rests."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from app.session.scene import Scene
from app.window import theme
from app.window.map import overlays
from app.window.map.canvas import Canvas
from app.window.map.layers import Drawing, Layer, draw
from app.window.map.underlay import Photo, Photographer, Shot, Underlay, draw_references, label_references, underlay_of
from app.window.map.viewport import Viewport

_MARGIN = 200  # pixels drawn beyond each edge, so that a pan reveals map and not blank
_REST = 120  # milliseconds
_CLICK_SLACK = 4  # pixels that a hand moves while it means to click
_CLOSE_UP = 0.5  # metres per pixel at which one feature is shown, with its neighbours' numbers
_CLOSEST = 0.05  # metres per pixel
_FARTHEST = 2000.0  # metres per pixel
_BREATHING_ROOM = 1.15  # so that what is fitted does not touch the edges
_AROUND_MARKS = np.array([-25, -25, 25, 25])  # metres
_PANS = {Qt.Key.Key_Left: (-80, 0), Qt.Key.Key_Right: (80, 0), Qt.Key.Key_Up: (0, 80), Qt.Key.Key_Down: (0, -80)}
_ZOOMS = {Qt.Key.Key_Plus: 0.5, Qt.Key.Key_Equal: 0.5, Qt.Key.Key_Minus: 2.0}


class _Rendering(NamedTuple):
    image: QImage
    view: Viewport


class _Grip(NamedTuple):
    """Where the mouse went down, and the view at that moment."""

    at: QPointF
    view: Viewport


def _has_place(shape: shapely.Geometry | None) -> bool:
    return shape is not None and bool(np.isfinite(shapely.bounds(shape)).all())


def _blank(view: Viewport, density: float, colour: QColor) -> QImage:
    kind = QImage.Format.Format_RGB32 if colour.alpha() else QImage.Format.Format_ARGB32_Premultiplied
    image = QImage(round(view.width * density), round(view.height * density), kind)
    image.setDevicePixelRatio(density)
    image.fill(colour)
    return image


class MapView(QWidget):
    clicked = Signal(float, float)
    """The ground position of a click, or of the centre when Enter is pressed."""

    def __init__(self, without: Collection[Layer] = ()) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.layers = set(Layer).difference(without)
        self.comparison = ""
        self.note = ""
        self.marked: list[shapely.Geometry] = []
        self._aim = Viewport(x=0.0, y=0.0, scale=1.0, width=0, height=0)
        self._wanted: np.ndarray | None = None
        self._drawn: _Rendering | None = None
        self._grip: _Grip | None = None
        self._underlay: Underlay | None = None
        self.photographer = Photographer(self)
        self.photographer.changed.connect(self.update)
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
            tightest = max((east - west) / self.width(), (north - south) / self.height())
            scale = max(_BREATHING_ROOM * tightest, _CLOSE_UP)
            self._aim = replace(self._aim, x=(west + east) / 2, y=(south + north) / 2, scale=scale)
        return replace(self._aim, width=self.width(), height=self.height())

    def set_scene(self, scene: Scene | None, comparison: str = "") -> None:
        is_another_county = not scene or not self.scene or self.scene.gis is not scene.gis
        if is_another_county:
            self._wanted = scene.extent if scene else None
            self.marked = []
            self.photographer.forget()
        if scene is not self.scene or comparison != self.comparison:
            self.scene = scene
            self.comparison = comparison
            self.redraw()

    def show_layer(self, layer: Layer, shown: bool) -> None:
        if shown:
            self.layers.add(layer)
        else:
            self.layers.discard(layer)
        self.redraw()

    def redraw(self) -> None:
        self._timer.stop()
        self._drawn = None
        self.update()

    def show_county(self) -> None:
        self._wanted = self.scene.extent if self.scene else None
        self._timer.start()  # the whole county is the slowest drawing, so what asked for it does not wait
        self.update()

    def mark(self, shapes: Sequence[shapely.Geometry | None], note: str = "", move: bool = True) -> None:
        """Highlight shapes and bring them into view. With none, show the county and say why."""
        self.marked = list(filter(_has_place, shapes))
        self.note = "" if self.marked else note
        if move and self.marked:
            self._wanted = shapely.total_bounds(self.marked) + _AROUND_MARKS
            self.redraw()
        elif move:
            self.show_county()
        self.update()

    def look_at(self, x: float, y: float, scale: float) -> None:
        self._wanted = None
        self._aim = replace(self._aim, x=x, y=y, scale=min(max(scale, _CLOSEST), _FARTHEST))
        self._timer.start()
        self.update()

    def zoom(self, factor: float, at: QPointF | None = None) -> None:
        """Multiply the metres per pixel, keeping still the ground under ``at``, or else the centre."""
        view = self.view
        x, y = view.to_ground(at.x(), at.y()) if at else (view.x, view.y)
        self.look_at(x + (view.x - x) * factor, y + (view.y - y) * factor, view.scale * factor)

    @property
    def underlay(self) -> Underlay | None:
        """The window's imagery and reference layers. A map has no window yet when it is made."""
        if not self._underlay and (found := underlay_of(self)):
            self._underlay = found
            found.changed.connect(self.redraw)
        return self._underlay

    def picture(self, view: Viewport, density: float = 1.0) -> Photo:
        """Draw every layer that is switched on, at ``density`` dots to each of the view's pixels, without overlays.

        Unlike the screen, it waits for the imagery.
        """
        image = _blank(view, density, QColor(theme.current().land))
        shot = self._shot(view, density)
        photo = shot.take() if shot else None
        with QPainter(image) as painter:
            if photo:
                painter.drawImage(QRectF(0, 0, view.width, view.height), photo.image)
            self._draw_layers(Canvas(painter, view, is_over_imagery=photo is not None))
        return Photo(image, view, photo.problem if photo else "")

    def _shot(self, view: Viewport, density: float) -> Shot | None:
        imagery = self.underlay.imagery if self.underlay else ()
        return Shot(imagery, self.scene.gis.ground, view, density) if self.scene and imagery else None

    def _with_margin(self) -> Viewport:
        return replace(self.view, width=self.width() + 2 * _MARGIN, height=self.height() + 2 * _MARGIN)

    def _order_photo(self) -> None:
        if shot := self._shot(self._with_margin(), self.devicePixelRatioF()):
            self.photographer.order(shot)
        else:
            self.photographer.forget()

    def _render(self) -> _Rendering:
        view = self._with_margin()
        has_imagery = bool(self.underlay and self.underlay.imagery)
        behind = QColor(Qt.GlobalColor.transparent) if has_imagery else QColor(theme.current().land)
        image = _blank(view, self.devicePixelRatioF(), behind)
        with QPainter(image) as painter:
            self._draw_layers(Canvas(painter, view, has_imagery, sight=self.view))
        self._order_photo()  # only now, so that the reading does not slow the drawing
        return _Rendering(image, view)

    def _draw_layers(self, canvas: Canvas) -> None:
        if not self.scene:
            return
        canvas.painter.setFont(self.font())
        labels = draw_references(canvas, self.scene.gis.ground, self.underlay.references if self.underlay else ())
        self.draw(Drawing(canvas, self.scene, self.comparison))
        label_references(canvas, labels)

    def draw(self, drawing: Drawing) -> None:
        draw(drawing, self.layers)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        if self.scene and not self._drawn:
            self._drawn = self._render()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.land))
            if self._drawn:
                self._paint_imagery(painter)
                self._paint_rendering(painter, self._drawn)
                self._paint_overlays(painter)
            painter.setPen(QColor(colours.accent if self.hasFocus() else colours.line))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def _paint_imagery(self, painter: QPainter) -> None:
        """A long pan does not wait for the hand to rest before more is read."""
        photo = self.photographer.photo
        if not photo:
            return
        self._paint_rendering(painter, photo)
        view = self.view
        moved = max(abs(view.x - photo.view.x), abs(view.y - photo.view.y)) / view.scale
        if moved > _MARGIN / 2 and not self.photographer.is_busy:
            self._order_photo()

    def _paint_rendering(self, painter: QPainter, drawn: _Rendering | Photo) -> None:
        """Slide and stretch the last rendering to where its ground now is."""
        view = self.view
        west, north = drawn.view.to_ground(0, 0)
        left, top = view.to_screen(west, north)
        stretch = drawn.view.scale / view.scale
        place = QRectF(round(left), round(top), drawn.view.width * stretch, drawn.view.height * stretch)
        painter.drawImage(place, drawn.image)

    def _paint_overlays(self, painter: QPainter) -> None:
        view = self.view
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        overlays.paint_marks(painter, view, self.marked)
        overlays.paint_scale_bar(painter, view)
        self.paint_legend(painter)
        overlays.paint_note(painter, view, self.note or self.photographer.note)

    def paint_legend(self, painter: QPainter) -> None:
        if self.scene and Layer.FAILURES in self.layers:
            overlays.paint_legend(painter, self.view, self.scene.kinds.get(self.comparison, ()))

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self.redraw()
        elif event.type() == QEvent.Type.Resize and self._drawn:
            self._timer.start()
        elif event.type() == QEvent.Type.Hide and (self.photographer.photo or self.photographer.is_busy):
            self.photographer.forget()
            self._drawn = None
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = _Grip(event.position(), self.view)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            moved = event.position() - self._grip.at
            held = self._grip.view
            scale = self.view.scale
            self.look_at(held.x - moved.x() * scale, held.y + moved.y() * scale, scale)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._grip and (at - self._grip.at).manhattanLength() < _CLICK_SLACK:
            x, y = self.view.to_ground(at.x(), at.y())
            self.clicked.emit(x, y)
        self._grip = None

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches = event.angleDelta().y() / 120
        self.zoom(0.7**notches, event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        view = self.view
        if key in _PANS:
            east, north = _PANS[key]
            self.look_at(view.x + east * view.scale, view.y + north * view.scale, view.scale)
        elif key in _ZOOMS:
            self.zoom(_ZOOMS[key])
        elif key == Qt.Key.Key_Home:
            self.show_county()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clicked.emit(view.x, view.y)
        else:
            super().keyPressEvent(event)
