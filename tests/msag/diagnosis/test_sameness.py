"""The GIS has CHANNING ST. The carrier's CHANNING PL may be that street, or one that the GIS lacks."""

import pytest

from msag.compare.terms import Comparison
from msag.reports.fixes import describe_fixes
from tests.counties import block, point, road, run_of
from tests.msag.fixes.plans import edits, kinds, numbers, safety

SCATTERED = [113, 140, 167, 198, 231]
ROADS = [block("CHANNING ST", 1), block("CHANNING ST", 2)]


def run_with(folder, telephones, houses, written="CHANNING PL", others=(), msag=()):
    ali = [f"{number},{written}" for number in telephones]
    return run_of(folder, [*ali, *others], msag, roads=ROADS, points=[point(each, "CHANNING ST") for each in houses])


def test_numbers_that_coincide_beyond_chance_make_a_rename_safe(tmp_path):
    run = run_with(tmp_path, SCATTERED, SCATTERED)
    assert safety(run, "rename_street") == [True]
    assert (
        describe_fixes(run)
        .evidence[1]
        .endswith(
            "For: Address points under the other name have 5 of the 5 house numbers in the ALI. Against: Nothing was "
            "found. If CHANNING PL is a street of its own, add it to the GIS instead."
        )
    )


@pytest.mark.parametrize("houses", [SCATTERED[:2], list(range(104, 140, 4))], ids=["few", "evenly spaced"])
def test_numbers_that_the_next_street_could_have_too_prove_little(tmp_path, houses):
    run = run_with(tmp_path, houses, houses)
    assert safety(run, "rename_street") == [False]
    assert "Two streets could agree this well by chance" in describe_fixes(run).evidence[1]


def test_low_numbers_prove_little(tmp_path):
    low = [3, 16, 41, 58, 87]
    ali = [f"{number},CHANNING PL" for number in low]
    run = run_of(tmp_path, ali, roads=[road("CHANNING ST")], points=[point(each, "CHANNING ST") for each in low])
    assert safety(run, "rename_street") == [False]


def test_a_carrier_that_has_both_names_at_overlapping_numbers_has_two_streets(tmp_path):
    run = run_with(tmp_path, SCATTERED, [*SCATTERED, 150], others=["150,CHANNING ST"])
    assert safety(run, "rename_street") == [False]
    assert "Against: The carrier has both names, with overlapping numbers" in describe_fixes(run).evidence[1]


def test_a_street_whose_numbers_have_no_points_on_its_look_alike_is_absent_from_the_gis(tmp_path):
    run = run_with(tmp_path, SCATTERED, [101, 102])
    failures = run.outcomes[Comparison.ALI_ROADS].failures
    assert failures[["cause", "suggested"]].drop_duplicates().values.tolist() == [["street_absent", ""]]
    assert kinds(run) == []


def test_range_ends_that_coincide_count_unless_they_are_a_hundred_blocks(tmp_path):
    for (low, high), is_safe in (((113, 167), True), ((101, 199), False)):
        roads = [road("CHANNING ST", (low, high), (0, 0))]
        run = run_of(tmp_path, [f"{low},CHANNING"], [f"CHANNING,{low},{high},O"], roads=roads)
        assert safety(run, "rename_street") == [is_safe]


def test_points_that_lie_rightly_along_both_sides_of_a_road_make_renaming_it_safe(tmp_path):
    for houses, is_safe in ((range(101, 190, 7), True), (range(102, 190, 6), False)):
        points = [point(number, "CHANING ST") for number in houses]
        run = run_of(tmp_path, [f"{number},CHANING ST" for number in houses], roads=ROADS, points=points)
        assert safety(run, "rename_road") == [is_safe]


def test_the_other_half_of_a_street_takes_far_more_evidence(tmp_path):
    ali = [f"{number},S MAIN ST" for number in SCATTERED]
    roads = [block("N MAIN ST", 1), block("N MAIN ST", 2)]
    run = run_of(tmp_path, ali, roads=roads, points=[point(number, "N MAIN ST") for number in SCATTERED])
    assert safety(run, "rename_street") == [False]


def test_a_lettered_street_is_not_a_spelling_of_a_direction(tmp_path):
    assert safety(run_of(tmp_path, ["5,EAST ST"], roads=[road("E ST")]), "rename_street") == [False]


def test_the_gis_is_asked_to_abbreviate_and_never_the_carrier_to_spell_out(tmp_path):
    roads = [road("OAK STREET"), road("ELM ST", line=((0, 500), (200, 500)))]
    points = [point(5, "OAK STREET"), point(5, "ELM ST", at=(10, 515))]
    run = run_of(tmp_path, ["5,OAK ST"], roads=roads, points=points)
    assert (kinds(run), safety(run, "rename_road")) == (["rename_road"], [True])
    assert edits(run, "rename_road") == [(layer, 0, "street", "OAK STREET", "OAK ST") for layer in ("points", "roads")]
    without_roads = run_of(tmp_path, ["5,OAK ST"], points=points)
    assert edits(without_roads, "rename_points") == [("points", 0, "street", "OAK STREET", "OAK ST")]


def test_dropping_a_type_is_never_safe(tmp_path):
    ali = [f"{number},BROADWAY ST" for number in SCATTERED]
    roads = [block("BROADWAY", 1), block("BROADWAY", 2)]
    run = run_of(tmp_path, ali, roads=roads, points=[point(number, "BROADWAY") for number in SCATTERED])
    assert safety(run, "rename_street") == [False]
    assert "asks the carrier to drop a type" in describe_fixes(run).evidence[numbers(run, "rename_street")[0]]


@pytest.mark.parametrize(
    ("name", "written", "against"),
    [
        ("MANNING CT", "MANNING ST,ADA,102", "in another ESN or community"),
        ("MANNING ST", "BANNING ST,ADA,101", "often differ in just this letter"),
    ],
)
def test_another_zone_or_a_first_letter_outweighs_any_coincidence(tmp_path, name, written, against):
    roads, points = [block(name, 1), block(name, 2)], [point(number, name) for number in SCATTERED]
    run = run_of(tmp_path, [f"{number},{written}" for number in SCATTERED], roads=roads, points=points)
    assert (safety(run, "rename_street"), against in describe_fixes(run).evidence[1]) == ([False], True)


def test_spacing_is_one_name_unless_the_carrier_has_both_or_it_makes_a_direction(tmp_path):
    roads = [block(name, 0, 300 * at) for at, name in enumerate(["MCCOY RD", "WOODLAND DR", "S PARK AVE"])]
    ali = ["5,MC COY RD", "5,WOOD LAND DR", "5,WOODLAND DR", "5,SPARK AVE"]
    fixes = run_of(tmp_path, ali, roads=roads).plan.fixes
    assert dict(zip(fixes.street, fixes.safe, strict=True)) == {
        "MC COY RD": True,
        "WOOD LAND DR": False,
        "SPARK AVE": False,
    }
