from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.app.window.driver import Button, cells, chosen, drives, lines, open_tab, press
from tests.app.window.test_assigning import click_ground
from tests.counties import ali_file, area, block, degrees, msag_file, point, write_gis, write_lines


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
    assert ada.status.startswith("ESN 101, near 5 OAK ST, ADA (roads: 1).")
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


@drives("LookupPage: Open in Review")
def test_a_street_shows_its_extent_ranges_msag_rows_and_failures(bea):
    lookup, lists = bea.pages.lookup, bea.pages.lookup.lists
    bea.look_up("oak street")
    assert (lookup.status.text(), lookup.refusal.isVisible(), len(lookup.map.marked)) == ("OAK ST", False, 1)
    assert {"656 feet, in 1 segment", "1 to 99"} <= set(lines(lookup.details))
    assert cells(lists.tables["Ranges"], "range", "side") == [("1-99 odd", "left"), ("2-98 even", "right")]
    assert cells(lists.tables["MSAG rows"], "low", "high") == [("1", "99")]
    open_tab(bea, lists, 2)
    assert cells(lists.tables["Failures"], "comparison", "address") == [("Points to roads", "501 OAK ST, ADA, ESN 101")]
    bea.click("LookupPage: Open in Review")
    assert bea.pages.current is bea.pages.review
    assert cells(bea.pages.review.table, "number") == [("501",)]


def test_an_esn_and_a_feature_are_shown_and_a_number_that_is_two_things_offers_both(bea):
    lookup = bea.pages.lookup
    bea.look_up("101")
    assert (lookup.status.text(), lookup.map.marked[0].geom_type) == ("ESN 101", "Polygon")
    assert [lookup.lists.tabText(at) for at in range(3)] == ["Ranges (2)", "MSAG rows (2)", "Failures (2)"]
    bea.look_up("1")
    assert lookup.status.text() == "Ambiguous: 1"
    assert cells(lookup.table, "candidate") == [("Segment 1",), ("Address point 1",)]
    assert (len(lookup.table.selected()), lines(lookup.details)[0]) == (0, "Choose one above")
    bea.click_row(lookup.table, 1)
    assert {"5 OAK ST, ADA, ESN 101", "MSAG-valid: line 2 has 1-99 OAK ST, ADA, ESN 101."} <= set(lines(lookup.details))
    assert lookup.map.marked[0].geom_type == "Point"


def test_a_telephone_number_shows_its_record_and_no_subscriber(driver, tmp_path):
    ali = write_lines(
        tmp_path / "ali.csv", "TN,CUSTOMER_NAME,NUMBER,STREET,COMMUNITY", "7315550123,PAT DOE,5,OAK ST,ADA"
    )
    driver.run(write_gis(tmp_path, roads=[block("OAK ST", 0)]), ali)
    lookup = driver.pages.lookup
    driver.look_up("731 555 0123")
    assert (lookup.status.text(), len(lookup.map.marked)) == ("(731) 555-0123", 1)
    assert {"5 OAK ST", "ali.csv, line 2", "Matches"} <= set(lines(lookup.details))
    assert "Add the MSAG to see whether it is MSAG-valid." in lines(lookup.details)
    assert "DOE" not in lookup.details.toPlainText()
    driver.look_up("pat doe")
    assert (lookup.status.text(), cells(lookup.table, "candidate")) == ("Not found: pat doe", [])


@drives("LookupPage: Go to the fix")
def test_not_msag_valid_is_the_loudest_thing_and_its_fix_is_a_click_away(cy):
    lookup = cy.pages.lookup
    cy.look_up("555-000-0001")
    refusal = lookup.refusal
    assert refusal.isVisible() and refusal.y() < lookup.status.y()
    assert refusal.heading.font().pointSize() > lookup.status.font().pointSize()
    assert refusal.reason.text() == "5 OAK STREET, ADA, ESN 101: the MSAG has no street named OAK STREET."
    assert refusal.remedy.text().startswith("Fix 2 ")
    cy.click("LookupPage: Go to the fix")
    fixes = cy.pages.fixes.table
    assert (cy.pages.current, fixes.source.frame.index[fixes.selected()].tolist()) == (cy.pages.fixes, [2])
    cy.look_up("5 oak st")
    assert not refusal.isVisible()


@drives(
    "LookupPage: Write the change…",
    "LookupPage: Go to your change",
    "LookupPage: Go to the request",
    "LookupPage: Open in Requests",
)
def test_with_no_fix_the_change_is_written_there_and_followed_to_its_request(bea, out):
    lookup = bea.pages.lookup
    bea.look_up("501 oak st")
    assert lookup.refusal.remedy.text().startswith("No single fix")
    bea.click("LookupPage: Write the change…", *[lambda dialog: press(dialog, Button.Ok)] * 2)
    assert lookup.refusal.remedy.text().startswith("Your change 1, not yet sent, makes it valid")
    assert not lookup.refusal.change_button.isVisible()
    bea.click("LookupPage: Go to your change")
    assert bea.pages.fixes.own.isVisible()
    bea.menu("Save project as…", chosen(out / "bea.msagsync"))
    bea.session.send()
    bea.do(bea.window.workspace.changed.emit)
    for question, way in (("501 oak st", "Go to the request"), ("request 1", "Open in Requests")):
        bea.look_up(question)
        bea.click(f"LookupPage: {way}")
        assert (bea.pages.current, cells(bea.pages.requests.table, "request")) == (bea.pages.requests, [("1",)])
    assert lookup.status.text() == "Request 1"


def test_a_valid_address_says_that_its_ali_record_fails(cy):
    lookup = cy.pages.lookup
    cy.look_up("5 oak st")
    assert lookup.warning.text().startswith("1 ALI record at this address fails. The ALI has 5 OAK STREET")
    assert lookup.lists.tabText(lookup.lists.currentIndex()) == "Failures (2)"
    cy.look_up("7 oak st")
    assert not lookup.warning.isVisible()


@drives("LookupPage: Open your change")
def test_an_address_is_found_as_soon_as_it_is_assigned(bea):
    bea.menu("Assign")
    click_ground(bea, 60, -20)
    bea.click("AssignPage: Accept…", lambda dialog: press(dialog, Button.Ok))
    address = bea.session.ledger.changes[0].asked.action.removeprefix("Assign ")
    bea.look_up(address)
    assert bea.pages.lookup.message.text().startswith("Assigned by your change 1, not yet sent.")
    bea.click("LookupPage: Open your change")
    assert bea.pages.fixes.own.isVisible()


def test_a_position_and_a_click_have_the_esn_of_their_own_area(driver, tmp_path):
    zones = [area(-50, -90, 100, 90, ESN="101"), area(100, -90, 300, 90, ESN="202")]
    gis = write_gis(tmp_path, points=[point(5, "OAK ST", at=(90, 0))], esn_zones=zones)
    driver.run(gis, msag_file(tmp_path, "OAK ST,1,99,B"))
    lookup = driver.pages.lookup
    driver.look_up("{1:.6f}, {0:.6f}".format(*degrees(120, 0)))
    assert "202 (the nearest address has 101)" in lines(lookup.details)
    assert not lookup.refusal.isVisible()
    lookup.say_what_is_at(*driver.session.results.snapshot.gis.ground.metres(*degrees(120, 0)))
    assert driver.status.startswith("ESN 202, near 5 OAK ST, ADA")


def test_the_box_is_emptied_for_another_project(ada):
    ada.look_up("5 oak st")
    ada.menu("New project")
    assert ada.window.toolbar.search.text() == ""
