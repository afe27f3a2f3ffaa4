import pytest

from msag.ripples.renaming import rename_street
from parsing.errors import InputError
from tests.counties import block, point, road
from tests.msag.ripples.afterwards import county, lengths, made, rows, said, sides

BOTH = "OAK ST|NEW ST"


def line(y):
    return ((0, y), (200, y))


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    roads = [
        block("OAK ST", 0),
        block("OAK ST", 1),
        block("OAK ST", 0, y=5000, town="BEA", esn="202"),
        block("ELM ST", 1, y=300),
        road("LINE RD", line=line(600), COMM_R="BEA"),
        road("DOWN RD", (99, 1), (98, 2), line(900)),
        road("SKEW RD", (1, 99), (302, 398), line(1200)),
        road("MIXED RD", (1, 100), (0, 0), line(1500)),
    ]
    points = [point(5, "OAK ST"), point(121, "OAK ST"), point(180, "OAK ST")]
    ali = ["5,OAK ST", "121,OAK ST", "180,OAK ST", "7,OAK ST,BEA,202", ",OAK ST", "5,LINE RD", "6,LINE RD,BEA,101"]
    msag = ["OAK ST,1,199,B", "OAK ST,1,99,B,BEA,202", "LINE RD,1,99,O", "LINE RD,2,98,E,BEA,101"]
    return county(tmp_path_factory.mktemp("ada"), ali, msag, roads=roads, points=points)


def test_a_whole_street_is_renamed_in_every_source_even_where_a_record_has_no_number(ada):
    change = rename_street(ada, "oak  st", "New St")
    later = made(ada, change)
    assert (change.action, change.remarks) == ("Rename OAK ST to NEW ST", "")
    assert said(later, "ali", BOTH, "street") == dict.fromkeys([5, 121, 180, 7, -1], "NEW ST")
    assert said(later, "points", BOTH, "street") == dict.fromkeys([5, 121, 180], "NEW ST")
    assert rows(later, BOTH) == ["NEW ST,1,199,B,ADA,101", "NEW ST,1,99,B,BEA,202"]
    assert (len(sides(later, "NEW ST")), sides(later, "OAK ST")) == (6, [])


def test_a_namesake_in_another_community_keeps_its_name(ada):
    later = made(ada, rename_street(ada, "OAK ST", "NEW ST", community="bea"))
    assert said(later, "ali", "NEW ST", "community") == {7: "BEA"}
    assert rows(later, BOTH) == ["OAK ST,1,199,B,ADA,101", "NEW ST,1,99,B,BEA,202"]
    assert sides(later, "NEW ST") == [("NEW ST", 1, 99, "202"), ("NEW ST", 2, 98, "202")]


def test_a_run_of_numbers_splits_its_segment_and_its_msag_row(ada):
    change = rename_street(ada, "OAK ST", "NEW ST", "ADA", "120-149")
    later = made(ada, change)
    assert change.action == "Rename 120-149 OAK ST to NEW ST in ADA"
    assert rows(later, BOTH)[:3] == ["OAK ST,1,119,B,ADA,101", "NEW ST,120,149,B,ADA,101", "OAK ST,150,199,B,ADA,101"]
    assert sides(later, "NEW ST") == [("NEW ST", 120, 148, "101"), ("NEW ST", 121, 149, "101")]
    assert lengths(later, "NEW ST") == [61]
    assert list(said(later, "ali", "NEW ST", "street")) == list(said(later, "points", "NEW ST", "street")) == [121]


def test_a_range_that_runs_down_is_cut_at_its_far_end(ada):
    later = made(ada, rename_street(ada, "DOWN RD", "NEW ST", numbers="1-25"))
    assert sides(later, "NEW ST") == [("NEW ST", 24, 2, "101"), ("NEW ST", 25, 1, "101")]
    assert (lengths(later, "DOWN RD"), lengths(later, "NEW ST")) == ([150], [50])


def test_a_side_with_odd_and_even_keeps_both_in_each_part(ada):
    later = made(ada, rename_street(ada, "MIXED RD", "NEW ST", numbers="1-51"))
    assert [side[1:3] for side in sides(later, "MIXED RD|NEW ST")] == [(51, 100), (1, 52)]


def test_the_other_community_across_the_road_follows_and_is_pointed_out(ada):
    change = rename_street(ada, "LINE RD", "NEW ST", "ADA")
    assert rows(made(ada, change), "NEW ST") == ["NEW ST,1,99,O,ADA,101", "NEW ST,2,98,E,BEA,101"]
    assert change.remarks == "A segment has one name, so the side of the road in BEA is renamed too."


def test_joining_a_street_with_other_numbers_or_taking_a_like_name_is_pointed_out(ada):
    assert rename_street(ada, "OAK ST", "ELM ST", numbers="1-99").remarks == "The name ELM ST is already in use in ADA."
    assert rename_street(ada, "DOWN RD", "ELM AVE").remarks == "A caller could confuse ELM AVE with ELM ST."


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("OAK ST", "ELM ST"), r"ELM ST is already in the roads with some of the same numbers \(10.*ADA\)"),
        (("OAK STREET", "NEW ST"), r"No file has a street named OAK STREET. Did you mean OAK ST\?"),
        (("OAK ST", "oak st"), "same as the old one"),
        (("OAK ST", "Oak Street"), "same as the old one"),
        (("OAK ST", " - "), "Give both"),
        (("OAK ST", "NEW ST", "CY"), "OAK ST is not in CY. It is in ADA, BEA."),
        (("OAK ST", "NEW ST", "", "199-100"), "not a run of house numbers"),
        (("OAK ST", "NEW ST", "", "N100-N199"), "Nothing on OAK ST is in N100-N199"),
        (("OAK ST", "NEW ST", "", "900-999"), "Nothing on OAK ST is in 900-999"),
        (("SKEW RD", "NEW ST", "", "1-99"), "two sides do not have those numbers along the same stretch"),
    ],
)
def test_what_cannot_be_done_says_why(ada, arguments, cause):
    with pytest.raises(InputError, match=cause):
        rename_street(ada, *arguments)


def test_the_carriers_half_alone_is_renamed_where_the_gis_is_done(tmp_path):
    today = county(tmp_path, ["5,OAK ST"], ["OAK ST,1,99,B"], points=[point(5, "NEW ST")])
    later = made(today, rename_street(today, "OAK ST", "NEW ST"))
    assert (rows(later, BOTH), said(later, "ali", BOTH, "street")) == (["NEW ST,1,99,B,ADA,101"], {5: "NEW ST"})
