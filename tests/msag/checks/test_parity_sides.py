import pytest

from tests.counties import block, gis_of, point, road
from tests.msag.checks.planted import OAK, outcome

SECOND = ((200, 0), (400, 0))
SWAPPED = road("OAK ST", (100, 198), (101, 199), SECOND)
HOUSES = [point(51, "OAK ST"), point(151, "OAK ST", (300, -15))]


@pytest.mark.parametrize(
    "second",
    [
        road("OAK ST", (198, 100), (199, 101), SECOND[::-1]),
        road("OAK ST", (100, 100), (101, 101), SECOND),
        road("OAK ST", (5000, 5098), (5001, 5099), SECOND),
        road("OAK ST", (100, 199), (0, 0), SECOND),
        road("OAK ST", (101, 199), (100, 198), SECOND[::-1]),
    ],
    ids=["drawn the other way", "cut out for one house", "a new numbering", "both on one side", "drawn backwards"],
)
def test_these_are_no_change_of_sides(tmp_path, second):
    assert outcome(gis_of(tmp_path, roads=[OAK[0], second]), "parity_sides") == ("passed", [])


def test_the_block_that_differs_from_its_street_is_the_one_found(tmp_path):
    roads = [road("OAK ST", (2, 98), (1, 99)), block("OAK ST", 1), block("OAK ST", 2)]
    assert outcome(gis_of(tmp_path, roads=roads), "parity_sides") == ("failed", ["1"])


@pytest.mark.parametrize(("profile", "expected"), [("tennessee", []), ("oklahoma", ["2"])])
def test_a_change_that_the_houses_bear_out_is_found_only_where_the_standard_forbids_it(tmp_path, profile, expected):
    assert outcome(gis_of(tmp_path, profile, roads=[OAK[0], SWAPPED], points=HOUSES), "parity_sides")[1] == expected


def test_the_block_whose_houses_are_across_the_street_is_the_one_found(tmp_path):
    points = [point(51, "OAK ST", (100, -15)), HOUSES[1]]
    assert outcome(gis_of(tmp_path, roads=[OAK[0], SWAPPED], points=points), "parity_sides")[1] == ["1"]
