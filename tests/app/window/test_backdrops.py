import shutil
import threading
from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from app.backdrop.geotiff import GeoTiff
from app.project.map_layers import MapLayer
from app.project.store import Project
from app.window.map.printing import sheet_of
from app.window.map.view import MapView
from parsing.errors import InputError
from tests.app.backdrop.pictures import NORTHWEST, SOUTHEAST, placing, write_tiff
from tests.app.window.driver import Button, chosen, drives, lines, message, press, pressed
from tests.app.window.map.mouse import click
from tests.counties import area, degrees, write_gis, write_layer


@pytest.fixture
def ortho(tmp_path):
    (tmp_path / "county" / "flight").mkdir(parents=True)
    return write_tiff(tmp_path / "county" / "flight" / "ortho.tif")


@pytest.fixture
def parcels(tmp_path):
    return write_layer(tmp_path / "parcels.shp", "parcels", [area(-80, 20, -10, 80, PIN="12-7", ACRES="one")])


def aim(driver, view):
    view.look_at(*driver.session.results.scene.gis.ground.metres(*degrees(0, 0)), 1)
    view.redraw()
    return view


def on_screen(driver, view):
    view.repaint()
    driver.until(lambda: not view.photographer.is_busy)
    return view.grab().toImage()


def colour(image, east, north):
    return image.pixelColor(image.width() // 2 + east, image.height() // 2 - north).getRgb()[:3]


def open_map(driver):
    driver.menu("Map")
    return aim(driver, driver.pages.map.map)


def listed(driver):
    items = driver.pages.map.switches.list
    return [items.item(at).text() for at in range(items.count())]


@drives("Add imagery…", "MapPage: Remove")
def test_imagery_is_added_switched_and_removed_and_the_results_stand(ada, ortho):
    results = ada.session.results
    view = open_map(ada)
    bare = on_screen(ada, view)
    ada.menu("Add imagery…", chosen(ortho))
    shown = on_screen(ada, view)
    assert [colour(shown, -40, 40), colour(shown, 40, -40)] == [NORTHWEST, SOUTHEAST]
    switches = ada.pages.map.switches
    ada.key(switches.list, Qt.Key.Key_Space)
    assert colour(on_screen(ada, view), -40, 40) == colour(bare, -40, 40)
    ada.key(switches.list, Qt.Key.Key_Space)
    assert colour(on_screen(ada, view), -40, 40) == NORTHWEST
    ada.click("MapPage: Remove")
    assert (listed(ada), colour(on_screen(ada, view), -40, 40)) == ([], colour(bare, -40, 40))
    assert ada.session.results is results and not ada.session.is_stale and ortho.exists()


@drives("Add a folder of imagery…")
def test_any_map_in_the_window_has_the_imagery_and_a_picture_waits_for_it(ada, ortho):
    ada.menu("Add a folder of imagery…", chosen(ortho.parent))
    view = MapView()
    view.setParent(QDialog(ada.window))
    view.set_scene(ada.session.results.scene)
    picture = view.picture(aim(ada, view).view, 2).image
    assert colour(picture, -40, 40) == NORTHWEST
    beside_the_road = [colour(picture, 30, north) for north in range(-6, 7)]
    assert max(map(min, beside_the_road)) > 200, "the road has a pale casing"


def test_the_map_goes_on_while_the_imagery_is_being_read(ada, ortho, monkeypatch):
    may_read = threading.Event()
    read = GeoTiff.read
    monkeypatch.setattr(GeoTiff, "read", lambda *given: may_read.wait(30) and read(*given))
    view = open_map(ada)
    ada.drop(ortho)
    assert colour(view.grab().toImage(), -40, 40) != NORTHWEST
    may_read.set()
    assert colour(on_screen(ada, view), -40, 40) == NORTHWEST


def test_dropped_imagery_is_no_input_and_bad_imagery_is_explained(ada, ortho, tmp_path):
    inputs = ada.session.inputs
    ortho.with_suffix(".tfw").touch()
    ada.drop(ortho, ortho.with_suffix(".tfw"))
    (tmp_path / "bad.tif").write_text("<VRTDataset/>", encoding="utf-8")
    ada.drop(tmp_path / "bad.tif", answers=[message("bad.tif is not a TIFF")])
    far = write_tiff(tmp_path / "far.tif", transform=placing(at=(90_000, 0)))
    ada.drop(far, answers=[message("far.tif lies nowhere near your roads")])
    assert (listed(ada), ada.session.inputs) == (["ortho", "far"], inputs)


def test_parcels_dropped_on_the_map_are_drawn_with_the_chosen_label(ada, parcels):
    view = open_map(ada)
    bare = on_screen(ada, view)
    ada.drop(parcels, parcels.with_suffix(".dbf"), answers=[pressed("Only show it")])
    labeled = on_screen(ada, view)
    field = ada.pages.map.switches.label_field
    assert field.currentText() == "Label: PIN"
    ada.choose(field, "No labels")
    outlined = on_screen(ada, view)

    def differs(image, easts):
        return any(colour(image, east, 50) != colour(bare, east, 50) for east in easts)

    edge, middle = range(-82, -78), range(-55, -35)
    assert [differs(labeled, middle), differs(outlined, middle), differs(outlined, edge)] == [True, False, True]
    assert not ada.session.is_stale
    with pytest.raises(InputError, match="never changed"):
        ada.session.writing([parcels], print)(None)


@drives("Add a reference layer…")
def test_one_layer_of_a_file_is_chosen(ada, tmp_path):
    gis = write_gis(tmp_path, lakes=[area(0, 0, 9, 9, NAME="Mud")], tax_parcels=[area(0, 0, 9, 9, PIN="1")])
    ada.menu("Add a reference layer…", chosen(gis), lambda dialog: press(dialog, Button.Ok))
    assert ada.session.project.map_layers.all() == [MapLayer(gis / "tax_parcels", is_imagery=False, label="PIN")]


def test_a_project_remembers_its_layers_when_it_is_moved_and_says_which_is_gone(ada, ortho, parcels, tmp_path):
    project = Project()
    project.inputs = ada.session.inputs
    project.map_layers.keep([MapLayer(ortho, is_imagery=True), MapLayer(parcels, is_imagery=False, is_shown=False)])
    project.save_as(tmp_path / "county" / "ada.msagsync").close()
    moved = shutil.move(tmp_path / "county", tmp_path / "moved")
    parcels.unlink()
    ada.drop(tmp_path / moved / "ada.msagsync")
    assert colour(on_screen(ada, open_map(ada)), -40, 40) == NORTHWEST
    assert listed(ada) == ["ortho", "parcels (not found)"]
    switches = ada.pages.map.switches
    assert f"parcels.shp was not found. It was in {tmp_path}." in switches.problem.text()
    assert switches.list.item(1).checkState() == Qt.CheckState.Unchecked
    ada.menu("New project")
    assert listed(ada) == []


def test_a_pan_slides_the_imagery_with_the_roads_before_more_is_read(ada, ortho):
    view = open_map(ada)
    ada.drop(ortho)
    on_screen(ada, view)
    view.look_at(*np.add((view.view.x, view.view.y), (60, -60)), 1)
    slid = view.grab().toImage()
    assert [colour(slid, -65, 65), colour(slid, -50, 50)] == [NORTHWEST, SOUTHEAST]


def note_on_paper(driver):
    return sheet_of(open_map(driver), "Oak", "", date.today()).note


def test_what_has_moved_is_said_to_be_not_found_and_a_sheet_notes_it(ada, tmp_path):
    project = Project()
    project.inputs = ada.session.inputs
    gone = [MapLayer(tmp_path / "flight", is_imagery=True), MapLayer(tmp_path / "tax.gpkg" / "lots", is_imagery=False)]
    project.map_layers.keep([*gone, MapLayer(tmp_path / "off.sid", is_imagery=True, is_shown=False)])
    project.save_as(tmp_path / "ada.msagsync").close()
    ada.drop(tmp_path / "ada.msagsync")
    backdrop = ada.window.backdrops.backdrop
    said = [backdrop.problem(layer).partition(" Connect")[0] for layer in backdrop.layers]
    assert said == [f"{name} was not found. It was in {tmp_path}." for name in ("flight", "tax.gpkg", "off.sid")]
    assert note_on_paper(ada) == "Could not be read, and is not shown: flight, lots."


def test_a_sheet_notes_imagery_that_fails_while_it_is_drawn(ada, ortho):
    ada.drop(ortho)
    assert note_on_paper(ada) == ""
    ortho.write_bytes(b"cut")
    assert note_on_paper(ada) == "Could not be read, and is not shown: some of the imagery."


def test_layers_of_one_name_are_told_apart(ada, parcels, tmp_path):
    other = write_layer(tmp_path / "tax.gpkg", "parcels", [area(0, 0, 9, 9, PIN="1")])
    for path in (parcels, other):
        ada.menu("Add a reference layer…", chosen(path))
    assert listed(ada) == ["parcels.shp", "tax.gpkg/parcels"]


def test_a_clicked_parcel_is_described_in_plain_text_while_it_is_shown(ada, tmp_path):
    path = write_layer(tmp_path / "lots.gpkg", "lots", [area(-80, 20, -10, 80, OWNER="SMITH", PIN="<b>7", ACRES=2)])
    view = open_map(ada)
    ada.menu("Add a reference layer…", chosen(path))
    spot = (view.view.x - 40, view.view.y + 50)
    click(view, *spot)
    assert "lots: PIN <b>7; ACRES 2" in lines(ada.pages.map.details)
    ada.key(ada.pages.map.switches.list, Qt.Key.Key_Space)
    click(view, *spot)
    assert "ACRES" not in ada.pages.map.details.toPlainText()
