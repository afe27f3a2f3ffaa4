"""Every writer, on counties that lack something."""

import json

import pytest

from msag.reports.copies import write_corrected_copies
from msag.reports.csv_files import write_csv_files
from msag.reports.fixes import items_of_fixes
from msag.reports.match_report import write_match_report
from msag.reports.work_orders import write_work_orders
from tests.counties import point, road, run_of
from tests.msag.reports.reading import features_of, lines_of, sheets_of

ROADS = [road("OAK ST")]
POINTS = [point(5, "OAK ST")]
ALI = ["5,OAK STREET"]
MSAG = ["OAK STREET,1,99,B"]

# The county, then its headline, and how many MSAG changes, ALI corrections and mapped failures are ordered.
COUNTIES = {
    "no failures": (
        {"ali": ["5,OAK ST"], "msag": ["OAK ST,1,99,B"], "roads": ROADS},
        ("Yes: every comparison is at 98% or better.", 0, 0, 0),
    ),
    "no fixes or extracts": (
        {"roads": ROADS, "points": [point(5, "NOWHERE RD", (10, 900))]},
        ("Not yet: Points to roads is below 98%.", 0, 0, 1),
    ),
    "no MSAG or points": ({"ali": ALI, "roads": ROADS}, ("Not yet: ALI to roads is below 98%.", 0, 1, 1)),
    "no ALI or points": ({"msag": MSAG, "roads": ROADS}, ("Not yet: MSAG to roads is below 98%.", 1, 0, 1)),
    "no roads": ({"ali": ALI, "points": POINTS}, ("Not yet: ALI to points is below 98%.", 0, 1, 1)),
}


def write_everything(folder, run):
    numbers = run.plan.fixes.index
    write_match_report(folder / "report.xlsx", run)
    write_csv_files(folder, run)
    write_work_orders(folder, run, items_of_fixes(run, numbers))
    write_corrected_copies(folder, run.snapshot, run.plan.edits_of(numbers))
    return (
        sheets_of(folder / "report.xlsx")["Summary"][1][0],
        len(lines_of(folder / "msag_change_request.csv")) - 1,
        len(lines_of(folder / "ali_corrections.csv")) - 1,
        len(features_of(folder / "gis_work_order.gpkg", "failures")),
    )


@pytest.mark.parametrize(("county", "expected"), COUNTIES.values(), ids=COUNTIES)
def test_every_output_is_written_whatever_is_lacking(tmp_path, county, expected):
    assert write_everything(tmp_path, run_of(tmp_path, **county)) == expected


def test_with_every_record_excepted_there_is_no_rate_and_nothing_to_order(tmp_path):
    run = run_of(tmp_path, ALI, roads=ROADS)
    run = run.with_exceptions({key: "Test line" for outcome in run.outcomes.values() for key in outcome.keys})
    assert write_everything(tmp_path, run) == ("There are no records to compare.", 0, 0, 0)
    assert sheets_of(tmp_path / "report.xlsx")["Summary"][6][:5] == ("ALI to roads", None, "No records", 0, 0)
    assert lines_of(tmp_path / "ali_roads.csv")[1].endswith(",Test line")
    summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))["ali_roads"]
    assert (summary["rate"], summary["excepted"], summary["meets_benchmark"]) == (None, 1, False)
