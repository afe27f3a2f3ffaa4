from PySide6.QtCore import Qt

from tests.app.window.driver import cells, drives, lines, open_tab
from tests.counties import point, road, write_gis


def decisions(driver):
    return [decision for (decision,) in cells(driver.pages.fixes.table, "decision")]


@drives("FixesPage: Accept", "FixesPage: Reject", "FixesPage: Clear")
def test_deciding_moves_on_to_the_next_fix_and_projects_the_rate(ada):
    fixes = ada.pages.fixes
    ada.menu("Fixes")
    assert "2 in ALI to roads" in lines(fixes.listed.details)
    ada.click("FixesPage: Accept")
    assert fixes.projected.text() == "60.00%"
    assert fixes.standing.text() == "ALI to roads with 1 fix accepted: below 98%"
    assert lines(fixes.listed.details)[0] == "Rename MAPLE AVENUE to MAPLE AVE in the ALI"
    ada.click("FixesPage: Reject")
    assert decisions(ada) == ["accepted", "rejected"]
    assert cells(fixes.table, "ali_roads", "rate_after") == [("2", "60.00%"), ("1", "")]
    ada.click("FixesPage: Clear")
    assert decisions(ada) == ["accepted", ""]


@drives("FixesPage: Accept all safe")
def test_accepting_all_safe_fixes_leaves_a_rejection_alone(ada):
    ada.menu("Fixes")
    ada.click("FixesPage: Reject")
    ada.click("FixesPage: Accept all safe")
    assert decisions(ada) == ["rejected", "accepted"]


@drives("FixesPage: Show the records")
def test_a_failure_that_no_fix_cures_leads_to_its_records(ada):
    fixes = ada.pages.fixes
    ada.menu("Fixes")
    open_tab(ada, fixes.tabs, 1)
    assert cells(fixes.leftovers, "street") == [("TANAGER LOOP",)]
    for show in (lambda: ada.key(fixes.leftovers, Qt.Key.Key_Return), lambda: ada.click("FixesPage: Show the records")):
        ada.menu("Fixes")
        show()
        assert ada.pages.review.isVisible()
        assert cells(ada.pages.review.table, "number", "street") == [("13", "TANAGER LOOP")]


@drives("FixesPage: Change…")
def test_change_passes_on_the_fix_or_the_records_that_are_shown(ada):
    pages, asked = ada.pages, []
    for signal in (pages.change_fix, pages.change_records):
        signal.connect(asked.append)
        signal.disconnect()  # from the window's dialogs too
    pages.change_fix.connect(asked.append)
    pages.change_records.connect(lambda comparison, rows: asked.append((comparison, rows.tolist())))
    ada.menu("Fixes")
    ada.click("FixesPage: Reject")
    ada.click("FixesPage: Change…")
    open_tab(ada, pages.fixes.tabs, 1)
    assert cells(pages.fixes.leftovers, "records", "street") == [("2", "OAK STREET"), ("1", "TANAGER LOOP")]
    ada.click("FixesPage: Change…")
    pages.fixes.leftovers.selectAll()
    ada.menu("Change what is selected…")
    assert asked == [2, ("ali_roads", [1, 2]), ("ali_roads", [1, 2, 4])]


def test_a_rejected_fix_stays_rejected_when_a_layer_without_ids_is_reordered(driver, out):
    def decided():
        return {action.split(" (")[0]: made for action, made in cells(driver.pages.fixes.table, "action", "decision")}

    elm = road("ELM ST", (1, 49), (2, 48), line=((0, 300), (200, 300)))
    ash = road("ASH ST", (1, 49), (2, 48), line=((0, 600), (200, 600)))
    points = [point(51, "ELM ST", at=(195, 315)), point(51, "ASH ST", at=(195, 615))]
    driver.run(write_gis(out, roads=[elm, ash], points=points))
    driver.menu("Fixes")
    driver.click_row(driver.pages.fixes.table, list(decided()).index("Extend the left range of ELM ST"))
    driver.click("FixesPage: Reject")
    write_gis(out, roads=[ash, elm], points=points[::-1])
    driver.menu("Run the comparison")
    assert driver.session.run.snapshot.gis.sides.street.iloc[0] == "ASH ST"
    assert decided() == {"Extend the left range of ELM ST": "rejected", "Extend the left range of ASH ST": ""}


def test_the_decision_column_has_room_for_a_decision_made_later(ada):
    table = ada.pages.fixes.table
    ada.menu("Fixes")
    ada.click("FixesPage: Accept")
    at = list(table.source.frame.columns).index("decision")
    assert table.columnWidth(at) >= table.sizeHintForColumn(at)
