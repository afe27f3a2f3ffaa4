from dataclasses import replace

import pytest

from msag.compare.terms import Comparison
from msag.history.failures import failures_to_keep, packed, unpacked
from msag.history.movements import Change, Movement, Since, movements_of
from msag.reports.movements import change_sentences, movement_table
from tests.counties import block, msag_file, point, run_files, write_gis, write_lines

HEADER = "TN,CUSTOMER,NUMBER,STREET,COMMUNITY,ESN,COS"


def month(folder, roads, points, ali, msag):
    records = [f"555000000{record[0]},ZEBULON PIKE,{record[2:]}" for record in ali]
    gis = write_gis(folder, roads=roads, points=points)
    return run_files(gis, write_lines(folder / "ali.csv", HEADER, *records), msag_file(folder, *msag))


@pytest.fixture(scope="module")
def may(tmp_path_factory):
    ali = ["1,5,OAK STREET", "2,7,ELM ST", "3,9,ASH ST", "4,11,ASH ST", "5,13,ASH ST", "6,15,ASH ST", "7,17,OAK ST"]
    msag = ["OAK STREET,1,49,O", "OAK ST,51,199,O", "OAK ST,2,198,E", "ASH ST,1,9,O", "OAK ST,2,8,E,ADA,202"]
    points = [point(5, "OAK STREET"), point(7, "ELM ST", (14, 315)), point(9, "ASH ST", (18, 900)), point(3, "OAK ST")]
    folder = tmp_path_factory.mktemp("may")
    return month(folder, [block("OAK ST", 0)], points, [each + ",ADA,101,1" for each in ali], msag)


@pytest.fixture(scope="module")
def june(may, tmp_path_factory):
    ali = ["7,17,FIR ST", "6,15,ASH ST", "4,11,ASHE ST", "2,7,ELM ST", "1,5,OAK ST", "8,9,OAK ST"]
    ali = [*(each + ",ADA,101,1" for each in ali), "5,13,ASH ST,ADA,101,8"]
    msag = ["OAK ST,1,49,O", "OAK ST,51,99,O", "OAK ST,2,8,E"]
    points = [point(3, "OAK ST"), point(5, "OAK ST"), point(7, "ELM ST", (14, 315))]
    run = month(tmp_path_factory.mktemp("june"), [block("OAK ST", 0), block("ELM ST", 0, 300)], points, ali, msag)
    changes = {}
    for name, outcome in run.outcomes.items():
        before = unpacked(packed(failures_to_keep(may.outcomes[name])))
        changes[name] = Change(before=before, movements=movements_of(outcome, before), is_read_otherwise=False)
    return replace(run, since=Since(started=may.started, name="", is_the_last=True, changes=changes))


def listed(run, comparison, *columns):
    rows = movement_table(run, Comparison(comparison))[["change", *columns]].to_numpy()
    return [tuple(each.removesuffix(", ADA, ESN 101") for each in row) for row in rows]


def test_an_ali_record_is_followed_by_its_telephone_number_and_only_a_match_is_fixed(june):
    assert listed(june, "ali_roads", "phone", "before", "now", "result_now") == [
        ("new", "5550000007", "", "17 FIR ST", "Street absent from the GIS"),
        ("fixed", "5550000001", "5 OAK STREET", "5 OAK ST", "Match"),
        ("fixed", "5550000002", "7 ELM ST", "7 ELM ST", "Match"),
        ("still", "5550000004", "11 ASH ST", "11 ASHE ST", "Street absent from the GIS"),
        ("still", "5550000006", "15 ASH ST", "15 ASH ST", "Street absent from the GIS"),
        ("left", "", "9 ASH ST", "", "No longer in the file"),
        ("left", "5550000005", "13 ASH ST", "13 ASH ST", "Wireless shell"),
    ]


def test_an_msag_row_is_followed_through_a_rename_a_trim_or_a_new_zone_and_not_to_the_other_side(june):
    assert listed(june, "msag_roads", "before", "now") == [
        ("fixed", "1-49 odd OAK STREET", "1-49 odd OAK ST"),
        ("fixed", "51-199 odd OAK ST", "51-99 odd OAK ST"),
        ("fixed", "2-8 even OAK ST, ADA, ESN 202", "2-8 even OAK ST"),
        ("left", "2-198 even OAK ST", ""),
        ("left", "1-9 odd ASH ST", ""),
    ]


def test_a_point_without_an_id_is_followed_by_its_address(june):
    expected = [("fixed", "5 OAK STREET"), ("fixed", "7 ELM ST"), ("left", "9 ASH ST")]
    assert listed(june, "points_roads", "before") == expected


def test_the_new_and_the_still_failing_are_what_the_rate_counts(june):
    assert change_sentences(june)[0].endswith("the last run: 1 new, 2 fixed, 2 still failing, 2 left the file")
    excepted = june.with_exceptions(dict.fromkeys(june.outcomes["ali_roads"].keys[:2], "Test line"))
    outcome = excepted.outcomes["ali_roads"]
    counts = excepted.since.changes["ali_roads"].counts(outcome)
    assert (counts[Movement.NEW], counts[Movement.STILL], counts[Movement.FIXED]) == (0, 1, 2)
    assert outcome.rate.compared - outcome.rate.matched == 1


def test_what_is_kept_has_no_name_and_no_telephone_number(may):
    kept = failures_to_keep(may.outcomes["ali_roads"]).to_csv()
    assert "OAK STREET" in kept and "ZEBULON" not in kept and "555000000" not in kept
