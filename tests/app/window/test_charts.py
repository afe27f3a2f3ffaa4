import pytest

from app.window.charts import gauge_floor
from msag.compare.rates import Rate


@pytest.mark.parametrize(
    ("matched", "floor"), [((8285, 7564), 70), ((9900, 9950), 90), ((8100,), 70), ((100, 9900), 0)]
)
def test_gauges_begin_together_below_the_lowest_rate(matched, floor):
    assert gauge_floor([Rate(0, 0), *(Rate(matched=each, compared=10_000) for each in matched)]) == floor


def test_every_gauge_of_the_overview_has_one_scale(bea):
    bea.menu("Overview")
    assert {card.gauge.floor for card in bea.pages.overview.cards.values()} == {40}
