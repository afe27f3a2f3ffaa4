"""The Files page's table of which column serves for what."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from app.session.previews import Preview
from app.window.widgets import combo, offer
from msag.compare.inputs import Inputs
from parsing.recognition.roles import role_label


class ColumnTable(QTableWidget):
    chosen = Signal(str, object)
    """A role's key, and its header: blank for none, or None to have it recognized again."""

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.setAccessibleName("Columns")
        self.setHorizontalHeaderLabels(["What it is", "Column in your file", "Sample values"])
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setDefaultSectionSize(220)
        self.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.Stretch)

    def present(self, preview: Preview, inputs: Inputs) -> None:
        self.setRowCount(0)
        columns = preview.columns(inputs)
        if not columns:
            return
        roles = preview.roles(columns)
        self.setRowCount(len(roles))
        for at, role in enumerate(roles):
            header = columns.chosen.get(role, "")
            key = preview.field_key(role)
            options: list[tuple[str, str | None]] = [("(none)", "")]
            options += [(name, name) for name in columns.headers]
            if key in inputs.gis.fields:
                options.append(("(recognize it again)", None))
            choice = self._choice(at, role, key)
            offer(choice, options, header)
            self.setItem(at, 0, QTableWidgetItem(role_label(role)))
            self.setCellWidget(at, 1, choice)
            self.setItem(at, 2, QTableWidgetItem("  " + preview.samples(header)))

    def _choice(self, at: int, role: str, key: str) -> QComboBox:
        return combo(role_label(role), lambda: self.chosen.emit(key, self.cellWidget(at, 1).property("currentData")))
