import re

import pandas as pd
import pytest

from tests.msag.reports.reading import highlighted, lines_of, pdf_text, sheets_of, text_of


@pytest.fixture
def ada(sent):
    return sent[0] / "carriers" / "Order for Ada Tel.xlsx"


@pytest.fixture
def bea(sent):
    return sent[0] / "carriers" / "Order for Bea Tel.xlsx"


@pytest.mark.parametrize("ending", [".xlsx", ".csv", ".pdf"])
def test_a_carrier_sees_only_its_own_telephone_numbers_even_in_a_note(ada, bea, ending):
    def last_digits(path):
        return set(re.findall(r"000-?000(\d)", text_of(path.with_suffix(ending))))

    assert last_digits(ada) == {"1", "3"}
    assert last_digits(bea) - {"5"} == {"2", "4"}


def test_the_cover_says_who_asks_whom_for_what(ada):
    cover = {row[0]: row[1] for row in sheets_of(ada)["Cover"]}
    assert {name: cover[name] for name in ("To", "From", "Contact", "Date", "Requests", "This order has")} == {
        "To": "Ada Tel, Database desk",
        "From": "=Ada 911",
        "Contact": "Pat <b>Łee</b>",
        "Date": "January 5, 2026",
        "Requests": "No. 11-14",
        "This order has": "5 MSAG changes, 1 telephone record change, 1 referred record",
    }
    words = pdf_text(ada.with_suffix(".pdf"))
    assert "Doña Ana & Kaʻū County to Ada Tel" in words
    assert "Contact Pat <b>Łee</b>" in words
    assert "in the orders for Bea/Tel" in words


def test_msag_rows_have_the_fields_of_a_form_with_the_new_values_highlighted(ada):
    assert [row[1:] for row in sheets_of(ada)["1 MSAG rows"][2:]] == [
        ("Request", "Action", "Dir.", "Street", "Low", "High", "Odd or even", "Community", "State", "ESN", "Exchange"),
        ("13", "Change from", None, "ELM ST", "1", "99", "B", "ADA", "TN", "101", "ADAX"),
        (None, "to", None, "ELM ST", "1", "49", "B", "ADA", "TN", "101", "ADAX"),
        ("13", "Insert", None, "FIR ST", "1", "9", "B", "ADA", "TN", "101", None),
        ("14", "Delete", None, "ASH ST", "1", "99", "B", "ADA", "TN", "101", "ADAX"),
        ("11", "Insert", "N", "OAK ST", "1", "99", "B", "ADA", "TN", "101", "ADAX"),
    ]
    assert highlighted(ada, "1 MSAG rows") == ["49", "OAK ST"]


def test_a_telephone_record_is_shown_as_it_should_read_with_what_it_was(bea):
    assert sheets_of(bea)["1 Telephone records"][3:] == [
        ("6", "11", "5550000002", "7", None, "N", "OAK ST", "ADA", "TN", "00101", "BEAX", "OAK STREET")
    ]
    assert highlighted(bea, "1 Telephone records") == ["OAK ST"]


def test_the_csv_has_the_steps_in_order_and_then_the_referrals(ada):
    table = pd.read_csv(ada.with_suffix(".csv"), dtype=str, keep_default_na=False)
    assert table[["step", "request", "record", "action", "changed", "before_street"]].to_numpy().tolist() == [
        ["1", "13", "MSAG", "change", "high", "ELM ST"],
        ["2", "13", "MSAG", "insert", "", ""],
        ["3", "14", "MSAG", "delete", "", "ASH ST"],
        ["4", "11", "MSAG", "insert", "street", ""],
        ["5", "11", "ALI", "change", "street", "OAK STREET"],
        ["7", "11", "MSAG", "delete", "", "OAK STREET"],
        ["", "12", "ALI", "refer", "", "LOST RD"],
    ]


def test_a_referred_record_comes_with_its_note(ada, sent):
    [row] = sheets_of(ada)["Referred records"][3:]
    assert row[:5] == ("12", "5550000003", "9", None, "LOST RD")
    assert row[-1] == "=Call 555-000-0003 or [telephone number] about 101-1999"
    assert [line[:19] for line in lines_of(sent[0] / "referred_records.csv")[1:]] == [
        "12,ALI,5550000003,9",
        "12,ALI,5550000004,3",
    ]


def test_a_record_that_loses_its_row_is_pointed_out_to_its_carrier_and_the_coordinator(ada, bea, sent):
    assert sheets_of(bea)["Not MSAG-valid"][3:] == [("5550000005", "3", None, "ASH ST", "ADA", "00101")]
    assert "Not MSAG-valid" not in sheets_of(ada)
    assert "no MSAG row will hold 1 ALI record" in sent[1]


def test_a_request_keeps_the_number_of_its_fix_in_the_released_lists(sent, two_carriers):
    [fix] = two_carriers.plan.fixes.index[two_carriers.plan.fixes.kind == "rename_street"]
    table = pd.read_csv(sent[0] / "ali_corrections.csv")
    assert table[["fixes", "requests"]].to_numpy().tolist() == [[fix, 11]] * 2
