"""The ranked fixes, to accept or reject."""

import numpy as np
import shapely
from PySide6.QtWidgets import QLayout, QTabWidget

from app.project.store import ACCEPTED, REJECTED
from app.session.records import Filter
from app.window.map.view import MapView
from app.window.pages.page import Page
from app.window.tables import Table
from app.window.widgets import Details, button, column, label, panel, row, set_tone, split
from msag.compare.rates import BENCHMARK
from msag.compare.rules import COMPARISONS
from msag.reports.ids import short_ids
from msag.reports.places import edit_shapes
from msag.reports.wording import cause_title, fix_list
from parsing.columnar.frames import counted, texts

_COLUMNS = ["fix", "decision", "recovered", "rate_after", "confidence", "action"]


class FixesPage(Page):
    title = "Fixes"

    def build(self) -> QLayout:
        shell = self.shell
        self.verdict, self.others = label(wrap=True), label(role="muted", wrap=True)
        self.projected, self.standing = label(role="figure"), label(role="muted")
        self.table = Table(
            "Fixes",
            {"rate_after": "{:.2%}".format, "recovered": "{:,}".format},
            {"decision": {ACCEPTED: "#009E73", REJECTED: "#D55E00"}},
        )
        self.table.empty_text = "There is nothing to fix."
        self.table.picked.connect(self._describe)
        self.leftovers = Table("Failures to investigate", {"cause": cause_title})
        self.leftovers.empty_text = "Every failure has a fix."
        self.leftovers.doubleClicked.connect(self._review_leftover)
        self.leftovers.activated.connect(self._review_leftover)
        self.details, self.map = Details("The selected fix"), MapView()
        self.map.clicked.connect(shell.identify)
        self.accept_button = button("&Accept", lambda: self.decide(ACCEPTED), "primary")
        deciding = row(
            self.accept_button,
            button("&Reject", lambda: self.decide(REJECTED)),
            button("Clear", lambda: self.decide("")),
            button("Accept all safe", self.accept_safe),
            None,
            button(
                "Export work orders…",
                shell.exports.work_orders,
                tip="For the carrier and the GIS editor, from the accepted fixes",
            ),
        )
        body = split(
            "fixes",
            (panel(column(self.table, deciding)), 7),
            (split("fixes_side", (self.details, 1), (self.map, 1), stacked=True), 3),
        )
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(panel(column(body), margin=4), "")
        self.tabs.addTab(
            panel(
                column(
                    label("No safe edit cures these. Double-click a row to see its records.", "muted"),
                    self.leftovers,
                ),
                margin=4,
            ),
            "",
        )
        self.tabs.currentChanged.connect(self._list_leftovers)
        summary = column(label(f"The path to {BENCHMARK}%", "title"), self.verdict, self.others)
        rate = column(self.projected, self.standing)
        rate.setSpacing(0)
        return column(row(summary, panel(rate, "card", 10), grow=summary), self.tabs, grow=self.tabs)

    def present(self) -> bool:
        results, run = self.session.results, self.session.run
        if not results or not run:
            return False
        self.fixes = fix_list(run)
        self.verdict.setText(run.plan.verdict())
        self.map.set_scene(results.scene, run.plan.lead)
        self.details.describe("No fix selected")
        decisions = texts(self.fixes.key.map(self.session.project.marks("decisions")).astype("str"))
        self.table.show_frame(self.fixes.assign(decision=decisions)[_COLUMNS], keep_place=True)
        self.tabs.setTabText(0, f"Fixes ({len(self.fixes):,})")
        self.tabs.setTabText(1, "To investigate")
        self._list_leftovers()
        rates, accepted = self.session.projected(), int((decisions == ACCEPTED).sum())
        lead = rates.pop(run.plan.lead)
        self.projected.setText(str(lead))
        set_tone(self.projected, lead.meets())
        self.standing.setText(
            f"{COMPARISONS[run.plan.lead]} with {counted(accepted, 'fix', 'fixes')} accepted: "
            f"{'meets' if lead.meets() else 'below'} {BENCHMARK}%"
        )
        self.others.setText(
            "With the accepted fixes: " + ", ".join(f"{COMPARISONS[name]} {rate}" for name, rate in rates.items()) + "."
            if rates
            else ""
        )
        return True

    def _list_leftovers(self) -> None:
        if self.tabs.currentIndex() == 1 and self.session.run:
            self.leftovers.show_frame(self.session.run.to_investigate())

    def _review_leftover(self) -> None:
        for group in self.leftovers.source.frame.iloc[self.leftovers.selected()[:1]].itertuples():
            name = next(name for name, title in COMPARISONS.items() if title == group.comparison)
            self.shell.review(Filter(name, community=group.community, words=group.street))

    def decide(self, decision: str) -> None:
        """Decide the selected fixes. After a single one, move on to the next."""
        rows, place = self.table.selected(), self.table.currentIndex().row()
        self.shell.edits.set_marks(
            "decisions",
            dict.fromkeys(self.fixes.key.iloc[rows], decision),
            f"{(decision or 'cleared').capitalize()}: {counted(len(rows), 'fix', 'fixes')}",
        )
        if len(rows) == 1 and decision:
            self.table.selectRow(min(place + 1, len(self.fixes) - 1))

    def accept_safe(self) -> None:
        undecided = (self.fixes.confidence == "safe") & (self.table.source.frame.decision == "")
        self.shell.edits.set_marks(
            "decisions", dict.fromkeys(self.fixes.key[undecided], ACCEPTED), "Accept all safe fixes"
        )

    def _describe(self, position: int) -> None:
        fix, run, results = self.fixes.iloc[position], self.session.run, self.session.results
        assert run and results
        gains = {name: run.plan.fixes[f"{name}_recovered"].iloc[position] for name in run.comparisons}
        needs = run.plan.needs[run.plan.lead]
        records = needs.record[needs.fix == fix.fix]
        partners = np.setdiff1d(needs.fix[needs.record.isin(records)], [fix.fix])
        facts = [
            ("Change", f"{fix.field}: {fix.old} → {fix.new}"),
            ("Recovers", ", ".join(f"{count:,} in {COMPARISONS[name]}" for name, count in gains.items() if count)),
            ("Together with", ", ".join(f"fix {number}" for number in partners[:8])),
            ("Who fixes", fix.owner),
            ("Where", short_ids(texts([fix.features]))[0]),
        ]
        self.details.describe(fix.action, fix.evidence, facts)
        places = results.scene.failures[run.plan.lead].reindex(records.head(200))[["x", "y"]].dropna().to_numpy()
        edited = edit_shapes(run, run.plan.edits[run.plan.edits.fix == fix.fix].head(200))
        self.map.mark([*edited, *shapely.points(places)], "This fix has no place on the map.")
