"""Word tables, state profiles and the sample county."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

VERSION = "1.1.0"
FOLDER = Path(__file__).parent


def manual_page(name: str) -> Path:
    """Return a page of the manual, which an installation has inside this package and a checkout has in ``docs``."""
    installed = FOLDER / "manual"
    return (installed if installed.is_dir() else FOLDER.parent / "docs") / f"{name}.md"


@cache
def table(name: str) -> dict[str, Any]:
    """Return one of the files in ``tables/``. Callers share it, so they must not change it."""
    return tomllib.loads((FOLDER / "tables" / f"{name}.toml").read_text(encoding="utf-8"))
