import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


def imported_by(path):
    """Every name that a file imports, in functions and under TYPE_CHECKING too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path.name} has a relative import"
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.fixture(scope="module")
def graph():
    paths = (ROOT / "app" / "window").rglob("*.py")
    modules = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in paths}
    return {name: set(imported_by(path)) & set(modules) for name, path in modules.items()}


def test_the_windows_modules_import_each_other_in_no_cycle(graph):
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_only_the_launcher_knows_the_main_window(graph):
    assert [name for name, imports in graph.items() if "app.window.main" in imports] == ["app.window.launch"]
