from PySide6.QtCore import Qt

from tests.app.window.driver import cells, drives, lines


def decisions(driver):
    return [decision for (decision,) in cells(driver.pages.fixes.table, "decision")]


@drives("FixesPage: Accept", "FixesPage: Reject", "FixesPage: Clear")
def test_deciding_moves_on_to_the_next_fix_and_projects_the_rate(ada):
    fixes = ada.pages.fixes
    ada.menu("Fixes")
    assert "2 in ALI to roads" in lines(fixes.details)
    ada.click("FixesPage: Accept")
    assert fixes.projected.text() == "60.00%"
    assert fixes.standing.text() == "ALI to roads with 1 fix accepted: below 98%"
    assert lines(fixes.details)[0] == "Rename MAPLE AVENUE to MAPLE AVE in the ALI"
    ada.click("FixesPage: Reject")
    assert decisions(ada) == ["accepted", "rejected"]
    ada.click("FixesPage: Clear")
    assert decisions(ada) == ["accepted", ""]


@drives("FixesPage: Accept all safe")
def test_accepting_all_safe_fixes_leaves_a_rejection_alone(ada):
    ada.menu("Fixes")
    ada.click("FixesPage: Reject")
    ada.click("FixesPage: Accept all safe")
    assert decisions(ada) == ["rejected", "accepted"]


def test_a_failure_that_no_fix_cures_leads_to_its_records(ada):
    fixes = ada.pages.fixes
    ada.menu("Fixes")
    ada.click_on(fixes.tabs.tabBar(), fixes.tabs.tabBar().tabRect(1).center())
    assert cells(fixes.leftovers, "street") == [("TANAGER LOOP",)]
    ada.key(fixes.leftovers, Qt.Key.Key_Return)
    assert cells(ada.pages.review.table, "number", "street") == [("13", "TANAGER LOOP")]
