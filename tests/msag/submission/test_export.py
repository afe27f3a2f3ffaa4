import csv

import numpy as np
import pyogrio
import pyogrio.raw
import pytest
import shapely

from geocoder.gis.files import GisFiles
from geocoder.gis.profiles import built_in, profile_named
from geocoder.gis.reading import read_gis
from msag.submission.export import export_to_standard, todo_path
from tests.counties import block, degrees, gis_of, point, road, run_files
from tests.msag.checks.planted import checked, nena

AGENCY = "psap.1234.ok.gov"
FORMAL_CHECKS = ("field_format", "id_form", "unique_id", "domain", "coordinate_system", "segment_link")


@pytest.fixture(scope="module")
def gis(tmp_path_factory):
    """A county whose file is gone once it has been read."""
    roads = [
        road("N OAK STREET", ID="7", ONEWAY="FT", STATUS="ACTIVE"),
        block("HWY 9 EXT", 2, ID="8", esn="91", ONEWAY="B", STATUS="ACTIVE"),
        block("OLD RD", 4, ID="9", ONEWAY="B", STATUS="RETIRED"),
    ]
    points = [point(5, "N OAK STREET", HOUSE_SUF="A"), point(206, "HWY 9 EXT", esn="91")]
    county = gis_of(tmp_path_factory.mktemp("county"), roads=roads, points=points)
    for path in set(county.paths()):
        path.unlink()
    return county


def exported(folder, gis, name):
    path = folder / "submission.gpkg"
    export_to_standard(path, gis, profile_named(name), AGENCY)
    return path


def values(path, layer, *fields):
    table = pyogrio.raw.read_arrow(path, layer=layer)[1]
    return [tuple(row[field] for field in fields) for row in table.to_pylist()]


