"""The real window, driven as a coordinator would: through its menus, its buttons and its dialogs' own buttons."""

import time
from collections import deque

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QContextMenuEvent, QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QInputDialog,
    QLineEdit,
    QMessageBox,
    QPushButton,
)

from app.window.main import MainWindow
from app.window.notice import NoticeBar
from app.window.pages.page import Page
from app.window.pages.welcome import Welcome
from app.window.status import StatusBar
from app.window.toolbar import Toolbar

LEFT = Qt.MouseButton.LeftButton
Button = QDialogButtonBox.StandardButton
_PATIENCE = 60  # seconds


def drives(*controls):
    """Say which menu actions and buttons a test is for. It fails if it does not use them."""

    def mark(test):
        test.controls = set(controls)
        return test

    return mark


def plain(text):
    return text.replace("&", "")


def button_name(button):
    """Name a button with its owner, as in "FixesPage: Accept", since several have the same text."""
    if button.text() == "Go to Files":
        return "Page: Go to Files"
    owner = button
    while not isinstance(owner, Welcome | Page | Toolbar | NoticeBar | StatusBar):
        owner = owner.parentWidget()
    return f"{type(owner).__name__}: {plain(button.text())}"


def cells(table, *columns):
    """Return what a table shows in some columns, row by row."""
    model = table.model()
    places = [list(model.frame.columns).index(name) for name in columns]
    return [tuple(model.index(row, at).data() for at in places) for row in range(model.rowCount())]


def lines(pane):
    return [line for line in pane.toPlainText().splitlines() if line]


def retype(field, text):
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, text)


def open_tab(driver, tabs, at):
    driver.click_on(tabs.tabBar(), tabs.tabBar().tabRect(at).center())


def context_menu(driver, table, row, entry, *answers):
    """Right-click a row and choose an entry. Returns all that the menu offered."""
    at = table.visualRect(table.model().index(row, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.RightButton, pos=at)
    asking = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, table.viewport().mapToGlobal(at))
    QApplication.sendEvent(table.viewport(), asking)
    menu = QApplication.activePopupWidget()
    offered = {plain(action.text()): action for action in menu.actions() if action.text()}
    driver.do(lambda: QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(offered[entry]).center()), *answers)
    return list(offered)


# Answers to dialogs. Each is a function that is given the dialog, and must close it.


def press(dialog, which):
    button = dialog.findChild(QDialogButtonBox).button(which)
    assert button.isEnabled()
    QTest.mouseClick(button, LEFT)


def cancel(dialog):
    press(dialog, Button.Cancel)


def message(words, which=Button.Ok):
    def answer(dialog):
        assert isinstance(dialog, QMessageBox)
        assert words in dialog.text()
        press(dialog, which)

    return answer


def pressed(text, words=""):
    """Answer a question that has buttons of its own."""

    def answer(dialog):
        assert words in dialog.text()
        (button,) = (button for button in dialog.buttons() if button.text() == text)
        QTest.mouseClick(button, LEFT)

    return answer


def typed(text):
    def answer(dialog):
        assert isinstance(dialog, QInputDialog)
        retype(dialog.findChild(QComboBox).lineEdit(), text)
        press(dialog, Button.Ok)

    return answer


def name_file(dialog, path):
    assert isinstance(dialog, QFileDialog)
    dialog.setDirectory(str(path.parent))
    dialog.findChild(QLineEdit, "fileNameEdit").setText(path.name)
    is_saving = dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
    press(dialog, Button.Save if is_saving else Button.Open)


def chosen(path):
    return lambda dialog: name_file(dialog, path)


class Driver:
    def __init__(self):
        self.used = set()
        self._answers = deque()
        self._answering = []
        self._faults = []
        self._lookout = QTimer(interval=2)
        self._lookout.timeout.connect(self._look_for_dialog)
        self._lookout.start()
        self._open()

    def _open(self):
        self.window = MainWindow()
        self.pages = self.window.pages
        self.window.show()

    def _dispose(self):
        self.window.jobs.abandon()
        self.pages.stop()
        self.window.watch.stop()
        self.window.collector.stop()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def restart(self):
        self.menu("Exit")
        assert not self.window.isVisible()
        self._dispose()
        self._open()

    def finish(self):
        self._dispose()
        self._lookout.stop()
        self._raise_faults()

    @property
    def session(self):
        return self.window.workspace.session

    @property
    def status(self):
        return self.window.status.message.text()

    def _look_for_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog and dialog not in self._answering:
            self._answering.append(dialog)
            # From another timer, so that this one still ticks if the answer opens a further dialog.
            QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        try:
            words = dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
            assert self._answers, f"an unexpected dialog: {words}"
            self._answers.popleft()(dialog)
            assert not dialog.isVisible(), f"a dialog stayed open: {words}"
        except BaseException as fault:
            self._faults.append(fault)
            dialog.reject()
        finally:
            self._answering.remove(dialog)

    def _raise_faults(self):
        if self._faults:
            raise self._faults.pop(0)

    def until(self, condition, patience=_PATIENCE):
        deadline = time.monotonic() + patience
        QApplication.processEvents()
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.002)
            QApplication.processEvents()
        QApplication.processEvents()

    def do(self, act, *answers):
        """Act, answer exactly these dialogs, and wait for any jobs."""
        self._answers = deque(answers)
        act()
        self.until(lambda: self.window.jobs.is_idle and self.pages.fixes.rates.jobs.is_idle)
        self._raise_faults()
        assert not self._answers, "an expected dialog never opened"

    def item(self, text):
        (item,) = (item for item in self.window.menus.items.values() if plain(item.text()) == text)
        return item

    def menu(self, text, *answers):
        item = self.item(text)
        assert item.isEnabled()
        self.used.add(text)
        self.do(item.trigger, *answers)

    def button(self, name):
        buttons = self.window.findChildren(QPushButton)
        owned = (button for button in buttons if button.window() is self.window and button.isVisible())
        (button,) = (button for button in owned if button_name(button) == name)
        return button

    def click(self, name, *answers):
        button = self.button(name)
        assert button.isEnabled()
        self.used.add(name)
        self.do(lambda: QTest.mouseClick(button, LEFT), *answers)

    def click_on(self, widget, at=None):
        self.do(lambda: QTest.mouseClick(widget, LEFT, pos=at or widget.rect().center()))

    def click_row(self, view, row):
        self.click_on(view.viewport(), view.visualRect(view.model().index(row, 0)).center())

    def key(self, widget, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.do(lambda: QTest.keyClick(widget, key, modifier))

    def choose(self, box, text):
        assert box.isVisible() and box.findText(text) >= 0
        self.do(lambda: box.setCurrentText(text))

    def look_up(self, text):
        toolbar = self.window.toolbar
        toolbar.search.setText(text)
        self.key(toolbar.search, Qt.Key.Key_Return)

    def drop(self, *paths, answers=()):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        how = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)

        def drag():
            QApplication.sendEvent(self.window, QDragEnterEvent(QPoint(9, 9), *how))
            QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), *how))

        self.do(drag, *answers)

    def accept_fix(self, number, *answers):
        self.click_row(self.pages.fixes.table, number - 1)
        self.click("FixesPage: Accept", *answers)

    def run(self, *paths):
        self.drop(*paths)
        self.menu("Run the comparison")
