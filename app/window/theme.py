"""Light and dark colours. Whatever a colour says is also said in words."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette, QPen
from PySide6.QtWidgets import QApplication


class ThemeChoice(StrEnum):
    SYSTEM = "system"
    LIGHT = "light"
    DARK = "dark"


@dataclass(frozen=True, kw_only=True)
class Theme:
    window: str
    surface: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    good: str
    bad: str
    mark: str
    land: str
    road: str


LIGHT = Theme(
    window="#F3F5F8",
    surface="#FFFFFF",
    stripe="#F7F9FB",
    line="#D5DAE1",
    text="#1B2430",
    muted="#566272",
    accent="#1D5FAE",
    on_accent="#FFFFFF",
    selection="#D6E6FA",
    good="#12704E",
    bad="#B3401A",
    mark="#FFE9B3",
    land="#FBFAF7",
    road="#7C8794",
)
DARK = Theme(
    window="#191D23",
    surface="#232830",
    stripe="#272D36",
    line="#3C4450",
    text="#E8ECF1",
    muted="#A3AEBC",
    accent="#6CB0FF",
    on_accent="#0E1621",
    selection="#2F4868",
    good="#5AD1A0",
    bad="#FF9A70",
    mark="#5C4A14",
    land="#14181D",
    road="#8793A1",
)

_current = LIGHT


def current() -> Theme:
    return _current


@contextmanager
def on_paper() -> Iterator[None]:
    """Draw in the light colors for a while, since paper is white. No widget is restyled."""
    global _current
    on_screen, _current = _current, LIGHT
    try:
        yield
    finally:
        _current = on_screen


def apply(choice: ThemeChoice) -> None:
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    _current = DARK if _is_dark(choice) else LIGHT
    style = _style_sheet(_current)
    if application.styleSheet() != style:
        application.setStyle("Fusion")
        application.setPalette(_palette(_current))
        application.setStyleSheet(style)


def _is_dark(choice: ThemeChoice) -> bool:
    if choice is ThemeChoice.SYSTEM:
        return QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return choice is ThemeChoice.DARK


def _style_sheet(theme: Theme) -> str:
    template = Path(__file__).with_name("style.qss").read_text(encoding="utf-8")
    return Template(template).substitute(vars(theme))


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    colours = {
        role.Base: theme.surface,
        role.Button: theme.surface,
        role.ToolTipBase: theme.surface,
        role.AlternateBase: theme.stripe,
        role.Text: theme.text,
        role.WindowText: theme.text,
        role.ButtonText: theme.text,
        role.ToolTipText: theme.text,
        role.HighlightedText: theme.text,
        role.PlaceholderText: theme.muted,
        role.Highlight: theme.selection,
        role.Link: theme.accent,
        role.Accent: theme.accent,
    }
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    for each, colour in colours.items():
        palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted))
    return palette


def shade(colour: str, alpha: int) -> QColor:
    translucent = QColor(colour)
    translucent.setAlpha(alpha)
    return translucent


def pen(colour: str, width: float, alpha: int = 255) -> QPen:
    stroke = QPen(shade(colour, alpha), width)
    stroke.setCapStyle(Qt.PenCapStyle.RoundCap)
    stroke.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return stroke
