from datetime import date

import openpyxl
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.session.dates import us_date
from parsing.dates import us_day
from tests.app.window.driver import cells, chosen, drives, lines, message, typed
from tests.counties import write_lines


def paste_and_vet(driver, text):
    driver.menu("Street names")
    page = driver.pages.street_names
    page.typed.clear()
    QApplication.clipboard().setText(text)
    driver.key(page.typed, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    driver.click("StreetNamesPage: Vet the names")
    return page


@drives("Street names", "StreetNamesPage: Vet the names", "StreetNamesPage: Reserve…", "StreetNamesPage: Release")
def test_a_name_is_vetted_reserved_and_released_and_each_can_be_undone(bea, out):
    page = paste_and_vet(bea, "Elm Street\nRoe Ave\nOak Ct")
    assert cells(page.table, "verdict") == [("Taken",), ("Clear",), ("Conflict",)]
    assert page.message.text().startswith("3 names: 1 clear, 1 in conflict, 1 taken.")
    assert lines(page.details) == ["Elm Street", "Taken: ELM ST is taken (MSAG)."]
    assert not bea.button("StreetNamesPage: Reserve…").isEnabled()
    bea.click_row(page.table, 1)
    bea.click("StreetNamesPage: Reserve…", typed("Lark Farms"))
    assert cells(page.table, "verdict")[1] == ("Taken",)
    assert bea.session.has_unsaved_work
    paste_and_vet(bea, "Row Ln")
    assert cells(page.table, "conflicts") == [(f"Sounds like Roe Ave (reserved {us_day(date.today())}: Lark Farms).",)]
    bea.menu("Save project as…", chosen(out / "bea.msagsync"))
    bea.click_on(page.tabs.tabBar(), page.tabs.tabBar().tabRect(1).center())
    kept = [("Roe Ave", us_date(str(date.today())), "Lark Farms")]
    assert cells(page.reserved, "name", "reserved", "note") == kept
    bea.click("StreetNamesPage: Release")
    assert (cells(page.reserved, "name"), cells(page.table, "verdict")) == ([], [("Clear",)])
    bea.menu("Undo")
    assert cells(page.reserved, "name", "reserved", "note") == kept
    bea.menu("Undo")
    assert cells(page.reserved, "name") == []


@drives("StreetNamesPage: Open a list…", "StreetNamesPage: Export the verdicts…")
def test_a_plats_file_is_vetted_and_its_verdicts_exported(ada, out):
    ada.menu("Street names")
    page = ada.pages.street_names
    ada.click("StreetNamesPage: Vet the names", message("Type or paste at least one name"))
    plat = write_lines(out / "plat.csv", "Lot,Street name", "1,Maple Ct", "2,=Zephyr Ct", "3,South Oak Ct")
    ada.click("StreetNamesPage: Open a list…", chosen(plat))
    assert page.typed.toPlainText() == "Maple Ct\n=Zephyr Ct\nSouth Oak Ct"
    assert "No MSAG was given" in page.message.text()
    ada.click("StreetNamesPage: Export the verdicts…", chosen(out / "verdicts.xlsx"))
    sheet = openpyxl.load_workbook(out / "verdicts.xlsx").active
    rows = list(sheet.iter_rows(min_row=6))
    assert sheet.row_dimensions[8].height == 30  # two reasons
    assert [cell.value for cell in rows[0]] == ["Maple Ct", "Conflict", "Differs only by type from MAPLE AVE (roads)."]
    assert (rows[1][0].value, rows[1][0].data_type) == ("=Zephyr Ct", "s")


def test_verdicts_do_not_outlast_the_files_that_gave_them(ada):
    page = paste_and_vet(ada, "Zephyr Ct")
    ada.menu("Run the comparison")
    assert (cells(page.table, "name"), page.typed.toPlainText()) == ([], "Zephyr Ct")
    assert page.message.text().endswith("Vet the names again.")
