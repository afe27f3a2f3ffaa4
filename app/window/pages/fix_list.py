"""The tab that lists the fixes: its filters, its table, and the selected fix beside it."""

import pandas as pd
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFrame, QLayout

from app.project.store import Decision
from app.session.fix_listing import UNDECIDED, FixFilter, FixListing, Sending
from app.session.scene import Scene
from app.window.details import Details
from app.window.map.view import MapView
from app.window.pages.fix import Fix
from app.window.tables import Table
from app.window.widgets import button, column, combo, label, offer, panel, row, search_box, split
from msag.compare.terms import Comparison
from msag.diagnosis.causes import Owner
from msag.reports.fix_standing import fix_numbers
from msag.reports.fix_words import KIND_TITLES
from msag.reports.wording import COMPARISON_TITLES
from parsing.columnar.frames import counted

_DECISIONS = [
    ("Any decision", None),
    ("Undecided", UNDECIDED),
    ("Accepted", Decision.ACCEPTED),
    ("Rejected", Decision.REJECTED),
    ("Accepted, not sent", Sending.UNSENT),
    ("Sent", Sending.SENT),
]
_CONFIDENCES = [("Any confidence", None), ("Safe", True), ("Needs review", False)]
_OWNERS = [("Any owner", None), ("The carrier", Owner.CARRIER), ("The GIS editor", Owner.GIS)]
_HEADINGS = {"owner": "Who\nfixes", "rate_after": "Rate\nafter", "reason": "Why rejected"} | {
    name: title.replace(" to ", " to\n") for name, title in COMPARISON_TITLES.items()
}
_TIPS = {
    "rate_after": "The first comparison's rate after this fix and all those numbered before it",
    "request": "The request, or your own change, that already covers the fix",
} | {name: f"Records recovered in {title}" for name, title in COMPARISON_TITLES.items()}


def _count_text(count: int) -> str:
    return f"{count:,}" if count else "–"


def _listed(listing: FixListing, wanted: FixFilter) -> pd.DataFrame:
    recovered = listing.recovered
    table = listing.table.join(recovered).assign(rate_after=listing.table["rate_after"].where(listing.is_on_path))
    request = ["request"] if len(listing.covers) else []
    if wanted.decision == Decision.REJECTED:
        return table[["fix", "decision", *request, "action", "reason", "owner", *recovered]]
    return table[["fix", "decision", *request, "action", "confidence", "owner", *recovered, "rate_after"]]


