import pandas as pd
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.window.tables import Table
from tests.app.window.driver import cells

FRAME = pd.DataFrame({"number": [9, 100, 20], "esn": ["007", "=1+1", "101"]})


@pytest.fixture
def table(qapp):
    table = Table("Records")
    table.show_frame(FRAME)
    return table


def test_numbers_sort_as_numbers_and_a_selection_gives_frame_positions(table):
    table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    table.selectRow(0)
    assert cells(table, "number") == [("100",), ("20",), ("9",)]
    assert table.selected().tolist() == [1]


def test_copied_rows_keep_leading_zeros_and_run_no_formula(table):
    table.selectAll()
    QTest.keyClick(table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    html = QApplication.clipboard().mimeData().html()
    text = QApplication.clipboard().text()
    QApplication.clipboard().clear()
    assert text.splitlines() == ["Number\tESN", "9\t007", "100\t'=1+1", "20\t101"]
    assert ">007<" in html
    assert ">&#x27;=1+1<" in html


def test_forgetting_the_rows_keeps_the_users_place_and_widths(table):
    table.selectRow(2)
    table.setColumnWidth(0, 222)
    table.forget()
    assert table.source.frame.empty
    table.show_frame(FRAME, keep_place=True)
    assert table.selected().tolist() == [2]
    assert table.columnWidth(0) == 222


@pytest.mark.parametrize("key", [Qt.Key.Key_Home, Qt.Key.Key_End, Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Space])
def test_no_key_parts_the_picked_row_from_the_selection(table, key):
    picked = []
    table.picked.connect(picked.append)
    table.select([1])
    QTest.keyClick(table, key, Qt.KeyboardModifier.ControlModifier)
    assert table.selected().tolist() == picked[-1:]


def test_sorting_keeps_the_selection(table):
    table.select([0, 1])
    table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert table.selected().tolist() == [0, 1]


def test_the_sort_arrow_stays_with_its_column_when_another_comes_before_it(table):
    table.sortByColumn(0, Qt.SortOrder.DescendingOrder)
    table.show_frame(FRAME[["esn", "number"]])
    assert (table.horizontalHeader().sortIndicatorSection(), cells(table, "number")[0]) == (1, ("100",))


@pytest.mark.parametrize(("text", "scrolls"), [("OAK ST", False), ("OAK ST " * 20, True)])
def test_a_wide_column_of_short_texts_gives_way_before_the_table_scrolls(qtbot, text, scrolls):
    table = Table("Streets", wide="street")
    qtbot.addWidget(table)
    table.resize(250, 200)
    table.show()
    table.show_frame(pd.DataFrame({"street": [text], "count": [1]}))
    assert (table.horizontalHeader().length() > table.viewport().width()) == scrolls


@pytest.mark.parametrize("wide", ["suggestion", ""])
def test_room_to_spare_goes_to_a_column_that_is_cut_unless_the_user_has_sized_it(qtbot, wide):
    longest = "GREENWOOD CEMETERY RD"
    table = Table("Streets", wide=wide)
    qtbot.addWidget(table)
    table.resize(180, 200)
    table.show()
    table.show_frame(pd.DataFrame({"street": ["OAK ST"] * 40 + [longest], "suggestion": "ELM ST"}))
    needed = table.fontMetrics().horizontalAdvance(longest)
    assert table.columnWidth(0) < needed
    table.resize(600, 200)
    assert table.columnWidth(0) > needed
    table.setColumnWidth(0, 70)
    table.resize(700, 200)
    assert table.columnWidth(0) == 70
