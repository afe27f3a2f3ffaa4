import threading

import numpy as np
import pyogrio
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from msag.changes.applying import apply_edits
from msag.changes.edits import Field
from msag.compare.terms import Comparison, Source
from msag.requests.heeding import heeding
from msag.requests.items import edits_of
from tests.app.window.changes.writing import fill_in, previewed, written
from tests.app.window.driver import Button, cancel, cells, chosen, drives, message, press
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

    def press_enter(preview):
        assert "2 more MSAG rows would overlap" in preview.verdict.text()
        assert cells(preview.harm, "record", "harm") == [
            ("MSAG row: 1-99 OAK ST, ADA, ESN 101", "would overlap 51-61 OAK ST, ADA, ESN 101")
        ]
        assert cells(preview.records, "goes_to") == [("Carrier",)]
        QTest.keyClick(preview.focusWidget(), Qt.Key.Key_Return)

    def find_it_as_left(editor):
        assert (editor.values.typed()[Field.HIGH], editor.note.text()) == ("61", "New houses")
        cancel(editor)

    bea.menu("Insert an MSAG row…", written(**row, note="New houses"), press_enter, find_it_as_left)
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


def test_withdrawing_a_change_brings_back_the_fix_that_it_replaced_and_what_rested_on_that(cy):
    def decisions():
        return [decision for (decision,) in cells(cy.pages.fixes.table, "decision")]

    cy.click("FixesPage: Accept all safe")
    cy.click_row(cy.pages.fixes.table, 0)
    cy.menu("Change what is selected…", written(to_left="61"), previewed())
    assert decisions() == ["rejected", "accepted", ""]
    assert cy.status.endswith("Without fix 1, fix 3 falls away too.")
    cy.do(lambda: cy.window.decisions.withdraw([1]))
    assert decisions() == ["accepted"] * 3
    cy.menu("Undo")
    assert decisions() == ["rejected", "accepted", ""]
    cy.menu("Undo")
    assert decisions() == ["accepted"] * 3


def test_a_split_is_fitted_to_an_earlier_one_and_withdrawn_with_it(bea):
    for at, esn in (("50", "202"), ("80", "303")):
        bea.do(
            lambda: bea.window.changes.of_features(Source.MSAG, np.array([0])),
            written("Split", low=at, esn=esn),
            previewed(""),
        )
    ranges = apply_edits(bea.session.run.snapshot, edits_of(bea.session.chosen())).snapshot.records(Source.MSAG)
    assert ranges[["low", "esn"]].to_numpy().tolist() == [[1, "101"], [1, "101"], [50, "202"], [80, "303"]]
    bea.do(lambda: bea.window.decisions.withdraw([1]), message("2. Split the MSAG row", Button.Yes))
    assert bea.session.ledger.changes == ()
    bea.menu("Undo")
    assert len(bea.session.ledger.changes) == 2


def test_accepting_withdrawing_and_undoing_each_compare_once_and_in_a_job(bea, monkeypatch):
    on_interface_thread = []

    def noted(run, ledger):
        on_interface_thread.append(threading.current_thread() is threading.main_thread())
        return heeding(run, ledger)

    monkeypatch.setattr("app.session.session.heeding", noted)
    bea.do(lambda: bea.window.changes.of_features(Source.MSAG, np.array([1])), written("Delete"), previewed())
    assert bea.status.startswith("Accepted as your change 1.")
    bea.do(lambda: (bea.window.decisions.withdraw([1]), bea.window.jobs.cancel()))
    assert (actions(bea), bea.status) == ([], "Withdrew 1 change.")
    bea.menu("Undo")
    assert (len(actions(bea)), on_interface_thread) == (1, [False] * 3)
