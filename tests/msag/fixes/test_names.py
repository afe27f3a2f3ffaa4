import pytest

from msag.reports.fixes import describe_fixes
from tests.counties import block, point, road, run_of
from tests.msag.fixes.plans import edits, kinds, safety


def test_one_safe_fix_renames_a_spelled_out_street_in_both_extracts(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET", "6,OAK ST", "7,OAK STREET"], ["OAK STREET,1,99,B"], roads=[road("OAK ST")])
    assert run.plan.fixes[["kind", "safe", "owner"]].values.tolist() == [["rename_street", True, "carrier"]]
    assert edits(run, "rename_street") == [
        ("ali", 0, "street", "OAK STREET", "OAK ST"),
        ("ali", 2, "street", "OAK STREET", "OAK ST"),
        ("msag", 0, "street", "OAK STREET", "OAK ST"),
    ]


def test_a_rename_that_no_other_source_bears_out_needs_review(tmp_path):
    run = run_of(tmp_path, ["5,CHANDLER RD"], ["CHANDLER RD,1,99,B"], roads=[road("CANDLER RD")])
    assert safety(run, "rename_street") == [False]


def test_a_suffix_that_slid_into_the_name_goes_back_to_the_number(tmp_path):
    run = run_of(tmp_path, ["5,R VERNON ST"], roads=[road("VERNON ST")])
    assert edits(run, "rename_street") == [
        ("ali", 0, "street", "R VERNON ST", "VERNON ST"),
        ("ali", 0, "suffix", "", "R"),
    ]


def test_a_point_takes_the_spelling_of_its_road(tmp_path):
    run = run_of(tmp_path, roads=[road("OAK ST")], points=[point(5, "OAK ST"), point(7, "OAK STREET")])
    assert edits(run, "rename_points") == [("points", 1, "street", "OAK STREET", "OAK ST")]
    assert run.plan.fixes.owner.tolist() == ["GIS"]


def test_a_road_that_is_outvoted_is_renamed_in_that_community_only(tmp_path):
    roads = [block("CANDLER RD", 0), block("CANDLER RD", 1), block("CANDLER RD", 5, 9000, town="ROFF")]
    run = run_of(tmp_path, ["5,CHANDLER RD"], ["CHANDLER RD,1,99,B"], roads=roads, points=[point(5, "CHANDLER RD")])
    assert kinds(run) == ["rename_road"]
    assert edits(run, "rename_road") == [
        ("roads", 0, "street", "CANDLER RD", "CHANDLER RD"),
        ("roads", 1, "street", "CANDLER RD", "CHANDLER RD"),
    ]


def test_an_outvoted_road_is_not_renamed_for_records_of_a_community_that_it_does_not_run_in(tmp_path):
    roads = [road("CANDLER RD", town="ROFF")]
    run = run_of(tmp_path, ["5,CHANDLER RD"], ["CHANDLER RD,1,99,B"], roads=roads, points=[point(5, "CHANDLER RD")])
    assert "rename_road" not in kinds(run)


NUMBERS = [1137, 1263, 1351, 1489, 1577, 1693, 1729, 1841, 1957]


def outvoted(folder, in_gis, in_carriers, points_like_carriers):
    """A road whose name the carriers and some of its points write another way."""
    names = [in_carriers if at < points_like_carriers else in_gis for at in range(len(NUMBERS))]
    points = [point(number, name, at=((number - 1101) / 4.5, 15)) for number, name in zip(NUMBERS, names, strict=True)]
    roads = [road(in_gis, (1101, 1977), (1102, 1978))]
    ali = [f"{number},{in_carriers}" for number in NUMBERS]
    return run_of(folder, ali, [f"{in_carriers},1101,1978,B"], roads=roads, points=points)


@pytest.mark.parametrize(("points_like_carriers", "is_safe"), [(7, True), (5, True), (3, False)])
def test_a_few_stray_points_cannot_make_a_roads_rename_safe(tmp_path, points_like_carriers, is_safe):
    run = outvoted(tmp_path, "CHANDLER RD", "CHANDLR RD", points_like_carriers)
    assert safety(run, "rename_road") == [is_safe]
    assert any("Most of its address points" in each for each in describe_fixes(run).evidence) != is_safe


@pytest.mark.parametrize("in_carriers", ["CHANDLER", "CHANDLER ROAD"])
def test_a_road_is_never_safely_renamed_away_from_the_standard(tmp_path, in_carriers):
    run = outvoted(tmp_path, "CHANDLER RD", in_carriers, points_like_carriers=7)
    assert safety(run, "rename_road") == [False]
    assert "It drops the type, or spells out" in describe_fixes(run).evidence[1]
