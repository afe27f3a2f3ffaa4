import threading

import pytest

from msag.reports.csv_files import write_csv_files
from parsing.columnar import cores
from parsing.columnar.progress import Cancelled
from parsing.tables.fingerprints import Shelf
from tests.counties import run_files

MANY = 10**6


def test_two_jobs_with_many_rows_run_at_once_and_answer_in_order():
    both = threading.Barrier(2, timeout=30)
    assert cores.side_by_side([lambda: (both.wait(), "a")[1], lambda: (both.wait(), "b")[1]], MANY) == ["a", "b"]


def test_a_jobs_error_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        cores.side_by_side([lambda: 1, lambda: 1 / 0], MANY)


def test_canceling_leaves_no_job_running():
    def cancel(step, fraction):
        raise Cancelled

    before = threading.active_count()
    with pytest.raises(Cancelled):
        cores.side_by_side([lambda: 1] * 5, MANY, "Working", cancel)
    assert threading.active_count() <= before


def test_two_cores_write_the_same_files_as_one(sample, tmp_path, monkeypatch):
    def written(folder):
        write_csv_files(folder, run_files(sample.gis, sample.ali, sample.msag))
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    alone = written(tmp_path / "one")
    monkeypatch.setattr(cores, "_FEWEST_ROWS", 0)
    assert written(tmp_path / "two") == alone


def test_a_file_that_is_being_read_ahead_is_waited_for_and_read_once(tmp_path):
    shelf, has_begun, readers = Shelf(), threading.Event(), []

    def read():
        readers.append(threading.current_thread())
        has_begun.set()
        return "cells"

    with cores.ahead([lambda: 1 / 0, lambda: shelf.read([tmp_path], "all", read)], MANY):
        assert has_begun.wait(30)
        assert shelf.read([tmp_path], "all", read).content == "cells"
    assert len(readers) == 1 and readers[0] is not threading.current_thread()
