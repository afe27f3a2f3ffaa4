import pytest

from tests.counties import block, point, road, write_lines
from tests.msag.rehearsal.counties import everywhere, rehearsal_of, said, strip


def nena(name, legacy, town="ADA", city="Ada", y=0, **more):
    street, kind = legacy.rsplit(" ", 1)
    names = {"St_Name": name, "St_PosTyp": "Street", "LSt_Name": street, "LSt_Typ": kind}
    ranges = {"FromAddr_L": 1, "ToAddr_L": 99, "FromAddr_R": 2, "ToAddr_R": 98, "Valid_L": "", "Valid_R": "Y"}
    zone = {"MSAGComm": town, "IncMuni": city, "ESN": more.pop("esn", "101")}
    sides = {f"{field}_{hand}": value for field, value in zone.items() for hand in "LR"}
    return names | ranges | sides | {"shape": block("", 0, y=y)["shape"]} | more


def test_each_failure_names_its_parts(tmp_path):
    roads = [
        *(block("OAK ST", 0), block("OAK ST", 1, town="BEA"), block("ELM ST", 0, y=100)),
        *(block("ASH ST", 0, y=200), road("ASH ST", (51, 149), (52, 148), ((200, 200), (400, 200)))),
    ]
    points = [point(301, "OAK ST", SUFFIX="A"), point(7, "OAK ST", SUFFIX=""), point(7, "OAK ST", (90, 15), SUFFIX="")]
    expected = {
        "5,OAK ST": "valid||side",
        "5,OAK ST,ADA,999": "valid||side",
        "301,OAK ST,ADA,101,A": "valid||point",
        "5,OAK STREET": "unknown_street|street type|",
        ",OAK ST": "unreadable|number|",
        "5,": "unreadable|street|",
        "105,OAK ST": "other_community|community|nearest",
        "5,ELM ST,,101": "other_community|community|nearest",
        "905,ELM ST,BEA,101": "other_community|number; community|",
        "905,ELM ST": "unknown_number|number|nearest",
        "301,OAK ST": "unknown_suffix|suffix|nearest",
        "7,OAK ST": "several_points|number|nearest",
        "61,ASH ST": "several_sides|number|nearest",
    }
    rehearsal = rehearsal_of(tmp_path, list(expected), roads=roads, points=points, **everywhere())
    answers = zip(
        rehearsal.found.cause.replace("", "valid"), said(rehearsal, "invalid_parts", "placed_by"), strict=True
    )
    assert dict(zip(expected, map("|".join, answers), strict=True)) == expected
    assert set(said(rehearsal, "validation", "route", "psap")[3:]) == {"invalid|none|"}
    assert said(rehearsal, "explanation")[6] == "The GIS does not have 105 OAK ST in ADA. It has it in BEA."


def test_an_unknown_street_names_its_part_only_if_all_its_namesakes_differ_in_it(tmp_path):
    roads = [
        block(name, 0, y=90 * at) for at, name in enumerate(["OAK ST", "N ELM ST", "S ELM ST", "ASH LN", "W ASH ST"])
    ]
    ali = ["5,OAK AVE", "5,ELM ST", "5,N OAK AVE", "5,ASH ST", "5,OAT ST"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=roads, **everywhere())
    assert said(rehearsal, "invalid_parts") == [
        *("street type", "street direction", "street type; street direction", "street", "street")
    ]
    assert said(rehearsal, "explanation")[1::3] == [
        "No road or point has the legacy name ELM ST. The GIS has N ELM ST, S ELM ST.",
        "No road or point has the legacy name OAT ST.",
    ]


def test_an_address_in_another_state_is_not_valid(tmp_path):
    lines = [f"555000000{at},5,OAK ST,ADA,101,{state}" for at, state in enumerate(["OK", "ks", ""])]
    ali = write_lines(tmp_path / "ali.csv", "TN,NUMBER,STREET,COMMUNITY,ESN,STATE", *lines)
    rehearsal = rehearsal_of(tmp_path, ali, roads=[block("OAK ST", 0, STATE_L="OK", STATE_R="OK")], **everywhere())
    assert said(rehearsal, "validation", "invalid_parts") == ["valid|", "invalid|state", "valid|"]


def test_a_side_whose_valid_is_n_validates_only_by_a_point(tmp_path):
    roads = [nena("Oak", "OAK ST", Valid_L="N"), nena("Elm", "ELM ST", y=100)]
    ali = ["5,OAK ST", "7,OAK ST", "6,OAK ST", "5,ELM ST"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=roads, points=[point(7, "OAK ST")], **everywhere())
    assert said(rehearsal, "validation", "official_address") == [
        "invalid|5 OAK STREET, ADA",
        "valid|7 OAK STREET, ADA",
        "valid|6 OAK STREET, ADA",
        "valid|5 ELM STREET, ADA",
    ]
    assert rehearsal.routes.cause[0] == "needs_point"


