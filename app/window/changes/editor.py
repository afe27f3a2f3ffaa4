"""The dialog in which a change is written."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QRadioButton,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from app.window.changes.ways import Answers, Way, ways_for
from app.window.widgets import button, column, label, row, set_tone
from msag.changes.edits import Field
from msag.own.subjects import Subject
from msag.reports import own_changes as words
from msag.requests.items import Item
from msag.run import Run
from parsing.errors import InputError, in_window

_Button = QDialogButtonBox.StandardButton
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class Values(QWidget):
    """A box for each field that one way asks for, offering the values that are likely."""

    def __init__(self, way: Way, subject: Subject) -> None:
        super().__init__()
        self._way = way
        self.boxes: dict[Field, QComboBox] = {}
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for field, value in way.fields.items():
            title = way.titles.get(field) or words.field_title(field)
            box = self.boxes[field] = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
            box.setAccessibleName(title)
            box.setCompleter(QCompleter([], box))  # or OAK would be completed to OAK ST unasked
            offered = dict.fromkeys(filter(None, [value, *subject.offered.get(field, ())]))
            box.addItems([words.value_text(field, each) for each in offered])
            box.setCurrentText(words.value_text(field, value or ""))
            if value is None and (line := box.lineEdit()):
                line.setPlaceholderText("They differ. Leave this to keep each one's.")
            form.addRow(title[0].upper() + title[1:], box)

    def typed(self) -> dict[Field, str]:
        """A field where the records differ is left alone until something is typed in it."""
        texts = {field: box.currentText() for field, box in self.boxes.items()}
        return {field: text for field, text in texts.items() if text or self._way.fields[field] is not None}


class Editor(QDialog):
    def __init__(self, parent: QWidget, run: Run, subject: Subject) -> None:
        super().__init__(parent)
        self.setWindowTitle("Your own change")
        self.change: Item | None = None
        self.replacing = 0
        """The number of any fix that the change replaces."""
        self._run = run
        self._subject = subject
        self._ways = ways_for(run, subject)
        self.choices = [QRadioButton(way.title) for way in self._ways]
        self.forms = QStackedWidget()
        self.note = QLineEdit(placeholderText="A note for whoever makes the change. Leave out subscribers' names.")
        self.note.setAccessibleName("Note")
        self.fault = label(wrap=True)
        set_tone(self.fault, False)
        self.records = self._build_records()
        self._lay_out()

    def _build_records(self) -> QListWidget:
        records = QListWidget()
        records.setAccessibleName("The records to change")
        records.addItems(words.record_list(self._run.snapshot, self._subject.records))
        for at in range(records.count()):
            records.item(at).setCheckState(_CHECKED)
        return records

    def _lay_out(self) -> None:
        for at, (choice, way) in enumerate(zip(self.choices, self._ways, strict=True)):
            self.forms.addWidget(Values(way, self._subject))
            choice.toggled.connect(lambda is_on, at=at: self._show_way(at) if is_on else None)
        self.choices[0].setChecked(True)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.button(_Button.Ok).setText("Preview…")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons_for_all = [
            button("Check all", lambda: self._check(_CHECKED)),
            button("Check none", lambda: self._check(_UNCHECKED)),
        ]
        for each in buttons_for_all:
            each.setAutoDefault(False)
            each.setVisible(self.records.count() > 1)
        self.records.setVisible(self.records.count() > 0)
        ways = row(column(*self.choices), self.forms, grow=self.forms)
        for part in (ways.itemAt(0), ways.itemAt(1)):
            if part:
                part.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.forms.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        heading = label("These records" if self.records.count() > 1 else "This record", "heading")
        heading.setVisible(self.records.count() > 0)
        layout = column(
            heading,
            self.records,
            label("What to do", "heading"),
            ways,
            self.note,
            self.fault,
            row(*buttons_for_all, None, buttons),
            grow=self.records,
        )
        layout.setContentsMargins(16, 16, 16, 16)
        self.setLayout(layout)
        self.resize(760, 520 if self.records.count() > 1 else 360)

    def _show_way(self, at: int) -> None:
        self.forms.setCurrentIndex(at)
        self.records.setEnabled(self._ways[at].needs_records)
        self.fault.clear()

    def _check(self, state: Qt.CheckState) -> None:
        for at in range(self.records.count()):
            self.records.item(at).setCheckState(state)

    @property
    def values(self) -> Values:
        values = self.forms.currentWidget()
        assert isinstance(values, Values)
        return values

    def accept(self) -> None:
        """What was typed stays in the dialog until it makes a change."""
        way = self._ways[self.forms.currentIndex()]
        checked = [at for at in range(self.records.count()) if self.records.item(at).checkState() == _CHECKED]
        if way.needs_records and not checked:
            self.fault.setText("Check at least one record.")
            return
        answers = Answers(self._subject.narrowed(checked), self.values.typed(), self.note.text())
        try:
            self.change = way.build(self._run, answers)._replace(note=answers.note.strip())
        except InputError as error:
            self.fault.setText(in_window(error))
        else:
            self.replacing = self._subject.fix if way.replaces_fix else 0
            self.fault.clear()
            super().accept()
