import copy
import csv

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from app.project.store import Project
from app.session.session import Session
from parsing.columnar.progress import silent
from tests.app.window.driver import Button, cancel, cells, chosen, drives, lines, message, press, pressed, retype
from tests.counties import area, block, degrees, write_gis, write_lines

ROWS = ["5 Oak St", "7 Quarry Rd", "5 Main St", "7  quarry rd", "9 Quarry Rd", ""]
DISCARD = pressed("Discard the review", "you changed 1 row")
GO_BACK = pressed("Go back", "has not been written")


@pytest.fixture(scope="module")
def two_mains(tmp_path_factory):
    """MAIN ST is in two towns. There is only a GIS, so a run is quick."""
    roads = [block("OAK ST", 0), block("MAIN ST", 0, y=300), block("MAIN ST", 0, y=600, town="BEA", esn="202")]
    zones = [area(-50, -90, 250, 450, ESN="101"), area(-50, 450, 250, 700, ESN="202")]
    session = Session()
    session.add([write_gis(tmp_path_factory.mktemp("mains"), roads=roads, esn_zones=zones)], silent)
    session.synchronize(silent)
    return session


@pytest.fixture
def desk(driver, two_mains):
    session = copy.copy(two_mains)
    session.project = Project()
    session.project.inputs = two_mains.inputs
    driver.do(lambda: driver.window.workspace.adopt(session))
    return driver


@pytest.fixture
def source(out):
    return write_lines(out / "list.csv", "Permit,Address", *(f"P{at},{text}" for at, text in enumerate(ROWS, 1)))


@pytest.fixture
def page(desk, source):
    desk.menu("Geocode a file…", chosen(source))
    return desk.pages.lists


def results(page):
    return dict(cells(page.table, "row", "result"))


def go_to(desk, row):
    desk.click_row(desk.pages.lists.table, list(results(desk.pages.lists)).index(str(row)))


def correct(desk, row, text):
    go_to(desk, row)
    retype(desk.pages.lists.pane.text, text)
    desk.click("ListsPage: Correct")


def click_map(desk, x, y):
    view = desk.pages.lists.pane.map
    ground = desk.session.results.snapshot.gis.ground.metres(*degrees(x, y))
    desk.click_on(view, QPoint(*map(round, view.view.to_screen(*ground))))


def written(desk, path, *columns):
    desk.click("ListsPage: Write the results…", chosen(path))
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [[row[name] for name in columns] for row in csv.DictReader(file)]


def columns(**headers):
    def answer(dialog):
        for role, header in headers.items():
            assert dialog.choices[role].findData(header) >= 0
            dialog.choices[role].setCurrentIndex(dialog.choices[role].findData(header))
        press(dialog, Button.Ok)

    return answer


@drives("Lists", "Geocode a file…", "LookupPage: Geocode a file…", "ListsPage: Next to review")
def test_a_list_opens_with_the_doubtful_rows_first_and_nothing_written(desk, source, out):
    page = desk.pages.lists
    desk.menu("Lists")
    desk.menu("Geocode a file…", cancel)
    assert not page.write_button.isEnabled()
    desk.menu("Lookup")
    desk.click("LookupPage: Geocode a file…", chosen(source))
    assert desk.pages.current is page
    assert page.summary.text() == "list.csv has 6 rows: 5 to review, 0 decided by you, 1 matched automatically."
    assert list(results(page).items()) == [
        ("3", "Ambiguous"),
        *((row, "Unmatched") for row in "2456"),
        ("1", "Matched"),
    ]
    assert list(out.iterdir()) == [source]
    assert desk.pages.navigation.entries[page.name].toolTip() == "5 rows to review"
    go_to(desk, 6)
    desk.click("ListsPage: Next to review")
    assert lines(page.details)[0] == "Row 3: 5 Main St"


