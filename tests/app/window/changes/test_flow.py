from msag.compare.terms import Comparison
from tests.app.window.changes.writing import fill_in, previewed, written
from tests.app.window.driver import Button, cells, drives, press


def actions(driver):
    return [item.action for item in driver.session.unsent()]


def projected(driver):
    return str(driver.session.projected()[Comparison.ALI_ROADS])


@drives("ReviewPage: Change…")
def test_a_typed_value_is_previewed_accepted_undone_and_redone(ada):
    def correct_a_slip(editor):
        fill_in(editor, number="13B")
        assert "'13B' cannot be the house number" in editor.fault.text()
        fill_in(editor, number="13", street="Oak St", community="ada", esn="101", note="Seen in the field")

    def accept(preview):
        assert cells(preview.rates, "recovers", "breaks", "with_it") == [("1", "0", "40.00%")]
        assert cells(preview.records, "afterwards") == [("street name OAK ST, ESN 101, community ADA",)]
        press(preview, Button.Ok)

    ada.menu("Review")
    ada.click_row(ada.pages.review.table, 3)
    ada.click("ReviewPage: Change…", correct_a_slip, accept)
    assert ([item.note for item in ada.session.unsent()], projected(ada)) == (["Seen in the field"], "40.00%")
    ada.menu("Undo")
    assert (actions(ada), projected(ada)) == ([], "20.00%")
    ada.menu("Redo")
    assert projected(ada) == "40.00%"


@drives("Change what is selected…", "Insert an MSAG row…")
def test_a_change_that_does_harm_says_so_and_can_be_cancelled(bea):
    row = {"street": "OAK ST", "low": "51", "high": "61", "community": "ADA", "esn": "101"}
    bea.menu("Insert an MSAG row…", written(**row), previewed("2 more MSAG rows would overlap", Button.Cancel))
    assert actions(bea) == []
    bea.menu("Review")
    bea.choose(bea.pages.review.comparison, "MSAG to roads")
    bea.menu("Change what is selected…", written("Delete"), previewed())
    assert actions(bea) == ["Delete the MSAG row 1-9 odd ELM ST, ADA, ESN 101"]


@drives("QualityPage: Change…", "MapPage: Change…")
def test_a_change_is_written_from_a_finding_and_from_the_map(bea):
    bea.menu("Quality")
    quality = bea.pages.quality
    checks = iter(range(quality.checks.model().rowCount()))
    while not quality.change_button.isEnabled():
        bea.click_row(quality.checks, next(checks))
    bea.click("QualityPage: Change…", written(number="75"), previewed())
    bea.menu("Map")
    gis = bea.session.results.snapshot.gis
    bea.do(lambda: bea.pages.map.map.clicked.emit(gis.address_points.x[0], gis.address_points.y[0]))
    bea.click("MapPage: Change…", written(suffix="a"), previewed("It would break 1 match"))
    assert actions(bea) == [
        "Change the address point 501 OAK ST, ADA, ESN 101: house number to 75",
        "Change the address point 5 OAK ST, ADA, ESN 101: suffix to A",
    ]
