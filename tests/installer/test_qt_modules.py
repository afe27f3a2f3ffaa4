import re
from pathlib import Path

from installer.build import USED_IN_QT

APP = Path(__file__).parents[2] / "app"


def test_the_installer_keeps_every_qt_module_that_the_window_imports():
    sources = (path.read_text(encoding="utf-8") for path in APP.rglob("*.py"))
    modules = {name for source in sources for name in re.findall(r"PySide6\.Qt(\w+)", source)}
    assert "Widgets" in modules
    assert {file for name in modules for file in (f"Qt{name}.pyd", f"Qt6{name}.dll")} - set(USED_IN_QT) == set()
