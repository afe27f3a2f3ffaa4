"""The log of faults, which holds no record's content. It needs no library, since one may be what failed."""

import os
import traceback
from datetime import datetime
from pathlib import Path

from resources import VERSION


def user_folder() -> Path:
    """Return where this user's log, window settings and sample county are kept."""
    if home := os.environ.get("MSAGSYNC_HOME"):
        return Path(home)
    return Path(os.environ.get("LOCALAPPDATA") or Path.home() / ".local" / "share") / "MSAG Sync"


def describe_fault(error: BaseException) -> str:
    """Log an unexpected failure, and return what to tell the user."""
    if isinstance(error, ImportError):
        return (
            f"A part of MSAG Sync could not be loaded ({error}). Your files were not changed. "
            f"Install it again, or ask your IT staff whether security software has blocked it. {_log(error)}"
        )
    return f"MSAG Sync met a fault of its own ({type(error).__name__}). Your files were not changed. {_log(error)}"


def _headline(error: BaseException) -> str:
    """An exception's message can quote a record. Only the loader's is written, which names a module or a DLL."""
    kind = type(error).__name__
    return f"{kind}: {error}" if isinstance(error, ImportError) else kind


def _log(error: BaseException) -> str:
    places = (
        f"  {Path(frame.filename).name}:{frame.lineno} in {frame.name}\n"
        for frame in traceback.extract_tb(error.__traceback__)
    )
    path = user_folder() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8") as log:
            log.write(f"{datetime.now():%Y-%m-%d %H:%M:%S} version {VERSION} {_headline(error)}\n{''.join(places)}")
    except OSError:
        return "The error log could not be written."
    return f"When you report it, send {path}, which holds none of your data."
