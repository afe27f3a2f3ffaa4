import pytest

from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser
from tests.parsing.addresses.examples import read


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9Elm St", "9|Elm|Street"),
        ("5Thomas Ave", "5|Thomas|Avenue"),
        ("9O'Neil St", "9|O'Neil|Street"),
        ("9se Elm St", "9|Southeast|Elm|Street"),
        ("9North Elm St", "9|North|Elm|Street"),
        ("9N 300W", "9|North|300|West"),
        ("9E 300 South, Orem", "9|East|300|South community=Orem"),
    ],
)
def test_a_number_is_parted_from_the_word_glued_to_it(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("12E Main St", "12|E|Main|Street"),
        ("12B 300 E", "12|B|300|East"),
        ("12N 5th St", "12|N|5th|Street"),
        ("1ST ST", "1st|Street"),
        ("5THAVE N", "5thave|North"),
    ],
)
def test_suffixes_and_ordinals_stay_whole(text, parts):
    assert read(text) == parts


def test_a_street_of_the_county_may_begin_with_a_digit():
    assert read("4Wheel Dr", ["4WHEEL DR"]) == "4Wheel|Drive"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        *((f"94{gap}120 Kelu St", ("94-", 120, "KELU ST")) for gap in (" ", " - ", "- ", " -")),
        ("94 120 Ave", ("", 94, "120 AVE")),
        ("94 5 Mile Rd", ("", 94, "5 MILE RD")),
        ("95 120 Kelu St", ("", 95, "120 KELU ST")),
    ],
)
def test_a_countys_hyphenated_number_may_have_spaces(text, parts):
    county = Gazetteer(["KELU ST", "5 MILE RD"], [], prefixes=["94-"], hyphen_digits=3)
    address = Parser(county).readings(text)[0]
    assert (address.prefix, address.number, address.written) == parts
