"""Light and dark colours. Whatever a colour says is also said in words."""

from dataclasses import dataclass
from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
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
    "#F3F5F8",
    "#FFFFFF",
    "#F7F9FB",
    "#D5DAE1",
    "#1B2430",
    "#566272",
    "#1D5FAE",
    "#FFFFFF",
    "#D6E6FA",
    "#12704E",
    "#B3401A",
    "#FFE9B3",
    "#FBFAF7",
    "#7C8794",
)
DARK = Theme(
    "#191D23",
    "#232830",
    "#272D36",
    "#3C4450",
    "#E8ECF1",
    "#A3AEBC",
    "#6CB0FF",
    "#0E1621",
    "#2F4868",
    "#5AD1A0",
    "#FF9A70",
    "#5C4A14",
    "#14181D",
    "#8793A1",
)

_current = LIGHT


def current() -> Theme:
    return _current


def apply(choice: str) -> None:
    """Use the ``light`` or ``dark`` theme, or for ``system`` whichever Windows is set to."""
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    dark = choice == "dark" or (choice == "system" and application.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    theme = _current = DARK if dark else LIGHT
    role, palette = QPalette.ColorRole, QPalette(QColor(theme.surface), QColor(theme.window))
    for colour, roles in (
        (theme.surface, (role.Base, role.Button, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.selection, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.muted))
    style = Template(Path(__file__).with_name("style.qss").read_text(encoding="utf-8")).substitute(vars(theme))
    if application.styleSheet() != style:
        application.setStyle("Fusion")
        application.setPalette(palette)
        application.setStyleSheet(style)
