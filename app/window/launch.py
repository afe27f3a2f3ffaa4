"""The desktop window."""

import os
import sys
from pathlib import Path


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

    application = QApplication.instance() or QApplication(sys.argv[:1])
    window = MainWindow()
    sys.excepthook = lambda kind, error, trace: dialogs.report_failure(window, error)
    window.show()
    if project:
        window.projects.open(project)
    return application.exec()