@drives(
    "ListsPage: Use this candidate",
    "ListsPage: Correct",
    "ListsPage: Place on the map",
    "ListsPage: Leave unmatched",
    "ListsPage: Write the results…",
)
def test_each_way_of_deciding_is_marked_in_the_results_beside_the_original_text(desk, page, out):
    assert not page.pane.use_button.isEnabled()
    assert (len(page.pane.map.pins), page.pane.count.text()) == (2, "2 candidates")
    click_map(desk, 15, 605)
    desk.click("ListsPage: Use this candidate")
    correct(desk, 2, "7 Oak St")
    go_to(desk, 5)
    desk.key(page.pane.map, Qt.Key.Key_Home)
    click_map(desk, 100, 500)
    assert results(page)["5"] == "Unmatched"
    desk.click("ListsPage: Place on the map")
    view = page.pane.map.view
    click_map(desk, 100, 500)
    assert page.pane.map.view == view
    go_to(desk, 6)
    desk.click("ListsPage: Leave unmatched")
    assert "1 to review, 4 decided by you, 1 matched automatically" in page.summary.text()
    names = ("Address", "status", "matched_address", "esn", "reviewed", "corrected_address", "longitude", "latitude")
    rows = written(desk, out / "located.csv", *names)
    assert [row[:6] for row in rows] == [
        ["5 Oak St", "matched", "5 OAK ST, ADA", "101", "", ""],
        ["7 Quarry Rd", "matched", "7 OAK ST, ADA", "101", "corrected", "7 Oak St"],
        ["5 Main St", "matched", "5 MAIN ST, BEA", "202", "chosen", ""],
        ["7  quarry rd", "unmatched", "", "", "", ""],
        ["9 Quarry Rd", "matched", "", "202", "placed", ""],
        ["", "unmatched", "", "", "left unmatched", ""],
    ]
    assert tuple(map(float, rows[4][6:])) == pytest.approx(degrees(100, 500), abs=5e-5)
    assert desk.status == f"Wrote {out / 'located.csv'}. 4 matched, 2 unmatched"


@drives("ListsPage: Apply to identical rows", "ListsPage: Clear decision")
def test_a_correction_reaches_only_identical_rows_and_each_step_is_undone(desk, page):
    desk.choose(page.shown, "Rows to review")
    correct(desk, 2, "7 Oak St")
    assert desk.status == "Corrected row 2."
    assert "The same address is in 1 other undecided row." in page.details.toPlainText()
    desk.click("ListsPage: Apply to identical rows")
    desk.choose(page.shown, "Decided by you")
    assert results(page) == {"2": "Corrected", "4": "Corrected"}
    desk.click("ListsPage: Clear decision")
    assert results(page) == {"2": "Unmatched", "4": "Corrected"}
    desk.menu("Undo")
    desk.menu("Undo")
    assert results(page) == {"2": "Corrected"}
    desk.menu("Undo")
    assert page.pane.text.text() == "7 Quarry Rd"
    desk.menu("Redo")
    assert page.pane.text.text() == "7 Oak St"


@drives("ListsPage: Remember as alias…")
def test_an_alias_places_the_streets_other_rows_at_the_next_run_which_keeps_the_decisions(desk, page):
    correct(desk, 3, "5 Oak St")
    assert not page.alias_button.isEnabled()
    assert "MAIN ST is a street in the GIS" in page.alias_button.toolTip()
    correct(desk, 2, "7 Oak St")
    desk.click("ListsPage: Remember as alias…", message("QUARRY RD as another name for OAK ST", Button.Yes))
    desk.menu("Undo")
    assert desk.session.inputs.gis.own_aliases == ()
    desk.menu("Redo")
    assert desk.session.inputs.gis.own_aliases == (("QUARRY RD", "OAK ST"),)
    desk.menu("Run the comparison")
    assert results(page) == {"6": "Unmatched", "2": "Corrected", "3": "Corrected"} | dict.fromkeys("145", "Matched")


@drives("ListsPage: Locate again")
def test_a_list_that_has_not_followed_a_run_waits_with_its_decisions(desk, page):
    desk.click("ListsPage: Leave unmatched")
    desk.do(lambda: desk.window.jobs.start(desk.session.synchronize))
    assert (results(page), page.write_button.isEnabled()) == ({}, False)
    desk.click("ListsPage: Locate again")
    assert results(page)["3"] == "Left unmatched"


@drives("ListsPage: Open a list…")
def test_unwritten_decisions_are_not_left_without_a_question(desk, page, out):
    desk.click("ListsPage: Leave unmatched")
    desk.menu("Map")
    for leaving in ("Exit", "New project", "Geocode a file…"):
        desk.menu(leaving, GO_BACK)
        assert page.isVisible()
    desk.click("ListsPage: Open a list…", DISCARD, chosen(write_lines(out / "other.csv", "Address", "9 Oak St")))
    assert results(page) == {"1": "Matched"}
    desk.menu("Undo")
    assert results(page)["3"] == "Left unmatched"
    written(desk, out / "located.csv")
    desk.menu("New project")
    assert desk.session.list_review is None


def test_enter_goes_back_to_an_unwritten_review_and_it_can_be_written_on_the_way_out(desk, page, out):
    desk.click("ListsPage: Leave unmatched")
    desk.menu("New project", lambda dialog: QTest.keyClick(dialog.focusWidget() or dialog, Qt.Key.Key_Return))
    desk.menu("New project", pressed("Write the results…"), cancel)
    assert results(page)["3"] == "Left unmatched"
    desk.menu("Geocode a file…", pressed("Write the results…"), chosen(out / "kept.csv"), chosen(out / "kept.csv"))
    assert page.summary.text().startswith("kept.csv has 6 rows: 4 to review, 1 decided by you")


