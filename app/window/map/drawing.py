"""Painting a scene, one layer to a method. What is too dense to read at a scale is thinned or left out."""

from collections.abc import Collection
from dataclasses import dataclass
from math import atan2, degrees
from typing import Any

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QPolygonF

from app.session.scene import Scene
from app.window import theme
from msag.reports.wording import RESULT_COLOURS
from parsing.columnar.frames import spans

LAYERS = {
    "zones": "ESN areas",
    "roads": "Roads",
    "points": "Address points",
    "bones": "Fishbones",
    "failures": "Failures",
}
# Metres per pixel at which each detail appears.
POINTS_SCALE, BONES_SCALE, NAMES_SCALE, RANGES_SCALE, NUMBERS_SCALE = 5.0, 3.0, 6.0, 0.9, 0.55
_MOST_STROKES = 6000  # beyond this, lines are plotted as pixels, which takes no longer for a million
_MOST_LABELS = 250
_ZONE_TINTS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8A800")


@dataclass(frozen=True)
class Viewport:
    """A window on the ground: its centre, metres per pixel, and size in pixels."""

    x: float
    y: float
    scale: float
    width: int
    height: int

    def to_screen(self, x: Any, y: Any) -> tuple[Any, Any]:
        return (x - self.x) / self.scale + self.width / 2, (self.y - y) / self.scale + self.height / 2

    def to_ground(self, across: float, down: float) -> tuple[float, float]:
        return self.x + (across - self.width / 2) * self.scale, self.y - (down - self.height / 2) * self.scale

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return *self.to_ground(0, self.height), *self.to_ground(self.width, 0)

    def inside(self, x: np.ndarray, y: np.ndarray, margin: Any = 0.0) -> np.ndarray:
        return np.flatnonzero(
            (np.abs(x - self.x) <= self.width / 2 * self.scale + margin)
            & (np.abs(y - self.y) <= self.height / 2 * self.scale + margin)
        )


