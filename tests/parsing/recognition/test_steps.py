import pandas as pd
import pytest

from parsing import InputError
from parsing.recognition.columns import Reason
from parsing.recognition.roles import subscriber_columns
from parsing.recognition.steps import recognize
from tests.parsing.recognition.tables import chosen


@pytest.mark.parametrize(
    "headers",
    [
        "L_F_ADD L_T_ADD R_F_ADD R_T_ADD",
        "FROMLEFT TOLEFT FROMRIGHT TORIGHT",
        "LeftLow LeftHigh RightLow RightHigh",
        "LFROMHN LTOHN RFROMHN RTOHN",
        "FRADDL TOADDL FRADDR TOADDR",
        "LLO LHI RLO RHI",
        "LF_ADDR LT_ADDR RF_ADDR RT_ADDR",
    ],
)
def test_range_columns_are_known_in_any_house_style(headers):
    columns = chosen("roads", **dict.fromkeys(headers.split(), "1|3")).chosen
    assert [columns[role] for role in ("from_left", "to_left", "from_right", "to_right")] == headers.split()


@pytest.mark.parametrize(("values", "role"), [("ST|AVE", "type"), ("N|SW", "post_dir"), ("A|1/2", "suffix")])
def test_contents_say_what_a_suffix_column_is(values, role):
    assert chosen("points", NUM="1|2", NAME="OAK|ELM", SUFFIX=values).chosen[role] == "SUFFIX"


def test_a_filled_column_beats_an_empty_one_with_a_better_name():
    assert chosen("points", ESN="|", OLD="x|y", ADDR_ESN="101|102").chosen["esn"] == "ADDR_ESN"


def test_a_column_that_one_row_in_many_fills_is_not_taken_for_empty():
    assert "post_dir" in chosen("roads", NAME="|".join(["OAK"] * 20_000), SUFDIR="|N" + "|" * 19_998)


def test_a_street_column_is_found_by_its_contents_alone():
    assert chosen("roads", F1="7|8", F2="OAK ST|ELM AVE").chosen == {"street": "F2"}


def test_parts_are_not_added_to_a_name_that_already_has_them():
    assert "type" not in chosen("roads", STREET="OAK ST|ELM AVE", TYPE="ST|AVE")


def test_two_equally_good_columns_are_ambiguous_until_one_is_chosen():
    assert "--field ali.esn=COLUMN" in chosen("ali", ESN="1|2", ESZ="3|4").problems[0]
    assert chosen("ali", {"esn": "esz"}, ESN="1|2", ESZ="3|4").chosen == {"esn": "ESZ"}


def test_a_bare_name_column_is_a_subscriber_only_beside_telephone_numbers():
    assert subscriber_columns(["Phone", "Name", "Street Name", "Cust_Name"], "input") == ["Name", "Cust_Name"]
    assert subscriber_columns(["Name", "Address"], "input") == []


def test_a_needed_column_that_is_there_but_empty_is_called_empty():
    columns = recognize("msag", pd.DataFrame({"STREET": [""], "LOW": ["1"]}, dtype="str"))
    columns.need("street")
    with pytest.raises(InputError, match=r"STREET \(empty\), LOW\."):
        columns.raise_problems("msag.csv")


def test_each_choice_says_why_it_was_made():
    columns = chosen("ali", {"esn": "ZONE"}, Add_Number="|", STREET="OAK|ELM", F3="ST|AVE", ZONE="1|2")
    assert columns.reasons == {
        "esn": Reason.USER,
        "number": Reason.NAME_BUT_EMPTY,
        "street": Reason.NAME,
        "type": Reason.CONTENTS,
    }
    assert f"{columns.reasons['esn']}" == "chosen by you"


def test_the_parts_of_an_address_and_the_fields_of_each_side_have_roles():
    points = chosen(
        "points",
        AddNum_Pre="N|W",
        NUM="1|2",
        PRE_MOD="OLD|",
        NAME="OAK|ELM",
        BLDG="A|",
        FLOOR="2|",
        SUBADDRESS_TYPE="APT|",
        SUBADDRESS_ID="4|",
        USPS_CITY="ADA|ADA",
    )
    assert set(points.chosen) == {
        "prefix",
        "number",
        "pre_mod",
        "street",
        "building",
        "floor",
        "unit_type",
        "unit",
        "postal",
    }
    roads = chosen("roads", NAME="OAK ST", ZIPL="38242", R_ZIP="38251", STATE_L="TN", POSTCOMM_R="ADA").chosen
    assert set(roads) == {"street", "zip_left", "zip_right", "state_left", "postal_right"}
    assert chosen("msag", STREET="OAK ST", EXCHG="ADA").chosen["exchange"] == "EXCHG"


def test_a_header_may_carry_its_table_or_speak_of_the_site():
    columns = chosen("points", **{"gis.dbo.parcels.ZIP": "38242", "SITUS_CITY": "ADA", "MAIL_CITY": "RENO"})
    assert columns.chosen == {"zip": "gis.dbo.parcels.ZIP", "community": "SITUS_CITY"}
