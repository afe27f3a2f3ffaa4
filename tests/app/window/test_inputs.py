import shutil
from pathlib import Path

from PySide6.QtCore import QSize

from app.window.pages.page import PageName
from tests.app.window.driver import Button, cancel, chosen, drives, message, pressed
from tests.counties import ali_file, write_lines


def listed(driver):
    entries = driver.pages.files.inputs
    return [entries.item(at).text().split(":")[0] for at in range(entries.count())]


@drives("Add files…", "Welcome: Add files…", "FilesPage: Add files…", "FilesPage: Remove")
def test_files_are_added_and_removed_one_by_one(driver, files):
    driver.menu("Add files…", cancel)
    driver.click("Welcome: Add files…", chosen(files.ali))
    assert driver.pages.files.advice.text() == "Not added yet: the GIS, the MSAG."
    assert not driver.pages.files.run_button.isEnabled()
    driver.click("FilesPage: Add files…", chosen(files.gis))
    assert driver.session.inputs.gis.gis == (files.gis.resolve(),)
    driver.click_row(driver.pages.files.inputs, 1)
    driver.click("FilesPage: Remove")
    assert driver.session.inputs.ali == ()
    driver.menu("Add files…", chosen(files.ali))
    assert listed(driver)[1:] == ["ALI"]


@drives("Add a folder…", "Welcome: Add a folder…", "FilesPage: Add a folder…")
def test_a_folder_brings_the_files_in_it(driver, tmp_path):
    extracts = []
    for at, name in enumerate(("att", "tds", "windstream")):
        (tmp_path / name).mkdir()
        extracts.append(
            write_lines(tmp_path / name / "ali.csv", "TN,NUMBER,STREET", f"555000000{at},5,OAK ST").resolve()
        )
    driver.menu("Add a folder…", cancel)
    driver.click("Welcome: Add a folder…", chosen(tmp_path / "att"))
    driver.click("FilesPage: Add a folder…", chosen(tmp_path / "tds"))
    driver.menu("Add a folder…", chosen(tmp_path / "windstream"))
    assert list(driver.session.inputs.ali) == extracts


@drives("FilesPage: Replace…")
def test_next_months_file_replaces_the_selected_one(driver, files, out):
    june = ali_file(out, "5,OAK ST", name="june.csv")
    driver.drop(files.ali)
    driver.click("FilesPage: Replace…", cancel)
    assert driver.session.inputs.ali == (files.ali.resolve(),)
    driver.click("FilesPage: Replace…", chosen(june))
    assert driver.session.inputs.ali == (june.resolve(),)


def test_next_months_gis_is_offered_in_place_of_the_older(driver, files, out):
    june = Path(shutil.copy(files.gis, out / "june.gpkg"))
    driver.drop(files.gis, files.ali)
    driver.drop(june, answers=[pressed("Replace", "Replace county.gpkg with june.gpkg?")])
    assert driver.session.inputs.gis.gis == (june.resolve(),)
    assert driver.session.can_run


def test_a_file_that_is_nothing_usable_gets_a_plain_message(driver, out):
    notes = write_lines(out / "notes.txt", "Remember the milk")
    driver.drop(notes, ali_file(out, "5,OAK ST"), answers=[message("notes.txt holds no GIS layers")])
    assert listed(driver) == ["ALI"]


def test_a_dropped_project_is_opened(driver, out):
    driver.menu("Save project", chosen(out / "ada.msagsync"))
    driver.menu("New project")
    driver.drop(out / "ada.msagsync")
    assert driver.window.windowTitle() == "ada – MSAG Sync"


@drives("Try the sample county", "Welcome: Try the sample county")
def test_the_sample_county_opens_on_its_overview_and_every_page_fits_a_laptop(driver):
    driver.click("Welcome: Try the sample county")
    assert driver.pages.overview.isVisible()
    assert len(driver.window.backdrops.underlay.imagery) == 1
    assert all(card.isEnabled() for card in driver.pages.overview.cards.values())
    for name in PageName:
        driver.menu(name.value)
        assert QSize(1366, 700).expandedTo(driver.window.minimumSizeHint()) == QSize(1366, 700)
    driver.menu("Fixes")
    driver.click("FixesPage: Accept all safe")
    assert driver.pages.fixes.standing.text().endswith("accepted: meets 98%")
    driver.menu("Try the sample county", message("Save them?", Button.Cancel))
    assert driver.pages.fixes.isVisible()
