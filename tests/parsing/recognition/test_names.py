import pandas as pd
import pytest

from parsing.recognition.names import address_parts
from parsing.recognition.steps import recognize


def parts(**columns):
    cells = pd.DataFrame({name: values.split("|") for name, values in columns.items()}, dtype="str")
    return address_parts(cells, recognize("points", cells))[0].values.tolist()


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
    assert parts(NUMBER="1|2", STREET="OAK ST|", ADDRESS="7 FIR ST APT 1|8B ELM ST, ADA") == [
        [1, "", "OAK ST", "", ""],
        [2, "B", "ELM ST", "", "ADA"],
    ]


def test_an_empty_number_column_is_filled_from_the_whole_address():
    assert parts(Add_Number="", STREET="OAK ST", ADDRESS="7 OAK STREET") == [[7, "", "OAK ST", "", ""]]


def test_a_street_column_that_the_user_chose_beats_the_legacy_fields():
    columns = {"NUMBER": "1", "LSt_Name": "OAK ST", "OTHER": "ELM ST"}
    cells = pd.DataFrame([columns], dtype="str")
    chosen = recognize("points", cells, {"street": "OTHER"}, standard={"legacy_street": "LSt_Name"})
    assert address_parts(cells, chosen)[0].street.tolist() == ["ELM ST"]
