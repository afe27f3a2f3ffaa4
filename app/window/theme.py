"""Light and dark colours. Whatever a colour says is also said in words."""

from dataclasses import dataclass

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

_STYLE = """
QMainWindow, QDialog {{ background: {window}; }}
QLabel[role="title"] {{ font-size: 17pt; font-weight: 600; }}
QLabel[role="heading"] {{ font-size: 11pt; font-weight: 600; }}
QLabel[role="figure"] {{ font-size: 21pt; font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[tone="good"] {{ color: {good}; }}
QLabel[tone="bad"] {{ color: {bad}; }}
QLabel[role="notice"] {{ background: {mark}; border-radius: 4px; padding: 7px 10px; }}
QFrame[role="card"], QPushButton[role="card"] {{ background: {surface}; border: 1px solid {line}; border-radius: 8px; }}
QPushButton[role="card"]:hover, QPushButton[role="card"]:focus {{ border: 2px solid {accent}; }}
QFrame[role="drop"] {{ background: {surface}; border: 2px dashed {muted}; border-radius: 12px; }}
QPushButton {{ background: {surface}; border: 1px solid {line}; border-radius: 4px; padding: 6px 13px; }}
QPushButton:hover, QPushButton:focus {{ border-color: {accent}; }}
QPushButton:disabled {{ color: {muted}; background: {window}; }}
QPushButton[role="primary"]:enabled {{ background: {accent}; color: {on_accent}; border-color: {accent}; font-weight: 600; }}
QPushButton[role="primary"]:focus {{ border-color: {text}; }}
QLineEdit {{ background: {surface}; border: 1px solid {line}; border-radius: 4px; padding: 5px 8px; }}
QLineEdit:focus {{ border-color: {accent}; }}
QComboBox {{ min-height: 24px; }}
QTableView, QTextBrowser, QListWidget {{ background: {surface}; border: 1px solid {line}; border-radius: 4px; }}
QTableView:focus, QListWidget:focus {{ border-color: {accent}; }}
QListWidget[role="bare"] {{ border: none; }}
QHeaderView::section {{ background: {stripe}; color: {muted}; border: none; border-bottom: 1px solid {line}; padding: 5px 6px; font-weight: 600; }}
QListWidget#pages {{ background: {surface}; border: none; border-right: 1px solid {line}; border-radius: 0; outline: none; padding-top: 6px; font-size: 11pt; }}
QListWidget#pages::item {{ padding: 10px 12px; border-left: 3px solid transparent; }}
QListWidget#pages::item:selected {{ background: {selection}; color: {text}; border-left: 3px solid {accent}; }}
QListWidget#pages::item:focus {{ border-left: 6px solid {accent}; }}
QToolBar {{ background: {surface}; border: none; border-bottom: 1px solid {line}; padding: 6px 10px; spacing: 8px; }}
QSplitter::handle {{ background: transparent; width: 10px; height: 10px; }}
QProgressBar {{ background: {line}; border: none; border-radius: 3px; max-height: 7px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
"""
_current = LIGHT


def current() -> Theme:
    return _current


def apply(choice: str) -> None:
    """Use the ``light`` or ``dark`` theme, or for ``system`` whichever Windows is set to."""
    global _current
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    dark = choice == "dark" or (
        choice == "system" and application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    )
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
    style = _STYLE.format(**vars(theme))
    if application.styleSheet() != style:
        application.setStyle("Fusion")
        application.setPalette(palette)
        application.setStyleSheet(style)
