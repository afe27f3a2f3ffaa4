"""The real window, driven as a coordinator would. Only the operating system's own dialogs are answered for it."""

import shutil
import threading

import openpyxl
import pandas as pd
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QDialogButtonBox,
    QDoubleSpinBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QTableView,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
)

from app.session.records import EXCEPTED, Filter
from app.window import dialogs
from app.window.actions import PAGES
from app.window.main import MainWindow
from app.window.map.view import MapView
from tests.counties import ali_file, road, write_gis, write_lines

LEFT = Qt.MouseButton.LeftButton


class Driver:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch, self.messages = qtbot, monkeypatch, []
        monkeypatch.setattr(dialogs, "tell", lambda parent, text, trouble=True: self.messages.append(text))
        self.answer("ask_to_save", False)
        self.open()

    def open(self):
        self.window = MainWindow()
        self.qtbot.addWidget(self.window)
        self.window.show()
        return self.window

    def answer(self, question, reply):
        self.monkeypatch.setattr(dialogs, question, lambda *_: reply)

    def wait(self):
        QApplication.processEvents()
        self.qtbot.waitUntil(lambda: self.window.worker is None, timeout=120_000)
        QApplication.processEvents()

    def click(self, widget):
        assert widget.isVisible() and widget.isEnabled()
        self.qtbot.mouseClick(widget, LEFT)
        self.wait()

    def menu(self, text):
        action = next(item for item in self.window.actions_built if item.text().replace("&", "").startswith(text))
        assert action.isEnabled()
        action.trigger()
        self.wait()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        self.window.dropEvent(
            QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
        )
        self.wait()


@pytest.fixture
def driver(qtbot, monkeypatch):
    return Driver(qtbot, monkeypatch)


@pytest.fixture
def loaded(driver, sample):
    driver.drop(sample.gis.parent)
    driver.click(driver.window.files.run_button)
    return driver


def test_the_whole_job_from_dropped_files_to_a_reopened_project(driver, sample, tmp_path, qtbot):
    window, folder = driver.window, tmp_path / "county"
    shutil.copytree(sample.gis.parent, folder)
    pd.read_csv(sample.ali, dtype=str).rename(columns={"ESN": "RTG"}).to_csv(folder / sample.ali.name, index=False)
    driver.drop(folder)
    assert [preview.kind for preview in window.session.previews][:4] == ["roads", "points", "ali", "msag"]

    window.files.inputs.setCurrentRow(2)
    choice = next(
        box
        for box in window.files.columns.findChildren(QComboBox)
        if box.accessibleName() == "ESN" and box.isVisibleTo(window)
    )
    choice.setCurrentText("RTG")
    driver.wait()
    driver.click(window.files.run_button)
    assert window.stack.currentWidget() is window.overview and not window.session.run.county.left_out()
    today = window.session.run.comparisons["ali_roads"].rate
    assert window.overview.cards["ali_roads"].figure.text() == str(today)

    driver.click(window.overview.cards["ali_roads"])
    assert len(window.records.table.source.rows) == today.compared - today.matched
    qtbot.keyClicks(window.records.search, "tanager")
    qtbot.waitUntil(lambda: len(window.records.table.source.rows) < 10)
    assert "no street named TANAGER LOOP" in window.records.details.toPlainText()
    window.records.table.selectAll()
    absent = len(window.records.table.selected())
    driver.answer("ask_text", "Outside our jurisdiction")
    driver.click(window.records.except_button)
    assert window.session.run.comparisons["ali_roads"].rate.compared == today.compared - absent

    driver.menu("Fixes")
    before, first = window.fixes.projected.text(), window.session.run.plan.fixes.iloc[0]
    driver.click(window.fixes.accept_button)
    assert window.fixes.projected.text() == f"{first.rate_after:.2%}" != before
    driver.menu("Undo")
    assert window.fixes.projected.text() == before
    driver.menu("Redo")

    qtbot.keyClicks(window.search, "alderton town h")
    assert window.completions.stringList() == ["Alderton Town Hall"]
    window.completer.popup().hide()
    window.search.setText("150 s oak avenue, alderton")
    qtbot.keyClick(window.search, Qt.Key.Key_Return)
    assert window.lookup.status.text() == "150 S OAK AVE, ALDERTON" and window.lookup.map.marked
    assert all(
        text in window.lookup.details.toPlainText()
        for text in ("MSAG-valid: line", "Alderton Police", "number 150, direction South")
    )

    driver.answer("ask_where", tmp_path / "report.xlsx")
    driver.click(window.report_button)
    assert openpyxl.load_workbook(tmp_path / "report.xlsx")["Summary"]["E7"].value == today.compared - absent
    driver.answer("ask_folder", tmp_path / "orders")
    driver.menu("Work orders")
    assert (tmp_path / "orders" / "carrier_work_order.xlsx").exists()

    driver.answer("ask_where", folder / "larkin.msagsync")
    driver.menu("Save project")
    window.close()
    window = driver.open()
    window.files.recent.itemActivated.emit(window.files.recent.item(0))
    driver.wait()
    window.review(Filter("ali_roads", EXCEPTED))
    assert (
        len(window.records.table.source.rows),
        window.session.accepted(),
        window.session.run.county.left_out(),
    ) == (absent, [1], [])
    assert driver.messages == []


