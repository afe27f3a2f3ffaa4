from PySide6.QtWidgets import QComboBox, QDialogButtonBox

from app.project.store import Marks
from msag.compare.terms import Comparison
from tests.app.window.driver import Button, cancel, cells, drives, lines, retype, typed


def reasons(driver):
    return list(driver.session.project.marks(Marks.EXCEPTIONS).values())


@drives("Undo", "Redo")
def test_undo_brings_back_the_decision_before_and_redo_the_one_after(ada):
    table = ada.pages.fixes.table
    ada.menu("Fixes")
    ada.click("FixesPage: Accept")
    ada.click_row(table, 0)
    ada.click("FixesPage: Reject")
    ada.menu("Undo")
    assert cells(table, "decision") == [("accepted",), ("",)]
    ada.menu("Undo")
    assert cells(table, "decision") == [("",), ("",)]
    ada.menu("Redo")
    assert ada.session.accepted() == [1]


@drives("ReviewPage: Mark as exception…", "ReviewPage: Remove exception")
def test_an_excepted_record_leaves_the_rate_until_its_exception_is_removed(ada):
    review = ada.pages.review
    ada.menu("Review")
    ada.click_row(review.table, 3)
    ada.click("ReviewPage: Mark as exception…", typed(" In the next county "))
    assert reasons(ada) == ["In the next county"]
    assert str(ada.session.run.outcomes[Comparison.ALI_ROADS].rate) == "25.00%"
    ada.choose(review.group, "Exceptions")
    assert cells(review.table, "street", "exception") == [("TANAGER LOOP", "In the next county")]
    ada.click("ReviewPage: Remove exception")
    assert reasons(ada) == []
    assert review.tally.text() == "0 of 5 records"


@drives("Mark as exception…")
def test_an_exception_needs_a_selection_and_a_reason(ada):
    def blank(dialog):
        assert dialog.labelText().endswith("The reason for 1 record:")
        retype(dialog.findChild(QComboBox).lineEdit(), "  ")
        assert not dialog.findChild(QDialogButtonBox).button(Button.Ok).isEnabled()
        cancel(dialog)

    ada.menu("Mark as exception…")
    ada.menu("Review")
    ada.menu("Mark as exception…", blank)
    assert reasons(ada) == []


@drives("QualityPage: Mark as exception…", "QualityPage: Remove exception")
def test_an_excepted_finding_stays_listed_with_its_reason(ada):
    quality = ada.pages.quality
    ada.menu("Quality")
    assert cells(quality.checks, "findings", "check")[0] == ("6", "Required layer missing")
    ada.click("QualityPage: Mark as exception…", typed("The state keeps it"))
    assert cells(quality.checks, "findings")[0] == ("5",)
    marked = [finding.startswith("(Exception) ") for (finding,) in cells(quality.findings, "finding")]
    ada.click_row(quality.findings, marked.index(True))
    assert "The state keeps it" in lines(quality.details)
    ada.click("QualityPage: Remove exception")
    assert reasons(ada) == []
    assert cells(quality.checks, "findings")[0] == ("6",)
