import pytest
import shapely

from tests.counties import area, gis_of
from tests.msag.checks.planted import EAST, OAK, WEST, WHOLE, said

POCKET = area(700, 300, 800, 400, NAME="WEST")
HOLED = WHOLE | {"shape": WHOLE["shape"] - POCKET["shape"]}


@pytest.mark.parametrize(
    ("layers", "expected"),
    [
        ({"law": [WHOLE]}, ["A polygon has a hole of 2.5 acres, on ground that your other boundaries cover."]),
        ({"law": [HOLED]}, []),
        ({}, ["A polygon has a hole of 2.5 acres. Fill it, unless another agency answers there."]),
    ],
    ids=["another layer covers it", "an enclave", "nothing tells"],
)
def test_a_hole_in_one_polygon_is_a_gap_unless_it_is_in_every_layer(tmp_path, layers, expected):
    gis = gis_of(tmp_path, roads=OAK, fire=[HOLED], **layers)
    assert said(gis, "boundary_gap") + said(gis, "boundary_island") == expected


@pytest.mark.parametrize(("name", "count"), [("WEST", 1), ("AIRPORT", 0)])
def test_an_empty_pocket_is_a_stray_unless_it_is_all_that_its_agency_has(tmp_path, name, count):
    around = EAST | {"shape": shapely.difference(EAST["shape"], POCKET["shape"])}
    assert (
        len(said(gis_of(tmp_path, roads=OAK, fire=[WEST, around, POCKET | {"NAME": name}]), "boundary_island")) == count
    )