def pen(colour: str, width: float, alpha: int = 255) -> QPen:
    shade = QColor(colour)
    shade.setAlpha(alpha)
    return QPen(shade, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def polyline(view: Viewport, corners: np.ndarray) -> QPolygonF:
    return QPolygonF(list(map(QPointF, *(each.tolist() for each in view.to_screen(*corners.T)))))


class Drawing:
    """One rendering of a scene."""

    def __init__(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        self.painter, self.scene, self.view, self.colours = painter, scene, view, theme.current()
        self._labelled: list[QRectF] = []

    def draw(self, layers: Collection[str], comparison: str) -> None:
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        gis, scale = self.scene.gis, self.view.scale
        if "zones" in layers and "zones" in gis.layers:
            self._zones()
        if "bones" in layers and scale <= BONES_SCALE:
            bones = self.scene.bones
            self._lines(bones[self.view.inside(bones[:, 0], bones[:, 1], 300)], pen(self.colours.accent, 1, 130))
        if "roads" in layers and gis.roads:
            self._roads()
        if "points" in layers and (scale <= POINTS_SCALE or not gis.roads):
            self._dots(
                self.scene.points.x.to_numpy(),
                self.scene.points.y.to_numpy(),
                self.colours.muted,
                4 if scale < 2 else 2,
            )
        if "failures" in layers and comparison in self.scene.failures:
            for result, places in self.scene.failures[comparison].groupby("result"):
                self._dots(
                    places.x.to_numpy(),
                    places.y.to_numpy(),
                    RESULT_COLOURS[result],
                    9 if scale < 4 else 6 if scale < 25 else 3,
                )
        if "roads" in layers and gis.roads and scale <= NAMES_SCALE:
            self._road_labels()
        if "points" in layers and scale <= NUMBERS_SCALE:
            points = self.scene.points
            for x, y, number in points.iloc[
                self.view.inside(points.x.to_numpy(), points.y.to_numpy())[: 2 * _MOST_LABELS]
            ].itertuples(index=False):
                across, down = self.view.to_screen(x, y)
                self._label(str(number) if number >= 0 else "", across, down - 10, 0, self.colours.muted, -2)
        if "zones" in layers and "zones" in gis.layers:
            self._zone_labels()

    def _visible_zones(self, least_pixels: float) -> tuple[np.ndarray, np.ndarray]:
        layer, (west, south, east, north) = self.scene.gis.layers["zones"], self.view.bounds
        boxes = shapely.bounds(layer.shapes)
        large = np.minimum(boxes[:, 2] - boxes[:, 0], boxes[:, 3] - boxes[:, 1]) >= least_pixels * self.view.scale
        rows = np.flatnonzero(
            layer.active
            & large
            & (boxes[:, 0] < east)
            & (boxes[:, 2] > west)
            & (boxes[:, 1] < north)
            & (boxes[:, 3] > south)
        )
        edge = 4 * self.view.scale
        simple = shapely.make_valid(shapely.simplify(layer.shapes[rows], self.view.scale / 2, preserve_topology=False))
        return rows, shapely.clip_by_rect(simple, west - edge, south - edge, east + edge, north + edge)

    def _zones(self) -> None:
        rows, shapes = self._visible_zones(12)
        esns = self.scene.gis.layers["zones"].lookup("esn")
        parts, owners = shapely.get_parts(shapes, return_index=True)
        rings, part = shapely.get_rings(parts, return_index=True)
        corners, ring = shapely.get_coordinates(rings, return_index=True)
        paths: dict[int, QPainterPath] = {}
        for owner, outline in zip(
            rows[owners[part]], np.split(corners, np.flatnonzero(np.diff(ring)) + 1), strict=False
        ):
            paths.setdefault(owner, QPainterPath()).addPolygon(polyline(self.view, outline))
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for owner, path in paths.items():
            tint = _ZONE_TINTS[int.from_bytes(esns[owner].encode()) % len(_ZONE_TINTS)]
            self.painter.setPen(pen(tint, 1, 130))
            self.painter.setBrush(pen(tint, 1, 20).color())
            self.painter.drawPath(path)
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _zone_labels(self) -> None:
        rows, shapes = self._visible_zones(90)
        esns, roomy = (
            self.scene.gis.layers["zones"].lookup("esn"),
            shapely.area(shapes) > (80 * self.view.scale) ** 2,
        )
        for row, (x, y) in zip(
            rows[roomy], shapely.get_coordinates(shapely.point_on_surface(shapes[roomy])), strict=True
        ):
            # Lifted, because an area that fills the view has its middle just where the selected feature is.
            across, down = self.view.to_screen(x, y)
            self._label(f"ESN {esns[row].zfill(3)}", across, down - 28, 0, self.colours.muted, 0, bold=True)

    def _roads(self) -> None:
        lines, active = self.scene.gis.centerlines, self.scene.gis.layers["roads"].active
        at = self.view.inside(lines.x, lines.y, lines.length)
        at = at[active[lines.owner[at]]]
        x, y = lines.x[at], lines.y[at]
        self._lines(
            np.column_stack([x, y, x + lines.dx[at] * lines.length[at], y + lines.dy[at] * lines.length[at]]),
            pen(self.colours.road, 2.5 if self.view.scale < 1.5 else 1),
        )

    def _lines(self, lines: np.ndarray, stroke: QPen) -> None:
        (x0, y0), (x1, y1) = self.view.to_screen(*lines[:, :2].T), self.view.to_screen(*lines[:, 2:].T)
        if len(lines) <= _MOST_STROKES:
            self.painter.setPen(stroke)
            if len(lines):
                self.painter.drawLines(list(map(QLineF, x0.tolist(), y0.tolist(), x1.tolist(), y1.tolist())))
            return
        steps = np.minimum(np.maximum(np.abs(x1 - x0), np.abs(y1 - y0)).astype(int) + 1, 4000)
        which, step = spans(np.zeros_like(steps), steps)
        share = step / steps[which]
        self._pixels(
            x0[which] + share * (x1 - x0)[which],
            y0[which] + share * (y1 - y0)[which],
            pen(stroke.color().name(), 1, 150 if self.view.scale < 25 else 80).color(),
            1,
        )

    def _pixels(self, across: np.ndarray, down: np.ndarray, colour: QColor, size: int) -> None:
        width, height = self.view.width, self.view.height
        seen = (across >= 0) & (across < width - size) & (down >= 0) & (down < height - size)
        pixels, at = np.zeros(height * width, np.uint32), down[seen].astype(int) * width + across[seen].astype(int)
        for offset in (row * width + step for row in range(size) for step in range(size)):
            pixels[at + offset] = colour.rgba()
        self.painter.drawImage(0, 0, QImage(pixels.data, width, height, QImage.Format.Format_ARGB32))

    def _dots(self, x: np.ndarray, y: np.ndarray, colour: str, size: int) -> None:
        at = self.view.inside(x, y)
        across, down = self.view.to_screen(x[at], y[at])
        if len(at) > _MOST_STROKES:
            self._pixels(across - 1, down - 1, QColor(colour), min(size, 3))
        elif len(at):
            for stroke in [pen(self.colours.land, size + 2)] * (size > 5) + [pen(colour, size)]:
                self.painter.setPen(stroke)
                self.painter.drawPointsNp(across, down)

    def _road_labels(self) -> None:
        gis, view = self.scene.gis, self.view
        lines, roads = gis.centerlines, gis.layers["roads"]
        segments = lines.tree.query(shapely.box(*view.bounds))
        segments = segments[roads.active[segments] & (lines.lengths[segments] > 20 * view.scale)]
        segments = segments[np.argsort(-lines.lengths[segments])][: 4 * _MOST_LABELS]
        named: dict[str, list[QPointF]] = {}
        for name, (across, down, angle) in zip(
            roads.features.street.array.take(segments), self._anchors(segments, 0.5, 0), strict=True
        ):
            here = QPointF(across, down)
            if (
                len(self._labelled) < _MOST_LABELS
                and all((here - other).manhattanLength() > 420 for other in named.get(name, ()))
                and self._label(name, across, down, angle, self.colours.text, -1)
            ):
                named.setdefault(name, []).append(here)
        if view.scale <= RANGES_SCALE:
            self._ranges(segments[lines.lengths[segments] > 75 * view.scale])

    def _ranges(self, segments: np.ndarray) -> None:
        """Write each side's from and to at its ends, and point an arrow the way the segment is drawn."""
        sides = self.scene.gis.sides
        rows = np.searchsorted(sides.segment.to_numpy(), segments)
        for hand, offset in ((0, 9), (1, -9)):
            for end, fraction in (("start", 0.0), ("end", 1.0)):
                numbers = sides[end].to_numpy()[rows + hand]
                for number, anchor in zip(
                    numbers,
                    self._anchors(segments, fraction, offset * self.view.scale, 28 * self.view.scale),
                    strict=True,
                ):
                    self._label(str(number) if number > 0 else "", *anchor, self.colours.accent, -2)
        self.painter.setPen(pen(self.colours.road, 2))
        for across, down, angle in self._anchors(segments, 0.8, 0):
            self.painter.save()
            self.painter.translate(across, down)
            self.painter.rotate(angle)
            self.painter.drawPolyline([QPointF(-5, -5), QPointF(1, 0), QPointF(-5, 5)])
            self.painter.restore()

    def _anchors(
        self, segments: np.ndarray, fraction: float, left: float, inset: float = 0.0
    ) -> list[tuple[float, float, float]]:
        """Return screen places along segments, each with the direction of the line there."""
        lines = self.scene.gis.centerlines
        (x, y), behind, ahead = (
            self.view.to_screen(*lines.position(segments, np.clip(fraction + step, 0, 1), left, inset))
            for step in (0, -0.04, 0.04)
        )
        return [
            (a, b, degrees(atan2(dy, dx)))
            for a, b, dx, dy in zip(x, y, ahead[0] - behind[0], ahead[1] - behind[1], strict=True)
        ]

    def _label(
        self, text: str, across: float, down: float, angle: float, colour: str, smaller: int, bold: bool = False
    ) -> bool:
        """Write upright text on a halo, unless it would cover another label."""
        if not text or not (0 < across < self.view.width and 0 < down < self.view.height):
            return False
        painter = self.painter
        painter.save()
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() + smaller)
        font.setBold(bold)
        painter.setFont(font)
        width, height = painter.fontMetrics().horizontalAdvance(text) + 4, painter.fontMetrics().height() - 2
        painter.translate(across, down)
        painter.rotate((angle + 90) % 180 - 90)
        box = QRectF(-width / 2, -height / 2, width, height)
        room = painter.transform().mapRect(box)
        free = not any(map(room.intersects, self._labelled))
        if free:
            self._labelled.append(room)
            painter.fillRect(box, pen(self.colours.land, 1, 205).color())
            painter.setPen(QColor(colour))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
        painter.restore()
        return free
