import numpy as np
import pytest

from geocoder.gis.files import GisFiles
from msag.changes.applying import apply_edits
from msag.changes.edits import Edit, Field, edit_list, edit_table
from msag.changes.values import contents
from msag.compare.inputs import Inputs
from msag.compare.snapshot import read_snapshot
from msag.compare.terms import Comparison, Source
from tests.counties import block, degrees, msag_file, point, road, write_gis, write_lines
from tests.msag.changes.readings import assert_read_as_a_whole

ALI, MSAG, ROADS, POINTS = Source


def snapshot_of(folder, ali=(), msag=(), roads=None, **layers):
    gis = GisFiles(gis=(write_gis(folder, roads=roads or [road("OAK ST")], **layers),))
    files = tuple(write_lines(folder / f"ali {at}.csv", *lines) for at, lines in enumerate(ali))
    return read_snapshot(Inputs(gis=gis, ali=files, msag=(msag_file(folder, *msag),) if msag else ()))


def applied(snapshot, *edits):
    after, effects = apply_edits(snapshot, edit_table(edits))
    assert_read_as_a_whole(after)
    return after, effects.status.tolist()


def key(snapshot, source, row=0):
    return snapshot.keys(source)[row]


def content(snapshot, source, row=0):
    return contents(snapshot, source, np.array([row]))[0]


def cells(snapshot, source, file=0):
    return snapshot.extracts[source].files[file].table.cells.values.tolist()


def test_an_edit_gives_a_new_snapshot_that_can_be_compared_and_leaves_the_old(tmp_path):
    before = snapshot_of(tmp_path, [("TN,NUMBER,STREET", "5550000001,5,OAK AVE")])
    after, statuses = applied(before, Edit.set(ALI, key(before, ALI), Field.STREET, "OAK AVE", "OAK ST"))
    assert statuses == ["applied"]
    assert [each.compare(Comparison.ALI_ROADS).result[0] for each in (before, after)] == ["name", "match"]
    assert cells(before, ALI) == [["5550000001", "5", "OAK AVE"]]


def test_an_edit_finds_its_record_in_next_months_file_whatever_the_order(tmp_path):
    header, oak, elm = "TN,NUMBER,STREET", "5550000001,7,OAK STREET", "5550000002,7,ELM ST"
    edit = Edit.set(ALI, key(snapshot_of(tmp_path, [(header, oak, elm)]), ALI), Field.STREET, "OAK STREET", "OAK ST")
    after, _ = applied(snapshot_of(tmp_path, [(header, elm, oak)]), edit)
    assert after.records(ALI).street.tolist() == ["ELM ST", "OAK ST"]


def test_an_edit_is_overtaken_if_its_value_or_its_record_is_gone(tmp_path):
    before = snapshot_of(tmp_path, [("TN,NUMBER,STREET", "5550000001,5,ELM ST")])
    after, statuses = applied(
        before,
        Edit.set(ALI, key(before, ALI), Field.STREET, "OAK AVE", "OAK ST"),
        Edit.set(ALI, "5550000009", Field.STREET, "ELM ST", "OAK ST"),
        Edit.set(MSAG, "any", Field.LOW, "1", "3"),
    )
    assert statuses == ["overtaken"] * 3 and cells(after, ALI) == cells(before, ALI)


@pytest.mark.parametrize(
    ("field", "old", "new"), [(Field.ESN, "", "101"), (Field.NUMBER, "5", "five"), (Field.LOW, "5", "7")]
)
def test_an_edit_that_the_file_cannot_hold_is_impossible(tmp_path, field, old, new):
    before = snapshot_of(tmp_path, [("TN,NUMBER,STREET", "5550000001,5,OAK ST")])
    after, statuses = applied(before, Edit.set(ALI, key(before, ALI), field, old, new))
    assert statuses == ["impossible"] and cells(after, ALI) == cells(before, ALI)


