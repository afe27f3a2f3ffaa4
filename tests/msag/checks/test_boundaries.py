import pytest

from tests.counties import area, gis_of, write_gis
from tests.msag.checks.planted import OAK, WEST, WHOLE, said


@pytest.mark.parametrize(
    ("edge", "expected"),
    [
        (150, ["It overlaps the neighbor in next.gpkg by 12.4 acres."]),
        (220, ["There is a gap of 4.9 acres between it and the neighbor in next.gpkg."]),
        (200, []),
    ],
)
def test_a_neighbours_boundary_must_meet_ours(tmp_path, edge, expected):
    neighbour = write_gis(tmp_path, "next.gpkg", psap=[area(edge, -500, 900, 500, NAME="NEXT")])
    gis = gis_of(tmp_path, "kentucky", roads=OAK, psap=[WEST])
    assert said(gis, "neighbour_boundary", neighbours=(neighbour,)) == expected


def test_a_service_must_cover_the_psap(tmp_path):
    gis = gis_of(tmp_path, "kentucky", roads=OAK, psap=[WHOLE], fire=[area(-100, -500, 898, 500, NAME="MOST")])
    assert said(gis, "outer_boundary") == ["21,528 sq ft of the PSAP boundary has no polygon in this layer."]
