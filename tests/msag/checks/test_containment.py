import pytest
import shapely

from tests.counties import gis_of, road
from tests.msag.checks.planted import ADA, WEST, checked, nena, said, site


def test_a_points_municipality_must_be_the_polygons(tmp_path):
    points = [site(Inc_Muni="City of Ada"), site(Inc_Muni="Ada", shape=shapely.Point(300, 0))]
    assert said(gis_of(tmp_path, points=points, **ADA), "point_zone") == [
        "Its municipality is ADA, but it lies in UNINCORPORATED."
    ]


def test_each_side_is_held_to_the_polygon_beside_it(tmp_path):
    on_the_line = shapely.LineString([(200, 0), (200, 300)])
    roads = [nena(IncMuni_L="Roff", IncMuni_R="Unincorporated", ESN_L="101", ESN_R="101", shape=on_the_line)]
    assert said(gis_of(tmp_path, roads=roads, **ADA), "road_zone") == [
        "The left municipality of OAK is ROFF, but the boundaries there say Ada.",
        "The right ESN of OAK is 101, but the boundaries there say 102.",
    ]


def test_an_access_point_has_its_structures_zone_wherever_it_lies(tmp_path):
    gate = {"Inc_Muni": "Ada", "Placement": "Property Access", "shape": shapely.Point(300, 0)}
    points = [site(Inc_Muni="Ada", Placement="Structure"), site(**gate), site(Add_Number=7, **gate)]
    gis = gis_of(tmp_path, points=points, psap=[WEST], **ADA)
    assert checked(gis, "point_zone", "outside_area").findings.row.tolist() == [2, 2]


@pytest.mark.parametrize(("profile", "count"), [("tennessee", 0), ("oklahoma", 1)])
def test_a_road_without_a_range_may_leave_the_areas_unless_the_standard_objects(tmp_path, profile, count):
    stub = road("OAK ST", (0, 0), (0, 0), ((200, 0), (400, 0)))
    gis = gis_of(tmp_path, profile, roads=[road("OAK ST"), stub], psap=[WEST])
    assert said(gis, "outside_area") == ["656 ft of OAK ST is outside the PSAP boundaries."] * count


def test_a_road_crosses_at_a_hole_or_between_its_parts_but_not_inside_an_area(tmp_path):
    county = {"FIRE": "ADA FIRE", "shape": shapely.box(0, 0, 2000, 2000) - shapely.box(900, 900, 1100, 1100)}
    roads = [
        road("INSIDE ST", line=shapely.MultiLineString([((100, 100), (800, 1900))])),
        road("HOLE ST", line=shapely.MultiLineString([((800, 1000), (1000, 1000))])),
        road("PARTED ST", line=shapely.MultiLineString([((1800, 500), (1900, 500)), ((2100, 500), (2200, 500))])),
    ]
    findings = said(gis_of(tmp_path, roads=roads, fire=[county]), "road_crosses_boundary")
    assert sorted(finding.split()[0] for finding in findings) == ["HOLE", "PARTED"]