def test_each_carriers_file_is_edited_in_its_own_columns_and_habits(tmp_path):
    divided = ("TN,NUM,DIR,STREET,TYPE,ESN", "5550000001,5,NORTH,OAK,STREET,00102")
    whole = ("TN,ADDRESS,ESN", "5550000002,9 Elm St,102", "5550000003,7 North Oak Street Apt 4,102")
    before = snapshot_of(tmp_path, [divided, whole])
    edits = [
        Edit.set(ALI, key(before, ALI, row), field, old, new)
        for row in (0, 2)
        for field, old, new in ((Field.STREET, "NORTH OAK STREET", "N OAK ST"), (Field.ESN, "102", "7"))
    ]
    after, _ = applied(before, *edits)
    assert cells(after, ALI, 0) == [["5550000001", "5", "N", "OAK", "ST", "00007"]]
    assert cells(after, ALI, 1) == [["5550000002", "9 Elm St", "102"], ["5550000003", "7 N OAK ST Apt 4", "007"]]


def test_an_msag_row_is_deleted_only_while_it_says_the_same(tmp_path):
    before = snapshot_of(tmp_path, msag=["OAK ST,1,99,B", "ELM ST,1,9,O"])
    stale = Edit.delete(MSAG, key(before, MSAG, 1), content(before, MSAG, 0))
    after, statuses = applied(before, Edit.delete(MSAG, key(before, MSAG), content(before, MSAG)), stale)
    assert statuses == ["applied", "overtaken"] and after.records(MSAG).street.tolist() == ["ELM ST"]


def test_a_row_is_inserted_once(tmp_path):
    row = {Field.STREET: "ELM ST", Field.LOW: "1", Field.HIGH: "9", Field.PARITY: "O", Field.ESN: "101"}
    insert = Edit.insert(MSAG, "new", row | {Field.COMMUNITY: "ADA"})
    once, _ = applied(snapshot_of(tmp_path, msag=["OAK ST,1,99,B"]), *insert)
    twice, statuses = applied(once, *insert)
    assert cells(once, MSAG)[1:] == cells(twice, MSAG)[1:] == [["ELM ST", "1", "9", "O", "ADA", "101"]]
    assert set(statuses) == {"overtaken"}


def test_an_msag_row_is_split_and_its_second_part_edited(tmp_path):
    before = snapshot_of(tmp_path, msag=["OAK ST,1,99,O"])
    split = Edit.split(MSAG, key(before, MSAG), content(before, MSAG), 50)
    after, _ = applied(before, split, Edit.set(MSAG, split.second_key, Field.ESN, "101", "102"))
    assert cells(after, MSAG) == [["OAK ST", "1", "49", "O", "ADA", "101"], ["OAK ST", "51", "99", "O", "ADA", "102"]]


def test_a_split_outside_a_rows_range_is_impossible(tmp_path):
    before = snapshot_of(tmp_path, msag=["OAK ST,1,99,O"])
    assert applied(before, Edit.split(MSAG, key(before, MSAG), content(before, MSAG), 101))[1] == ["impossible"]


def test_a_segment_is_split_with_its_ranges_and_its_line(tmp_path):
    before = snapshot_of(tmp_path, roads=[block("OAK ST", 1, RCL_NGUID="r1@ada")])
    after, _ = applied(before, Edit.split(ROADS, key(before, ROADS), content(before, ROADS), 0.25))
    roads = after.gis.layers[ROADS]
    ranges = roads.features[["from_left", "to_left", "from_right", "to_right", "own_id"]]
    assert ranges.values.tolist() == [[101, 125, 100, 124, "r1@ada"], [127, 199, 126, 198, ""]]
    assert [line.length for line in roads.shapes] == pytest.approx([50, 150], abs=0.1)


def test_an_inserted_point_is_compared_on_the_ground(tmp_path):
    def new_point(number, y):
        address = {Field.NUMBER: number, Field.STREET: "OAK ST", Field.ESN: "101", Field.COMMUNITY: "ADA"}
        return Edit.insert(POINTS, number, address | {Field.SHAPE: "POINT ({} {})".format(*degrees(20, y))})

    after, _ = applied(snapshot_of(tmp_path, points=[point(5, "OAK ST")]), *new_point("7", 15), *new_point("9", -15))
    assert after.compare(Comparison.POINTS_ROADS).result.tolist() == ["match", "match", "parity"]


