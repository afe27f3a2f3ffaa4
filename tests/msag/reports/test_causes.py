import pytest

from msag.compare.terms import Comparison
from msag.diagnosis.causes import Cause
from msag.reports.causes import CAUSES
from msag.reports.records import record_table
from tests.counties import block, point, road, run_files, run_of, write_gis, write_lines

STREETS = ["OAK GROVE RD", "N BELL AVE", "1ST ST", "O'NEIL DR", "S MAIN ST", "ST JOHN RD", "BROADWAY"]
ROADS = [
    *(block(street, 0, 300 * at) for at, street in enumerate(STREETS)),
    block("OAK GROVE RD", 2, ALIAS="HWY 9"),
    road("ODD ST", right=(0, 0), line=((0, -500), (200, -500))),
    road("BARE ST", left=(0, 0), right=(0, 0), line=((0, -900), (200, -900))),
]
SENTENCES = {
    "5,OAK GROVE ROAD": "The roads spell it OAK GROVE RD; the ALI has OAK GROVE ROAD.",
    "5,OAK GROVE LN": "The roads have OAK GROVE RD; the ALI has OAK GROVE LN, with another type.",
    "5,OAK GROVE": "The roads have OAK GROVE RD; the ALI has OAK GROVE, with no type.",
    "5,BROADWAY ST": "The roads have BROADWAY, with no type; the ALI has BROADWAY ST.",
    "5,NORTH BELL AVE": "The roads spell it N BELL AVE; the ALI has NORTH BELL AVE.",
    "5,N MAIN ST": "The roads have S MAIN ST, but no N MAIN ST.",
    "5,BELL AVE": "The roads have N BELL AVE; the ALI has BELL AVE, with no direction.",
    "5,W OAK GROVE RD": "The roads have OAK GROVE RD; the ALI adds a direction: W OAK GROVE RD.",
    "5,BELL AVE N": "The roads have N BELL AVE; the ALI has BELL AVE N, in another order.",
    "5,ONEIL DR": "The roads spell it O'NEIL DR; the ALI has ONEIL DR.",
    "5,FIRST ST": "The roads spell it 1ST ST; the ALI has FIRST ST.",
    "5,SAINT JOHN RD": "The roads spell it ST JOHN RD; the ALI has SAINT JOHN RD.",
    "205,HWY 9": "HWY 9 is another name for OAK GROVE RD, which is the name in the roads.",
    "5,OAK GORVE RD": "The roads have OAK GROVE RD; the ALI has OAK GORVE RD, which may be a slip.",
    "5,R BROADWAY": "The roads have BROADWAY; in R BROADWAY, the number's suffix has slid into the name.",
    "5,KESTREL LN": "The roads have no street named KESTREL LN.",
    "5,1ST ST,ADA,102": "The roads put 5 1ST ST in ESN 101; the ALI has 102.",
    "5,1ST ST,ROFF,101": "The roads put 5 1ST ST in ADA; the ALI has ROFF.",
    "5,1ST ST,ROFF,7": "The roads put 5 1ST ST in ADA, ESN 101; the ALI has ROFF, ESN 007.",
    "5,1ST ST,ADA,": "The ESN or community is blank in the ALI, and a blank matches nothing.",
    "501,1ST ST,ROFF,102": "No range of 1ST ST holds 501, and none is in this record's zone.",
    "5,BARE ST": "BARE ST is in the roads, but none of its segments has a range.",
    "501,1ST ST": "501 is beyond the end of 1ST ST; the nearest range is 1-99 odd.",
    "151,OAK GROVE RD": "151 OAK GROVE RD falls in a gap between 1-99 odd and 201-299 odd.",
    "6,ODD ST": "6 is inside the range 1-99 odd of ODD ST, but no side has its parity there.",
    "5,FOREIGN EXCHANGE": "FOREIGN EXCHANGE is a carrier's placeholder, not a street.",
    "5,": "It has no street name.",
    ",1ST ST": "It has no readable house number.",
    "501,FIRST ST": "The roads spell it 1ST ST; the ALI has FIRST ST. "
    "Also: 501 is beyond the end of 1ST ST; the nearest range is 1-99 odd.",
}


def explained(run, comparison):
    return record_table(run, comparison).explanation.tolist()


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    run = run_of(tmp_path_factory.mktemp("county"), list(SENTENCES), roads=ROADS)
    return dict(zip(SENTENCES, explained(run, Comparison.ALI_ROADS), strict=True))


def test_every_cause_has_words_and_a_title_of_its_own():
    assert set(CAUSES) == set(Cause)
    assert len({words.title for words in CAUSES.values()}) == len(Cause)


@pytest.mark.parametrize("record", SENTENCES)
def test_a_cause_comes_with_a_plain_sentence(said, record):
    assert said[record] == SENTENCES[record]


def test_an_msag_row_that_cannot_be_compared_says_why(tmp_path):
    run = run_of(tmp_path, msag=["OAK ST,99,1,B", "OAK ST,x,1,B", "OAK ST,1,9,Q"], roads=[road("OAK ST")])
    assert explained(run, Comparison.MSAG_ROADS) == [
        "Its low, 99, is above its high, 1.",
        "Its low or high is not a number.",
        "Its odd/even value is not O, E, B or blank.",
    ]


def test_a_record_or_a_point_that_is_left_out_says_why(tmp_path):
    records = ["D,5,OAK ST,1", "I,5,OAK ST,G", "I,5,OAK ST,1,x,y,z", "I,5,OAK ST,1"]
    ali = write_lines(tmp_path / "ali.csv", "FUNCTION,NUMBER,STREET,CLASS", *records)
    points = [point(5, "OAK ST"), point(7, "OAK ST", DateExpire="2001-01-01")]
    run = run_files(write_gis(tmp_path, roads=[road("OAK ST")], points=points), ali)
    assert explained(run, Comparison.POINTS_ROADS) == ["", "The point is expired."]
    assert explained(run, Comparison.ALI_ROADS) == [
        "It is a delete transaction.",
        "Its class of service is wireless, so it has no fixed address.",
        "The line has 7 fields where the header has 4.",
        "",
    ]
