import openpyxl
import pandas as pd
import pyogrio
from PySide6.QtCore import QObject, Qt, QUrl, Slot
from PySide6.QtGui import QDesktopServices
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from app.project.store import Marks
from tests.app.window.driver import Button, cancel, chosen, drives, message, name_file, press, retype
from tests.counties import ali_file, block, write_gis, write_lines


def rows(path, *columns):
    return pd.read_csv(path, dtype=str)[list(columns)].to_numpy().tolist()


class Desktop(QObject):
    opened = None

    @Slot(QUrl)
    def open(self, url):
        self.opened = url


@drives("Match report…", "Toolbar: Export report…", "StatusBar: Open it")
def test_the_report_is_written_announced_and_opened(ada, out):
    ada.menu("Match report…", cancel)
    ada.menu("Match report…", chosen(out / "report.pdf"), message("report.pdf must end in .xlsx."))
    assert list(out.iterdir()) == []
    ada.click("Toolbar: Export report…", chosen(out / "report"))
    assert ada.status == f"Wrote {out / 'report.xlsx'}."
    summary = openpyxl.load_workbook(out / "report.xlsx")["Summary"]
    assert ("ALI to roads", 0.2, "No", 4, 5) in [row[:5] for row in summary.values]
    desktop = Desktop()
    QDesktopServices.setUrlHandler("file", desktop, "open")
    ada.click("StatusBar: Open it")
    QDesktopServices.unsetUrlHandler("file")
    assert desktop.opened == QUrl.fromLocalFile(out / "report.xlsx")


@drives("Results as CSV…")
def test_the_csv_files_hold_every_records_result(ada, out):
    ada.menu("Results as CSV…", cancel)
    ada.menu("Results as CSV…", chosen(out))
    assert rows(out / "ali_roads.csv", "number", "result")[:2] == [["5", "match"], ["7", "name"]]


@drives("Work orders…", "FixesPage: Export work orders…", "Corrected copies…")
def test_work_orders_and_copies_are_made_from_the_accepted_fixes_alone(ada, out):
    ada.menu("Work orders…", message("The work orders are made from the fixes that you accept."))
    ada.menu("Corrected copies…", message("The corrected copies are made from the fixes that you accept."))
    ada.menu("Fixes")
    ada.click("FixesPage: Accept")
    ada.click("FixesPage: Export work orders…", chosen(out))
    assert rows(out / "ali_corrections.csv", "number", "after_street") == [["7", "OAK ST"], ["9", "OAK ST"]]
    ada.menu("Corrected copies…", chosen(out))
    assert rows(out / "corrected_ali.csv", "STREET")[1:4] == [["OAK ST"], ["OAK ST"], ["MAPLE AVENUE"]]


def ordered(folder):
    """Return the fixes that each part of a work order asks for, checking the workbook against the CSV files."""
    parts = {"MSAG change request": "msag_change_request.csv", "ALI corrections": "ali_corrections.csv"}
    msag, ali = (pd.read_csv(folder / name, dtype=str) for name in parts.values())
    sheets = pd.read_excel(folder / "carrier_work_order.xlsx", list(parts), dtype=str, engine="openpyxl")
    assert [sheet["Cured by fix"].dropna().tolist() for sheet in sheets.values()] == [list(msag.fixes), list(ali.fixes)]
    roads = pyogrio.read_arrow(folder / "gis_work_order.gpkg", layer="proposed_road_edits")[1]
    return {"msag": list(msag.fixes), "ali": list(ali.fixes), "roads": roads["fix"].to_pylist()}


def test_a_work_order_holds_no_msag_insert_that_was_not_accepted(cy, out):
    cy.accept_fix(1)
    cy.click("FixesPage: Export work orders…", chosen(out))
    assert ordered(out) == {"msag": [], "ali": [], "roads": [1]}
    cy.accept_fix(3)
    cy.click("FixesPage: Export work orders…", chosen(out))
    assert ordered(out) == {"msag": ["3"], "ali": [], "roads": [1]}
    request = rows(out / "msag_change_request.csv", "action", "after_street", "after_low", "after_high")
    assert request == [["insert", "ELM ST", "1", "51"]]
    assert cy.status == f"Wrote {out}."


