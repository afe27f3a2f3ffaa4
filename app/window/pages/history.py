"""Past runs, and what became of the baseline's failures."""

import numpy as np
import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout

from app.project.history import PastRun
from app.session.dates import us_date
from app.session.past import run_table
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, split
from msag.compare.terms import Comparison
from msag.history.movements import Movement
from msag.reports.movements import MOVEMENT_TITLES, baseline_words, caveats, movement_table, tallies
from msag.reports.wording import COMPARISON_TITLES

_HIDDEN_IF_BLANK = ["phone", "feature_id"]
_NO_BASELINE = "{} again on newer files, to see what is new, fixed and still failing."


class HistoryPage(Page):
    name = PageName.HISTORY

    naming_asked = Signal(object)
    deletion_asked = Signal(object)
    baseline_chosen = Signal(object)
    """A past run, or None to follow the days again."""

    def build(self) -> QLayout:
        self._position = 0
        body = split("history", (self._build_runs(), 2), (self._build_movements(), 3), stacked=True)
        return column(label("Past runs", "title"), body, grow=body)

    def _build_runs(self) -> QFrame:
        self.runs = Table("Runs", formats={"date": us_date})
        self.runs.picked.connect(self._enable)
        naming = button("Name…", lambda: self.naming_asked.emit(self._picked))
        self.baseline_button = button(
            "Use as baseline",
            lambda: self.baseline_chosen.emit(self._picked),
            tip="Measure this run and later ones from the selected run",
        )
        self.automatic_button = button(
            "Automatic baseline",
            lambda: self.baseline_chosen.emit(None),
            tip="Measure each run from the last run of an earlier day",
        )
        self.delete_button = button("Delete…", lambda: self.deletion_asked.emit(self._picked))
        actions = row(naming, self.baseline_button, self.automatic_button, None, self.delete_button)
        return panel(column(self.runs, actions))

    def _build_movements(self) -> QFrame:
        self.since = label(role="heading")
        self.caveats = label(role="notice", wrap=True)
        self.comparison = combo("Comparison", lambda: self.open(self.comparison.currentData()), letters=16)
        self.movement = combo("Which records", self._filter, letters=18)
        self.table = Table("Records since the baseline", formats={"change": MOVEMENT_TITLES.__getitem__})
        filters = row(self.since, None, self.comparison, self.movement)
        return panel(column(filters, self.caveats, self.table, grow=self.table), "card", 10)

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    @property
    def _picked(self) -> PastRun:
        return self.results.history[-1 - self._position]

    def present(self) -> None:
        history = self.results.history
        since = self.run.since
        self.runs.show_frame(run_table(history)[::-1], keep_place=True)
        self.automatic_button.setEnabled(any(run.is_baseline for run in history))
        self.since.setText(f"Since {baseline_words(since)}" if since else "No earlier run to compare with")
        self.caveats.setText(" ".join(caveats(since)) if since else "")
        self.caveats.setVisible(bool(self.caveats.text()))
        self.open(self.comparison.currentData(), self.movement.currentData())

    def _enable(self, position: int) -> None:
        """The run on screen cannot be deleted, since it would be recorded again at once."""
        self._position = position
        self.delete_button.setEnabled(position > 0)
        self.baseline_button.setEnabled(self._picked.has_failures and not self._picked.is_baseline)

    def open(self, comparison: str | None, movement: str | None = None) -> None:
        changes = self.run.since.changes if self.run.since else {}
        offer(self.comparison, [(COMPARISON_TITLES[name], name) for name in changes], comparison)
        for box in (self.comparison, self.movement):
            box.setVisible(bool(changes))
        self.table.empty_text = "There are none." if changes else _NO_BASELINE.format(self.how_to_run_again)
        if not changes:
            self.table.show_frame(pd.DataFrame())
            return
        name = Comparison(self.comparison.currentData())
        counted = tallies(changes[name].counts(self.run.outcomes[name]))
        offer(self.movement, [(words, each) for each, words in counted.items()], movement or Movement.FIXED)
        table = movement_table(self.run, name)
        self._show(table.drop(columns=[each for each in _HIDDEN_IF_BLANK if (table[each] == "").all()]))

    def _filter(self) -> None:
        self._show(self.table.source.frame)

    def _show(self, table: pd.DataFrame) -> None:
        self.table.show_frame(table, np.flatnonzero(table["change"] == self.movement.currentData()))
