import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.session.picks import Sort
from app.window.map.tools import Tool
from tests.app.window.driver import cancel, cells, context_menu, drives, lines, open_tab, typed
from tests.app.window.map.mouse import click, double_click, drag, on_the_map, right_click
from tests.counties import degrees

SHIFT = Qt.KeyboardModifier.ShiftModifier
AROUND_OAK = ((30, 60), (170, -40))


def selected(table, column):
    return table.source.frame[column].iloc[table.selected()].tolist()


def edited(streets):
    def answer(editor):
        assert [editor.records.item(at).text().count(street) for at, street in enumerate(streets)] == [1] * len(streets)
        assert editor.records.count() == len(streets)
        cancel(editor)

    return answer


@drives("MapPage: Select", "MapPage: Copy", "MapPage: Select all", "MapPage: Close list", "MapPage: Pan")
def test_a_box_lists_what_is_in_it_to_be_copied(dee):
    page = dee.pages.map
    boxed, tables = page.boxed, page.boxed.tables
    dee.click("MapPage: Select")
    drag(page.map, *AROUND_OAK)
    assert [boxed.tabText(at) for at in range(3)] == ["Failures (3)", "Address points (2)", "Segments (1)"]
    assert cells(tables[Sort.FAILURES], "number", "street") == [(each, "OAK STREET") for each in ("25", "75", "75")]
    assert cells(tables[Sort.SEGMENTS], "feature_id", "left", "right") == [("R1", "1-99 odd", "2-98 even")]
    assert lines(page.details)[0] == "3 failures"
    open_tab(dee, boxed, 1)
    dee.click_row(boxed.table, 1)
    assert lines(page.details)[0] == "75 OAK ST"
    assert [(round(each.x), round(each.y)) for each in page.map.marked] == [(150, 15)]
    dee.click("MapPage: Select all")
    dee.click("MapPage: Copy")
    assert QApplication.clipboard().text().splitlines()[1:] == ["P2\t25\tOAK ST\tADA\t101", "P3\t75\tOAK ST\tADA\t101"]
    dee.click("MapPage: Close list")
    assert (boxed.isVisible(), page.map.box, page.map.marked) == (False, None, [])
    dee.click("MapPage: Pan")
    west = page.map.view.x
    drag(page.map, *AROUND_OAK)
    assert (page.map.box, page.map.view.x) == (None, west - 140)


@drives("MapPage: Mark as exception…")
def test_what_is_selected_in_a_box_is_changed_and_excepted(dee):
    page = dee.pages.map
    drag(page.map, *AROUND_OAK, SHIFT)
    dee.click("MapPage: Change…", edited(["25 OAK STREET", "75 OAK STREET", "75 OAK STREET"]))
    dee.click_row(page.boxed.table, 0)
    dee.click("MapPage: Mark as exception…", typed("Seen"))
    assert dee.session.run.outcomes["ali_roads"].reasons.to_dict() == {1: "Seen"}
    assert cells(page.boxed.table, "number") == [("75",), ("75",)]
    open_tab(dee, page.boxed, 2)
    assert [each.text() for each in page.picked.buttons if each.isEnabled()] == ["Change…"]
    context_menu(dee, page.boxed.table, 0, "Change…", edited(["OAK ST"]))
    dee.menu("Mark as exception…")
    assert dee.status == "Click a failure, or select some by box, first."


@drives("MapPage: Open record", "MapPage: Open fix")
def test_a_marker_leads_to_its_record_and_its_fix_whatever_was_filtered(dee):
    pages, view = dee.pages, dee.pages.map.map
    dee.menu("Fixes")
    QTest.keyClicks(pages.fixes.listed.search, "oak")
    dee.menu("Map")
    click(view, 104, 213)
    dee.click("MapPage: Open fix")
    assert pages.current is pages.fixes
    assert ["MAPLE AVENUE" in action for action in selected(pages.fixes.table, "action")] == [True]
    dee.menu("Map")
    dee.click("MapPage: Open record")
    assert pages.current is pages.review
    assert selected(pages.review.table, "phone") == ["5550000005"]
    dee.menu("Map")
    double_click(view, 150, 15)
    assert pages.current is pages.review
    assert selected(pages.review.table, "phone") == ["5550000003", "5550000004"], "they share a marker"
    assert pages.review.tally.text() == "2 selected · 4 of 5 records"
    assert lines(pages.review.details) == ["2 records selected", "The buttons act on all of them."]


