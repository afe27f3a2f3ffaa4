import pytest

from msag.changes.edits import Edit, Field
from msag.changes.values import contents
from msag.compare.terms import Source
from msag.requests.items import Item, Referral
from msag.requests.ledger import Ledger
from tests.counties import road
from tests.msag.requests.months import DAY, month, sent, statuses

ALI = ["5,OAK STREET", "7,OAK STREET"]
MSAG = ["OAK STREET,1,99,B", "OAK CT,1,99,B"]


def setting(snapshot, source, rows, field, before, after):
    return [Edit.set(source, snapshot.keys(source)[row], field, before, after) for row in rows]


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return month(tmp_path_factory.mktemp("first"), ALI, MSAG)


@pytest.fixture(scope="module")
def rename(first):
    names = (Field.STREET, "OAK STREET", "OAK ST")
    return Item("Rename", (*setting(first, Source.ALI, [0, 1], *names), *setting(first, Source.MSAG, [0], *names)))


@pytest.mark.parametrize(
    ("ali", "msag", "status"),
    [
        (ALI, MSAG[::-1], "open"),
        (["5,OAK ST", "7,OAK STREET"], MSAG, "partly done"),
        (["5,OAK ST", "7,OAK ST"], ["OAK CT,1,99,B", "OAK ST,1,99,B"], "done"),
        (["5,OAK ST"], ["OAK CT,1,99,B"], "done"),
        (["5,OAK ST", "7,OAK RD"], ["OAK ST,1,99,B"], "differs"),
        (["5,OAK ST", "7,OAK ST"], ["OAK CT,1,99,B", "OAK STR,1,99,B"], "differs"),
        (["5,OAK ST", "7,OAK ST"], [], "partly done"),
    ],
)
def test_a_status_comes_from_the_next_months_data(tmp_path, first, rename, ali, msag, status):
    assert statuses(month(tmp_path, ali, msag), sent(first, rename)) == [status]


def test_an_old_value_that_returns_after_it_was_done_is_reverted(first, rename):
    [request] = sent(first, rename)
    assert statuses(first, [request._replace(done=DAY)]) == ["reverted"]


def test_a_row_is_followed_through_another_requests_change_to_it(tmp_path, first, rename):
    rezone = Item("Rezone", tuple(setting(first, Source.MSAG, [0], Field.ESN, "101", "102")))
    later = month(tmp_path, ["5,OAK ST", "7,OAK ST"], ["OAK ST,1,99,B"])
    requests = sent(first, rename, rezone)
    assert statuses(later, requests) == ["done", "open"]
    [reminder] = Ledger.of(later, [], requests).outstanding()
    assert (reminder.number, list(reminder.edits)) == (2, setting(later, Source.MSAG, [0], Field.ESN, "101", "102"))


def test_a_road_without_an_id_is_followed_by_its_place(tmp_path, first):
    requests = sent(first, Item("Rename", tuple(setting(first, Source.ROADS, [0], Field.STREET, "OAK ST", "ELM ST"))))
    elsewhere = road("ELM ST", line=((0, 900), (200, 900)))
    for name, status in (("OAK ST", "open"), ("ELM ST", "done"), ("FIR RD", "differs")):
        assert statuses(month(tmp_path, roads=[elsewhere, road(name)]), requests) == [status]


@pytest.mark.parametrize(
    ("row", "status"),
    [("OAK CT,1,99,B", "open"), ("OAK CT,1,199,B", "done"), ("OAK CT,100,199,B,ADA,102", "differs")],
)
def test_a_new_row_is_done_even_if_the_carrier_joins_it_to_its_neighbor(tmp_path, first, row, status):
    fields = (Field.STREET, Field.LOW, Field.HIGH, Field.PARITY, Field.COMMUNITY, Field.ESN)
    values = dict(zip(fields, ["OAK CT", "100", "199", "B", "ADA", "101"], strict=True))
    requests = sent(first, Item("Insert", tuple(Edit.insert(Source.MSAG, "+", values))))
    assert statuses(month(tmp_path, msag=[row]), requests) == [status]


def test_a_split_a_delete_and_a_referral_are_followed(tmp_path, first):
    keys, said = first.keys(Source.MSAG), contents(first, Source.MSAG, [0, 1])
    split = Edit.split(Source.MSAG, keys[0], said[0], 50)
    rezone = Edit.set(Source.MSAG, split.second_key, Field.ESN, "101", "102")
    referral = Item("Refer", referrals=(Referral(Source.ALI, first.keys(Source.ALI)[0]),))
    requests = sent(
        first, Item("Split", (split, rezone)), Item("Delete", (Edit.delete(Source.MSAG, keys[1], said[1]),)), referral
    )
    assert statuses(first, requests) == ["open"] * 3
    later = month(tmp_path, ["15,OAK ST"], ["OAK STREET,1,49,B", "OAK STREET,50,99,B,ADA,102"])
    assert statuses(later, requests) == ["done"] * 3
    assert statuses(month(tmp_path, ALI, ["OAK STREET,1,59,B"]), requests)[0] == "differs"


def test_what_was_sent_is_not_sent_again_and_an_own_change_overrides_a_fix(first, rename):
    [first_record, *others] = rename.edits
    own = sent(first, Item("Mine", (first_record._replace(after="OAK CT"),)))
    assert [item.edits for item in Ledger.of(first, own, []).unsent([rename])] == [
        own[0].entries[0].edits,
        tuple(others),
    ]
    assert Ledger.of(first, [], sent(first, rename)).unsent([rename]) == []


def asked_again(snapshot, requests):
    return [
        (edit.key, edit.before, edit.after)
        for item in Ledger.of(snapshot, [], requests).outstanding()
        for edit in item.edits
    ]


def test_a_reminder_corrects_a_slip_but_never_follows_a_subscriber_to_another_house(tmp_path, first, rename):
    later = month(tmp_path, ["5,OAK RD", "310,ELM ST"], ["OAK ST,1,99,B"])
    [request] = sent(first, rename)
    assert asked_again(later, [request]) == [("5550000001", "OAK RD", "OAK ST")]
    assert asked_again(later, [request._replace(done=DAY)]) == []


def test_a_request_that_a_later_one_overrode_is_not_asked_for_again(tmp_path, first, rename):
    edit = rename.edits[0]
    requests = sent(first, Item("First", (edit,)), Item("Second", (edit._replace(after="OAK CT"),)))
    assert asked_again(first, requests) == [("5550000001", "OAK STREET", "OAK CT")]
    assert asked_again(month(tmp_path, ["5,OAK CT"]), requests) == []


def test_a_request_is_not_remembered_as_done_only_because_its_carriers_file_was_left_out(tmp_path, first, rename):
    requests = sent(first, Item("Rename", rename.edits[1:2]))
    [followed] = Ledger.of(month(tmp_path, ["5,OAK ST"]), [], requests).requests
    assert (followed.status, followed.is_seen_done) == ("done", False)
