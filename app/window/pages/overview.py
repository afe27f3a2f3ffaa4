"""Are we at 98%, and where are the failures?"""

from datetime import datetime
from functools import partial

from PySide6.QtWidgets import QLayout

from app.session.records import Filter
from app.window.charts import BarList, RateCard, Trend
from app.window.pages.page import Page
from app.window.widgets import button, column, combo, label, offer, panel, row, set_tone
from msag.compare.rates import BENCHMARK
from msag.compare.rules import COMPARISONS
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES, headline

_NEEDS = {
    "ali_roads": "an ALI and roads",
    "ali_points": "an ALI and points",
    "msag_roads": "an MSAG and roads",
    "points_roads": "points and roads",
}
_MOST_BARS = 100


class OverviewPage(Page):
    title = "Overview"
    waiting = f"Add your GIS with an ALI or an MSAG and run the comparison, to see whether you are at {BENCHMARK}%."

    def build(self) -> QLayout:
        self.headline, self.verdict, self.notes = (
            label(role="title"),
            label(wrap=True),
            label(role="muted", wrap=True),
        )
        self.cards = {name: RateCard(title) for name, title in COMPARISONS.items()}
        for name, card in self.cards.items():
            card.clicked.connect(lambda _=False, name=name: self.shell.review(Filter(name)))
        self.comparison = combo("Comparison", self._break_down, 16)
        self.bars = {
            by: BarList(f"Failures by {title}", partial(self._open, by))
            for by, title in (("show", "kind"), ("community", "community"), ("esn", "ESN"))
        }
        self.trend = Trend()
        figures = [(bars.accessibleName(), bars) for bars in self.bars.values()]
        cards = row(*self.cards.values())
        lists = row(
            *(
                panel(column(label(title, "heading"), figure, grow=figure), "card", 10)
                for title, figure in [*figures, ("Rate over past runs", self.trend)]
            )
        )
        for at in range(cards.count()):
            cards.setStretch(at, 1)
            lists.setStretch(at, 1)
        summary = column(self.headline, self.verdict)
        top = row(summary, button("See the fixes", lambda: self.shell.go("Fixes")), grow=summary)
        return column(
            top, cards, row(label("Break down"), self.comparison, self.notes, grow=self.notes), lists, grow=lists
        )

    def present(self) -> bool:
        results = self.session.results
        if not results or not results.run:
            return False
        run = results.run
        self.headline.setText(headline(run))
        set_tone(self.headline, True if headline(run).startswith("Yes") else None)
        self.verdict.setText(run.plan.verdict())
        self.notes.setText(" ".join(run.county.left_out()) or "Click any figure to see its records.")
        for name, card in self.cards.items():
            card.present(run.comparisons.get(name), results.changes.get(name), _NEEDS[name])
        offer(self.comparison, [(COMPARISONS[name], name) for name in run.comparisons], self.comparison.currentData())
        self._break_down()
        return True

    def _break_down(self) -> None:
        results, name = self.session.results, self.comparison.currentData()
        assert results
        records = results.records[name]
        kinds = records.comparison.open_failures.result.value_counts()
        self.bars["show"].present(
            (RESULT_TITLES[kind], count, "", RESULT_COLOURS[kind], kind) for kind, count in kinds.items()
        )
        for by, places in records.places.items():
            rows = places.head(_MOST_BARS)[[by, "failed", "rate"]].itertuples(index=False)
            self.bars[by].present(
                (place or "(none given)", failed, f"  ({rate:.2%} match)", "", place) for place, failed, rate in rows
            )
        past = [
            (datetime.fromisoformat(run.started), run.outcomes[name].rate.shown)
            for run in results.history
            if name in run.outcomes
        ]
        self.trend.present([(when, rate) for when, rate in past if rate is not None])

    def _open(self, by: str, value: str) -> None:
        self.shell.review(Filter(self.comparison.currentData(), **{by: value}))
