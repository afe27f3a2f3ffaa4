import pytest

from tests.counties import block, point, road
from tests.geocoder.search.asking import geocoder_of, offered, place

ROADS = [
    block("OAK ST", 1),
    road("ELM ST", (105, 121), (0, 0), ((0, 500), (200, 500))),
    block("ASH ST", 1, 900),
    block("ASH ST", 1, 5000),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=[point(100, "OAK ST")])


def test_a_block_is_its_middle_and_not_its_first_house(geocoder):
    answer = geocoder.locate("the 100 block of Oak St")
    assert offered(answer) == [("100 BLOCK OF OAK ST, ADA", 95)]
    assert place(answer.best) == (298.2, 10)


@pytest.mark.parametrize(
    ("text", "status"),
    [("100 blk Elm", "matched"), ("100 block of Ash St", "ambiguous"), ("200 block of Oak St", "unmatched")],
)
def test_a_block_needs_some_of_its_numbers_in_one_place(geocoder, text, status):
    assert geocoder.locate(text).status == status


def test_without_roads_a_block_is_at_its_middle_point(tmp_path):
    geocoder = geocoder_of(tmp_path, points=[point(number, "OAK ST") for number in (190, 104, 131, 201, 203)])
    assert place(geocoder.locate("100 block of Oak St").best) == (262, 15)