@drives("MapPage: Measure")
def test_measuring_adds_up_the_legs_and_outlasts_a_pan(dee):
    page, view = dee.pages.map, dee.pages.map.map
    dee.click("MapPage: Measure")
    click(view, 0, 0)
    click(view, 300, 0)
    drag(view, (100, 100), (140, 120))
    click(view, 10, 10)
    dee.key(view, Qt.Key.Key_Backspace)
    double_click(view, 300, 200)
    assert view.legs() == pytest.approx([300, 200], abs=0.01)
    said = lines(page.details)
    assert said[0] == "1,640 ft (0.311 mi)"
    assert said[2:] == ["Leg 1", "984 ft (0.186 mi)", "Leg 2", "656 ft (0.124 mi)"]
    click(view, 50, 50)
    assert len(view.tape) == 1, "a finished line is not added to"
    dee.key(view, Qt.Key.Key_Escape)
    assert (view.tape, view.tool) == ([], Tool.MEASURE)
    dee.key(view, Qt.Key.Key_Escape)
    assert [tool for tool, each in page.tools.items() if each.isChecked()] == [Tool.PAN]


def test_the_keyboard_draws_a_box(dee):
    page, view = dee.pages.map, dee.pages.map.map
    dee.click("MapPage: Select")
    view.look_at(20, 60, 1)
    for key in (Qt.Key.Key_Return, Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Return):
        dee.key(view, key)
    assert view.box == (20, -20, 100, 60)
    assert cells(page.boxed.table, "number") == [("25",)]


def test_the_menu_acts_on_the_place_or_on_the_box_around_it(dee):
    pages, page, view = dee.pages, dee.pages.map, dee.pages.map.map
    offered = right_click(dee, 50, 15, "Copy coordinates")
    assert {"Open record", "Open fix", "Change…", "Mark as exception…"} <= set(offered)
    assert lines(page.details)[0] == "Click the map", "a right click is no click"
    latitude, longitude = map(float, QApplication.clipboard().text().split(","))
    assert (longitude, latitude) == pytest.approx(degrees(50, 15), abs=1e-5)
    assert "Open fix" not in right_click(dee, 10, 15, "What is here?")
    assert lines(page.details)[0] == "5 OAK ST, ADA"
    right_click(dee, 0, 0, "Measure from here")
    click(view, 200, 0)
    assert lines(page.details)[0] == "656 ft (0.124 mi)"
    right_click(dee, 0, 0, "Select by box")
    drag(view, *AROUND_OAK)
    assert "3 failures" in right_click(dee, 100, 40, "Open record")
    assert selected(pages.review.table, "number") == [25, 75, 75]


def test_the_menu_proposes_an_address_at_the_place_whatever_was_being_assigned(dee):
    assign = dee.pages.assign
    dee.menu("Assign")
    dee.choose(assign.task, "A new road")
    dee.menu("Map")
    right_click(dee, 100, 15, "Assign an address here")
    assert dee.pages.current is assign
    (proposal,) = assign.answer.proposals
    assert proposal.lot.structure == pytest.approx((100, 15), abs=1)
    assert proposal.address.street == "OAK ST"
    assert proposal.address.number in range(27, 75, 2)


def test_a_box_stays_in_sight_when_its_list_opens(dee):
    view = dee.pages.map.map
    drag(view, (0, 380), (300, -180), SHIFT)
    _, south, _, north = view.view.bounds
    assert south < -180 and north > 380


def test_another_county_drops_the_box(dee, ada_session):
    page = dee.pages.map
    drag(page.map, *AROUND_OAK, SHIFT)
    on_the_map(dee, ada_session)
    assert (page.map.box, page.boxed.isVisible(), page.picked.pick) == (None, False, None)
