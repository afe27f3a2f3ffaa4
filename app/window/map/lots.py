"""The map of the Assign page: what is proposed, and what is reserved."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from app.window import theme
from app.window.map.canvas import Anchor
from app.window.map.layers import Drawing, Layer
from app.window.map.view import MapView
from geocoder.network.sides import Hand
from msag.assigning.given_roads import GivenRoad

_DOT, _ROAD = 8, 3  # pixels
_CLEAR = 14  # pixels from a place to the edge of its label, clear of the ring that marks it
_BESIDE, _INSET = 11, 24  # pixels from a road's line, and from its end, to a number of its range
_LEAST_RANGED = 130  # pixels that a road needs to hold its ranges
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
        self.new_roads: Sequence[GivenRoad] = ()

    def show_new_roads(self, roads: Sequence[GivenRoad]) -> None:
        if roads != self.new_roads:
            self.new_roads = roads
            self.redraw()

    def show_tags(self, proposed: Sequence[Tag], reserved: Sequence[Tag]) -> None:
        if (proposed, reserved) != (self.proposed, self.reserved):
            self.proposed, self.reserved = proposed, reserved
            self.redraw()

    def draw(self, drawing: Drawing) -> None:
        colors = theme.current()
        super().draw(drawing)
        for corners in (shapely.get_coordinates(road.line) for road in self.new_roads if road.line):
            drawing.canvas.lines(np.hstack([corners[:-1], corners[1:]]), theme.pen(colors.good, _ROAD))
        for tags, color in ((self.reserved, colors.good), (self.proposed, colors.accent)):
            drawing.canvas.dots(np.array([tag.x for tag in tags]), np.array([tag.y for tag in tags]), color, _DOT)
        drawing.canvas.labelled.clear()  # these matter most, and may cover the others
        _label(drawing, self.proposed, colors.accent)
        if drawing.view.scale < _LABELED_SCALE:
            _label(drawing, self.reserved, colors.good)
            for road in self.new_roads:
                _label_road(drawing, road, colors.good)


def _label(drawing: Drawing, tags: Sequence[Tag], color: str) -> None:
    """Write each on the first side where it hides no dot. In a row that runs up the screen, that is beside it."""
    canvas = drawing.canvas
    places = np.array([drawing.view.to_screen(tag.x, tag.y) for tag in tags]).reshape(-1, 2)
    seen = drawing.view.inside(*np.array([tag[:2] for tag in tags]).reshape(-1, 2).T)
    for at in seen.tolist():
        text, (across, down) = tags[at].text, places[at]
        metrics = canvas.painter.fontMetrics()
        wide, high = _CLEAR + metrics.horizontalAdvance(text) / 2, _CLEAR + metrics.height() / 2
        upright = [Anchor(across, down - high), Anchor(across, down + high)]
        level = [Anchor(across + wide, down), Anchor(across - wide, down)]
        sides = [*level, *upright] if _runs_up(places[seen] - places[at]) else [*upright, *level]
        for anchor in sorted(sides, key=lambda anchor: canvas.would_hide_a_dot(text, anchor)):
            if canvas.label(text, anchor, color, bold=True):
                break


def _runs_up(offsets: np.ndarray) -> bool:
    """Say whether the nearest other place is more above or below than it is beside."""
    others = np.abs(offsets[offsets.any(axis=1)])
    across, down = others[np.hypot(*others.T).argmin()] if len(others) else (0, 0)
    return bool(down > across)


def _label_road(drawing: Drawing, road: GivenRoad, color: str) -> None:
    if not road.line:
        return
    length, scale = road.line.length, drawing.view.scale
    drawing.canvas.label(road.street, _beside(drawing, road.line, length / 3, 0), color, smaller=1, bold=True)
    for hand, ends in road.ranges.items() if length > _LEAST_RANGED * scale else ():
        for number, along in zip(ends, (_INSET * scale, length - _INSET * scale), strict=True):
            anchor = _beside(drawing, road.line, along, _BESIDE if hand is Hand.LEFT else -_BESIDE)
            drawing.canvas.label(number, anchor, color, smaller=2)


def _beside(drawing: Drawing, line: shapely.LineString, along: float, left: int) -> Anchor:
    """Return the place some meters ``along`` a line, and some pixels to its ``left``."""
    places = (line.interpolate(along + step) for step in (0, drawing.view.scale))
    here, ahead = (np.array(drawing.view.to_screen(place.x, place.y)) for place in places)
    angle = np.arctan2(*(ahead - here)[::-1])
    return Anchor(here[0] + left * np.sin(angle), here[1] - left * np.cos(angle), np.degrees(angle))
