"""The bar that says when the results on screen are out of date."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from app.window.widgets import button, label, row

_MOST_NAMED = 3


def _listed(names: list[str]) -> str:
    if len(names) == 1:
        return names[0]
    if len(names) > _MOST_NAMED + 1:
        return f"{', '.join(names[:_MOST_NAMED])} and {len(names) - _MOST_NAMED} other files"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def notice_text(files: list[Path], settings_changed: bool) -> str:
    """Say what has changed; blank if nothing has.

    >>> notice_text([Path("ali.csv")], settings_changed=False)
    'ali.csv has changed on disk since these results.'
    """
    names = [path.name for path in files]
    if not names:
        return "The files or settings have changed since these results." if settings_changed else ""
    verb = "has" if len(names) == 1 else "have"
    also = " The settings have changed too." if settings_changed else ""
    return f"{_listed(names)} {verb} changed on disk since these results.{also}"


class NoticeBar(QFrame):
    run_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.message = label(wrap=True)
        self.run_button = button("Run again", self.run_asked.emit, tip="Read the files again and compare them (F5)")
        layout = row(self.message, self.run_button, grow=self.message)
        layout.setContentsMargins(14, 5, 10, 5)
        self.setLayout(layout)

    def present(self, files: list[Path], settings_changed: bool) -> None:
        text = notice_text(files, settings_changed)
        self.message.setText(text)
        self.setVisible(bool(text))
