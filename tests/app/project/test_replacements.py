import pytest

from app.project.replacements import built_on, replace_fix, set_withdrawn
from app.project.store import Decision, Marks, Project
from msag.changes.edits import Edit
from msag.compare.terms import Source
from msag.requests.entries import Entry
from msag.requests.ledger import Asked
from parsing.errors import InputError
from tests.msag.requests.months import DAY

ACCEPTED = {"fix": Decision.ACCEPTED, "resting": Decision.ACCEPTED}


@pytest.fixture
def project():
    project = Project()
    project.set_marks(Marks.DECISIONS, ACCEPTED)
    return project


def change(project, *splits, key="row"):
    edits = tuple(Edit.split(Source.MSAG, key, "", at) for at in splits)
    return project.requests.add_change(Asked(0, "Split", "", (Entry(Source.MSAG, key, {}, (), edits),), DAY))


def marks(project):
    return project.marks(Marks.DECISIONS), project.marks(Marks.REJECTION_REASONS)


def test_a_fix_stays_rejected_while_any_change_that_replaced_it_stands(project):
    replace_fix(project, change(project), "fix", ["resting"])
    replace_fix(project, change(project), "fix", [])
    set_withdrawn(project, 2, True)
    assert marks(project) == ({"fix": "rejected"}, {"fix": "Replaced by your change 1"})
    set_withdrawn(project, 1, True)
    assert marks(project) == (ACCEPTED, {})
    set_withdrawn(project, 2, False)
    assert marks(project) == ({"fix": "rejected"}, {"fix": "Replaced by your change 2"})


def test_a_decision_made_since_outlasts_the_change(project):
    replace_fix(project, change(project), "fix", ["resting"])
    project.set_marks(Marks.REJECTION_REASONS, {"fix": "Two streets"})
    set_withdrawn(project, 1, True)
    assert marks(project) == ({"fix": "rejected"}, {"fix": "Two streets"})


def test_a_change_is_not_withdrawn_from_under_one_that_includes_its_edits(project):
    for splits, key in (([50], "row"), ([50], "other row"), ([50, 20], "row")):
        change(project, *splits, key=key)
    assert [[each.number for each in built_on(project, going)] for going in ([1], [2], [1, 3])] == [[3], [], []]
    with pytest.raises(InputError, match="Withdraw 3 first"):
        set_withdrawn(project, 1, True)
    for number in (3, 1):
        set_withdrawn(project, number, True)
    assert project.requests.withdrawn() == {1, 3}
