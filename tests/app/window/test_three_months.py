"""The monthly loop on the sample county, through the window's own buttons."""

import shutil

import pyogrio
import shapely

from msag.changes.edits import Field, edit_table
from msag.compare.terms import Comparison, Source
from msag.reports.copies import write_corrected_copies
from msag.requests.outlook import outlook
from resources.sample.county import write_sample
from tests.app.window.changes.test_ripples import renaming
from tests.app.window.changes.writing import previewed, written
from tests.app.window.driver import Button, cells, chosen, drives, message, open_tab, press, retype, typed

ALI = Comparison.ALI_ROADS
ACCEPT = previewed("")
YES = message("", Button.Yes)


def rates(driver):
    return {name: outcome.rate for name, outcome in driver.session.run.outcomes.items()}


def statuses(driver):
    driver.menu("Requests")
    return dict(cells(driver.pages.requests.table, "request", "status"))


def a_month_passes(driver, files, folder, edits):
    """The carrier and the GIS editor make some edits, and deliver their files again."""
    write_corrected_copies(folder, driver.session.results.snapshot, edit_table(edits))
    for name, delivered in (("gis.gpkg", files.gis), ("ali.csv", files.ali), ("msag.csv", files.msag)):
        shutil.copyfile(folder / f"corrected_{name}", delivered)
    driver.menu("Run the comparison")


def with_a_wider_town(gis, path):
    """Write the ESN areas as they are once the first town has annexed a strip all around it."""
    meta, _, stored, fields = pyogrio.raw.read(gis, layer="ESN_Areas")
    areas = shapely.from_wkb(stored)
    wider = shapely.buffer(areas[0], 0.003, join_style="mitre")
    areas = [wider, *shapely.difference(areas[1:], wider)]
    pyogrio.raw.write(
        str(path), shapely.to_wkb(areas), fields, meta["fields"], crs=meta["crs"], geometry_type="Unknown"
    )
    return path


def write_own_changes(driver, files, out):
    fixes, run = driver.pages.fixes, driver.session.run
    rename = run.plan.fixes.index[run.plan.fixes.kind == "rename_street"][0]
    driver.click_row(fixes.table, rename - 1)
    driver.click("FixesPage: Change…", written("The GIS is wrong"), ACCEPT)
    open_tab(driver, fixes.tabs, 1)
    driver.click("FixesPage: Change…", written("Refer", note="Is this a real address?"), ACCEPT)

    troubled = {street for outcome in run.outcomes.values() for street in outcome.failures.meant}
    sound = next(street for street in run.snapshot.records(Source.ALI).street if street not in troubled)
    driver.menu("Rename a street…", renaming(sound, "VETERANS WAY"), previewed())

    def choose_areas(dialog):
        retype(dialog.newer, str(with_a_wider_town(files.gis, out / "annexed.gpkg")))
        press(dialog, Button.Ok)

    driver.menu("Follow changed boundaries…", choose_areas, ACCEPT)


def half_done_and_one_wrong(requests):
    """Return the edits that come back, and the status that each request should then have."""
    edits, expected = [], {}
    of_carrier = [each for each in requests if each.edits and each.edits[0].source.is_carriers]
    done = of_carrier[::2]
    wrong = next(each for each in done if each.edits[0].field is Field.STREET)
    partly = next(each for each in of_carrier[1::2] if sum(edit.source is Source.ALI for edit in each.edits) > 1)
    for request in requests:
        if request is wrong:
            made, status = [request.edits[0]._replace(after="MISTAKE LN"), *request.edits[1:]], "differs"
        elif request is partly:
            made, status = [next(edit for edit in request.edits if edit.source is Source.ALI)], "partly done"
        elif request in done or (request.edits and request not in of_carrier):
            made, status = request.edits, "done"
        else:
            made, status = [], "open"
        edits += made
        expected[str(request.number)] = status
    return edits, expected


@drives("FixesPage: Change…")
def test_three_months_take_the_sample_county_to_98_percent_at_the_rates_forecast(driver, tmp_path, out):
    files = write_sample(tmp_path / "larkin", townships=2)
    driver.run(files.gis, files.ali, files.msag)
    driver.menu("Save project", chosen(out / "larkin.msagsync"))
    driver.menu("Fixes")
    driver.click("FixesPage: Accept all safe")
    write_own_changes(driver, files, out)
    assert len(driver.session.ledger.changes) == 4
    driver.menu("Requests")
    driver.click("RequestsPage: Send…", YES, chosen(out))
    assert (set(statuses(driver).values()), driver.session.unsent()) == ({"open"}, [])

    edits, expected = half_done_and_one_wrong(driver.session.ledger.outstanding())
    forecast = outlook(driver.session.run, edit_table(edits)).rates
    a_month_passes(driver, files, tmp_path / "second", edits)
    assert (rates(driver), statuses(driver)) == (forecast, expected)
    assert not rates(driver)[ALI].meets()
    driver.click("RequestsPage: Export reminder…", chosen(out))
    outstanding = {str(each.number) for each in driver.session.ledger.outstanding()}
    assert outstanding == {number for number, status in expected.items() if status != "done"}

    driver.menu("Fixes")
    open_tab(driver, driver.pages.fixes.tabs, 0)
    assert not driver.button("FixesPage: Accept all safe").isEnabled()  # what is left has been asked for
    driver.menu("Review")
    driver.choose(driver.pages.review.cause, "Street absent from the GIS")
    driver.pages.review.table.selectAll()
    driver.click("ReviewPage: Mark as exception…", typed("Outside our jurisdiction"))
    forecast = driver.session.projected()
    a_month_passes(driver, files, tmp_path / "third", [edit for each in driver.session.chosen() for edit in each.edits])
    assert rates(driver) == forecast
    assert rates(driver)[ALI].meets()
    referral = next(str(each.asked.number) for each in driver.session.ledger.requests if each.asked.note)
    assert {status for number, status in statuses(driver).items() if number != referral} == {"done"}
