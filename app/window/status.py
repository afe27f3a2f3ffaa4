"""The status bar: what was last done, and how the running job is going."""

from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QProgressBar, QStatusBar

from app.window.widgets import button, label

_STEPS = 1000


class StatusBar(QStatusBar):
    cancel_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._announced = Path()
        self.message = label(role="muted")
        self.message.setMinimumWidth(1)
        self.progress = QProgressBar(textVisible=False, maximum=_STEPS)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedWidth(220)
        self.cancel_button = button("Cancel", self.cancel_asked.emit)
        self.open_button = button("Open it", self._open_announced)
        self.setContentsMargins(8, 0, 4, 0)
        self.setMinimumHeight(self.cancel_button.sizeHint().height() + 6)
        self.addWidget(self.message, 1)
        for widget in (self.progress, self.cancel_button, self.open_button):
            self.addPermanentWidget(widget)
            widget.hide()

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.open_button.hide()

    def announce_file(self, path: Path, text: str) -> None:
        self.say(text)
        self._announced = path
        self.open_button.show()

    def _open_announced(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._announced)))

    def begin_job(self) -> None:
        self.advance("Working", 0)
        self.progress.show()
        self.cancel_button.show()

    def advance(self, step: str, fraction: float) -> None:
        self.say(f"{step}…")
        self.progress.setValue(round(_STEPS * fraction))

    def stop_job(self) -> None:
        self.say("Stopping…")

    def end_job(self, cancelled: bool) -> None:
        self.say("Cancelled." if cancelled else "")
        self.progress.hide()
        self.cancel_button.hide()
