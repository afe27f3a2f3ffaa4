import pytest

from geocoder.search import sites
from tests.counties import block, point
from tests.geocoder.search.asking import doubts, geocoder_of, matched, place


def door(number, x, unit="", building="", **more):
    return point(number, "OAK ST", (x, 0), UNIT=unit, BUILDING=building, **more)


POINTS = [
    *(door(1, 0, "12", "1"), door(1, 500, "2", "11"), door(1, 510, "3", "11"), door(1, 900, "3", "C")),
    *(door(3, 0, "LOT 4"), door(3, 300, "APT 4"), door(3, 150)),
    *(door(5, 0, "1"), door(5, 20, "2"), door(5, 40, "3")),
    *(door(7, 0, "1"), door(7, 5, "2", esn="102")),
    *(door(9, 0, FLOOR="1"), door(9, 9, FLOOR="2")),
    door(11, 0, HOUSE_SUF="A"),
    door(13, 0, HOUSE_SUF="1/2"),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    return geocoder_of(tmp_path_factory.mktemp("county"), points=POINTS)


@pytest.mark.parametrize(
    ("text", "address", "x", "reasons"),
    [
        ("1 Oak St Bldg 11 Apt 2", "1 OAK ST BLDG 11 #2", 500, {"exact"}),
        ("1 Oak St Apt 012", "1 OAK ST BLDG 1 #12", 0, {"exact"}),
        ("1 Oak St #C-3", "1 OAK ST BLDG C #3", 900, {"exact"}),
        ("1 Oak St #11-3", "1 OAK ST BLDG 11 #3", 510, {"exact"}),
        ("1 Oak St Bldg C", "1 OAK ST BLDG C", 900, {"cluster"}),
        ("1 Oak St Bldg C Apt 2", "1 OAK ST BLDG C", 900, {"unit", "cluster"}),
        ("3 Oak St Apt 4", "3 OAK ST APT 4", 300, {"exact"}),
        ("3 Oak St Suite 4", "3 OAK ST", 150, {"unit", "primary"}),
        ("5 Oak St", "5 OAK ST", 20, {"cluster"}),
        ("5 Oak St Bldg 2 Apt 3", "5 OAK ST #3", 40, {"building"}),
        ("9 Oak St 2nd Floor", "9 OAK ST FL 2", 9, {"exact"}),
        ("11 Oak St", "11 OAK ST", 0, {"suffix_left_out"}),
    ],
)
def test_a_unit_gets_its_own_point_or_one_that_is_said_to_stand_for_it(geocoder, text, address, x, reasons):
    assert (matched(geocoder, text), doubts(geocoder, text)) == (address, reasons)
    assert place(geocoder.locate(text).best) == (x, 0)


@pytest.mark.parametrize(
    "text", ["1 Oak St", "1 Oak St Apt 112", "1 Oak St Apt 3", "1 Oak St Bldg 4 Apt 2", "3 Oak St #4", "7 Oak St Apt 9"]
)
def test_points_far_apart_or_in_two_zones_stand_for_nothing(geocoder, text):
    assert geocoder.locate(text).status == "ambiguous"


def test_another_suffix_is_another_house(geocoder):
    assert (matched(geocoder, "11B Oak St"), doubts(geocoder, "11B Oak St")) == (None, {"other_suffix"})


def test_a_number_is_not_its_half_numbered_neighbor(geocoder, tmp_path):
    assert (matched(geocoder, "13 Oak St"), doubts(geocoder, "13 Oak St")) == (None, {"half_number"})
    with_road = geocoder_of(tmp_path, points=POINTS, roads=[block("OAK ST", 0)])
    assert (matched(with_road, "13 Oak St"), doubts(with_road, "13 Oak St")) == ("13 OAK ST", {"interpolated"})
    assert with_road.locate("13 1/2 Oak St").best.method == "point"


@pytest.mark.parametrize("fraction", ["1/2", "3/4"])
def test_a_half_number_is_not_its_whole_numbered_neighbor(geocoder, tmp_path, fraction):
    text = f"3 {fraction} Oak St"
    assert (matched(geocoder, text), doubts(geocoder, text)) == (None, {"half_number"})
    assert geocoder.locate_all([text]).status.tolist() == ["unmatched"]
    with_road = geocoder_of(tmp_path, points=POINTS, roads=[block("OAK ST", 0)])
    assert (matched(with_road, text), doubts(with_road, text)) == (f"3 {fraction} OAK ST", {"interpolated"})


def test_each_of_many_units_is_read_once_however_many_ask(tmp_path, monkeypatch):
    geocoder = geocoder_of(tmp_path, points=[door(1, at, str(at)) for at in range(1, 301)])
    read = []
    inside_of = sites.inside_of
    monkeypatch.setattr(sites, "inside_of", lambda points, row: read.append(row) or inside_of(points, row))
    table = geocoder.locate_all(f"1 Oak St Apt {at}" for at in range(1, 601))
    assert table.status.tolist() == ["matched"] * 300 + ["ambiguous"] * 300
    assert len(read) == 300
