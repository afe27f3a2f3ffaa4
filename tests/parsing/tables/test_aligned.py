import pytest

from tests.parsing.tables.saved import HEADER, RANGES, from_lines, values


def printed(pattern, *rows):
    return [pattern.format(*row).rstrip() for row in rows]


LEFT = "{:16}{:8}{:8}{:5}{:12}{}"
RIGHT = "{:14}{:>6}{:>7}  {:5}{:11}{:>5}"
TIGHT = "{:13} {:>3} {:>5} {:3} {:9} {:3}"
CRAMPED = ["STREET", "RANGE", "RANGE", "E", "COMMUNITY", "ESN"]
STROKES = ["-" * width for width in (13, 3, 5, 3, 9, 3)]


@pytest.mark.parametrize(
    "lines",
    [
        printed(LEFT, HEADER, *RANGES),
        printed(RIGHT, HEADER, *RANGES),
        printed(TIGHT, HEADER, STROKES, *RANGES),
        [*printed(LEFT, HEADER), "=" * 60, *printed(LEFT, *RANGES), "", "3 rows selected."],
        printed(LEFT, ["", "LOW", "HIGH", "", "MSAG", ""], ["STREET", "NUMBER", "NUMBER", *HEADER[3:]], *RANGES),
        printed("{:15}{:>5}{:>7}  {:3}{:11}{}", ["", "LOW", "HIGH", "O/", "", ""], CRAMPED, *RANGES),
        [
            "MSAG REPORT    LARKIN COUNTY    PAGE 1",
            *printed(LEFT, HEADER, *RANGES[:2]),
            "   SUBTOTAL ADA:   2",
            "\fMSAG REPORT    LARKIN COUNTY    PAGE 2",
            *printed(LEFT, HEADER, RANGES[2]),
        ],
    ],
    ids=["left", "right", "underlined", "ruled", "two-row header", "cramped header", "pages"],
)
def test_a_printed_report_is_cut_into_its_columns(tmp_path, lines):
    table = from_lines(tmp_path, *lines)
    assert (values(table), table.form) == (RANGES, "text in aligned columns")


def test_underlining_divides_headers_that_are_not_known(tmp_path):
    header = ["STREET", "AAA", "BBBBB", "CCC", "COMMUNITY", "ESN"]
    assert list(from_lines(tmp_path, *printed(TIGHT, header, STROKES, *RANGES)).cells.columns) == header


def test_a_value_that_overruns_its_column_makes_the_line_unreadable(tmp_path):
    overlong = ["MARTIN LUTHER KING BLVD", *RANGES[0][1:]]
    table = from_lines(tmp_path, *printed(LEFT, HEADER, *RANGES, overlong))
    assert (values(table), list(table.faults)) == ([*RANGES, [""] * 6], [5])


def test_a_padded_file_with_separators_is_read_by_them(tmp_path):
    assert values(from_lines(tmp_path, *printed("{:16}|{:8}|{:8}|{:5}|{:12}|{}", HEADER, *RANGES))) == RANGES
