import pytest

from msag.submission.to_do import Task
from tests.counties import area, block, degrees, gis_of, point, road
from tests.msag.checks.planted import nena
from tests.msag.submission.submitted import AGENCY, rows, tasks, translated


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """A county in a schema of its own."""
    roads = [
        road("N MacDonald Av", ID="7", ONEWAY="FT", STATUS="ACTIVE", COMMENT="Ask Jo Smith"),
        block("HWY 9 EXT", 2, ID="8", esn="91", ONEWAY="B", STATUS="ACTIVE"),
        block("OLD RD", 4, ID="9", ONEWAY="B", STATUS="RETIRED"),
    ]
    points = [point(5, "N MacDonald Av", HOUSE_SUF="A"), point(206, "HWY 9 EXT", esn="91"), point(3, "NO RD")]
    towns = [area(-50, -50, 300, 50, NAME="Ada")]
    county = [area(-50, -50, 700, 50, NAME="Pontotoc")]
    psap = [area(-50, -50, 700, 50, NAME="Ada 911")]
    folder = tmp_path_factory.mktemp("own")
    return gis_of(folder, roads=roads, points=points, municipalities=towns, counties=county, psap=psap)


@pytest.fixture(scope="module")
def as_oklahoma(own):
    return translated(own, "oklahoma")


@pytest.fixture(scope="module")
def as_tennessee(own):
    return translated(own, "tennessee", "HENRY")


def test_roads_are_written_in_the_standards_words(as_oklahoma):
    assert rows(as_oklahoma["roads"], "NGUID_RDCL", "Add_L_From", "Parity_L", "Oneway", "Esn_L", "SUBMIT") == [
        (f"urn:emergency:uid:gis:ROAD_CENTERLINE:7:{AGENCY}", 1, "ODD", "FROM TO", "101", "Y"),
        (f"urn:emergency:uid:gis:ROAD_CENTERLINE:8:{AGENCY}", 201, "ODD", "BOTH", "091", "Y"),
        (f"urn:emergency:uid:gis:ROAD_CENTERLINE:9:{AGENCY}", 401, "ODD", "BOTH", "101", "N"),
    ]


def test_a_name_keeps_its_own_capitals_and_its_legacy_spelling(own):
    fields = ("St_PreDir", "St_Name", "St_PosTyp", "LSt_PreDir", "LSt_Name", "LSt_Typ")
    assert rows(translated(own, "nena")["roads"], *fields)[0] == (
        "North",
        "MacDonald",
        "Avenue",
        "N",
        "MACDONALD",
        "AV",
    )


def test_places_come_from_the_polygons_and_are_blank_beyond_them(as_oklahoma):
    assert rows(as_oklahoma["roads"], "County_L", "City_R", "PSAP_L") == [
        ("PONTOTOC COUNTY", "ADA", "Ada 911"),
        ("PONTOTOC COUNTY", "UNINCORPORATED", "Ada 911"),
        (None, None, None),
    ]


def test_each_point_is_linked_to_the_side_that_holds_it(as_oklahoma):
    assert rows(as_oklahoma["points"], "Address", "AddSuf", "RCLMatch", "RCLSide") == [
        (5, "A", f"urn:emergency:uid:gis:ROAD_CENTERLINE:7:{AGENCY}", "LEFT"),
        (206, None, f"urn:emergency:uid:gis:ROAD_CENTERLINE:8:{AGENCY}", "RIGHT"),
        (3, None, "NO MATCH", "NO MATCH"),
    ]
    assert rows(as_oklahoma["points"], "Longitude", "Latitude")[0] == pytest.approx(degrees(10, 15), abs=1e-7)


def test_what_cannot_be_known_is_blank_and_a_countys_remarks_stay_home(as_oklahoma):
    assert rows(as_oklahoma["psap"], "ServiceURN", "ServiceURI") == [("urn:emergency:service:sos.psap", None)]
    assert rows(as_oklahoma["roads"], "Comment")[0] == (None,)
    assert "COMMENT" in as_oklahoma["roads"].unplaced


def test_tennessees_own_fields_are_derived(as_tennessee):
    assert rows(as_tennessee["roads"], "OIRID", "SEGID", "STATUS", "COUNTY_L", "ONEWAY") == [
        ("HENRY_7", "HENRY_7", 730, "PONTOTOC", "FT"),
        ("HENRY_8", "HENRY_8", 730, "PONTOTOC", None),
        ("HENRY_9", "HENRY_9", 799, None, None),
    ]
    assert rows(as_tennessee["points"], "A_SEGID", "SEG_SIDE", "ADDR_ESN")[1] == ("HENRY_8", "R", "206 HWY 9 EXT 091")


@pytest.fixture(scope="module")
def standard(tmp_path_factory):
    name = {"St_PreTyp": "United States Highway", "St_Name": "63", "St_PosTyp": "", "St_PosMod": "eastbound"}
    roads = [
        nena(NGUID="urn:emergency:uid:gis:RCL:1:ada.example", ESN_L="00091", NbrhdCom_L="deSoto  Heights", **name),
        nena(NGUID="2", Effective="2099-01-01", SpeedLimit="fast", PostCode_L="12345678"),
        nena(NGUID="3", Expire="2001-01-01", NbrhdCom_L="call 580-555-0101", St_Name="MacDonald"),
    ]
    return gis_of(tmp_path_factory.mktemp("standard"), roads=roads)


