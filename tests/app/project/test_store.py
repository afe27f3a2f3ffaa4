import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from app.project import store as project
from app.project.store import Project
from app.session import intake
from app.session.session import Session
from parsing import InputError
from parsing.columnar.progress import Cancelled, silent
from tests.app.project.killed_saves import kill_during_saves
from tests.counties import ali_file, road, write_gis, write_lines

VERSION_1 = Path(__file__).with_name("format-1.msagsync")


def county(folder):
    folder.mkdir(exist_ok=True)
    write_gis(folder, roads=[road("OAK ST")])
    ali_file(folder, "5,OAK STREET", "5,ELM ST", "7,OAK ST")
    return folder


def saved_session(folder):
    session = Session()
    session.add([county(folder)], silent)
    session.synchronize(silent)
    session.save_as(folder / "county.msagsync")
    return session


def test_a_version_1_project_opens_whole_and_still_recognizes_its_records(tmp_path):
    session = Session(Path(shutil.copy(VERSION_1, county(tmp_path))))
    inputs = session.inputs
    assert (inputs.ali, inputs.gis.fields, inputs.gis.own_aliases, inputs.tolerances.block) == (
        (tmp_path / "ali.csv",),
        {"ali.esn@ali.csv": "ESN"},
        (("THE STRIP", "OAK ST"),),
        45,
    )
    session.synchronize(silent)
    assert session.run.table("ali_roads").exception.tolist() == ["", "Test line", ""]
    assert (session.accepted(), len(session.results.history)) == ([1], 1)


def test_marks_follow_a_record_by_its_content_not_its_row(tmp_path):
    session = saved_session(tmp_path)
    session.project.set_marks("exceptions", {session.run.outcomes["ali_roads"].keys[1]: "Test line"})
    session.project.set_marks("decisions", {session.run.plan.fixes.key[1]: "accepted"})
    write_lines(
        tmp_path / "ali.csv",
        "ESN,STREET,NUMBER,TN,COMMUNITY",
        "00101,elm st,5,5550000002,Ada",
        "101,ELM ST,5,5550000009,ADA",
        "101,OAK STREET,9,5550000008,ADA",
    )
    session.synchronize(silent)
    assert (session.run.table("ali_roads").exception.tolist(), session.accepted()) == (["Test line", "", ""], [1])
    assert b"555000000" not in session.project.path.read_bytes()


def test_a_project_moves_with_its_folder(tmp_path):
    saved_session(tmp_path / "old").project.close()
    (tmp_path / "old").rename(tmp_path / "new")
    assert Project(tmp_path / "new" / "county.msagsync").inputs.ali == (tmp_path / "new" / "ali.csv",)


def test_relocating_one_moved_input_finds_those_that_moved_with_it(tmp_path):
    inputs = intake.add_paths(Project().inputs, sorted(county(tmp_path / "old").iterdir()))[0]
    (tmp_path / "old").rename(tmp_path / "new")
    assert [preview.kind for preview in intake.previews(inputs)] == ["missing", "missing"]
    found = intake.relocated(inputs, inputs.ali[0], tmp_path / "new" / "ali.csv")
    assert [preview.kind for preview in intake.previews(found)] == ["roads", "ali"]


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    path = Path(shutil.copy(VERSION_1, tmp_path))
    with closing(sqlite3.connect(path)) as database:
        database.execute(f"PRAGMA user_version = {project.FORMAT + 1}")
    before = path.read_bytes()
    with pytest.raises(InputError, match="newer MSAG Sync"):
        Project(path)
    assert path.read_bytes() == before


def test_another_kind_of_file_is_not_taken_for_a_project(tmp_path):
    for path in county(tmp_path).iterdir():
        with pytest.raises(InputError, match="not an MSAG Sync project"):
            Project(path)


def test_two_instances_keep_each_others_decisions_and_wait_their_turn(tmp_path, monkeypatch):
    monkeypatch.setattr(project, "_LOCK_WAIT", 0.05)
    one = Project().save_as(tmp_path / "a.msagsync")
    two = Project(one.path)
    one.set_marks("decisions", {"a": "accepted"})
    two.set_marks("decisions", {"b": "rejected"})
    assert one.marks("decisions") == {"a": "accepted", "b": "rejected"}
    with one._change(), pytest.raises(InputError, match="another MSAG Sync"):
        two.set_marks("decisions", {"c": "accepted"})


def test_cancelling_at_any_step_leaves_the_session_as_it_was(tmp_path):
    session = saved_session(tmp_path)
    before, steps = (session.results, session.project.history()), []
    ali_file(tmp_path, "5,FIR ST")
    Session(Path(shutil.copy(session.project.path, tmp_path / "copy.msagsync"))).synchronize(
        lambda *step: steps.append(step)
    )
    for stop in steps:

        def cancel(*step, stop=stop):
            if step == stop:
                raise Cancelled

        with pytest.raises(Cancelled):
            session.synchronize(cancel)
        assert (session.results, session.project.history()) == before


def test_being_killed_during_a_save_loses_no_saved_decision(tmp_path):
    assert kill_during_saves(tmp_path / "a.msagsync", 4)["lost"] == 0
