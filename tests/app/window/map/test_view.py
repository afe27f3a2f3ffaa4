import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from app.window.map.view import MapView
from tests.app.window.driver import LEFT


@pytest.fixture
def view(qapp):
    view = MapView()
    view.resize(400, 300)
    view.look_at(1000, 2000, 1)
    return view


def test_the_keys_pan_and_zoom(view):
    for key in (Qt.Key.Key_Plus, Qt.Key.Key_Right, Qt.Key.Key_Down):
        QTest.keyClick(view, key)
    assert (view.view.x, view.view.y, view.view.scale) == (1040, 1960, 0.5)


def test_a_drag_pans_and_is_no_click(view):
    clicks = []
    view.clicked.connect(lambda x, y: clicks.append((x, y)))
    QTest.mousePress(view, LEFT, pos=QPoint(100, 100))
    QTest.mouseMove(view, QPoint(140, 110))
    QTest.mouseRelease(view, LEFT, pos=QPoint(140, 110))
    QTest.mouseClick(view, LEFT, pos=QPoint(200, 150))
    assert clicks == [(960, 2010)]


def test_zooming_keeps_still_the_ground_under_the_mouse(view):
    before = view.view.to_ground(30, 40)
    view.zoom(0.25, QPointF(30, 40))
    assert view.view.to_ground(30, 40) == pytest.approx(before)
