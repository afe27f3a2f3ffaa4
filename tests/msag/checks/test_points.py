import pytest

from tests.counties import gis_of, point
from tests.msag.checks.planted import OAK, checked, houses, linked, messages, oklahoma, said, site


def test_a_link_must_name_an_active_road_that_holds_the_address(tmp_path):
    points = [linked("LEFT") | {"RCLMatch": "R9"}, linked("LEFT") | {"NGUID_ADD": "P2", "Address": 505}]
    assert said(gis_of(tmp_path, "oklahoma", roads=[oklahoma()], points=points), "segment_link") == [
        "RCLMatch links it to segment R9, which is not an active road.",
        "Its linked segment R1 does not hold 505 OAK ST.",
    ]


def test_a_unit_needs_its_designation(tmp_path):
    assert said(gis_of(tmp_path, "idaho", points=[site(Unit="4")]), "unit_fields") == [
        "Unit is '4'; it should be the full designation, such as Apartment 4."
    ]


def test_an_access_point_on_its_own_is_only_advice(tmp_path):
    report = checked(
        gis_of(tmp_path, "kentucky", points=[point(5, "OAK ST", PLACEMENT="PropertyAccess")]), "access_point"
    )
    assert messages(report) == ["5 OAK ST has only an access point, which is allowed only if it also marks the site."]
    assert report.findings.severity.item() == "advice"


@pytest.mark.parametrize(
    ("one", "other", "repeats"),
    [
        ({"Unit": "APT 4"}, {"Unit": "#4"}, True),
        ({"Unit": "APT 4"}, {"Unit": "UNIT 04"}, True),
        ({"Unit": "Bldg 1 Apt 12"}, {"Unit": "12", "Building": "Building 01"}, True),
        ({"Unit": "APT 4"}, {"Unit": "LOT 4"}, False),
        ({"Unit": "Bldg 1 Apt 12"}, {"Unit": "Bldg 11 Apt 2"}, False),
        ({"Unit": "FL 2"}, {"Unit": "APT 2"}, False),
        ({"AddNum_Pre": "N"}, {"AddNum_Pre": "W"}, False),
    ],
)
def test_points_repeat_each_other_only_if_every_part_agrees(tmp_path, one, other, repeats):
    gis = gis_of(tmp_path, "nena", points=[site(**one), site(**other)])
    assert len(said(gis, "duplicate_address")) == repeats


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ({"LSt_Name": "OKE"}, ["Spelled out, 5 OAK is also at point 2@x in the same civic zone."]),
        ({"MSAGComm": "ROFF"}, ["Spelled out, 5 OAK is also at point 2@x in the same civic zone."]),
        ({"St_Name": "Oke"}, ["5 OAK is also at point 2@x."]),
        ({}, ["5 OAK is also at point 2@x."]),
        ({"MSAGComm": "ROFF", "Inc_Muni": "Roff"}, []),
        ({"MSAGComm": "ROFF", "County": "Y County"}, []),
    ],
)
def test_an_address_must_be_unique_under_each_of_its_names(tmp_path, other, expected):
    first = site(SSAP_NGUID="2@x", LSt_Name="OAK", MSAGComm="ADA", Inc_Muni="Ada", County="X County")
    gis = gis_of(tmp_path, "idaho", points=[first, first | {"SSAP_NGUID": "3@x"} | other])
    assert said(gis, "duplicate_address") == expected


def test_an_access_point_on_a_shared_driveway_is_not_out_of_order(tmp_path):
    gate = point(25, "OAK ST", (190, 5), Placement="Property Access")
    structures = [house | {"Placement": "Structure"} for house in houses()]
    assert said(gis_of(tmp_path, roads=OAK, points=[gate, *structures]), "points_out_of_order") == []


def test_points_are_not_blamed_for_a_road_that_is_drawn_backwards(tmp_path):
    roads = [OAK[0], OAK[1] | {"shape": OAK[1]["shape"].reverse()}, OAK[2]]
    gis = gis_of(tmp_path, "tennessee", roads=roads, points=[point(151, "OAK ST"), point(251, "OAK ST", (500, -15))])
    assert said(gis, "point_on_road") == ["251 OAK ST belongs on the left of segment 3, but lies across the road."]
