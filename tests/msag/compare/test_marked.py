import pytest

from msag.compare.terms import Comparison
from tests.counties import block, point, run_of

ACROSS = (60, -15)


def test_a_points_own_exception_counts_for_the_failure_that_it_names(tmp_path):
    codes = ["", "ALL", "zone, parity", "POINTS_ROADS", "BLOCK", "SIDE_PARITY"]
    points = [point(31 + 2 * at, "OAK ST", ACROSS, Exception=code) for at, code in enumerate(codes)]
    run = run_of(tmp_path, roads=[block("OAK ST", 0)], points=[*points, point(5, "OAK ST", Exception="ALL")])
    outcome = run.outcomes[Comparison.POINTS_ROADS]
    assert outcome.reasons.to_dict() == {
        1: "Exception: ALL",
        2: "Exception: ZONE, PARITY",
        3: "Exception: POINTS_ROADS",
    }
    assert outcome.rate == (1, 4)
    with_projects = run.with_exceptions({outcome.keys[0]: "Seen"}).outcomes[Comparison.POINTS_ROADS]
    assert with_projects.excepted.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(("code", "of_points", "of_ali"), [("ALL", [0], []), ("ALI_ROADS", [], [0])])
def test_a_segment_excepts_a_carriers_record_only_by_naming_the_comparison(tmp_path, code, of_points, of_ali):
    roads = [block("OAK ST", 0, Exception=code), block("OAK ST", 1, Exception="")]
    run = run_of(
        tmp_path, ali=["5,OAK ST,ADA,102", "105,OAK ST,ADA,102"], roads=roads, points=[point(31, "OAK ST", ACROSS)]
    )
    assert run.outcomes[Comparison.POINTS_ROADS].excepted.tolist() == of_points
    assert run.outcomes[Comparison.ALI_ROADS].excepted.tolist() == of_ali
