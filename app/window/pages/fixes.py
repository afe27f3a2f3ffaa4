"""The ranked fixes, to accept or reject."""

import numpy as np
import pandas as pd
import shapely
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout, QTabWidget

from app.project.store import Decision, Marks
from app.session.records import Filter
from app.session.scene import Scene
from app.window.details import Details, Fact
from app.window.map.view import MapView
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.waiting import waiting_text
from app.window.widgets import button, column, label, panel, row, set_tone, split
from msag.compare.rates import BENCHMARK
from msag.compare.terms import Comparison
from msag.reports.causes import cause_title
from msag.reports.fixes import verdict
from msag.reports.ids import short_ids
from msag.reports.places import edit_shapes, one_per_feature
from msag.reports.records import leftovers
from msag.reports.wording import COMPARISON_TITLES, uncompared_fields
from msag.run import Run
from parsing.columnar.frames import counted, texts

_COLUMNS = ["fix", "decision", "recovered", "rate_after", "confidence", "action"]
_UNDECIDED = ""
_MOST_PARTNERS = 8
_MOST_MARKED = 200


def _records_cured(run: Run, number: int) -> pd.Series:
    needs = run.plan.needs[run.plan.lead]
    return needs.record[needs.fix == number]


def _partners(run: Run, number: int) -> np.ndarray:
    """Return the other fixes that a fix's records also need."""
    needs = run.plan.needs[run.plan.lead]
    needed = needs.fix[needs.record.isin(_records_cured(run, number))]
    return np.setdiff1d(needed, [number])


def _facts(run: Run, fix: pd.Series) -> list[Fact]:
    gains = {name: steps.recovered[fix.fix] for name, steps in run.plan.steps.items()}
    recovers = [f"{count:,} in {COMPARISON_TITLES[name]}" for name, count in gains.items() if count]
    partners = [f"fix {number}" for number in _partners(run, fix.fix)[:_MOST_PARTNERS]]
    return [
        ("Change", f"{fix.field}: {fix.old} → {fix.new}"),
        ("Recovers", ", ".join(recovers)),
        ("Together with", ", ".join(partners)),
        ("Who fixes", fix.owner),
        ("Where", short_ids(texts([fix.features]))[0]),
    ]


def _shapes(run: Run, scene: Scene, number: int) -> list[shapely.Geometry]:
    edits = one_per_feature(run.plan.edits[run.plan.edits.fix == number]).head(_MOST_MARKED)
    records = _records_cured(run, number).head(_MOST_MARKED)
    places = scene.failures[run.plan.lead].reindex(records)[["x", "y"]].dropna()
    return [*edit_shapes(scene.gis, edits), *shapely.points(places.to_numpy())]


