"""The quality checks and their findings."""

import numpy as np
import pandas as pd
import shapely
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLayout, QSplitter

from app.window.details import Details
from app.window.map.layers import Layer
from app.window.map.view import MapView
from app.window.pages.page import Page, PageName
from app.window.tables import Table
from app.window.widgets import button, column, label, panel, row, set_tone, split
from msag.checks.codes import Severity, Status
from msag.checks.report import CheckReport
from msag.compare.terms import Source
from msag.repairs.certain import REPAIRABLE, Repairs
from msag.reports.findings import check_list, worded_findings
from msag.reports.findings_verdict import verdict
from msag.reports.ids import short_ids
from msag.reports.repairs import UNCERTAIN, WITHHELD, texts_by_finding
from parsing.columnar.frames import per_value

_OFFERED = "certain"
_ABOUT_REPAIRS = "Preview the repairs that are certain, and accept them as a change of your own"
_NO_STANDARD = (
    "Your layers are in no standard's schema, so NENA's rules are used. Choose your state's standard at the foot of "
    "the Files page. Submission… puts the layers into its schema, and builds the boundaries that it can."
)
_OUTCOME_COLOURS: dict[str, str] = {
    Severity.CRITICAL: "#D55E00",
    Severity.WARNING: "#E69F00",
    Severity.ADVICE: "#56B4E9",
    Status.PASSED: "#009E73",
    Status.NOT_RUN: "#8C8C8C",
}


def _listed_checks(checks: pd.DataFrame) -> pd.DataFrame:
    outcome = checks.severity.where(checks.status == Status.FAILED, checks.status)
    return pd.DataFrame({"outcome": outcome, "findings": checks.findings, "check": checks.title})


def _listed_findings(found: pd.DataFrame, standing: dict[str, str]) -> pd.DataFrame:
    feature = short_ids(found.feature_id).where(found.feature_id != "", found.layer)
    finding = found.message.where(found.exception == "", "(Exception) " + found.message)
    repair = per_value(found.key, lambda key: standing.get(key, ""))
    listed = pd.DataFrame({"feature": feature, "repair": repair, "finding": finding})
    if found.severity.nunique() > 1:  # the check is listed at its worst
        listed.insert(1, "severity", found.severity)
    return listed if (repair != "").any() else listed.drop(columns="repair")


def _blank_if_none(count: int) -> str:
    return f"{count:,}" if count else ""


