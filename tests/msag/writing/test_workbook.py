import zipfile

import openpyxl
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from msag.writing import workbook


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.xlsx"


def written(path, table, styles=None):
    with workbook.workbook(path) as book:
        book.add_table("T", pd.DataFrame(table), styles)
    return openpyxl.load_workbook(path)


def test_text_never_becomes_a_formula_a_number_or_markup(path):
    awkward = ["=1+1", "+1", "@A1", "00091", "1/2", "A & <B>", " CAÑON ", "two\nlines"]
    cells = written(path, {"text": awkward})["T"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in awkward]


def test_text_that_looks_like_excels_own_escape_is_kept(path):
    written(path, {"text": ["_x0041_"]})
    assert CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python() == [["text"], ["_x0041_"]]


def test_what_excel_cannot_hold_is_left_out(path):
    sheet = written(path, {"text": ["be\x07l\0l", "A" * 40_000]})["T"]
    assert (sheet["A2"].value, len(sheet["A3"].value)) == ("bell", 32_767)


def test_values_keep_their_rows_and_columns_around_blanks(path, monkeypatch):
    monkeypatch.setattr(workbook, "_ROWS_AT_ONCE", 2)
    table = pd.DataFrame({"street": ["OAK", "", "ELM"], "x": [None, -88.25, 0.5], "n": [7, 8, 9]}, index=[5, 3, 1])
    assert list(written(path, table)["T"].values) == [
        ("street", "x", "n"),
        ("OAK", None, 7),
        (None, -88.25, 8),
        ("ELM", 0.5, 9),
    ]


def test_a_column_has_the_format_of_its_type_unless_one_is_named(path):
    sheet = written(path, {"text": ["A"], "n": [1], "x": [0.5], "share": [0.5]}, {"share": "rate"})["T"]
    assert [cell.number_format for cell in sheet[2]] == ["@", "0", "0.000000", "0.00%"]


def test_a_table_is_filterable_under_a_frozen_header(path):
    sheet = written(path, {"a": [1, 2], "b": [3, 4]})["T"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", "A1:B3")


def test_a_table_without_rows_keeps_its_header(path):
    assert list(written(path, {"a": [], "b": []})["T"].values) == [("a", "b")]


def test_rows_past_excels_limit_continue_on_another_sheet(path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 2)
    sheets = {sheet.title: [cell.value for cell in sheet["A"]] for sheet in written(path, {"n": range(5)})}
    assert sheets == {"T": ["n", 0, 1], "T (2)": ["n", 2, 3], "T (3)": ["n", 4]}


def test_a_small_table_is_put_where_it_is_asked_for(path):
    with workbook.workbook(path) as book:
        below = book.put(book.add_page("P", [10]), 1, pd.DataFrame({"name": ["=A", "B"], "n": [3, None]}), left=1)
    rows = openpyxl.load_workbook(path)["P"]["B2:C4"]
    assert [[cell.value for cell in row] for row in rows] == [["name", "n"], ["=A", 3], ["B", None]]
    assert below == 4


def test_a_sheet_past_the_size_that_a_plain_zip_holds_is_written_whole(path, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 20_000)  # in place of 2 GiB
    monkeypatch.setattr(workbook, "_ROWS_AT_ONCE", 100)
    streets = [f"STREET {number}" for number in range(1000)]
    assert [cell.value for cell in written(path, {"street": streets})["T"]["A"][1:]] == streets


def test_an_ordinary_workbook_is_a_plain_zip(path):
    written(path, {"street": ["OAK ST"]})
    with zipfile.ZipFile(path) as packed:
        assert max(member.extract_version for member in packed.infolist()) < zipfile.ZIP64_VERSION
