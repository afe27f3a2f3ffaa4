"""Every question that the window asks."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QFormLayout,
    QHeaderView,
    QInputDialog,
    QLayout,
    QMessageBox,
    QTableWidget,
    QTableWidgetItem,
    QTextBrowser,
    QWidget,
)  # fmt: skip

import docs
from app.window.widgets import column, label

_Button = QMessageBox.StandardButton


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, buttons: QMessageBox.StandardButton) -> int:
    box = QMessageBox(icon, "MSAG Sync", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box.exec()


def tell(parent: QWidget, text: str, trouble: bool = True) -> None:
    _box(parent, QMessageBox.Icon.Warning if trouble else QMessageBox.Icon.Information, text, _Button.Ok)


def ask_to_save(parent: QWidget) -> bool | None:
    """Return whether to save, or None to stay."""
    text = "Your exceptions, decisions and column choices are not in a project yet. Save them?"
    answer = _box(parent, QMessageBox.Icon.Question, text, _Button.Save | _Button.Discard | _Button.Cancel)
    return None if answer == _Button.Cancel else answer == _Button.Save


def ask_files(parent: QWidget, title: str, kinds: str = "All files (*)") -> list[Path]:
    """A file picked inside a geodatabase stands for the geodatabase, which Windows shows as a folder."""
    paths = map(Path, QFileDialog.getOpenFileNames(parent, title, "", kinds)[0])
    return [path.parent if path.parent.suffix.lower() == ".gdb" else path for path in paths]


def ask_folder(parent: QWidget, title: str) -> Path | None:
    folder = QFileDialog.getExistingDirectory(parent, title)
    return Path(folder) if folder else None


def ask_where(parent: QWidget, title: str, suggestion: Path, kinds: str) -> Path | None:
    name = QFileDialog.getSaveFileName(parent, title, str(suggestion), kinds)[0]
    return (Path(name) if Path(name).suffix else Path(name + suggestion.suffix)) if name else None


def ask_text(parent: QWidget, title: str, question: str, suggestions: list[str]) -> str | None:
    text, accepted = QInputDialog.getItem(parent, title, question, suggestions, 0, True)
    return text.strip() or None if accepted else None


def _form(parent: QWidget, title: str, explanation: str, body: QWidget | QLayout) -> QDialog:
    """Keep the dialog in a variable while reading its fields: once it has run, they die with the last reference."""
    dialog, buttons = (
        QDialog(parent),
        QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel),
    )
    dialog.setWindowTitle(title)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = column(label(explanation, wrap=True), body, buttons)
    layout.setContentsMargins(16, 16, 16, 16)
    dialog.setLayout(layout)
    dialog.setMinimumWidth(480)
    return dialog


def ask_distances(parent: QWidget, distances: Mapping[str, tuple[str, float]]) -> dict[str, float] | None:
    form, boxes = QFormLayout(), {}
    for name, (meaning, metres) in distances.items():
        boxes[name] = QDoubleSpinBox(suffix=" m", maximum=10_000, decimals=1)
        boxes[name].setValue(metres)
        form.addRow(meaning, boxes[name])
    dialog = _form(parent, "Tolerances", "Distances are on the ground. They take effect at the next run.", form)
    return {name: box.value() for name, box in boxes.items()} if dialog.exec() else None


def ask_aliases(parent: QWidget, aliases: tuple[tuple[str, str], ...]) -> tuple[tuple[str, str], ...] | None:
    table = QTableWidget(len(aliases) + 30, 2)
    table.setAccessibleName("Aliases")
    table.setHorizontalHeaderLabels(["People say", "The GIS has"])
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    for at, pair in enumerate(aliases):
        for side, name in enumerate(pair):
            table.setItem(at, side, QTableWidgetItem(name))
    explanation = "Aliases help look-ups and suggestions; they never count as a strict match. Clear a row to remove it."
    dialog = _form(parent, "Street aliases", explanation, table)
    if not dialog.exec():
        return None
    cells = [
        [item.text().strip() if (item := table.item(at, side)) else "" for side in (0, 1)]
        for at in range(table.rowCount())
    ]
    return tuple((alias, street) for alias, street in cells if alias and street)


def show_guide(parent: QWidget) -> QDialog:
    """Open the manual that is installed with the program."""
    dialog, browser = QDialog(parent), QTextBrowser()
    dialog.setWindowTitle("MSAG Sync guide")
    browser.setAccessibleName("Guide")
    browser.document().setDocumentMargin(18)
    browser.setSource(QUrl.fromLocalFile(Path(docs.__file__).with_name("guide.md")))
    dialog.setLayout(column(browser))
    dialog.resize(860, 640)
    dialog.show()
    return dialog
