import pytest

from msag.inquiry import validity
from msag.inquiry.readings import House
from msag.reports.crosschecks import crosscheck_tables
from msag.reports.inquiry.cures import validity_text
from tests.counties import block, msag_file, road, run_files, run_of, write_gis, write_lines


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("county")
    ali = write_lines(
        folder / "ali.csv", "TN,NUMBER,STREET,ESN", "5550000001,5,OAK ST,101", "5550000001,105,OAK ST,101"
    )
    msag = msag_file(folder, "OAK ST,1,99,B", "OAK ST,1,99,B", "OAK ST,50,60,E,ADA,102")
    run = run_files(write_gis(folder, roads=[block("OAK ST", 0), block("OAK ST", 1)]), ali, msag)
    return {name: table.values.tolist() for name, table in crosscheck_tables(run).items()}


def test_a_range_that_the_msag_lacks_is_listed_as_a_carriers_row(tables):
    assert tables["missing_from_msag"] == [["OAK ST", 100, 199, "B", "ADA", "101"]]


def test_a_record_that_the_msag_does_not_hold_says_what_it_fails_on(tables):
    assert tables["ali_not_msag_valid"] == [[2, "ali.csv", 3, "5550000001", 105, "", "OAK ST", "", "101", "range"]]


def test_an_overlap_names_the_earlier_row(tables):
    assert tables["msag_overlaps"] == [
        ["OAK ST", 1, 99, "B", "ADA", "101", "duplicate", 2, 3, "line 2: 1-99, ESN 101"],
        ["OAK ST", 50, 60, "E", "ADA", "102", "overlap, different ESN", 3, 4, "line 2: 1-99, ESN 101"],
        ["OAK ST", 50, 60, "E", "ADA", "102", "overlap, different ESN", 3, 4, "line 3: 1-99, ESN 101"],
    ]


def test_both_records_of_a_repeated_telephone_number_are_listed(tables):
    assert [row[:5] for row in tables["duplicate_phones"]] == [
        [1, "ali.csv", 2, "5550000001", 5],
        [2, "ali.csv", 3, "5550000001", 105],
    ]


def test_without_an_msag_nothing_is_said_against_it(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST"], roads=[road("OAK ST")])
    assert list(crosscheck_tables(run)) == ["duplicate_phones"]


@pytest.mark.parametrize(
    ("street", "number", "esn", "expected"),
    [
        ("OAK ST", 5, "101", "MSAG-valid: line 2 has 1-199 OAK ST, ADA, ESN 101."),
        ("ELM ST", 5, "101", "5 ELM ST, ADA, ESN 101: the MSAG has no street named ELM ST."),
        ("OAK ST", 5, "102", "5 OAK ST, ADA, ESN 102: the MSAG has 1-199 OAK ST, ADA, ESN 101."),
        ("OAK ST", 205, "101", "205 OAK ST, ADA, ESN 101: no MSAG range of OAK ST holds 205."),
    ],
)
def test_one_address_is_told_whether_a_carrier_would_accept_it(one_of_each, street, number, esn, expected):
    snapshot, house = one_of_each.snapshot, House(street, "", number, "ADA", esn)
    assert validity_text(snapshot, house, *validity.tested(snapshot, house)) == expected
