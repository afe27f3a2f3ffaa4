from tests.parsing.tables.saved import HEADER, RANGES, from_lines, from_sheets

SHORT = [row[:4] for row in (HEADER, *RANGES)]
REPORT = [["Community: Ada", "ESN:", "101"], *SHORT[:3], ["COMMUNITY:", "FORT ROFF"], ["ESN: 022"], SHORT[3]]


def test_a_heading_gives_its_community_and_esn_to_the_rows_below_it(tmp_path):
    aligned = ["".join(f"{cell:18}" for cell in row) for row in REPORT]
    for table in (from_lines(tmp_path, *REPORT), from_lines(tmp_path, *aligned), from_sheets(tmp_path, {"M": REPORT})):
        assert table.cells[["COMMUNITY", "ESN"]].values.tolist() == [row[4:] for row in RANGES]
        assert "COMMUNITY was taken from the headings on lines 1, 5." in table.notes


def test_a_column_of_the_tables_own_is_not_replaced_by_a_heading(tmp_path):
    table = from_lines(tmp_path, "Community: Elko", HEADER, *RANGES)
    assert table.cells.COMMUNITY.tolist() == ["ADA", "ADA", "FORT ROFF"]
