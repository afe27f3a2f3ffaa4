from tests.counties import point, road, run_of
from tests.msag.fixes.plans import edits, kinds, rates, rerun

ACROSS = [point(5, "OAK ST", (10, -15)), point(7, "OAK ST", (14, -15)), point(8, "OAK ST", (16, 15))]


def test_ranges_are_exchanged_where_the_points_lie_across_the_street(tmp_path):
    run = run_of(tmp_path, roads=[road("OAK ST")], points=ACROSS)
    assert edits(run, "swap_sides") == [("roads", 0, "sides", "1-99/2-98", "2-98/1-99")]
    after = rerun(tmp_path, run, [1])
    assert after.snapshot.gis.segments.loc[0, ["from_left", "to_left", "from_right", "to_right"]].tolist() == [
        2,
        98,
        1,
        99,
    ]
    assert (rates(run), rates(after)) == ({"points_roads": (0, 3)}, {"points_roads": (3, 3)})


def test_one_point_across_the_street_swaps_nothing(tmp_path):
    assert kinds(run_of(tmp_path, roads=[road("OAK ST")], points=ACROSS[:1])) == []


def test_sides_in_different_zones_are_not_swapped(tmp_path):
    assert kinds(run_of(tmp_path, roads=[road("OAK ST", ESN_R="102")], points=ACROSS[:2])) == []


def test_a_parity_field_that_contradicts_its_own_range_is_corrected(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST"], roads=[road("OAK ST", right=(0, 0), PARITY_L="E", PARITY_R="Z")])
    assert edits(run, "correct_parity") == [("roads", 0, "parity_left", "E", "O")]
