import sqlite3
from contextlib import closing

import pytest

from app.project import formats
from app.project.store import Project
from parsing import InputError
from tests.app.project.released import write_project


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return formats.format_of(database), list(database.iterdump())


def backups(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.bak")}


def test_the_old_file_is_kept_byte_for_byte_and_only_once(tmp_path):
    path = write_project(tmp_path)
    old = path.read_bytes()
    with closing(Project(path)) as project:
        assert project.database.backup == tmp_path / "county.msagsync.format-1.bak"
    with closing(Project(path)) as project:
        assert project.database.backup is None
    assert backups(tmp_path) == {"county.msagsync.format-1.bak": old}
    assert dump(path)[0] == 2


def test_an_earlier_backup_is_never_overwritten(tmp_path):
    path = write_project(tmp_path)
    old = path.read_bytes()
    (tmp_path / "county.msagsync.format-1.bak").write_bytes(b"earlier")
    Project(path).close()
    assert backups(tmp_path) == {"county.msagsync.format-1.bak": b"earlier", "county.msagsync.format-1-2.bak": old}


def test_a_failed_migration_leaves_the_file_as_it_was_and_can_be_tried_again(tmp_path, monkeypatch):
    path = write_project(tmp_path)
    old = path.read_bytes()
    first, second = formats.MIGRATIONS
    with monkeypatch.context() as patch, pytest.raises(InputError, match="could not be read or saved"):
        patch.setattr(formats, "MIGRATIONS", (first, f"{second}; DROP TABLE no_such_table"))
        Project(path)
    assert path.read_bytes() == old
    assert len(Project(path).history()) == 3
    assert backups(tmp_path) == {"county.msagsync.format-1.bak": old}


def test_an_upgraded_file_has_the_tables_of_a_new_one(tmp_path):
    query = "SELECT name, sql FROM sqlite_master ORDER BY name"
    assert Project(write_project(tmp_path)).database.rows(query) == Project().database.rows(query)
