"""The dialog that shows and changes which columns of a list are its address."""

from collections.abc import Mapping

import pandas as pd
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from app.window.dialogs import answered
from app.window.forms import Form
from app.window.widgets import column, combo, even_row, label, offer
from msag.addressing.list_files import ROLES, ListFile
from msag.addressing.lists import AXES
from parsing.recognition.roles import role_label

_COMMON = ("address", "number", "full_street", "street", "unit", "community", "postal", "state", "zip", *AXES)
_HOW = (
    "Choose one column for the whole address, or a column for each of its parts. "
    "A house number and a street name are used in place of a whole address, and a position in place of both."
)
_GUARDED = "This list could hold subscribers' names, so only columns that look like parts of an address are offered."
_SAMPLE_LENGTH = 24  # letters
_SAMPLED_ROWS = 200


def _with_sample(header: str, cells: pd.DataFrame) -> str:
    values = cells[header].head(_SAMPLED_ROWS).tolist() if header in cells else []
    sample = " ".join(next(filter(None, values), "").split())
    return f"{header}  ({sample[:_SAMPLE_LENGTH]})" if sample else header


class ColumnsForm(Form):
    def __init__(
        self, parent: QWidget, file: ListFile, chosen: Mapping[str, str], why: str, cells: pd.DataFrame
    ) -> None:
        choices = {role: combo(role_label(role), lambda: None, letters=22) for role in dict.fromkeys([*ROLES, *chosen])}
        shown = {header: _with_sample(header, cells) for header in file.table.cells.columns}
        for role, choice in choices.items():
            offer(choice, [("(none)", ""), *((shown[each], each) for each in file.offered[role])], chosen.get(role))
        rarer = [role for role in choices if role not in _COMMON]
        sides = [_fields({role: choices[role] for role in roles}) for roles in (_COMMON, rarer)]
        body = even_row(*(column(side, None) for side in sides))
        body.setSpacing(24)
        problem = label(why, role="notice", wrap=True)
        explanation = f"{_HOW} {_GUARDED}" if file.is_guarded else _HOW
        super().__init__(parent, f"Columns of {file.table.path.name}", explanation, body, problem)
        self.choices = choices
        self.problem = problem
        self._file = file
        problem.setVisible(bool(why))
        self.setMinimumWidth(self.sizeHint().width())

    def chosen(self) -> dict[str, str]:
        return {role: choice.currentData() for role, choice in self.choices.items() if choice.currentData()}

    def accept(self) -> None:
        if problem := self._file.problem_with(self.chosen()):
            self.problem.setText(problem)
            self.problem.show()
        else:
            super().accept()


def _fields(choices: Mapping[str, QComboBox]) -> QFormLayout:
    fields = QFormLayout()
    for role, choice in choices.items():
        fields.addRow(label(role_label(role)), choice)
    return fields


def ask_columns(
    parent: QWidget, file: ListFile, chosen: Mapping[str, str], why: str = "", kept: pd.DataFrame | None = None
) -> dict[str, str] | None:
    """``kept`` is what may be shown of a guarded list, once it has been read."""
    safe = pd.DataFrame() if kept is None else kept
    dialog = ColumnsForm(parent, file, chosen, why, safe if file.is_guarded else file.table.cells)
    with answered(dialog) as accepted:
        return dialog.chosen() if accepted else None
