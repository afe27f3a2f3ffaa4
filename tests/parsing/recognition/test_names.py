import pandas as pd
import pytest

from parsing.recognition.names import address_parts, name_cells
from parsing.recognition.steps import recognize


def parts(**columns):
    cells = pd.DataFrame({name: values.split("|") for name, values in columns.items()}, dtype="str")
    return address_parts(cells, recognize("points", cells))[0][
        ["number", "suffix", "street", "unit", "community"]
    ].values.tolist()


@pytest.mark.parametrize(
    ("address", "street"),
    [
        ("9 N. Elm Street", "N. ELM STREET"),
        ("9 So. Elm St", "SO. ELM ST"),
        ("9 S S.R. 7", "S S.R. 7"),
        ("9 Cty Rd 7E", "CTY RD 7E"),
        ("9 Hwy 7-E", "HWY 7-E"),
        ("9N 300W", "N 300W"),
        ("9Elm St.", "ELM ST."),
        ("(9 Elm St.)", "ELM ST."),
    ],
)
def test_a_street_split_from_a_whole_address_keeps_its_spelling(address, street):
    assert parts(FULL_ADDRESS=address) == [[9, "", street, "", ""]]


def test_a_whole_address_fills_only_what_the_other_columns_lack():
    assert parts(NUMBER="1|3|8", STREET="OAK ST|FIR ST|", ADDRESS="1 OAK STREET APT 1|3 FIR ST|8B ELM ST, ADA") == [
        [1, "", "OAK ST", "", ""],
        [3, "", "FIR ST", "", ""],
        [8, "B", "ELM ST", "", "ADA"],
    ]


@pytest.mark.parametrize(
    "columns",
    [
        {"NUM": "1|2", "PREDIR": "Northeast|", "NAME": "Oak|Mill Creek", "TYPE": "Street|Road"},
        {"NUM": "1|2", "FULLNAME": "NORTHEAST OAK STREET|MILL CREEK ROAD"},
        {"ADDRESS": "1 Northeast Oak Street|2 Mill Creek Road"},
    ],
)
def test_a_layer_that_is_spelled_out_throughout_is_read_in_legacy_form(columns):
    assert [row[2] for row in parts(**columns)] == ["NE OAK ST", "MILL CREEK RD"]


def test_a_layer_that_spells_out_only_some_names_keeps_them_so():
    assert [row[2] for row in parts(NUM="1|2", NAME="OAK|ELM", TYPE="STREET|AVE")] == ["OAK STREET", "ELM AVE"]


def test_an_abbreviated_whole_name_beside_spelled_out_parts_is_the_legacy_name():
    read = parts(NUM="1|2", NAME="OAK|ELM", TYPE="TERRACE|AVENUE", FULLNAME="OAK TERR|ELM AV")
    assert [row[2] for row in read] == ["OAK TERR", "ELM AV"]


def test_a_new_name_is_spelled_out_in_a_layer_that_spells_out_its_names():
    cells = pd.DataFrame({"NUM": ["1"], "PREDIR": ["NORTH"], "NAME": ["OAK"], "TYPE": ["STREET"]}, dtype="str")
    assert name_cells(recognize("points", cells), "SW ELM AVE") == {
        "PREDIR": "SOUTHWEST",
        "NAME": "ELM",
        "TYPE": "AVENUE",
    }
    assert name_cells(recognize("ali", cells), "SW ELM AVE") == {"PREDIR": "SW", "NAME": "ELM", "TYPE": "AVE"}


def test_an_empty_number_column_is_filled_from_the_whole_address():
    assert parts(Add_Number="", STREET="OAK ST", ADDRESS="7 OAK STREET") == [[7, "", "OAK ST", "", ""]]


def test_a_street_column_that_the_user_chose_beats_the_legacy_fields():
    columns = {"NUMBER": "1", "LSt_Name": "OAK ST", "OTHER": "ELM ST"}
    cells = pd.DataFrame([columns], dtype="str")
    chosen = recognize("points", cells, {"street": "OTHER"}, standard={"legacy_street": "LSt_Name"})
    assert address_parts(cells, chosen)[0].street.tolist() == ["ELM ST"]
