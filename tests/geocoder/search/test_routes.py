import pytest

from tests.counties import block
from tests.geocoder.search.asking import geocoder_of, matched

ROUTES = ["STATE RTE 3A", "US HWY 70", "HWY 45 E", "US 31W", "COUNTY RD 24", "COUNTY HWY 8", "US HWY 52", "I 40"]
ROUTES += ["COUNTY RD K", "COUNTY RD N", "FM 1960", "COUNTY RD 6", "COUNTY HWY 6"]
ROADS = [block(name, 0, 200 * at, STATE_L="TN", STATE_R="TN") for at, name in enumerate(ROUTES)]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=[*ROADS, block("STATE HWY 52", 1, 9000)])


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("5 Rt 3A", "5 STATE RTE 3A"),
        ("5 Tennessee Highway 3A", "5 STATE RTE 3A"),
        ("105 TN-52", "105 STATE HWY 52"),
        ("5 Highway No. 70", "5 US HWY 70"),
        ("5 Highway 45E", "5 HWY 45 E"),
        ("5 US Highway 31 West", "5 US 31W"),
        ("5 County Road #24", "5 COUNTY RD 24"),
        ("5 County 24", "5 COUNTY RD 24"),
        ("5 County K", "5 COUNTY RD K"),
        ("5 Cty N, Ada", "5 COUNTY RD N"),
        ("5 Farm Road 1960", "5 FM 1960"),
        ("5 County 6", None),
    ],
)
def test_a_route_is_found_by_its_usual_spellings(geocoder, text, address):
    assert matched(geocoder, text) == address


@pytest.mark.parametrize("text", ["5 State Hwy 70", "105 KY-52", "5 US 45 E", "5 County Hwy 24", "5 Hwy 40"])
def test_another_kind_of_route_is_only_suggested(geocoder, text):
    answer = geocoder.locate(text)
    assert answer.status == "unmatched"
    assert "the kind of route differs (-35)" in answer.candidates[0].reasons


def test_a_number_that_two_kinds_share_is_ambiguous_even_if_only_one_has_the_house(geocoder):
    answer = geocoder.locate("5 Hwy 52")
    assert answer.status == "ambiguous"
    assert answer.message == "More than one route has this number: STATE HWY 52 and US HWY 52."
