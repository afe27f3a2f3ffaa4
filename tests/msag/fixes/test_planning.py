from tests.counties import area, block, point, road, run_of
from tests.msag.fixes.plans import kinds

ALI = ["5,OAK STREET", "105,ELM ST", "5,ASH ST,ADA,102"]
ROADS = [block("OAK ST", 0), block("ELM ST", 0, 500), block("ASH ST", 0, 1000), block("FIR ST", 0, 1500)]
POINTS = [
    point(105, "ELM ST", (195, 515)),
    point(5, "ASH ST", (10, 1015), esn="102"),
    point(5, "FIR ST", (10, 1485)),
    point(7, "FIR ST", (14, 1485)),
]


def test_fixes_keep_their_keys_and_numbers_when_files_without_ids_are_reordered(tmp_path):
    before = run_of(tmp_path, ALI, roads=ROADS, points=POINTS)
    after = run_of(tmp_path, ALI[::-1], roads=ROADS[::-1], points=POINTS[::-1])
    assert sorted(kinds(before)) == ["extend_range", "rename_street", "rezone_side", "swap_sides"]
    assert after.plan.fixes.key.tolist() == before.plan.fixes.key.tolist()


def test_like_fixes_to_two_segments_of_one_street_have_keys_of_their_own(tmp_path):
    points = [point(number, "OAK ST", (2 * number, -15)) for number in (5, 7, 105, 107)]
    fixes = run_of(tmp_path, roads=[block("OAK ST", 0), block("OAK ST", 1)], points=points).plan.fixes
    assert fixes.kind.tolist() == ["swap_sides"] * 2 and fixes.key.is_unique


def test_a_value_taken_from_the_areas_is_not_edited_in_the_layer(tmp_path):
    points = [{name: value for name, value in point(5, "OAK ST").items() if name != "ESN"}]
    zones = [area(-50, 5, 300, 50, ESN="102")]
    run = run_of(tmp_path, ["5,OAK ST"], roads=[road("OAK ST")], points=points, esn_zones=zones)
    assert run.outcomes["points_roads"].results.result.tolist() == ["zone"]
    assert kinds(run) == []
