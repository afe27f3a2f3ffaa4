from PySide6.QtWidgets import QTableWidgetItem

from app.project.county import county_of
from msag.orders.county import Carrier, County
from tests.app.window.driver import Button, cancel, chosen, drives, message, press, pressed, retype
from tests.msag.reports.reading import sheets_of


def details(dialog):
    def fill(row, *cells):
        for column, text in enumerate(cells):
            dialog.table.setItem(row, column, QTableWidgetItem(text))

    def refusal():
        press(dialog, Button.Ok)
        return dialog.problem.text()

    retype(dialog.fields["name"], " Ada County ")
    fill(0, "", "Pat", "ADAT, ali*")
    assert refusal() == "Row 1 needs the carrier's name."
    fill(0, "Ada Tel")
    fill(2, "Bea Tel", "", "adat")
    assert refusal() == "Row 3 repeats adat, which can be only one carrier's."
    fill(2, "", "", "")
    press(dialog, Button.Ok)


@drives("County details…")
def test_the_countys_details_are_checked_and_kept(driver):
    driver.menu("County details…", cancel)
    assert not driver.session.has_unsaved_work
    driver.menu("County details…", details)
    carrier = Carrier("Ada Tel", "Pat", ("ADAT", "ali*"))
    assert county_of(driver.session.project) == County(name="Ada County", carriers=(carrier,))
    assert driver.session.has_unsaved_work


@drives("Send the requests…", "Reminder…", "RequestsPage: Send…", "RequestsPage: Export reminder…")
def test_sending_asks_first_and_a_reminder_never_replaces_another(cy, out):
    cy.menu("Send the requests…", message("Nothing is waiting to be sent."))
    cy.menu("Reminder…", message("No request is outstanding."))
    cy.accept_fix(2)
    cy.menu("Send the requests…", message("must be saved first", Button.Cancel))
    assert not cy.session.project.path
    saving = message("Save it now?", Button.Yes), chosen(out / "cy.msagsync")
    cy.menu("Send the requests…", *saving, message("1 request for the carrier", Button.Cancel))
    cy.menu("Requests")
    cy.click("RequestsPage: Send…", message("1 request for the carrier", Button.Cancel))
    cy.click("RequestsPage: Send…", message("will name no county", Button.Yes), cancel)
    assert cy.session.project.requests.sent() == []
    cy.click("RequestsPage: Send…", message("cannot be undone", Button.Yes), chosen(out))
    assert cy.status.startswith("Recorded request 1 as sent.")
    assert not cy.button("RequestsPage: Send…").isEnabled()
    cy.click("RequestsPage: Export reminder…", chosen(out))
    cy.menu("Reminder…", chosen(out))
    names = sorted(folder.name.partition(" ")[2] for folder in (out / "sent").iterdir())
    assert names == ["reminder", "reminder (2)", "request 1"]


@drives("Report for the state…")
def test_the_states_report_has_telephone_numbers_only_by_choice(ada, out):
    ada.menu("Report for the state…", lambda dialog: dialog.close())
    for answer, has_phones in (("Leave them out", False), ("Include them", True)):
        ada.menu("Report for the state…", pressed(answer), chosen(out / answer))
        assert ("Telephone" in sheets_of(out / f"{answer}.xlsx")["Exceptions"][2]) is has_phones
    assert ada.status.endswith("Include them.pdf is beside it.")
