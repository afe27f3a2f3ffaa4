"""The desktop window."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from app import startup


def open_window(project: Path | None) -> int:
    """Show the window, and return the exit status once it is closed."""
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        print(
            "msagsync: there is no display to open the window on. 'msagsync --help' lists the commands.",
            file=sys.stderr,
        )
        return 2
    from PySide6.QtWidgets import QApplication

    from app.window import dialogs
    from app.window.main import MainWindow

    with _reporting_qt_failure():
        application = QApplication.instance() or QApplication(sys.argv[:1])
    window = MainWindow()
    sys.excepthook = lambda kind, error, trace: dialogs.report_failure(window, error)
    window.show()
    if project:
        window.projects.open(project)
    return application.exec()


@contextmanager
def _reporting_qt_failure() -> Iterator[None]:
    """Qt raises nothing when it cannot load its plugin for the screen. It says so, and aborts the process."""
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    warnings: list[str] = []

    def hear(kind: QtMsgType, context: object, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            warnings.append(message)
            return
        reason = " ".join(warnings) or message
        os._exit(startup.report(ImportError(f"Qt: {reason}")))

    qInstallMessageHandler(hear)
    try:
        yield
    finally:
        qInstallMessageHandler(None)