def test_an_msag_insert_is_left_out_of_the_exports_without_the_fix_that_it_needs_and_they_say_so(cy, out):
    left_out = "Fix 3 is left out until fix 1 is accepted too."
    cy.session.project.set_marks(Marks.DECISIONS, {cy.session.run.plan.fixes.key[3]: "accepted"})
    cy.menu("Work orders…", message(left_out))
    cy.accept_fix(2)
    cy.menu("Work orders…", chosen(out))
    assert ordered(out) == {"msag": [], "ali": ["2"], "roads": []}
    assert cy.status == f"{left_out} Wrote {out}."
    cy.menu("Corrected copies…", chosen(out))
    assert rows(out / "corrected_msag.csv", "STREET") == [["OAK ST"]]
    assert cy.status == f"{left_out} Wrote {out}."


def test_the_right_record_is_corrected_after_the_ali_is_saved_in_another_order(driver, tmp_path, out):
    gis = write_gis(tmp_path, roads=[block("OAK ST", 0), block("ELM ST", 0, y=300)])
    ali = ali_file(tmp_path, "5,OAK STREET", "7,ELM ST")
    driver.run(gis, ali)
    driver.menu("Fixes")
    driver.accept_fix(1)
    header, oak, elm = ali.read_text(encoding="utf-8").splitlines()
    write_lines(ali, header, elm, oak)
    driver.menu("Corrected copies…", chosen(out))
    corrected = [["5550000001", "5", "OAK ST"], ["5550000002", "7", "ELM ST"]]
    assert rows(out / "corrected_ali.csv", "TN", "NUMBER", "STREET") == corrected
    driver.menu("Run the comparison")
    driver.menu("Corrected copies…", chosen(out))
    assert rows(out / "corrected_ali.csv", "TN", "NUMBER", "STREET") == corrected[::-1]


@drives("MSAG built from the roads…", "MSAG built from the points…")
def test_an_msag_is_built_from_the_layer_and_in_the_format_chosen(bea, out):
    def as_csv(dialog):
        kinds = dialog.findChild(QComboBox, "fileTypeCombo")
        QTest.keyClick(kinds, Qt.Key.Key_Down)
        name_file(dialog, out / "roads")

    bea.menu("MSAG built from the roads…", cancel)
    bea.menu("MSAG built from the roads…", as_csv)
    assert rows(out / "roads.csv", "STREET", "LOW", "HIGH") == [["OAK ST", "1", "99"]]
    bea.menu("MSAG built from the points…", chosen(out / "points.csv"))
    assert rows(out / "points.csv", "HIGH")[-1] == ["501"]


@drives("Quality findings…", "QualityPage: Export findings…")
def test_the_findings_are_written_with_their_report(ada, out):
    ada.menu("Quality findings…", cancel)
    ada.menu("Quality")
    ada.click("QualityPage: Export findings…", chosen(out))
    assert ada.status == f"Wrote {out / 'quality_report.xlsx'}."
    assert rows(out / "findings.csv", "check", "layer")[0] == ["required_layer", "Address points"]


@drives("GIS in the standard's schema…", "QualityPage: Submission…")
def test_the_submission_carries_the_agency_that_was_typed(ada, out):
    ada.menu("Quality")
    assert ada.pages.quality.no_standard.isVisible()
    ada.click("QualityPage: Submission…", cancel)

    def kentucky(form):
        form.standard.setCurrentText("Kentucky")
        form.kind.setCurrentText("GeoPackage")
        retype(form.agency, "ada.example")
        press(form, Button.Ok)

    def remembered(form):
        assert form.choices() == ("ada.example", "kentucky", ".gpkg")
        press(form, Button.Ok)

    ada.menu("GIS in the standard's schema…", kentucky, chosen(out / "state.gpkg"), message("not ready to submit"))
    roads = pyogrio.read_arrow(out / "state.gpkg", layer="RoadCenterline")[1]
    assert roads["DiscrpAgID"].to_pylist() == ["ada.example"] * 3
    assert "state.gpkg, and its to-do list" in ada.status
    ada.menu("GIS in the standard's schema…", remembered, cancel)
