import csv

import pandas as pd

from msag.writing import delimited
from msag.writing.delimited import csv_lines, write_csv


def rows_of(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def test_text_reads_back_as_it_was_written(tmp_path):
    awkward = ["00123", 'say "hi", <b>&', "two\nlines", "_x0041_", "é", "-71.5", "-"]
    write_csv(tmp_path / "a.csv", pd.DataFrame({"name": awkward, "n": -1}))
    assert rows_of(tmp_path / "a.csv") == [["name", "n"], *([text, "-1"] for text in awkward)]


def test_text_that_a_spreadsheet_would_run_gets_an_apostrophe(tmp_path):
    write_csv(tmp_path / "a.csv", pd.DataFrame({"=name": ["=1+1", "+A1", "@X", "-2+3"]}))
    assert rows_of(tmp_path / "a.csv") == [["'=name"], ["'=1+1"], ["'+A1"], ["'@X"], ["'-2+3"]]


def test_a_missing_number_is_an_empty_cell():
    assert csv_lines(pd.DataFrame({"n": pd.array([7, None], "Int64"), "x": [None, 0.5]})) == b"7,\n,0.5\n"


def test_only_the_separator_in_use_is_quoted():
    assert csv_lines(pd.DataFrame({"a": ["1,2"], "b": ["3\t4"]}), "\t") == b'1,2\t"3\t4"\n'


def test_a_table_written_in_parts_has_one_header_and_every_row(tmp_path, monkeypatch):
    monkeypatch.setattr(delimited, "_ROWS_PER_WRITE", 2)
    write_csv(tmp_path / "a.csv", pd.DataFrame({"n": range(5)}))
    assert (tmp_path / "a.csv").read_bytes() == b"n\n0\n1\n2\n3\n4\n"


def test_a_table_without_rows_keeps_its_header(tmp_path):
    write_csv(tmp_path / "a.csv", pd.DataFrame({"a": [], "b": []}))
    assert (tmp_path / "a.csv").read_bytes() == b"a,b\n"
