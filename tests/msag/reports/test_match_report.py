import openpyxl
import pytest

from msag.reports.match_report import write_match_report

VERDICT = (
    "Safe fixes alone take ALI to roads from 33.33% to 66.66%, short of 98%. "
    "All the fixes reach 66.66%; resolving the 1 record left to investigate would make 98%."
)


@pytest.fixture(scope="module")
def book(tmp_path_factory, one_of_each):
    path = tmp_path_factory.mktemp("report") / "report.xlsx"
    write_match_report(path, one_of_each)
    return openpyxl.load_workbook(path)


def values(cells):
    return [[cell.value for cell in row] for row in cells]


def records(sheet):
    header, *rows = sheet.values
    return [{name: value for name, value in zip(header, row, strict=True) if value is not None} for row in rows]


def test_the_answer_comes_first_and_the_inputs_last(book):
    assert book.sheetnames == [
        "Summary", "Path to 98%", "ALI to roads", "ALI to points", "MSAG to roads", "Points to roads",
        "To investigate", "All fixes", "Not in the MSAG", "ALI not MSAG-valid", "MSAG overlaps", "Duplicate numbers",
        "By community and ESN", "Skipped", "Inputs",
    ]  # fmt: skip
    assert [len(book[name]._charts) for name in book.sheetnames[:2]] == [1, 1]


def test_the_summary_answers_for_each_comparison(book):
    assert values(book["Summary"]["A2:A3"]) == [["Not yet: 3 of 4 comparisons are below 98%."], [VERDICT]]
    assert values(book["Summary"]["A6:F10"]) == [
        ["Comparison", "Match rate", "At 98%?", "Records short", "Records compared", "Rate if spelling were standard*"],
        ["ALI to roads", 0.3333, "No", 2, 3, 0.6666],
        ["ALI to points", 0.3333, "No", 2, 3, 0.6666],
        ["MSAG to roads", 0, "No", 1, 1, 0],
        ["Points to roads", 1, "Yes", 0, 2, 1],
    ]


def test_the_summary_accounts_for_every_row(book):
    counts = dict(zip(*values(book["Summary"]["B14:L15"]), strict=True))
    assert {name: count for name, count in counts.items() if count} == {
        "Match": 1,
        "Street name": 2,
        "Skipped": 1,
        "All rows": 4,
    }


def test_rates_are_broken_down_by_community_and_by_esn(book):
    assert values(book["Summary"]["A38:J38"]) == [["ADA", 0.3333, 2, 3, None, None, "101", 0.3333, 2, 3]]
    assert values(book["By community and ESN"]["A8:F9"]) == [
        ["Points to roads", "Community", "ADA", 1, 0, 2],
        ["Points to roads", "ESN", "101", 1, 0, 2],
    ]


def test_the_path_starts_today_and_ends_at_the_last_fix_that_helps(book):
    assert values(book["Path to 98%"]["A22:G24"]) == [
        [0, "Today", None, 0.3333, 0.98, None, None],
        [1, "Rename OAK STREET to OAK ST in the ALI", 1, 0.6666, 0.98, "safe", "carrier"],
        [None] * 7,
    ]


def test_a_printed_path_has_its_whole_verdict_and_a_header_on_every_page(book):
    sheet = book["Path to 98%"]
    assert (sheet["A2"].value, sheet["A2"].alignment.wrap_text, str(sheet.merged_cells)) == (VERDICT, True, "A2:G2")
    assert sheet.print_title_rows == "$21:$21"


def test_a_failure_stands_beside_what_the_gis_has(book):
    cured, unknown = records(book["ALI to roads"])
    assert unknown["Cause"] == "Street absent from the GIS"
    assert cured == {
        "Row": 2,
        "Fails on": "Street name",
        "Telephone": "5550000002",
        "Number": 7,
        "Street": "OAK STREET",
        "Community": "ADA",
        "ESN": "101",
        "GIS street": "OAK ST",
        "GIS range": "1-99 odd",
        "GIS community": "ADA",
        "GIS ESN": "101",
        "Cause": "Type written differently",
        "Suggestion": "OAK ST",
        "Who must fix it": "carrier",
        "Cured by fix": "1",
        "Why": "The roads spell it OAK ST; the ALI has OAK STREET.",
        "Evidence": "The points agree with the roads; the MSAG agrees with the roads.",
        "GIS feature": "1",
        "File": "ali.csv",
        "Line": 3,
    }


def test_a_column_that_is_blank_for_every_failure_is_left_out(book):
    assert {"Suffix", "Candidates", "Exception"}.isdisjoint(cell.value for cell in book["ALI to roads"][1])


def test_all_the_fixes_are_listed_with_their_rates_as_percentages(book):
    assert [(each["Fix"], each["New value"]) for each in records(book["All fixes"])] == [(1, "OAK ST"), (2, "1-99")]
    assert (book["All fixes"]["D2"].value, book["All fixes"]["D2"].number_format) == (0.6666, "0.00%")


def test_a_skipped_record_is_listed_once_though_two_comparisons_skip_it(book):
    skipped = [(each["Input"], each["Line"], each["Cause"]) for each in records(book["Skipped"])]
    assert skipped == [("ALI", 5, "Placeholder street")]


def test_the_inputs_and_their_columns_are_recorded(book):
    assert values(book["Inputs"]["A2:C3"]) == [
        ["ALI", "Read from", "ali.csv: comma-separated text, 4 records"],
        ["ALI", "Telephone number", "TN (by name and contents)"],
    ]
