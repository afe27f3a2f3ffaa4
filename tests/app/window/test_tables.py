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
