from dataclasses import replace

import numpy as np
import pytest
import shapely
from PySide6.QtGui import QImage, QPainter

from app.window.map.canvas import Anchor, Canvas
from app.window.map.layers import Drawing, Layer, draw
from app.window.map.road_names import name_places
from app.window.map.viewport import Viewport
from app.window.theme import pen
from msag.compare.terms import Comparison
from msag.reports.wording import RESULT_COLOURS


class NotingCanvas(Canvas):
    def __init__(self, painter, view, sight=None):
        super().__init__(painter, view, sight=sight)
        self.written = {}

    def label(self, text, at, colour, **style):
        self.written[text] = at
        return super().label(text, at, colour, **style)


@pytest.fixture
def image(qapp):
    image = QImage(600, 400, QImage.Format.Format_RGB32)
    image.fill("white")
    return image


def labels(image, session, scale, layers=tuple(Layer)):
    scene = session.results.scene
    west, south, east, north = scene.extent
    view = Viewport(x=(west + east) / 2, y=(south + north) / 2, scale=scale, width=600, height=400)
    with QPainter(image) as painter:
        canvas = NotingCanvas(painter, view)
        draw(Drawing(canvas, scene, Comparison.POINTS_ROADS), layers)
    return canvas.written


@pytest.mark.parametrize(
    ("scale", "layers", "expected"),
    [
        (7, Layer, set()),
        (3, Layer, {"OAK ST"}),
        (0.8, Layer, {"OAK ST", "1", "99", "2", "98", "ESN 101"}),
        (0.5, [Layer.POINTS], {"5", "501"}),
    ],
)
def test_details_appear_as_there_is_room_for_them(image, bea_session, scale, layers, expected):
    assert set(labels(image, bea_session, scale, layers)) == expected


def test_each_sides_range_is_written_on_its_own_side_from_start_to_end(image, bea_session):
    at = labels(image, bea_session, 0.8)
    assert at["1"].down < at["OAK ST"].down < at["2"].down, "the road runs east, so its left is up"
    assert at["1"].across < at["OAK ST"].across < at["99"].across


@pytest.mark.parametrize("count", [1, 7000])
def test_a_line_falls_on_the_same_pixels_however_many_there_are(image, count):
    view = Viewport(x=0, y=0, scale=1, width=600, height=400)
    with QPainter(image) as painter:
        Canvas(painter, view).lines(np.tile([0.0, 49.5, 100.0, 49.5], (count, 1)), pen("black", 1))
    inked = [image.pixelColor(*pixel).name() != "#ffffff" for pixel in ((350, 150), (350, 250), (250, 150))]
    assert inked == [True, False, False]


def test_a_road_whose_middle_is_out_of_sight_is_named_where_it_is_seen(image, bea_session):
    scene = bea_session.results.scene
    west, south, _, _ = scene.extent
    view = Viewport(x=west + 30, y=south, scale=0.25, width=600, height=400)
    with QPainter(image) as painter:
        canvas = NotingCanvas(painter, view, sight=replace(view, width=200, height=100))
        draw(Drawing(canvas, scene, ""), [Layer.ROADS])
    assert canvas.written["OAK ST"] == pytest.approx((300, 200, 0), abs=0.5)


def test_a_name_that_the_edge_would_cut_is_not_written(image):
    view = Viewport(x=0, y=0, scale=1, width=600, height=400)
    with QPainter(image) as painter:
        canvas = Canvas(painter, view, sight=replace(view, width=200))
        written = [canvas.label("OAK ST", Anchor(across, 200), "black", whole=True) for across in (205, 300)]
    assert written == [False, True]


def test_a_name_moves_along_its_road_to_clear_a_marker():
    view = Viewport(x=0, y=0, scale=1, width=600, height=400)
    road = shapely.linestrings([[(-200, 0), (200, 0)]])
    first = [name_places(road, np.array([[0.0, north]]), view, view)[0][1][0].across for north in (50, 5)]
    assert first == [300, 240]


def test_a_marker_lies_on_top_of_a_name(image, bea_session):
    scene = bea_session.results.scene
    west, south, _, _ = scene.extent
    view = Viewport(x=west + 100, y=south, scale=3, width=600, height=400)
    on_the_name = scene.failures[Comparison.POINTS_ROADS].assign(x=view.x, y=view.y)
    with QPainter(image) as painter:
        canvas = NotingCanvas(painter, view)
        draw(Drawing(canvas, replace(scene, failures={"": on_the_name}), ""), Layer)
    assert canvas.written["OAK ST"][:2] == pytest.approx((300, 200), abs=1)
    assert image.pixelColor(300, 200).name().upper() == RESULT_COLOURS[on_the_name.result.iloc[0]]
