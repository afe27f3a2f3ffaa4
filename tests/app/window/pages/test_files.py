from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from tests.app.window.driver import retype
from tests.counties import area, road, write_gis, write_lines


def column_for(driver, role):
    boxes = driver.pages.files.columns.findChildren(QComboBox)
    (box,) = (box for box in boxes if box.accessibleName() == role and box.isVisible())
    return box


def test_a_column_is_chosen_by_hand_and_can_be_recognized_again(driver, out):
    driver.drop(write_lines(out / "ali.csv", "TN,NUMBER,STREET,RTG", "5550000001,5,OAK ST,X9"))
    assert column_for(driver, "ESN").currentText() == "(none)"
    driver.choose(column_for(driver, "ESN"), "RTG")
    assert driver.session.inputs.gis.fields == {"ali.esn@ali.csv": "RTG"}
    driver.choose(column_for(driver, "ESN"), "(recognize it again)")
    assert driver.session.inputs.gis.fields == {}


def test_two_likely_layers_are_settled_on_the_page(driver, out):
    page = driver.pages.files
    driver.drop(write_gis(out, roads=[road("OAK ST")], roads_new=[road("ELM ST")]))
    assert "More than one layer" in page.problem.text()
    assert page.advice.text() == "Put right the file that needs attention."
    driver.choose(page.layer, "roads_new")
    assert driver.session.inputs.gis.roads.name == "roads_new"
    assert page.run_button.isEnabled()


def test_the_standard_and_the_coordinate_system_are_stored(driver, files):
    page = driver.pages.files
    driver.drop(files.ali)
    driver.choose(page.profile, page.profile.itemText(page.profile.findData("tennessee")))
    retype(page.crs, " EPSG:2274")
    driver.key(page.crs, Qt.Key.Key_Return)
    assert (driver.session.inputs.gis.profile, driver.session.inputs.gis.crs) == ("tennessee", "EPSG:2274")


def test_a_doubt_about_the_reading_heads_the_files_and_the_overview(driver, out):
    gis = write_gis(out, roads=[road("OAK ST", esn="")], hydrants=[area(0, 0, 9, 9, SIZE=1)])
    driver.drop(gis, write_lines(out / "ali.csv", "NUMBER,STREET,ESN,NOTES", "5,OAK ST,101,"))
    page = driver.pages.files
    assert not page.doubts.isVisible()
    driver.menu("Run the comparison")
    overview = driver.pages.overview
    assert overview.doubts.isVisible() and overview.headline.text().startswith("Cannot tell")
    assert overview.cards["ali_roads"].standing.text() == "Without the ESN · 0 fail"
    driver.menu("Files")
    assert page.doubts.message.text().startswith("• The ESN in ali.csv is not being compared")
    assert page.left_out.text() == "Left out, as no layer that is compared or checked: county.gpkg/hydrants."
