"""Painting a scene, as a list of steps. What is too dense to read at a scale is thinned or left out."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import Enum
from math import inf
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPainterPath

from app.session.scene import Scene
from app.window import theme
from app.window.map.canvas import COUNTY_SCALE, Anchor, Canvas
from app.window.map.road_names import LEAST_NAMED, name_places
from app.window.map.viewport import Viewport
from app.window.theme import pen, shade
from msag.reports.values import esn_text
from msag.reports.wording import RESULT_COLOURS
from parsing.house_numbers import written_number

# Metres per pixel at which each detail has room to appear.
_NAMES_SCALE = 6.0
_POINTS_SCALE = 5.0
_LARGE_FAILURES_SCALE = 4.0
_BONES_SCALE = 3.0
_LARGE_POINTS_SCALE = 2.0
_WIDE_ROADS_SCALE = 1.5
_RANGES_SCALE = 0.9
_NUMBERS_SCALE = 0.55

# Pixels that a feature needs to be worth drawing, or to hold its text.
_LEAST_ZONE = 12
_LEAST_LABELLED_ZONE = 90
_LEAST_LABELLED_ZONE_AREA = 80**2
_LEAST_RANGED_SEGMENT = 75

_NAME_SPACING = 420  # pixels before a street's name is worth repeating
_RANGE_OFFSET = 9  # pixels from the centerline, to clear its stroke
_RANGE_INSET = 28  # pixels from a segment's end, to clear the cross street
_NUMBER_LIFT = 17  # pixels above a point, to clear its marker and the ring around a selected one
_BONE_REACH = 300  # metres; a point this far out of view may still have its fishbone in view
_MOST_LABELS = 250  # each is tested against all the others
_MOST_AVOIDED = 2000  # markers; among more, no name has a clear place
_ZONE_TINTS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#B8A800")


class Layer(Enum):
    """What the user can switch on and off, by its title."""

    ZONES = "ESN areas"
    ROADS = "Roads"
    POINTS = "Address points"
    BONES = "Fishbones"
    FAILURES = "Failures"


@dataclass(frozen=True)
class Drawing:
    """One rendering of a scene, with one comparison's failures."""

    canvas: Canvas
    scene: Scene
    comparison: str

    @property
    def view(self) -> Viewport:
        return self.canvas.view

    def has(self, layer: Layer) -> bool:
        lacking = {
            Layer.ZONES: "zones" not in self.scene.gis.layers,
            Layer.ROADS: not self.scene.gis.roads,
            Layer.FAILURES: self.comparison not in self.scene.failures,
        }
        return not lacking.get(layer)


@dataclass(frozen=True, eq=False)
class NamedAreas:
    """Polygons and their labels. Those with one label have one tint."""

    names: np.ndarray
    shapes: np.ndarray


def esn_labels(esns: pd.Series) -> np.ndarray:
    return ("ESN " + esn_text(esns)).where(esns != "", "").to_numpy(object)


def _esn_areas(drawing: Drawing) -> NamedAreas:
    zones = drawing.scene.gis.layers["zones"]
    return NamedAreas(esn_labels(zones.text("esn")[zones.active]), zones.shapes[zones.active])


