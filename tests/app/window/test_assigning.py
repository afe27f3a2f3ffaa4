import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from app.session.session import Session
from parsing.columnar.progress import silent
from tests.app.window.conftest import _show
from tests.app.window.driver import Button, cancel, cells, chosen, drives, lines, message, press, retype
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
    zones = [area(-500, -500, 900, 500, ESN="101", FIRE="Ada Fire")]
    gis = write_gis(folder, roads=roads, points=OAK, esn_zones=zones)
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


def text_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@drives("Assign", "AssignPage: Accept…", "AssignPage: Notice…")
def test_a_click_becomes_a_point_a_longer_range_an_msag_row_an_order_and_a_notice(driver, county, out):
    page = opened(driver, county)
    click_ground(driver, 216, -15)
    assert page.proposal.headline.text() == "54 OAK ST"
    assert lines(page.proposal.details)[-4:] == ["ESN", "101", "Fire", "Ada Fire"]
    changes = ["54-54 even OAK ST, ADA, ESN 101", "right to 54", "54 OAK ST, ADA, ESN 101"]
    driver.click("AssignPage: Accept…", accepting(*changes))
    assert cells(page.table, "address", "change") == [("54 OAK ST", "1")]

    driver.click("AssignPage: Notice…", chosen(out / "notice.pdf"))
    [notice] = text_of(out / "notice.pdf")
    assert notice.startswith("54 OAK ST") and "Fire Ada Fire" in notice

    (out / "orders").mkdir()
    driver.menu("Work orders…", chosen(out / "orders"))
    orders = [text for path in (out / "orders").rglob("*.pdf") for text in text_of(path)]
    assert "OAK ST 54 54 E ADA 101" in " ".join(orders)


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
    driver.click("AssignPage: Notice…", chosen(out / "notices.pdf"))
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
    assert [line.length for line in page.map.new_roads] == [pytest.approx(80.5, abs=1)]
    driver.choose(page.task, "One structure")
    click_ground(driver, 165, 64.5)
    assert page.proposal.headline.text() == "140 WREN CT"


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
