"""Asking what to rename, or which boundaries to follow."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QWidget,
)

from app.session.ripples import changed_boundaries
from app.session.session import Session
from app.window import dialogs
from app.window.changes.flow import ChangeFlow
from app.window.widgets import column, label
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.reports.values import esn_text
from msag.requests.items import Item
from msag.ripples.renaming import rename_street
from msag.ripples.rezoning import follow_boundaries
from msag.ripples.scope import Scope
from msag.ripples.stacking import on_top_of
from parsing.errors import InputError, in_window

_Button = QDialogButtonBox.StandardButton


class _Question(QDialog):
    """A form whose OK leads to the preview."""

    def __init__(self, parent: QWidget, title: str, explanation: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout()
        self.problem = label(role="notice", wrap=True)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.button(_Button.Ok).setText("Preview")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = column(label(explanation, wrap=True), self.form, self.problem, buttons)
        layout.setContentsMargins(16, 16, 16, 16)
        self.setLayout(layout)
        self.setMinimumWidth(520)
        self.accepted.connect(self.problem.hide)
        self.problem.hide()

    def showEvent(self, event: QShowEvent) -> None:
        """The buttons were made before the fields, and would have the keyboard first."""
        super().showEvent(event)
        first = self.form.itemAt(0, QFormLayout.ItemRole.FieldRole)
        if first and (field := first.widget()):
            field.setFocus()

    def _choice(self, title: str, values: Iterable[str], blank: str = "") -> QComboBox:
        box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.addItems(["", *sorted(set(values) - {""})])
        if edit := box.lineEdit():
            edit.setPlaceholderText(blank)
        self.form.addRow(title, box)
        return box

    def _line(self, title: str, blank: str = "") -> QLineEdit:
        line = QLineEdit(placeholderText=blank)
        self.form.addRow(title, line)
        return line

    def _point_out(self, problem: str, field: QWidget) -> None:
        self.problem.setText(problem)
        self.problem.show()
        field.setFocus(Qt.FocusReason.OtherFocusReason)


def _values(snapshot: Snapshot, name: str) -> list[str]:
    """Return a field's values in every source."""
    columns = (snapshot.index(source).ranges[name].drop_duplicates() for source in filter(snapshot.has, Source))
    return [value for each in columns for value in (esn_text(each) if name == "esn" else each).tolist()]


class RenameDialog(_Question):
    def __init__(self, parent: QWidget, snapshot: Snapshot) -> None:
        explanation = (
            "The roads, the points, the MSAG and the ALI are renamed as one change. Once the GIS has the new name, "
            "the old one still finds these addresses."
        )
        super().__init__(parent, "Rename a street", explanation)
        self._hyphen_digits = snapshot.gis.hyphen_digits
        self.old = self._choice("&Street", _values(snapshot, "street"))
        self.new = self._line("&New name", "Such as Maple Street, or MAPLE ST")
        self.community = self._choice("Only in this &community", _values(snapshot, "community"), "Every community")
        self.numbers = self._line("Only these n&umbers", "Every number, or a run such as 100-199")

    def accept(self) -> None:
        if not self.old.currentText().strip():
            return self._point_out("Choose the street to rename.", self.old)
        if not self.new.text().strip():
            return self._point_out("Type its new name.", self.new)
        try:
            Scope.of("", "", self.numbers.text(), self._hyphen_digits)
        except InputError as error:
            return self._point_out(in_window(error), self.numbers)
        return super().accept()


class BoundariesDialog(_Question):
    def __init__(self, parent: QWidget, snapshot: Snapshot) -> None:
        explanation = (
            "After an annexation, this splits the roads at the new boundary, and moves the sides, points, MSAG rows "
            "and ALI records. It keeps to where the ESN or community polygons have changed, if earlier ones are known."
        )
        super().__init__(parent, "Follow changed boundaries", explanation)
        self._has_zones = "zones" in snapshot.gis.layers
        self.newer = QLineEdit(placeholderText="The GIS's own polygons" if self._has_zones else "")
        self.newer.setAccessibleName("Newer boundaries")
        browse = QPushButton("&Browse…", autoDefault=False)
        browse.clicked.connect(self._browse)
        row = QHBoxLayout()
        row.addWidget(self.newer)
        row.addWidget(browse)
        self.form.addRow("Newer boundaries", row)
        zones = [*_values(snapshot, "esn"), *_values(snapshot, "community")]
        self.out_of = self._choice("Only &out of", zones, "Any ESN or community")
        self.into = self._choice("Only &into", zones, "Any ESN or community")
        self.everywhere = QCheckBox("Also follow the polygons where they have &not changed")
        self.form.addRow("", self.everywhere)

    def _browse(self) -> None:
        if path := dialogs.ask_file(self, "Choose the newer boundaries"):
            self.newer.setText(str(path))

    def path(self) -> Path | None:
        typed = self.newer.text().strip().strip('"')  # Explorer's "Copy as path" adds the quotes
        return Path(typed) if typed else None

    def accept(self) -> None:
        if self.path() or self._has_zones:
            return super().accept()
        return self._point_out("The GIS has no ESN or community polygons. Choose the file that has them.", self.newer)


def _stacked(session: Session, build: Callable[[Snapshot], Item]) -> Callable[[Snapshot], Item]:
    return lambda snapshot: on_top_of(snapshot, session.chosen(), build, session.project.requests.splits())


def rename(parent: QWidget, session: Session, flow: ChangeFlow) -> None:
    assert session.run
    dialog = RenameDialog(parent, session.run.snapshot)

    def offer() -> None:
        names = (dialog.old.currentText(), dialog.new.text(), dialog.community.currentText(), dialog.numbers.text())
        flow.offer(_stacked(session, lambda snapshot: rename_street(snapshot, *names)))

    flow.ask(dialog, offer)


def follow(parent: QWidget, session: Session, flow: ChangeFlow) -> None:
    assert session.run
    dialog = BoundariesDialog(parent, session.run.snapshot)
    flow.ask(dialog, lambda: _offer_boundaries(dialog, session, flow))


def _offer_boundaries(dialog: BoundariesDialog, session: Session, flow: ChangeFlow) -> None:
    newer, everywhere = dialog.path(), dialog.everywhere.isChecked()
    out_of, into = dialog.out_of.currentText(), dialog.into.currentText()

    def build(snapshot: Snapshot) -> Item:
        changed = changed_boundaries(snapshot.gis, session.project)
        return follow_boundaries(snapshot, newer, changed, out_of=out_of, into=into, everywhere=everywhere)

    flow.offer(_stacked(session, build))
