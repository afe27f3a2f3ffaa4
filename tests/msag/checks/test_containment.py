import shapely

from tests.counties import gis_of
from tests.msag.checks.planted import ADA, nena, said, site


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
