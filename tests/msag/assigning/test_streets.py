"""Streets whose files disagree on the name, and streets that have no centerline."""

import pytest

from msag.assigning.assign import assign
from msag.assigning.change import of_addresses
from msag.assigning.new_roads import ranges_for
from msag.assigning.register import Register
from msag.assigning.terms import Doubt, Lot, Wish
from msag.compare.terms import Source
from msag.reports import assigning as words
from parsing.errors import InputError
from tests.counties import block, point, road
from tests.msag.assigning.test_assign import at, doubts, place, snapshot_of


def county(folder, on_road, on_points, in_carriers):
    layers = {"roads": [block(on_road, 0)], "points": [point(number, on_points) for number in (11, 31, 51)]}
    ali = [f"{number},{in_carriers}" for number in (31, 71)]
    return Register.of(snapshot_of(folder, ali, [f"{in_carriers},1,99,B"], **layers))


def checks(proposal):
    return " ".join(words.sentences(proposal.notes, Doubt))


def msag_edits(register, proposal):
    assignment = of_addresses(register.snapshot, [proposal])
    return [edit for edit in assignment.change.edits if edit.source is Source.MSAG], " ".join(assignment.warnings)


@pytest.mark.parametrize(
    ("names", "proposed"),
    [
        pytest.param(("HOEY TRL", "HONEY TRL", "HONEY TRL"), "HONEY TRL", id="the road's typo is outvoted"),
        pytest.param(("HONEY TRL", "HOEY TRL", "HONEY TRL"), "HONEY TRL", id="the points' typo"),
        pytest.param(("MILL RD", "HONEY TRL", "HONEY TRL"), "MILL RD", id="another name altogether"),
        pytest.param(("HONEY TRL", "HONEY TRL", "HONEY DR"), "HONEY TRL", id="the carrier's other type"),
    ],
)
def test_numbers_under_another_name_are_taken_and_are_neighbors(tmp_path, names, proposed):
    register = county(tmp_path, *names)
    proposal = at(register, 60.5, 15)
    assert words.headline(proposal) == f"29 {proposed}"
    assert "It lies between 11 and 31." in words.as_json(proposal)["reasons"]
    assert all(name in checks(proposal) for name in names)
    assert msag_edits(register, proposal)[0] == []
    for street in ("", *names[:2]):
        for number in ("31", "71"):
            with pytest.raises(InputError, match="in use"):
                at(register, 60.5, 15, street=street, number=number)


def test_the_roads_own_name_can_be_chosen_and_gets_no_msag_row(tmp_path):
    register = county(tmp_path, "HOEY TRL", "HONEY TRL", "HONEY TRL")
    assert "21 HOEY TRL" in map(words.address_text, at(register, 42, 15).alternatives)
    assert not at(register, 42, 15).has(Doubt.OUTSIDE_RANGE)
    chosen = at(register, 42, 15, street="Hoey Trl")
    edits, warning = msag_edits(register, chosen)
    assert (words.headline(chosen), edits) == ("21 HOEY TRL", [])
    assert "the MSAG has it under HONEY TRL" in warning


def test_one_misnamed_block_keeps_its_houses(tmp_path):
    roads = [block("HONEY TRL", 0), block("HOEY TRL", 1)]
    register = Register.of(snapshot_of(tmp_path, roads=roads, points=[point(n, "HONEY TRL") for n in (11, 13, 131)]))
    assert words.headline(at(register, 260.5, 15)) == "129 HOEY TRL"
    assert Doubt.POINTS_NAME not in doubts(at(register, 60, 15))


def test_a_real_street_with_a_like_name_takes_no_numbers(tmp_path):
    layers = {"roads": [block("OAK ST", 0), block("OAK CT", 0, y=40)], "points": [point(31, "OAK CT", at=(62, 18))]}
    register = Register.of(snapshot_of(tmp_path, ["31,OAK CT", "31,OAK DR,BEA,202"], ["OAK CT,1,99,B"], **layers))
    assert words.headline(at(register, 62, 5, street="Oak St", number="31")) == "31 OAK ST"


@pytest.fixture(scope="module")
def court(tmp_path_factory):
    """POPLAR PL runs north from OAK ST, and has no centerline."""
    points = [point(number, "POPLAR PL", at=(100, number - 80)) for number in (121, 131, 151)]
    roads = [block("OAK ST", 0), road("ELM ST", line=((200, 0), (200, 300)))]
    return Register.of(snapshot_of(tmp_path_factory.mktemp("court"), roads=roads, points=points))


def test_a_street_with_no_centerline_is_proposed_among_its_houses(court):
    proposal = at(court, 100, 61)
    assert words.headline(proposal) == "141 POPLAR PL"
    assert Doubt.NO_CENTERLINE in doubts(proposal)
    assert "OAK ST" in {each.street for each in proposal.alternatives}


def test_and_is_named_and_offered_beside_them(court):
    proposal = at(court, 110, 10)
    assert proposal.address.street == "OAK ST"
    assert "POPLAR PL, which has no centerline" in checks(proposal)
    assert "POPLAR PL" in {each.street for each in proposal.alternatives}


@pytest.mark.parametrize("driveway", [(195, 4), (30, 160)])
def test_a_driveway_that_was_given_is_not_asked_for(court, driveway):
    said = checks(assign(court, Lot(place(court, 180, 20), place(court, *driveway))))
    assert "The driveway that you gave" in said and "Its driveway" not in said


@pytest.mark.parametrize(("start", "is_doubted"), [(-3, False), (-60, True)])
def test_a_new_road_that_touches_no_other_is_doubted(court, start, is_doubted):
    drawn = ranges_for(court, [place(court, 50, start), place(court, 50, -200)], Wish(street="Wren Ct"))
    assert (Doubt.JOINS_NOTHING in doubts(drawn)) == is_doubted
