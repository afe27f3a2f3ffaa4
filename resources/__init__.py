"""Word tables, state profiles and the sample county."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

VERSION = "1.0.0"
FOLDER = Path(__file__).parent


@cache
def table(name: str) -> dict[str, Any]:
    """Return one of the files in ``tables/``. Callers share it, so they must not change it."""
    return tomllib.loads((FOLDER / "tables" / f"{name}.toml").read_text(encoding="utf-8"))
