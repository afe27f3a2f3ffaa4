from tests.counties import block, point, road, run_of
from tests.msag.fixes.plans import edits, kinds, safety

IN_102 = ["5,OAK ST,ADA,102", "7,OAK ST,ADA,102"]
POINTS_IN_102 = [point(5, "OAK ST", esn="102"), point(7, "OAK ST", esn="102")]


def test_a_record_safely_takes_the_esn_on_which_roads_and_points_agree(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST,ADA,102"], roads=[road("OAK ST")], points=[point(5, "OAK ST")])
    assert edits(run, "rezone_records") == [("ali", 0, "esn", "102", "101")]
    assert safety(run, "rezone_records") == [True]


def test_without_a_third_source_a_new_community_needs_review(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST,ROFF,101"], roads=[road("OAK ST")])
    assert edits(run, "rezone_records") == [("ali", 0, "community", "ROFF", "ADA")]
    assert safety(run, "rezone_records") == [False]


def test_a_record_is_not_moved_to_another_town_and_esn_at_once(tmp_path):
    assert kinds(run_of(tmp_path, ["5,OAK ST,ROFF,102"], roads=[road("OAK ST")])) == []


def test_an_msag_row_that_spans_two_zones_is_not_moved_to_one(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 1, esn="102")]
    assert "rezone_records" not in kinds(run_of(tmp_path, msag=["OAK ST,1,199,B,ADA,103"], roads=roads))


def test_a_record_that_would_leave_its_msag_row_behind_needs_review(tmp_path):
    gis = {"roads": [block("OAK ST", 0), block("OAK ST", 1, esn="102")], "points": [point(5, "OAK ST")]}
    spanning = run_of(tmp_path, ["5,OAK ST,ADA,102"], ["OAK ST,1,199,B,ADA,102"], **gis)
    within = run_of(tmp_path, ["5,OAK ST,ADA,102"], ["OAK ST,1,99,B,ADA,102"], **gis)
    assert (safety(spanning, "rezone_records"), safety(within, "rezone_records")) == ([False], [True])


def test_a_point_takes_the_esn_on_which_its_road_and_its_record_agree(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST"], roads=[road("OAK ST")], points=[point(5, "OAK ST", esn="102")])
    assert edits(run, "rezone_points") == [("points", 0, "esn", "102", "101")]


def test_a_side_takes_the_esn_of_its_records_and_points(tmp_path):
    run = run_of(tmp_path, IN_102, roads=[road("OAK ST")], points=POINTS_IN_102)
    assert kinds(run) == ["rezone_side"]
    assert edits(run, "rezone_side") == [("roads", 0, "esn_left", "101", "102")]


def test_a_side_is_not_rezoned_if_that_would_break_a_match(tmp_path):
    points = [*POINTS_IN_102, point(9, "OAK ST")]
    assert run_of(tmp_path, [*IN_102, "9,OAK ST"], roads=[road("OAK ST")], points=points).plan.fixes.empty
