from tests.counties import block, point, road, run_of
from tests.msag.fixes.plans import kinds, numbers, safety

ROADS = [block("RUSSELL ST", 1)]
POINTS = [point(113, "RUSSELL ST"), point(140, "RUSSELL ST")]


def test_a_change_of_zone_is_no_safer_than_the_rename_that_it_rests_on(tmp_path):
    run = run_of(tmp_path, ["113,RUSSELL LN,ADA,102"], roads=ROADS, points=POINTS)
    assert kinds(run) == ["rename_street", "rezone_records"]
    assert run.plan.fixes.safe.tolist() == [False, False]
    assert (run.plan.applicable([2]), run.plan.applicable([1, 2])) == ([], [1, 2])


def test_records_that_need_no_rename_are_a_fix_of_their_own(tmp_path):
    run = run_of(tmp_path, ["113,RUSSELL STREET,ADA,102", "140,RUSSELL ST,ADA,102"], roads=ROADS, points=POINTS)
    resting = run.plan.fixes.rests_on_others[numbers(run, "rezone_records")]
    assert (sorted(resting), safety(run, "rezone_records")) == ([False, True], [True, True])


def test_a_range_that_only_a_renamed_record_needs_rests_on_the_rename(tmp_path):
    run = run_of(tmp_path, ["105,OAK STREET"], ["OAK STREET,1,105,O"], roads=[road("OAK ST")])
    assert run.plan.required_by(numbers(run, "extend_range")) == numbers(run, "rename_street")


def test_an_msag_row_that_only_a_corrected_record_stands_in_rests_on_the_correction(tmp_path):
    run = run_of(tmp_path, ["113,RUSSELL STREET"], ["OAK ST,1,9,B"], roads=ROADS)
    assert run.plan.required_by(numbers(run, "insert_msag")) == numbers(run, "rename_street")


def test_one_unsafe_edit_makes_a_fix_unsafe(tmp_path):
    roads = [*ROADS, block("RUSSELL ST", 2)]
    sure = ["113,RUSSELL ST,ADA,102", "140,RUSSELL ST,ADA,102"]
    beside_them, alone = ("150,RUSSELL ST,ADA,102", "250,RUSSELL ST,ADA,102")
    assert safety(run_of(tmp_path, [*sure, beside_them], roads=roads, points=POINTS), "rezone_records") == [True]
    assert safety(run_of(tmp_path, [*sure, alone], roads=roads, points=POINTS), "rezone_records") == [False]


def test_a_street_that_the_msag_has_in_two_communities_is_not_safely_moved_from_one_to_the_other(tmp_path):
    msag = ["RUSSELL ST,100,199,B,ADA,101", "RUSSELL ST,100,199,B,ROFF,101"]
    run = run_of(tmp_path, ["113,RUSSELL ST,ROFF,101"], msag, roads=ROADS, points=POINTS)
    assert safety(run, "rezone_records") == [False]
