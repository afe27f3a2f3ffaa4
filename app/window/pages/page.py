"""The window's pages."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QStackedWidget

from app.session.session import Session
from app.window.widgets import button, column, label, panel, row

if TYPE_CHECKING:
    from app.window.main import MainWindow


class Page(QStackedWidget):
    """A page shows its content, or says what must happen before it has any."""

    title = ""
    waiting = "Add your files and run the comparison, and this page fills in."

    def __init__(self, shell: "MainWindow") -> None:
        super().__init__()
        self.shell, self.is_current = shell, False
        heading, advice = label(self.title, "title"), label(self.waiting, "muted", wrap=True)
        for text in (heading, advice):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.addWidget(
            panel(
                column(None, heading, advice, row(None, button("Go to Files", lambda: shell.go("Files")), None), None),
                margin=40,
            )
        )
        self.addWidget(panel(self.build(), margin=14))

    @property
    def session(self) -> Session:
        return self.shell.session

    def build(self) -> QLayout:
        raise NotImplementedError

    def present(self) -> bool:
        """Show the session's state, and return whether there is any to show."""
        raise NotImplementedError

    def refresh(self) -> None:
        if not self.is_current:
            self.is_current = True
            self.setCurrentIndex(int(self.present()))