def test_pins_are_clear_of_the_maps_edges_and_a_row_without_any_shows_the_county(desk, page):
    view = page.pane.map
    downs = [view.view.to_screen(pin.x, pin.y)[1] / view.height() for pin in view.pins.values()]
    assert all(0.17 < down < 0.83 for down in downs)
    go_to(desk, 1)
    close_up = view.view
    go_to(desk, 6)
    assert (view.pins, view.marked, view.note[:14]) == ({}, [], "No candidates.")
    assert (view.view.x, view.view.y) != (close_up.x, close_up.y)


def test_results_are_never_written_over_their_list(desk, page, source):
    before = source.read_bytes()
    desk.click("ListsPage: Leave unmatched")
    desk.click(
        "ListsPage: Write the results…", chosen(source), message("already exists", Button.Yes), message("list.csv")
    )
    assert source.read_bytes() == before
    desk.menu("Exit", GO_BACK)


@drives("ListsPage: Columns…")
def test_other_columns_set_a_decision_aside_until_the_earlier_ones_return(desk, out):
    page = desk.pages.lists
    source = write_lines(out / "two.csv", "Address,Billing", "5 Main St,9 Oak St")
    desk.menu("Geocode a file…", chosen(source))
    assert page.notes.text() == "Addresses were read from these columns: Address."
    desk.click("ListsPage: Leave unmatched")
    desk.click("ListsPage: Columns…", columns(address="Billing"))
    assert cells(page.table, "address", "result") == [("9 Oak St", "Matched")]
    assert "1 row that you had decided" in page.notice.text()
    desk.click("ListsPage: Columns…", columns(address="Address"))
    assert (results(page), page.notice.isVisible()) == ({"1": "Left unmatched"}, False)


def test_a_list_whose_address_is_not_recognized_asks_for_its_columns(desk, out):
    def insist(dialog):
        assert "no column holds the" in dialog.problem.text()
        assert "--field" not in dialog.problem.text()
        press(dialog, Button.Ok)
        assert dialog.problem.text().startswith("Choose a column for the whole address")
        columns(address="Where")(dialog)

    source = write_lines(out / "odd.csv", "Permit,Where", "A,Oak & Main", "B,Nowhere")
    desk.menu("Geocode a file…", chosen(source), cancel)
    assert desk.session.list_review is None
    desk.menu("Geocode a file…", chosen(source), insist)
    assert cells(desk.pages.lists.table, "address") == [("Oak & Main",), ("Nowhere",)]


def test_an_ali_shows_and_writes_no_subscribers_name(desk, out):
    def look(dialog):
        shown.extend(box.itemText(at) for box in dialog.findChildren(QComboBox) for at in range(box.count()))
        assert [dialog.choices["address"].findData(each) for each in ("CUSTOMER_NAME", "F9")] == [-1, -1]
        columns(unit="F9")(dialog)

    page, shown = desk.pages.lists, []
    header = "TN,CUSTOMER_NAME,NUMBER,STREET,COMMUNITY,ESN,F9"
    ali = write_lines(out / "ali.csv", header, "5550000001,ZEBULON QUIGLEY,5,QUARRY RD,ADA,101,QUIGLEY ZEBULON")
    desk.menu("Geocode a file…", chosen(ali))
    desk.click("ListsPage: Columns…", look)
    desk.click("ListsPage: Leave unmatched")
    assert written(desk, out / "located.csv", "STREET") == [["QUARRY RD"]]
    shown += [page.details.toPlainText(), page.notes.text(), desk.status, str(cells(page.table, "address"))]
    assert "QUIGLEY" not in " ".join([*shown, (out / "located.csv").read_text(encoding="utf-8")])


def test_a_row_is_corrected_and_placed_by_keyboard_alone(desk, page):
    desk.key(page.table, Qt.Key.Key_Down)
    retype(page.pane.text, "7 Main St")
    desk.key(page.pane.text, Qt.Key.Key_Return)
    assert (results(page)["2"], page.twins_button.isEnabled()) == ("Ambiguous", False)
    desk.key(page.pane.place_button, Qt.Key.Key_Space)
    desk.key(page.pane.map, Qt.Key.Key_Return)
    assert (results(page)["2"], page.pane.text.text()) == ("Placed", "7 Main St")


def test_a_list_without_rows_opens_and_says_so(desk, out):
    desk.menu("Geocode a file…", chosen(write_lines(out / "none.csv", "Permit,Address")))
    assert desk.pages.lists.summary.text().startswith("none.csv has 0 rows")
    assert written(desk, out / "located.csv", "reviewed") == []
