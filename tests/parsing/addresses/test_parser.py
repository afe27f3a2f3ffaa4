import csv
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parsing import Address, Street, parse_address
from parsing.addresses import vocabulary as v
from parsing.addresses.address import Gazetteer
from parsing.addresses.parser import Parser, read_line
from parsing.addresses.street import standard_key, standard_words
from tests.parsing.addresses.examples import EXAMPLES, LOCAL_PRACTICE, parts_of


@pytest.mark.parametrize(("text", "parts"), EXAMPLES, ids=[text for text, _ in EXAMPLES])
def test_the_standards_examples_parse_as_printed(text, parts):
    assert parts_of(parse_address(text)) == parts


@pytest.mark.parametrize(("text", "parts"), LOCAL_PRACTICE)
def test_a_local_practice_is_offered_as_the_second_reading(text, parts):
    assert parts_of(Parser().readings(text)[1]) == parts


def test_the_hard_addresses_parse_with_blank_parts_empty(shared):
    with (shared / "hard-addresses.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            parsed, expected = parse_address(row["address"]).nena(), dict(list(row.items())[2:])
            assert {field: str(parsed.get(field, "")) for field in expected} == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9 County Road 15540", {"St_Name": "15540", "Post_Code": None}),
        ("9 CR 12 Ada OK 74820-1234", {"St_PreTyp": "County Road", "Post_Comm": "Ada", "PostCodeEx": "1234"}),
        ("12 Elm Ct", {"St_PosTyp": "Court", "State": None}),
        ("12 Elm Ct Hartford CT", {"St_PosTyp": "Court", "Post_Comm": "Hartford", "State": "CT"}),
        ("12 Elm St NE", {"St_PosDir": "Northeast", "State": None}),
        ("12 Elm St, Omaha, NE", {"St_PosDir": None, "State": "NE"}),
        ("12 Elm St, Washington", {"Post_Comm": "Washington", "State": None}),
        ("12 Elm St, Kansas City, Missouri, USA", {"Post_Comm": "Kansas City", "State": "MO", "Country": "US"}),
        ("12 Main St St Louis MO", {"St_Name": "Main", "Post_Comm": "St Louis"}),
        ("5 ST JOHN ST", {"St_Name": "Saint John", "LSt_Name": "ST JOHN", "LSt_Typ": "ST"}),
        ("540 Broadway Cambridge MA 02139", {"St_Name": "Broadway", "Post_Comm": "Cambridge"}),
        ("12 Front St", {"St_Name": "Front", "Unit": None}),
        ("7 Key West Dr", {"St_Name": "Key West", "Unit": None}),
        ("12 Main St Rear", {"Unit": "Rear"}),
        ("12 Main St 2nd Floor", {"Floor": "Floor 2", "St_Name": "Main"}),
        ("12 Main St Ste. #4B Ada", {"Unit": "Suite 4B", "Post_Comm": "Ada"}),
        ("Unit 7, 3 N.W. Oak Ave.", {"Unit": "Unit 7", "Add_Number": 3, "St_PreDir": "Northwest"}),
        ("86½ Linden Ave", {"Add_Number": 86, "AddNum_Suf": "1/2"}),
        ("100 J A Richardson Loop", {"St_Name": "J A Richardson", "AddNum_Suf": None}),
        ("N6W23001 Bluemound Rd", {"AddNum_Pre": "N6W", "Add_Number": 23001}),
        ("W180 N8085 Town Hall Rd", {"AddNum_Pre": "W180N", "Add_Number": 8085}),
        ("I-40 MM 12.5", {"St_PreTyp": "Interstate", "St_Name": "40", "Milepost": "12.5"}),
        ("Milepost 7 on US 60", {"Milepost": "7", "St_Name": "60", "Add_Number": None}),
        ("Main St & 1st Ave, Ada", {"St_Name": "Main", "Cross_Street": "1st Avenue", "Post_Comm": "Ada"}),
        ("City Hall, 12 Main St, Ada", {"LandmkName": "City Hall", "Add_Number": 12}),
        ("PO Box 12, Ada OK", {"Addtl_Loc": "PO Box 12", "Add_Number": None, "Post_Comm": "Ada"}),
        ("3 e county rd 1560", {"LSt_PreDir": "E", "LSt_Name": "COUNTY RD 1560"}),
    ],
)
def test_addresses_as_they_are_really_written(text, expected):
    parsed = parse_address(text).nena()
    assert {field: parsed.get(field) for field in expected} == expected


def test_both_readings_are_returned_when_rules_cannot_choose():
    readings = Parser().readings("12 OAK ST EAST HAMPTON")
    assert [(each.street.post_dir, each.community) for each in readings] == [
        ("", "East Hampton"),
        ("East", "Hampton"),
    ]
    assert [each.street.name for each in Parser().readings("1 SOUTH RIDGE RD")] == ["Ridge", "South Ridge"]


