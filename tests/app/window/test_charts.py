from datetime import datetime

import pytest
import shapely
from PySide6.QtCore import QPointF

from app.window.charts import Trend, gauge_floor
from msag.compare.rates import Rate


@pytest.mark.parametrize(
    ("matched", "floor"), [((8285, 7564), 70), ((9900, 9950), 90), ((8100,), 70), ((100, 9900), 0)]
)
def test_gauges_begin_together_below_the_lowest_rate(matched, floor):
    assert gauge_floor([Rate(0, 0), *(Rate(matched=each, compared=10_000) for each in matched)]) == floor


def test_every_gauge_of_the_overview_has_one_scale(bea):
    bea.menu("Overview")
    assert {card.gauge.floor for card in bea.pages.overview.cards.values()} == {40}


@pytest.mark.parametrize(("rates", "forecast"), [([0.83], 0.979), ([0.96, 0.9, 0.975], 0.99), ([0.97, 0.85], None)])
def test_no_line_of_the_trend_runs_through_a_figure(qapp, rates, forecast):
    trend = Trend()
    trend.resize(300, 340)
    trend.present([(datetime(2026, month, 1), rate) for month, rate in enumerate(rates, 1)], forecast)
    for corner in trend.lines().geoms[0].coords:
        box = shapely.box(*trend.room_beside(QPointF(*corner), "82.85%").getCoords())
        assert not box.intersects(trend.lines())
