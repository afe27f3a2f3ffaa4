import pytest
from PySide6.QtCore import QPoint

from app.window.map.layers import Layer
from msag.compare.terms import Comparison
from tests.app.window.driver import drives, lines


@drives("MapPage: Zoom in", "MapPage: Zoom out", "MapPage: Whole county")
def test_the_buttons_zoom(ada):
    view = ada.pages.map.map
    ada.menu("Map")
    whole = view.view.scale
    for name, share in (("Zoom in", 0.5), ("Whole county", 1), ("Zoom out", 2)):
        ada.click(f"MapPage: {name}")
        assert view.view.scale == pytest.approx(share * whole)


def test_a_click_finds_a_failure_only_while_failures_are_drawn(bea):
    page = bea.pages.map
    bea.menu("Map")
    bea.choose(page.comparison, "Points to roads")
    failure = page.map.scene.failures[Comparison.POINTS_ROADS].iloc[0]
    page.map.look_at(failure.x, failure.y, 1)
    bea.click_on(page.map)
    assert lines(page.details)[0] == "Past the end of the street: OAK ST"
    box = page.boxes[Layer.FAILURES]
    bea.click_on(box, QPoint(8, box.height() // 2))
    bea.click_on(page.map)
    assert lines(page.details)[0] == "501 OAK ST, ADA"
