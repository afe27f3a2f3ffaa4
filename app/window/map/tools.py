"""The map with tools in hand: a box to select with, and a tape to measure with."""

from enum import Enum

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter

from app.session.measuring import Place, legs, length_text
from app.session.picks import Bounds
from app.session.scene import Scene
from app.window.map import overlays
from app.window.map.layers import Layer
from app.window.map.view import MapView
from app.window.map.viewport import Viewport

_LEAST_BOX = 4  # pixels across and down together; anything less was meant as a click
_LEFT = Qt.MouseButton.LeftButton
_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt)


class Tool(Enum):
    """What the left button does, by its title."""

    PAN = "Pan"
    SELECT = "Select"
    MEASURE = "Measure"


def _between(one: Place, other: Place) -> Bounds:
    west, east = sorted((one[0], other[0]))
    south, north = sorted((one[1], other[1]))
    return west, south, east, north


class ToolMap(MapView):
    """The box and the tape are kept in ground metres, so they hold still while the map is moved under them."""

    identified = Signal(float, float)
    """A click that no tool took."""
    opened = Signal(float, float)
    """A double click that no tool took."""
    menu_asked = Signal(float, float, QPoint)
    """A place on the ground, and where it is on the screen."""
    boxed = Signal()
    measured = Signal()
    tool_changed = Signal()

    def __init__(self) -> None:
        super().__init__(without=[Layer.BONES])
        self.tool = Tool.PAN
        self.box: Bounds | None = None
        self.tape: list[Place] = []
        self.is_tape_running = False
        self._corner: Place | None = None
        self._is_dragging_box = False
        self._mouse: QPointF | None = None
        self._is_keyed = False
        self.setMouseTracking(True)
        self.setAccessibleDescription(
            f"{self.accessibleDescription()} With Select or Measure, Enter sets a corner or a point there. "
            "Backspace takes a point back, and Escape clears."
        )
        self.clicked.connect(self._use_click)

    def use(self, tool: Tool) -> None:
        self.tool = tool
        self._corner = None
        self._is_dragging_box = False
        self.setCursor(Qt.CursorShape.OpenHandCursor if tool is Tool.PAN else Qt.CursorShape.CrossCursor)
        self._set_tape([])
        self.tool_changed.emit()

    def measure_from(self, x: float, y: float) -> None:
        self.use(Tool.MEASURE)
        self._set_tape([(x, y)])

    def legs(self) -> list[float]:
        return legs(self.scene.gis.ground, self.tape) if self.scene else []

    def set_box(self, box: Bounds | None) -> None:
        self.box = box
        self._corner = None
        self.update()
        self.boxed.emit()

    def set_scene(self, scene: Scene | None, comparison: str = "") -> None:
        if not scene or not self.scene or self.scene.gis is not scene.gis:  # its metres may start somewhere else
            self.box = None
            self._corner = None
            self.tape = []
        super().set_scene(scene, comparison)

    def _set_tape(self, places: list[Place]) -> None:
        self.tape = places
        self.is_tape_running = bool(places)
        self.update()
        self.measured.emit()

    def _use_click(self, x: float, y: float) -> None:
        if self.tool is Tool.MEASURE:
            earlier = self.tape if self.is_tape_running else []
            self._set_tape(earlier if earlier[-1:] == [(x, y)] else [*earlier, (x, y)])
        elif self.tool is Tool.PAN or not self._is_keyed:
            self.identified.emit(x, y)
        elif self._corner and self._corner != (x, y):
            self.set_box(_between(self._corner, (x, y)))
        else:
            self._corner = (x, y)

    def _ground(self, at: QPointF) -> Place:
        return self.view.to_ground(at.x(), at.y())

    @property
    def _pointer(self) -> Place | None:
        """Where the next corner or point would go: under the mouse, or for the keyboard at the centre."""
        if self._is_keyed:
            return self.view.x, self.view.y
        return None if self._mouse is None else self._ground(self._mouse)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._is_keyed = False
        self._mouse = event.position()
        wants_box = self.tool is Tool.SELECT or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if event.button() == _LEFT and wants_box:
            self._corner = self._ground(event.position())
            self._is_dragging_box = True
        elif event.button() != Qt.MouseButton.RightButton:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._is_keyed = False
        self._mouse = event.position()
        if event.buttons():
            super().mouseMoveEvent(event)
        if self._corner or self.tool is not Tool.PAN:
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._is_dragging_box and self._corner and event.button() == _LEFT:
            self._finish_box(self._corner, self._ground(event.position()))
        elif event.button() != Qt.MouseButton.RightButton:
            super().mouseReleaseEvent(event)

    def _finish_box(self, start: Place, end: Place) -> None:
        self._is_dragging_box = False
        self._corner = None
        west, south, east, north = box = _between(start, end)
        if (east - west) + (north - south) < _LEAST_BOX * self.view.scale:
            self.clicked.emit(*end)
        else:
            self.set_box(box)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() != _LEFT:
            return
        if self.tool is Tool.MEASURE:
            self.is_tape_running = False
            self.update()
            self.measured.emit()
        else:
            self.opened.emit(*self._ground(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self._mouse = None
        self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        is_by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        at = event.pos() if is_by_mouse else self.rect().center()
        place = self._ground(QPointF(at)) if is_by_mouse else (self.view.x, self.view.y)
        self.menu_asked.emit(*place, self.mapToGlobal(at))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._back_out()
        elif event.key() == Qt.Key.Key_Backspace and self.tape:
            self._set_tape(self.tape[:-1])
        else:
            self._is_keyed = self._is_keyed or event.key() not in _MODIFIERS
            super().keyPressEvent(event)
            self.update()

    def _back_out(self) -> None:
        """Drop what is being drawn, or else the box, or else the tool."""
        if self.tape or self._corner:
            self.use(self.tool)
        elif self.box:
            self.set_box(None)
        else:
            self.use(Tool.PAN)

    def _paint_overlays(self, painter: QPainter) -> None:
        view, pointer = self.view, self._pointer
        box = _between(self._corner, pointer) if self._corner and pointer else self.box
        ahead = [pointer] if self.tape and self.is_tape_running and pointer else []
        if box:
            overlays.paint_box(painter, view, box)
        super()._paint_overlays(painter)
        self.paint_tape(painter, view, [*self.tape, *ahead])
        if self._is_keyed and self.hasFocus():
            overlays.paint_crosshair(painter, view)

    def paint_tape(self, painter: QPainter, view: Viewport, places: list[Place]) -> None:
        if places and self.scene:
            overlays.paint_tape(painter, view, places, length_text(sum(legs(self.scene.gis.ground, places))))
