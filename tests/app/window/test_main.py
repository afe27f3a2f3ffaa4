from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QListWidget, QTableView, QTextBrowser

from app.window.map.view import MapView


def test_every_control_has_a_name_for_screen_readers(ada):
    ada.menu("Overview")
    for kind in (QLineEdit, QComboBox, QTableView, QListWidget, QTextBrowser, MapView):
        assert all(widget.accessibleName() for widget in ada.window.findChildren(kind))
    buttons = ada.window.centralWidget().findChildren(QAbstractButton)
    reachable = [
        button for button in buttons if button.focusPolicy() != Qt.FocusPolicy.NoFocus and not button.isHidden()
    ]
    assert [button for button in reachable if not (button.text() or button.accessibleName())] == []


def test_no_label_takes_a_records_text_for_markup(driver):
    assert {label.textFormat() for label in driver.window.findChildren(QLabel)} == {Qt.TextFormat.PlainText}
