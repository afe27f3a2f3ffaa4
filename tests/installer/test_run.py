import sys
from pathlib import Path

from installer import run


def test_an_app_py_in_the_working_folder_is_not_run(tmp_path, monkeypatch, capfd):
    (tmp_path / "app.py").write_text("print('the wrong program')", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run, "PYTHON", sys.executable)
    monkeypatch.setattr(run, "prepare", lambda extras: None)
    run.main(["parse", "5 Oak St"])
    assert "Oak" in capfd.readouterr().out


def test_the_windows_launchers_are_isolated_too():
    texts = [path.read_text(encoding="utf-8") for path in Path(run.__file__).parent.glob("*.*")]
    launches = [line for text in texts for line in text.splitlines() if "-m app" in line]
    assert launches and [line for line in launches if "-I " not in line] == []