def test_every_page_and_export_works_on_the_sample_county(driver, tmp_path):
    window = driver.window
    driver.menu("Try the sample")
    driver.menu("Run the quality checks")
    assert window.quality.heading.text().startswith("Not ready") and window.quality.map.marked
    critical = (window.session.report.findings.severity == "critical").sum()
    driver.answer("ask_text", "psap.example")
    driver.click(window.quality.except_button)
    assert (window.session.report.findings.severity == "critical").sum() == critical - 1
    for theme in ("dark", "light"):
        window.set_theme(theme)
        for page in PAGES:
            window.go(page)
            assert window.stack.currentWidget().currentIndex() == 1 and not window.grab().isNull()
            assert window.minimumSizeHint().width() <= 1366 and window.minimumSizeHint().height() <= 700
    window.go("Fixes")
    window.fixes.accept_safe()
    assert window.session.projected()["ali_roads"].meets()
    driver.answer("ask_folder", tmp_path)
    driver.answer("ask_files", [write_lines(tmp_path / "list.csv", "Address", "150 S Oak Ave Alderton")])
    for action, name in {
        "Corrected": "corrected_gis.gpkg",
        "Results as": "fixes.csv",
        "Quality findings": "findings.gpkg",
        "MSAG built from the roads": "m.dat",
        "GIS in the": "s.gpkg",
        "Geocode a file": "g.csv",
    }.items():
        driver.answer("ask_where", tmp_path / name)
        driver.menu(action)
        assert (tmp_path / name).stat().st_size
    assert driver.messages == []


def test_a_bar_opens_exactly_its_records_and_they_sort_and_copy(loaded, qtbot):
    window, bars = loaded.window, loaded.window.overview.bars["esn"]
    name, count = bars.item(0).text().split()[:2]
    qtbot.mouseClick(bars.viewport(), LEFT, pos=bars.visualItemRect(bars.item(0)).center())
    table = window.records.table
    assert len(table.source.rows) == int(count)
    table.sortByColumn(list(table.source.frame.columns).index("number"), Qt.SortOrder.DescendingOrder)
    table.selectAll()
    qtbot.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    header, *rows = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    numbers = [int(row[header.index("Number")] or 0) for row in rows]
    assert numbers == sorted(numbers, reverse=True) and {row[header.index("ESN")] for row in rows} == {
        name.rstrip(":").zfill(5)
    }
    QApplication.clipboard().clear()


