"""The Files page's table of which column serves for what, and why."""

from html import escape
from operator import is_
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from app.session.previews import Preview
from app.window import theme
from app.window.widgets import combo, offer
from msag.compare.inputs import Inputs
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.roles import role_label

_ROLE, _CHOICE, _WHY, _SAMPLES = range(4)


class _Standing(NamedTuple):
    """Where one role stands."""

    why: str
    header: str = ""
    likely: tuple[str, ...] = ()
    """Columns that may be the one, and are offered first."""
    is_asked: bool = False


def _standing(columns: Columns, role: str, is_by_hand: bool) -> _Standing:
    for question in columns.questions:
        if role in question.roles:
            why = f"{' or '.join(question.headers)}?" if question.headers else "not found"
            return _Standing(why, likely=question.headers, is_asked=True)
    if role in columns:
        return _Standing(columns.reasons[role], columns.chosen[role])
    if suspects := tuple(header for header, suspected in columns.suspects.items() if suspected == role):
        return _Standing(f"could be {' or '.join(suspects)}", likely=suspects)
    return _Standing(Reason.USER if is_by_hand else "")


class ColumnTable(QTableWidget):
    """While it shows one file, its rows and their lists stay put, so a choice costs neither the place nor the focus."""

    chosen = Signal(str, object)
    """A role's key, and its header: blank for none, or None to have it recognized again."""

    def __init__(self) -> None:
        super().__init__(0, 4)
        self._shown: tuple[str, str] | None = None
        self._choices: dict[str, QComboBox] = {}
        self._asked: list[str] = []
        self._described: tuple[object, ...] = ()
        self.setAccessibleName("Columns")
        self.setHorizontalHeaderLabels(["What it is", "Column in your file", "Why", "Sample values"])
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setDefaultSectionSize(170)
        self.horizontalHeader().setSectionResizeMode(_WHY, QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setSectionResizeMode(_SAMPLES, QHeaderView.ResizeMode.Stretch)

    def forget(self) -> None:
        self.setRowCount(0)
        self.scrollToTop()
        self._shown = None
        self._choices = {}
        self._asked = []
        self._described = ()

    def present(self, preview: Preview, inputs: Inputs) -> None:
        """Most jobs change nothing here, and describing the columns again would stall the window."""
        columns = preview.columns
        subject = (preview, columns, theme.current())
        if self._described and all(map(is_, subject, self._described)):
            return
        if not columns or self._shown != (preview.kind, preview.name):
            self.forget()
        if not columns:
            return
        self._shown = (preview.kind, preview.name)
        self._asked = [role for question in columns.questions for role in question.roles]
        for role in preview.roles(columns):
            if role not in self._choices:
                self._add_row(role, preview.field_key(role))
        for at, (role, choice) in enumerate(self._choices.items()):
            is_by_hand = preview.field_key(role) in inputs.gis.fields
            standing = _standing(columns, role, is_by_hand)
            _offer_headers(choice, columns.headers, standing, is_by_hand)
            self._describe(at, role, standing, preview)
        self._described = subject

    def go_to_question(self) -> None:
        if self._asked:
            role = self._asked[0]
            self.scrollTo(self.model().index(list(self._choices).index(role), _ROLE))
            self._choices[role].setFocus()

    def _choose(self, role: str, key: str) -> None:
        self._described = ()  # so that a choice which comes to nothing is taken back
        self.chosen.emit(key, self._choices[role].currentData())

    def _add_row(self, role: str, key: str) -> None:
        choice = combo(role_label(role), lambda: self._choose(role, key))
        self._choices[role] = choice
        self.setRowCount(len(self._choices))
        self.setCellWidget(self.rowCount() - 1, _CHOICE, choice)

    def _describe(self, at: int, role: str, standing: _Standing, preview: Preview) -> None:
        of_likely = [f"{header}: {preview.samples(header)}" for header in standing.likely]
        samples = "   ".join(of_likely) or preview.samples(standing.header)
        for column, text in ((_ROLE, role_label(role)), (_WHY, standing.why), (_SAMPLES, samples)):
            item = QTableWidgetItem(text)
            if standing.is_asked or standing.likely:
                item.setForeground(QColor(theme.current().bad))
            elif column == _WHY:
                item.setForeground(QColor(theme.current().muted))
            if column == _SAMPLES and samples:
                item.setToolTip(f"<p>{'<br>'.join(map(escape, of_likely or [samples]))}</p>")
            self.setItem(at, column, item)


def _offer_headers(choice: QComboBox, headers: list[str], standing: _Standing, is_by_hand: bool) -> None:
    """An open question shows no answer, so that any answer is a change."""
    options: list[tuple[str, str | None]] = [("Choose…", None)] if standing.is_asked else []
    options += [(header, header) for header in standing.likely]
    options.append(("(none)", ""))
    options += [(header, header) for header in headers if header not in standing.likely]
    if is_by_hand:
        options.append(("(recognize it again)", None))
    offer(choice, options, None if standing.is_asked else standing.header)
