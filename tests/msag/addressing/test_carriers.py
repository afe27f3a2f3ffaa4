import pytest

from geocoder import Geocoder
from msag.addressing.carriers import carriers_streets
from msag.compare.inputs import Inputs
from tests.counties import ali_file, block, gis_of, msag_file
from tests.geocoder.search.asking import matched

STREETS = [
    "CEDAR LN", "OAK RD", "ELM ST", "ASH ST", "FIR ST", "COUNTY RD 9", "COUNTY RD 8", "JOHN SMITH RD", "CHANNING ST",
    "KESTREL DR", "JACKSON ST", "JACKSON DR", "YEW ST",
]  # fmt: skip
MSAG = [
    *(f"{street},1,99,B" for street in ("CEDAR LN", "OAK RD", "OAK ROAD", "ELM ST", "YEW ST", "KESTRAL DR")),
    *(f"{street},1,99,B" for street in ("COUNTY RD 9", "COUNTY HWY 9", "COUNTY HWY 8", "CHANNING ST", "CHANNING PL")),
    *(f"{street},1,99,B" for street in ("JOHN SMITH RD", "JOHN SMITH JR RD", "JACKSON ST", "JACKSON")),
    "CEDAR LANE,1,49,O,BEA,202",
    "ASH ST,1,99,B,RURAL,101",
    "FIR ST,1,99,B,BEA,202",
    "YEW ST,1,99,B,BEA,202",
]
ALI = ["5,ELM ST,BEA,202", "5,OAK", *(f"{number},CEDAR LN,BEA,202" for number in (5, 7, 9))]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("county")


@pytest.fixture(scope="module")
def gis(folder):
    roads = [block(street, 0, 200 * at) for at, street in enumerate(STREETS)]
    return gis_of(folder, roads=[*roads, block("YEW ST", 1, 9000, town="BEA", esn="202")])


@pytest.fixture(scope="module")
def geocoder(gis, folder):
    return Geocoder(gis, carriers_streets(Inputs(ali=(ali_file(folder, *ALI),), msag=(msag_file(folder, *MSAG),))))


@pytest.mark.parametrize(
    ("text", "street"),
    [
        ("5 County Hwy 9", "COUNTY HWY 9"),
        ("5 John Smith Jr Rd", "JOHN SMITH JR RD"),
        ("5 Kestral Drive", "KESTRAL DR"),
        ("5 Channing Pl", "CHANNING PL"),
        ("Channing Pl", "CHANNING PL"),
        ("Elm St & Channing Pl", "CHANNING PL"),
    ],
)
def test_a_street_that_only_the_carrier_has_is_said_to_be_so(geocoder, text, street):
    row = geocoder.locate_all([text]).iloc[0]
    assert row.status == "unmatched"
    assert row.message == f"The MSAG or ALI has {street}, but the GIS has no street of that name."


@pytest.mark.parametrize(
    ("text", "address"), [("5 Oak Road", "5 OAK RD"), ("5 Oak", "5 OAK RD"), ("5 County Hwy 8", "5 COUNTY RD 8")]
)
def test_the_carriers_own_wording_of_a_street_is_that_street(geocoder, text, address):
    assert matched(geocoder, text) == address


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("5 Channing", "CHANNING PL"),
        ("5 Kestral", "KESTRAL DR"),
        ("5 Jackson", "JACKSON ST"),
        ("5 Cedar Ln", "BEA"),
        ("5 Fir St", "BEA"),
    ],
)
def test_a_rival_that_the_carrier_knows_makes_an_address_ambiguous(geocoder, text, named):
    answer = geocoder.locate(text)
    assert answer.status == "ambiguous"
    assert named in answer.message


@pytest.mark.parametrize("text", ["5 Cedar Ln, Ada", "6 Cedar Ln", "51 Cedar Ln", "5 Elm St", "5 Ash St", "5 Yew St"])
def test_a_namesake_is_a_street_that_the_gis_lacks_and_that_holds_the_number(geocoder, text):
    assert geocoder.locate(text).best.community == "ADA"


def test_asking_for_the_namesake_says_who_has_it(geocoder):
    answer = geocoder.locate("5 Cedar Ln, Bea")
    assert answer.status == "unmatched"
    assert answer.message == "The MSAG or ALI has this address in BEA, but the GIS does not place it there."


def test_without_an_msag_it_takes_several_ali_addresses_to_show_a_namesake(gis, tmp_path):
    geocoder = Geocoder(gis, carriers_streets(Inputs(ali=(ali_file(tmp_path, *ALI),))))
    assert geocoder.locate_all(["5 Cedar Ln", "5 Elm St"]).status.tolist() == ["ambiguous", "matched"]