def to_do(path):
    return list(csv.reader(todo_path(path).read_text(encoding="utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def as_oklahoma(gis, tmp_path_factory):
    return exported(tmp_path_factory.mktemp("oklahoma"), gis, "oklahoma")


@pytest.mark.parametrize("name", built_in())
def test_an_export_has_the_standards_fields_and_matches_as_before(tmp_path, gis, name):
    path = exported(tmp_path, gis, name)
    standard = profile_named(name).layers["points"]
    assert list(pyogrio.read_info(path, layer=standard.name)["fields"]) == list(standard.fields)
    again = read_gis(GisFiles(gis=(path,), profile=name))
    addresses = again.points.features[["number", "suffix", "street"]].values.tolist()
    assert addresses == [[5, "A", "N OAK STREET"], [206, "", "HWY 9 EXT"]]
    findings = checked(again, "mandatory_value", *FORMAL_CHECKS).findings
    assert set(findings.check) <= {"mandatory_value"}
    assert set(findings.field) == {row[1] for row in to_do(path)[1:]}


def test_exported_points_still_match_the_exported_roads(as_oklahoma):
    assert run_files(as_oklahoma).outcomes["points_roads"].rate.value == 1


def test_active_roads_are_written_in_the_standards_words(as_oklahoma):
    assert values(as_oklahoma, "ROAD_CENTERLINE", "NGUID_RDCL", "Add_L_From", "Add_R_To", "Parity_L", "Oneway") == [
        (f"urn:emergency:uid:gis:ROAD_CENTERLINE:7:{AGENCY}", 1, 98, "ODD", "FROM TO"),
        (f"urn:emergency:uid:gis:ROAD_CENTERLINE:8:{AGENCY}", 201, 298, "ODD", "BOTH"),
    ]
    names = values(as_oklahoma, "ROAD_CENTERLINE", "PreDir", "Street", "StreetType", "LgcyPreDir", "LgcyStreet")
    assert names[0] == ("NORTH", "OAK", "STREET", None, "N OAK STREET")


def test_each_point_is_linked_to_the_side_that_holds_it(as_oklahoma):
    assert values(as_oklahoma, "ADDRESS_POINT", "Address", "AddSuf", "ESN", "RCLMatch", "RCLSide") == [
        (5, "A", "101", f"urn:emergency:uid:gis:ROAD_CENTERLINE:7:{AGENCY}", "LEFT"),
        (206, None, "091", f"urn:emergency:uid:gis:ROAD_CENTERLINE:8:{AGENCY}", "RIGHT"),
    ]


def test_geometry_and_coordinate_fields_are_longitude_and_latitude(as_oklahoma):
    shape, longitude, latitude = values(as_oklahoma, "ADDRESS_POINT", "geom", "Longitude", "Latitude")[0]
    assert shapely.from_wkb(shape).coords[0] == pytest.approx(degrees(10, 15), abs=1e-8)
    assert (longitude, latitude) == pytest.approx(degrees(10, 15), abs=1e-7)
    (line,) = values(as_oklahoma, "ROAD_CENTERLINE", "geom")[1]
    corners = shapely.get_coordinates(shapely.from_wkb(line))
    assert corners == pytest.approx(np.array([degrees(400, 0), degrees(600, 0)]), abs=1e-8)


def test_tennessees_ids_are_a_name_and_a_serial_number(tmp_path, gis):
    assert values(exported(tmp_path, gis, "tennessee"), "ROAD_CENTERLINE", "OIRID", "ESN_L", "STATUS") == [
        ("PSAP_7", "101", 730),
        ("PSAP_8", "091", 730),
    ]


def test_the_to_do_list_names_each_feature_that_needs_a_person(tmp_path):
    roads = [nena(NGUID="1", County_L=""), nena(NGUID="2", SpeedLimit="fast"), nena(NGUID="2", PostCode_L="12345678")]
    assert to_do(exported(tmp_path, gis_of(tmp_path, roads=roads), "nena")) == [
        ["layer", "field", "feature_id", "to_do"],
        ["RoadCenterLine", "NGUID", "2", "The ID is not unique."],
        ["RoadCenterLine", "County_L", "1", "Mandatory, but nothing in the source fills it."],
        ["RoadCenterLine", "PostCode_L", "2", "Longer than 7 characters."],
        ["RoadCenterLine", "SpeedLimit", "2", "The source's value is not a valid integer."],
    ]


def test_what_a_whole_layer_needs_is_listed_once_and_a_doubtful_name_by_its_feature(tmp_path):
    roads = [road("OAK ST")] * 11 + [road("NORTH SHORE DR")]
    listed = to_do(exported(tmp_path, gis_of(tmp_path, roads=roads), "nena"))
    assert [
        "RoadCenterLine",
        "County_L",
        "",
        "In 12 of 12 features: Mandatory, but nothing in the source fills it.",
    ] in listed
    assert listed[-1] == [
        "RoadCenterLine",
        "street name",
        "12",
        "The name can be divided in two ways; check its parts.",
    ]


def test_the_roads_are_of_the_type_that_their_layer_declares(tmp_path, gis):
    about, _, wkb, _ = pyogrio.raw.read(exported(tmp_path, gis, "missouri"), layer="RoadCenterline")
    assert {shape.geom_type for shape in shapely.from_wkb(wkb)} == {about["geometry_type"]} == {"MultiLineString"}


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
    path = exported(tmp_path, gis_of(tmp_path, points=points), profile)
    assert values(path, profile_named(profile).layers["points"].name, *fields) == expected


def test_a_standard_with_no_field_for_a_prefix_never_gets_the_bare_number(tmp_path):
    gis = gis_of(tmp_path, roads=[road("OAK ST", ("N1", "N99"), ("0", "0"))], points=[point("N5", "OAK ST", (9, 9))])
    path = exported(tmp_path, gis, "tennessee")
    layers = profile_named("tennessee").layers
    assert values(path, layers["roads"].name, "L_F_ADD", "L_T_ADD", "R_T_ADD") == [("N1", "N99", "0")]
    assert values(path, layers["points"].name, "STNUM", "ADDRESS") == [("N5", "N5 OAK ST")]
