import pytest

from tests.parsing.tables.saved import HEADER, RANGES, from_lines, from_sheets, values


def title(page):
    return ["MSAG REPORT", "", "", "", "", f"PAGE {page}"]


REPORT = [title(1), HEADER, *RANGES[:2], ["SUBTOTAL ADA: 2"], title(2), HEADER, RANGES[2], ["TOTAL", "3"]]


def test_page_titles_repeated_headers_and_totals_are_left_out_and_named(tmp_path):
    for table in (from_lines(tmp_path, *REPORT), from_sheets(tmp_path, {"MSAG": REPORT})):
        assert (values(table), table.lines.tolist(), table.faults) == (RANGES, [3, 4, 8], {})
        assert table.notes == ["Left out as titles, repeated headers or totals: lines 1, 5, 6, 7, 9."]


@pytest.mark.parametrize(
    "line",
    [
        "Total",
        "Grand Total,,3",
        "TOTAL,ADA,3",
        "ADA Total,3",
        "Total for OAK AVE,,,,,1",
        "Community: ROFF,,,,,",
        "Total records: 1234567",
        "3 rows selected.",
        "(3 rows affected)",
        "Record count,3",
        "*** END OF REPORT ***",
        "Printed on 1/2/2024 by JO",
        "Page 1 of 4",
        "Larkin County MSAG,,,,,Page 2",
        "-----,---,----,---,---,---",
        "street,low,high,o_e,community,esn",
    ],
)
def test_a_total_or_a_footer_is_not_a_record_wherever_it_stands(tmp_path, line):
    assert values(from_lines(tmp_path, HEADER, RANGES[0], line, *RANGES[1:], line)) == RANGES


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("STREET,LOW,HIGH", "TOTAL RD,1,9"),
        ("STREET,LOW,HIGH,O_E", "TOTAL,1,9,B"),
        ("STREET,LOW,HIGH", "COUNT FLEET DR,1,9"),
        ("NUMBER,STREET,CITY,ESN", "12,BROADWAY,PAGE,101"),
        ("NUMBER,STREET", "100,RANGE"),
        ("TN,BUSINESS,ADDRESS", "5550000001,TOTAL,"),
        ("BUSINESS,ADDRESS", "Total Wine,150 Broadway"),
        ("BUSINESS,ADDRESS", "Total Wine,"),
        ("BUSINESS,ADDRESS,ID", "Total,150 Broadway,7"),
        ("ADDRESS", "450 Range Line Rd, Ada"),
        ("ADDRESS", "2 Record St Apt 4"),
        ("ADDRESS", "12 Broadway, Page 86040"),
        ("ADDRESS", "Run On Rd, Ada"),
    ],
)
def test_a_last_record_that_sounds_like_a_total_is_kept(tmp_path, header, line):
    table = from_lines(tmp_path, header, line, kind="input")
    assert [",".join(row) for row in table.cells.values.tolist()] == [line]
