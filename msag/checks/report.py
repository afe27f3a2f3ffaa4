"""Checking a GIS against a standard."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.gis.kinds import TITLES
from geocoder.gis.profiles import Profile, profile_named
from geocoder.gis.snapshot import Gis
from msag.checks.catalogue import CHECKS, Check
from msag.checks.survey import ADVICE, CRITICAL, WARNING, CheckOptions, Lacking, Survey
from msag.reports.ids import short_ids
from parsing.columnar.frames import counted, fill, per_value, pick
from parsing.columnar.progress import Progress, silent

__all__ = ["CheckOptions", "CheckReport", "run_checks"]

SEVERITIES = (CRITICAL, WARNING, ADVICE)
# The checks from which each of Oklahoma's TopoExcept values excepts a feature (§2.16).
_TOPOLOGY = {
    "dangle": "DANGLE|BOTH",
    "not_snapped": "DANGLE|BOTH",
    "road_outside": "INSIDE|BOTH",
    "point_outside": "INSIDE|BOTH",
}
_FOUND = {
    "kind": "str",
    "row": int,
    "feature_id": "str",
    "message": "str",
    "x": float,
    "y": float,
    "severity": "str",
}


@dataclass(eq=False)
class CheckReport:
    gis: Gis
    profile: Profile
    options: CheckOptions
    everything: pd.DataFrame
    """Every finding, excepted or not, the most severe first."""
    ran: pd.DataFrame
    changes: pd.DataFrame | None
    """What differs from the last delivery, if one was given."""

    def with_exceptions(self, exceptions: Mapping[str, str]) -> "CheckReport":
        return replace(self, options=replace(self.options, exceptions=exceptions))

    @cached_property
    def listed(self) -> pd.DataFrame:
        """Every finding, with the reason for any ``exception``: the project's, or the layer's own."""
        reasons = (
            self.everything.key.map(self.options.exceptions).astype("str").fillna("") if self.options.exceptions else ""
        )
        return self.everything.assign(
            exception=self.everything.exception.where(self.everything.exception != "", reasons)
        )

    @cached_property
    def findings(self) -> pd.DataFrame:
        return self.listed[self.listed.exception == ""]

    @cached_property
    def checks(self) -> pd.DataFrame:
        """One row per check, with its ``status``: failed, passed or not run."""
        counts = self.ran.check.map(self.findings.check.value_counts()).fillna(0).astype(int)
        # A fault in a layer that the standard does not require is less severe than its check.
        worst = self.findings.drop_duplicates("check").set_index("check").severity
        return self.ran.assign(
            severity=self.ran.check.map(worst).astype("str").fillna(self.ran.severity),
            findings=counts,
            status=np.select([self.ran.lacks != "", counts > 0], ["not run", "failed"], "passed"),
        )

    @property
    def ready(self) -> bool:
        return not (self.findings.severity == CRITICAL).any() and not self.checks.blocks.any()

    def verdict(self) -> str:
        critical, unrun = (
            self.findings[self.findings.severity == CRITICAL],
            self.checks[self.checks.status == "not run"],
        )
        others = f" {counted(len(unrun), 'check')} could not run." if len(unrun) else ""
        if len(critical):
            kinds = ", ".join(
                f"{title[0].lower()}{title[1:]} ({count:,})" for title, count in critical.title.value_counts().items()
            )
            return (
                f"Not ready to submit under the {self.profile.title} standard: "
                f"{counted(len(critical), 'critical error')}: {kinds}.{others}"
            )
        if not self.ready:
            return (
                f"Not proven ready under the {self.profile.title} standard: "
                f"critical checks lack {'; '.join(unrun.lacks[unrun.blocks].unique())}."
            )
        return (
            f"Ready to submit under the {self.profile.title} standard: "
            f"no critical errors, and {counted(len(self.findings), 'lesser finding')}.{others}"
        )


def run_checks(gis: Gis, options: CheckOptions | None = None, progress: Progress = silent) -> CheckReport:
    """Run the checks of the GIS's profile. A county that follows no standard is held to NENA's."""
    profile, options = gis.profile or profile_named("nena"), options or CheckOptions()
    survey, found, ran = Survey(gis, profile, options), [], []
    checks = [check for check in CHECKS if check.applies(profile)]
    for done, check in enumerate(checks):
        progress(f"Checking: {check.title.lower()}", done / len(checks))
        severity, lacks, blocks, parts = check.severity_under(profile), "", False, []
        try:
            parts = [part for part in check.run(survey) if len(part)]
        except Lacking as lack:
            lacks, blocks = str(lack), severity == CRITICAL and any(kind in profile.layers for kind in lack.kinds)
        ran.append((check.code, check.title, severity, check.section(profile), lacks, blocks))
        found.append(
            _labelled(
                survey, check, pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=list(_FOUND))
            )
        )
    findings = pd.concat(found, ignore_index=True)
    findings = findings.iloc[np.argsort(findings.severity.map(SEVERITIES.index).to_numpy(), kind="stable")].reset_index(
        drop=True
    )
    longitude, latitude = gis.ground.degrees(findings.x.tolist(), findings.y.tolist())
    findings = findings.assign(
        longitude=np.round(np.array(longitude, float), 7),
        latitude=np.round(np.array(latitude, float), 7),
        key=fill(
            "check:{check}:{kind}:{subject}",
            findings.assign(subject=findings.feature_id.where(findings.row >= 0, findings.message)),
        ),
    )
    return CheckReport(
        gis,
        profile,
        options,
        findings,
        pd.DataFrame(ran, columns=["check", "title", "severity", "section", "lacks", "blocks"]),
        survey.changes,
    )


def _labelled(survey: Survey, check: Check, found: pd.DataFrame) -> pd.DataFrame:
    found = found.astype(_FOUND)
    exception = pd.Series("", found.index, dtype="str")
    for kind, rows in found[found.row >= 0].groupby("kind"):
        layer = survey.gis.layers[kind]
        marks = pick(
            pd.DataFrame({role: layer.text(role) for role in ("exceptions", "topology")}),
            rows.row.to_numpy(),
            rows.index,
        )
        excepted = marks.exceptions.str.contains(rf"\b(?:{check.code.upper()}|ALL)\b") | marks.topology.str.contains(
            _TOPOLOGY.get(check.code, "^NEVER$")
        )
        exception[rows.index[excepted]] = "The layer's own exception field"
    return found.assign(
        check=pd.Series(check.code, found.index, dtype="str"),
        title=pd.Series(check.title, found.index, dtype="str"),
        severity=found.severity.replace("", check.severity_under(survey.profile)),
        layer=per_value(
            found.kind,
            lambda kind: survey.gis.layers[kind].source.name if kind in survey.gis.layers else TITLES[kind],
        ),
        section=per_value(found.kind, lambda kind: check.section(survey.profile, kind)),
        message=short_ids(found.message),
        exception=exception,
    )