def test_what_is_written_in_the_standard_goes_out_unchanged(standard):
    layer = translated(standard, "nena")["roads"]
    fields = ("NGUID", "ESN_L", "NbrhdCom_L", "St_PreTyp", "St_PosMod")
    expected = (
        "urn:emergency:uid:gis:RCL:1:ada.example",
        "00091",
        "deSoto  Heights",
        "United States Highway",
        "eastbound",
    )
    assert rows(layer, *fields)[0] == expected
    assert [(start and start.year, end and end.year) for start, end in rows(layer, "Effective", "Expire")[1:]] == [
        (2099, None),
        (None, 2001),
    ]
    assert rows(layer, "St_Name", "NbrhdCom_L")[2] == ("MacDonald", None)
    assert rows(layer, "PostCode_L")[1] == ("12345678",)
    assert tasks(layer) == [("NbrhdCom_L", "3", Task.WITHHELD), ("SpeedLimit", "2", Task.CORRECT_TYPE)]


def test_fields_follow_their_meaning_into_another_standard(standard):
    layer = translated(standard, "nena3")["roads"]
    assert rows(layer, "St_PosMod", "Dir_Travel", "A5_L")[0] == (None, "eastbound", "deSoto  Heights")
    assert layer.output.geometry_type == "MultiLineString Z"
    assert rows(translated(standard, "tennessee")["roads"], "ESN_L", "STATUS")[0::2] == [("091", 730), (None, 799)]


@pytest.mark.parametrize(
    ("profile", "fields", "expected"),
    [
        ("nena", ("Building", "Floor", "Unit"), [("1", None, "APT 12"), ("Annex", "2", "LOT 4")]),
        ("nena3", ("Structure", "UnitPreTyp", "UnitValue"), [("1", "Apartment", "12"), ("Annex", "Lot", "4")]),
        ("tennessee", ("BUILDING", "UNIT_TYPE", "UNIT_NUM"), [("1", "APT", "12"), ("Annex", "LOT", "4")]),
    ],
)
def test_each_part_of_a_subaddress_goes_into_its_own_field(tmp_path, profile, fields, expected):
    points = [
        point(5, "OAK ST", UNIT="Bldg 1 Apt 12", BUILDING="", FLOOR=""),
        point(7, "OAK ST", UNIT="Lot 4", BUILDING="Annex", FLOOR="2"),
    ]
    assert rows(translated(gis_of(tmp_path, points=points), profile)["points"], *fields) == expected


def test_a_standard_with_no_field_for_a_prefix_never_gets_the_bare_number(tmp_path):
    gis = gis_of(tmp_path, roads=[road("OAK ST", ("N1", "N99"), ("0", "0"))], points=[point("N5", "OAK ST", (9, 9))])
    layers = translated(gis, "tennessee")
    assert rows(layers["roads"], "L_F_ADD", "L_T_ADD", "R_T_ADD") == [("N1", "N99", "0")]
    assert rows(layers["points"], "STNUM", "ADDRESS") == [("N5", "N5 OAK ST")]


def test_a_name_that_divides_in_two_ways_is_listed(tmp_path):
    layer = translated(gis_of(tmp_path, roads=[road("OAK ST"), road("NORTH SHORE DR")]), "nena")["roads"]
    assert tasks(layer) == [("", "2", Task.DIVIDE_NAME)]


def test_a_type_too_long_for_the_legacy_field_stays_in_the_name(tmp_path):
    gis = gis_of(tmp_path, roads=[road("N OAK STREET")])
    assert rows(translated(gis, "nena")["roads"], "LSt_PreDir", "LSt_Name", "LSt_Typ") == [("N", "OAK STREET", None)]


def test_a_point_takes_its_county_from_its_road_and_a_date_of_1899_is_no_date(tmp_path):
    roads = [road("OAK ST", COUNTY="PONTOTOC", STATE="OK", ATTDATE="1899/12/30", GEODATE="2019/04/02")]
    layers = translated(gis_of(tmp_path, roads=roads, points=[point(5, "OAK ST")]), "nena")
    assert rows(layers["points"], "County") == [("Pontotoc County",)]
    assert str(rows(layers["roads"], "DateUpdate")[0][0].date()) == "2019-04-02"


def test_a_written_link_follows_its_roads_new_id(tmp_path):
    roads = [nena(NGUID="A"), nena(NGUID="B", St_Name="Elm", LSt_Name="ELM")]
    points = [{"Site_NGUID": "P", "Add_Number": 5, "St_Name": "Fir", "RCL_NGUID": "b", "shape": point(5, "")["shape"]}]
    layers = translated(gis_of(tmp_path, roads=roads, points=points), "missouri")
    assert rows(layers["points"], "RCL_NGUID") == rows(layers["roads"], "RCL_NGUID")[1:]
    assert rows(layers["points"], "RCL_NGUID")[0][0].startswith("RCLB@")
