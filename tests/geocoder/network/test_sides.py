import numpy as np

from geocoder.network.sides import side_positions
from parsing.text import BOTH, EVEN, ODD
from tests.counties import gis_of, road


def test_a_side_runs_from_its_smaller_end_and_takes_its_parity_from_the_field_or_the_ends(tmp_path):
    roads = [road("OAK ST", (99, 1), (0, 98)), road("ELM ST", (1, 8), (0, 0)), road("FIR ST", PARITY_L="B")]
    sides = gis_of(tmp_path, roads=[{"PARITY_L": ""} | each for each in roads]).sides
    assert sides[["hand", "low", "high", "parity"]].values.tolist() == [
        ["left", 1, 99, ODD],
        ["right", 0, 98, EVEN],
        ["left", 1, 8, BOTH],
        ["right", -1, -1, 0],
        ["left", 1, 99, BOTH],
        ["right", 2, 98, EVEN],
    ]


def test_sides_are_found_by_segment_although_inactive_segments_have_none(tmp_path):
    roads = [road("OAK ST", STATUS="RETIRED"), road("ELM ST", STATUS=""), road("FIR ST", STATUS="")]
    sides = gis_of(tmp_path, roads=roads).sides
    assert side_positions(sides, np.array([2, 1, -1]), np.array([True, False, True])).tolist() == [2, 1, -1]
    assert sides.facing.tolist() == [1, 0, 3, 2]
