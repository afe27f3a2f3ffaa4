"""The pane beside the map. It describes what is picked, and its buttons act on just that."""

from collections.abc import Callable, Iterable

import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QPushButton

from app.session.picks import Pick, Sort
from app.session.records import Filter, Group
from app.window.details import Details, Fact, Section
from app.window.widgets import button, column, even_row, panel
from msag.compare.terms import Comparison
from msag.reports.causes import cause_title
from msag.reports.fix_standing import fix_numbers
from msag.reports.wording import heading
from parsing.columnar.frames import counted

_NOUNS = {Sort.FAILURES: "failure", Sort.POINTS: "address point", Sort.SEGMENTS: "segment"}


def _record(pick: Pick) -> pd.Series:
    return pick.results.records[Comparison(pick.shown)].table.iloc[pick.rows[0]]


def _address(record: pd.Series) -> str:
    ends = "-".join(map(str, record.filter(["low", "high"]).dropna()))
    parts = [ends, *map(str, record.filter(["number", "suffix", "street"]).dropna())]
    return " ".join(filter(None, parts))


def title_of(pick: Pick) -> str:
    if len(pick.rows) > 1:
        return counted(len(pick.rows), _NOUNS[pick.sort])
    if pick.sort is Sort.FAILURES:
        record = _record(pick)
        return f"{cause_title(record.cause)}: {record.street}"
    return _address(pick.table().iloc[0]) or f"Unnamed {_NOUNS[pick.sort]}"


def _fix_facts(pick: Pick) -> list[Fact]:
    numbers = pick.fixes()
    if len(numbers) == 1:
        return [(f"Fix {numbers[0]}", pick.results.fixes["action"][numbers[0]])]
    return [("See", fix_numbers(numbers))] if numbers else []


class PickedPane(QFrame):
    records_asked = Signal(object, object)
    """A `Filter`, and the positions of the records to select."""
    fixes_asked = Signal(object)
    change_records = Signal(object, object)
    change_features = Signal(object, object)
    exceptions_asked = Signal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.pick: Pick | None = None
        self.details = Details("What is here")
        self.acts: dict[QPushButton, Callable[[Pick], None]] = {}
        self.record_button = self._build("Open record", self.open_records, "Go to it on the Review page")
        self.fix_button = self._build("Open fix", self._open_fixes, "Go to its fix on the Fixes page")
        self.change_button = self._build("Change…", self._change, "Write your own change to it (Ctrl+H)")
        self.except_button = self._build("Mark as exception…", self._except, "Leave it out of the rate (Ctrl+E)")
        self.buttons = list(self.acts)
        self._actions = panel(column(even_row(*self.buttons[:2]), even_row(*self.buttons[2:])))
        self.setLayout(column(self.details, self._actions, grow=self.details))

    def _build(self, text: str, act: Callable[[Pick], None], tip: str) -> QPushButton:
        widget = button(text, lambda: act(self.pick) if self.pick else None, tip=tip)
        self.acts[widget] = act
        return widget

    def open_records(self, pick: Pick) -> None:
        if pick.comparison:
            group = Group.FAILURES if pick.sort is Sort.FAILURES else Group.EVERYTHING
            self.records_asked.emit(Filter(pick.comparison, group), pick.rows.tolist())

    def _open_fixes(self, pick: Pick) -> None:
        self.fixes_asked.emit(pick.fixes())

    def _change(self, pick: Pick) -> None:
        if pick.sort is Sort.FAILURES:
            self.change_records.emit(pick.shown, pick.rows)
        else:
            self.change_features.emit(pick.source, pick.rows)

    def _except(self, pick: Pick) -> None:
        self.exceptions_asked.emit(pick.failure_keys(), "record")

    def say(
        self,
        title: str,
        sentence: str = "",
        facts: Iterable[Fact] = (),
        pick: Pick | None = None,
        sections: Iterable[Section] = (),
    ) -> None:
        self.pick = pick
        self.details.describe(title, sentence, [*(_fix_facts(pick) if pick else []), *facts], sections=sections)
        offered = self.offered(pick)
        for each in self.buttons:
            each.setEnabled(each in offered)
        self._actions.setVisible(bool(offered))

    def offered(self, pick: Pick | None) -> list[QPushButton]:
        """Return the buttons that have something to do for a pick."""
        if not pick or not pick.results.run:
            return []
        needs = {
            self.record_button: pick.comparison,
            self.fix_button: pick.fixes(),
            self.except_button: pick.failure_keys(),
        }
        return [each for each in self.buttons if needs.get(each, True)]

    def describe(self, pick: Pick, facts: Iterable[Fact] = (), sections: Iterable[Section] = ()) -> None:
        """``facts`` and ``sections`` are those of the place."""
        if len(pick.rows) > 1:
            sentence = "The buttons act on all of them." if pick.results.run else ""
            self.say(title_of(pick), sentence, facts, pick, sections)
        elif pick.sort is Sort.FAILURES:
            record = _record(pick)
            own = [("Record", _address(record)), ("Telephone", record.get("phone"))]
            self.say(title_of(pick), record.explanation, [*own, *facts], pick, sections)
        else:
            feature = pick.table().iloc[0].drop(["number", "suffix", "street"], errors="ignore")
            self.say(title_of(pick), "", [(heading(str(name)), value) for name, value in feature.items()], pick)
