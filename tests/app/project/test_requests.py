import pytest

from app.project.store import Project
from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.requests.items import Item
from msag.requests.ledger import Asked
from parsing import InputError
from tests.app.project.killed_sends import kill_during_sends
from tests.msag.requests.months import DAY, month, sent


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    snapshot = month(tmp_path_factory.mktemp("month"), ["5,OAK STREET"])
    edit = Edit.set(Source.ALI, "5550000001", Field.STREET, "OAK STREET", "OAK ST")
    return sent(snapshot, Item("Rename", (edit,), note="=1+1; --"))[0]


def test_a_request_reads_back_as_it_was_sent_and_its_change_stays_sent(tmp_path, draft):
    requests = Project().save_as(tmp_path / "a.msagsync").requests
    change = requests.add_change(draft)
    assert [each.number for each in requests.send([draft, draft], [change], after=0)] == [1, 2]
    requests.note_done([2], DAY)
    again = Project(tmp_path / "a.msagsync").requests
    assert (again.sent(), again.changes()) == ([draft, draft._replace(number=2, done=DAY)], [])
    with pytest.raises(InputError, match="has been sent"):
        again.set_withdrawn(change, True)


def test_two_windows_cannot_send_the_same_changes(tmp_path, draft):
    one, other = Project().save_as(tmp_path / "a.msagsync").requests, Project(tmp_path / "a.msagsync").requests
    one.send([draft], [], after=0)
    with pytest.raises(InputError, match="has just sent requests"):
        other.send([draft], [], after=0)
    assert other.last_number() == 1


def test_being_killed_while_sending_loses_and_repeats_no_number(tmp_path):
    counts, faults = kill_during_sends(tmp_path / "a.msagsync", 2)
    assert counts["announced"] > 0
    assert faults == {"lost": 0, "skipped": 0, "repeated": 0, "sent twice": 0}


def test_the_programs_remarks_are_kept_apart_from_the_coordinators_note():
    project = Project(None)
    for note in ("", "Mine"):
        project.requests.add_change(Asked(0, "Rename", note, (), DAY, remarks="It is in use."))
    kept = [(each.note, each.remarks) for each in project.requests.changes()]
    project.close()
    assert kept == [("", "It is in use."), ("Mine", "It is in use.")]
