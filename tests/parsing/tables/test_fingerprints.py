import os

import pytest

from parsing import InputError
from parsing.tables.fingerprints import Fingerprint, Shelf


def test_a_save_of_the_same_size_and_a_deletion_are_changes(tmp_path):
    path = tmp_path / "ali.csv"
    path.write_bytes(b"7,ELM ST")
    fingerprint = Fingerprint.of([path])
    assert not fingerprint.has_changed()
    path.write_bytes(b"7,OAK ST")
    os.utime(path, ns=(1, 1))
    assert fingerprint.has_changed()
    fingerprint = Fingerprint.of([path])
    path.unlink()
    assert fingerprint.has_changed()


def test_viewing_a_geodatabase_is_no_change_but_editing_a_table_is(tmp_path):
    (tmp_path / "a00000009.gdbtable").write_bytes(b"roads")
    fingerprint = Fingerprint.of([tmp_path])
    (tmp_path / "Roads.PC7.1234.sr.lock").touch()
    assert not fingerprint.has_changed()
    (tmp_path / "a00000009.gdbtable").write_bytes(b"more roads")
    assert fingerprint.has_changed()


def test_edits_that_an_open_geopackage_keeps_in_its_journal_are_changes(tmp_path):
    (tmp_path / "county.gpkg").write_bytes(b"roads")
    fingerprint = Fingerprint.of([tmp_path / "county.gpkg"])
    (tmp_path / "county.gpkg-wal").touch()
    assert not fingerprint.has_changed()
    (tmp_path / "county.gpkg-wal").write_bytes(b"an edit")
    assert fingerprint.has_changed()


def test_a_file_is_read_again_only_once_it_has_changed(tmp_path):
    path = tmp_path / "ali.csv"
    path.write_bytes(b"old")
    shelf = Shelf()
    first = shelf.read([path], "ali", path.read_bytes)
    assert shelf.read([path], "ali", path.read_bytes) is first
    path.write_bytes(b"newer")
    assert shelf.read([path], "ali", path.read_bytes).content == b"newer"


def test_a_file_that_keeps_changing_while_it_is_read_is_refused(tmp_path):
    path = tmp_path / "ali.csv"
    path.write_bytes(b"x")
    with pytest.raises(InputError, match=r"ali\.csv is being changed by another program"):
        Shelf().read([path], "ali", lambda: path.write_bytes(path.read_bytes() + b"x"))
