import pytest
import shapely

from tests.counties import block, metres, point, road, run_of
from tests.msag.fixes.plans import edits, numbers, safety


def test_a_missing_point_is_placed_on_its_side_for_review(tmp_path):
    run = run_of(tmp_path, ["50,OAK ST", "50,OAK ST"], roads=[road("OAK ST")], points=[point(5, "OAK ST")])
    values = {field: after for _, _, field, _, after in edits(run, "add_point")}
    x, y = metres(*shapely.from_wkt(values.pop("shape")).coords[0])
    assert values == {"number": "50", "suffix": "", "street": "OAK ST", "community": "ADA", "esn": "101"}
    assert x == pytest.approx(100, abs=1) and -30 < y < 0
    assert safety(run, "add_point") == [False]


def test_no_point_is_added_where_another_fix_finds_it(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST"], roads=[road("OAK ST")], points=[point(5, "OAK STREET"), point(7, "OAK ST")])
    assert run.plan.fixes.kind.tolist() == ["rename_points"]


def test_no_point_is_added_for_a_number_that_no_road_holds(tmp_path):
    run = run_of(tmp_path, ["905,OAK ST"], roads=[road("OAK ST")], points=[point(5, "OAK ST")])
    assert numbers(run, "add_point") == []


def test_a_new_point_recovers_its_telephone_and_is_not_itself_recovered(tmp_path):
    plan = run_of(tmp_path, ["5,OAK ST", "7,OAK ST"], roads=[block("OAK ST", 0)], points=[point(5, "OAK ST")]).plan
    recovered = {str(name): steps.recovered.tolist() for name, steps in plan.steps.items()}
    assert recovered == {"ali_roads": [0], "ali_points": [1], "points_roads": [0]}
