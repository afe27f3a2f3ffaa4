"""The banner that says why the reading of the files should be checked."""

from collections.abc import Iterable

from PySide6.QtWidgets import QFrame

from app.window.widgets import column, label
from msag.compare.doubts import Doubt
from msag.reports.doubts import DOUBTS_TITLE, doubt_sentences
from parsing.errors import in_window

_MOST_SHOWN = 4


class DoubtBanner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.message = label(wrap=True)
        layout = column(label(DOUBTS_TITLE, "heading"), self.message)
        layout.setContentsMargins(12, 7, 12, 8)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.hide()

    def present(self, doubts: Iterable[Doubt]) -> None:
        sentences = doubt_sentences(doubts)
        lines = [f"• {in_window(sentence)}" for sentence in sentences[:_MOST_SHOWN]]
        if len(sentences) > _MOST_SHOWN:
            lines.append(f"The match report lists all {len(sentences)}.")
        self.message.setText("\n".join(lines))
        self.setVisible(bool(sentences))
