"""The quality checks and their findings."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely
from PySide6.QtWidgets import QLayout

from app.window import dialogs
from app.window.map.view import MapView
from app.window.pages.page import Page
from app.window.tables import Table
from app.window.widgets import Details, button, column, label, panel, row, set_tone, split
from msag.reports.ids import short_ids
from msag.reports.quality_report import check_list

_SEVERITY_COLOURS = {
    "critical": "#D55E00",
    "warning": "#E69F00",
    "advice": "#56B4E9",
    "passed": "#009E73",
    "not run": "#8C8C8C",
}


class QualityPage(Page):
    title = "Quality"
    waiting = "Add your GIS and run. Then check it against your state's standard, before the state does."

    def build(self) -> QLayout:
        shell = self.shell
        self.heading, self.verdict = label(role="title"), label(wrap=True)
        self.checks = Table(
            "Checks", {"findings": lambda count: f"{count:,}" if count else ""}, {"outcome": _SEVERITY_COLOURS}
        )
        self.checks.empty_text = "Choose Run the checks."
        self.checks.picked.connect(self._list_findings)
        self.findings, self.details, self.map = Table("Findings"), Details("The selected finding"), MapView()
        self.findings.picked.connect(self._describe)
        self.map.layers -= {"failures"}
        self.map.clicked.connect(shell.identify)
        self.run_button = button("Run the checks", lambda: shell.start(self.session.check), "primary")
        self.export_button = button("Export findings…", shell.exports.findings)
        self.except_button = button("Mark as exception…", self.mark_exceptions)
        self.restore_button = button(
            "Remove exception",
            lambda: shell.edits.remove_exceptions(self._selected_keys()),
        )
        extras = row(
            button("Last delivery…", self._add_previous, tip="Compare with the GIS that you delivered last"),
            button("Neighbours…", self._add_neighbours, tip="Add neighbouring PSAPs' boundaries"),
            None,
        )
        lower = split(
            "quality_lower",
            (panel(column(self.details, row(self.except_button, self.restore_button, None))), 2),
            (self.map, 3),
        )
        body = split(
            "quality",
            (panel(column(self.checks, extras)), 2),
            (split("quality_side", (self.findings, 2), (lower, 3), stacked=True), 3),
        )
        summary = column(self.heading, self.verdict)
        return column(row(summary, self.export_button, self.run_button, grow=summary), body, grow=body)

    def present(self) -> bool:
        results, report = self.session.results, self.session.report
        if not results:
            return False
        self.map.set_scene(results.scene)
        standard = results.county.gis.profile.title if results.county.gis.profile else "NENA"
        unchecked = (
            f"Check the GIS before the state does: it will be held to the {standard} standard. "
            "Choose another on the Files page."
        )
        heading, _, detail = (report.verdict() if report else unchecked).partition(": ")
        self.heading.setText(heading)
        self.verdict.setText(detail[0].upper() + detail[1:])
        set_tone(self.heading, report.ready if report else None)
        self.export_button.setEnabled(report is not None)
        self._clear_findings("")
        self.listed = (
            check_list(report).reset_index(drop=True)
            if report
            else pd.DataFrame(columns=["title", "status", "severity", "findings"])
        )
        shown = pd.DataFrame(
            {
                "outcome": self.listed.severity.where(self.listed.status == "failed", self.listed.status),
                "findings": self.listed.findings,
                "check": self.listed.title,
            }
        )
        self.checks.show_frame(shown, keep_place=True)
        return True

    def _clear_findings(self, why: str) -> None:
        self.findings.empty_text = why
        self.findings.show_frame(pd.DataFrame(columns=["feature", "finding"]))
        self.details.describe("No finding selected")
        self.except_button.setEnabled(False)
        self.restore_button.setEnabled(False)

    def _list_findings(self, position: int) -> None:
        check, report = self.listed.iloc[position], self.session.report
        assert report
        self._clear_findings(
            f"This check did not run, for lack of {check.lacks}." if check.lacks else "This check found nothing."
        )
        found = self.found = report.listed[report.listed.check == check.check].reset_index(drop=True)
        feature = short_ids(found.feature_id).where(found.feature_id != "", found.layer)
        self.findings.show_frame(
            pd.DataFrame(
                {
                    "feature": feature,
                    "finding": found.message.where(found.exception == "", "(Exception) " + found.message),
                }
            )
        )

    def _describe(self, position: int) -> None:
        finding, report = self.found.iloc[position], self.session.report
        assert report
        self.except_button.setEnabled(True)
        self.restore_button.setEnabled(finding.key in report.options.exceptions)
        self.details.describe(
            finding.title,
            finding.message,
            [
                ("Exception", finding.exception),
                ("Severity", finding.severity),
                ("Source", finding.section),
                ("Layer", finding.layer),
            ],
        )
        shapes = [shapely.Point(finding.x, finding.y)] if np.isfinite(finding.x) else []
        self.map.mark(shapes, "This concerns the whole layer." if finding.row < 0 else "This feature has no geometry.")
        if shapes and finding.kind == "roads" and finding.row >= 0:
            self.map.mark([*shapes, report.gis.centerlines.shapes[finding.row]], move=False)

    def _selected_keys(self) -> list[str]:
        return self.found.key.iloc[self.findings.selected()].tolist() if len(self.findings.selected()) else []

    def mark_exceptions(self) -> None:
        self.shell.edits.add_exceptions(self._selected_keys(), "finding")

    def _add_previous(self) -> None:
        for path in dialogs.ask_files(self, "The last delivery (for a geodatabase, any file inside it)")[:1]:
            self.session.check_options = replace(
                self.session.check_options, previous=path.parent if path.suffix.lower() == ".shp" else path
            )
            self.shell.start(self.session.check)

    def _add_neighbours(self) -> None:
        if paths := dialogs.ask_files(self, "Neighbouring PSAPs' boundaries"):
            self.session.check_options = replace(self.session.check_options, neighbours=tuple(paths))
            self.shell.start(self.session.check)
