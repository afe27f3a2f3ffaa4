"""Turning a failure into a message, and logging the unexpected ones without any record's content."""

import os
import sqlite3
import traceback
from datetime import datetime
from pathlib import Path

from parsing.errors import InputError
from resources import VERSION


def user_folder() -> Path:
    """Return where this user's log, window settings and sample county are kept."""
    if home := os.environ.get("MSAGSYNC_HOME"):
        return Path(home)
    return Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "share") / "MSAG Sync"


def is_expected(error: BaseException) -> bool:
    return isinstance(error, InputError | OSError | MemoryError | sqlite3.OperationalError)


def describe_failure(error: BaseException) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for these files. Close other programs, or run one county at a time."
    if is_expected(error):
        return f"A file could not be read or written ({error}). Check that its drive is connected and has space."
    return f"MSAG Sync met a fault of its own ({type(error).__name__}). Your files were not changed. {_log(error)}"


def _log(error: BaseException) -> str:
    """An exception's message and its variables can quote a record, so only its type and its place are written."""
    places = (
        f"  {Path(frame.filename).name}:{frame.lineno} in {frame.name}\n"
        for frame in traceback.extract_tb(error.__traceback__)
    )
    path = user_folder() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} version {VERSION} {type(error).__name__}\n{''.join(places)}")
    except OSError:
        return "The error log could not be written."
    return f"When you report it, send {path}, which holds none of your data."
