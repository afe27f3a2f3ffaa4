import os
import subprocess
import sys
from pathlib import Path

import pytest

import app.cli
from app import startup

ROOT = Path(__file__).parents[2]


@pytest.fixture
def log(tmp_path, monkeypatch):
    monkeypatch.setenv("MSAGSYNC_HOME", str(tmp_path))
    return tmp_path / "errors.log"


def open_window(without=(), platform="offscreen"):
    code = f"import runpy, sys; sys.modules.update(dict.fromkeys({without})); runpy.run_module('app')"
    environment = {**os.environ, "QT_QPA_PLATFORM": platform}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=90)


@pytest.mark.parametrize("library", ["PySide6", "numpy", "sqlite3", "argparse"])
def test_a_library_that_does_not_load_is_named_and_logged(log, library):
    done = open_window(without=[library])
    assert done.returncode == 3
    assert "could not be loaded" in done.stderr and str(log) in done.stderr
    assert library in log.read_text(encoding="utf-8")


@pytest.mark.skipif(sys.platform == "win32", reason="without a console, Qt first waits on a box of its own")
def test_qt_failing_to_reach_the_screen_is_logged(log):
    done = open_window(platform="nowhere")
    assert done.returncode == 3
    assert 'platform plugin "nowhere"' in log.read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "value"), [("stderr", None), ("executable", "runtime/pythonw.exe")])
def test_without_a_console_a_box_says_where_the_log_is_and_neither_quotes_a_record(log, monkeypatch, name, value):
    def crash():
        raise ValueError("5550000001 JO DOE")

    boxes = []
    monkeypatch.setattr(app.cli, "main", crash)
    monkeypatch.setattr(startup, "_show_box", boxes.append)
    monkeypatch.setattr(sys, name, value)
    assert startup.start() == startup.SHOWN_IN_A_BOX
    (box,) = boxes
    logged = log.read_text(encoding="utf-8")
    assert str(log) in box and "ValueError" in logged and "in crash" in logged
    assert "DOE" not in box + logged


def test_the_windows_launcher_knows_the_status_of_a_failure_already_shown():
    script = (ROOT / "installer" / "launcher.nsi").read_text(encoding="utf-8")
    assert f"!define SHOWN_IN_A_BOX {startup.SHOWN_IN_A_BOX}\n" in script


def test_arrow_shares_the_systems_memory_with_the_other_libraries():
    code = "from app import startup; startup.start(); import pyarrow; print(pyarrow.default_memory_pool().backend_name)"
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ARROW")}
    command = [sys.executable, "-c", code, "parse", "5 Oak St"]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=90)
    assert done.stdout.split()[-1] == "system"
