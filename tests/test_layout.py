import ast
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ["app", "msag", "geocoder", "parsing", "resources"]


def imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
                yield from (name.partition(".")[0] for name in names)


@pytest.mark.parametrize("at", range(len(PACKAGES)), ids=PACKAGES)
def test_imports_run_one_way(at):
    assert not set(imports(PACKAGES[at])) & set(PACKAGES[:at])


@pytest.mark.parametrize("package", PACKAGES[1:])
def test_only_the_app_imports_qt(package):
    assert not {"PySide6", "shiboken6"} & set(imports(package))


@pytest.mark.parametrize("package", PACKAGES)
def test_nothing_imports_networking_or_posix_only_modules(package):
    banned = {"socket", "urllib", "http", "ssl", "requests", "fcntl", "pwd", "resource", "termios"}
    assert not banned & set(imports(package))


def test_usaddress_loads_only_when_the_rules_need_it():
    code = "import sys, parsing; parsing.parse_address('12 Oak St, Ada OK'); print('usaddress' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "False"


def test_every_room_is_installed_and_nothing_else():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
    files = [
        path for package in PACKAGES for ending in ("py", "toml") for path in (ROOT / package).rglob(f"*.{ending}")
    ]
    rooms = {".".join(path.parent.relative_to(ROOT).parts) for path in files}
    assert set(settings["packages"]) == rooms | {"resources.manual"}


def test_no_init_file_holds_an_algorithm():
    """`resources` is a package of data, whose first file only finds it."""
    files = [path for package in PACKAGES[:-1] for path in (ROOT / package).rglob("__init__.py")]
    statements = {path: ast.parse(path.read_text(encoding="utf-8")).body for path in files}
    assert [
        (path, node.name)
        for path, body in statements.items()
        for node in body
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.name.startswith("__")
    ] == []
