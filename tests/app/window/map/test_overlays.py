import shapely
from PySide6.QtGui import QImage, QPainter

from app.window import theme
from app.window.map.overlays import paint_marks
from app.window.map.viewport import Viewport


def test_a_marked_place_gets_a_ring_on_a_halo(qapp):
    image = QImage(100, 100, QImage.Format.Format_RGB32)
    image.fill("red")
    with QPainter(image) as painter:
        paint_marks(painter, Viewport(x=0, y=0, scale=1, width=100, height=100), [shapely.Point(20, 0)])
    outwards = [image.pixelColor(across, 50).name().upper() for across in range(70, 90)]
    assert list(dict.fromkeys(outwards)) == ["#FF0000", theme.current().land, theme.current().text]
