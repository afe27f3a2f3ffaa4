"""However far a carrier has got with its MSAG, what is outstanding ends in the rows that were asked for."""

import pytest

from msag.changes.applying import apply_edits
from msag.changes.edits import Edit, Field
from msag.changes.values import contents
from msag.compare.terms import Source
from msag.requests.items import Item, edits_of
from msag.requests.ledger import Ledger
from tests.msag.requests.months import month, sent, with_msags

MSAG = Source.MSAG
OLD, NEW = "OAK STREET,1,99,B", "OAK ST,1,99,B"
FIRST, SECOND = "OAK STREET,1,49,B", "OAK STREET,50,99,B,ADA,102"


def finished(snapshot, requests):
    """Return the statuses, and each row as (file, street, low, high, ESN) once the rest is done."""
    ledger = Ledger.of(snapshot, [], requests)
    rows = apply_edits(snapshot, edits_of(ledger.outstanding())).snapshot.records(MSAG)
    listed = sorted(map(tuple, rows[["file", "street", "low", "high", "esn"]].values.tolist()))
    return [str(each.status) for each in ledger.requests], listed


def renaming(snapshot):
    keys = snapshot.keys(MSAG)[snapshot.records(MSAG).street == "OAK STREET"]
    return Item("Rename", tuple(Edit.set(MSAG, key, Field.STREET, "OAK STREET", "OAK ST") for key in keys))


def deleting(snapshot, row):
    return Item("Delete", (Edit.delete(MSAG, snapshot.keys(MSAG)[row], contents(snapshot, MSAG, [row])[0]),))


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return month(tmp_path_factory.mktemp("first"), msag=[OLD])


def test_a_row_whose_replacement_is_in_has_only_to_go(first, tmp_path):
    later = with_msags(first, tmp_path, a=[OLD, NEW])
    assert finished(later, sent(first, renaming(first))) == (["partly done"], [("a.csv", "OAK ST", 1, 99, "101")])


def test_two_requests_for_one_row_share_its_replacement(first, tmp_path):
    rezone = Item("Rezone", (Edit.set(MSAG, first.keys(MSAG)[0], Field.ESN, "101", "102"),))
    later = with_msags(first, tmp_path, a=[OLD, f"{NEW},ADA,102"])
    assert finished(later, sent(first, renaming(first), rezone))[1] == [("a.csv", "OAK ST", 1, 99, "102")]


@pytest.mark.parametrize(
    "rows", [[OLD, SECOND], [OLD, FIRST, SECOND], [FIRST], [SECOND], [FIRST, "OAK STREET,50,99,B"]], ids=str
)
def test_a_split_is_finished_from_wherever_it_was_left(first, tmp_path, rows):
    split = Edit.split(MSAG, first.keys(MSAG)[0], contents(first, MSAG, [0])[0], 50)
    requests = sent(first, Item("Split", (split, Edit.set(MSAG, split.second_key, Field.ESN, "101", "102"))))
    parts = [("a.csv", "OAK STREET", 1, 49, "101"), ("a.csv", "OAK STREET", 50, 99, "102")]
    assert finished(with_msags(first, tmp_path, a=rows), requests) == (["partly done"], parts)


@pytest.mark.parametrize(("a", "b"), [([NEW], [OLD]), ([OLD], [NEW]), ([OLD], [OLD, NEW])], ids=str)
def test_one_carriers_work_is_not_taken_for_anothers(first, tmp_path, a, b):
    both = with_msags(first, tmp_path, a=[OLD], b=[OLD])
    rows = [(name, "OAK ST", 1, 99, "101") for name in ("a.csv", "b.csv")]
    assert finished(with_msags(first, tmp_path, a=a, b=b), sent(both, renaming(both))) == (["partly done"], rows)


@pytest.mark.parametrize(
    ("before", "now"), [([OLD, OLD], [OLD, NEW]), ([OLD, OLD], [NEW, NEW]), ([NEW, OLD], [NEW, NEW])], ids=str
)
def test_a_repeat_that_was_corrected_is_still_to_be_deleted(first, tmp_path, before, now):
    start = with_msags(first, tmp_path, a=before)
    requests = sent(start, renaming(start), deleting(start, 1))
    assert finished(with_msags(first, tmp_path, a=now), requests)[1] == [("a.csv", "OAK ST", 1, 99, "101")]