class FixList(QFrame):
    """What the pane beside the table shows is always what the buttons act on: the selected rows."""

    decided = Signal(object, str)
    """The numbers of some fixes, and the decision on them."""
    reason_asked = Signal(object)
    change_asked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._listing: FixListing | None = None
        self._marked: list[int] | None = None
        self.table = Table(
            "Fixes",
            formats={"rate_after": "{:.2%}".format} | dict.fromkeys(Comparison, _count_text),
            colours={"decision": {Decision.ACCEPTED: "#009E73", Decision.REJECTED: "#D55E00"}},
            headings=_HEADINGS,
            tips=_TIPS,
            wide="action",
        )
        self.table.wrap_rows()
        self.table.selection_changed.connect(self._describe)
        self.details = Details("The selected fix")
        self.map = MapView()
        listing = panel(column(self._build_filters(), self.table, self._build_actions()))
        side = split("fix_side", (self.details, 3), (self.map, 2), stacked=True)
        layout = column(split("fix_list", (listing, 3), (side, 1)))
        layout.setContentsMargins(0, 6, 0, 0)
        self.setLayout(layout)

    def _build_filters(self) -> QLayout:
        self.search = search_box("Search the fixes", "Search by street or number", self._filter)
        self.decision = combo("Decision", self._filter)
        self.confidence = combo("Confidence", self._filter)
        self.owner = combo("Who fixes", self._filter, letters=10)
        self.kind = combo("Kind of fix", self._filter, letters=16)
        for box, options in ((self.decision, _DECISIONS), (self.confidence, _CONFIDENCES), (self.owner, _OWNERS)):
            offer(box, options)
        return row(self.search, self.decision, self.confidence, self.owner, self.kind, grow=self.search)

    def _build_actions(self) -> QLayout:
        self.tally = label(role="muted")
        self.accept_button = button("&Accept", lambda: self._decide(Decision.ACCEPTED), role="primary")
        self._deciding = [
            self.accept_button,
            button("&Reject", lambda: self._decide(Decision.REJECTED)),
            button("Reject because…", self._reject_with_reason, tip="Reject, and keep the reason"),
            button("Clear", lambda: self._decide(UNDECIDED), tip="Leave it undecided"),
        ]
        self.change_button = button("Change…", self._change, tip="Write your own change in place of this fix")
        self._safe_button = button(
            "Accept all safe", self._accept_safe, tip="Every undecided safe fix, whatever the filters show"
        )
        self.table.offer_in_menu(*self._deciding, self.change_button)
        return row(*self._deciding, self.change_button, None, self.tally, self._safe_button)

    def present(self, listing: FixListing, scene: Scene) -> None:
        """Show the fixes. The one that was shown stays so if it can, though a run may have given it another number."""
        shown = self._listing.keys_of(self._selected()) if self._listing else []
        if not self._listing or self._listing.run.plan.fixes is not listing.run.plan.fixes:
            self._marked = None
        self._listing = listing
        kinds = set(listing.table["kind"])
        options = [(title, kind) for kind, title in KIND_TITLES.items() if kind in kinds]
        offer(self.kind, [("Any kind", None), *options], self.kind.currentData())
        self.map.set_scene(scene, listing.run.plan.lead)
        self._show_rows(listing, shown, keep_place=True)

    def forget(self) -> None:
        self._listing = None

    def clear_filters(self) -> None:
        with QSignalBlocker(self.search):
            self.search.clear()
        for box in (self.decision, self.confidence, self.owner, self.kind):
            with QSignalBlocker(box):
                box.setCurrentIndex(0)

    def _filter(self) -> None:
        if self._listing:
            self._show_rows(self._listing, [], keep_place=False)

    def _show_rows(self, listing: FixListing, keys: list[str], keep_place: bool) -> None:
        wanted = FixFilter(
            decision=self.decision.currentData(),
            is_safe=self.confidence.currentData(),
            owner=self.owner.currentData(),
            kind=self.kind.currentData(),
            words=self.search.text(),
        )
        rows = listing.matching(wanted)
        total = len(listing.table)
        self.table.empty_text = "No fixes pass these filters." if total else "There is nothing to fix."
        with QSignalBlocker(self.table):
            self.table.show_frame(_listed(listing, wanted), rows, keep_place)
            self.table.select(listing.table["key"].isin(keys).to_numpy().nonzero()[0])
        self.tally.setText(f"{len(rows):,} of {total:,}" if len(rows) < total else "")
        self._safe_button.setEnabled(bool(listing.safe_to_accept()))
        self._describe()

    def _selected(self) -> list[int]:
        return self.table.source.frame.index[self.table.selected()].tolist()

    def _describe(self) -> None:
        numbers = self._selected()
        for each in self._deciding:
            each.setEnabled(bool(numbers))
        self.change_button.setEnabled(len(numbers) == 1)
        if not self._listing or not self.map.scene:
            return
        fix = Fix(self._listing, numbers[0]) if len(numbers) == 1 else None
        if fix:
            fix.describe_in(self.details)
        else:
            self._describe_several(self._listing, numbers)
        if numbers != self._marked:  # so that a decision leaves the map where the user has put it
            self._marked = numbers
            self.map.mark(fix.shapes(self.map.scene) if fix else [], "This fix has no place on the map." if fix else "")

    def _describe_several(self, listing: FixListing, numbers: list[int]) -> None:
        if not numbers:
            self.details.describe("No fix selected")
            return
        fixes = listing.table.loc[numbers]
        gains = listing.recovered_by(numbers)
        facts = [
            ("Selected", fix_numbers(sorted(numbers))),
            ("Need review", f"{(~fixes['safe']).sum():,}"),
            *((COMPARISON_TITLES[name], f"{count:,} recovered") for name, count in gains.items()),
        ]
        self.details.describe(counted(len(numbers), "fix", "fixes"), "The buttons act on all of them.", facts)

    def _decide(self, decision: str) -> None:
        numbers, following = self._selected(), self.table.following()
        self.decided.emit(numbers, decision)
        if decision != UNDECIDED:
            self._move_on(numbers, decision, following)

    def _reject_with_reason(self) -> None:
        numbers, following = self._selected(), self.table.following()
        self.reason_asked.emit(numbers)
        self._move_on(numbers, Decision.REJECTED, following)

    def _move_on(self, numbers: list[int], decision: str, following: list[int]) -> None:
        """After a single fix has been decided, and not if the user thought better of it, show the next."""
        if self._listing and len(numbers) == 1 and self._listing.table["decision"][numbers[0]] == decision:
            self.table.select(following)

    def _change(self) -> None:
        self.change_asked.emit(self._selected()[0])

    def _accept_safe(self) -> None:
        if self._listing:
            self.decided.emit(self._listing.safe_to_accept(), Decision.ACCEPTED)
