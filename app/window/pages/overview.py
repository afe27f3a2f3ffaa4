"""Are we at 98%, and where are the failures?"""

from datetime import datetime
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout, QWidget

from app.project.history import PastRun
from app.session.records import Filter, Group, Records
from app.window.charts import Bar, BarList, RateCard, Trend, gauge_floor
from app.window.pages.doubts import DoubtBanner
from app.window.pages.page import Page, PageName
from app.window.widgets import button, column, combo, even_row, label, offer, panel, row, set_tone
from msag.compare.rates import BENCHMARK, Breakdown
from msag.compare.terms import Comparison
from msag.history.movements import Movement
from msag.reports.fixes import verdict
from msag.reports.inputs import left_out
from msag.reports.movements import baseline_words, caveats
from msag.reports.wording import COMPARISON_TITLES, RESULT_COLOURS, RESULT_TITLES, headline, uncompared_fields

_NEEDS = {
    Comparison.ALI_ROADS: "an ALI and roads",
    Comparison.ALI_POINTS: "an ALI and points",
    Comparison.MSAG_ROADS: "an MSAG and roads",
    Comparison.POINTS_ROADS: "points and roads",
}
_BREAKDOWNS = {"show": "kind", "community": "community", "esn": "ESN"}  # by the filter that a bar sets
_MOST_BARS = 100


def _kind_bars(records: Records) -> list[Bar]:
    counts = records.outcome.open_failures.result.value_counts()
    return [
        Bar(name=RESULT_TITLES[kind], count=count, value=kind, colour=RESULT_COLOURS[kind])
        for kind, count in zip(counts.index, counts, strict=True)
    ]


def _place_bars(places: Breakdown) -> list[Bar]:
    places = places.head(_MOST_BARS)
    return [
        Bar(name=place or "(none given)", count=failed, value=place, remark=f"  ({rate:.2%} match)")
        for place, failed, rate in zip(places.place, places.failed, places.rate, strict=True)
    ]


def _past_rates(history: list[PastRun], name: Comparison) -> list[tuple[datetime, float]]:
    shown = [(run.started, run.outcomes[name].rate.shown) for run in history if name in run.outcomes]
    return [(datetime.fromisoformat(started), rate) for started, rate in shown if rate is not None]


def _card(title: str, figure: QWidget) -> QFrame:
    return panel(column(label(title, "heading"), figure, grow=figure), "card", 10)


class OverviewPage(Page):
    name = PageName.OVERVIEW
    waiting = f"Add your GIS with an ALI or an MSAG and run the comparison, to see whether you are at {BENCHMARK}%."

    records_asked = Signal(object)
    movements_asked = Signal(str, str)
    """A comparison, and what became of the failures to be listed."""

    def build(self) -> QLayout:
        self.headline = label(role="title", wrap=True)
        self.verdict = label(wrap=True)
        self.since = label(role="muted", wrap=True)
        summary = column(self.headline, self.verdict, self.since)
        to_fixes = button("See the fixes", lambda: self.page_asked.emit(PageName.FIXES))
        self.cards = {name: self._build_rate_card(name) for name in Comparison}
        self.comparison = combo("Comparison", self._break_down, letters=16)
        self.notes = label(role="muted", wrap=True)
        figures = self._build_figures()
        self.doubts = DoubtBanner()
        return column(
            self.doubts,
            row(summary, to_fixes, grow=summary),
            even_row(*self.cards.values()),
            row(label("Break down"), self.comparison, self.notes, grow=self.notes),
            figures,
            grow=figures,
        )

    def _build_rate_card(self, name: Comparison) -> RateCard:
        card = RateCard(COMPARISON_TITLES[name], _NEEDS[name])
        card.clicked.connect(lambda: self.records_asked.emit(Filter(name)))
        card.movement_chosen.connect(partial(self._open_movement, name))
        return card

    def _open_movement(self, name: Comparison, movement: str) -> None:
        """Today's failures are worked on in Review. Those that have ended are only in the history."""
        if movement in (Movement.NEW, Movement.STILL):
            self.records_asked.emit(Filter(name, Group(movement)))
        else:
            self.movements_asked.emit(name, movement)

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
        answer = headline(run)
        self.doubts.present(run.doubts)
        self.headline.setText(answer.sentence)
        set_tone(self.headline, True if answer.is_yes else None)
        self.verdict.setText(verdict(run))
        self.notes.setText(" ".join(left_out(run.snapshot)) or "Click any figure to see its records.")
        since = run.since
        self.since.setText(" ".join([f"Changes are since {baseline_words(since)}.", *caveats(since)]) if since else "")
        self.since.setVisible(since is not None)
        changes = since.changes if since else {}
        floor = gauge_floor(outcome.rate for outcome in run.outcomes.values())
        for name, card in self.cards.items():
            card.gauge.floor = floor
            card.present(run.outcomes.get(name), changes.get(name), uncompared_fields(run, [name]))
        offer(self.comparison, self.comparison_options(), self.comparison.currentData())
        self._break_down()

    def _break_down(self) -> None:
        name = Comparison(self.comparison.currentData())
        records = self.results.records[name]
        self.bars["show"].present(_kind_bars(records))
        for by, places in records.places.items():
            self.bars[by].present(_place_bars(places))
        plan = self.run.plan
        ahead = plan.within_reach(name, plan.path)
        self.trend.advice = f"{self.how_to_run_again} again next month to see the trend."
        self.trend.present(_past_rates(self.results.history, name), None if ahead == plan.today[name] else ahead.shown)

    def _open(self, by: str, value: str) -> None:
        self.records_asked.emit(Filter(Comparison(self.comparison.currentData()), **{by: value}))
