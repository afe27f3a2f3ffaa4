"""How a project writes the paths of its files."""

import os
from pathlib import Path


def portable(path: Path, folder: Path | None) -> str:
    """Write a path relative to the project where possible, so that the two can move together."""
    path = path.resolve()
    if folder and path.anchor == folder.anchor:
        return Path(os.path.relpath(path, folder)).as_posix()
    return path.as_posix()
