import pytest

from msag.changes.edits import Edit, Field
from msag.changes.values import contents
from msag.compare.terms import Source
from msag.reports.fixes import items_of_fixes
from msag.requests.covering import covers
from msag.requests.items import Item
from msag.requests.ledger import Ledger
from tests.counties import road, run_of
from tests.msag.requests.months import sent


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return run_of(tmp_path_factory.mktemp("ada"), ["5,OAK STREET"], ["OAK STREET,1,99,B"], roads=[road("OAK ST")])


def covered(run, *edits):
    ledger = Ledger.of(run.snapshot, [], sent(run.snapshot, Item("Asked", edits)))
    found = covers(run.plan.edits, ledger)
    assert found.is_whole.any() == (not ledger.unsent(items_of_fixes(run, [1]))), "it agrees with what is sent"
    return found.values.tolist()


def test_a_request_covers_a_fix_whole_in_part_or_with_another_value(run):
    [fix] = items_of_fixes(run, [1])
    assert covered(run, *fix.edits) == [[1, "request", 1, "open", True, True]]
    assert covered(run, fix.edits[0]) == [[1, "request", 1, "open", False, True]]
    assert covered(run, fix.edits[0]._replace(after="ELM ST"), fix.edits[1]) == [[1, "request", 1, "open", True, False]]


def test_a_delete_covers_its_whole_record_and_a_value_only_its_own_field(run):
    key = run.snapshot.keys(Source.MSAG)[0]
    delete = Edit.delete(Source.MSAG, key, contents(run.snapshot, Source.MSAG, [0])[0])
    assert covered(run, delete) == [[1, "request", 1, "open", False, False]]
    assert covered(run, Edit.set(Source.MSAG, key, Field.ESN, "101", "102")) == []
