from tests.counties import block, point, road, run_of
from tests.msag.fixes.plans import edits, kinds, safety

AT_THE_END = (195, 15)


def extended(folder, number, roads, at=AT_THE_END):
    return run_of(folder, [f"{number},OAK ST"], roads=roads, points=[point(number, "OAK ST", at)])


def test_the_side_where_the_point_lies_grows_to_reach_its_number(tmp_path):
    run = extended(tmp_path, 105, [road("OAK ST")])
    assert edits(run, "extend_range") == [("roads", 0, "to_left", "99", "105")]
    assert safety(run, "extend_range") == [True]


def test_a_range_that_runs_down_grows_at_its_start(tmp_path):
    run = extended(tmp_path, 105, [road("OAK ST", (99, 1), (98, 2))], at=(5, 15))
    assert edits(run, "extend_range") == [("roads", 0, "from_left", "99", "105")]


def test_a_long_stretch_needs_review_and_a_very_long_one_is_not_proposed(tmp_path):
    assert safety(extended(tmp_path, 305, [road("OAK ST")]), "extend_range") == [False]
    assert kinds(extended(tmp_path, 905, [road("OAK ST")])) == []


def test_a_point_across_the_street_from_its_parity_needs_review(tmp_path):
    assert safety(extended(tmp_path, 105, [road("OAK ST")], at=(195, -15)), "extend_range") == [False]


def test_a_side_without_a_range_is_given_one(tmp_path):
    run = extended(tmp_path, 5, [road("OAK ST", (0, 0))], at=(10, 15))
    assert edits(run, "extend_range") == [("roads", 0, "from_left", "0", "5"), ("roads", 0, "to_left", "0", "5")]


def test_a_new_range_is_given_its_parity_only_where_its_side_has_the_field(tmp_path):
    roads = [road("OAK ST", (0, 0), (0, 0), PARITY_L="Z")]
    run = run_of(tmp_path, roads=roads, points=[point(5, "OAK ST"), point(6, "OAK ST")])
    after = {field: value for _, _, field, _, value in edits(run, "extend_range")}
    assert after == {"from_left": "5", "to_left": "5", "parity_left": "O", "from_right": "6", "to_right": "6"}


def test_a_range_is_never_extended_over_another(tmp_path):
    roads = [block("OAK ST", 0), road("OAK ST", (101, 103), (0, 0), ((900, 0), (999, 0)))]
    assert extended(tmp_path, 105, roads).plan.fixes.empty


def test_no_range_is_extended_to_a_number_with_another_prefix(tmp_path):
    roads = [
        road("OAK ST", ("N1", "N99"), ("N2", "N98")),
        road("OAK ST", ("W1", "W99"), ("0", "0"), ((0, 900), (200, 900))),
    ]
    points = [point("W103", "OAK ST", (199, 15)), point("N104", "OAK ST", (199, 885)), point("W8", "OAK ST", (9, 885))]
    run = run_of(tmp_path, roads=roads, points=points)
    assert edits(run, "extend_range") == [("roads", 1, "from_right", "0", "W8"), ("roads", 1, "to_right", "0", "W8")]
