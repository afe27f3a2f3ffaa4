import re

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QLabel

from app.session.session import Session
from app.window.map.canvas import Canvas
from parsing.columnar.progress import silent
from tests.app.window.conftest import _show
from tests.app.window.driver import Button, cancel, cells, chosen, drives, lines, message, press, pressed, retype
from tests.counties import ali_file, area, block, degrees, msag_file, point, road, write_gis

OAK = [point(10, "OAK ST"), point(30, "OAK ST"), point(50, "OAK ST", at=(190, -15))]


def worked_out(*paths):
    session = Session()
    session.add(list(paths), silent)
    session.synchronize(silent)
    return session


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    """OAK ST runs east and ends at number 50. ELM ST leaves its west end northward."""
    folder = tmp_path_factory.mktemp("assigning")
    roads = [road("OAK ST", (1, 49), (2, 50)), road("ELM ST", line=((0, 0), (0, 200)))]
    roads += [road(name, (0, 0), (0, 0), ((x, -100), (x, -60))) for name, x in (("ASH CT", 40), ("YEW CT", 160))]
    roads += [road("ELM ST", line=((3000, 0), (3000, 200)), town="BEA")]
    points = [each | {"STATE": "TN", "ZIP": "38242"} for each in OAK]
    zones = [area(-500, -500, 900, 500, ESN="101", FIRE="Ada Fire")]
    gis = write_gis(folder, roads=roads, points=points, esn_zones=zones)
    return worked_out(gis, ali_file(folder, "10,OAK ST"), msag_file(folder, "OAK ST,1,50,B", "ELM ST,1,99,B"))


def opened(driver, session):
    _show(driver, session).menu("Assign")
    return driver.pages.assign


def click_ground(driver, east, north):
    view = driver.pages.assign.map
    ground = driver.session.results.snapshot.gis.ground
    view.look_at(*ground.metres(*degrees(100, 0)), scale=0.5)
    across, down = view.view.to_screen(*ground.metres(*degrees(east, north)))
    driver.click_on(view, QPoint(round(across), round(down)))


def type_in(driver, field, text):
    retype(field, text)
    driver.key(field, Qt.Key.Key_Return)


def accepting(*afterwards):
    def answer(dialog):
        assert [each for (each,) in cells(dialog.records, "afterwards")] == list(afterwards)
        press(dialog, Button.Ok)

    return answer


def giving_details(dialog):
    retype(dialog.fields["agency"], "Ada 911")
    retype(dialog.fields["contact"], "555-0100")
    press(dialog, Button.Ok)


def text_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@drives("Assign", "AssignPage: Accept…", "AssignPage: Notice…")
def test_a_click_becomes_a_point_a_longer_range_an_msag_row_an_order_and_a_notice(driver, county, out):
    page = opened(driver, county)
    click_ground(driver, 216, -15)
    assert page.proposal.headline.text() == "54 OAK ST"
    assert lines(page.proposal.details)[-4:] == ["ESN", "101", "Fire", "Ada Fire"]
    changes = ["52-54 even OAK ST, ADA, ESN 101", "right to 54", "54 OAK ST, ADA, ESN 101"]
    driver.click("AssignPage: Accept…", accepting(*changes))
    assert cells(page.table, "address", "status") == [("54 OAK ST", "Not sent (your change 1)")]

    driver.click("AssignPage: Notice…", pressed("Fill them in…"), giving_details, chosen(out / "notice.pdf"))
    [notice] = text_of(out / "notice.pdf")
    assert notice.startswith("54 OAK ST") and "Fire Ada Fire" in notice
    assert re.search("Mailing address 54 OAK ST, _+, TN 38242 911 community ADA", notice)
    assert "Responder zone (ESN) 101" in notice and "not a number to dial" in notice
    assert "Issued by Ada 911 Questions 555-0100" in notice

    (out / "orders").mkdir()
    driver.menu("Work orders…", chosen(out / "orders"))
    orders = [text for path in (out / "orders").rglob("*.pdf") for text in text_of(path)]
    assert "OAK ST 52 54 E ADA TN 101" in " ".join(orders)

    driver.menu("Save project", chosen(out / "county.msagsync"))
    driver.session.send()
    driver.do(page.present)
    assert cells(page.table, "status") == [("Requests 1, 2",)]
    assert not driver.button("AssignPage: Withdraw").isEnabled()


