"""Small widgets that every page uses. Text from users' files is always shown as plain text, or escaped."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

Part = QWidget | QLayout | None
"""None is a space that stretches."""


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def set_tone(widget: QWidget, good: bool | None) -> None:
    widget.setProperty("tone", {True: "good", False: "bad", None: ""}[good])
    widget.style().unpolish(widget)
    widget.style().polish(widget)


def button(text: str, handler: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setToolTip(tip)
    widget.clicked.connect(lambda: handler())
    return widget


def search_box(name: str, hint: str, handler: Callable[[], object]) -> QLineEdit:
    widget = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
    widget.setAccessibleName(name)
    widget.textChanged.connect(lambda: handler())
    return widget


class _Choice(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past a list must not change it


def combo(name: str, handler: Callable[[], object], letters: int = 12) -> QComboBox:
    widget = _Choice()
    widget.setAccessibleName(name)
    widget.setToolTip(name)
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(letters)
    widget.currentIndexChanged.connect(lambda: handler())
    return widget


def offer(widget: QComboBox, options: Iterable[tuple[str, object]], chosen: object = None) -> None:
    """Refill a list of (text, value) without signalling, and select ``chosen`` if it is there."""
    widget.blockSignals(True)
    widget.clear()
    for text, value in options:
        widget.addItem(text, value)
    place = 0 if chosen is None else widget.findData(chosen)
    widget.setCurrentIndex(max(place, 0))
    widget.blockSignals(False)


def _filled(layout: QBoxLayout, parts: Iterable[Part], grow: QWidget | QLayout | None) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(8)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, int(part is grow))
        else:
            layout.addWidget(part, int(part is grow))
    return layout


def row(*parts: Part, grow: Part = None) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, grow)


def column(*parts: Part, grow: Part = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, grow)


def even_row(*parts: Part) -> QBoxLayout:
    layout = row(*parts)
    for at in range(layout.count()):
        layout.setStretch(at, 1)
    return layout


def centred(widget: QLabel) -> QLabel:
    widget.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return widget


def panel(layout: QLayout, role: str = "", margin: int = 0) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    layout.setContentsMargins(margin, margin, margin, margin)
    frame.setLayout(layout)
    return frame


def split(name: str, *parts: tuple[QWidget, int], stacked: bool = False) -> QSplitter:
    """Lay widgets side by side in the given shares. ``name`` is how the user's own sizes are remembered."""
    splitter = QSplitter(Qt.Orientation.Vertical if stacked else Qt.Orientation.Horizontal)
    splitter.setObjectName(name)
    splitter.setChildrenCollapsible(False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([share * 1000 for _, share in parts])
    return splitter
