import pytest

from tests.counties import block, point, road
from tests.geocoder.search.asking import geocoder_of

ROADS = [
    block("N MAIN ST", 0, ALIAS="OLD MILL RD"),
    block("S MAIN ST", 1, 100),
    block("MAPLE DR", 0, 200),
    block("MAPLE DR", 0, 9000, town="ROFF"),
    road("ODD LN", right=(0, 0), line=((0, 300), (200, 300))),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    points = [point(5, "MAPLE DR", LANDMARK="City Library", town="")]
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=points)


@pytest.mark.parametrize(
    ("typed", "offers"),
    [
        ("ma", ["MAPLE DR", "N MAIN ST", "S MAIN ST"]),
        ("north m", ["N MAIN ST"]),
        ("old m", ["N MAIN ST"]),
        ("city", ["City Library"]),
        ("maple dr & od", ["MAPLE DR & ODD LN"]),
        ("", []),
    ],
)
def test_a_name_is_offered_by_its_start_and_then_by_a_later_word(geocoder, typed, offers):
    assert geocoder.complete(typed) == offers


@pytest.mark.parametrize(
    ("typed", "offers"),
    [
        ("105 ma", ["105 S MAIN ST, ADA"]),
        ("5 map", ["5 MAPLE DR, ADA", "5 MAPLE DR, ROFF"]),
        ("5 maple dr, r", ["5 MAPLE DR, ROFF"]),
        ("5 odd", ["5 ODD LN, ADA"]),
        ("6 odd", []),
    ],
)
def test_only_streets_that_have_the_number_are_offered(geocoder, typed, offers):
    assert geocoder.complete(typed) == offers


def test_no_more_are_offered_than_were_asked_for(geocoder):
    assert geocoder.complete("5 map", limit=1) == ["5 MAPLE DR, ADA"]
