import pytest

from msag.compare.terms import Comparison
from msag.reports.failures import explanations
from tests.counties import block, point, road, run_of


def said(run, comparison, *columns):
    outcome = run.outcomes[comparison]
    return explanations(outcome, outcome.failures)[list(columns)].values.tolist()


@pytest.fixture(scope="module")
def misplaced(tmp_path_factory):
    swapped = [point(number, "OAK ST", (2 * number, -15)) for number in (5, 7, 9)]
    points = [*swapped, point(105, "OAK ST"), point(107, "OAK ST", (214, -15)), point(109, "OAK ST", (20, 15))]
    roads = [block("OAK ST", 0), block("OAK ST", 1)]
    return run_of(tmp_path_factory.mktemp("county"), ["11,OAK ST", "5,OAK ST,ADA,101,B"], roads=roads, points=points)


def test_a_misplaced_point_is_told_where_it_belongs(misplaced):
    assert said(misplaced, Comparison.POINTS_ROADS, "explanation", "suggestion", "evidence")[2:] == [
        [
            "On segment 1 of OAK ST, the odd and even sides are the wrong way round.",
            "Swap the left and right ranges",
            "3 of the segment's 3 points are across the street from their range.",
        ],
        ["The point lies across the street from the side that holds 107.", "The left side", ""],
        [
            "The point is 593 ft from segment 2, which holds 109, and nearer to another block.",
            "Beside segment 2, or numbered for 1",
            "",
        ],
    ]


def test_a_record_without_its_point_is_shown_the_points_that_there_are(misplaced):
    assert said(misplaced, Comparison.ALI_POINTS, "explanation", "suggestion", "candidates") == [
        ["There is no address point at 11 OAK ST.", "Add a point at 11 OAK ST", "9; 105"],
        ["The points have 5 OAK ST; the ALI has 5 B.", "5", ""],
    ]


def test_the_suggestion_is_the_zone_or_the_ranges_that_the_roads_have(tmp_path):
    roads = [block("OAK ST", 0), block("OAK ST", 2), road("ODD ST", right=(0, 0))]
    expected = {
        "5,OAK ST,ADA,102": "ADA, ESN 101",
        "5,OAK ST,ROFF,101": "ADA, ESN 101",
        "5,OAK ST,ADA,": "ADA, ESN 101",
        "501,OAK ST": "201-299 odd",
        "151,OAK ST": "1-99 odd and 201-299 odd",
        "6,ODD ST": "1-99 odd",
    }
    run = run_of(tmp_path, list(expected), roads=roads)
    assert said(run, Comparison.ALI_ROADS, "suggestion") == [[words] for words in expected.values()]


def test_where_no_one_answer_is_clear_there_are_candidates_and_no_suggestion(tmp_path):
    roads = [block("N BELL AVE", 0), block("S BELL AVE", 0, 900), road("OAK ST"), road("OAK ST", esn="102")]
    run = run_of(tmp_path, ["5,BELL AVE", "5,OAK ST,ADA,103"], roads=roads)
    assert said(run, Comparison.ALI_ROADS, "suggestion", "candidates") == [
        ["", "N BELL AVE; S BELL AVE"],
        ["", "ADA, ESN 101; ADA, ESN 102"],
    ]
