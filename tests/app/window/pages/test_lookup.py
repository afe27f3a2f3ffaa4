from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.app.window.driver import drives, lines
from tests.counties import ali_file, block, msag_file, write_gis


@drives("Look up an address")
def test_a_completion_is_looked_up(ada):
    toolbar = ada.window.toolbar
    ada.menu("Look up an address")
    assert ada.window.focusWidget() is toolbar.search
    QTest.keyClicks(toolbar.search, "5 map")
    (completion,) = toolbar.completions.stringList()
    assert completion.startswith("5 MAPLE AVE")
    ada.key(toolbar.completer.popup(), Qt.Key.Key_Down)
    ada.key(toolbar.completer.popup(), Qt.Key.Key_Return)
    assert ada.pages.lookup.status.text() == "5 MAPLE AVE, ADA"


def test_an_answer_says_how_it_was_read_and_its_map_identifies_a_click(ada):
    lookup = ada.pages.lookup
    ada.look_up("5 oak street")
    assert lookup.status.text() == "5 OAK ST, ADA"
    assert {"1 (roads, left side)", "number 5, name Oak, type Street"} <= set(lines(lookup.details))
    ada.click_on(lookup.map)
    assert ada.status.startswith("5 OAK ST, ADA, ESN 101 (roads: 1).")
    ada.look_up("5 nowhere rd")
    assert (lookup.status.text(), lookup.status.property("tone")) == ("Not found: 5 nowhere rd", "bad")
    assert lookup.map.marked == []
    ada.look_up("")
    assert lookup.status.text() == "Look up an address"


def test_a_look_up_knows_the_names_in_the_runs_msag_and_ali(driver, tmp_path):
    gis = write_gis(tmp_path, roads=[block("JACKSON AVE", 0)])
    driver.run(gis, ali_file(tmp_path, "5,JAKSON AVE"), msag_file(tmp_path, "JACKSN AVE,1,99,B"))
    lookup = driver.pages.lookup
    for street in ("JAKSON AVE", "JACKSN AVE"):
        driver.look_up(f"5 {street}")
        assert lookup.status.text() == f"Not found: 5 {street}"
        assert lookup.message.text() == f"The MSAG or ALI has {street}, but the GIS has no street of that name."
    driver.look_up("5 Jacksno Ave")
    assert lookup.status.text() == "5 JACKSON AVE, ADA"
