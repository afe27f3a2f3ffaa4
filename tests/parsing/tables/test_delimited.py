import pytest

from tests.parsing.tables.saved import HEADER, RANGES, from_lines, values


@pytest.mark.parametrize("guard", ['="{}"', '"=""{}"""', "'{}"])
def test_excels_ways_of_keeping_zeros_are_not_data(tmp_path, guard):
    assert values(from_lines(tmp_path, HEADER, *([*row[:5], guard.format(row[5])] for row in RANGES))) == RANGES
    assert values(from_lines(tmp_path, HEADER, *(map(guard.format, row) for row in RANGES[:2]))) == RANGES[:2]


def test_a_streets_own_apostrophe_stays(tmp_path):
    rows = [["'49 ER TRL", "1", "9"], ["OAK ST", "1", "9"]]
    assert values(from_lines(tmp_path, HEADER[:3], *rows)) == rows


@pytest.mark.parametrize(("header", "start"), [("ADDRESS", ""), ("ID,ADDRESS", "7,")])
def test_a_quoted_cell_may_span_lines(tmp_path, header, start):
    table = from_lines(tmp_path, header, f'{start}"150 Oak Ave', 'Ada, OK"', f"{start}9 Elm St", kind="input")
    assert table.cells.ADDRESS.tolist() == ["150 Oak Ave\nAda, OK", "9 Elm St"]
    assert table.lines.tolist() == [2, 4]


def test_a_header_cell_may_span_lines(tmp_path):
    table = from_lines(tmp_path, '"STREET', 'NAME",LOW,HIGH', "OAK ST,1,9")
    assert (list(table.cells.columns), table.lines.tolist()) == (["STREET NAME", "LOW", "HIGH"], [3])


def test_two_stray_quotation_marks_do_not_swallow_the_records_between(tmp_path):
    table = from_lines(tmp_path, HEADER, '"ELM ST,1,9,B,ADA,101', *RANGES, 'ASH ST",1,9,B,ADA,101')
    assert (values(table)[1:4], list(table.faults)) == (RANGES, [2])


def test_lines_are_counted_past_blanks_and_subtotals_all_through_a_long_file(tmp_path):
    table = from_lines(tmp_path, HEADER, *[*RANGES * 500, "", "Subtotal: 1500"] * 40)
    assert len(table.cells) == 60_000
    assert table.lines[[1499, 1500, -1]].tolist() == [1501, 1504, 40 * 1502 - 1]
