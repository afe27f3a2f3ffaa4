import pytest

from tests.parsing.addresses.examples import read


@pytest.mark.parametrize("code", ["74820 1234", "74820 - 1234", "74820- 1234", "748201234", "748201234.0"])
def test_a_zip_plus_four_may_be_parted_in_any_way(code):
    assert read(f"9 Elm St {code}") == "9|Elm|Street zip=74820 zip4=1234"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 Elm St Ada OK 74820.0", "9|Elm|Street community=Ada state=OK zip=74820"),
        ("9 Elm St Lee MA 1238", "9|Elm|Street community=Lee state=MA zip=01238"),
        ("9 Elm St, Kent, CT, 6757.00", "9|Elm|Street community=Kent state=CT zip=06757"),
    ],
)
def test_a_zip_that_a_spreadsheet_took_for_a_number_is_restored(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 Elm Ct 2139", "9|Elm|Court unit=2139"),
        ("9 County Road 15540 1234", "9|County Road|15540 unit=1234"),
        ("9 Elm St Apt 12345 74820", "9|Elm|Street unit=Apartment 12345 zip=74820"),
        ("9 Elm St 1234 74820", "9|Elm|Street unit=1234 zip=74820"),
    ],
)
def test_other_numbers_are_not_zip_codes(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 Elk Run Minot North Dakota", "9|Elk|Run community=Minot state=ND"),
        ("9 Broadway Albany New York 12207", "9|Broadway community=Albany state=NY zip=12207"),
        ("9 Elk Run Austin Texas 78701", "9|Elk|Run community=Austin state=TX zip=78701"),
    ],
)
def test_a_states_name_is_found_after_a_street_without_a_common_type(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 N Old New Mexico 87508", "9|North|Old New Mexico zip=87508"),
        ("9 Martha Custis Washington 12345", "9|Martha Custis Washington zip=12345"),
    ],
)
def test_a_street_named_after_a_state_keeps_its_name(text, parts):
    assert read(text) == parts
