import threading

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor

from app.session import session
from msag.reports.rehearsal.words import VERDICT_COLOURS
from tests.app.window.driver import cells, chosen, drives, lines, retype
from tests.counties import ali_file
from tests.msag.rehearsal.counties import write_two_districts


@pytest.fixture
def page(driver, tmp_path):
    driver.run(*write_two_districts(tmp_path))
    driver.menu("Rehearsal")
    return driver.pages.rehearsal


@drives("Rehearsal", "RehearsalPage: Rehearse", "RehearsalPage: Whole county", "RehearsalPage: Export…")
def test_the_telephones_are_listed_by_cause_searched_mapped_and_exported(driver, page, out):
    assert not page.export_button.isEnabled()
    driver.click("RehearsalPage: Rehearse")
    assert page.heading.text() == "4 of 5 telephones may not route as they do today"
    assert cells(page.causes, "cause", "telephones")[:2] == [("All to look into", "4"), ("Another fire agency", "1")]
    assert cells(page.table, "verdict", "address") == [
        *(("Route changes", "151 OAK ST"), ("No route", "251 OAK ST")),
        *(("Not valid", "9 ELM ST"), ("Cannot tell", "50 OAK ST")),
    ]
    assert lines(page.details)[:2] == [
        "151 OAK ST: Another fire agency",
        "Fire changes from West Fire to East Fire. Its ESN is 101, and it lies in the area of ESN 102.",
    ]
    assert sorted(page.map.areas.names) == ["East Fire", "West Fire"]
    driver.choose(page.areas, "ESN areas")
    assert sorted(page.map.areas.names) == ["ESN 101", "ESN 102"]

    driver.click_row(page.table, 2)
    assert page.map.note == "This address cannot be placed on the map."
    driver.click("RehearsalPage: Whole county")
    page.map.redraw()
    place = page.map.telephones.set_index("verdict").loc["cannot_tell"]
    dot = QPoint(*map(round, page.map.view.to_screen(place.x, place.y)))
    assert page.map.grab().toImage().pixelColor(dot) == QColor(VERDICT_COLOURS["cannot_tell"])
    driver.click_on(page.map, dot)
    assert lines(page.details)[0] == "50 OAK ST: ESN is not on the map"

    driver.do(lambda: retype(page.search, "555-000-0001"))
    assert cells(page.table, "verdict", "address") == [("As today", "5 OAK ST")]
    driver.do(page.search.clear)
    driver.click_row(page.causes, 2)
    assert cells(page.table, "address") == [("251 OAK ST",)]
    assert page.map.telephones["verdict"].tolist() == ["no_route"]

    driver.click("RehearsalPage: Export…", chosen(out))
    assert sorted(path.name for path in out.iterdir()) == ["rehearsal_report.xlsx", "routing.csv", "routing.gpkg"]


@drives("Rehearse the cutover", "Rehearsal report…")
def test_it_runs_off_the_interface_thread_and_goes_stale_with_the_results(driver, page, tmp_path, out, monkeypatch):
    threads = []
    real = session.rehearse
    monkeypatch.setattr(session, "rehearse", lambda *given: threads.append(threading.get_ident()) or real(*given))
    driver.menu("Rehearse the cutover")
    assert threads and threading.get_ident() not in threads

    ali_file(tmp_path, "5,OAK ST")
    driver.menu("Rehearsal report…", chosen(out))
    assert driver.status.startswith("Made from the results on screen")
    assert "Route changes" in openpyxl.load_workbook(out / "rehearsal_report.xlsx").sheetnames
    driver.menu("Rehearse the cutover")
    assert page.heading.text() == "Every telephone would route as it does today"
    assert cells(page.table, "address") == []

    driver.menu("Run the comparison")
    assert page.heading.text() == "See where calls will go, before the cutover"
    assert page.map.areas is None and not driver.item("Rehearsal report…").isEnabled()
