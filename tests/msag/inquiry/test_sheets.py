import pytest

from geocoder.search.geocode import Geocoder
from msag.addressing.carriers import streets_in
from msag.inquiry.directory import Directory
from msag.inquiry.pending import Pending
from msag.reports.inquiry.sheets import FAILURES, Sheets
from msag.reports.records import record_table
from msag.requests.ledger import Ledger
from tests.counties import area, block, point, run_of

NUMBERS = (11, 21, 31, 41)


@pytest.fixture(scope="module")
def look_up(tmp_path_factory):
    run = run_of(
        tmp_path_factory.mktemp("sheets"),
        [f"{number},ROBIN DR" for number in NUMBERS],
        ["ROBIN DR,1,99,B"],
        roads=[block("ROBIN TRL", 0), block("ELM ST", 0, y=500, esn="202")],
        points=[*(point(number, "ROBIN TRL") for number in NUMBERS), point(5, "ELM ST", (10, 515), esn="202")],
        esn_zones=[area(0, -100, 400, 100, ESN="101", LAW="Ada Police")],
        fire=[area(-9, -900, 300, 900, DsplayName="Ada Fire"), area(300, -900, 900, 900, DsplayName="Bea Fire")],
    )
    snapshot = run.snapshot
    geocoder = Geocoder(snapshot.gis, streets_in(snapshot.extracts.values()))
    tables = {name: record_table(run, name) for name in run.outcomes}
    sheets = Sheets(snapshot, geocoder, run, tables, Pending(snapshot.gis, Ledger()))
    return lambda text: sheets.of(Directory(snapshot, geocoder).ask(text, Ledger()).exact[0])


def test_a_street_has_the_failures_that_mean_it(look_up):
    sheet = look_up("Robin Trl")
    assert sheet.lists[FAILURES]["comparison"].value_counts().tolist() == [4, 4, 1]
    assert dict(sheet.facts)["Seems to be written"] == "ROBIN DR"
    assert look_up("Elm St").lists[FAILURES].empty


def test_an_address_has_its_misnamed_ali_record(look_up):
    assert "The ALI has 21 ROBIN DR" in look_up("21 Robin Trl").warning


def test_a_misnamed_telephone_is_marked_and_said_to_be_unsure(look_up):
    sheet = look_up("555-000-0002")
    assert (sheet.place, len(sheet.shapes)) == (None, 1)
    assert dict(sheet.facts)["In the GIS"].endswith("the likeliest place, on ROBIN TRL.")


def test_an_esn_has_every_agency_that_serves_it(look_up):
    facts = dict(look_up("ESN 101").facts)
    assert (facts["Law"], facts["Fire"], facts["EMS"]) == ("Ada Police", "Ada Fire (75%), Bea Fire (25%)", "")


def test_an_esn_with_no_area_has_those_of_its_points(look_up):
    assert dict(look_up("ESN 202").facts)["Fire"] == "Ada Fire"
