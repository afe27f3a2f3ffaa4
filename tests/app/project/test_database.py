import errno
import os
import sqlite3
from contextlib import closing

import pytest

from app.project import database, formats
from app.project.store import Marks, Project
from parsing import InputError
from tests.app.project.killed_saves import kill_during_saves
from tests.app.project.released import write_project
from tests.counties import ali_file, road, write_gis


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    path = write_project(tmp_path)
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"PRAGMA user_version = {formats.FORMAT + 1}")
    before = path.read_bytes()
    with pytest.raises(InputError, match="newer MSAG Sync"):
        Project(path)
    assert path.read_bytes() == before


def test_another_kind_of_file_is_not_taken_for_a_project(tmp_path):
    paths = {write_gis(tmp_path, roads=[road("OAK ST")]), ali_file(tmp_path, "5,OAK ST")}
    for path in paths:
        with pytest.raises(InputError, match="not an MSAG Sync project"):
            Project(path)
    assert set(tmp_path.iterdir()) == paths


def test_a_read_only_file_refuses_changes_until_it_is_saved_under_another_name(tmp_path, make_read_only):
    path = write_project(tmp_path)
    make_read_only(path)
    project = Project(path)
    with pytest.raises(InputError, match="It is read-only"):
        project.set_marks(Marks.DECISIONS, {"a": "accepted"})
    copy = project.save_as(tmp_path / "mine.msagsync")
    copy.set_marks(Marks.DECISIONS, {"a": "accepted"})
    assert copy.history() == project.history()
    assert len(copy.database.rows("SELECT * FROM format_1_decisions")) == 14


def test_a_file_that_cannot_be_backed_up_opens_but_is_not_upgraded(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = write_project(tmp_path)
    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", disk_full)
    project = Project(path)
    assert len(project.history()) == 3
    with pytest.raises(InputError, match="the disk is full"):
        project.set_marks(Marks.DECISIONS, {"a": "accepted"})
    assert {each: each.read_bytes() for each in tmp_path.iterdir()} == {path: before}


def test_two_instances_keep_each_others_decisions_and_wait_their_turn(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "_LOCK_WAIT", 0.05)
    one = Project().save_as(tmp_path / "a.msagsync")
    two = Project(one.path)
    one.set_marks(Marks.DECISIONS, {"a": "accepted"})
    two.set_marks(Marks.DECISIONS, {"b": "rejected"})
    assert one.marks(Marks.DECISIONS) == {"a": "accepted", "b": "rejected"}
    with one.database.change(), pytest.raises(InputError, match="another MSAG Sync"):
        two.set_marks(Marks.DECISIONS, {"c": "accepted"})


def test_being_killed_during_a_save_loses_no_saved_decision(tmp_path):
    assert kill_during_saves(tmp_path / "a.msagsync", 4)["lost"] == 0
