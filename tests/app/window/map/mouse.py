"""A small county on the Map page, and a mouse that is aimed at places on its ground."""

import copy

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.project.store import Project
from tests.app.window.driver import LEFT, plain

NO_KEY = Qt.KeyboardModifier.NoModifier


def on_the_map(driver, worked_out):
    """Show results on the Map page, at a metre to the pixel."""
    session = copy.copy(worked_out)
    session.project = Project()
    session.project.inputs = worked_out.inputs
    driver.window.resize(1366, 768)
    driver.do(lambda: driver.window.workspace.adopt(session))
    driver.menu("Map")
    driver.pages.map.map.look_at(200, 100, 1)
    return driver


def spot(view, x, y):
    return QPoint(*map(round, view.view.to_screen(x, y)))


def click(view, x, y):
    QTest.mouseClick(view, LEFT, pos=spot(view, x, y))


def double_click(view, x, y):
    """Go through the window, which sends the presses and releases that a real one has."""
    window = view.window()
    QTest.mouseDClick(window.windowHandle(), LEFT, NO_KEY, view.mapTo(window, spot(view, x, y)))


def drag(view, start, end, key=NO_KEY):
    start, end = spot(view, *start), spot(view, *end)
    QTest.mousePress(view, LEFT, key, start)
    QTest.mouseMove(view, end)
    QTest.mouseRelease(view, LEFT, key, end)
    QApplication.processEvents()


def right_click(driver, x, y, entry, *answers):
    """Choose an entry of the map's menu. Returns all that it offered."""
    view = driver.pages.map.map
    at = spot(view, x, y)
    QTest.mouseClick(view, Qt.MouseButton.RightButton, pos=at)
    QApplication.sendEvent(view, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, view.mapToGlobal(at)))
    menu = QApplication.activePopupWidget()
    offered = {plain(action.text()): action for action in menu.actions() if action.text()}
    driver.do(lambda: QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(offered[entry]).center()), *answers)
    return list(offered)
