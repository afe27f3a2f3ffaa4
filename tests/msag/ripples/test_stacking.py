import numpy as np
import pytest
import shapely

from msag.changes.as_stored import stored_text
from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.own import subjects, typed
from msag.reports.order_notes import order_note
from msag.requests.items import Item
from msag.ripples.renaming import rename_street
from msag.ripples.rezoning import follow_boundaries
from tests.counties import area, road, write_layer
from tests.msag.ripples.afterwards import county, lengths, rows, said, sides
from tests.msag.ripples.desk import Desk, after

ALL = "OAK ST|NEW ST|FIR ST"


@pytest.fixture(scope="module")
def ada(tmp_path_factory):
    ali = ["5,OAK ST", "95,OAK ST", "97,OAK STREET"]
    return county(tmp_path_factory.mktemp("ada"), ali, ["OAK ST,1,99,B"], roads=[road("OAK ST")])


@pytest.fixture(scope="module")
def annexing(tmp_path_factory):
    newer = write_layer(tmp_path_factory.mktemp("newer") / "newer.gpkg", "esn", [area(99, -100, 400, 100, ESN="202")])
    return lambda now: follow_boundaries(now, newer)


@pytest.fixture
def desk(ada):
    return Desk(ada)


def renaming(new, numbers="", old="OAK ST"):
    return lambda now: rename_street(now, old, new, numbers=numbers)


def odd_sides(snapshot):
    return sorted((side for side in sides(snapshot, ALL) if side[1] % 2), key=lambda side: side[1])


def the_row(snapshot):
    return subjects.of_features(snapshot, Source.MSAG, np.array([0]))


def splitting(snapshot, at, esn):
    return typed.split(snapshot, the_row(snapshot).records[0], at, {Field.ESN: esn})


@pytest.mark.parametrize("way", [1, -1])
def test_a_partial_rename_and_an_annexation_both_hold_in_either_order(desk, annexing, way):
    for build in [renaming("NEW ST", "26-99"), annexing][::way]:
        desk.ripple(build)
    later = desk.forecast()
    assert rows(later, ALL) == ["OAK ST,1,25,B,ADA,101", "NEW ST,26,49,B,ADA,101", "NEW ST,50,99,B,ADA,202"]
    assert odd_sides(later) == [("OAK ST", 1, 25, "101"), ("NEW ST", 27, 49, "101"), ("NEW ST", 51, 99, "202")]
    assert said(later, "ali", "NEW ST", "esn") == {95: "202"}


def test_two_partial_renames_hold_as_their_requests_are_done_in_turn(desk):
    desk.ripple(renaming("NEW ST", "50-99"))
    first = desk.send()
    assert (
        "An earlier change, fix or request also edits 2 records here."
        in desk.ripple(renaming("FIR ST", "1-25")).remarks
    )
    both = ["FIR ST,1,25,B,ADA,101", "OAK ST,26,49,B,ADA,101", "NEW ST,50,99,B,ADA,101"]
    assert rows(after(desk.today, desk.send()), ALL) == both
    assert desk.standing() == (["open", "open"], [1, 2])

    desk.carry_out(first)
    assert desk.standing() == (["done", "partly done"], [2])
    desk.today = desk.forecast()
    assert rows(desk.today, ALL) == both
    assert [side[:3] for side in odd_sides(desk.today)] == [("FIR ST", 1, 25), ("OAK ST", 27, 49), ("NEW ST", 51, 99)]
    assert [lengths(desk.today, name) for name in ALL.split("|")] == [[48], [101], [51]]
    assert desk.standing() == (["done", "done"], [])


def test_a_split_that_is_done_stays_done_when_a_later_request_divides_its_part(desk):
    desk.write(splitting(desk.today, "50", "202"))
    desk.carry_out(desk.send())
    desk.write(splitting(desk.today, "20", "303"))
    desk.carry_out(desk.send())
    assert desk.standing() == (["done", "done"], [])


@pytest.mark.parametrize("is_split_first", [True, False])
def test_a_typed_split_and_a_rename_both_hold_in_either_order(desk, is_split_first):
    steps = [lambda: desk.write(splitting(desk.today, "30", "202")), lambda: desk.ripple(renaming("NEW ST", "60-99"))]
    for step in steps if is_split_first else steps[::-1]:
        step()
    assert rows(desk.forecast(), ALL) == ["OAK ST,1,29,B,ADA,101", "OAK ST,30,59,B,ADA,202", "NEW ST,60,99,B,ADA,202"]


def test_a_value_typed_for_a_split_row_goes_to_the_parts_that_have_the_old_one(desk):
    desk.write(splitting(desk.today, "50", "202"))
    values = {Field.COMMUNITY: "BEA", Field.ESN: "303", Field.HIGH: "199"}
    desk.write(typed.set_values(desk.today, the_row(desk.today), values))
    assert rows(desk.forecast(), ALL) == ["OAK ST,1,49,B,BEA,303", "OAK ST,50,199,B,BEA,202"]


