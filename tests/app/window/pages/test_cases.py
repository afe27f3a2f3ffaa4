from app.project.store import Project
from tests.app.window.changes.writing import previewed, written
from tests.app.window.driver import cells, chosen, drives, lines, pressed, typed
from tests.counties import ali_file, write_lines


@drives("Cases", "CasesPage: Close with a note…", "CasesPage: Reopen")
def test_a_dropped_list_is_worked_outside_the_rates_and_kept_in_the_project(driver, files, out):
    page = driver.pages.cases
    listed = write_lines(out / "NRF march.csv", "ANI,Caller Name", "5550000002,Zebulon Pike", "5550000077,Zebulon Pike")
    driver.run(files.gis, files.ali, listed)
    assert driver.session.run.outcomes["ali_roads"].rate == (1, 5)
    driver.menu("Cases")
    assert cells(page.table, "phone", "cause", "ali_now") == [
        ("5550000002", "Type written differently", "7 OAK STREET, ADA, ESN 101"),
        ("5550000077", "No ALI record", "No record of this number"),
    ]
    assert "The roads spell it OAK ST; the ALI has OAK STREET." in lines(page.details)
    driver.click("CasesPage: Close with a note…", typed("Sent to the carrier"))
    assert cells(page.table, "phone") == [("5550000077",)]
    assert page.summary.text().startswith("2 cases: 1 open, 1 closed.")
    driver.choose(page.shown, "Closed cases")
    driver.click("CasesPage: Reopen")
    assert cells(page.table, "phone") == []
    driver.menu("Undo")
    assert cells(page.table, "phone", "note") == [("5550000002", "Sent to the carrier")]
    driver.menu("Save project", chosen(out / "ada.msagsync"))
    driver.menu("New project")
    driver.drop(out / "ada.msagsync")
    assert list(driver.session.run.closed_cases.values()) == ["Sent to the carrier"]
    assert Project(out / "ada.msagsync").inputs.cases == (listed.resolve(),)
    assert b"zebulon" not in (out / "ada.msagsync").read_bytes().lower()


@drives("CasesPage: Add a list…")
def test_a_list_that_looks_like_an_extract_can_still_be_given_as_cases(driver, files, out):
    driver.run(files.gis, files.ali)
    driver.drop(ali_file(out, "9,OAK ST", name="few.csv"), answers=[pressed("It is a list of cases", "much longer")])
    driver.menu("Cases")
    driver.click("CasesPage: Add a list…", chosen(write_lines(out / "psap.csv", "Address", "905 Oak St")))
    assert cells(driver.pages.cases.table, "address", "cause") == [
        ("9 OAK ST, ADA, ESN 101", "ALI has another address"),
        ("905 OAK ST", "Past the end of the street"),
    ]
    assert [run.outcomes["ali_roads"].rate for run in driver.session.project.history()] == [(1, 5)]


@drives("CasesPage: Change…")
def test_a_change_is_written_from_the_case_that_is_shown(driver, files, out):
    lines = ["5550000077,5 OAK ST", "5550000001,15 OAK ST"]
    driver.run(files.gis, files.ali, write_lines(out / "nrf.csv", "ANI,Address", *lines))
    driver.menu("Cases")
    driver.click("CasesPage: Change…", written("Refer"), previewed())
    driver.click_row(driver.pages.cases.table, 1)
    driver.click("CasesPage: Change…", written(), previewed())
    assert [item.action for item in driver.session.unsent()] == [
        "Add the missing ALI record at 5 OAK ST",
        "Change the ALI record 5 OAK ST, ADA, ESN 101: house number to 15",
    ]
