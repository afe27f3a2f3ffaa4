import pytest

from app.project.runs import RUNS_WITH_FAILURES
from app.project.store import Project
from parsing.errors import InputError
from tests.app.project.test_history import past


def project_of(count):
    project = Project()
    for month in range(count):
        project.record_run(past(f"{2000 + month}-01-01T09:00:00", [str(month)]))
    return project


def test_old_runs_give_up_their_failures_unless_named_or_the_baseline():
    project = project_of(4)
    project.runs.rename(1, "  Sent to  the state ")
    project.runs.choose_baseline(3)
    for month in range(RUNS_WITH_FAILURES):
        project.record_run(past(f"{2010 + month}-01-01T09:00:00", [f"later{month}"]))
    assert [run.has_failures for run in project.history()[:5]] == [True, False, True, False, True]
    assert project.history()[0].name == "Sent to the state"
    with pytest.raises(InputError, match="Run 2 is too old"):
        project.runs.choose_baseline(2)
    assert [run.number for run in project.history() if run.is_baseline] == [3]


def test_deleting_a_run_leaves_the_others_their_numbers():
    project = project_of(3)
    project.runs.delete(2)
    project.record_run(past("2020-01-01T09:00:00", "z"))
    assert [(run.number, run.started[:4]) for run in project.history()] == [(1, "2000"), (3, "2002"), (4, "2020")]
    with pytest.raises(InputError, match=r"no run 2\. Its runs are: 1, 3, 4"):
        project.runs.delete(2)


def test_damaged_descriptions_leave_the_keys():
    project = project_of(1)
    with project.database.change() as connection:
        connection.execute("UPDATE runs SET described = x'0102030405060708090a'")
    assert project.runs.failures(project.history()[0], "ali_roads").key.tolist() == ["0"]