@drives("AssignPage: Withdraw", "AssignPage: Start over")
def test_an_accepted_number_is_reserved_until_it_is_undone_or_withdrawn(driver, county):
    page = opened(driver, county)

    def proposed():
        click_ground(driver, 40, -15)
        return page.proposal.headline.text()

    assert proposed() == "20 OAK ST"
    driver.click("AssignPage: Accept…", cancel)
    assert cells(page.table, "address") == []
    driver.click("AssignPage: Accept…", accepting("20 OAK ST, ADA, ESN 101"))
    assert proposed() in ("18 OAK ST", "22 OAK ST")
    driver.menu("Undo")
    driver.click("AssignPage: Accept…", message("altered this proposal"))
    assert page.proposal.headline.text() == "20 OAK ST"
    driver.menu("Redo")
    driver.click("AssignPage: Withdraw")
    assert proposed() == "20 OAK ST"
    driver.click("AssignPage: Start over")
    assert not driver.button("AssignPage: Accept…").isEnabled()


@drives("AssignPage: Driveway", "AssignPage: Take back a click")
def test_the_driveway_or_a_choice_decides_a_corner(driver, county):
    page = opened(driver, county)
    click_ground(driver, 24, 20)
    assert page.proposal.headline.text() == "11 OAK ST"
    driver.click("AssignPage: Driveway")
    click_ground(driver, 0, 25)
    assert page.proposal.headline.text() == "14 ELM ST"
    driver.click("AssignPage: Take back a click")
    assert page.proposal.headline.text() == "11 OAK ST"
    driver.choose(page.proposal.alternatives, "12 ELM ST")
    assert page.proposal.headline.text() == "12 ELM ST"
    type_in(driver, page.street, "Oak Street")
    type_in(driver, page.number, "10")
    assert "10 OAK ST is in use" in page.proposal.details.toPlainText()
    assert not driver.button("AssignPage: Accept…").isEnabled()


def test_a_row_of_lots_is_one_change_with_a_notice_for_each(driver, county, out):
    page = opened(driver, county)
    driver.choose(page.task, "A row of lots")
    click_ground(driver, 28, -15)
    click_ground(driver, 52, -15)
    driver.do(lambda: page.lot_count.setValue(3))
    driver.click("AssignPage: Accept…", accepting(*(f"{number} OAK ST, ADA, ESN 101" for number in (14, 20, 26))))
    driver.click("AssignPage: Notice…", pressed("Leave them blank"), chosen(out / "notices.pdf"))
    assert [text[:9] for text in text_of(out / "notices.pdf")] == ["14 OAK ST", "20 OAK ST", "26 OAK ST"]


def test_a_road_is_drawn_and_its_lots_can_be_numbered_before_the_gis_has_it(driver, county):
    page = opened(driver, county)
    driver.choose(page.task, "A new road")
    driver.do(lambda: page.rule.setValue(1000))
    type_in(driver, page.street, "Wren Court")
    click_ground(driver, 150, 3)
    click_ground(driver, 150, 80.5)
    rows = ["101-149 odd WREN CT, ADA, ESN 101", "100-148 even WREN CT, ADA, ESN 101"]
    driver.click("AssignPage: Accept…", accepting(*rows, "101-149 / 100-148 WREN CT"))
    assert [(each.street, each.line.length) for each in page.map.new_roads] == [("WREN CT", pytest.approx(80.5, abs=1))]
    driver.choose(page.task, "One structure")
    click_ground(driver, 165, 64.5)
    assert page.proposal.headline.text() == "140 WREN CT"
    driver.click("AssignPage: Accept…", accepting("140 WREN CT, ADA, ESN 101"))
    assert cells(page.table, "address") == [("140 WREN CT",), ("100-149 WREN CT (road)",)]
    type_in(driver, page.finder, "140 Wren Court")
    assert driver.status == "The map shows 140 WREN CT, ADA."
    type_in(driver, page.finder, "120 Wren Ct")
    assert driver.status == "The map shows 100-149 WREN CT (road)."

    driver.click_row(page.table, 1)
    driver.click("AssignPage: Withdraw", message("2. Assign 140 WREN CT", Button.Yes))
    assert (cells(page.table, "address"), page.map.new_roads) == ([], [])


def test_a_second_segment_without_ranges_takes_the_place_of_the_first(driver, county):
    page = opened(driver, county)
    driver.choose(page.task, "A new road")
    for east, street in ((40, "ASH CT"), (160, "YEW CT"), (40, "ASH CT")):
        click_ground(driver, east, -80)
        assert page.proposal.headline.text().endswith(street)
    driver.click("AssignPage: Accept…", lambda dialog: press(dialog, Button.Ok))
    assert [(each.street, round(each.line.length)) for each in page.map.new_roads] == [("ASH CT", 40)]


