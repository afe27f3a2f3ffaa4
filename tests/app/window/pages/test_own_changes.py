import threading

from PySide6.QtTest import QTest

from app.session import sending
from msag.changes.edits import Edit, Field
from msag.compare.terms import Source
from msag.requests.items import Item, Referral
from tests.app.window.driver import LEFT, cells, drives, lines, open_tab


def accept(driver, change):
    session = driver.session
    sending.add_change(session.run.snapshot, session.project, change)
    session.follow_the_ledger()
    driver.do(driver.window.workspace.changed.emit)


def write_change(driver):
    """Move record 11 from MAPLE AVENUE, which fix 2 would rename, to OAK ST."""
    key = driver.session.run.snapshot.keys(Source.ALI)[3]
    edit = Edit.set(Source.ALI, key, Field.STREET, "MAPLE AVENUE", "OAK ST")
    accept(driver, Item("Move it to OAK ST", (edit,), note="I drove by"))


@drives("FixesPage: Withdraw")
def test_an_own_change_is_listed_projected_and_can_be_withdrawn_and_restored(ada):
    fixes = ada.pages.fixes
    ada.menu("Fixes")
    write_change(ada)
    assert (fixes.projected.text(), fixes.standing.text()) == ("40.00%", "ALI to roads with 1 own change: below 98%")
    assert cells(fixes.table, "request") == [("",), ("own 1",)]
    ada.click_row(fixes.table, 1)
    assert "Covered: Your change 1 asks for something else, and takes its place." in lines(fixes.listed.details)
    open_tab(ada, fixes.tabs, 2)
    assert cells(fixes.own.table, "change", "action", "note") == [("1", "Move it to OAK ST", "I drove by")]
    assert cells(fixes.own.records.table, "id", "before", "asked_for") == [("5550000004", "MAPLE AVENUE", "OAK ST")]
    ada.click("FixesPage: Withdraw")
    assert (fixes.tabs.tabText(2), fixes.projected.text()) == ("Your changes (0)", "20.00%")
    assert not ada.button("FixesPage: Withdraw").isEnabled()
    ada.menu("Undo")
    assert (cells(fixes.own.table, "change"), fixes.projected.text()) == ([("1",)], "40.00%")


def test_failures_to_investigate_leave_out_what_has_been_referred(ada):
    fixes = ada.pages.fixes
    ada.menu("Fixes")
    ada.click("FixesPage: Reject")
    open_tab(ada, fixes.tabs, 1)
    accept(ada, Item("Refer", referrals=(Referral(Source.ALI, ada.session.run.snapshot.keys(Source.ALI)[2]),)))
    listed = cells(fixes.leftovers, "street", "records", "asked_about")
    assert sorted(listed) == [("OAK STREET", "1", "0"), ("TANAGER LOOP", "1", "0")]


def test_a_slow_projection_holds_nobody_up_ends_on_the_last_choice_and_is_kept(ada, monkeypatch):
    fixes = ada.pages.fixes
    key = ada.session.run.snapshot.keys(Source.ALI)[4]
    accept(ada, Item("Move it", (Edit.set(Source.ALI, key, Field.STREET, "TANAGER LOOP", "WREN LOOP"),)))
    real, may_finish, calls = sending.projected, threading.Event(), []

    def held_up(run, ledger, chosen):
        calls.append((threading.current_thread() is threading.main_thread(), chosen))
        may_finish.wait(30)
        return real(run, ledger, chosen)

    monkeypatch.setattr(sending, "projected", held_up)
    ada.item("Fixes").trigger()
    for _ in range(2):
        QTest.mouseClick(ada.button("FixesPage: Accept"), LEFT)
    assert (fixes.projected.text(), ada.session.accepted()) == ("…", [1, 2])
    ada.do(may_finish.set)
    assert fixes.projected.text() == "80.00%"
    ada.do(ada.window.workspace.changed.emit)
    assert calls == [(False, []), (False, [1, 2])]


def test_a_projection_that_fails_shows_no_rate_and_says_why(ada, monkeypatch):
    def run_out_of_memory(*_):
        raise MemoryError

    rates = ada.pages.fixes.rates
    ada.menu("Fixes")
    monkeypatch.setattr(sending, "projected", run_out_of_memory)
    write_change(ada)
    assert (rates.projected.text(), rates.standing.text()) == ("…", "The rate could not be worked out")
    assert rates.others.text().startswith("There is not enough memory")
