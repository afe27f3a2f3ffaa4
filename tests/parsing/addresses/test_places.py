import pytest

from tests.parsing.addresses.examples import read


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("City Hall 12 Elm St Ada OK", "12|Elm|Street community=Ada state=OK landmark=City Hall"),
        ("Walmart - 900 N Hwy 7", "900|North|Highway|7 landmark=Walmart"),
        ("Fire Station 3 120 Elm St", "120|Elm|Street landmark=Fire Station 3"),
    ],
)
def test_a_landmark_needs_no_comma_before_the_number(text, parts):
    assert read(text) == parts


@pytest.mark.parametrize(
    "text",
    [
        "Big 4 Ranch Rd",
        "Old Hwy 412 Frontage Rd",
        "Ohio 123 Access Rd",
        "Elm St & Big 4 Ranch Rd",
        "Behind 120 Elm St",
        "Exit 126 Hwy 7",
        "Box 120 Elm St",
        "Fire Station 3 Elm St",
    ],
)
def test_a_number_inside_a_name_or_a_description_is_not_a_house(text):
    assert "landmark" not in read(text)


def test_a_street_of_the_county_is_not_cut_at_its_number():
    assert read("Daytona 500 Blvd Loop", ["DAYTONA 500 BLVD LOOP"]) == "Daytona 500 Blvd|Loop"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("9 Elm St, Ada, Polk Co., OK", "9|Elm|Street community=Ada state=OK extra=Polk Co"),
        ("9 Elm St Ada, Caddo Parish", "9|Elm|Street community=Ada extra=Caddo Parish"),
        ("9 Elm St, Ada, County of Polk", "9|Elm|Street community=Ada extra=County of Polk"),
        ("9 Elm St, Polk County, OK", "9|Elm|Street community=Polk County state=OK"),
    ],
)
def test_a_county_is_the_community_only_when_there_is_no_other(text, parts):
    assert read(text) == parts
