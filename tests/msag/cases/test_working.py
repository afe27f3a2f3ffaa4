from dataclasses import replace

import pytest

from msag.cases.reading import is_case_list, read_case_lists
from msag.cases.working import work_cases
from msag.reports.cases import case_table
from parsing.errors import InputError
from parsing.tables.fingerprints import Shelf
from parsing.tables.reader import read_table
from tests.counties import block, point, run_of, write_lines


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    roads = [block("OAK ST", 0), block("ELM ST", 0, 300)]
    points = [point(3, "OAK ST"), point(5, "OAK ST"), point(7, "OAK ST"), point(5, "ELM ST", (10, 315))]
    ali = ["5,OAK ST", "7,OAK STREET", "9,OAK ST", "5,ELM ST"]
    return run_of(tmp_path_factory.mktemp("county"), ali, ["OAK ST,1,99,B"], roads=roads, points=points)


@pytest.fixture
def worked(county, tmp_path):
    def work(*lines, name="list.csv", snapshot=county.snapshot):
        lists = read_case_lists([write_lines(tmp_path / name, *lines)], {}, None, Shelf())
        snapshot = replace(snapshot, case_lists=tuple(lists))
        return case_table(replace(county, snapshot=snapshot, cases=work_cases(snapshot)))

    return work


def rows(table, *columns):
    return [tuple(row) for row in table[list(columns)].to_numpy()]


def test_a_number_alone_is_diagnosed_at_the_address_that_the_ali_has_for_it(worked):
    cases = worked("(555) 000-0001", "1-555-000-0002", "5550000003", "5550000004", "5550000099")
    assert rows(cases, "ali_now", "roads", "points", "msag", "cause", "owner") == [
        ("5 OAK ST, ADA, ESN 101", "match", "match", "match", "no_fault", "needs review"),
        ("7 OAK STREET, ADA, ESN 101", "name", "name", "name", "type_spelled_out", "carrier"),
        ("9 OAK ST, ADA, ESN 101", "match", "range", "match", "point_missing", "GIS"),
        ("5 ELM ST, ADA, ESN 101", "match", "match", "name", "not_in_msag", "carrier"),
        ("No record of this number", "", "", "", "no_record", "carrier"),
    ]
    assert rows(cases, "suggestion", "explanation")[1] == (
        "OAK ST",
        "The roads spell it OAK ST; the ALI has OAK STREET.",
    )


def test_an_address_alone_is_diagnosed_and_a_zone_that_is_not_given_is_no_fault(worked):
    cases = worked("Number,Street,City,ESN", "5,OAK ST,,", "5,OAK ST,ADA,202", "3,OAK ST,ADA,", "105,OAK ST,,101")
    assert rows(cases, "ali_now", "roads", "cause") == [
        ("1 record at this address", "match", "no_fault"),
        ("1 record at this address", "zone", "esn_differs"),
        ("No record at this address", "match", "no_record_there"),
        ("No record at this address", "range", "past_end"),
    ]
    assert cases.explanation[1] == "The roads put 5 OAK ST in ESN 101; the list has 202."
    assert cases.explanation[3].startswith("No ALI record has the address as the list writes it. ")


def test_the_lists_address_is_set_beside_the_alis_and_its_own_slip_is_not_the_carriers(worked):
    lines = ["5550000003,7 OAK ST", "5550000003,5 OAK STREET", "5550000002,7 OAK STREET", "5550000099,11 OAK ST"]
    assert rows(
        worked("TN,Address", *lines, "000-0001,5 OAK ST", "5550000001,5 OAK STREET"), "in_ali", "cause", "owner"
    ) == [
        ("differs", "ali_differs", "needs review"),
        ("differs", "type_spelled_out", "needs review"),
        ("same", "type_spelled_out", "carrier"),
        ("absent", "no_record", "carrier"),
        ("same", "no_fault", "needs review"),
        ("differs", "ali_corrected", "needs review"),
    ]


@pytest.mark.parametrize(
    "lines",
    [
        ("ANI,Displayed Address,Displayed ESN,Correct Address", "5550000001,5 OAK ST,202,7 OAK ST"),
        ("ANI,House Number,Street,Actual Address", "5550000001,5,OAK ST,7 OAK ST"),
        ("ANI,ALI Number,ALI Street,Correct Number,Correct Street", "5550000001,5,OAK ST,7,OAK ST"),
    ],
)
def test_of_two_addresses_the_corrected_one_is_the_case(worked, lines):
    assert rows(worked(*lines), "address", "cause") == [("7 OAK ST", "ali_differs")]


def test_no_name_is_kept_wherever_it_was_typed(worked):
    typed = ["5 Oak St Zebulon Pike", '"5 Oak St, Zebulon Smith"', "Zebulon Smith 5 Oak St", "5 Oak St (Zebulon)"]
    lines = [f"DR-{at},3/4/2026,5550000001,Zebulon Pike,{each},Zebulon called" for at, each in enumerate(typed)]
    others = ["Zebulon,Zebulon,5550000001,Zebulon Pike,Zebulon Pike called from a car,", "7,,,Zebulon,,"]
    cases = worked("Ticket,Date,ANI,Caller,Address,Comments", *lines, *others)
    assert cases.address.tolist() == [*["5 OAK ST"] * 4, "", ""]
    assert rows(cases, "reference", "reported")[3:] == [("DR-3", "3/4/2026"), ("", ""), ("7", "")]
    assert cases.explanation[0].endswith("check the row in the list itself.")
    assert cases.cause[5] == "nothing_listed"
    assert "ZEBULON" not in cases.to_csv().upper()
    assert "ZEBULON" not in worked("Phone,Street", "5550000001,Zebulon Lane").to_csv().upper()


