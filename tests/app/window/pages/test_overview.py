from msag.compare.terms import Comparison
from tests.app.window.driver import cells, drives, typed


@drives("OverviewPage: See the fixes")
def test_the_overview_gives_each_rate_or_what_it_needs(ada):
    overview = ada.pages.overview
    ada.menu("Overview")
    assert overview.headline.text() == "Not yet: ALI to roads is below 98%."
    assert overview.headline.property("tone") == ""
    assert overview.cards[Comparison.ALI_ROADS].accessibleName() == "ALI to roads: 20.00%. 4 short of 98% · 4 fail"
    assert overview.cards[Comparison.MSAG_ROADS].notes.text() == "Needs an MSAG and roads"
    ada.click("OverviewPage: See the fixes")
    assert ada.pages.fixes.isVisible()


def test_the_headline_is_green_once_every_rate_meets_the_benchmark(ada):
    ada.menu("Review")
    ada.pages.review.table.selectAll()
    ada.click("ReviewPage: Mark as exception…", typed("Test records"))
    ada.menu("Overview")
    assert ada.pages.overview.headline.property("tone") == "good"


def test_a_bar_opens_exactly_its_records(ada):
    bars = ada.pages.overview.bars["esn"]
    ada.menu("Overview")
    assert bars.item(1).text() == "202: 1   (0.00% match)"
    ada.click_row(bars, 1)
    assert cells(ada.pages.review.table, "street") == [("TANAGER LOOP",)]


def test_a_card_opens_its_comparisons_failures(bea):
    overview = bea.pages.overview
    bea.menu("Overview")
    bea.choose(overview.comparison, "MSAG to roads")
    assert overview.bars["show"].item(0).text().strip() == "Street name: 1"
    bea.click_on(overview.cards[Comparison.POINTS_ROADS])
    assert cells(bea.pages.review.table, "number") == [("501",)]
