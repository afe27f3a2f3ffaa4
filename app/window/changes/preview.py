"""What a change would recover, break and overlap, shown before it is accepted."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import pandas as pd
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QWidget

from app.project.county import county_of
from app.session.session import Session
from app.window.dialogs import answered
from app.window.tables import Table
from app.window.widgets import column, label, set_tone
from msag.reports import own_changes as words
from msag.requests.entries import Entry, entries_of
from msag.requests.items import Item
from msag.requests.ledger import Asked, drafts_of
from msag.requests.outlook import consequences
from parsing.errors import InputError

_Button = QDialogButtonBox.StandardButton


class Preview(NamedTuple):
    change: Item
    draft: Asked
    """As the project would keep it."""
    rates: pd.DataFrame
    records: pd.DataFrame
    harm: pd.DataFrame
    warnings: list[str]


def preview_of(session: Session, change: Item, replacing: int = 0) -> Preview:
    """It is weighed on top of all that is chosen already, less the fix that it is ``replacing``. This is slow."""
    run = session.run
    assert run
    drafts = drafts_of(run.snapshot, [change], date.today())
    if not drafts:
        raise InputError(
            "That change cannot be made in these files: it is there already, or they have no column for it."
        )
    others = session.chosen(without_fix=replacing)
    found = consequences(run, change, others)
    harm = words.harm_table(run.snapshot, found)
    records = words.entry_table(run.snapshot, county_of(session.project), drafts[0].entries)
    return Preview(change, drafts[0], words.rate_table(found), records, harm, words.warnings(found))


def preview_without_rates(session: Session, change: Item, reserving: Sequence[Entry]) -> Preview:
    """For a GIS that has nothing to be compared with, or no layer for the points that the change is ``reserving``."""
    assert session.results
    snapshot = session.results.snapshot
    entries = (*reserving, *entries_of(snapshot, [change])[0])
    draft = Asked(0, change.action, change.note, entries, date.today(), remarks=change.remarks)
    records = words.entry_table(snapshot, county_of(session.project), entries)
    return Preview(change, draft, pd.DataFrame(), records, pd.DataFrame(), [])


def _table(name: str, frame: pd.DataFrame) -> Table:
    table = Table(name)
    table.show_frame(frame)
    table.clearSelection()
    return table


class PreviewDialog(QDialog):
    def __init__(self, parent: QWidget, preview: Preview, can_go_back: bool = False) -> None:
        super().__init__(parent)
        self.setWindowTitle("Before you accept")
        self.verdict = label(" ".join(preview.warnings) or "It breaks nothing and overlaps nothing.", wrap=True)
        set_tone(self.verdict, not preview.warnings)
        self.rates = _table("What it does to the rates", preview.rates)
        self.rates.setFixedHeight(self.rates.verticalHeader().defaultSectionSize() * (len(preview.rates) + 1) + 12)
        self.records = _table("The records that it changes", preview.records)
        self.harm = _table("The records that it harms", preview.harm)
        tabs = QTabWidget()
        tabs.addTab(self.records, f"Changes ({len(preview.records):,})")
        if len(preview.harm):
            tabs.setCurrentIndex(tabs.addTab(self.harm, "Harms"))
        basis = label("The rates count your accepted fixes, your other changes and what is outstanding.", "muted")
        heading = label(preview.change.action, "heading", wrap=True)
        self.remarks = label(preview.change.remarks, "notice", wrap=True)
        if not preview.change.remarks:
            self.remarks.hide()
        buttons = self._buttons(preview, can_go_back)
        layout = column(heading, self.verdict, self.remarks, self.rates, basis, tabs, buttons, grow=tabs)
        layout.setContentsMargins(16, 16, 16, 16)
        self.setLayout(layout)
        for about_rates in (self.rates, basis):
            about_rates.setHidden(preview.rates.empty)
        self.verdict.setHidden(preview.rates.empty and not preview.warnings)
        self.resize(860, 540)
        default = buttons.button(_Button.Cancel if preview.warnings else _Button.Ok)
        default.setDefault(True)  # it holds only once the button is in the dialog
        default.setFocus()

    def _buttons(self, preview: Preview, can_go_back: bool) -> QDialogButtonBox:
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.button(_Button.Ok).setText("Accept anyway" if preview.warnings else "Accept")
        if can_go_back:
            buttons.button(_Button.Cancel).setText("Back")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        return buttons


def is_accepted(parent: QWidget, preview: Preview, can_go_back: bool) -> bool:
    with answered(PreviewDialog(parent, preview, can_go_back)) as accepted:
        return bool(accepted)