def test_typed_coordinates_are_the_very_spot_that_enter_assigns(driver, county):
    page = opened(driver, county)
    longitude, latitude = degrees(40, -15)
    type_in(driver, page.finder, f"{latitude:.6f},{longitude:.6f}")
    assert len(page.map.marked) == 1
    driver.key(page.map, Qt.Key.Key_Return)
    assert page.proposal.headline.text() == "20 OAK ST"
    type_in(driver, page.finder, f"{latitude:.6f},{-longitude:.6f}")
    assert "nowhere near" in driver.status


def test_an_address_that_two_towns_have_is_asked_about(driver, county):
    page = opened(driver, county)
    before = page.map.view
    type_in(driver, page.finder, "51 Elm St")
    menu = QApplication.activePopupWidget()
    offered = {action.text(): action for action in menu.actions()}
    assert (sorted(offered), page.map.view) == (["51 ELM ST, ADA", "51 ELM ST, BEA"], before)
    driver.do(offered["51 ELM ST, BEA"].trigger)
    menu.close()
    assert driver.status == "The map shows 51 ELM ST, BEA."


@pytest.mark.parametrize(
    ("number", "warnings"),
    [
        ("20", ["The new address point 20 OAK ST, ADA, ESN 101 would fail Points to roads"]),
        ("14700", ["The new MSAG row 14700-14700 even OAK ST", "The new address point 14700 OAK ST"]),
    ],
)
def test_the_preview_says_what_would_itself_fail(driver, county, number, warnings):
    def warned(dialog):
        assert all(warning in dialog.verdict.text() for warning in warnings), dialog.verdict.text()
        cancel(dialog)

    page = opened(driver, county)
    click_ground(driver, 160, 15)
    type_in(driver, page.number, number)
    driver.click("AssignPage: Accept…", warned)


def test_without_points_the_range_is_ordered_and_the_number_stays_reserved(driver, tmp_path, out):
    gis = write_gis(tmp_path, roads=[road("OAK ST", (1, 49), (2, 50))])
    page = opened(driver, worked_out(gis, ali_file(tmp_path, "10,OAK ST")))
    click_ground(driver, 216, -15)
    driver.click("AssignPage: Accept…", accepting("54 OAK ST, ADA, ESN 101", "right to 54"))
    driver.menu("Fixes")
    assert cells(driver.pages.fixes.own.table, "action") == [("Assign 54 OAK ST",)]
    driver.menu("Save project", chosen(out / "county.msagsync"))
    assert [edit.after for item in driver.session.send() for edit in item.edits] == ["54"]
    driver.menu("Assign")
    click_ground(driver, 217, -15)
    assert page.proposal.headline.text() in ("52 OAK ST", "56 OAK ST")


@pytest.mark.parametrize("layers", [{"roads": [block("OAK ST", 0)]}, {"points": OAK}], ids=["roads", "points"])
def test_one_layer_is_enough_to_reserve_a_number(driver, tmp_path, layers):
    page = opened(driver, worked_out(write_gis(tmp_path, **layers)))
    type_in(driver, page.finder, "10 Oak St")
    assert driver.status.startswith("The map shows 10 OAK ST")
    click_ground(driver, 39, -15)
    assert page.proposal.headline.text() == "20 OAK ST"

    def without_rates(dialog):
        assert not any("rates" in each.text() for each in dialog.findChildren(QLabel) if each.isVisible())
        accepting("20 OAK ST, ADA, ESN 101")(dialog)

    driver.click("AssignPage: Accept…", without_rates)
    click_ground(driver, 39, -15)
    assert page.proposal.headline.text() in ("18 OAK ST", "22 OAK ST")


def test_the_map_writes_numbers_beside_a_row_that_runs_north_and_shows_the_neighbors(driver, county, monkeypatch):
    written = {}
    monkeypatch.setattr(Canvas, "label", lambda _, text, at, *args, **style: written.update({text: at}) or True)
    page = opened(driver, county)
    driver.choose(page.task, "A row of lots")
    for north in (60, 71, 82):
        click_ground(driver, 15, north)
    type_in(driver, page.street, "Elm St")
    type_in(driver, page.finder, "10 Oak St")
    written.clear()
    page.map.picture(page.map.view)
    assert "10" in written
    for tag in page.map.proposed:
        across, down = page.map.view.to_screen(tag.x, tag.y)
        assert written[tag.text].down == down and written[tag.text].across > across
