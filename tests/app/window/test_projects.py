import shutil
from contextlib import closing
from dataclasses import fields, replace
from pathlib import Path

from PySide6.QtCore import Qt

from app.project.store import Marks, Project
from geocoder.gis.files import GisFiles
from msag.compare.inputs import Inputs
from tests.app.window.driver import Button, cancel, cells, chosen, drives, message, name_file
from tests.counties import ali_file, road, write_gis, write_lines

FORMAT_1 = Path(__file__).parents[1] / "project" / "format-1.msagsync"


def accept_a_fix(driver):
    driver.menu("Fixes")
    driver.click("FixesPage: Accept")


def decisions_in(path):
    with closing(Project(path)) as project:
        return list(project.marks(Marks.DECISIONS).values())


@drives("Save project", "Save project as…")
def test_saving_asks_where_once_and_then_keeps_every_change(ada, out):
    ada.menu("Save project", cancel)
    assert ada.window.windowTitle() == "Unsaved project – MSAG Sync"
    ada.menu("Save project", chosen(out / "ada"))
    assert ada.window.windowTitle() == "ada – MSAG Sync"
    accept_a_fix(ada)
    assert decisions_in(out / "ada.msagsync") == ["accepted"]
    ada.menu("Save project")
    assert ada.status == "Saved. Every change is saved as you make it."
    ada.menu("Save project as…", chosen(out / "copy.msagsync"))
    assert decisions_in(out / "copy.msagsync") == ["accepted"]


def test_a_name_without_its_suffix_still_asks_before_replacing_a_file(ada, out):
    write_lines(out / "ada.msagsync", "last year's")

    def name_it_and_give_up(dialog):
        name_file(dialog, out / "ada")
        cancel(dialog)

    ada.menu("Save project", name_it_and_give_up, message("already exists", Button.No))
    assert (out / "ada.msagsync").read_text(encoding="utf-8") == "last year's\n"


@drives("New project")
def test_unsaved_work_is_left_only_by_discarding_or_saving_it(ada):
    accept_a_fix(ada)
    ada.menu("New project", message("Save them?", Button.Cancel))
    ada.menu("New project", message("Save them?", Button.Save), cancel)
    ada.menu("Exit", message("Save them?", Button.Cancel))
    assert ada.window.isVisible()
    assert ada.session.accepted() == [1]
    ada.menu("New project", message("Save them?", Button.Discard))
    assert ada.session.results is None
    assert ada.pages.files.welcome.isVisible()
    assert not ada.window.edits.history.canUndo()


def test_a_project_saved_on_leaving_reopens_from_the_recent_list_and_runs(ada, out):
    accept_a_fix(ada)
    ada.menu("New project", message("Save them?", Button.Save), chosen(out / "ada.msagsync"))
    recent = ada.pages.files.welcome.recent
    assert recent.item(0).text() == f"ada   ({out.resolve()})"
    ada.click_row(recent, 0)
    ada.key(recent, Qt.Key.Key_Return)
    assert ada.pages.overview.isVisible()
    ada.menu("Fixes")
    assert cells(ada.pages.fixes.table, "fix", "decision") == [("1", "accepted"), ("2", "")]


@drives("Open project…", "Welcome: Open a project…")
def test_only_a_real_project_takes_the_place_of_the_open_one(driver, out):
    driver.menu("Save project", chosen(out / "empty.msagsync"))
    driver.menu("New project")
    driver.menu("Open project…", cancel)
    driver.menu("Open project…", chosen(write_lines(out / "notes.msagsync", "Milk " * 40)), message("notes.msagsync"))
    assert driver.session.project.path is None
    driver.click("Welcome: Open a project…", chosen(out / "empty.msagsync"))
    assert driver.window.windowTitle() == "empty – MSAG Sync"


def test_a_format_1_project_says_once_that_it_was_upgraded_and_keeps_its_marks(driver, out):
    write_gis(out, roads=[road("OAK ST")])
    ali_file(out, "5,OAK STREET", "5,ELM ST", "7,OAK ST")
    project = shutil.copyfile(FORMAT_1, out / "ada.msagsync")
    backup = out.resolve() / "ada.msagsync.format-1.bak"
    told = message(f"ada.msagsync was upgraded to this version's format.\n\nThe old file is kept as {backup}")
    driver.menu("Open project…", chosen(project), told)
    assert backup.read_bytes() == FORMAT_1.read_bytes()
    driver.menu("Fixes")
    assert cells(driver.pages.fixes.table, "decision") == [("accepted",)]
    driver.menu("Review")
    driver.choose(driver.pages.review.group, "Exceptions")
    assert cells(driver.pages.review.table, "street", "exception") == [("ELM ST", "Test line")]

    driver.menu("New project")
    (out / "county.gpkg").unlink()  # which spares a second run
    driver.menu("Open project…", chosen(project))


def test_a_chosen_layer_is_not_lost_unasked_by_any_way_out(driver, out):
    driver.menu("Save project", chosen(out / "other.msagsync"))
    driver.menu("New project")
    driver.drop(write_gis(out, roads=[road("OAK ST")], roads_new=[road("ELM ST")]))
    driver.choose(driver.pages.files.layer, "roads_new")
    stay = message("Save them?", Button.Cancel)
    for way in ("New project", "Try the sample county", "Exit"):
        driver.menu(way, stay)
    driver.menu("Open project…", chosen(out / "other.msagsync"), stay)
    driver.drop(out / "other.msagsync", answers=[stay])
    assert driver.session.inputs.gis.roads.name == "roads_new"


def test_any_setting_is_something_to_lose(driver):
    project = driver.session.project
    stay = message("Save them?", Button.Cancel)
    for gis in (GisFiles(crs="EPSG:2274"), GisFiles(profile="tennessee")):
        project.inputs = Inputs(gis=gis)
        driver.menu("New project", stay)
    project.inputs = Inputs()
    first = fields(project.limits)[0].name
    project.limits = replace(project.limits, **{first: getattr(project.limits, first) + 1})
    driver.menu("New project", stay)
    assert driver.session.project is project
