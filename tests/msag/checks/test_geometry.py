import pytest
import shapely

from tests.counties import degrees, gis_of, point, road
from tests.msag.checks.planted import OAK, checked, messages, said


def test_a_twisted_polygon_is_shown_where_it_crosses_itself(tmp_path):
    twisted = {"ESN": "101", "shape": shapely.Polygon([(0, 0), (400, 100), (400, 0), (0, 100)])}
    report = checked(gis_of(tmp_path, roads=OAK, zones=[twisted]), "invalid_geometry")
    assert messages(report) == ["The polygon is not valid: self-intersection."]
    assert report.findings[["longitude", "latitude"]].values[0] == pytest.approx(degrees(200, 50), abs=1e-6)


def test_a_feature_needs_one_whole_shape(tmp_path):
    in_parts = shapely.MultiLineString([[(0, 50), (90, 50)], [(110, 50), (200, 50)]])
    roads = [road("ELM ST", line=in_parts), road("FIR ST", line=None)]
    points = [point(5, "ELM ST"), point(7, "ELM ST", shape=None)]
    assert said(gis_of(tmp_path, roads=roads, points=points), "invalid_geometry") == [
        "The feature has no geometry, or no length.",
        "The segment has parts that do not join into one line.",
        "The point has no usable location.",
    ]