def test_a_segment_can_be_halved_twice(desk):
    key = desk.today.keys(Source.ROADS)[0]
    ends = {Field.FROM_LEFT: ("1", "0"), Field.TO_LEFT: ("99", "0"), Field.FROM_RIGHT: ("2", "1")}
    ends[Field.TO_RIGHT] = ("98", "100")
    desk.write(Item("One side", tuple(Edit.set(Source.ROADS, key, field, *each) for field, each in ends.items())))
    desk.ripple(renaming("NEW ST", "51-100"))
    desk.ripple(renaming("FIR ST", "26-50"))
    later = desk.forecast()
    assert [lengths(later, name) for name in ALL.split("|")] == [[50], [100], [50]]


def test_a_row_that_is_being_inserted_is_renamed_in_part(desk):
    row = {Field.STREET: "OAK ST", Field.LOW: "100", Field.HIGH: "199", Field.COMMUNITY: "ADA", Field.ESN: "101"}
    desk.write(typed.insert_row(desk.today, row))
    first = desk.send()
    desk.ripple(renaming("NEW ST", "150-199"))
    desk.send()
    wanted = ["OAK ST,1,99,B,ADA,101", "OAK ST,100,149,B,ADA,101", "NEW ST,150,199,B,ADA,101"]
    assert rows(desk.forecast(), ALL) == wanted
    desk.carry_out(first)
    desk.today = desk.forecast()
    assert (rows(desk.today, ALL), desk.standing()) == (wanted, (["done", "done"], []))


def test_a_segment_that_is_being_reversed_and_having_its_sides_exchanged_is_cut_at_the_right_end(desk):
    key = desk.today.keys(Source.ROADS)[0]
    [start], [end] = (stored_text(desk.today.gis, "roads", each, np.array([0])) for each in (Field.START, Field.END))
    changes = [(Field.DIRECTION, start, end), (Field.SIDES, "1-99/2-98", "2-98/1-99")]
    desk.write(Item("Turn", tuple(Edit.set(Source.ROADS, key, *each) for each in changes)))
    desk.ripple(renaming("NEW ST", "1-25"))
    gis = desk.forecast().gis
    [at] = gis.segments.index[gis.segments.street == "NEW ST"]
    assert gis.segments.loc[at, ["from_left", "to_left", "from_right", "to_right"]].tolist() == [2, 24, 1, 25]
    west = desk.today.gis.centerlines.shapes[0].bounds[0]
    assert (shapely.get_coordinates(gis.centerlines.shapes[at])[:, 0] - west).round().tolist() == [200, 150]


def test_a_range_that_is_being_extended_and_a_record_that_is_being_respelled_move_too(desk, annexing):
    extending = Edit.set(Source.ROADS, desk.today.keys(Source.ROADS)[0], Field.TO_LEFT, "99", "119")
    respelling = Edit.set(Source.ALI, "5550000003", Field.STREET, "OAK STREET", "OAK ST")
    desk.write(Item("fixes", (extending, respelling)))
    desk.ripple(annexing)
    later = desk.forecast()
    assert [side[1:3] for side in sides(later, "OAK ST") if side[3] == "202"] == [(50, 98), (61, 119)]
    assert said(later, "ali", "OAK ST", "esn") == {5: "101", 95: "202", 97: "202"}


def names(snapshot):
    return {name for each in (Source.ROADS, Source.MSAG, Source.ALI) for name in snapshot.index(each).ranges.street}


AS_AT_FIRST = {"OAK ST", "OAK STREET"}
BACK = renaming("OAK ST", old="NEW ST")


def test_a_sent_rename_is_taken_back_and_put_right_if_it_is_made_all_the_same(desk):
    desk.ripple(renaming("NEW ST"))
    first = desk.send()
    back = desk.ripple(BACK)
    assert ("It takes back an earlier change." in back.remarks, back.note) == (True, "")
    assert order_note(desk.today.gis, back).endswith("leave the value as it is.")
    assert names(desk.forecast()) == AS_AT_FIRST
    [order] = desk.send()
    assert {edit.source for edit in order.edits} == {Source.ROADS, Source.MSAG, Source.ALI}
    assert desk.standing() == (["taken back", "done"], [])

    desk.carry_out(first)
    assert desk.standing() == (["taken back", "open"], [2])
    assert names(desk.forecast()) == AS_AT_FIRST


@pytest.mark.parametrize("done", [{Source.ROADS}, set(Source)])
def test_a_rename_that_is_done_in_part_or_in_whole_is_taken_back_everywhere(desk, done):
    desk.ripple(renaming("NEW ST"))
    [first] = desk.send()
    desk.carry_out([Item("", tuple(edit for edit in first.edits if edit.source in done))])
    desk.ripple(BACK)
    desk.carry_out(desk.send())
    assert (names(desk.today), desk.standing()) == (AS_AT_FIRST, (["taken back", "done"], []))


def test_a_sent_partial_rename_is_taken_back_and_made_again(desk):
    desk.ripple(renaming("NEW ST", "50-99"))
    desk.send()
    desk.ripple(BACK)
    desk.send()
    assert names(desk.forecast()) == AS_AT_FIRST
    desk.ripple(renaming("NEW ST", "50-99"))
    later = desk.forecast()
    assert rows(later, ALL) == ["OAK ST,1,49,B,ADA,101", "NEW ST,50,99,B,ADA,101"]
    assert said(later, "ali", ALL, "street") == {5: "OAK ST", 95: "NEW ST"}


def test_a_rename_that_is_taken_back_before_it_is_sent_sends_nothing(desk):
    desk.ripple(renaming("NEW ST"))
    desk.ripple(BACK)
    assert desk.send() == []