class FixesPage(Page):
    name = PageName.FIXES

    decided = Signal(object, str)
    """The keys of some fixes, and the decision on them."""
    work_orders_asked = Signal()
    records_asked = Signal(object)

    def build(self) -> QLayout:
        self._fixes = pd.DataFrame()
        self.verdict = label(wrap=True)
        self.others = label(role="muted", wrap=True)
        self.left_out = label(wrap=True)
        set_tone(self.left_out, False)
        summary = column(label(f"The path to {BENCHMARK}%", "title"), self.verdict, self.others, self.left_out)
        self.projected = label(role="figure")
        self.standing = label(role="muted")
        rate = column(self.projected, self.standing)
        rate.setSpacing(0)
        self._leftovers_tab = self._build_leftovers()
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self._build_fixes(), "")
        self.tabs.addTab(self._leftovers_tab, "To investigate")
        self.tabs.currentChanged.connect(self._list_leftovers)
        return column(row(summary, panel(rate, "card", 10), grow=summary), self.tabs, grow=self.tabs)

    def _build_fixes(self) -> QFrame:
        self.table = Table(
            "Fixes",
            formats={"rate_after": "{:.2%}".format, "recovered": "{:,}".format},
            colours={"decision": {Decision.ACCEPTED: "#009E73", Decision.REJECTED: "#D55E00"}},
        )
        self.table.empty_text = "There is nothing to fix."
        self.table.picked.connect(self._describe)
        self.details = Details("The selected fix")
        self.map = MapView()
        self.map.clicked.connect(self.say_what_is_at)
        listing = panel(column(self.table, self._build_actions()))
        side = split("fixes_side", (self.details, 1), (self.map, 1), stacked=True)
        return panel(column(split("fixes", (listing, 7), (side, 3))), margin=4)

    def _build_actions(self) -> QLayout:
        self.accept_button = button("&Accept", lambda: self._decide(Decision.ACCEPTED), role="primary")
        work_orders = button(
            "Export work orders…",
            self.work_orders_asked.emit,
            tip="For the carrier and the GIS editor, from the accepted fixes",
        )
        return row(
            self.accept_button,
            button("&Reject", lambda: self._decide(Decision.REJECTED)),
            button("Clear", lambda: self._decide(_UNDECIDED)),
            button("Accept all safe", self._accept_safe),
            None,
            work_orders,
        )

    def _build_leftovers(self) -> QFrame:
        self.leftovers = Table(
            "Failures to investigate", formats={"comparison": COMPARISON_TITLES.__getitem__, "cause": cause_title}
        )
        self.leftovers.empty_text = "Every failure has a fix."
        self.leftovers.doubleClicked.connect(self._review_leftover)
        self.leftovers.activated.connect(self._review_leftover)
        hint = label("No safe edit cures these. Double-click a row to see its records.", "muted")
        return panel(column(hint, self.leftovers), margin=4)

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    def present(self) -> None:
        run = self.run
        fixes = self.results.fixes
        decisions = fixes.key.map(self.session.project.marks(Marks.DECISIONS))
        self._fixes = fixes.assign(decision=texts(decisions.astype("str")))
        self.verdict.setText(verdict(run))
        self.map.set_scene(self.results.scene, run.plan.lead)
        self.details.describe("No fix selected")
        self.table.show_frame(self._fixes[_COLUMNS], keep_place=True)
        self.tabs.setTabText(0, f"Fixes ({len(fixes):,})")
        self._list_leftovers()
        self._show_projection()

    def forget(self) -> None:
        super().forget()
        self._fixes = pd.DataFrame()

    def _show_projection(self) -> None:
        rates = self.session.projected()
        lead = self.run.plan.lead
        rate = rates.pop(lead)
        accepted = counted(len(self.session.accepted()), "fix", "fixes")
        uncompared = uncompared_fields(self.run, [lead])
        standing = f"meets {BENCHMARK}%" if rate.meets() else f"below {BENCHMARK}%"
        if rate.meets() and uncompared:
            standing = f"without comparing the {uncompared}"
        others = ", ".join(f"{COMPARISON_TITLES[name]} {other}" for name, other in rates.items())
        self.projected.setText(str(rate))
        set_tone(self.projected, None if uncompared else rate.meets())
        self.standing.setText(f"{COMPARISON_TITLES[lead]} with {accepted} accepted: {standing}")
        self.others.setText(f"With the accepted fixes: {others}." if others else "")
        self.left_out.setText(waiting_text(self.session.waiting()))
        self.left_out.setVisible(bool(self.left_out.text()))

    def _list_leftovers(self) -> None:
        if self.tabs.currentWidget() is self._leftovers_tab:
            self.leftovers.show_frame(leftovers(self.run))

    def _review_leftover(self) -> None:
        selected = self.leftovers.selected()
        if len(selected):
            group = self.leftovers.source.frame.iloc[selected[0]]
            self.records_asked.emit(Filter(Comparison(group.comparison), community=group.community, words=group.street))

    def _decide(self, decision: str) -> None:
        """Decide the selected fixes. After a single one, move on to the next."""
        rows = self.table.selected()
        place = self.table.currentIndex().row()
        self.decided.emit(self._fixes.key.iloc[rows].tolist(), decision)
        if len(rows) == 1 and decision != _UNDECIDED:
            self.table.selectRow(min(place + 1, len(self._fixes) - 1))

    def _accept_safe(self) -> None:
        fixes = self._fixes
        is_safe = self.run.plan.fixes.safe.loc[fixes.fix].to_numpy(bool)
        self.decided.emit(fixes.key[is_safe & (fixes.decision == _UNDECIDED)].tolist(), Decision.ACCEPTED)

    def _describe(self, position: int) -> None:
        fix = self._fixes.iloc[position]
        self.details.describe(fix.action, fix.evidence, _facts(self.run, fix))
        self.map.mark(_shapes(self.run, self.results.scene, fix.fix), "This fix has no place on the map.")
