import pytest

from tests.counties import block, degrees, point, road
from tests.geocoder.search.asking import geocoder_of, offered, place, reverse

ROADS = [
    road("LINE RD", (0, 0), (0, 0), ((200, 0), (400, 0))),
    block("OAK ST", 0),
    block("OAK ST", 1),
    road("RAMP", (0, 0), (0, 0), ((0, 3000), (200, 3000))),
]
POINTS = [point(11, "OAK ST", (100, 60)), point(None, "", (101, 12))]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=POINTS)


def test_a_point_within_50_metres_comes_before_a_nearer_road(geocoder):
    answer = reverse(geocoder, 101, 11)
    assert offered(answer) == [("11 OAK ST, ADA", 98), ("51 OAK ST, ADA", 100)]
    assert answer.message == "161 ft from the position given."


def test_the_distance_is_to_the_position_that_is_reported(geocoder):
    answer = reverse(geocoder, 300.9, 60)
    assert (place(answer.best), answer.message) == ((302, 10), "164 ft from the position given.")


def test_a_point_farther_off_comes_after_it(geocoder):
    assert offered(reverse(geocoder, 101, 9)) == [("51 OAK ST, ADA", 100), ("11 OAK ST, ADA", 98)]


@pytest.mark.parametrize(
    ("x", "y", "number", "side"), [(302, -20, 150, "right"), (302, 20, 151, "left"), (399, 8, 199, "left")]
)
def test_a_road_gives_the_number_on_that_side_of_the_stacked_segment_with_a_range(geocoder, x, y, number, side):
    best = reverse(geocoder, x, y).best
    assert (best.street, best.number, best.side) == ("OAK ST", number, side)


def test_a_road_without_numbers_gives_its_name_and_the_place_on_it(geocoder):
    best = reverse(geocoder, 50, 3400).best
    assert (best.matched_address, best.number, best.score, place(best)) == ("RAMP, ADA", None, 85, (50, 3000))


def test_nothing_beyond_800_metres_is_offered(geocoder):
    answer = reverse(geocoder, 700, 3700)
    assert (answer.status, answer.candidates) == ("unmatched", ())
    assert answer.message.startswith("No road or address point is within 2,625 ft.")


def test_a_typed_position_may_have_its_longitude_first(geocoder):
    best = geocoder.locate("{:.6f}, {:.6f}".format(*degrees(100, 60))).best
    assert (best.number, best.reasons[-1]) == (11, "the position was read with its longitude first")


def test_a_position_that_is_not_on_earth_is_unmatched(geocoder):
    assert geocoder.reverse(longitude=500, latitude=500).status == "unmatched"
