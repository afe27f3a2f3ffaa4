"""The window's messages and short questions."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QInputDialog, QMessageBox, QWidget

from app.faults import describe_failure
from parsing.errors import InputError, in_window

_Button = QMessageBox.StandardButton
_ANY_FILE = "All files (*)"
_TEXT_DIALOG_WIDTH = 480  # pixels, so that its title and a long answer can be read
_FIRST_SUFFIX = re.compile(r"\*\.(\w+)")  # in one of Qt's name filters, such as "CSV (*.csv)"


class Leaving(Enum):
    SAVE = _Button.Save
    DISCARD = _Button.Discard
    STAY = _Button.Cancel


@contextmanager
def answered(dialog: QDialog) -> Iterator[int]:
    """Run a dialog and give its result. Its fields can be read inside the block, and then it is disposed of."""
    try:
        yield dialog.exec()
    finally:
        dialog.deleteLater()


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str, buttons: QMessageBox.StandardButton) -> int:
    box = QMessageBox(icon, "MSAG Sync", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    with answered(box) as pressed:
        return pressed


def inform(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Information, text, _Button.Ok)


def warn(parent: QWidget, text: str) -> None:
    _box(parent, QMessageBox.Icon.Warning, text, _Button.Ok)


def confirm(parent: QWidget, question: str) -> bool:
    return _box(parent, QMessageBox.Icon.Question, question, _Button.Yes | _Button.Cancel) == _Button.Yes


def report_failure(parent: QWidget, error: BaseException) -> None:
    warn(parent, in_window(error) if isinstance(error, InputError) else describe_failure(error))


def ask_to_save(parent: QWidget) -> Leaving:
    text = "Your choices, settings, exceptions and decisions are not in a project yet. Save them?"
    pressed = _box(parent, QMessageBox.Icon.Question, text, _Button.Save | _Button.Discard | _Button.Cancel)
    return Leaving(_Button(pressed))


def ask_which(parent: QWidget, text: str, answers: list[str], default: str = "") -> str:
    """Return the answer whose button was pressed. The last changes nothing, and is also what Esc gives.

    Enter gives the ``default``, or else the first.
    """
    box = QMessageBox(QMessageBox.Icon.Question, "MSAG Sync", "", _Button.NoButton, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    buttons = {answer: box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers}
    box.setEscapeButton(buttons[answers[-1]])
    box.setDefaultButton(buttons[default or answers[0]])
    with answered(box):
        return next((answer for answer, each in buttons.items() if each is box.clickedButton()), answers[-1])


def _chosen(dialog: QFileDialog) -> list[Path]:
    with answered(dialog) as accepted:
        return [Path(name) for name in dialog.selectedFiles()] if accepted else []


def _existing(parent: QWidget, title: str, kinds: str, mode: QFileDialog.FileMode) -> list[Path]:
    """A file picked inside a geodatabase stands for the geodatabase, which Windows shows as a folder."""
    dialog = QFileDialog(parent, title, "", kinds)
    dialog.setFileMode(mode)
    return [path.parent if path.parent.suffix.lower() == ".gdb" else path for path in _chosen(dialog)]


def ask_files(parent: QWidget, title: str) -> list[Path]:
    return _existing(parent, title, _ANY_FILE, QFileDialog.FileMode.ExistingFiles)


def ask_file(parent: QWidget, title: str, kinds: str = _ANY_FILE) -> Path | None:
    return next(iter(_existing(parent, title, kinds, QFileDialog.FileMode.ExistingFile)), None)


def ask_folder(parent: QWidget, title: str) -> Path | None:
    dialog = QFileDialog(parent, title)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return next(iter(_chosen(dialog)), None)


def ask_where(parent: QWidget, title: str, suggestion: Path, kinds: str) -> Path | None:
    """The dialog itself adds a missing suffix, so that it asks before replacing the file that is really written."""
    dialog = QFileDialog(parent, title, str(suggestion.parent), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.selectFile(suggestion.name)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(_FIRST_SUFFIX.findall(kind)[0]))
    return next(iter(_chosen(dialog)), None)


def ask_text(parent: QWidget, title: str, question: str, suggestions: list[str]) -> str | None:
    """Ask for a line of text. OK waits until there is one."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    dialog.setComboBoxItems(suggestions)
    dialog.resize(_TEXT_DIALOG_WIDTH, 0)
    dialog.setComboBoxEditable(True)
    dialog.setOkButtonText("OK")  # makes the dialog build its buttons now
    buttons = dialog.findChild(QDialogButtonBox)
    assert buttons

    def require(text: str) -> None:
        buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(text.strip()))

    require(dialog.textValue())
    dialog.textValueChanged.connect(require)
    with answered(dialog) as accepted:
        return dialog.textValue().strip() if accepted else None
