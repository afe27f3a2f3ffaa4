import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from app.window.map.canvas import Canvas
from app.window.map.layers import Drawing, Layer, draw
from app.window.map.viewport import Viewport
from app.window.theme import pen
from msag.compare.terms import Comparison


class NotingCanvas(Canvas):
    def __init__(self, painter, view):
        super().__init__(painter, view)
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
