"""The records behind one request or own change."""

import pandas as pd
from PySide6.QtWidgets import QFrame

from app.window.tables import Table
from app.window.widgets import column, label
from msag.reports.requests import STATUS_COLOURS, request_records
from msag.requests.ledger import Followed

_HEADINGS = {"id": "Telephone or ID", "record": "Record as it was", "asked_for": "Asked for"}


class AskedRecords(QFrame):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.title = label(role="heading", wrap=True)
        self.remarks = label(role="muted", wrap=True)
        self.table = Table(name, colours={"status": STATUS_COLOURS}, headings=_HEADINGS)
        layout = column(self.title, self.remarks, self.table, grow=self.table)
        layout.setSpacing(4)
        self.setLayout(layout)

    def present(self, followed: Followed, title: str, remark: str = "") -> None:
        note = followed.asked.note and f"Your note: {followed.asked.note}"
        self.title.setText(f"{title}: {followed.asked.action}")
        self.remarks.setText(" ".join(filter(None, [remark, followed.asked.remarks, note])))
        self.remarks.setVisible(bool(self.remarks.text()))
        records = request_records(followed)
        says_it_twice = records["record"].equals(records["before"])
        self.table.show_frame(records.drop(columns=["record"] if says_it_twice else []), refit=True)

    def clear(self, why: str) -> None:
        self.title.clear()
        self.remarks.hide()
        self.table.empty_text = why
        self.table.show_frame(pd.DataFrame())
