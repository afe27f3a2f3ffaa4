import csv
import errno
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from msag.writing import workbook
from msag.writing.delimited import write_csv
from msag.writing.files import protect_inputs, replacing
from parsing import InputError

AWKWARD = ["=1+1", "+A1", "@X", "-2+3", "00123", 'say "hi", <b>&', "two\nlines", "_x0041_", "é"]


def test_csv_keeps_text_as_text(tmp_path):
    write_csv(tmp_path / "a.csv", pd.DataFrame({"=name": [*AWKWARD, "-71.5"], "n": -1}))
    with (tmp_path / "a.csv").open(encoding="utf-8", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["'=name", "n"]
    assert rows == [[text, "-1"] for text in ["'=1+1", "'+A1", "'@X", "'-2+3", *AWKWARD[4:], "-71.5"]]


def test_workbook_cells_are_text_never_formulas(tmp_path):
    with workbook.workbook(tmp_path / "a.xlsx") as book:
        book.add_table("T", pd.DataFrame({"text": [*AWKWARD[:7], "bell\x07"], "n": range(8)}))
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["T"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(text, "s") for text in [*AWKWARD[:7], "bell"]]
    assert (sheet["B9"].value, sheet.freeze_panes, sheet.auto_filter.ref) == (7, "A2", "A1:B9")


def test_rows_past_excels_limit_continue_on_another_sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 2)
    with workbook.workbook(tmp_path / "a.xlsx") as book:
        book.add_table("T", pd.DataFrame({"n": range(5)}))
    sheets = {sheet.title: [cell.value for cell in sheet["A"]] for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx")}
    assert sheets == {"T": ["n", 0, 1], "T (2)": ["n", 2, 3], "T (3)": ["n", 4]}


@pytest.mark.parametrize(
    ("error", "message"),
    [(OSError(errno.ENOSPC, "full"), "disk is full"), (PermissionError(errno.EACCES, "denied"), "open in Excel")],
)
def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, error, message):
    (tmp_path / "a.xlsx").write_bytes(b"old")
    with pytest.raises(InputError, match=message), replacing(tmp_path / "a.xlsx") as draft:
        draft.write_bytes(b"half")
        raise error
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a.xlsx", b"old")]


def test_a_read_only_folder_gets_a_message(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "mkdir", refuse)
    with pytest.raises(InputError, match="folder that you can write to"):
        write_csv(tmp_path / "a.csv", pd.DataFrame({"n": [1]}))


def test_an_input_is_never_an_output_by_any_spelling_of_its_path(tmp_path):
    (tmp_path / "a.gdb").mkdir()
    (tmp_path / "a.csv").touch()
    for output in (tmp_path / "a.gdb" / ".." / "a.csv", tmp_path / "a.gdb" / "report.xlsx"):
        with pytest.raises(InputError, match="one of the inputs"):
            protect_inputs([output], [tmp_path / "a.csv", tmp_path / "a.gdb"])
