"""A crowd at one address, or in one range, costs no more than its number."""

import pytest

from tests.counties import point, road, run_of
from tests.msag.fixes.plans import kinds
from tests.msag.fixes.test_forecast import assert_true_forecast


def line(at):
    return (100 * at, 0), (100 * at + 100, 0)


def clauses(run):
    return sum(len(each.passes) for each in run.plan.forecast.values())


def test_units_at_one_address_are_one_holder_of_each_telephone(tmp_path):
    points = [point(50, "OAK ST", esn="101" if at else "102", UNIT=str(at)) for at in range(200)]
    run = run_of(tmp_path, ["50,OAK ST"] * 100 + ["50,OAK STREET"] * 100, roads=[road("OAK ST")], points=points)
    assert sorted(kinds(run)) == ["rename_street", "rezone_points"]
    assert clauses(run) <= 4 * 200
    assert_true_forecast(run, run.plan.fixes.index)


def test_segments_and_rows_that_share_one_range_are_not_paired_with_every_point(tmp_path):
    roads = [road("LONG RD", (101, 999), (100, 998), line(at)) for at in range(60)]
    points = [point(100 + at, "LONG RD.", (20 * at + 5, 15 if at % 4 else -15)) for at in range(300)]
    run = run_of(tmp_path, ["100,LONG RD"], ["LONG RD,100,1200,B"] * 60, roads=roads, points=points)
    assert run.plan.needs["points_roads"].record.nunique() == 225  # the other 75 are across the street
    assert clauses(run) <= 3 * (300 + 2 * 60)
    assert len(run.crosschecks.msag_overlaps) <= 10 * 60
    assert {*run.crosschecks.msag_overlaps.row, *run.crosschecks.msag_overlaps.other} == set(range(60))
    assert_true_forecast(run, run.plan.fixes.index)


@pytest.mark.parametrize(("count", "is_one_range", "swaps"), [(6, True, 6), (30, True, 0), (30, False, 30)])
def test_a_segment_gets_no_fix_of_its_own_among_dozens_in_its_range(tmp_path, count, is_one_range, swaps):
    lows = [100 if is_one_range else 100 * at + 100 for at in range(count)]
    roads = [road("LONG RD", (low + 1, low + 99), (low, low + 98), line(at)) for at, low in enumerate(lows)]
    points = [point(low + x, "LONG RD", (100 * at + x, 15)) for at, low in enumerate(lows) for x in (40, 60)]
    run = run_of(tmp_path, roads=roads, points=points)
    assert kinds(run) == ["swap_sides"] * swaps
    assert_true_forecast(run, run.plan.fixes.index[::2])
