from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox, QDoubleSpinBox, QLabel, QLineEdit, QTableWidget

from msag.checks.survey import Limits
from msag.compare.rules import Tolerances
from tests.app.window.driver import Button, cancel, drives, press, retype


def type_in_cell(dialog, row, side, text):
    """Type, and leave the cell's editor open."""
    table = dialog.findChild(QTableWidget)
    table.setCurrentCell(row, side)
    QTest.keyClick(table, Qt.Key.Key_F2)
    retype(table.indexWidget(table.currentIndex()), text)


def alias(row, says, has, then=Button.Ok):
    def answer(dialog):
        type_in_cell(dialog, row, 0, says)
        type_in_cell(dialog, row, 1, has)
        # As a shortcut presses it: the mouse would take the focus, and so close the editor first.
        dialog.findChild(QDialogButtonBox).button(then).click()

    return answer


def distances(*texts, then=Button.Ok):
    def answer(dialog):
        for box, text in zip(dialog.findChildren(QDoubleSpinBox), texts, strict=False):
            retype(box, text)
        press(dialog, then)

    return answer


@drives("Street aliases…")
def test_aliases_are_kept_by_ok_even_with_a_cell_still_being_typed_in(driver):
    driver.menu("Street aliases…", alias(0, "The Strip", "OAK ST"))
    driver.menu("Street aliases…", alias(1, "Bypass", "ELM ST", then=Button.Cancel))
    assert driver.session.inputs.gis.own_aliases == (("The Strip", "OAK ST"),)
    driver.menu("Street aliases…", alias(0, "", ""))
    assert driver.session.inputs.gis.own_aliases == ()


def test_a_half_filled_alias_keeps_the_dialog_open_and_is_pointed_out(driver):
    def answer(dialog):
        alias(2, "The Strip", " ")(dialog)
        shown = [label.text() for label in dialog.findChildren(QLabel) if label.isVisible()]
        assert "Row 3 needs both names. Fill it in, or clear it." in shown
        type_in_cell(dialog, 2, 1, "OAK ST")
        press(dialog, Button.Ok)

    driver.menu("Street aliases…", answer)
    assert driver.session.inputs.gis.own_aliases == (("The Strip", "OAK ST"),)


@drives("Tolerances…")
def test_each_tolerance_is_kept_as_typed_and_makes_the_results_stale(ada):
    ada.menu("Tolerances…", distances("99", then=Button.Cancel))
    assert not ada.window.notice.isVisible()
    ada.menu("Tolerances…", distances("100", "2.5", "1", "10", "0.5", "50"))
    assert ada.session.inputs.tolerances == Tolerances(block=30.48, side=0.762)
    assert ada.session.project.limits == Limits(snap=0.3048, boundary=3.048, sliver=0.1524, zone=15.24)
    assert ada.window.notice.isVisible()
    assert ada.window.notice.message.text() == "The files or settings have changed since these results."


def test_ok_leaves_untouched_tolerances_as_they_were(driver):
    limits = replace(Limits(), sliver=0.04, zone=20_000)
    driver.session.project.limits = limits

    def answer(dialog):
        shown = [field.text() for field in dialog.findChildren(QLineEdit)]
        assert shown == ["98.43 ft", "6.56 ft", "9.84 ft", "3.28 ft", "0.13 ft", "65616.80 ft"]
        press(dialog, Button.Ok)

    driver.menu("Tolerances…", answer)
    driver.menu("Tolerances…", cancel)
    assert driver.session.project.limits == limits
