import csv

import openpyxl
import pyogrio.raw
import pytest
import shapely

from msag.reports.quality_report import write_findings, write_quality_report
from tests.counties import block, degrees, gis_of, road, write_gis
from tests.msag.checks.planted import checked

PLACE = [round(each, 7) for each in degrees(100, 0)]  # the middle of OAK ST
DOWN = "The left range of OAK ST runs down, from 99 to 1."
ZERO = "The right range of OAK ST is 0 to 98, with zero at one end only."
OURS = "Our advice, not the standard's"
NO_POINTS = "The standard requires address points (SiteStructureAddressPoint), and there are none."


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quality")
    previous = write_gis(
        folder, "old.gpkg", roads=[road("OAK ST", ID="A", line=((0, 9), (200, 9))), block("ELM ST", 3, ID="B")]
    )
    gis = gis_of(folder, "idaho", roads=[road("OAK ST", (99, 1), (0, 98), ID="A")])
    report = checked(gis, "required_layer", "from_above_to", "zero_in_range", "one_way", previous=previous)
    report = report.with_exceptions({report.findings.key.iloc[-1]: "As built"})
    write_findings(folder, report)
    write_quality_report(folder / "quality.xlsx", report)
    return folder


@pytest.fixture(scope="module")
def sheets(written):
    book = openpyxl.load_workbook(written / "quality.xlsx")
    return {sheet.title: [[cell for cell in row if cell not in (None, "")] for row in sheet.values] for sheet in book}


def rows(path):
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_findings_csv_has_the_findings_that_are_not_excepted_the_most_severe_first(written):
    assert rows(written / "findings.csv") == [
        ["check", "severity", "layer", "feature_id", "message", "longitude", "latitude", "title", "section"],
        [
            "required_layer",
            "critical",
            "Address points",
            "",
            NO_POINTS,
            "",
            "",
            "Required layer missing",
            "Idaho §3.3-3.4",
        ],
        ["from_above_to", "advice", "roads", "A", DOWN, *map(str, PLACE), "FROM is higher than TO", OURS],
    ]


def test_checks_csv_has_each_checks_outcome(written):
    assert rows(written / "checks.csv") == [
        ["check", "title", "severity", "section", "status", "findings", "lacks"],
        ["required_layer", "Required layer missing", "critical", "Idaho", "failed", "1", ""],
        ["from_above_to", "FROM is higher than TO", "advice", OURS, "failed", "1", ""],
        ["one_way", "One-way values conflict", "advice", OURS, "not run", "0", "a one-way field"],
        ["zero_in_range", "Zero at one end of a range", "advice", OURS, "passed", "0", ""],
    ]


def test_changes_csv_says_what_differs(written):
    assert rows(written / "changes.csv") == [
        ["layer", "change", "feature_id", "feature", "detail"],
        ["Road centerlines", "changed", "A", "OAK ST", "geometry, L_FROM, L_TO, R_FROM"],
        ["Road centerlines", "removed", "B", "ELM ST", ""],
    ]


def test_the_geopackage_has_longitude_as_x_and_no_geometry_for_a_finding_without_a_place(written):
    about, table = pyogrio.raw.read_arrow(written / "findings.gpkg")
    nowhere, on_oak = shapely.from_wkb(table["geom"])
    assert (about["crs"], table["message"].to_pylist()) == ("EPSG:4326", [NO_POINTS, DOWN])
    assert nowhere is None
    assert (on_oak.x, on_oak.y) == pytest.approx((-88.29889, 36.3), abs=1e-5)


def test_the_workbook_opens_on_the_verdict_and_the_checks(sheets):
    assert list(sheets) == ["Verdict", "Findings", "Exceptions", "Since the last delivery", "Inputs"]
    assert sheets["Verdict"] == [
        ["Not ready to submit"],
        [
            "Not ready to submit under the Idaho standard: 1 critical error: required layer missing (1). "
            "1 check could not run."
        ],
        [],
        ["Check", "Status", "Severity", "Findings", "Section", "What it lacks"],
        ["Required layer missing", "failed", "critical", 1, "Idaho"],
        ["FROM is higher than TO", "failed", "advice", 1, OURS],
        ["One-way values conflict", "not run", "advice", 0, OURS, "a one-way field"],
        ["Zero at one end of a range", "passed", "advice", 0, OURS],
    ]


def test_the_workbook_lists_exceptions_apart_from_findings(sheets):
    assert sheets["Findings"][1:] == [
        ["critical", "Required layer missing", "Address points", NO_POINTS, "Idaho §3.3-3.4"],
        ["advice", "FROM is higher than TO", "roads", "A", DOWN, OURS, *PLACE],
    ]
    assert sheets["Exceptions"][1:] == [
        ["As built", "advice", "Zero at one end of a range", "roads", "A", ZERO, OURS, *PLACE]
    ]


def test_the_workbook_records_the_changes_and_the_tolerances(sheets):
    assert sheets["Since the last delivery"][-1] == ["Road centerlines", "removed", "B", "ELM ST"]
    assert ["Checks", "Tolerance", "snap: 9.8 ft"] in sheets["Inputs"]
