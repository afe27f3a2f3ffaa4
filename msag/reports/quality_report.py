"""The quality checks' findings, as a workbook, CSV and a GeoPackage."""

from pathlib import Path

import pandas as pd

from msag.checks.report import SEVERITIES, CheckReport
from msag.reports.wording import for_people, gis_notes
from msag.writing.files import write_csv
from msag.writing.layers import point_layer, write_layers
from msag.writing.workbook import workbook
from parsing.columnar.progress import Progress, silent

_COLUMNS = ["check", "severity", "layer", "feature_id", "message", "longitude", "latitude", "title", "section"]
_CHANGES = ["layer", "change", "feature_id", "feature", "detail"]
_FOR_PEOPLE = ["severity", "title", "layer", "feature_id", "message", "section", "longitude", "latitude"]


def csv_paths(folder: Path) -> list[Path]:
    return [folder / name for name in ("findings.csv", "checks.csv", "findings.gpkg", "changes.csv")]


def write_findings(folder: Path, report: CheckReport) -> None:
    findings, checks, package, changes = csv_paths(folder)
    write_csv(findings, report.findings[_COLUMNS])
    write_csv(checks, report.checks[["check", "title", "severity", "section", "status", "findings", "lacks"]])
    write_layers(package, {"findings": point_layer(report.findings[_COLUMNS])})
    if report.changes is not None:
        write_csv(changes, report.changes[_CHANGES])


def check_list(report: CheckReport) -> pd.DataFrame:
    """Return the checks as they are listed: failed ones first, the most severe first."""
    checks = report.checks.assign(
        order=lambda rows: (
            rows.status.map({"failed": 0, "not run": 1, "passed": 2}) * 10 + rows.severity.map(SEVERITIES.index)
        )
    )
    return checks.sort_values("order", kind="stable")[
        ["title", "status", "severity", "findings", "section", "lacks", "check"]
    ]


def write_quality_report(path: Path, report: CheckReport, progress: Progress = silent) -> None:
    with workbook(path, progress) as book:
        sheet = book.add_page("Verdict", [44, 10, 10, 10, 34, 60])
        sheet.write_string(
            0,
            0,
            "Ready to submit" if report.ready else "Not ready to submit",
            book.style("title", "good" if report.ready else "bad"),
        )
        sheet.merge_range(1, 0, 1, 5, "", book.style("wrapped"))
        sheet.write_string(1, 0, report.verdict(), book.style("wrapped"))
        sheet.set_row(1, 48)
        checks = check_list(report).drop(columns="check").rename(columns={"title": "check", "lacks": "what it lacks"})
        book.put(sheet, 3, for_people(checks), {"Findings": "whole"})
        for row, status in enumerate(checks.status, 4):
            sheet.write_string(row, 1, status, book.style({"failed": "bad", "passed": "good"}.get(status, "note")))
        titled = {"title": "check"}
        book.add_table("Findings", for_people(report.findings[_FOR_PEOPLE].rename(columns=titled)))
        book.add_table(
            "Exceptions",
            for_people(
                report.listed[report.listed.exception != ""][["exception", *_FOR_PEOPLE]].rename(columns=titled)
            ),
        )
        if report.changes is not None:
            book.add_table("Since the last delivery", for_people(report.changes[_CHANGES]))
        limits = [
            ("Checks", "Tolerance", f"{name}: {metres:g} m") for name, metres in vars(report.options.limits).items()
        ]
        book.add_table(
            "Inputs", for_people(pd.DataFrame(gis_notes(report.gis) + limits, columns=["input", "item", "detail"]))
        )
