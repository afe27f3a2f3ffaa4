import pytest
import shapely

from tests.counties import block, degrees, point, road
from tests.geocoder.search.asking import geocoder_of, offered, place

ROADS = [
    block("OAK ST", 0),
    block("OAK ST", 0, 9000, town="ROFF", esn="202"),
    road("FIRST AVE", (99, 1), (98, 2), ((200, -200), (200, 0))),
    block("SAINT JOHN ST", 0, 700),
    block("MAPLE RD", 0, 800),
    block("MARPLE RD", 0, 900),
]
POINTS = [
    point(11, "OAK ST", (20, 90), LANDMARK="City Library"),
    point(13, "OAK ST", (60, 90), LANDMARK="7 Maple Rd"),
    point(15, "OAK ST", (80, 90), LANDMARK="700 Maple Rd"),
    point(5, "MARPLE RD", (10, 915)),
    point(5, "ST JOHN ST", (10, 790)),
]
MARKERS = [{"ROUTE": "HWY 54", "MILEPOST": 7, "shape": shapely.Point(50, 900)}]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), roads=ROADS, points=POINTS, mile_markers=MARKERS)


@pytest.mark.parametrize(
    ("text", "method", "at"),
    [
        ("{1:.6f},{0:.6f}".format(*degrees(21, 88)), "point", (20, 90)),
        ("Hwy 54 MM 7", "milepost", (50, 900)),
        ("Oak St & First Ave", "intersection", (200, 0)),
        ("11 Oak St, Ada", "point", (20, 90)),
        ("50 Oak St, Ada", "centerline", (100, -10)),
        ("99 Frist Ave", "centerline", (190, -190)),
        ("city library", "landmark", (20, 90)),
    ],
)
def test_each_kind_of_text_reaches_its_locator(geocoder, text, method, at):
    best = geocoder.locate(text).best
    assert (best.method, place(best)) == (method, at)


def test_a_point_displaces_the_range_in_its_own_community_only(geocoder):
    assert offered(geocoder.locate("11 Oak St")) == [("11 OAK ST, ADA", 100), ("11 OAK ST, ROFF", 95)]


def test_a_point_displaces_the_range_of_its_street_spelled_another_way(geocoder):
    assert offered(geocoder.locate("5 Saint John St")) == [("5 ST JOHN ST, ADA", 98)]


def test_a_range_on_the_street_named_comes_before_a_point_on_a_look_alike(geocoder):
    assert offered(geocoder.locate("5 Maple Rd")) == [("5 MAPLE RD, ADA", 95)]


def test_a_landmark_is_tried_only_when_the_streets_fail(geocoder):
    assert geocoder.locate("7 Maple Rd").best.method == "centerline"
    assert geocoder.locate("700 Maple Rd").best.method == "landmark"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Oak St", "The street is known, but a house number is needed."),
        ("Birch St", "No street or landmark has this name."),
        ("", "There is no street address here."),
        ("PO Box 5", "There is no street address here."),
    ],
)
def test_text_without_a_house_says_what_it_lacks(geocoder, text, message):
    answer = geocoder.locate(text)
    assert (answer.status, answer.message, answer.candidates) == ("unmatched", message, ())


def test_unreadable_text_gets_the_parsers_problem(geocoder):
    answer = geocoder.locate("x" * 999)
    assert answer.status == "unmatched"
    assert answer.message == answer.parsed.problem != ""


@pytest.mark.parametrize(("point_town", "road_town"), [("", "ROFF"), ("ROFF", "")])
def test_a_point_displaces_the_range_if_either_has_no_community(tmp_path, point_town, road_town):
    roads = [block("OAK ST", 0, town=road_town), block("ELM ST", 0, 500)]
    points = [point(5, "OAK ST", town=point_town), point(5, "ELM ST", town="BYNG")]
    answer = geocoder_of(tmp_path, roads=roads, points=points).locate("5 Oak St")
    assert [each.method for each in answer.candidates] == ["point"]


def test_an_alias_does_not_reach_the_points_on_other_blocks(tmp_path):
    roads = [block("OAK ST", 0, ALIAS="OLD MILL RD"), block("OAK ST", 1)]
    geocoder = geocoder_of(tmp_path, roads=roads, points=[point(5, "OAK ST"), point(105, "OAK ST")])
    assert geocoder.locate_all(["5 Old Mill Rd", "105 Old Mill Rd"]).method.tolist() == ["point", ""]


def test_a_number_with_a_prefix_is_another_number(geocoder):
    table = geocoder.locate_all(["W11 Oak St, Ada", "W50 Oak St, Ada"])
    assert table.message.tolist() == ["OAK ST has no number W11.", "OAK ST has no number W50."]


def test_a_prefix_is_read_as_the_county_writes_it(tmp_path):
    points = [point(1, "OAK ST") | {"HOUSE_NUM": number} for number in ("N4120", "W180N8085", "27W245")]
    geocoder = geocoder_of(tmp_path, points=points)
    table = geocoder.locate_all(["N 4120 Oak St", "W 180 N 8085 Oak St", "27 W 245 Oak St", "4120 Oak St"])
    assert table.matched_address.tolist() == ["N4120 OAK ST, ADA", "W180N8085 OAK ST, ADA", "27W245 OAK ST, ADA", ""]
    assert geocoder.locate("N4120 Oak St").best.prefix == "N"
    assert geocoder.complete("N4120 O") == ["N4120 OAK ST, ADA"]


def test_a_hyphenated_number_is_one_number_where_the_county_numbers_so(tmp_path):
    geocoder = geocoder_of(tmp_path, roads=[road("KELU ST", ("94-01", "94-99"), ("94-02", "94-98"))])
    table = geocoder.locate_all(["94-05 Kelu St", "95-05 Kelu St", "94 Kelu St"])
    assert table.matched_address.tolist() == ["94-05 KELU ST, ADA", "", ""]


def test_a_list_takes_whatever_one_look_up_does(geocoder):
    texts = ["{1:.6f},{0:.6f}".format(*degrees(21, 88)), "Hwy 54 MM 7", "corner of Oak & First", "city library"]
    assert geocoder.locate_all(texts).method.tolist() == ["point", "milepost", "intersection", "landmark"]