def test_a_case_keeps_its_key_when_reordered_and_a_new_report_gets_another(worked):
    first = worked("Date,TN", "3/4/2026,5550000001", "3/4/2026,5550000002", name="march.csv").case.tolist()
    later = worked("Date,TN", "4/9/2026,5550000001", "3/4/2026,5550000002", "3/4/2026,5550000001").case.tolist()
    assert later[:0:-1] == first and later[0] not in first
    assert worked("TN", "5550000001", name="march.csv").case[0] != worked("TN", "5550000001").case[0]


def test_a_look_alike_street_in_the_ali_is_not_taken_for_a_correction(worked):
    assert rows(worked("TN,Address", "5550000001,5 OAK DR"), "cause", "owner") == [("type_wrong", "needs review")]


def test_without_an_ali_a_number_alone_cannot_be_told(worked, county):
    cases = worked("TN,Address", "5550000001,", "5550000002,5 OAK ST", snapshot=replace(county.snapshot, extracts={}))
    assert rows(cases, "ali_now", "msag", "cause") == [("", "", "no_ali"), ("", "", "no_fault")]


def test_a_list_with_no_rows_has_no_cases(worked):
    assert worked("TN,Address").empty


@pytest.mark.parametrize(
    ("lines", "words"),
    [(("Who,What", "a b,c d"), "--field cases.phone=COLUMN"), (("STREET,LOW,HIGH", "OAK ST,1,9"), "lists ranges")],
)
def test_a_list_of_something_else_is_refused(worked, lines, words):
    with pytest.raises(InputError, match=words):
        worked(*lines)


@pytest.mark.parametrize(
    ("name", "lines", "is_one"),
    [
        ("NRF March.csv", ("TN,NUMBER,STREET", "5550000001,5,OAK ST"), True),
        ("march.csv", ("Ticket,TN,Address", "1,5550000001,5 OAK ST"), True),
        ("march.csv", ("Phone,Remarks", "555-000-0001,called twice"), True),
        ("march.csv", ("TN,NUMBER,STREET,COMMENTS", "5550000001,5,OAK ST,none"), False),
        ("march.csv", ("5550000001,5 OAK ST", "5550000002,7 OAK ST"), False),
    ],
)
def test_only_a_table_that_is_plainly_a_list_is_taken_for_one(tmp_path, name, lines, is_one):
    assert is_case_list(read_table(write_lines(tmp_path / name, *lines), "ali")) is is_one


@pytest.mark.parametrize(
    ("header", "displayed", "corrections"),
    [
        ("Displayed Address,Displayed ESN,Correct Address", "5 OAK ST,101", ("", "same", "7 OAK ST")),
        ("House Number,Street,Actual Address", "5,OAK ST", ("", "Zebulon Pike", "7 OAK ST")),
        ("ALI Number,ALI Street,Correct Number,Correct Street", "5,OAK ST", (",", ",OAK ST", "7,")),
        ("Address Shown,Correct Number,Correct Street", "5 OAK ST Zebulon", (",", "5,", "7,OAK ST")),
    ],
)
def test_what_a_correction_leaves_blank_stands_as_it_was_displayed(worked, header, displayed, corrections):
    cases = worked(f"ANI,{header}", *(f"5550000001,{displayed},{each}" for each in corrections))
    assert [address.split(",")[0] for address in cases.address] == ["5 OAK ST", "5 OAK ST", "7 OAK ST"]
    assert rows(cases, "roads", "cause") == [("match", "no_fault"), ("match", "no_fault"), ("match", "ali_differs")]
    assert "ZEBULON" not in cases.to_csv().upper()


def test_a_corrected_zone_goes_with_the_displayed_address_and_no_correction_at_all_is_needed(worked):
    header = "ANI,Displayed Address,Displayed ESN,Correct Address,Correct ESN"
    cases = worked(header, "5550000001,5 OAK ST,202,,101", "5550000001,5 OAK ST,202,,")
    assert rows(cases, "address", "roads") == [("5 OAK ST, ESN 101", "match"), ("5 OAK ST, ESN 202", "zone")]


def test_that_the_ali_lacks_a_number_is_the_cause_whatever_is_wrong_with_its_address(worked):
    cases = worked("TN,Address", "5550000099,5 OAK STREET", "5550000098,905 OAK ST", "5550000097,5 ELM ST")
    assert cases.cause.tolist() == ["no_record"] * 3
    assert all(each.startswith("None of these extracts has this telephone number.") for each in cases.explanation)
    assert cases.explanation[0].endswith("The roads spell it OAK ST; the list has OAK STREET.")
    assert cases.suggestion[0] == "Settle the address first: OAK ST. Then have the number's carrier add its record"
    assert "no MSAG row holds it" in cases.explanation[2]
    assert (cases.owner[0], cases.owner[2]) == ("carrier", "carrier")
