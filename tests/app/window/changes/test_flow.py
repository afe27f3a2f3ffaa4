import pyogrio

from msag.compare.terms import Comparison
from tests.app.window.changes.writing import fill_in, previewed, written
from tests.app.window.driver import Button, cells, chosen, drives, press
from tests.counties import ali_file, block, point, road, write_gis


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
def test_a_change_is_written_from_a_finding_and_from_the_map(driver, tmp_path):
    points = [point(5, "OAK ST"), point(5, "OAK ST", at=(150, 15)), point(8, "OAK ST")]
    driver.run(write_gis(tmp_path, roads=[block("OAK ST", 0)], points=points))
    driver.menu("Run the quality checks")
    quality = driver.pages.quality
    driver.click_row(quality.checks, cells(quality.checks, "check").index(("Address found more than once",)))
    driver.click("QualityPage: Change…", written(number="75"), previewed())
    driver.menu("Map")
    places = driver.session.results.snapshot.gis.address_points
    driver.do(lambda: driver.pages.map.map.clicked.emit(places.x[2], places.y[2]))
    driver.click("MapPage: Change…", written(number="9"), previewed("It would break 1 match"))
    assert actions(driver) == [
        "Change the address point 5 OAK ST, ADA, ESN 101: house number to 75",
        "Change the address point 8 OAK ST, ADA, ESN 101: house number to 9",
    ]


@drives("QualityPage: Repair…", "QualityPage: Repair all…", "GIS with all certain repairs…")
def test_a_findings_repair_is_accepted_undone_and_exported(driver, tmp_path, out):
    roads = [road("OAK ST", (99, 1), (98, 2)), road("ELM ST", (1, 100), line=((0, 300), (200, 300)))]
    driver.run(write_gis(tmp_path, roads=roads), ali_file(tmp_path, "5,OAK ST"))
    driver.menu("Run the quality checks")
    quality = driver.pages.quality
    driver.click_row(quality.checks, cells(quality.checks, "check").index(("FROM is higher than TO",)))
    assert "Reverse the line, and exchange its left and right values" in quality.details.toPlainText()
    driver.click("QualityPage: Repair…", previewed())
    assert (actions(driver), cells(quality.findings, "repair")) == (["Reverse 1 segment"], [("accepted",)])
    driver.menu("Undo")
    assert (actions(driver), cells(quality.findings, "repair")) == ([], [("certain",)])
    driver.click("QualityPage: Repair all…", previewed())
    assert actions(driver) == ["Make the range and the parity agree on 1 segment; reverse 1 segment"]
    assert not quality.repair_all_button.isEnabled()
    driver.menu("GIS with all certain repairs…", chosen(out))
    assert pyogrio.read_arrow(out / "corrected_gis.gpkg", layer="roads")[1]["L_TO"].to_pylist() == [98, 99]
