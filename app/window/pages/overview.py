"""Are we at 98%, and where are the failures?"""

from datetime import datetime
from functools import partial

import pandas as pd
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout, QWidget

from app.project.store import PastRun
from app.session.records import Filter, Records
from app.window.charts import Bar, BarList, RateCard, Trend
from app.window.pages.page import Page, PageName
from app.window.widgets import button, column, combo, even_row, label, offer, panel, row, set_tone
from msag.compare.rates import BENCHMARK
from msag.compare.rules import COMPARISONS
from msag.reports.wording import RESULT_COLOURS, RESULT_TITLES, headline
from msag.run import Run

_NEEDS = {
    "ali_roads": "an ALI and roads",
    "ali_points": "an ALI and points",
    "msag_roads": "an MSAG and roads",
    "points_roads": "points and roads",
}
_BREAKDOWNS = {"show": "kind", "community": "community", "esn": "ESN"}  # by the filter that a bar sets
_MOST_BARS = 100


def _meets_benchmark(run: Run) -> bool:
    rates = [comparison.rate for comparison in run.comparisons.values() if comparison.rate.compared]
    return bool(rates) and all(rate.meets() for rate in rates)


def _kind_bars(records: Records) -> list[Bar]:
    counts = records.comparison.open_failures.result.value_counts()
    return [
        Bar(name=RESULT_TITLES[kind], count=count, value=kind, colour=RESULT_COLOURS[kind])
        for kind, count in zip(counts.index, counts, strict=True)
    ]


def _place_bars(places: pd.DataFrame, by: str) -> list[Bar]:
    places = places.head(_MOST_BARS)
    return [
        Bar(name=place or "(none given)", count=failed, value=place, remark=f"  ({rate:.2%} match)")
        for place, failed, rate in zip(places[by], places.failed, places.rate, strict=True)
    ]


def _past_rates(history: list[PastRun], name: str) -> list[tuple[datetime, float]]:
    shown = [(run.started, run.outcomes[name].rate.shown) for run in history if name in run.outcomes]
    return [(datetime.fromisoformat(started), rate) for started, rate in shown if rate is not None]


def _card(title: str, figure: QWidget) -> QFrame:
    return panel(column(label(title, "heading"), figure, grow=figure), "card", 10)


class OverviewPage(Page):
    name = PageName.OVERVIEW
    waiting = f"Add your GIS with an ALI or an MSAG and run the comparison, to see whether you are at {BENCHMARK}%."

    records_asked = Signal(object)

    def build(self) -> QLayout:
        self.headline = label(role="title")
        self.verdict = label(wrap=True)
        summary = column(self.headline, self.verdict)
        to_fixes = button("See the fixes", lambda: self.page_asked.emit(PageName.FIXES))
        self.cards = {name: self._build_rate_card(name) for name in COMPARISONS}
        self.comparison = combo("Comparison", self._break_down, letters=16)
        self.notes = label(role="muted", wrap=True)
        figures = self._build_figures()
        return column(
            row(summary, to_fixes, grow=summary),
            even_row(*self.cards.values()),
            row(label("Break down"), self.comparison, self.notes, grow=self.notes),
            figures,
            grow=figures,
        )

    def _build_rate_card(self, name: str) -> RateCard:
        card = RateCard(COMPARISONS[name], _NEEDS[name])
        card.clicked.connect(lambda: self.records_asked.emit(Filter(name)))
        return card

    def _build_figures(self) -> QLayout:
        self.bars = {by: BarList(f"Failures by {noun}", partial(self._open, by)) for by, noun in _BREAKDOWNS.items()}
        self.trend = Trend()
        cards = [_card(bars.accessibleName(), bars) for bars in self.bars.values()]
        cards.append(_card("Rate over past runs", self.trend))
        return even_row(*cards)

    @property
    def has_content(self) -> bool:
        return self.session.run is not None

    def present(self) -> None:
        run = self.run
        self.headline.setText(headline(run))
        set_tone(self.headline, True if _meets_benchmark(run) else None)
        self.verdict.setText(run.plan.verdict())
        self.notes.setText(" ".join(run.county.left_out()) or "Click any figure to see its records.")
        for name, card in self.cards.items():
            card.present(run.comparisons.get(name), self.results.changes.get(name))
        offer(self.comparison, self.comparison_options(), self.comparison.currentData())
        self._break_down()

    def _break_down(self) -> None:
        name = self.comparison.currentData()
        records = self.results.records[name]
        self.bars["show"].present(_kind_bars(records))
        for by, places in records.places.items():
            self.bars[by].present(_place_bars(places, by))
        self.trend.present(_past_rates(self.results.history, name))

    def _open(self, by: str, value: str) -> None:
        self.records_asked.emit(Filter(self.comparison.currentData(), **{by: value}))
