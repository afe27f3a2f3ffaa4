import pandas as pd
import pytest

from msag.compare.terms import Comparison
from msag.reports.records import record_table
from tests.counties import block, point, road, run_files, run_of

STREETS = [
    "OAK GROVE RD",
    "N BELL AVE",
    "1ST ST",
    "21ST AVE",
    "O'NEIL DR",
    "COUNTY RD 1545",
    "S MAIN ST",
    "MT VERNON ST",
]
ROADS = [block(street, 0, 300 * at) for at, street in enumerate(STREETS)] + [
    block("OAK GROVE RD", 2, ALIAS="HWY 9"),
    road("ODD ST", right=(0, 0), line=((0, -500), (200, -500))),
]
NAMES = {
    "5,OAK GROVE ROAD": ("type_spelled_out", "OAK GROVE RD"),
    "5,OAK GROVE LN": ("type_wrong", "OAK GROVE RD"),
    "5,OAK GROVE": ("type_missing", "OAK GROVE RD"),
    "5,OAKGROVE RD": ("punctuation", "OAK GROVE RD"),
    "5,OAK GORVE RD": ("typo", "OAK GROVE RD"),
    "205,HWY 9": ("alias", "OAK GROVE RD"),
    "5,BELL AVE": ("directional_missing", "N BELL AVE"),
    "5,BELL AVE N": ("directional_moved", "N BELL AVE"),
    "5,NORTH BELL AVE": ("directional_spelled_out", "N BELL AVE"),
    "5,FIRST ST": ("ordinal", "1ST ST"),
    "5,ONEIL DR": ("punctuation", "O'NEIL DR"),
    "5,R MT VERNON ST": ("suffix_in_street", "MT VERNON ST"),
    "5,N MAIN ST": ("directional_wrong", ""),
    "5,12TH AVE": ("street_absent", ""),
    "5,COUNTY RD 1554": ("street_absent", ""),
    "5,KESTREL LN": ("street_absent", ""),
}
PLACES = {
    "5,1ST ST,ADA,102": ("esn_differs", "ADA, ESN 101"),
    "5,1ST ST,ROFF,101": ("community_differs", "ADA, ESN 101"),
    "5,1ST ST,ADA,": ("zone_blank", "ADA, ESN 101"),
    "501,1ST ST": ("past_end", "1-99 odd"),
    "151,OAK GROVE RD": ("gap", "1-99 odd and 201-299 odd"),
    "6,ODD ST": ("parity_differs", "1-99 odd"),
}
CASES = NAMES | PLACES


def listed(run, comparison=Comparison.ALI_ROADS):
    return record_table(run, comparison)


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    return listed(run_of(tmp_path_factory.mktemp("county"), list(CASES), roads=ROADS)).set_axis(list(CASES))


@pytest.mark.parametrize("record", CASES)
def test_each_fault_gets_its_cause_and_suggestion(table, record):
    assert (table.cause[record], table.suggestion[record]) == CASES[record]


def test_a_cause_comes_with_a_plain_sentence(table):
    assert table.explanation["5,OAK GROVE ROAD"] == "The roads spell it OAK GROVE RD; the ALI has OAK GROVE ROAD."


def test_evidence_not_spelling_chooses_between_candidates(tmp_path):
    roads = [
        block("N BELL AVE", 0),
        block("N BELL AVE", 1),
        block("S BELL AVE", 0, 900),
        block("S BELL AVE", 2, 900),
    ]
    table = listed(run_of(tmp_path, ["105,BELL AVE", "205,BELL AVE", "5,BELL AVE"], roads=roads))
    assert table[["suggestion", "candidates"]].values.tolist() == [
        ["N BELL AVE", ""],
        ["S BELL AVE", ""],
        ["", "N BELL AVE; S BELL AVE"],
    ]


@pytest.mark.parametrize(
    ("points_say", "owner"), [("CHANDLER RD", "GIS"), ("CANDLER RD", "carrier"), (None, "needs review")]
)
def test_the_sources_vote_on_whose_fault_it_is(tmp_path, points_say, owner):
    run = run_of(
        tmp_path,
        ["5,CHANDLER RD"],
        ["CHANDLER RD,1,99,B"],
        roads=[road("CANDLER RD")],
        points=points_say and [point(5, points_say)],
    )
    assert listed(run).owner[0] == owner


def test_a_street_that_the_points_know_apart_is_not_mistaken_for_its_namesake(tmp_path):
    run = run_of(
        tmp_path, ["5,OAK CT"], roads=[road("OAK ST")], points=[point(5, "OAK CT", (10, 60)), point(5, "OAK ST")]
    )
    assert listed(run)[["cause", "suggestion", "owner"]].values.tolist() == [["street_absent", "", "GIS"]]


def test_points_and_their_records_get_causes_too(tmp_path):
    points = [point(number, "OAK ST", (2 * number, -15)) for number in (5, 7, 9)] + [
        point(105, "OAK ST"),
        point(107, "OAK ST", (214, -15)),
        point(109, "OAK ST", (20, 15)),
    ]
    run = run_of(
        tmp_path, ["11,OAK ST", "5,OAK ST,ADA,101,B"], roads=[block("OAK ST", 0), block("OAK ST", 1)], points=points
    )
    assert listed(run, Comparison.ALI_POINTS).cause.tolist() == ["point_missing", "suffix_differs"]
    assert listed(run, Comparison.POINTS_ROADS).cause.tolist() == [
        *["sides_swapped"] * 3,
        "",
        "wrong_side",
        "wrong_block",
    ]


def test_the_true_street_is_suggested_for_a_real_countys_planted_faults(shared):
    folder = shared / "henry-tn"
    table = listed(run_files(folder, folder / "ali.csv", folder / "msag.csv"))
    table = table.assign(
        true=pd.read_csv(folder / "expected" / "ali_roads.csv", keep_default_na=False).true_street
    ).query("result == 'name'")
    real, absent = table[table.true != ""], table[table.true == ""]
    assert (real.suggestion == real.true).mean() >= 0.97
    assert ((real.suggestion != real.true) & (real.suggestion != "")).mean() <= 0.005
    assert (absent.suggestion == "").mean() >= 0.98
