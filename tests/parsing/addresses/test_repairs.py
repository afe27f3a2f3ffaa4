import pytest

from tests.parsing.addresses.examples import read


@pytest.mark.parametrize("wrapping", ["'{}'", '"{}"', '""{}""', "“{}”", "({})", " [ {} ] ", "['{}'],", '="{}"', "'{}"])
def test_marks_around_the_whole_address_are_dropped(wrapping):
    assert read(wrapping.format("9 O'Neil St, Apt 2")) == "9|O'Neil|Street unit=Apartment 2"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("1,200 Elm St", "1200|Elm|Street"),
        ("Apt 2, 14,050B Elm St", "14050|B|Elm|Street unit=Apartment 2"),
        ("Apt 4,118 Elm St", "118|Elm|Street unit=Apartment 4"),
        ("12,125th St", "12|125th|Street"),
    ],
)
def test_a_comma_marks_thousands_only_inside_a_house_number(text, parts):
    assert read(text) == parts
