import pytest
import shapely

from geocoder import Geocoder
from tests.counties import block, write_gis
from tests.geocoder.search.asking import doubts, geocoder_of, matched

STREETS = [
    "N MAIN ST", "JACKSON AVE", "BROADWAY", "09TH ST", "E 44TH HALF ST", "N 40 W", "LINE ST", "ZINC ST", "MILE RD",
    "1/2 MILE RD", "DR MARTIN LUTHER KING JR BLVD", "GENERAL PATTON DR", "JOHN GLENN RD",
    "E ST", "NORTH ST", "AVENUE S", "NE ALBERTA", "N 8TH ST", "LAKE ADA RD",
]  # fmt: skip


@pytest.fixture(scope="module")
def gis(tmp_path_factory):
    roads = [block(street, 0, 200 * at) for at, street in enumerate(STREETS)]
    return write_gis(tmp_path_factory.mktemp("county"), roads=roads)


@pytest.fixture(scope="module")
def geocoder(gis):
    return Geocoder.open(gis)


@pytest.mark.parametrize(
    ("text", "address"),
    [
        ("5 9th St", "5 09TH ST"),
        ("5 E 44th 1/2 St", "5 E 44TH HALF ST"),
        ("5 No Main", "5 N MAIN ST"),
        ("5N Main St", "5 N MAIN ST"),
        ("5 N 40 W", "5 N 40 W"),
        ("5 Martin Luther King Blvd", "5 DR MARTIN LUTHER KING JR BLVD"),
        ("5 Rev. Dr. MLK, Jr. Blvd", "5 DR MARTIN LUTHER KING JR BLVD"),
        ("5 Gen Patton Dr", "5 GENERAL PATTON DR"),
        ("5 Senator John Glenn Rd", "5 JOHN GLENN RD"),
        ("5 N8th St", "5 N 8TH ST"),
        ("5 N E Alberta", "5 NE ALBERTA"),
        ("5 Lake Ada", "5 LAKE ADA RD"),
        ("5 E Street", "5 E ST"),
        ("5 Patton Dr", None),
        ("5 Bishop Martin Luther King Blvd", None),
        ("5 Broadway Ct", None),
    ],
)
def test_a_street_is_found_as_people_say_it(geocoder, text, address):
    assert matched(geocoder, text) == address


@pytest.mark.parametrize("text", ["5 East St", "5 N St", "5 Avenue South"])
def test_a_letter_is_not_the_direction_that_it_could_stand_for(geocoder, text):
    assert (matched(geocoder, text), doubts(geocoder, text)) == (None, {"letter_for_word", "interpolated"})


@pytest.mark.parametrize("text", ["5 1/2 Mile Rd", "5 Zine St"])
def test_two_readings_that_both_fit_are_ambiguous(geocoder, text):
    assert geocoder.locate(text).status == "ambiguous"


@pytest.mark.parametrize(
    ("text", "known", "status", "doubt"),
    [
        ("5 Jakson Ave", "Jakson Avenue", "unmatched", "known_street"),
        ("5 Main St", "S MAIN ST", "ambiguous", "known_rival"),
    ],
)
def test_a_street_that_a_carrier_knows_is_not_taken_for_another(gis, geocoder, text, known, status, doubt):
    informed = Geocoder.open(gis, known_streets=[known, "NORTH MAIN STREET", None])
    assert (geocoder.locate(text).status, informed.locate(text).status) == ("matched", status)
    assert doubt in doubts(informed, text)
    assert matched(informed, "5 N Main") == "5 N MAIN ST"


def test_an_official_name_finds_only_its_own_segments(tmp_path):
    ranges = {"FromAddr_L": 1, "ToAddr_L": 99, "FromAddr_R": 2, "ToAddr_R": 98}
    name = {"LSt_Name": "I 70", "St_PreTyp": "Interstate", "St_Name": "70"}
    roads = [
        name | ranges | {"RCL_NGUID": way, "St_PosMod": way, "shape": shapely.LineString([(0, y), (200, y)])}
        for way, y in (("eastbound", 0), ("westbound", 90))
    ]
    table = geocoder_of(tmp_path, roads=roads).locate_all(["5 Interstate 70 westbound", "5 I-70 EB", "5 I 70"])
    assert table.feature_id.tolist() == ["westbound", "eastbound", ""]
