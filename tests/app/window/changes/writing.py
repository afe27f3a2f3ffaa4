"""Answers to the dialogs of an own change."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.window.changes.editor import Editor
from app.window.changes.preview import PreviewDialog
from msag.changes.edits import Field
from tests.app.window.driver import LEFT, Button, press, retype


def fill_in(editor, way="", note="", unchecked=(), **values):
    assert isinstance(editor, Editor)
    if way:
        (choice,) = (each for each in editor.choices if each.text().startswith(way))
        QTest.mouseClick(choice, LEFT, pos=choice.rect().adjusted(8, 8, 0, 0).topLeft())
    for at in unchecked:
        editor.records.setCurrentRow(at)
        QTest.keyClick(editor.records, Qt.Key.Key_Space)
    for field, value in values.items():
        retype(editor.values.boxes[Field(field)].lineEdit(), value)
    retype(editor.note, note)
    press(editor, Button.Ok)


def written(*way, **answers):
    return lambda editor: fill_in(editor, *way, **answers)


def previewed(verdict="It breaks nothing", which=Button.Ok):
    def answer(dialog):
        assert isinstance(dialog, PreviewDialog)
        assert verdict in dialog.verdict.text()
        press(dialog, which)

    return answer
