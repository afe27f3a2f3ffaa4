import openpyxl
import pytest

from parsing import InputError
from parsing.tables.reader import read_table
from tests.parsing.tables.saved import HEADER, RANGES, from_sheets, values, write_book

BARE = ["STREET", "LOW", "HIGH"]


@pytest.mark.parametrize("above", [[], [HEADER], [["MSAG, continued"], [each.lower() for each in HEADER]]])
def test_a_table_may_continue_on_another_sheet(tmp_path, above):
    table = from_sheets(tmp_path, {"Sheet1": [HEADER, *RANGES[:2]], "Sheet2": [*above, RANGES[2]]})
    sheets, rows = table.places(table.lines)
    assert values(table) == RANGES
    assert list(zip(sheets, rows, strict=True)) == [("Sheet1", 2), ("Sheet1", 3), ("Sheet2", len(above) + 1)]


def test_a_continued_sheet_may_leave_a_column_of_numbers_blank(tmp_path):
    last = [*RANGES[2][:5], ""]
    assert values(from_sheets(tmp_path, {"A": [HEADER, *RANGES[:2]], "B": [last]})) == [*RANGES[:2], last]


def test_sheets_may_order_their_columns_differently(tmp_path):
    sheets = {"A": [HEADER, *RANGES[:2]], "B": [HEADER[::-1], RANGES[2][::-1]]}
    assert values(from_sheets(tmp_path, sheets)) == RANGES


def test_a_sheets_name_is_its_community_if_no_column_gives_one(tmp_path):
    table = from_sheets(tmp_path, {"Ada": [BARE, ["OAK ST", 1, 9]], "May": [BARE, ["OAK ST", 1, 9]]})
    assert values(table) == [["OAK ST", "1", "9", "ADA"], ["OAK ST", "1", "9", "MAY"]]
    assert "each sheet's name was taken" in table.notes[1]


@pytest.mark.parametrize("names", [("Sheet1", "Sheet2"), ("A-M", "N-Z"), ("April", "May"), ("AT&T", "Frontier")])
def test_other_names_are_not_communities(tmp_path, names):
    sheets = {names[0]: [BARE, ["OAK ST", 1, 9]], names[1]: [BARE, ["ELM ST", 1, 9]]}
    assert list(from_sheets(tmp_path, sheets).cells.columns) == BARE


def test_a_column_of_communities_outranks_the_sheets_names(tmp_path):
    assert values(from_sheets(tmp_path, {"Byng": [HEADER, *RANGES[:2]], "Roff": [HEADER, RANGES[2]]})) == RANGES


@pytest.mark.parametrize(("name", "rows"), [("Sheet2", RANGES[:2]), ("Deleted", RANGES[2:])])
def test_a_copy_or_a_sheet_of_deletions_is_not_added_without_asking(tmp_path, name, rows):
    with pytest.raises(InputError, match=f"sheets MSAG, {name}, .* Name the one to read"):
        from_sheets(tmp_path, {"MSAG": [HEADER, *RANGES[:2]], name: [HEADER, *rows]})


def test_every_sheet_that_is_not_read_is_named(tmp_path):
    sheets = {"About": [["Sent by the carrier"]], "MSAG": [HEADER, *RANGES], "Draft": [HEADER, RANGES[0]]}
    table = from_sheets(tmp_path, sheets, hidden=["Draft"])
    assert values(table) == RANGES
    assert "not read: 'About', 'Draft' (hidden)." in table.notes[0]


def test_one_workbook_may_hold_the_ali_and_the_msag(tmp_path):
    sheets = {"One": [["TN", "NUMBER", "STREET"], ["5550000001", "12", "OAK ST"]], "Two": [HEADER, *RANGES]}
    assert values(from_sheets(tmp_path, sheets, "ali")) == [["5550000001", "12", "OAK ST"]]
    assert values(from_sheets(tmp_path, sheets, "msag")) == RANGES


def test_cells_merged_down_a_column_give_each_row_their_value(tmp_path):
    path = write_book(tmp_path / "book.xlsx", {"MSAG": [HEADER, *RANGES]})
    book = openpyxl.load_workbook(path)
    book.active.merge_cells("E2:E3")
    book.save(path)
    assert values(read_table(path, "msag")) == RANGES
