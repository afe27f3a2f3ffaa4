import random

import pandas as pd
import pyogrio
import pytest

from msag.checks.report import run_checks
from msag.reports.built_msag import write_msag
from msag.reports.copies import write_corrected_copies
from msag.reports.work_orders import write_work_orders
from msag.submission.built_msag import build_msag, differences
from resources.sample.county import write_sample
from tests.counties import ali_file, block, point, road, run_files, run_of, write_gis, write_lines


def actions(run):
    return run.plan.fixes.action.tolist()


def rerun(folder, run, numbers):
    write_corrected_copies(folder / "copies", run, numbers)
    paths = [folder / "copies" / name for name in ("corrected_gis.gpkg", "corrected_ali.csv", "corrected_msag.csv")]
    return run_files(*(path if path.exists() else None for path in paths))


def assert_true_prediction(folder, run, numbers):
    after = rerun(folder, run, numbers)
    assert {name: each.rate for name, each in after.comparisons.items()} == run.plan.projected(numbers)
    for name, each in run.outcomes.items():
        assert (
            after.outcomes[name].results.result[each.results.index[each.results.result == "match"]] == "match"
        ).all()
    return after


def test_one_fix_renames_a_street_in_both_extracts(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET", "7,OAK STREET"], ["OAK STREET,1,99,B"], roads=[road("OAK ST")])
    assert run.plan.fixes[["action", "recovered", "old", "new", "owner", "features"]].values.tolist() == [
        [
            "Rename OAK STREET to OAK ST in the MSAG and ALI",
            2,
            "OAK STREET",
            "OAK ST",
            "carrier",
            "msag.csv line 2, ali.csv line 2, ali.csv line 3",
        ]
    ]


def test_a_record_that_needs_two_fixes_is_counted_once_at_the_second(tmp_path):
    run = run_of(
        tmp_path,
        ["5,OAK STREET", "7,OAK STREET", "105,OAK STREET"],
        roads=[road("OAK ST")],
        points=[point(105, "OAK ST", (195, 15))],
    )
    assert actions(run)[:2] == [
        "Rename OAK STREET to OAK ST in the ALI",
        "Extend the left range of OAK ST (1) up to 105",
    ]
    assert run.plan.fixes.recovered.tolist()[:2] == [2, 1] and run.table("ali_roads").fixes.tolist() == [
        "1",
        "1",
        "1, 2",
    ]
    assert run.plan.projected([2])["ali_roads"].matched == 0


def test_a_range_is_never_extended_over_another(tmp_path):
    roads = [block("OAK ST", 0), road("OAK ST", (101, 103), (0, 0), ((900, 0), (999, 0)))]
    assert actions(run_of(tmp_path, ["105,OAK ST"], roads=roads, points=[point(105, "OAK ST", (195, 15))])) == []


def test_a_side_is_not_rezoned_if_that_would_break_a_match(tmp_path):
    ali, points = (
        ["5,OAK ST,ADA,102", "7,OAK ST,ADA,102"],
        [point(5, "OAK ST", esn="102"), point(7, "OAK ST", esn="102")],
    )
    assert actions(run_of(tmp_path, ali, roads=[road("OAK ST")], points=points)) == [
        "Change the left side of OAK ST (1) from ESN 101 to ESN 102"
    ]
    assert (
        actions(run_of(tmp_path, [*ali, "9,OAK ST"], roads=[road("OAK ST")], points=[*points, point(9, "OAK ST")]))
        == []
    )


def test_the_verdict_says_when_safe_fixes_cannot_reach_the_benchmark(tmp_path):
    run = run_of(tmp_path, ["5,OAK STREET", "5,NOWHERE RD"], roads=[road("OAK ST")])
    assert run.plan.crossing is None and "short of 98%" in run.plan.verdict()
    assert run.to_investigate()[["street", "cause"]].values.tolist() == [["NOWHERE RD", "street_absent"]]


def test_an_excepted_record_leaves_the_rate_and_gets_no_fix(tmp_path):
    run = run_of(tmp_path, ["5,OAK ST", "5,OAK STREET"], roads=[road("OAK ST")])
    excepted = run.with_exceptions({run.outcomes["ali_roads"].keys[1]: "Test line"})
    assert (
        excepted.outcomes["ali_roads"].rate.value,
        actions(excepted),
        excepted.table("ali_roads").exception[1],
    ) == (1, [], "Test line")


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_applying_fixes_to_copies_gives_exactly_the_predicted_rates(tmp_path, seed):
    files = write_sample(tmp_path, 4, seed)
    run = run_files(files.gis, files.ali, files.msag)
    count = len(run.plan.fixes)
    assert_true_prediction(tmp_path, run, random.Random(seed).sample(range(1, count + 1), count // 2))
    for first in (7, count):
        after = assert_true_prediction(tmp_path, run, range(1, first + 1))
        assert [run.plan.fixes[f"{name}_rate"][first] for name in run.outcomes] == [
            each.rate.shown for each in after.comparisons.values()
        ]
    before, now = ((run_checks(each.snapshot.gis).findings.check == "range_overlap").sum() for each in (run, after))
    assert now == before


@pytest.mark.parametrize("county", ["henry-tn", "cambridge-ma"])
def test_the_prediction_holds_on_real_counties(tmp_path, shared, county):
    run = run_files(shared / county, shared / county / "ali.csv", shared / county / "msag.csv")
    for first in (30, len(run.plan.fixes)):
        assert_true_prediction(tmp_path, run, range(1, first + 1))


def test_copies_keep_the_carriers_columns_and_the_width_of_its_esns(tmp_path):
    ali = write_lines(
        tmp_path / "ali.csv",
        "TN,OWNER_OF_RECORD,NUM,DIR,STREET,TYPE,ESN",
        "5550000001,JO DOE,5,NORTH,OAK,STREET,00102",
        "5550000002,,,,,,",
    )
    run = run_files(write_gis(tmp_path, roads=[road("N OAK ST")]), ali)
    assert_true_prediction(tmp_path, run, run.plan.fixes.index)
    assert (tmp_path / "copies" / "corrected_ali.csv").read_text(encoding="utf-8").splitlines()[:2] == [
        "TN,NUM,DIR,STREET,TYPE,ESN",
        "5550000001,5,N,OAK,ST,00101",
    ]


def test_work_orders_change_delete_and_insert_and_give_the_gis_editor_a_map(tmp_path):
    roads, msag = (
        [block("OAK ST", 0), block("OAK ST", 1), block("ELM ST", 0, 500)],
        ["OAK STREET,1,99,B", "ELM ST,1,99,B", "ELM ST,1,99,B"],
    )
    run = run_of(
        tmp_path,
        ["5,OAK STREET", "105,OAK ST", "205,OAK ST"],
        msag,
        roads=roads,
        points=[point(5, "OAK ST"), point(205, "OAK ST", (395, 15))],
    )
    write_work_orders(tmp_path, run, run.plan.fixes.index)
    changes = pd.read_csv(tmp_path / "msag_change_request.csv", dtype=str, keep_default_na=False)
    assert changes[["action", "before_street", "after_street", "after_low"]].values.tolist()[:3] == [
        ["change", "OAK STREET", "OAK ST", "1"],
        ["delete", "ELM ST", "", ""],
        ["insert", "", "OAK ST", "101"],
    ]
    assert pd.read_csv(tmp_path / "ali_corrections.csv")[["phone", "after_street"]].values.tolist() == [
        [5550000001, "OAK ST"]
    ]
    package = tmp_path / "gis_work_order.gpkg"
    counts = {name: pyogrio.read_info(package, layer=name)["features"] for name, _ in pyogrio.list_layers(package)}
    assert counts == {"failures": 6, "proposed_road_edits": 1, "proposed_point_edits": 1, "fishbones": 1}
    assert b"5550000001" not in package.read_bytes()


def test_the_other_directions_are_reported(tmp_path):
    ali = write_lines(
        tmp_path / "ali.csv", "TN,NUMBER,STREET,ESN", "5550000001,5,OAK ST,101", "5550000001,105,OAK ST,101"
    )
    msag = write_lines(
        tmp_path / "msag.csv", "STREET,LOW,HIGH,ESN", "OAK ST,1,99,101", "OAK ST,1,99,101", "OAK ST,50,60,102"
    )
    found = run_files(write_gis(tmp_path, roads=[block("OAK ST", 0), block("OAK ST", 1)]), ali, msag).crosschecks
    assert found["missing_from_msag"][["low", "high", "odd_even"]].values.tolist() == [[100, 199, "B"]]
    assert (found["ali_not_msag_valid"].row.tolist(), found["duplicate_phones"].row.tolist()) == ([2], [1, 2])
    assert found["msag_overlaps"].problem.tolist() == [
        "duplicate",
        "overlap, different ESN",
        "overlap, different ESN",
    ]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "dat"])
def test_an_msag_built_from_roads_matches_them_wholly(tmp_path, sample, ending):
    gis = run_files(sample.gis).snapshot.gis
    rows = build_msag(gis, "roads")[0]
    write_msag(tmp_path / f"msag.{ending}", rows, "KS")
    run = run_files(sample.gis, msag=tmp_path / f"msag.{ending}")
    assert run.outcomes["msag_roads"].rate.value == 1 and (run.table("msag_roads").not_on_roads == "").all()
    assert differences(rows, run.snapshot.extracts["msag"]).empty


def test_an_msag_from_points_splits_only_where_the_zone_changes(tmp_path):
    points = [
        point(1, "OAK ST"),
        point(9, "OAK ST"),
        point(11, "OAK ST", esn="102"),
        point(13, "OAK ST"),
        point(2, "OAK ST"),
        point(8, "OAK ST"),
    ]
    gis = run_files(write_gis(tmp_path, points=points), ali_file(tmp_path, "1,OAK ST")).snapshot.gis
    assert build_msag(gis, "points")[0][["low", "high", "parity", "esn"]].values.tolist() == [
        [1, 9, 3, "101"],
        [11, 11, 1, "102"],
        [13, 13, 1, "101"],
    ]


def test_the_difference_leaves_rows_alone_that_are_merely_divided_differently(tmp_path):
    run = run_of(
        tmp_path,
        msag=["OAK ST,1,99,O", "OAK ST,2,98,E", "ELM ST,1,199,B", "GONE RD,1,9,B"],
        roads=[road("OAK ST"), road("ELM ST"), road("NEW RD")],
    )
    request = differences(build_msag(run.snapshot.gis, "roads")[0], run.snapshot.extracts["msag"])
    assert request[["action", "before_street", "after_street"]].values.tolist() == [
        ["change", "ELM ST", "ELM ST"],
        ["delete", "GONE RD", ""],
        ["insert", "", "NEW RD"],
    ]
