import pytest

from parsing.tables.locations import recognized_location, without_addressee


@pytest.mark.parametrize(
    "location", ["APT 4", "Bldg C, Apt 2", "#12", "4B", "2ND FLOOR", "STE 100-A", "LOT 7", "REAR", "APT4", "12-3", ""]
)
def test_a_building_a_floor_and_a_unit_stay_as_they_are_written(location):
    assert recognized_location(location) == location


@pytest.mark.parametrize("location", ["APT 36.5/1", "APT 89/91#1", "SUITE D/E", "UNITS B & C", "APT PH/2", "APT TWO"])
def test_an_unusual_label_is_not_cut_down_to_another_unit(location):
    assert recognized_location(f"{location} JO DOE") == location


@pytest.mark.parametrize(
    ("location", "kept"),
    [
        ("APT 2 C/O JO DOE", "APT 2"),
        ("JO DOE BLDG C FL 2", "BLDG C FL 2"),
        ("DOE", ""),
        ("APT DOE", ""),
        ("DOE BLDG", ""),
        ("UNIT 4 DOE", "UNIT 4"),
        ("OXYGEN IN USE, GATE CODE 1234", ""),
    ],
)
def test_any_other_word_is_dropped(location, kept):
    assert recognized_location(location) == kept


@pytest.mark.parametrize(
    ("address", "kept"),
    [
        ("C/O JO DOE 12 OAK ST", "12 OAK ST"),
        ("12 OAK ST ATTN: JO DOE", "12 OAK ST"),
        ("12 OAK ST C/O JO DOE APT 4, ADA", "12 OAK ST APT 4, ADA"),
        ("DOE, JO, 12 OAK ST", "12 OAK ST"),
        ("JO DOE\n12 OAK ST\nADA", "12 OAK ST\nADA"),
        ("OAK ST, 12 REAR", "OAK ST, 12 REAR"),
        ("12 PATTNER RD", "12 PATTNER RD"),
    ],
)
def test_an_address_loses_its_addressee(address, kept):
    assert without_addressee(address) == kept
