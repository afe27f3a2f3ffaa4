import datetime

import pytest

from msag.compare.extracts import read_extract
from msag.compare.identity import extract_keys
from msag.compare.terms import Source
from msag.writing.delimited import write_csv
from tests.counties import write_lines
from tests.parsing.tables.saved import HEADER, RANGES, nena, write_book


def ali(tmp_path, *lines):
    return read_extract(Source.ALI, [write_lines(tmp_path / "ali.csv", *lines)])


@pytest.mark.parametrize("date", [datetime.date(2026, 12, 14), "14-Dec", "12/14/2026", "Dec-14"])
def test_a_date_is_not_a_house_number_and_a_note_says_how_it_came(tmp_path, date):
    rows = [["NUMBER", "STREET"], *([number, "OAK ST"] for number in (2, 4, 6, date))]
    extract = read_extract(Source.ALI, [write_book(tmp_path / "ali.xlsx", {"ALI": rows})])
    assert extract.records.problem.tolist() == ["", "", "", "no_number"]
    [note] = extract.files[0].table.notes
    assert "into a date" in note and note.endswith("See line 5.")


def test_a_note_says_why_a_number_with_a_point_for_thousands_is_not_read(tmp_path):
    path = write_lines(tmp_path / "msag.csv", "STREET,LOW,HIGH", *["OAK ST,1.000,9.000"] * 3, "OAK ST,1,1.659")
    extract = read_extract(Source.MSAG, [path])
    assert extract.records.problem.tolist() == ["", "", "", "no_range"]
    assert extract.files[0].table.notes[0].endswith("Write it with digits alone. See line 5.")


def test_a_record_from_one_of_several_sheets_cites_its_sheet_and_row(tmp_path):
    book = write_book(tmp_path / "msag.xlsx", {"A": [HEADER, *RANGES[:2]], "B": RANGES[2:]})
    cited = read_extract(Source.MSAG, [book]).records[["file", "line"]]
    assert cited.values.tolist() == [["msag.xlsx/A", 2], ["msag.xlsx/A", 3], ["msag.xlsx/B", 1]]


def test_p_and_e_delete_nothing_in_an_msag(tmp_path):
    path = write_lines(tmp_path / "msag.csv", "FUNCTION,STREET,LOW,HIGH", *(f"{code},OAK ST,1,9" for code in "DPE"))
    assert read_extract(Source.MSAG, [path]).records.problem.tolist() == ["delete", "", ""]


def test_a_code_that_changes_each_month_does_not_change_a_records_key(tmp_path):
    def keys(day):
        return extract_keys(ali(tmp_path, "TN,NUMBER,STREET,EXTRACT_DATE", *[f"5550000001,12,OAK ST,{day}"] * 2))

    assert keys("2026-01-01").tolist() == keys("2026-02-01").tolist()


@pytest.mark.parametrize(
    "lines",
    [
        ["TN,NUMBER,HOUSE_SUF,STREET,ESN,EXCHANGE", "+15550000001,12,-,OAK ST,022,ADAX", "5550000002,14,--,=ELM,9,@A"],
        ["TN,ADDRESS,ZIP", '5550000001,"12 OAK ST BLDG C FL 2 APT 4, ADA",02139'],
        [nena("0000000012", location="APT 2"), nena("14A", "N ELM ST", function="D"), nena(16, "CAÑON RD")],
    ],
)
def test_a_copy_of_what_was_kept_reads_back_the_same(tmp_path, lines):
    first = ali(tmp_path, *lines)
    write_csv(tmp_path / "copy.csv", first.files[0].table.cells)
    again = read_extract(Source.ALI, [tmp_path / "copy.csv"])
    assert again.files[0].table.cells.equals(first.files[0].table.cells)
    assert again.records.drop(columns=["file", "line"]).equals(first.records.drop(columns=["file", "line"]))


def test_an_msag_row_has_one_prefix(tmp_path):
    lines = ["STREET,LOW,HIGH", "OAK ST,N1,N99", "OAK ST,N1,99", "OAK ST,N1,W99", "OAK ST,1A,99"]
    rows = read_extract(Source.MSAG, [write_lines(tmp_path / "msag.csv", *lines)]).records
    assert rows.prefix[:2].tolist() == ["N", "N"]
    assert rows.problem.tolist() == ["", "", "mixed_prefixes", "no_range"]
