import pandas as pd
import pyogrio
import pytest
import shapely

from geocoder import Geocoder
from msag.addressing.lists import geocode_file, write_results
from tests.counties import area, block, degrees, metres, point, road, write_gis, write_lines

ROADS = [
    block("OAK ST", 0, ALIAS="OLD MILL RD"),
    block("OAK ST", 1),
    block("OAK ST", 3),
    road("FIRST AVE", (99, 1), (98, 2), ((200, -200), (200, 0))),
    block("N MAIN ST", 0, 500),
    block("S MAIN ST", 1, 600),
    block("SAINT JOHN ST", 0, 700),
    block("MCDONALD RD", 0, 800),
    block("HWY 54", 0, 900),
    block("COUNTY RD 1545", 0, 1000),
    block("21ST ST", 0, 1100),
    block("ELMWOOD DR", 0, 1200),
    block("ELMWOOD DR", 0, 9000, town="ROFF", esn="202"),
    block("TWICE RD", 0, 1300),
    block("TWICE RD", 0, 1400),
    block("BORDER RD", 0, 1500),
    road("LINE RD", (0, 0), (0, 0), ((0, 1500), (200, 1500))),
]
POINTS = [
    point(11, "OAK ST", (20, 90), PLACEMENT="Structure", LANDMARK="City Library"),
    point(11, "OAK ST", (20, 5), PLACEMENT="PropertyAccess"),
    point(11, "OAK ST", (30, 90), HOUSE_SUF="A"),
    point(11, "OAK ST", (40, 90), UNIT="APT 2"),
]


@pytest.fixture(scope="module")
def geocoder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("county")
    markers = [{"ROUTE": "HWY 54", "MILEPOST": 7, "shape": shapely.Point(50, 900)}]
    path = write_gis(
        folder, roads=ROADS, points=POINTS, fire=[area(-99, -99, 999, 999, NAME="Ada Fire")], mile_markers=markers
    )
    return Geocoder.open(path, aliases=write_lines(folder / "aliases.csv", "Alias,Street", "THE STRIP,HWY 54"))


def place(answer):
    return pytest.approx(metres(answer.best.longitude, answer.best.latitude), abs=0.2)


@pytest.mark.parametrize(
    ("text", "method", "at"),
    [
        ("11 Oak St", "point", (20, 90)),
        ("11A Oak St", "point", (30, 90)),
        ("11 Oak St #2", "point", (40, 90)),
        ("11 Oak St Apt 9", "point", (20, 90)),
        ("1 Oak St", "centerline", (10, 10)),
        ("50 Oak St", "centerline", (100, -10)),
        ("199 Oak St, Ada", "centerline", (390, 10)),
        ("99 First Ave", "centerline", (190, -190)),
        ("city library", "landmark", (20, 90)),
        ("Hwy 54 MM 7", "milepost", (50, 900)),
        *((f"Oak St {joint} First Ave", "intersection", (200, 0)) for joint in ("&", "/", "AND", "at", "@")),
    ],
)
def test_each_locator_finds_its_place(geocoder, text, method, at):
    answer = geocoder.locate(text)
    assert (answer.best.method, place(answer)) == (method, at)


@pytest.mark.parametrize(
    ("text", "street", "reason"),
    [
        ("5 1st Avenue", "FIRST AVE", "spelling variant"),
        ("5 St John St", "SAINT JOHN ST", "spelling variant"),
        ("5 Mc Donald Rd", "MCDONALD RD", "spelling variant"),
        ("5 Highway 54", "HWY 54", "spelling variant"),
        ("5 Old Mill Rd", "OAK ST", "alias"),
        ("5 The Strip", "HWY 54", "alias"),
        ("5 Line Rd", "BORDER RD", "alias"),
        ("5 McDonlad Rd", "MCDONALD RD", "typo"),
        ("5 McDonald", "MCDONALD RD", "type was left out"),
    ],
)
def test_variants_aliases_and_typos_are_labelled_and_score_lower(geocoder, text, street, reason):
    best = geocoder.locate(text).best
    assert best.street == street and reason in best.reasons[0] and best.score < geocoder.locate("5 OAK ST").best.score


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("5 Twice Rd", "Overlapping"),
        ("5 Elmwood Dr", "more than one community"),
        ("5 Main St", "direction is missing"),
    ],
)
def test_what_could_be_two_places_is_ambiguous(geocoder, text, why):
    answer = geocoder.locate(text)
    assert (answer.status, answer.best) == ("ambiguous", None) and why in answer.message and answer.candidates


