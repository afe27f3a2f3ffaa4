from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from app.project.store import Decision
from tests.app.window.driver import LEFT, cells, context_menu, lines, retype

CTRL = Qt.KeyboardModifier.ControlModifier


def numbers(driver):
    return [int(number) for (number,) in cells(driver.pages.fixes.table, "fix")]


def decided(driver, decision):
    return driver.session.run.plan.numbers_of(driver.session.project.decided(decision))


def shown(driver):
    return lines(driver.pages.fixes.listed.details)[0].split()[0]


def sort_by(driver, name, clicks=1):
    table = driver.pages.fixes.table
    header = table.horizontalHeader()
    at = header.sectionViewportPosition(list(table.source.frame.columns).index(name)) + 15
    for _ in range(clicks):
        driver.click_on(header.viewport(), QPoint(at, 10))


def control_click(driver, row):
    table = driver.pages.fixes.table
    at = table.visualRect(table.model().index(row, 0)).center()
    driver.do(lambda: QTest.mouseClick(table.viewport(), LEFT, CTRL, at))


def test_fixes_are_listed_with_owners_and_recoveries_and_narrowed_by_search_and_filters(cy):
    assert cells(cy.pages.fixes.table, "owner", "ali_roads", "ali_points", "msag_roads", "points_roads") == [
        ("GIS", "1", "–", "–", "1"),
        ("carrier", "1", "1", "–", "–"),
        ("carrier", "–", "–", "–", "–"),
    ]
    listed = cy.pages.fixes.listed
    for words, found in (("st elm", [1, 3]), ("oak street", [2]), ("3", [3]), ("(*", []), ("elm", [1, 3])):
        retype(listed.search, words)
        assert numbers(cy) == found
    cy.choose(listed.owner, "The carrier")
    assert (numbers(cy), listed.tally.text()) == ([3], "1 of 3")
    cy.choose(listed.kind, "Extend a range")
    assert (numbers(cy), shown(cy)) == ([], "No")
    assert not listed.accept_button.isEnabled()
    cy.choose(listed.owner, "Any owner")
    cy.choose(listed.confidence, "Safe")
    assert numbers(cy) == [1]
    cy.choose(listed.confidence, "Needs review")
    assert numbers(cy) == []


def test_a_decided_fix_leaves_the_undecided_and_the_next_is_not_skipped(cy):
    listed = cy.pages.fixes.listed
    cy.choose(listed.decision, "Undecided")
    cy.click("FixesPage: Accept")
    assert (numbers(cy), shown(cy)) == ([2, 3], "Rename")
    cy.click("FixesPage: Reject")
    for choice, found in (("Undecided", [3]), ("Accepted", [1]), ("Rejected", [2])):
        cy.choose(listed.decision, choice)
        assert numbers(cy) == found


def test_after_ctrl_home_accept_acts_on_the_fix_that_is_shown(cy):
    cy.click_row(cy.pages.fixes.table, 1)
    cy.key(cy.pages.fixes.table, Qt.Key.Key_Home, CTRL)
    assert shown(cy) == "Extend"
    cy.click("FixesPage: Accept")
    assert decided(cy, Decision.ACCEPTED) == [1]


def test_sorting_keeps_the_fix_that_is_shown_and_deciding_moves_down_the_screen(cy):
    cy.click_row(cy.pages.fixes.table, 2)
    sort_by(cy, "fix", clicks=2)
    assert (numbers(cy), shown(cy)) == ([3, 2, 1], "Insert")
    cy.click("FixesPage: Reject")
    assert (decided(cy, Decision.REJECTED), shown(cy)) == ([3], "Rename")
    sort_by(cy, "decision")
    cy.click("FixesPage: Accept")
    assert (numbers(cy), decided(cy, Decision.ACCEPTED)) == ([1, 2, 3], [2])


def test_several_fixes_are_shown_as_several_and_one_taken_out_is_not_decided(cy):
    control_click(cy, 1)
    assert lines(cy.pages.fixes.listed.details)[0] == "2 fixes"
    assert not cy.button("FixesPage: Change…").isEnabled()
    control_click(cy, 1)
    assert shown(cy) == "Extend"
    control_click(cy, 1)
    cy.click("FixesPage: Accept")
    assert decided(cy, Decision.ACCEPTED) == [1, 2]


def test_the_context_menu_acts_on_the_row_under_the_pointer(cy):
    offered = context_menu(cy, cy.pages.fixes.table, 1, "Reject")
    assert offered == ["Accept", "Reject", "Reject because…", "Clear", "Change…", "Copy"]
    assert decided(cy, Decision.REJECTED) == [2]


def test_a_rename_shows_its_evidence_on_both_sides_and_an_msag_row_its_road(cy):
    listed = cy.pages.fixes.listed
    cy.click_row(listed.table, 1)
    said = lines(listed.details)
    assert said[2:4] == ["For: The two are ways of writing one name.", "Against: Nothing was found."]
    assert "If OAK STREET is a street of its own, add it to the GIS instead." in said
    cy.click_row(listed.table, 2)
    assert listed.map.marked == [cy.session.run.snapshot.gis.centerlines.shapes[1]]