class QualityPage(Page):
    name = PageName.QUALITY
    waiting = "Add your GIS and run. Then check it against your state's standard, before the state does."

    checks_asked = Signal()
    last_delivery_asked = Signal()
    neighbours_asked = Signal()
    export_asked = Signal()
    submission_asked = Signal()
    exceptions_asked = Signal(object, str)
    exceptions_withdrawn = Signal(object)
    change_features = Signal(object, object)
    repairs_asked = Signal(object)
    """The findings' keys, or None for all."""

    def build(self) -> QLayout:
        self._checks = pd.DataFrame()
        self._found = pd.DataFrame()
        self._standing: dict[str, str] = {}
        self._repair_texts: dict[str, str] = {}
        self.heading = label(role="title")
        self.verdict = label(wrap=True)
        summary = column(self.heading, self.verdict)
        self.export_button = button("Export findings…", self.export_asked.emit)
        self.repair_all_button = button("Repair all…", lambda: self.repairs_asked.emit(None), tip=_ABOUT_REPAIRS)
        run_button = button("Run the checks", self.checks_asked.emit, role="primary")
        body = split("quality", (self._build_checks(), 2), (self._build_findings(), 3))
        self.no_standard = label(_NO_STANDARD, "notice", wrap=True)
        top = row(summary, self.repair_all_button, self.export_button, run_button, grow=summary)
        return column(top, self.no_standard, body, grow=body)

    def _build_checks(self) -> QFrame:
        self.checks = Table("Checks", formats={"findings": _blank_if_none}, colours={"outcome": _OUTCOME_COLOURS})
        self.checks.empty_text = "Choose Run the checks."
        self.checks.picked.connect(self._list_findings)
        extras = row(
            button("Last delivery…", self.last_delivery_asked.emit, tip="Compare with the GIS that you delivered last"),
            button("Neighbors…", self.neighbours_asked.emit, tip="Match edges with neighbors' boundaries and roads"),
            button("Submission…", self.submission_asked.emit, tip="Export the GIS in the standard's schema"),
            None,
        )
        return panel(column(self.checks, extras))

    def _build_findings(self) -> QSplitter:
        self.findings = Table("Findings")
        self.findings.picked.connect(self._describe)
        self.details = Details("The selected finding")
        self.map = MapView(without=[Layer.FAILURES])
        self.map.clicked.connect(self.say_what_is_at)
        self.change_button = button("Change…", self.change_selected, tip="Write your own change to this feature")
        self.except_button = button("Mark as exception…", self.mark_exceptions)
        self.restore_button = button("Remove exception", lambda: self.exceptions_withdrawn.emit(self._selected_keys()))
        self.repair_button = button(
            "Repair…", lambda: self.repairs_asked.emit(self._selected_keys()), tip=_ABOUT_REPAIRS
        )
        buttons = row(self.repair_button, self.change_button, self.except_button, self.restore_button, None)
        upper = panel(column(self.findings, buttons))
        lower = split("quality_lower", (panel(column(self.details)), 2), (self.map, 3))
        return split("quality_side", (upper, 1), (lower, 1), stacked=True)

    @property
    def _report(self) -> CheckReport:
        assert self.session.report
        return self.session.report

    def present(self) -> None:
        report = self.session.report
        self.map.set_scene(self.results.scene)
        self.export_button.setEnabled(report is not None)
        self.no_standard.setVisible(report is not None and not report.gis.profile)
        self._clear_findings("")
        self._note_repairs()
        if report:
            self._show_report(report)
        else:
            self._show_invitation()

    def forget(self) -> None:
        super().forget()
        self._found = pd.DataFrame()

    def _note_repairs(self) -> None:
        session = self.session
        repairs = session.repairs if session.report else Repairs()
        still_open = {finding for repair in session.open_repairs() for finding in repair.findings}
        chosen = {edit for item in session.chosen() for edit in item.edits} if repairs.certain else set()
        accepted = {finding for each in repairs.certain if chosen.issuperset(each.edits) for finding in each.findings}
        self._standing = dict.fromkeys(accepted, "accepted") | dict.fromkeys(still_open, _OFFERED)
        withheld = {finding: WITHHELD for repair in repairs.withheld for finding in repair.findings}
        self._repair_texts = withheld | texts_by_finding(repairs)
        self.repair_all_button.setEnabled(bool(still_open and session.run))

    def _show_report(self, report: CheckReport) -> None:
        heading, detail = verdict(report)
        self.heading.setText(heading)
        set_tone(self.heading, report.ready)
        self.verdict.setText(detail)
        self._checks = check_list(report).reset_index(drop=True)
        self.checks.show_frame(_listed_checks(self._checks), keep_place=True)

    def _show_invitation(self) -> None:
        profile = self.results.snapshot.gis.profile
        standard = profile.title if profile else "NENA"
        self.heading.setText("Check the GIS before the state does")
        set_tone(self.heading, None)
        self.verdict.setText(f"It will be held to the {standard} standard. Choose another on the Files page.")
        self.checks.show_frame(pd.DataFrame(columns=["outcome", "findings", "check"]))

    def _clear_findings(self, why: str) -> None:
        self.findings.empty_text = why
        self.findings.show_frame(pd.DataFrame(columns=["feature", "finding"]))
        self.details.describe("No finding selected")
        self.repair_button.setEnabled(False)
        self.change_button.setEnabled(False)
        self.except_button.setEnabled(False)
        self.restore_button.setEnabled(False)

    def _list_findings(self, position: int) -> None:
        check = self._checks.iloc[position]
        why_none = f"This check did not run, for lack of {check.lacks}." if check.lacks else "This check found nothing."
        self._clear_findings(why_none)
        listed = self._report.listed
        self._found = worded_findings(self._report, listed[listed.check == check.check].reset_index(drop=True))
        self.findings.show_frame(_listed_findings(self._found, self._standing))
        has_repairs = self._found.key.map(self._standing).eq(_OFFERED).any()
        self.repair_button.setEnabled(bool(has_repairs and self.session.run))

    def _describe(self, position: int) -> None:
        finding = self._found.iloc[position]
        self.change_button.setEnabled(bool(finding.row >= 0 and finding.kind in list(Source) and self.session.run))
        self.except_button.setEnabled(True)
        self.restore_button.setEnabled(finding.key in self._report.options.exceptions)
        facts = [
            ("Exception", finding.exception),
            ("Repair", self._repair_texts.get(finding.key, UNCERTAIN if finding.fault in REPAIRABLE else "")),
            ("Severity", finding.severity),
            ("Source", finding.section),
            ("Layer", finding.layer),
        ]
        self.details.describe(finding.title, finding.message, facts)
        self._mark(finding)

    def _mark(self, finding: pd.Series) -> None:
        is_of_a_feature = finding.row >= 0
        if not np.isfinite(finding.x):
            self.map.mark([], "This feature has no geometry." if is_of_a_feature else "This concerns the whole layer.")
            return
        spot = shapely.Point(finding.x, finding.y)
        self.map.mark([spot])
        if is_of_a_feature and finding.kind == "roads":  # the view stays on the spot, however long the segment
            self.map.mark([spot, self._report.gis.centerlines.shapes[finding.row]], move=False)

    def _selected_keys(self) -> list[str]:
        rows = self.findings.selected()
        return self._found.key.iloc[rows].tolist() if len(rows) else []

    def change_selected(self) -> None:
        """One change is to one layer: that of the first finding selected."""
        found = self._found.iloc[self.findings.selected()] if self.change_button.isEnabled() else self._found[:0]
        if len(found):
            own = found[(found.kind == found.kind.iloc[0]) & (found.row >= 0)]
            self.change_features.emit(found.kind.iloc[0], own.row.unique())

    def mark_exceptions(self) -> None:
        self.exceptions_asked.emit(self._selected_keys(), "finding")