def test_the_map_pans_zooms_and_identifies(loaded, qtbot):
    page, view = loaded.window.map, loaded.window.map.map
    loaded.menu("Map")
    failure = view.scene.failures["ali_roads"].iloc[0]
    view.look_at(failure.x, failure.y, 1)
    qtbot.keyClick(view, Qt.Key.Key_Plus)
    qtbot.mouseClick(view, LEFT, pos=view.rect().center())
    assert (
        view.view.scale == 0.5
        and loaded.window.session.run.table("ali_roads").explanation[failure.name] in page.details.toPlainText()
    )
    qtbot.mousePress(view, LEFT, pos=QPoint(100, 100))
    qtbot.mouseMove(view, QPoint(140, 100))
    qtbot.mouseRelease(view, LEFT, pos=QPoint(140, 100))
    assert view.view.x == pytest.approx(failure.x - 20) and not view.grab().isNull()


def test_a_job_runs_off_the_interface_thread_and_can_be_cancelled(driver):
    threads = []

    def endless(progress):
        threads.append(threading.current_thread())
        while True:
            progress("Working", 0.5)
            threading.Event().wait(0.005)

    driver.window.start(endless, driver.messages.append)
    driver.qtbot.waitUntil(lambda: bool(threads))
    driver.click(driver.window.cancel_button)
    assert threads != [threading.main_thread()] and (driver.window.status.text(), driver.messages) == (
        "Cancelled.",
        [],
    )


def test_a_file_that_is_nothing_usable_gets_a_plain_message(driver, tmp_path):
    driver.drop(write_lines(tmp_path / "notes.txt", "Remember the milk"), ali_file(tmp_path, "5,OAK ST"))
    assert "notes.txt holds no GIS layers" in driver.messages[0]
    assert "the GIS" in driver.window.files.advice.text() and not driver.window.files.run_button.isEnabled()


def test_two_likely_layers_are_settled_in_the_window(driver, tmp_path):
    driver.drop(write_gis(tmp_path, roads_old=[road("OAK ST")], roads_new=[road("ELM ST")]))
    assert "More than one layer" in driver.window.files.problem.text()
    driver.window.files.layer.setCurrentText("roads_new")
    driver.wait()
    driver.click(driver.window.files.run_button)
    assert driver.window.session.results.county.gis.sides.street[0] == "ELM ST"


def test_markup_in_a_record_stays_text(driver, tmp_path):
    driver.drop(write_gis(tmp_path, roads=[road("OAK ST")]), ali_file(tmp_path, "5,<B>BOLD</B> ST"))
    driver.click(driver.window.files.run_button)
    driver.menu("Review")
    assert "<B>BOLD</B> ST" in driver.window.records.details.toPlainText()
    assert {label.textFormat() for label in driver.window.findChildren(QLabel)} == {Qt.TextFormat.PlainText}


def test_every_control_has_a_name_for_screen_readers(loaded):
    for kind in (QLineEdit, QComboBox, QTableView, QListWidget, QTextBrowser, MapView):
        assert all(widget.accessibleName() for widget in loaded.window.findChildren(kind))
    buttons = [
        widget
        for widget in loaded.window.centralWidget().findChildren(QAbstractButton)
        if widget.focusPolicy() != Qt.FocusPolicy.NoFocus
    ]
    assert all(widget.text() or widget.accessibleName() for widget in buttons)


def test_help_opens_the_guide_offline(driver):
    assert "monthly round" in dialogs.show_guide(driver.window).findChild(QTextBrowser).toPlainText()


def press_ok_after(fill):
    def answer():
        dialog = QApplication.activeModalWidget()
        fill(dialog)
        dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()

    QTimer.singleShot(0, answer)


def test_aliases_are_kept_when_ok_is_pressed(driver):
    def fill(dialog):
        for at, name in enumerate(("The Strip", "OAK ST")):
            dialog.findChild(QTableWidget).setItem(0, at, QTableWidgetItem(name))

    press_ok_after(fill)
    driver.menu("Street aliases")
    assert driver.window.session.inputs.gis.own_aliases == (("The Strip", "OAK ST"),)


def test_tolerances_are_kept_when_ok_is_pressed(driver):
    press_ok_after(lambda dialog: dialog.findChild(QDoubleSpinBox).setValue(45))
    driver.menu("Tolerances")
    assert driver.window.session.inputs.tolerances.block == 45
