import pytest

from tests.counties import block, point
from tests.geocoder.search.asking import doubts, geocoder_of, matched

ROADS = [block("OAK ST", 0, town=""), block("HWY 61", 0, 500, town="")]
ROADS += [block(name, 0, 900, town="") for name in ("ELM CT", "ELM A CT", "ASH CT", "ASH CT A")]
POINTS = [point(7, "OAK ST", town=""), point(9, "OAK ST", town="", UNIT="B")]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=POINTS)


@pytest.mark.parametrize(
    "text",
    [
        "5 Hwy 61 A",
        "5 Hwy 61 2",
        "5 Oak St 1/2",
        "7 Oak St K",
        "5 Elm Ct B",
        "5 Ash Ct B",
        "7 Oak St (blue house)",
        "5 Hwy 61 (old)",
        "5 J Oak St",
        "7N Oak St",
        "5 Oak St Frontage",
        "Across from, 7 Oak St",
    ],
)
def test_a_word_that_nothing_explains_makes_a_suggestion(geocoder, text):
    assert geocoder.locate(text).status == "unmatched"
    assert "unexplained" in doubts(geocoder, text)


@pytest.mark.parametrize(
    "text", ["5 Hwy 61 #A", "5 Oak St 4B", "9 Oak St B", "7B Oak St", "5 Oak St Rear", "5 Oak St, St Paul"]
)
def test_a_unit_a_usual_suffix_or_a_town_does_not(geocoder, text):
    assert geocoder.locate(text).status == "matched"


@pytest.mark.parametrize(
    ("text", "address", "reasons"),
    [
        ("7 Oak St B", "7 OAK ST", {"unit", "primary"}),
        ("7 Oak St (rear)", "7 OAK ST", {"unit", "primary"}),
        ("5 Oak St, Apt 2", "5 OAK ST", {"unit", "interpolated"}),
        ("5 Oak St, Bldg 2", "5 OAK ST", {"building", "interpolated"}),
        ("7-11 Oak St", "7 OAK ST", {"span"}),
        ("11-13 Oak St", "11 OAK ST", {"span", "interpolated"}),
        ("7-2 Oak St", "7 OAK ST", {"suffix"}),
    ],
)
def test_a_match_says_what_it_leaves_out(geocoder, text, address, reasons):
    assert (matched(geocoder, text), doubts(geocoder, text)) == (address, reasons)


def test_a_remark_is_said_to_be_unused(geocoder):
    assert doubts(geocoder, "Town Hall, 7 Oak St") == {"words_unused"}
