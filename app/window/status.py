"""The status bar: what was last done, and how the running job is going."""

from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices, QResizeEvent
from PySide6.QtWidgets import QProgressBar, QStatusBar

from app.window.widgets import button, label

_STEPS = 1000
_MARGINS = 60  # pixels, with the corner's grip
_NARROWEST = 400


class StatusBar(QStatusBar):
    cancel_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._announced = Path()
        self.message = label(role="muted", wrap=True)
        self.message.setMinimumWidth(1)
        self.progress = QProgressBar(textVisible=False, maximum=_STEPS)
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedWidth(220)
        self.cancel_button = button("Cancel", self.cancel_asked.emit)
        self.open_button = button("Open it", self._open_announced)
        self.setContentsMargins(8, 0, 4, 0)
        self.addWidget(self.message, 1)
        for widget in (self.progress, self.cancel_button, self.open_button):
            self.addPermanentWidget(widget)
            widget.hide()
        self._fit()

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.open_button.hide()
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        """Grow to hold the whole message, since a warning may end it."""
        beside = self.open_button.sizeHint().width() + _MARGINS
        needed = self.message.heightForWidth(max(self.width() - beside, _NARROWEST))
        self.setFixedHeight(max(needed, self.cancel_button.sizeHint().height()) + 6)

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
        self.say("Canceled." if cancelled else "")
        self.progress.hide()
        self.cancel_button.hide()