def test_an_address_must_be_unique_under_its_official_name_and_civic_zone(tmp_path):
    roads = [
        *(nena("First", "1ST ST"), nena("First", "FIRST ST", y=100)),
        *(nena("Oak", "OAK ST", y=200), nena("Oak", "OAK ST", city="Bea", y=300, esn="102")),
        *(nena("Elm", "ELM ST", y=-100), nena("Elm", "ELM ST", town="BEA", city="Bea", y=-200)),
    ]
    ali = ["5,1ST ST", "5,OAK ST,ADA,102", "5,OAK ST,ADA,103", "5,ELM ST,BEA,101"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=roads, **everywhere())
    assert rehearsal.found.cause.tolist() == ["several_sides", "", "several_addresses", ""]
    assert said(rehearsal, "official_address") == ["5 FIRST STREET, ADA", "5 OAK STREET, BEA", "", "5 ELM STREET, BEA"]


def test_without_msag_communities_the_municipality_tells_two_towns_apart(tmp_path):
    roads = [nena("Oak", "OAK ST", ""), nena("Oak", "OAK ST", "", "Bea", y=100), nena("Elm", "ELM ST", "", y=200)]
    ali = ["5,OAK ST,BEA,101", "5,ELM ST,BEA,101", "5,ELM ST,CY,101"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=roads, **everywhere())
    assert said(rehearsal, "official_address", "invalid_parts", "unchecked_parts") == [
        "5 OAK STREET, BEA||",
        "|community|",
        "5 ELM STREET, ADA||community",
    ]


def test_a_point_without_a_community_is_not_taken_for_another_towns_house(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 0, y=300, town="BEA")]
    points = [point(5, "OAK ST", (10, 315), town=""), *(point(7, "OAK ST", (14, y), town="") for y in (15, 315))]
    ali = ["5,OAK ST", "5,OAK ST,BEA,101", "7,OAK ST", "7,OAK ST,BEA,101"]
    rehearsal = rehearsal_of(tmp_path, ali, roads=roads, points=points, **everywhere())
    assert rehearsal.found.point.tolist() == [-1, 0, 1, 2]
    assert set(rehearsal.routes.validation) == {"valid"}


def test_an_esn_does_not_make_an_address_unique(tmp_path):
    roads = [block("OAK ST", 0, town=""), block("OAK ST", 0, y=300, town="", esn="102")]
    assert rehearsal_of(tmp_path, ["5,OAK ST"], roads=roads).routes.cause[0] == "several_sides"


@pytest.fixture(scope="module")
def at_units(tmp_path_factory):
    def unit(number, x, unit="", building="", placement="Structure"):
        return point(number, "OAK ST", (x, 15), UNIT=unit, BUILDING=building, PLACEMENT=placement)

    points = [
        *(unit(1, 10), unit(1, 20, "APT 1"), unit(1, 150, "APT 2"), unit(1, 30, "LOT 2"), unit(1, 160, building="C")),
        *(unit(3, 40, "APT 1"), unit(3, 50, "APT 2")),
        *(unit(5, 90, "APT 1"), unit(5, 110, "APT 2")),
        *(unit(7, 60, placement="Property Access"), unit(7, 170)),
        *(unit(9, 70, "APT 1"), unit(9, 75, "APT 1"), unit(9, 80, "APT 2")),
    ]
    asked = ["1,", "1,APT 02", "1,LOT 2", "1,#1", "1,APT 9", "1,BLDG C APT 4", "3,", "5,", "5,APT 1", "7,"]
    asked += ["9,APT 1", "9,APT 2"]
    folder = tmp_path_factory.mktemp("units")
    lines = [f"{5550000001 + at},{each},OAK ST,ADA,101" for at, each in enumerate(asked)]
    ali = write_lines(folder / "ali.csv", "TN,NUMBER,UNIT,STREET,COMMUNITY,ESN", *lines)
    zones = [strip(0, 100, ESN="101", FIRE="West"), strip(100, 200, ESN="102", FIRE="East")]
    rehearsal = rehearsal_of(folder, ali, points=points, esn_zones=zones)
    answers = zip(rehearsal.found.point, said(rehearsal, "cause", "unchecked_parts"), strict=True)
    return dict(zip(asked, answers, strict=True))


@pytest.mark.parametrize(
    ("asked", "its_point", "answer"),
    [
        ("1,", 0, "as_today|"),
        ("1,APT 02", 2, "other_fire|"),
        ("1,LOT 2", 3, "as_today|"),
        ("1,#1", 1, "as_today|"),
        ("1,APT 9", 0, "as_today|unit"),
        ("1,BLDG C APT 4", 4, "other_fire|unit"),
        ("3,", 5, "as_today|"),
        ("5,", 7, "divided_site|"),
        ("5,APT 1", 7, "as_today|"),
        ("7,", 10, "other_fire|"),
        ("9,APT 1", 11, "several_points|"),
        ("9,APT 2", 13, "as_today|"),
    ],
)
def test_a_telephone_is_at_its_unit_else_its_building_else_its_site(at_units, asked, its_point, answer):
    assert at_units[asked] == (its_point, answer)
