"""Starting the program, so that a failure to start is seen even where there is no console.

Nothing here needs Qt or any other library, since one of those may be what failed.
"""

import os
import sys
from pathlib import Path

from app.error_log import describe_fault

_FAULT = 3  # as for any command
SHOWN_IN_A_BOX = 70  # tells the Windows launcher that the user has been told
_ERROR_ICON, _IN_FRONT = 0x10, 0x10000  # MB_ICONERROR and MB_SETFOREGROUND


def start() -> int:
    """Run the command line or the window, and return the exit status."""
    # Arrow's own allocator keeps what it has freed, where NumPy cannot use it. Arrow reads this as it loads.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    try:
        from app.cli import main

        return main()
    except Exception as error:
        return report(error)


def report(error: BaseException) -> int:
    """Log a failure that nothing else can show, tell the user, and return the exit status."""
    message = describe_fault(error)
    if _has_console():
        print(f"msagsync: {message}", file=sys.stderr, flush=True)
        return _FAULT
    _show_box(message)
    return SHOWN_IN_A_BOX


def _has_console() -> bool:
    return sys.stderr is not None and Path(sys.executable).stem.lower() != "pythonw"


def _show_box(message: str) -> None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "MSAG Sync", _ERROR_ICON | _IN_FRONT)
