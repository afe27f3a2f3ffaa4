import errno
from pathlib import Path

import pandas as pd
import pytest

from msag.writing.delimited import write_csv
from msag.writing.files import protect_inputs, replacing, require_writable, write_text
from parsing import InputError


@pytest.mark.parametrize(
    ("error", "message"),
    [(OSError(errno.ENOSPC, "full"), "disk is full"), (PermissionError(errno.EACCES, "denied"), "open in Excel")],
)
def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, error, message):
    (tmp_path / "a.xlsx").write_bytes(b"old")
    with pytest.raises(InputError, match=message), replacing(tmp_path / "a.xlsx") as draft:
        draft.write_bytes(b"half")
        raise error
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("a.xlsx", b"old")]


def test_a_read_only_folder_gets_a_message(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(Path, "mkdir", refuse)
    with pytest.raises(InputError, match="folder that you can write to"):
        write_csv(tmp_path / "a.csv", pd.DataFrame({"n": [1]}))


def test_an_input_is_never_an_output_by_any_spelling_of_its_path(tmp_path):
    (tmp_path / "a.gdb").mkdir()
    (tmp_path / "a.csv").touch()
    for output in (tmp_path / "a.gdb" / ".." / "a.csv", tmp_path / "a.gdb" / "report.xlsx"):
        with pytest.raises(InputError, match="one of the inputs"):
            protect_inputs([output], [tmp_path / "a.csv", tmp_path / "a.gdb"])


def test_text_replaces_the_old_file_in_utf8_with_its_own_line_ends(tmp_path):
    (tmp_path / "a.txt").write_bytes(b"old")
    write_text(tmp_path / "a.txt", "é\n")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"\xc3\xa9\n"]


def test_a_folder_is_not_replaced_by_a_file(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        write_text(tmp_path, "new")


def test_a_locked_file_is_noticed_before_the_work_starts(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(errno.EACCES, "Access is denied")

    (tmp_path / "a.xlsx").touch()
    monkeypatch.setattr(Path, "open", refuse)
    with pytest.raises(InputError, match="open in Excel"):
        require_writable(tmp_path / "a.xlsx")
