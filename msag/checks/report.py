"""Running the checks, and what came of them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.marks import EVERY_CHECK, is_marked
from geocoder.gis.profiles import Profile, profile_named
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from msag.checks.boundaries import coordinates
from msag.checks.catalogue import CHECKS, Check
from msag.checks.codes import Lacking, Severity, Status
from msag.checks.found import listed
from msag.checks.keys import finding_keys
from msag.checks.survey import CheckOptions, Survey
from msag.checks.tables import ChecksRun, DeliveryChanges, Findings, Found, ListedFindings, Outcomes
from parsing.columnar.frames import choose, per_value, positions_in, texts
from parsing.columnar.progress import Progress, silent

__all__ = ["CheckOptions", "CheckReport", "run_checks"]

_DEGREE_DECIMALS = 7  # about a centimetre


@dataclass(frozen=True, eq=False, kw_only=True)
class CheckReport:
    gis: Gis
    profile: Profile
    options: CheckOptions
    everything: Findings
    """Every finding, excepted or not."""
    ran: ChecksRun
    changes: DeliveryChanges | None
    """What differs from the last delivery, if one was given."""

    def with_exceptions(self, exceptions: Mapping[str, str]) -> "CheckReport":
        """Return the report under other exceptions: the user's reason, by the key of each finding."""
        return replace(self, options=replace(self.options, exceptions=exceptions))

    @cached_property
    def listed(self) -> ListedFindings:
        """Every finding, and whether it is excepted."""
        reasons = per_value(self.everything.key, lambda key: self.options.exceptions.get(key, ""))
        excepted = self.everything.marked | (reasons != "")
        return ListedFindings.of(self.everything.assign(reason=reasons, excepted=excepted))

    @cached_property
    def findings(self) -> ListedFindings:
        """Those that are not excepted."""
        return self.listed[~self.listed.excepted]

    @cached_property
    def checks(self) -> Outcomes:
        ran = self.ran
        counts = np.bincount(positions_in(self.findings.check, ran.check), minlength=len(ran))
        status = choose(ran.index, {Status.NOT_RUN: ran.lack != "", Status.FAILED: counts > 0}, Status.PASSED)
        # A fault in a layer that the standard does not require is less severe than its check.
        worst = self.findings.drop_duplicates("check").set_index("check").severity
        severity = ran.check.map(worst).astype("str").fillna(ran.severity)
        return Outcomes.of(ran.assign(severity=severity, findings=counts, status=status))

    @property
    def ready(self) -> bool:
        return not (self.findings.severity == Severity.CRITICAL).any() and not self.ran.blocks.any()


def run_checks(
    gis: Gis, options: CheckOptions | None = None, progress: Progress = silent, checks: Iterable[Check] = CHECKS
) -> CheckReport:
    """Run those of ``checks`` that the GIS's profile has. A county that follows no standard is held to NENA's."""
    profile = gis.profile or profile_named("nena")
    survey = Survey(gis, profile, options or CheckOptions())
    applying = [check for check in checks if check.applies(profile)]
    found: list[pd.DataFrame] = []
    ran = []
    for done, check in enumerate(applying):
        progress(f"Checking: {check.title}", done / len(applying))
        try:
            found += [_attributed(survey, check, part) for part in check.run(survey) if len(part)]
            ran.append(_run_of(check, profile, None))
        except Lacking as lacking:
            if not _is_beyond(profile, check, lacking):
                ran.append(_run_of(check, profile, lacking))
    return CheckReport(
        gis=gis,
        profile=profile,
        options=survey.options,
        everything=_gathered(gis, found),
        ran=ChecksRun.filled(pd.DataFrame(ran)) if ran else ChecksRun.blank(),
        changes=survey.changes,
    )


def _is_beyond(profile: Profile, check: Check, lacking: Lacking) -> bool:
    """Our own advice is not missed for lack of layers that the standard does not have."""
    lacks_layers = bool(lacking.kinds) and not any(kind in profile.layers for kind in lacking.kinds)
    return lacks_layers and check.is_advice_under(profile)


def _run_of(check: Check, profile: Profile, lacking: Lacking | None) -> dict[str, str | bool]:
    """Return a check's row of `ChecksRun`."""
    severity = check.severity_under(profile)
    kinds = lacking.kinds if lacking else ()
    wanted = [profile.layers[kind] for kind in kinds if kind in profile.layers]
    return {
        "check": check.code,
        "title": check.title,
        "severity": severity.value,
        "section": check.section(profile),
        "lack": lacking.lack.value if lacking else "",
        "lacking_kinds": listed(kinds),
        "blocks": severity is Severity.CRITICAL and any(rule.required for rule in wanted),
    }


def _attributed(survey: Survey, check: Check, found: Found) -> pd.DataFrame:
    """Add what the check and the features say of some findings, which are all of one layer."""
    kind = found.kind.iloc[0]
    severity = check.severity_under(survey.profile, kind)
    if kind in survey.profile.layers and survey.profile.layers[kind].state_keeps:  # so the county does not submit it
        severity = Severity.ADVICE
    found = found.assign(
        check=check.code,
        title=check.title,
        section=per_value(found.field, lambda header: check.section(survey.profile, kind, header)),
        severity=per_value(found.severity, lambda own: _lesser(severity, own)),
        marked=False,
    )
    rows = found.row.to_numpy()
    if (rows < 0).all():
        return found
    layer = survey.gis.layers[kind]
    if found.x.isna().all():
        found["x"], found["y"] = _middles(survey.gis, layer, rows)
    return found.assign(marked=_is_marked(check, layer, rows))


def _lesser(severity: Severity, own: str) -> str:
    """A finding may be less severe than its check is under the standard, but never more."""
    return max(severity, Severity(own or severity), key=list(Severity).index).value


def _middles(gis: Gis, layer: Layer[Features], rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if "x" in layer.features:
        return layer.features["x"].to_numpy()[rows], layer.features["y"].to_numpy()[rows]
    if layer.kind == "roads":
        return gis.centerlines.position(rows, 0.5)
    if not len(layer.shapes):
        return np.full(len(rows), np.nan), np.full(len(rows), np.nan)
    return coordinates(shapely.point_on_surface(shapely.make_valid(layer.shapes[rows])))


def _is_marked(check: Check, layer: Layer[Features], rows: np.ndarray) -> np.ndarray:
    """Say which features the layer's own fields except from a check."""
    marked = is_marked(layer, rows, check.code, EVERY_CHECK)
    if check.topology:
        return marked | layer.text("topology").take(rows).str.contains(check.topology).to_numpy()
    return marked


def _gathered(gis: Gis, parts: list[pd.DataFrame]) -> Findings:
    """Put all the checks' findings in order of severity, and give each its key and its place in degrees."""
    if not parts:
        return Findings.blank()
    found = Found.of(pd.concat(parts, ignore_index=True))
    order = np.argsort(positions_in(found.severity, texts(list(Severity))), kind="stable")
    found = found.take(order).reset_index(drop=True)
    longitude, latitude = np.round(gis.ground.degrees(found.x.tolist(), found.y.tolist()), _DEGREE_DECIMALS)
    return Findings.of(found.assign(key=finding_keys(found), longitude=longitude, latitude=latitude))
