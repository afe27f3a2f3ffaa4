import pytest
import shapely

from tests.counties import point
from tests.geocoder.search.asking import geocoder_of, offered, place

MARKERS = [
    {"ROUTE": "HWY 54", "MILEPOST": 6, "shape": shapely.Point(600, 0)},
    {"ROUTE": "HWY 54", "MILEPOST": 7, "shape": shapely.Point(700, 0)},
    {"ROUTE": "HWY 54", "MILEPOST": 10, "shape": shapely.Point(1000, 0)},
    {"ROUTE": "HWY 45", "MILEPOST": 8, "shape": shapely.Point(0, 800)},
    {"ROUTE": "I 40 EB", "MILEPOST": 12, "shape": shapely.Point(0, 2000)},
    {"ROUTE": "I 40 WB", "MILEPOST": 12, "shape": shapely.Point(0, 2100)},
    {"ROUTE": "I 40 WB", "MILEPOST": 13, "shape": shapely.Point(1600, 2100)},
]
POINTS = [point(1, "HWY 54", (250, 0), MILEPOST="MM 2.5"), point(3, "HWY 54")]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), points=POINTS, mile_markers=MARKERS)


@pytest.mark.parametrize(
    ("text", "address", "layer", "at"),
    [
        ("Highway 54 MM 7", "HWY 54 MILE 7", "markers", (700, 0)),
        ("Hwy 54 MM 2.5", "HWY 54 MILE 2.5", "points", (250, 0)),
    ],
)
def test_a_marker_is_found_in_either_layer(geocoder, text, address, layer, at):
    best = geocoder.locate(text).best
    assert (best.matched_address, best.layer, place(best)) == (address, layer, at)


def test_a_mile_without_a_marker_gets_its_routes_nearest_two(geocoder):
    answer = geocoder.locate("Hwy 54 MM 8.5")
    assert (answer.status, answer.message) == ("unmatched", "No mile marker on this route has that mile.")
    assert offered(answer) == [("HWY 54 MILE 7", 40), ("HWY 54 MILE 10", 40)]


@pytest.mark.parametrize(
    ("text", "status", "first"),
    [
        ("I-40 EB MM 12", "matched", ("I 40 EB MILE 12", 100)),
        ("I-40 MM12 westbound", "matched", ("I 40 WB MILE 12", 100)),
        ("westbound on I-40 at mile marker 12", "matched", ("I 40 WB MILE 12", 100)),
        ("MM 12 I-40 East", "matched", ("I 40 EB MILE 12", 100)),
        ("I-40 MM 12", "ambiguous", ("I 40 EB MILE 12", 100)),
        ("I-40 EB MM 13", "unmatched", ("I 40 WB MILE 13", 55)),
        ("Hwy 54 NB MM 7", "matched", ("HWY 54 MILE 7", 98)),
        ("Route 54 MM 7", "matched", ("HWY 54 MILE 7", 96)),
    ],
)
def test_a_direction_of_travel_chooses_between_markers(geocoder, text, status, first):
    answer = geocoder.locate(text)
    assert (answer.status, offered(answer)[0]) == (status, first)


def test_a_county_without_markers_has_none_to_offer(tmp_path):
    answer = geocoder_of(tmp_path, points=[point(3, "HWY 54")]).locate("Hwy 54 MM 7")
    assert (answer.status, answer.candidates) == ("unmatched", ())
