"""The dialogs that edit a project's tolerances and aliases."""

from collections.abc import Mapping
from typing import NamedTuple

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.window.dialogs import answered
from app.window.widgets import Part, column, label
from parsing.lengths import FOOT

Aliases = tuple[tuple[str, str], ...]
_BLANK_ROWS = 30
_DECIMALS = 2
_FARTHEST = 32_000  # feet


class Distance(NamedTuple):
    meaning: str
    metres: float


class Form(QDialog):
    def __init__(self, parent: QWidget, title: str, explanation: str, *body: Part) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column(label(explanation, wrap=True), *body, buttons)
        layout.setContentsMargins(16, 16, 16, 16)
        self.setLayout(layout)
        self.setMinimumWidth(480)


class _FeetBox(QDoubleSpinBox):
    def __init__(self, distance: Distance) -> None:
        super().__init__(suffix=" ft", decimals=_DECIMALS, maximum=max(_FARTHEST, distance.metres / FOOT))
        self.setAccessibleName(distance.meaning)
        self.setValue(distance.metres / FOOT)
        self._given = distance.metres
        self._shown = self.value()

    def meters(self) -> float:
        """A distance that was left alone is not rounded."""
        return self._given if self.value() == self._shown else round(self.value() * FOOT, 6)


def ask_distances(parent: QWidget, distances: Mapping[str, Distance]) -> dict[str, float] | None:
    boxes = {name: _FeetBox(distance) for name, distance in distances.items()}
    fields = QFormLayout()
    for name, box in boxes.items():
        fields.addRow(distances[name].meaning, box)
    dialog = Form(parent, "Tolerances", "Distances are on the ground. They take effect at the next run.", fields)
    with answered(dialog) as accepted:
        return {name: box.meters() for name, box in boxes.items()} if accepted else None


class _AliasForm(Form):
    def __init__(self, parent: QWidget, aliases: Aliases) -> None:
        table = _alias_table(aliases)
        problem = label(role="notice", wrap=True)
        explanation = (
            "Aliases help look-ups and suggestions; they never count as a strict match. Clear a row to remove it."
        )
        super().__init__(parent, "Street aliases", explanation, table, problem)
        self._table = table
        self._problem = problem
        problem.hide()

    def _cell(self, row: int, side: int) -> str:
        item = self._table.item(row, side)
        return item.text().strip() if item else ""

    def _rows(self) -> list[tuple[str, str]]:
        return [(self._cell(row, 0), self._cell(row, 1)) for row in range(self._table.rowCount())]

    def aliases(self) -> Aliases:
        return tuple(pair for pair in self._rows() if all(pair))

    def accept(self) -> None:
        self._table.setCurrentIndex(QModelIndex())  # leaving a cell stores what is still being typed in it
        for row, pair in enumerate(self._rows()):
            if any(pair) and not all(pair):
                self._point_out(row, blank_side=pair.index(""))
                return
        super().accept()

    def _point_out(self, row: int, blank_side: int) -> None:
        self._problem.setText(f"Row {row + 1} needs both names. Fill it in, or clear it.")
        self._problem.show()
        self._table.setCurrentCell(row, blank_side)
        self._table.setFocus()


def _alias_table(aliases: Aliases) -> QTableWidget:
    table = QTableWidget(len(aliases) + _BLANK_ROWS, 2)
    table.setAccessibleName("Aliases")
    table.setHorizontalHeaderLabels(["People say", "The GIS has"])
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
    for row, pair in enumerate(aliases):
        for side, name in enumerate(pair):
            table.setItem(row, side, QTableWidgetItem(name))
    return table


def ask_aliases(parent: QWidget, aliases: Aliases) -> Aliases | None:
    dialog = _AliasForm(parent, aliases)
    with answered(dialog) as accepted:
        return dialog.aliases() if accepted else None
