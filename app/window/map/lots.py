"""The map of the Assign page: what is proposed, and what is reserved."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from app.window import theme
from app.window.map.canvas import Anchor
from app.window.map.layers import Drawing, Layer
from app.window.map.view import MapView

_DOT, _ROAD = 8, 3  # pixels
_ABOVE = 22  # pixels from a place to its label, clear of the ring that marks it
_LABELED_SCALE = 4.0  # meters per pixel, past which reserved numbers would only hide the map


class Tag(NamedTuple):
    x: float
    y: float
    text: str


class LotMap(MapView):
    def __init__(self) -> None:
        super().__init__(without=[Layer.FAILURES, Layer.BONES])
        self.proposed: Sequence[Tag] = ()
        self.reserved: Sequence[Tag] = ()
        self.new_roads: Sequence[shapely.Geometry] = ()

    def show_new_roads(self, lines: Sequence[shapely.Geometry]) -> None:
        if lines != self.new_roads:
            self.new_roads = lines
            self.redraw()

    def show_tags(self, proposed: Sequence[Tag], reserved: Sequence[Tag]) -> None:
        if (proposed, reserved) != (self.proposed, self.reserved):
            self.proposed, self.reserved = proposed, reserved
            self.redraw()

    def draw(self, drawing: Drawing) -> None:
        colors = theme.current()
        super().draw(drawing)
        for corners in map(shapely.get_coordinates, self.new_roads):
            drawing.canvas.lines(np.hstack([corners[:-1], corners[1:]]), theme.pen(colors.good, _ROAD))
        for tags, color in ((self.reserved, colors.good), (self.proposed, colors.accent)):
            drawing.canvas.dots(np.array([tag.x for tag in tags]), np.array([tag.y for tag in tags]), color, _DOT)
        drawing.canvas.labelled.clear()  # these matter most, and may cover the others
        self._label(drawing, self.proposed, colors.accent)
        if drawing.view.scale < _LABELED_SCALE:
            self._label(drawing, self.reserved, colors.good)

    def _label(self, drawing: Drawing, tags: Sequence[Tag], color: str) -> None:
        for tag in tags:
            across, down = drawing.view.to_screen(tag.x, tag.y)
            drawing.canvas.label(tag.text, Anchor(across, down - _ABOVE), color, bold=True)