@pytest.mark.parametrize(
    ("streets", "towns", "text", "written", "community"),
    [
        (["OAK ST"], ["EAST HAMPTON"], "12 OAK ST EAST HAMPTON", "OAK ST", "East Hampton"),
        (["OAK ST E"], ["HAMPTON"], "12 OAK ST EAST HAMPTON", "OAK ST EAST", "Hampton"),
        (["A AND M RD"], [], "12 A AND M RD", "A AND M RD", ""),
        (["LEWIS AND CLARK TRL"], [], "LEWIS AND CLARK TRL", "LEWIS AND CLARK TRL", ""),
        (["RIVER WALKWAY"], [], "5 RIVER WALKWAY ADA OK", "RIVER WALKWAY", "Ada"),
    ],
)
def test_the_countys_names_settle_the_reading(streets, towns, text, written, community):
    assert [(each.written, each.community) for each in Parser(Gazetteer(streets, towns)).readings(text)] == [
        (written, community)
    ]


def test_text_past_the_limit_is_refused_without_being_parsed():
    assert parse_address("1 " + "A " * 10**6) == Address(problem="The text is longer than the limit of 300 characters.")


@pytest.mark.parametrize(
    ("one", "other"),
    [("N MAIN ST", "S MAIN ST"), ("E LM ST", "ELM ST"), ("HWY 1 2", "HWY 12"), ("OAK ST", "OAK CT")],
)
def test_different_streets_have_different_keys(one, other):
    assert standard_key(one) != standard_key(other)


VOCABULARY = [
    "12", "7B", "1/2", "N", "West", "Old", "St", "Saint", "Ave", "Hwy", "County", "Road", "66", "of", "the", "Apt",
    "Unit", "#", "Rear", "Fl", "&", "and", "at", ",", "MM", "Oak", "Ada", "OK", "CT", "NE", "Texas", "74820", "USA",
    "PO", "Box", "1st", "A", "I-40", ".", "-", "/", "é",
]  # fmt: skip
soup = st.lists(st.sampled_from(VOCABULARY), max_size=9).map(" ".join)


@settings(max_examples=600)
@given(soup | st.text(max_size=40), st.booleans())
def test_the_parser_never_raises(text, with_names):
    readings = Parser(Gazetteer(["OAK ST", "N HWY 66"], ["ADA"]) if with_names else None).readings(text)
    assert readings and all(isinstance(reading.nena(), dict) for reading in readings)


def _letters_and_digits(text):
    """Units' designators and the words that only join parts are rewritten, so they are not counted."""
    rewritten = {"AND", "AT", "MM", "MILEPOST", "USA", "US", "TEXAS", "TX", *v.UNITS}
    return set(
        re.findall(
            r"[A-Z]+|\d+",
            " ".join(word for word in standard_words(text.replace(",", " ")) if word not in rewritten),
        )
    )


@settings(max_examples=600)
@given(soup)
def test_the_parser_never_drops_a_word(text):
    for reading in Parser().readings(text):
        kept = f"{reading} {reading.written} {standard_key(str(reading.street))} {reading.floor and 'ST'}"
        assert all(
            word in "".join(_letters_and_digits(kept)) or word in kept.upper() for word in _letters_and_digits(text)
        ), reading


@settings(max_examples=400)
@given(soup, st.sampled_from(["", " APT 4", " #12B", " Unit 3-A, Ada"]))
def test_remembering_streets_and_units_changes_no_reading(rest, unit):
    assert Parser().readings(f"123 {rest}{unit}") == read_line(f"123 {rest}{unit}", None)


directions = st.sampled_from(["", "North", "Southwest"])


@settings(max_examples=300)
@given(
    st.builds(
        Address,
        number=st.integers(1, 99999),
        suffix=st.sampled_from(["", "1/2", "B"]),
        street=st.builds(
            Street,
            pre_dir=directions,
            post_dir=directions,
            name=st.sampled_from(["Oak", "92nd", "Martin Luther King", "O'Neil"]),
            type=st.sampled_from(sorted({word.long for word in v.TYPES.values()})),
            pre_mod=st.just(""),
            pre_type=st.just(""),
            separator=st.just(""),
            post_mod=st.just(""),
        ),
        unit=st.sampled_from(["", "Apartment 4", "Suite B"]),
        community=st.sampled_from(["Ada", "West Plains", "Saint Joseph"]),
        state=st.sampled_from(sorted(v.STATE_CODES)),
        zip=st.sampled_from(["", "74820"]),
        **dict.fromkeys(
            [
                "prefix",
                "written",
                "milepost",
                "building",
                "floor",
                "room",
                "zip4",
                "country",
                "landmark",
                "extra",
                "problem",
            ],
            st.just(""),
        ),
        cross=st.none(),
    )
)
def test_parsing_a_formatted_address_returns_its_parts(address):
    assert parse_address(str(address))._replace(written="") == address
