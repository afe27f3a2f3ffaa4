import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from parsing.recognition.roles import role_label
from tests.app.window.driver import message, retype
from tests.counties import area, point, road, write_gis, write_layer, write_lines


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


def row_of(driver, role):
    """Return what a role's row shows: its column, the reason and the samples."""
    table = driver.pages.files.columns
    (at,) = (at for at in range(table.rowCount()) if table.item(at, 0).text() == role)
    return table.cellWidget(at, 1).currentText(), table.item(at, 2).text(), table.item(at, 3).text()


def is_in_sight(driver, box):
    return driver.pages.files.columns.viewport().rect().contains(box.geometry().center())


def two_esns(folder, name="ali.csv"):
    return write_lines(folder / name, "NUMBER,STREET,ESN,ESZ", "5,OAK ST,301,401", "7,OAK ST,302,402")


@pytest.mark.parametrize("answer", ["ESN", "ESZ"])
def test_a_run_that_stops_on_a_question_goes_to_its_row_and_takes_either_answer(driver, files, answer):
    page = driver.pages.files
    driver.run(*files)
    two_esns(files.ali.parent)
    driver.menu("Run the comparison", message("and they differ. Choose one under Columns."))
    assert page.isVisible() and page.inputs.currentItem().text() == "ALI: needs attention\nali.csv"
    assert row_of(driver, "ESN") == ("Choose…", "ESN or ESZ?", "ESN: 301 · 302   ESZ: 401 · 402")
    box = column_for(driver, "ESN")
    assert driver.window.focusWidget() is box and is_in_sight(driver, box)
    driver.choose(box, answer)
    assert not page.problem.isVisible()
    driver.click("FilesPage: Run the comparison")
    assert driver.session.results.snapshot.extracts["ali"].files[0].columns.chosen["esn"] == answer


def test_a_question_that_only_the_run_asks_is_shown_too(driver, files, monkeypatch):
    monkeypatch.setattr("app.session.previews.sample_of", lambda cells: cells.head(1))
    write_lines(files.ali, "NUMBER,STREET,ESN,ESZ", "5,OAK ST,301,301", "7,OAK ST,302,402")
    driver.drop(*files)
    driver.click("FilesPage: Run the comparison", message("both 'ESN' and 'ESZ'"))
    assert row_of(driver, "ESN")[:2] == ("Choose…", "ESN or ESZ?")


def test_a_choice_in_one_file_settles_the_question_in_another(driver, out):
    page = driver.pages.files
    msag = write_lines(out / "msag.csv", "STREET,LOW,HIGH,ESN,ESZ", "OAK ST,1,5,901,401", "OAK ST,7,9,902,402")
    driver.drop(two_esns(out), msag)
    driver.choose(column_for(driver, "ESN"), "ESZ")
    assert "needs attention" not in page.inputs.item(1).text()
    driver.click_row(page.inputs, 1)
    assert row_of(driver, "ESN")[0] == "ESZ"


def test_a_choice_keeps_the_file_the_place_and_the_focus(driver, files, out):
    page = driver.pages.files
    driver.run(files.gis, write_lines(files.ali, "SPARE,NUMBER,STREET", ",9,OAK ST"))
    driver.drop(two_esns(out, "tds.csv"))
    driver.click_row(page.inputs, 1)
    table = page.columns
    table.scrollToBottom()
    place = table.verticalScrollBar().value()
    box = table.cellWidget(table.rowCount() - 1, 1)
    box.setFocus()
    driver.key(box, Qt.Key.Key_Down)
    assert list(driver.session.inputs.gis.fields.values()) == ["SPARE"]
    assert page.inputs.currentRow() == 1
    assert table.verticalScrollBar().value() == place > 0
    assert driver.window.focusWidget() is box and is_in_sight(driver, box)


def test_each_column_says_why_and_a_suspect_is_one_step_away(driver, out):
    driver.drop(write_gis(out, roads=[road("OAK ST")]))
    driver.drop(
        write_lines(
            out / "ali.csv",
            "NUMBER,STREET,Q",
            *(f"{at // 2 + 1},OAK ST,{'' if at > 1 else 101 + at}" for at in range(6)),
        )
    )
    driver.click_row(driver.pages.files.inputs, 1)
    assert row_of(driver, "House number")[:2] == ("NUMBER", "by name and contents")
    assert row_of(driver, "Unit") == ("(none)", "could be Q", "Q: 101 · 102")
    assert is_in_sight(driver, column_for(driver, "Unit"))
    driver.key(column_for(driver, "Unit"), Qt.Key.Key_Up)
    assert row_of(driver, "Unit") == ("Q", "chosen by you", "101 · 102")


def test_a_chosen_column_that_is_gone_is_asked_for_again(driver, out):
    driver.drop(two_esns(out))
    driver.choose(column_for(driver, "ESN"), "ESZ")
    write_lines(out / "ali.csv", "NUMBER,STREET", "5,OAK ST")
    driver.drop(out / "ali.csv")
    assert row_of(driver, "ESN")[:2] == ("Choose…", "not found")
    driver.choose(column_for(driver, "ESN"), "(none)")
    assert not driver.pages.files.problem.isVisible()


def test_the_columns_of_a_file_of_aliases_can_be_chosen(driver, files, out):
    driver.drop(files.gis, write_lines(out / "aliases.csv", "ALIAS,STREET,Q", "OLD PIKE,OAK ST,MAPLE AVE"))
    driver.click_row(driver.pages.files.inputs, 1)
    driver.choose(column_for(driver, role_label("street")), "Q")
    driver.menu("Run the comparison")
    assert driver.session.results.snapshot.gis.aliases.street.tolist() == ["MAPLE AVE"]


def test_rival_layers_are_read_together_or_alone(driver, out):
    page = driver.pages.files
    driver.drop(write_gis(out, roads_2025=[road("OAK ST")], roads_2026=[road("ELM ST")]))
    assert page.problem.text().endswith("under Layer. If they are parts of the county, choose to read them together.")
    for choice, streets in (
        ("Together: roads_2025 and roads_2026", ["ELM ST", "OAK ST"]),
        ("roads_2025", ["OAK ST"]),
        ("Together: roads_2025 and roads_2026", ["ELM ST", "OAK ST"]),
    ):
        driver.choose(page.layer, choice)
        assert page.layer.currentText() == choice
        driver.menu("Run the comparison")
        assert sorted(driver.session.results.snapshot.gis.road_index.streets) == streets
        driver.menu("Files")


def test_a_doubt_and_a_coordinate_system_name_no_flag(driver, out):
    page = driver.pages.files
    driver.run(write_gis(out, roads=[road("OAK ST")], roads_old=[road("ELM ST")]))
    driver.menu("Files")
    assert page.doubts.message.text().endswith("choose the layer on the Files page.")
    points = write_layer(out / "points.shp", "points", [point(5, "OAK ST")], "EPSG:2274")
    points.with_suffix(".prj").unlink()
    driver.drop(points)
    assert "under Coordinate system on the Files page" in page.problem.text() and "--" not in page.problem.text()


def test_a_job_that_changes_no_input_does_not_describe_the_columns_again(driver, files):
    driver.drop(files.ali)
    cell = driver.pages.files.columns.item(0, 0)
    driver.do(lambda: driver.window.jobs.start(lambda progress: None))
    assert driver.pages.files.columns.item(0, 0) is cell