@pytest.mark.parametrize(
    "text",
    [
        "5 1st St",
        "5 County Rd 1554",
        "5 Hwy 45",
        "105 N Main St",
        "5 Oak Ct",
        "5 Oaf St",
        "5 Oak St, Roff",
        "5 Oak St, Tulsa",
        "105 Old Mill Rd",
        "Hwy 54 MM 8",
        "Oak St",
        "",
        "x" * 999,
    ],
)
def test_another_street_number_or_town_is_never_guessed(geocoder, text):
    assert geocoder.locate(text).status == "unmatched"


def test_a_number_in_a_gap_gets_the_nearest_ranges(geocoder):
    assert [each.matched_address for each in geocoder.locate("251 Oak St").candidates] == [
        "101-199 OAK ST (odd), ADA",
        "301-399 OAK ST (odd), ADA",
    ]


def test_an_answer_names_its_feature_side_zone_and_agencies(geocoder):
    best = geocoder.locate("150 Oak St").best
    assert (best.layer, best.feature_id, best.side, best.community, best.esn, best.fire) == (
        "roads",
        "2",
        "right",
        "ADA",
        "101",
        "Ada Fire",
    )
    assert geocoder.locate("5 Elmwood Dr Roff").best.esn == "202"


@pytest.mark.parametrize(
    ("at", "address"),
    [
        ((21, 88), "11 OAK ST, ADA"),
        ((302, -20), "150 OAK ST, ADA"),
        ((390, 8), "199 OAK ST, ADA"),
        ((50_000, 0), None),
    ],
)
def test_reverse_geocoding_prefers_a_near_point_then_the_side_of_the_road(geocoder, at, address):
    longitude, latitude = degrees(*at)
    best = geocoder.reverse(longitude=longitude, latitude=latitude).best
    assert (best and best.matched_address) == address


def test_completion_offers_only_streets_that_have_the_number(geocoder):
    assert geocoder.complete("105 ma") == ["105 S MAIN ST, ADA"]
    assert geocoder.complete("5 elmwood dr, r") == ["5 ELMWOOD DR, ROFF"]
    assert geocoder.complete("oak st & fi") == ["OAK ST & FIRST AVE"]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "gpkg", "geojson"])
def test_a_batch_keeps_every_row_and_column_but_not_subscribers(geocoder, tmp_path, ending):
    source = write_lines(
        tmp_path / "in.csv",
        "Customer,No,Street,esn,Note",
        "JO DOE,11,OAK ST,007,a",
        "AL ROE,,,8,b",
        "JO DOE,5,TWICE RD,9,c",
    )
    write_results(tmp_path / f"out.{ending}", geocode_file(geocoder, source, {}))
    readers = {
        "csv": lambda path: pd.read_csv(path, dtype=str),
        "xlsx": lambda path: pd.read_excel(path, dtype=str, engine="calamine"),
    }
    table = readers.get(ending, lambda path: pyogrio.read_arrow(path)[1].to_pandas())(tmp_path / f"out.{ending}")
    assert list(table.columns[:5]) == ["No", "Street", "input_esn", "Note", "row"]
    assert table[["input_esn", "status"]].values.tolist() == [
        ["007", "matched"],
        ["8", "unmatched"],
        ["9", "ambiguous"],
    ]
    assert table.longitude.notna().tolist() == [True, False, False]


def test_a_plain_list_of_addresses_keeps_its_commas_and_its_first_line(geocoder, tmp_path):
    results = geocode_file(geocoder, write_lines(tmp_path / "in.txt", "11 Oak St, Ada", "5 Elmwood Dr, Roff, OK"), {})
    assert results.matched_address.tolist() == ["11 OAK ST, ADA", "5 ELMWOOD DR, ROFF"]


def test_the_countys_own_division_of_a_name_is_used(tmp_path):
    geocoder = Geocoder.open(write_gis(tmp_path, roads=[road("SOUTH RIDGE", TYPE="RD")]))
    assert [(each.street.pre_dir, each.street.name) for each in geocoder.parse("5 SOUTH RIDGE RD")] == [
        ("", "South Ridge")
    ]
