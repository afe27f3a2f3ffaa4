import re

from app.session import intake
from tests.app.window.driver import cells, chosen, drives, pressed, typed
from tests.counties import ali_file, block, point, write_gis, write_lines


def links(driver):
    return [link.text() for link in driver.pages.overview.cards["ali_roads"].links.values() if link.isVisible()]


def follow(driver, text):
    driver.menu("Overview")
    driver.click(f"OverviewPage: {text}")


@drives(*(f"HistoryPage: {text}" for text in ("Name…", "Use as baseline", "Automatic baseline", "Delete…")), "History")
def test_a_days_runs_are_measured_from_one_baseline_and_each_count_opens_its_records(driver, files, out):
    page = driver.pages.history
    driver.run(files.gis, files.ali)
    assert links(driver) == []
    june = ali_file(out, "5,FIR ST", "7,OAK ST", "9,OAK ST", "11,MAPLE AVENUE", name="export 7.csv")
    driver.drop(june, answers=[pressed("Replace", "4 of the 4 records in export 7.csv are also in ali.csv")])
    driver.menu("Run the comparison")
    assert driver.session.inputs.ali == (june.resolve(),)
    assert links(driver) == ["1 new", "2 fixed", "1 still failing", "1 left the file"]
    follow(driver, "1 new")
    assert cells(driver.pages.review.table, "street") == [("FIR ST",)]
    follow(driver, "1 still failing")
    assert cells(driver.pages.review.table, "street") == [("MAPLE AVENUE",)]
    follow(driver, "2 fixed")
    assert cells(page.table, "phone", "before", "now")[0] == (
        "5550000002", "7 OAK STREET, ADA, ESN 101", "7 OAK ST, ADA, ESN 101"
    )  # fmt: skip
    follow(driver, "1 left the file")
    assert cells(page.table, "before", "result_now") == [("13 TANAGER LOOP, BEA, ESN 202", "No longer in the file")]

    ali_file(out, "5,ASH AVE", "7,OAK ST", "9,OAK ST", "11,MAPLE AVENUE", name=june.name)
    driver.menu("Run the comparison")
    assert page.movement.findText("2 fixed") >= 0
    assert not page.delete_button.isEnabled()
    driver.click_row(page.runs, 1)
    driver.click("HistoryPage: Name…", typed("Sent to the state"))
    driver.click("HistoryPage: Use as baseline")
    assert cells(page.runs, "run", "name", "baseline") == [
        ("3", "", ""),
        ("2", "Sent to the state", "chosen"),
        ("1", "", ""),
    ]
    assert page.since.text().startswith("Since Sent to the state (")
    driver.menu("Overview")
    assert links(driver) == ["0 new", "0 fixed", "2 still failing"]
    driver.menu("History")
    driver.click("HistoryPage: Automatic baseline")
    driver.click("HistoryPage: Delete…", pressed("Keep it"))
    driver.click("HistoryPage: Delete…", pressed("Delete the run", "run 2 (Sent to the state, "))
    assert cells(page.runs, "run", "baseline") == [("3", ""), ("1", "automatic")]


def test_a_corrected_column_replaces_its_run_and_a_later_change_of_mind_is_pointed_out(driver, files):
    header = "TN,NUMBER,STREET,FORMERLY"
    write_lines(files.ali, header, "5550000001,5,OAK ST,ELM ST", "5550000002,7,ASH ST,FIR ST")
    driver.drop(files.gis, files.ali)
    for column, matched in (("FORMERLY", 0), ("STREET", 1)):
        driver.do(lambda each=column: driver.window.inputs.choose_column("ali.street@ali.csv", each))
        driver.menu("Run the comparison")
        assert [run.outcomes["ali_roads"].rate.matched for run in driver.session.project.history()] == [matched]
    assert links(driver) == []
    write_lines(files.ali, header, "5550000001,5,OAK ST,OAK ST", "5550000002,7,ASH ST,OAK ST", "5550000003,9,,OAK ST")
    driver.do(
        lambda: driver.window.inputs.use(intake.with_column(driver.session.inputs, "ali.street@ali.csv", "FORMERLY"))
    )
    driver.menu("Run the comparison")
    assert "ALI to roads was read with other column choices" in driver.pages.overview.since.text()


def test_a_rejected_fix_leaves_the_overview_until_that_is_undone(ada):
    overview = ada.pages.overview
    ada.menu("Overview")
    assert overview.trend.forecast == 0.8
    ada.menu("Fixes")
    ada.click("FixesPage: Reject")
    ada.menu("Overview")
    assert overview.trend.forecast == 0.4
    assert "from 20.00% to 40.00%" in overview.verdict.text()
    assert overview.verdict.text().endswith("This leaves out 1 rejected fix.")
    assert ada.session.results.fixes.rate_after.tolist() == [0.2, 0.4]
    ada.menu("Undo")
    assert overview.trend.forecast == 0.8


def test_an_exception_can_cover_all_of_a_records_comparisons(driver, out):
    review = driver.pages.review
    gis = write_gis(out, roads=[block("OAK ST", 0)], points=[point(5, "OAK ST")])
    driver.run(gis, ali_file(out, "5,OAK ST", "1,SWITCH ROOM", "2,SWITCH ROOM"))

    def excepted():
        return [driver.session.run.outcomes[name].excepted.tolist() for name in ("ali_roads", "ali_points")]

    driver.menu("Review")
    driver.click("ReviewPage: Mark as exception…", typed("Test line"))
    assert excepted() == [[1], []]
    driver.do(review.everywhere.click)
    driver.click("ReviewPage: Mark as exception…", typed("Test line"))
    assert excepted() == [[1, 2], [2]]
    driver.menu("Overview")
    assert driver.pages.overview.cards["ali_roads"].notes.text().endswith("2 excepted, and not counted")


def test_a_run_has_a_us_date_and_only_an_unsaved_project_is_told_to_save(driver, files, out):
    page = driver.pages.history
    driver.run(files.gis, files.ali)
    driver.menu("History")
    assert re.fullmatch(r"\d\d?/\d\d?/\d{4} \d\d?:\d\d [AP]M", cells(page.runs, "date")[0][0])
    assert page.table.empty_text.startswith("Save the project and run it again")
    driver.menu("Save project as…", chosen(out / "ada.msagsync"))
    assert page.table.empty_text.startswith("Run the project again")
    driver.menu("Overview")
    assert driver.pages.overview.trend.advice.startswith("Run the project again")
