from datetime import date, timedelta

from app.project.county import keep_county
from app.session import dispatch
from app.session.dates import us_date
from msag.compare.terms import Comparison
from msag.orders.county import Carrier, County
from tests.app.window.driver import Button, cells, chosen, drives, lines, message, retype, typed
from tests.counties import ali_file


def listed(driver):
    return [int(number) for (number,) in cells(driver.pages.requests.table, "request")]


@drives("RequestsPage: Go to Fixes")
def test_an_empty_page_says_what_to_do_and_then_what_would_be_sent(cy):
    page = cy.pages.requests
    cy.menu("Requests")
    assert page.advice.isVisible()
    assert not (page.send_button.isEnabled() or page.reminder_button.isEnabled() or page.table.isVisible())
    cy.click("RequestsPage: Go to Fixes")
    cy.click("FixesPage: Accept all safe")
    cy.menu("Requests")
    assert page.unsent.text() == "Ready to send: 2 requests for the carrier and 1 request for the GIS editor."
    assert page.send_button.isEnabled()


@drives("RequestsPage: Send…", "RequestsPage: Export reminder…")
def test_requests_are_sent_followed_into_next_month_and_found_again(driver, files, out):
    page, fixes = driver.pages.requests, driver.pages.fixes
    driver.run(*files)
    driver.session.save_as(out / "ada.msagsync")
    driver.menu("Fixes")
    driver.click("FixesPage: Accept all safe")
    driver.menu("Requests")
    driver.session.send()
    driver.do(driver.window.workspace.changed.emit)
    assert page.unsent.text() == "The orders of some requests were never written. Press Send to write them."
    driver.click("RequestsPage: Send…", message("", Button.Yes), chosen(out))
    assert page.unsent.text() == "Nothing is waiting to be sent."
    assert cells(page.table, "request", "owner", "sent", "age_days", "status", "progress") == [
        ("1", "Carrier", us_date(str(date.today())), "0", "open", "0 of 2"),
        ("2", "Carrier", us_date(str(date.today())), "0", "open", "0 of 1"),
    ]
    assert not page.send_button.isEnabled()

    with driver.session.project.database.change() as connection:
        connection.execute("UPDATE requests SET day = ?", (str(date.today() - timedelta(31)),))
    ali_file(files.ali.parent, "5,OAK ST", "7,OAK ST", "9,OAK STREET", "11,MAPLE AVE", "13,TANAGER LOOP,BEA,202")
    driver.menu("Run the comparison")
    assert cells(page.table, "age_days", "status", "progress") == [
        ("31", "partly done", "1 of 2"),
        ("31", "done", "1 of 1"),
    ]
    assert cells(page.records.table, "id", "before", "asked_for", "now", "status") == [
        ("5550000002", "OAK STREET", "OAK ST", "OAK ST", "done"),
        ("5550000003", "OAK STREET", "OAK ST", "OAK STREET", "open"),
    ]
    for words, found in (("maple", [2]), ("5550000003", [1]), ("2", [2]), ("", [1, 2])):
        retype(page.search, words)
        assert listed(driver) == found
    for status, found in (("Not done", [1]), ("Differs", []), ("Done", [2])):
        driver.choose(page.status, status)
        assert listed(driver) == found
    assert cells(page.records.table, "now") == [("MAPLE AVE",)]
    before = set(out.rglob("*.csv"))
    driver.click("RequestsPage: Export reminder…", chosen(out))
    reminded = "".join(path.read_text(encoding="utf-8") for path in set(out.rglob("*.csv")) - before)
    assert ("5550000003" in reminded, "5550000002" in reminded) == (True, False)

    driver.menu("Fixes")
    assert cells(fixes.table, "decision", "request") == [("accepted", "1: partly done")]
    assert "Covered: Request 1 (partly done) already asks for this." in lines(fixes.listed.details)
    assert (fixes.projected.text(), fixes.standing.text()) == ("80.00%", "ALI to roads with 1 request: below 98%")
    for choice, count in (("Accepted, not sent", 0), ("Sent", 1)):
        driver.choose(fixes.listed.decision, choice)
        assert len(cells(fixes.table, "fix")) == count
    driver.click("FixesPage: Reject")
    assert driver.status == "What was already sent still stands: request 1."


@drives("RequestsPage: Close request…", "RequestsPage: Reopen")
def test_a_closed_request_stays_listed_and_leaves_the_reminder_and_the_forecast(driver, files, out):
    page, session = driver.pages.requests, driver.session
    driver.run(*files)
    session.save_as(out / "ada.msagsync")
    keep_county(session.project, County(carriers=(Carrier("Ada Telephone"),)))
    driver.menu("Fixes")
    driver.click("FixesPage: Accept all safe")
    session.send()
    driver.do(driver.window.workspace.changed.emit)
    driver.menu("Requests")

    def standing():
        matched = session.projected()[Comparison.ALI_ROADS].matched
        return [each.asked.number for each in dispatch.not_done(session.ledger)], matched, session.unsent()

    driver.click_row(page.table, 0)
    driver.click("RequestsPage: Close request…", typed("The carrier refused it"))
    assert cells(page.table, "owner", "status") == [("Ada Telephone", "closed"), ("Ada Telephone", "open")]
    assert page.records.remarks.text().endswith("Your reason: The carrier refused it.")
    assert standing() == ([2], 2, [])
    driver.click("RequestsPage: Reopen")
    assert (standing(), session.accepted()) == (([1, 2], 4, []), [1, 2])
    driver.menu("Undo")
    assert (standing(), session.accepted()) == (([2], 2, []), [2])
    driver.choose(page.status, "Not done")
    assert listed(driver) == [2]
