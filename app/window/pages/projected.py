"""The head of the Fixes page: where the path leads, and the rates once all that is chosen is done."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame

from app.faults import describe_failure
from app.session.fix_listing import FixListing
from app.session.projection import Projection
from app.session.session import Session
from app.window.jobs import JobRunner
from app.window.waiting import waiting_text
from app.window.widgets import column, label, panel, row, set_tone
from msag.compare.rates import BENCHMARK
from msag.reports.fixes import verdict
from msag.reports.wording import COMPARISON_TITLES, uncompared_fields
from msag.requests.items import Origin
from msag.run import Run
from parsing.columnar.frames import counted


class _Wanted(NamedTuple):
    run: Run
    projection: Projection
    chosen: str


def _chosen_text(session: Session, listing: FixListing) -> str:
    """A fix that has been sent is counted as its request."""
    fixes = len(listing.unsent(session.accepted()))
    origins = [item.origin for item in session.ledger.chosen([])]
    parts = [f"{counted(fixes, 'fix', 'fixes')} accepted"] if fixes or not origins else []
    parts += [counted(origins.count(each), each.value) for each in (Origin.OWN, Origin.REQUEST) if each in origins]
    return ", ".join(parts)


class ProjectedRates(QFrame):
    """A projection that takes a comparison is made on a thread of its own, so that deciding need not wait for it."""

    def __init__(self) -> None:
        super().__init__()
        self._wanted: _Wanted | None = None
        self.jobs = JobRunner()
        self.verdict = label(wrap=True)
        self.others = label(role="muted", wrap=True)
        self.left_out = label(wrap=True)
        set_tone(self.left_out, False)
        self.projected = label(role="figure")
        self.standing = label(role="muted")
        summary = column(label(f"The path to {BENCHMARK}%", "title"), self.verdict, self.others, self.left_out)
        summary.setSpacing(4)
        rate = column(self.projected, self.standing)
        rate.setSpacing(0)
        self.setLayout(row(summary, panel(rate, "card", 10), grow=summary))

    def present(self, session: Session, listing: FixListing) -> None:
        projection = session.projection()
        assert projection
        self._wanted = _Wanted(listing.run, projection, _chosen_text(session, listing))
        self.verdict.setText(verdict(listing.run))
        self.left_out.setText(waiting_text(session.waiting()))
        self.left_out.setVisible(bool(self.left_out.text()))
        self._catch_up()

    def forget(self) -> None:
        self._wanted = None

    def _catch_up(self) -> None:
        """Choices that are made while one projection is under way are projected together after it."""
        wanted = self._wanted
        if wanted and wanted.projection.is_at_hand:
            self._show(wanted)
        elif wanted:
            self._show_no_rate(f"Working out the rate with {wanted.chosen}", "Working out the other rates.")
            self._start(wanted.projection)

    def _start(self, projection: Projection) -> None:
        if self.jobs.is_idle:
            self.jobs.start(lambda _: projection.rates(), lambda _: self._catch_up(), partial(self._fail, projection))

    def _fail(self, projection: Projection, error: Exception) -> None:
        if self._wanted and self._wanted.projection is projection:
            self._show_no_rate("The rate could not be worked out", describe_failure(error))
        else:
            self._catch_up()

    def _show_no_rate(self, standing: str, others: str) -> None:
        self.projected.setText("…")
        set_tone(self.projected, None)
        self.standing.setText(standing)
        self.others.setText(others)

    def _show(self, wanted: _Wanted) -> None:
        rates = wanted.projection.rates()
        lead = wanted.run.plan.lead
        rate = rates[lead]
        uncompared = uncompared_fields(wanted.run, [lead])
        standing = f"meets {BENCHMARK}%" if rate.meets() else f"below {BENCHMARK}%"
        if rate.meets() and uncompared:
            standing = f"without comparing the {uncompared}"
        others = ", ".join(f"{COMPARISON_TITLES[name]} {other}" for name, other in rates.items() if name is not lead)
        self.projected.setText(str(rate))
        set_tone(self.projected, None if uncompared else rate.meets())
        self.standing.setText(f"{COMPARISON_TITLES[lead]} with {wanted.chosen}: {standing}")
        self.others.setText(f"With all that you have chosen: {others}." if others else "")
