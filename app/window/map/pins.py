"""A map of several candidates, each with a pin that bears its number in their table."""

from collections.abc import Sequence

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent

from app.window import theme
from app.window.map.layers import Layer
from app.window.map.view import MapView

_RADIUS = 10  # pixels
_ROOM = 0.15  # of the pins' extent, on each side of them
_MOST_ASIDE = 2  # places that a pin may move to either side, to clear those before it


class PinMap(MapView):
    def __init__(self) -> None:
        super().__init__(without=[Layer.BONES, Layer.FAILURES])
        self.pins: dict[int, shapely.Point] = {}
        """By their candidates' positions."""
        self._chosen = -1

    def set_pins(self, places: Sequence[shapely.Point | None]) -> None:
        self.pins = {at: place for at, place in enumerate(places) if place}
        self._chosen = -1
        self.update()

    def show_pins(self, note: str = "") -> None:
        """Bring every pin into view, clear of the edges. With none, show the county and say why."""
        places = list(self.pins.values())
        if places:
            bounds = shapely.total_bounds(places).reshape(2, 2)
            room = _ROOM * np.ptp(bounds, axis=0)
            self.mark(shapely.points([bounds[0] - room, bounds[1] + room]).tolist())
        self.mark([], "" if places else note, move=not places)

    def choose(self, position: int) -> None:
        self._chosen = position
        self.update()

    def show_pin(self, position: int, note: str = "") -> None:
        self.choose(position)
        self.mark([self.pins.get(position)], note)

    def pin_at(self, x: float, y: float) -> int | None:
        """Return the position of the candidate whose pin is under a click."""
        click = QPointF(*self.view.to_screen(x, y))
        distances = {at: _apart(click, head) for at, head in self._heads().items()}
        return min((at for at in distances if distances[at] <= 1.5 * _RADIUS), key=distances.__getitem__, default=None)

    def _heads(self) -> dict[int, QPointF]:
        """Return where each number is drawn: on its place, or beside it if another is there."""
        heads: dict[int, QPointF] = {}
        for at, place in self.pins.items():
            own = QPointF(*self.view.to_screen(place.x, place.y))
            steps = sorted(range(-_MOST_ASIDE, _MOST_ASIDE + 1), key=abs)
            tried = (own + QPointF(2 * _RADIUS * step, 0) for step in steps)
            free = (each for each in tried if all(_apart(each, other) > 1.5 * _RADIUS for other in heads.values()))
            heads[at] = next(free, own)
        return heads

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colors = theme.current()
        font = self.font()
        font.setBold(True)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font)
            for at, head in self._heads().items() if self.scene else ():
                is_chosen = at == self._chosen
                box = QRectF(head.x() - _RADIUS, head.y() - _RADIUS, 2 * _RADIUS, 2 * _RADIUS)
                painter.setPen(theme.pen(colors.surface, 2))
                painter.setBrush(QColor(colors.accent if is_chosen else colors.text))
                painter.drawEllipse(box)
                painter.setPen(QColor(colors.on_accent if is_chosen else colors.surface))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(at + 1))


def _apart(one: QPointF, other: QPointF) -> float:
    return float(np.hypot(one.x() - other.x(), one.y() - other.y()))
