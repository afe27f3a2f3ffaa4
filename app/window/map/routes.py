"""The map of a rehearsal: telephones, over the polygons that route them."""

import pandas as pd
from PySide6.QtGui import QPainter

from app.window.map import overlays
from app.window.map.layers import Drawing, Layer, NamedAreas, dot_size, draw, label_areas, tint_areas
from app.window.map.view import MapView
from msag.reports.rehearsal.words import VERDICT_COLOURS, VERDICT_TITLES

_SMALLEST_DOT = 5  # pixels; the telephones are what this map is for, even of a whole county


class RouteMap(MapView):
    def __init__(self) -> None:
        super().__init__(without=[Layer.ZONES, Layer.FAILURES, Layer.BONES])
        self.areas: NamedAreas | None = None
        self.telephones = pd.DataFrame(columns=["x", "y", "verdict"])
        self._verdicts: set[str] = set()

    def show_areas(self, areas: NamedAreas | None) -> None:
        self.areas = areas
        self.redraw()

    def show_telephones(self, places: pd.DataFrame) -> None:
        """``places`` has ``x``, ``y`` and ``verdict``."""
        self.telephones = places.dropna()
        self._verdicts = set(self.telephones["verdict"].unique())
        self.redraw()

    def draw(self, drawing: Drawing) -> None:
        if self.areas:
            tint_areas(drawing, self.areas, outline=3)
        draw(drawing, self.layers)
        if self.areas:
            label_areas(drawing, self.areas)
        size = max(dot_size(drawing.view.scale), _SMALLEST_DOT)
        for verdict, colour in reversed(list(VERDICT_COLOURS.items())):  # the gravest on top
            places = self.telephones[self.telephones["verdict"] == verdict]
            drawing.canvas.dots(places["x"].to_numpy(float), places["y"].to_numpy(float), colour, size)

    def paint_legend(self, painter: QPainter) -> None:
        drawn = {VERDICT_TITLES[name]: colour for name, colour in VERDICT_COLOURS.items() if name in self._verdicts}
        overlays.paint_key(painter, self.view, "Telephones", drawn)
