import pytest

from parsing import parse_address
from parsing.addresses.street import standard_key
from tests.parsing.addresses.examples import read


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 CR 7½ Ada OK", "9|County Road|7 1/2 community=Ada state=OK"),
        ("9 Avenue K 1/2, Ada", "9|Avenue|K 1/2 community=Ada"),
        ("9 Road 20-3/4 N", "9|Road|20-3/4|North"),
        ("9 F 3/10 Rd", "9|F 3/10|Road"),
        ("9 E 1/4 Rd", "9|E 1/4|Road"),
        ("9 1/2 G Rd", "9|1/2|G|Road"),
    ],
)
def test_a_fraction_after_a_route_or_a_letter_belongs_to_the_name(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 Route KD", "9|Route|KD"),
        ("9 n cty hwy bc ada ok", "9|North|County Highway|BC community=Ada state=OK"),
        ("9 State Highway NW", "9|State|Highway|Northwest"),
        ("9 State Hwy El Reno", "9|State|Highway community=El Reno"),
        ("9 Sr Jo Ann Dr", "9|Sr Jo Ann|Drive"),
    ],
)
def test_two_letters_name_a_route_unless_they_are_a_word(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("CTY RD 5", "County Road 5", True),
        ("CNTY HWY 5", "CO HWY 5", True),
        ("SH AB", "State Highway AB", True),
        ("CTY RD 5", "CTY HWY 5", False),
        ("CTY PARK RD", "COUNTY PARK RD", False),
        ("CR 12 1/2", "CR 12", False),
        ("CR 12 1/2", "CR 121/2", False),
        ("US 31W", "US 31 W", False),
        ("NO NAME RD", "N NAME RD", False),
    ],
)
def test_keys_are_equal_only_for_two_spellings_of_one_name(one, other, same):
    assert (standard_key(one) == standard_key(other)) == same


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Tansy Chase", ("", "Tansy", "Chase", "")),
        ("West End", ("", "End", "", "")),
        ("Tansy Frontage Rd", ("", "Tansy", "Frontage Road", "")),
        ("29th Ave Ct", ("", "29th", "Avenue Court", "")),
        ("Corte Bella", ("Corte", "Bella", "", "")),
        ("County State Aid Highway 5", ("County State Aid Highway", "5", "", "")),
        ("United States Forest Service Road 12", ("United States Forest Service Road", "12", "", "")),
        ("Town Rd N", ("", "Town", "Road", "North")),
    ],
)
def test_the_types_in_nenas_registry_are_known(text, parts):
    street = parse_address(f"5 {text}, Ada").street
    assert (street.pre_type, street.name, street.type, street.post_dir) == parts
