from app.project.store import Decision, Marks
from tests.app.window.driver import Button, cancel, cells, drives, lines, message, typed


def decisions(driver):
    return [decision for (decision,) in cells(driver.pages.fixes.table, "decision")]


def reasons(driver):
    return list(driver.session.project.marks(Marks.REJECTION_REASONS).values())


def test_a_fix_is_accepted_only_with_what_it_needs_and_both_are_undone_together(cy):
    cy.accept_fix(3, message("Fix 3 can be accepted only with:\n\nFix 1 (safe): Extend the left", Button.Cancel))
    assert decisions(cy) == ["", "", ""]
    cy.accept_fix(3, message("Accept that too?", Button.Yes))
    assert decisions(cy) == ["accepted", "", "accepted"]
    cy.menu("Undo")
    assert decisions(cy) == ["", "", ""]


def test_rejecting_a_fix_says_what_falls_away_and_clears_it(cy):
    table = cy.pages.fixes.table
    cy.click("FixesPage: Accept all safe")
    falling = "Without fix 1, this can no longer be accepted:\n\nFix 3: Insert the MSAG row"
    cy.click("FixesPage: Reject", message(falling, Button.Cancel))
    assert (decisions(cy), table.selected().tolist()) == (["accepted"] * 3, [0])
    cy.click("FixesPage: Reject", message(falling, Button.Yes))
    assert decisions(cy) == ["rejected", "accepted", ""]
    cy.menu("Undo")
    assert decisions(cy) == ["accepted"] * 3


def test_what_rests_on_a_rejected_fix_is_not_accepted_unasked(cy):
    cy.click("FixesPage: Reject")
    assert cy.status == "Without fix 1, fix 3 falls away too."
    cy.click("FixesPage: Accept all safe")
    assert decisions(cy) == ["rejected", "accepted", ""]
    cy.click_row(cy.pages.fixes.table, 2)
    said = lines(cy.pages.fixes.listed.details)
    assert said[said.index("Needs fix 1") + 1].endswith("up to 51 (rejected)")
    cy.accept_fix(3, message("Fix 1 (safe, you rejected it)", Button.Yes))
    assert decisions(cy) == ["accepted"] * 3


def test_a_fix_that_was_accepted_before_it_needed_another_is_said_to_wait(cy):
    left_out = cy.pages.fixes.rates.left_out
    cy.session.project.set_marks(Marks.DECISIONS, {cy.session.run.plan.fixes.key[3]: Decision.ACCEPTED})
    cy.do(cy.window.workspace.changed.emit)
    assert (left_out.isVisible(), left_out.text()) == (True, "Fix 3 is left out until fix 1 is accepted too.")
    cy.accept_fix(1)
    assert not left_out.isVisible()


@drives("FixesPage: Reject because…")
def test_a_rejections_reason_is_shown_and_comes_and_goes_with_it(ada):
    listed = ada.pages.fixes.listed
    ada.menu("Fixes")
    ada.click("FixesPage: Reject because…", cancel)
    assert decisions(ada) == ["", ""]
    ada.click("FixesPage: Reject because…", typed("A <b>new</b> street"))
    ada.menu("Undo")
    assert (decisions(ada), reasons(ada)) == (["", ""], [])
    ada.menu("Redo")
    ada.choose(listed.decision, "Rejected")
    assert cells(listed.table, "fix", "reason") == [("1", "A <b>new</b> street")]
    assert "Rejected because: A <b>new</b> street" in lines(listed.details)
    ada.click("FixesPage: Accept")
    assert reasons(ada) == []
    ada.menu("Undo")
    assert cells(listed.table, "decision", "reason") == [("rejected", "A <b>new</b> street")]
