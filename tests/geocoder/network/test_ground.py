import numpy as np
import pytest
import shapely
from numpy import array, nan

from geocoder.network.ground import Centerlines, Ground, points_at

CORNER, EMPTY, BROKEN, HAIRPIN, SHORT = range(5)
LINES = Centerlines(
    shapely.from_wkt(
        [
            "LINESTRING (0 0, 100 0, 100 0, 100 100)",
            None,
            "MULTILINESTRING ((0 500, 50 500), (150 500, 200 500))",
            "LINESTRING (0 900, 100 900, 0 910)",
            "LINESTRING (0 50, 20 50)",
        ]
    )
)


def near(values):
    return pytest.approx(values, abs=0.01, nan_ok=True)


def pairs(x, y):
    return np.column_stack([x, y]).round(2).tolist()


def test_the_ground_is_in_metres_east_and_north_of_its_centre():
    ground = Ground(-88.3, 36.3)
    assert ground.metres(-88.3, 36.31) == near((0, 1109.65))
    assert ground.degrees(898.24, 0) == pytest.approx((-88.29, 36.3), abs=1e-5)
    assert ground.in_degrees(array([shapely.Point(0, 0)]))[0].coords[0] == near((-88.3, 36.3))


def test_a_length_leaves_out_the_gap_between_parts():
    assert LINES.lengths[[CORNER, EMPTY, BROKEN]].tolist() == [200, 0, 100]


@pytest.mark.parametrize(
    ("segment", "x", "y", "distance", "left", "fraction"),
    [
        pytest.param(CORNER, 50, 10, 10, 10, 0.25, id="left"),
        pytest.param(CORNER, 120, 50, 20, -20, 0.75, id="right, after the bend"),
        pytest.param(CORNER, -40, 30, 50, 30, 0, id="before the start"),
        pytest.param(BROKEN, 175, 495, 5, -5, 0.75, id="second part"),
        pytest.param(HAIRPIN, 130, 901, 30.02, -30.02, 0.5, id="outside a sharp bend"),
        pytest.param(EMPTY, 0, 0, nan, nan, nan, id="no line"),
        pytest.param(CORNER, nan, nan, nan, nan, nan, id="no point"),
    ],
)
def test_a_point_is_measured_against_its_segment(segment, x, y, distance, left, fraction):
    placed = LINES.place(array([x], float), array([y], float), array([segment]))
    assert [each[0] for each in placed] == near([distance, left, fraction])


def test_the_nearest_segment_is_of_the_places_own_group_and_within_reach():
    found, placed = LINES.nearest(
        x=array([10.0, 10.0, 10.0, 10.0, -90.0]),
        y=array([40.0, 40.0, 40.0, 40.0, -90.0]),
        reach=100,
        groups=array([7, 300, 8, -1, 7]),
        segments=array([BROKEN, CORNER, SHORT, CORNER]),
        segment_groups=array([8, 7, 7, 300]),
    )
    assert found.tolist() == [2, 3, -1, -1, -1]
    assert placed.left.tolist() == near([-10, 40, nan, nan, nan])


def test_a_position_follows_the_bends_and_stands_off_to_the_left():
    assert pairs(*LINES.position(array([CORNER] * 3), array([0, 0.75, 1]), 5)) == [[0, 5], [95, 50], [95, 100]]


def test_an_inset_takes_at_most_a_quarter_of_a_segment():
    assert pairs(*LINES.position(array([CORNER, SHORT]), 0, inset=10)) == [[10, 0], [5, 50]]


@pytest.mark.parametrize("lines", [LINES, Centerlines(array([None, None]))])
def test_a_segment_without_a_line_has_no_position(lines):
    assert np.isnan(lines.position(array([EMPTY]), 0.5)).all()


@pytest.mark.parametrize(
    ("left", "start", "end", "number", "at"),
    [
        pytest.param(True, 1, 99, 1, [10, 10], id="left"),
        pytest.param(False, 2, 98, 26, [55, -10], id="right"),
        pytest.param(True, 99, 1, 1, [90, 90], id="descending"),
        pytest.param(True, 1, 99, 501, [90, 90], id="beyond the range"),
        pytest.param(True, 5, 5, 5, [90, 0], id="one number"),
    ],
)
def test_a_number_is_interpolated_beside_its_side(left, start, end, number, at):
    sides = {"segment": array([CORNER]), "left": array([left]), "start": array([start]), "end": array([end])}
    assert pairs(*LINES.interpolate(sides, array([number]))) == [at]


def test_a_number_can_be_put_on_the_line_itself():
    sides = {"segment": array([CORNER]), "start": array([2]), "end": array([98])}
    assert pairs(*LINES.on_line(sides, array([26]))) == [[55, 0]]


def test_an_unknown_place_makes_no_point():
    assert points_at(array([[1, 2], [nan, 2]])).tolist() == [shapely.Point(1, 2), None]
