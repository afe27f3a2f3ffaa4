"""The banner that says an address is not MSAG-valid, with the way to mend it."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from app.session.inquiries import Validity
from app.window.widgets import button, column, label, row
from msag.reports.inquiry.cures import REFUSED
from msag.requests.items import Origin


class Refusal(QFrame):
    def __init__(self, go_to_cure: Callable[[], object], write_change: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "alarm")
        self.setAccessibleName(REFUSED)
        self.heading = label(REFUSED, "figure")
        self.reason = label(role="heading", wrap=True)
        self.remedy = label(wrap=True)
        self._to_cure = {
            Origin.FIX: button("Go to the fix", go_to_cure),
            Origin.OWN: button("Go to your change", go_to_cure),
            Origin.REQUEST: button("Go to the request", go_to_cure),
        }
        self.change_button = button("Write the change…", write_change, tip="Change the MSAG or the record (Ctrl+H)")
        words = column(self.reason, self.remedy)
        words.setSpacing(2)
        layout = row(self.heading, words, *self._to_cure.values(), self.change_button, grow=words)
        layout.setSpacing(16)
        layout.setContentsMargins(16, 10, 16, 10)
        self.setLayout(layout)
        self.hide()

    def present(self, validity: Validity | None) -> None:
        """What has been asked for already is not offered to be written again."""
        self.setVisible(bool(validity and validity.refusal))
        if not validity:
            return
        origin = validity.cure.origin if validity.cure else None
        self.reason.setText(validity.refusal)
        self.remedy.setText(validity.remedy)
        for its_origin, each in self._to_cure.items():
            each.setVisible(its_origin is origin)
        self.change_button.setVisible(bool(validity.remedy) and origin in (None, Origin.FIX))
