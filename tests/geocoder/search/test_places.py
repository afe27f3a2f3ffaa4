import pytest
import shapely

from tests.counties import area, block, point, road
from tests.geocoder.search.asking import geocoder_of

LAYERS = {
    "roads": [block("OAK ST", 0), block("OAK ST", 1, esn="7"), road("ELM ST", line=((0, 0), (0, 200)))],
    "points": [point(11, "OAK ST"), point(13, "OAK ST", esn="")],
    "mile_markers": [{"ROUTE": "HWY 54", "MILEPOST": 7, "shape": shapely.Point(50, 900)}],
    "zones": [area(-99, -99, 999, 99, ESN="55")],
    "fire": [area(-99, -99, 250, 999, NAME="Ada Fire")],
}


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), **LAYERS)


def test_each_hit_names_its_own_feature_and_side(geocoder):
    table = geocoder.locate_all(["150 Oak St", "13 Oak St", "Hwy 54 MM 7", "5 Oak St", "Elm St & Oak St"])
    assert table[["layer", "feature_id", "side"]].values.tolist() == [
        ["roads", "2", "right"],
        ["points", "2", ""],
        ["markers", "1", ""],
        ["roads", "1", "left"],
        ["roads", "3", ""],
    ]


def test_the_esn_is_the_features_own_or_else_its_areas_in_three_digits(geocoder):
    table = geocoder.locate_all(["11 Oak St", "150 Oak St", "13 Oak St", "Hwy 54 MM 7"])
    assert table.esn.tolist() == ["101", "007", "055", ""]


def test_the_agency_is_that_of_the_place_and_not_of_the_segment(geocoder):
    assert geocoder.locate_all(["101 Oak St", "199 Oak St"]).fire.tolist() == ["Ada Fire", ""]
