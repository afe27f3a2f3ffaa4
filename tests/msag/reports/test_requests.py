from datetime import date

import numpy as np
import pytest

from msag.changes.edits import Edit, Field
from msag.changes.values import contents, values_at
from msag.compare.terms import Source
from msag.reports.requests import change_list, request_list, request_records, tally_text, unsent_text
from msag.requests.items import Item, Referral
from msag.requests.ledger import Ledger
from tests.msag.requests.months import DAY, month, sent

ROW = {Field.STREET: "ELM ST", Field.LOW: "1", Field.HIGH: "9", Field.PARITY: "O", Field.COMMUNITY: "ADA"}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    ali = [f"{number},OAK STREET" for number in (5, 7, 9, 11)]
    return month(tmp_path_factory.mktemp("first"), ali, ["OAK ST,1,99,B", "FIR ST,1,9,O"])


@pytest.fixture(scope="module")
def later(tmp_path_factory):
    msag = ["OAK ST,1,49,B", "OAK ST,50,99,B", "ELM ST,1,9,O,ADA,7"]
    return month(tmp_path_factory.mktemp("later"), ["5,OAK ST", "7,OAK STREET", "9,OAK RD"], msag)


@pytest.fixture(scope="module")
def items(first):
    ali, rows, said = first.keys(Source.ALI), first.keys(Source.MSAG), contents(first, Source.MSAG, [0, 1])
    return [
        Item(
            "Rename", tuple(Edit.set(Source.ALI, key, Field.STREET, "OAK STREET", "OAK ST") for key in ali), note="Hi"
        ),
        Item("Split", (Edit.split(Source.MSAG, rows[0], said[0], 50),)),
        Item("Delete", (Edit.delete(Source.MSAG, rows[1], said[1]),)),
        Item("Insert", tuple(Edit.insert(Source.MSAG, "+", ROW | {Field.ESN: "7"}))),
        Item("Refer", referrals=(Referral(Source.ALI, ali[1]),)),
        Item("Rezone", (Edit.set(Source.ROADS, first.keys(Source.ROADS)[0], Field.ESN_LEFT, "101", "7"),)),
    ]


def values(request):
    return request_records(request)[["before", "asked_for", "now", "status"]].values.tolist()


def test_a_request_is_listed_with_its_age_and_how_many_records_are_done(first, later, items):
    ledger = Ledger.of(later, [], sent(first, *items))
    listed = request_list(ledger, date(2026, 2, 4))
    assert listed.iloc[0].tolist() == [1, "carrier", "Rename", "2026-01-05", 30, "differs", 2, 4, "Hi", ""]
    assert listed.owner.tolist() == ["carrier"] * 5 + ["GIS"]
    assert tally_text(ledger) == "6 requests sent: 2 open, 3 done, 1 differs."


def test_an_empty_list_still_has_its_columns():
    assert list(request_list(Ledger(), DAY))[:4] == ["request", "owner", "action", "sent"]


def test_each_record_has_its_own_value_now_and_its_own_status(first, later, items):
    request = Ledger.of(later, [], sent(first, items[0])).requests[0]
    assert request_records(request).iloc[0].tolist()[1:5] == [
        "ALI",
        "5550000001",
        "5 OAK STREET, ADA, ESN 101",
        "street",
    ]
    assert values(request) == [
        ["OAK STREET", "OAK ST", "OAK ST", "done"],
        ["OAK STREET", "OAK ST", "OAK STREET", "open"],
        ["OAK STREET", "OAK ST", "OAK RD", "differs"],
        ["OAK STREET", "OAK ST", "(no longer in the file)", "done"],
    ]


def test_whole_records_and_a_roads_side_are_put_into_words(first, later, items):
    requests = Ledger.of(later, [], sent(first, *items[1:])).requests
    zone = "ADA, ESN 101"
    assert [row for request in requests for row in values(request)] == [
        [f"1-99 OAK ST, {zone}", f"1-49 OAK ST, {zone}; 50-99 OAK ST, {zone}", "(as asked)", "done"],
        [f"1-9 odd FIR ST, {zone}", "(delete it)", "(no longer in the file)", "done"],
        ["(no record)", "1-9 odd ELM ST, ADA, ESN 007", "(as asked)", "done"],
        [f"7 OAK STREET, {zone}", "(look into it)", f"7 OAK STREET, {zone}", "open"],
        ["101", "007", "101", "open"],
    ]
    assert request_records(requests[2])["record"].tolist() == ["(no record)"]
    road = request_records(requests[-1]).iloc[0]
    assert (road["id"], road.record, road.field) == ("", "OAK ST, left 1-99, right 2-98", "left ESN")


def test_a_record_whose_file_is_missing_says_so(tmp_path, first, items):
    request = Ledger.of(month(tmp_path), [], sent(first, items[2])).requests[0]
    assert values(request)[0][2:] == ["(its file is not in this run)", "open"]


def test_a_change_for_both_owners_is_one_change_and_two_requests(first, items):
    both = Item("Both", items[0].edits + items[-1].edits)
    listed = change_list(Ledger.of(first, sent(first, both), []))
    assert listed.iloc[0].tolist() == [1, "GIS and carrier", "Both", "2026-01-05", "not sent", 5, ""]
    assert (
        unsent_text([both, items[4]]) == "Ready to send: 2 requests for the carrier and 1 request for the GIS editor."
    )


def test_a_snap_and_a_reversal_are_told_without_coordinates(first):
    key = first.keys(Source.ROADS)[0]
    (ends,) = values_at(first, Source.ROADS, np.array([0]), [Field.START, Field.END])
    latitude, longitude = map(float, ends[Field.START].split(","))
    snap = Edit.set(Source.ROADS, key, Field.START, ends[Field.START], f"{latitude + 1e-5:.8f}, {longitude:.8f}")
    reversal = Edit.set(Source.ROADS, key, Field.DIRECTION, ends[Field.START], ends[Field.END])
    told = [values(Ledger.of(first, [], sent(first, Item("Repair", (edit,)))).requests[0]) for edit in (snap, reversal)]
    assert told == [[["as drawn", asked, "as drawn", "open"]] for asked in ("moved 3.6 ft", "reversed")]
