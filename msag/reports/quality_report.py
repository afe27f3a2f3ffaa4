"""The quality checks' findings, as a workbook, CSV and a GeoPackage."""

from dataclasses import asdict
from pathlib import Path

import pandas as pd

from msag.checks.codes import Status
from msag.checks.report import CheckReport
from msag.reports.findings import check_list, worded_changes, worded_checks, worded_findings
from msag.reports.findings_verdict import verdict_sentence
from msag.reports.inputs import gis_notes
from msag.reports.wording import for_people
from msag.writing.delimited import write_csv
from msag.writing.layers import point_layer, write_layers
from msag.writing.workbook import Workbook, workbook
from parsing.columnar.progress import Progress, silent
from parsing.lengths import feet

_FINDINGS = ["check", "severity", "layer", "feature_id", "message", "longitude", "latitude", "title", "section"]
_CHECKS = ["check", "title", "severity", "section", "status", "findings", "lacks"]
_CHANGES = ["layer", "change", "feature_id", "feature", "detail"]
_FINDINGS_FOR_PEOPLE = ["severity", "title", "layer", "feature_id", "message", "section", "longitude", "latitude"]
_CHECKS_FOR_PEOPLE = ["title", "status", "severity", "findings", "section", "lacks"]
_HEADINGS = {"title": "check", "lacks": "what it lacks"}

_VERDICT_WIDTHS: list[float] = [44, 10, 10, 10, 34, 60]
_VERDICT_HEIGHT = 48  # points: three lines
_CHECKS_ROW = 3
_STATUS_STYLES = {Status.FAILED: "bad", Status.NOT_RUN: "note", Status.PASSED: "good"}


def csv_paths(folder: Path) -> list[Path]:
    return [folder / name for name in ("findings.csv", "checks.csv", "findings.gpkg", "changes.csv")]


def write_findings(folder: Path, report: CheckReport) -> None:
    findings_path, checks_path, package_path, changes_path = csv_paths(folder)
    findings = worded_findings(report, report.findings)[_FINDINGS]
    write_csv(findings_path, findings)
    write_csv(checks_path, worded_checks(report)[_CHECKS])
    write_layers(package_path, {"findings": point_layer(findings)})
    if report.changes is not None:
        write_csv(changes_path, worded_changes(report.changes)[_CHANGES])


def write_quality_report(path: Path, report: CheckReport, progress: Progress = silent) -> None:
    listed = worded_findings(report, report.listed)
    with workbook(path, progress) as book:
        _add_verdict(book, report)
        book.add_table("Findings", _headed(listed[~listed.excepted][_FINDINGS_FOR_PEOPLE]))
        book.add_table("Exceptions", _headed(listed[listed.excepted][["exception", *_FINDINGS_FOR_PEOPLE]]))
        if report.changes is not None:
            book.add_table("Since the last delivery", _headed(worded_changes(report.changes)[_CHANGES]))
        book.add_table("Inputs", _headed(_inputs(report)))


def _add_verdict(book: Workbook, report: CheckReport) -> None:
    sheet = book.add_page("Verdict", _VERDICT_WIDTHS)
    title, tone = ("Ready to submit", "good") if report.ready else ("Not ready to submit", "bad")
    sheet.write_string(0, 0, title, book.style("title", tone))
    sheet.merge_range(1, 0, 1, len(_VERDICT_WIDTHS) - 1, "", book.style("wrapped"))
    sheet.write_string(1, 0, verdict_sentence(report), book.style("wrapped"))
    sheet.set_row(1, _VERDICT_HEIGHT)
    checks = check_list(report)
    book.put(sheet, _CHECKS_ROW, _headed(checks[_CHECKS_FOR_PEOPLE]), {"Findings": "whole"})
    for row, status in enumerate(checks.status, _CHECKS_ROW + 1):
        sheet.write_string(row, _CHECKS_FOR_PEOPLE.index("status"), status, book.style(_STATUS_STYLES[status]))


def _inputs(report: CheckReport) -> pd.DataFrame:
    limits = [
        ("Checks", "Tolerance", f"{name}: {feet(metres)} ft") for name, metres in asdict(report.options.limits).items()
    ]
    return pd.DataFrame(gis_notes(report.gis, checked=True) + limits, columns=["input", "item", "detail"])


def _headed(table: pd.DataFrame) -> pd.DataFrame:
    return for_people(table.rename(columns=_HEADINGS))
