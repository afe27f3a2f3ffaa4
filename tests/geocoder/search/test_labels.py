import pytest

from tests.counties import block, point, road
from tests.geocoder.search.asking import geocoder_of

ROADS = [
    block("OAK ST", 0),
    road("BOW LOOP", line=((10, 0), (10, 90), (190, 90), (190, 0))),
    *(block("ELM ST", 0, 500), block("ELM ST", 0, 500, esn="7")),
]
POINTS = [point(3, "OAK ST", (0, 9), UNIT="LOT 1"), point(3, "OAK ST", (150, 9), UNIT="APT 1")]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=POINTS)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("3 Oak St #1", ["3 OAK ST LOT 1, ADA", "3 OAK ST APT 1, ADA"]),
        ("Oak St & Bow Loop", ["OAK ST & BOW LOOP, ADA (west)", "OAK ST & BOW LOOP, ADA (east)"]),
        ("5 Elm St", ["5 ELM ST, ADA (ESN 101)", "5 ELM ST, ADA (ESN 007)"]),
    ],
)
def test_rivals_are_told_apart_in_an_answer_and_in_a_list(geocoder, text, labels):
    assert [candidate.matched_address for candidate in geocoder.locate(text).candidates] == labels
    assert geocoder.locate_all([text]).candidates[0] == "; ".join(labels)


def test_the_western_rival_is_the_one_so_marked(geocoder):
    west, east = geocoder.locate("Oak St & Bow Loop").candidates
    assert west.longitude < east.longitude
