import pandas as pd
import pytest

from geocoder.search.geocode import Geocoder
from msag.addressing.review import Decision, Finder, Way, outcome_of
from msag.addressing.spots import at_positions
from tests.counties import area, degrees, gis_of, point

ZONES = [area(-50, -50, 100, 50, ESN="101", Law="POLICE"), area(100, -50, 3000, 50, ESN="202", Law="SHERIFF")]
HOUSE = [point(5, "OAK ST", at=(90, 0))]


def finder_of(folder, **layers):
    gis = gis_of(folder, points=HOUSE, **layers)
    return Finder(Geocoder(gis), gis)


@pytest.fixture(scope="module")
def finder(tmp_path_factory):
    return finder_of(tmp_path_factory.mktemp("spots"), esn_zones=ZONES)


def typed(x, y, form="{1:.7f}, {0:.7f}"):
    return form.format(*degrees(x, y))


def in_a_list(finder, text):
    addresses = pd.Series(["5 Oak St", text], dtype="str")
    return at_positions(finder.gis, addresses, finder.geocoder.locate_all(addresses)).iloc[1].to_dict()


def looked_up(finder, text):
    return vars(finder.locate(text).best)


def corrected_to(finder, text):
    return outcome_of(Decision(way=Way.CORRECTED, about="5 X", correction=text), finder)


@pytest.mark.parametrize("way", [in_a_list, looked_up, corrected_to])
@pytest.mark.parametrize(
    ("at", "expected", "words"),
    [
        ((80, 0), ["101", "POLICE", "ADA", "5 OAK ST, ADA", 33], "The nearest address is 33 ft from"),
        ((120, 0), ["202", "SHERIFF", "", "5 OAK ST, ADA", 98], "in ESN 202, but the nearest address has ESN 101"),
        ((120, 0), ["202", "SHERIFF", "", "5 OAK ST, ADA", 98], "other agencies (law: POLICE)"),
        ((90, 70), ["", "", "", "5 OAK ST, ADA", 230], "in no ESN area"),
        ((2000, 0), ["202", "SHERIFF", "", "", None], "No road or address point is within"),
    ],
)
def test_a_position_keeps_its_place_and_has_the_areas_there(finder, way, at, expected, words):
    result = way(finder, typed(*at))
    assert [result[name] for name in ("esn", "law", "community", "matched_address", "distance_ft")] == expected
    assert (result["longitude"], result["latitude"]) == pytest.approx(degrees(*at), abs=1e-7)
    assert words in result["message"]


@pytest.mark.parametrize("x", [120, 2000])
def test_a_position_with_its_longitude_first_is_kept_the_right_way_round(finder, x):
    result = in_a_list(finder, typed(x, 0, "{:.7f}, {:.7f}"))
    assert (result["longitude"], result["latitude"]) == pytest.approx(degrees(x, 0), abs=1e-7)


@pytest.mark.parametrize("text", [typed(0, 9000), "0.0, 0.0", "0.0, 91.7"])
def test_a_position_near_nothing_and_in_no_area_is_unmatched(finder, text):
    assert in_a_list(finder, text)["status"] == finder.locate(text).status == "unmatched"


def test_without_esn_areas_the_nearest_addresses_esn_is_given_as_such(tmp_path):
    result = in_a_list(finder_of(tmp_path), typed(120, 0))
    assert (result["esn"], result["message"][:24]) == ("101", "The GIS has no ESN areas")