def _visible(view: Viewport, zones: NamedAreas, least_pixels: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions of the areas in view, and their shapes simplified and cut to it."""
    scale = view.scale
    west, south, east, north = view.bounds
    left, bottom, right, top = shapely.bounds(zones.shapes).T
    is_large = np.minimum(right - left, top - bottom) >= least_pixels * scale
    is_in_view = (left < east) & (right > west) & (bottom < north) & (top > south)
    rows = np.flatnonzero(is_large & is_in_view)
    simple = shapely.make_valid(shapely.simplify(zones.shapes[rows], scale / 2, preserve_topology=False))
    edge = 4 * scale  # so that the cut is out of sight
    clipped = shapely.clip_by_rect(simple, west - edge, south - edge, east + edge, north + edge)
    return rows, clipped


def _outlines(shapes: np.ndarray, view: Viewport) -> dict[int, QPainterPath]:
    """Return a path for each shape that has any rings, by its position."""
    parts, shape_of_part = shapely.get_parts(shapes, return_index=True)
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    corners, ring_of_corner = shapely.get_coordinates(rings, return_index=True)
    ring_starts = np.flatnonzero(np.diff(ring_of_corner)) + 1
    paths: dict[int, QPainterPath] = {}
    for shape, ring in zip(shape_of_part[part_of_ring], np.split(corners, ring_starts), strict=False):
        paths.setdefault(shape, QPainterPath()).addPolygon(view.polyline(ring))
    return paths


def _zones(drawing: Drawing) -> None:
    tint_areas(drawing, _esn_areas(drawing))


def tint_areas(drawing: Drawing, areas: NamedAreas, outline: int = 1) -> None:
    rows, shapes = _visible(drawing.view, areas, _LEAST_ZONE)
    tints = pd.factorize(areas.names, sort=True)[0][rows] % len(_ZONE_TINTS)
    painter = drawing.canvas.painter
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for at, path in _outlines(shapes, drawing.view).items():
        tint = _ZONE_TINTS[tints[at]]
        painter.setPen(pen(tint, outline, alpha=130))
        painter.setBrush(shade(tint, 20))
        painter.drawPath(path)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _zone_numbers(drawing: Drawing) -> None:
    label_areas(drawing, _esn_areas(drawing))


def label_areas(drawing: Drawing, areas: NamedAreas) -> None:
    rows, shapes = _visible(drawing.canvas.sight, areas, _LEAST_LABELLED_ZONE)
    roomy = shapely.area(shapes) > _LEAST_LABELLED_ZONE_AREA * drawing.view.scale**2
    middles = shapely.get_coordinates(shapely.point_on_surface(shapes[roomy]))
    for name, (x, y) in zip(areas.names[rows[roomy]], middles, strict=True):
        across, down = drawing.view.to_screen(x, y)
        # Lifted, because an area that fills the view has its middle just where the selected feature is.
        drawing.canvas.label(name, Anchor(across, down - 28), theme.current().muted, bold=True)


def _fishbones(drawing: Drawing) -> None:
    bones = drawing.scene.bones
    near = drawing.view.inside(bones[:, 0], bones[:, 1], _BONE_REACH)
    drawing.canvas.lines(bones[near], pen(theme.current().accent, 1, alpha=130))


def _roads(drawing: Drawing) -> None:
    lines = drawing.scene.gis.centerlines
    active = drawing.scene.gis.layers["roads"].active
    pieces = drawing.view.inside(lines.x, lines.y, lines.length)
    pieces = pieces[active[lines.owner[pieces]]]
    x = lines.x[pieces]
    y = lines.y[pieces]
    to_x = x + lines.dx[pieces] * lines.length[pieces]
    to_y = y + lines.dy[pieces] * lines.length[pieces]
    width = 2.5 if drawing.view.scale < _WIDE_ROADS_SCALE else 1
    drawing.canvas.lines(np.column_stack([x, y, to_x, to_y]), pen(theme.current().road, width))


def _points(drawing: Drawing) -> None:
    """Without roads, the points are the only map there is, and are drawn at any scale."""
    if drawing.view.scale > _POINTS_SCALE and drawing.has(Layer.ROADS):
        return
    points = drawing.scene.points
    size = 4 if drawing.view.scale < _LARGE_POINTS_SCALE else 2
    drawing.canvas.dots(points.x.to_numpy(), points.y.to_numpy(), theme.current().muted, size)


def dot_size(scale: float) -> int:
    if scale < _LARGE_FAILURES_SCALE:
        return 9
    return 6 if scale < COUNTY_SCALE else 3


def _failures(drawing: Drawing) -> None:
    size = dot_size(drawing.view.scale)
    for result, places in drawing.scene.failures[drawing.comparison].groupby("result"):
        drawing.canvas.dots(places.x.to_numpy(), places.y.to_numpy(), RESULT_COLOURS[str(result)], size)


def _longest_segments(drawing: Drawing, least_pixels: float, within: Viewport | None = None) -> np.ndarray:
    """Return the active segments in view that have room for a label, longest first."""
    lines = drawing.scene.gis.centerlines
    active = drawing.scene.gis.layers["roads"].active
    segments = lines.tree.query(shapely.box(*(within or drawing.view).bounds))
    is_long = lines.lengths[segments] > least_pixels * drawing.view.scale
    segments = segments[active[segments] & is_long]
    longest_first = np.argsort(-lines.lengths[segments])
    return segments[longest_first][: 4 * _MOST_LABELS]


def _anchors(drawing: Drawing, segments: np.ndarray, fraction: float, left: int = 0, inset: int = 0) -> list[Anchor]:
    """Return a place along each segment, ``left`` pixels to its left and at least ``inset`` from its ends."""
    view = drawing.view
    lines = drawing.scene.gis.centerlines

    def on_screen(share: float) -> np.ndarray:
        x, y = lines.position(segments, np.clip(share, 0, 1), left * view.scale, inset * view.scale)
        return np.column_stack(view.to_screen(x, y))

    places = on_screen(fraction)
    headings = on_screen(fraction + 0.04) - on_screen(fraction - 0.04)
    angles = np.degrees(np.arctan2(headings[:, 1], headings[:, 0]))
    return [Anchor(across, down, angle) for (across, down), angle in zip(places, angles, strict=True)]


def _markers_in_sight(drawing: Drawing) -> np.ndarray:
    if not drawing.has(Layer.FAILURES):
        return np.empty((0, 2))
    failures = drawing.scene.failures[drawing.comparison]
    x, y = failures.x.to_numpy(), failures.y.to_numpy()
    seen = drawing.canvas.sight.inside(x, y)[:_MOST_AVOIDED]
    return np.column_stack([x[seen], y[seen]])


def _street_names(drawing: Drawing) -> None:
    canvas = drawing.canvas
    gis = drawing.scene.gis
    segments = _longest_segments(drawing, LEAST_NAMED, canvas.sight)
    names = gis.segments.street.array.take(segments).tolist()
    stretches = name_places(gis.centerlines.shapes[segments], _markers_in_sight(drawing), canvas.view, canvas.sight)
    written: dict[str, list[Anchor]] = {}
    for road, anchors in stretches:
        if len(canvas.labelled) >= _MOST_LABELS:
            return
        others = written.setdefault(names[road], [])
        for anchor in anchors:
            if any(abs(anchor.across - each.across) + abs(anchor.down - each.down) <= _NAME_SPACING for each in others):
                break
            if canvas.label(names[road], anchor, theme.current().text, smaller=1, whole=True):
                others.append(anchor)
                break


def _ranges(drawing: Drawing) -> None:
    """Write each side's from and to at its ends."""
    segments = _longest_segments(drawing, _LEAST_RANGED_SEGMENT)
    sides = drawing.scene.gis.sides
    sides = sides.loc[sides.segment.isin(segments), ["segment", "left", "prefix", "start", "end"]]
    for is_left, offset in ((True, _RANGE_OFFSET), (False, -_RANGE_OFFSET)):
        ranges = sides[sides.left == is_left].set_index("segment").loc[segments]
        for numbers, fraction in ((ranges.start, 0.0), (ranges.end, 1.0)):
            anchors = _anchors(drawing, segments, fraction, left=offset, inset=_RANGE_INSET)
            for prefix, number, anchor in zip(ranges.prefix, numbers, anchors, strict=True):
                if number > 0:
                    label = written_number(prefix, number, drawing.scene.gis.hyphen_digits)
                    drawing.canvas.label(label, anchor, theme.current().accent, smaller=2)


def _direction_arrows(drawing: Drawing) -> None:
    stroke = pen(theme.current().road, 2)
    for anchor in _anchors(drawing, _longest_segments(drawing, _LEAST_RANGED_SEGMENT), 0.8):
        drawing.canvas.arrow(anchor, stroke)


def _house_numbers(drawing: Drawing) -> None:
    points = drawing.scene.points
    seen = drawing.view.inside(points.x.to_numpy(), points.y.to_numpy())
    points = points.iloc[seen[: 2 * _MOST_LABELS]]
    for x, y, prefix, number in zip(points.x, points.y, points.prefix, points.number, strict=True):
        across, down = drawing.view.to_screen(x, y)
        if number >= 0:
            label = written_number(prefix, number, drawing.scene.gis.hyphen_digits)
            drawing.canvas.label(label, Anchor(across, down - _NUMBER_LIFT), theme.current().text, smaller=2)


class Step(NamedTuple):
    layer: Layer
    paint: Callable[[Drawing], None]
    farthest: float = inf
    """The most metres per pixel at which it is painted."""


# From the bottom up. Among labels, the earlier step keeps the room that two would share.
STEPS = (
    Step(Layer.ZONES, _zones),
    Step(Layer.BONES, _fishbones, _BONES_SCALE),
    Step(Layer.ROADS, _roads),
    Step(Layer.ROADS, _direction_arrows, _RANGES_SCALE),
    Step(Layer.POINTS, _points),
    Step(Layer.ROADS, _street_names, _NAMES_SCALE),
    Step(Layer.ROADS, _ranges, _RANGES_SCALE),
    Step(Layer.POINTS, _house_numbers, _NUMBERS_SCALE),
    Step(Layer.ZONES, _zone_numbers),
    Step(Layer.FAILURES, _failures),
)


def draw(drawing: Drawing, layers: Collection[Layer]) -> None:
    for step in STEPS:
        if step.layer in layers and drawing.has(step.layer) and drawing.view.scale <= step.farthest:
            step.paint(drawing)
