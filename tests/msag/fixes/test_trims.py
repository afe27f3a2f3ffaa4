import pytest

from tests.counties import point, road, run_of
from tests.msag.fixes.plans import edits, kinds, safety

ROADS = [road("OAK ST", (11, 99), (10, 98))]
OVERSHOOTING = ["OAK ST,1,999,B"]


def test_an_msag_row_is_cut_back_to_the_roads(tmp_path):
    run = run_of(tmp_path, ["15,OAK ST"], OVERSHOOTING, roads=ROADS)
    assert edits(run, "trim_msag") == [("msag", 0, "high", "999", "99"), ("msag", 0, "low", "1", "10")]
    assert safety(run, "trim_msag") == [True]


def test_without_an_ali_a_trim_needs_review(tmp_path):
    assert safety(run_of(tmp_path, msag=OVERSHOOTING, roads=ROADS), "trim_msag") == [False]


@pytest.mark.parametrize("number", [3, 905])
def test_a_trim_never_cuts_off_a_telephone_record(tmp_path, number):
    assert "trim_msag" not in kinds(run_of(tmp_path, [f"{number},OAK ST"], OVERSHOOTING, roads=ROADS))


def test_a_trim_never_cuts_off_an_address_point(tmp_path):
    run = run_of(tmp_path, ["15,OAK ST"], OVERSHOOTING, roads=ROADS, points=[point(905, "OAK ST")])
    assert "trim_msag" not in kinds(run)


def test_a_record_in_another_town_does_not_hold_a_trim_back(tmp_path):
    assert "trim_msag" in kinds(run_of(tmp_path, ["905,OAK ST,ROFF,200"], OVERSHOOTING, roads=ROADS))