def test_a_range_can_be_extended_and_exchanged_in_either_order(tmp_path):
    before = snapshot_of(tmp_path)
    extend = Edit.set(ROADS, key(before, ROADS), Field.TO_LEFT, "99", "105")
    exchange = Edit.set(ROADS, key(before, ROADS), Field.SIDES, "1-99/2-98", "2-98/1-99")
    for edits in ((extend, exchange), (exchange, extend)):
        segments = applied(before, *edits)[0].gis.segments
        assert segments[["from_left", "to_left", "from_right", "to_right"]].values.tolist() == [[2, 98, 1, 105]]


def test_edits_come_back_whole_from_a_table_of_text():
    edits = [Edit.set(ALI, "k", Field.ESN, "", "1"), Edit.delete(MSAG, "k", "x"), Edit.split(ROADS, "k", "x", 0.5)]
    assert edit_list(edit_table(edits)) == edits


@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        ("NUMBER,STREET", "N4120,OAK ST", "W4122,OAK ST"),
        ("NUMBER_PREFIX,NUMBER,STREET", "N,4120,OAK ST", "W,4122,OAK ST"),
        ("NUMBER_PREFIX,NUMBER,STREET", ",N4120,OAK ST", ",W4122,OAK ST"),
        ("ADDRESS", "N4120 Oak St Bldg 1 Apt 12", "W4122 Oak St Bldg 1 Apt 12"),
    ],
)
def test_a_prefix_is_written_where_its_record_has_it(tmp_path, header, old, new):
    before = snapshot_of(tmp_path, [(f"TN,{header}", f"5550000001,{old}")])
    edits = [Edit.set(ALI, key(before, ALI), Field.NUMBER, number, "W4122") for number in ("4120", "N4120")]
    after, statuses = applied(before, *edits)
    assert statuses == ["overtaken", "applied"]
    assert cells(after, ALI) == [["5550000001", *new.split(",")]]


def test_a_hyphenated_number_cannot_be_written_where_it_would_read_as_a_building(tmp_path):
    before = snapshot_of(tmp_path, [("TN,NUMBER,STREET", "5550000001,5,OAK ST")])
    assert applied(before, Edit.set(ALI, key(before, ALI), Field.NUMBER, "5", "94-120"))[1] == ["impossible"]


def test_an_address_that_is_written_anew_keeps_its_building_and_floor(tmp_path):
    before = snapshot_of(tmp_path, [("TN,ADDRESS", "5550000001,5 OAK ST BLDG C FL 2 APT 4")])
    after, _ = applied(before, Edit.set(ALI, key(before, ALI), Field.SUFFIX, "", "B"))
    read = after.records(ALI)[["number", "suffix", "street", "building", "floor", "unit_type", "unit_id"]]
    assert read.values.tolist() == [[5, "B", "OAK ST", "C", "2", "APT", "4"]]


def test_both_parts_of_a_split_keep_the_prefix(tmp_path):
    before = snapshot_of(tmp_path, msag=["OAK ST,N1,N99,O"], roads=[road("OAK ST", ("N1", "N99"), ("W2", "W98"))])
    splits = [Edit.split(each, key(before, each), content(before, each), at) for each, at in ((MSAG, 51), (ROADS, 0.5))]
    after, _ = applied(before, *splits)
    assert [row[1:3] for row in cells(after, MSAG)] == [["N1", "N49"], ["N51", "N99"]]
    assert after.gis.sides[["prefix", "low"]].values.tolist() == [["N", 1], ["W", 2], ["N", 51], ["W", 52]]


def test_exchanged_ranges_take_their_prefixes_across(tmp_path):
    before = snapshot_of(tmp_path, roads=[road("OAK ST", AdNumPre_L="N", AdNumPre_R="W")])
    after, _ = applied(before, Edit.set(ROADS, key(before, ROADS), Field.SIDES, "N1-N99/W2-W98", "W2-W98/N1-N99"))
    assert after.gis.sides[["prefix", "low"]].values.tolist() == [["W", 2], ["N", 1]]
    assert after.gis.roads.stored.fields["AdNumPre_L"].to_pylist() == ["W"]
