"""Whether a GIS is ready to submit, in words."""

from typing import NamedTuple

from msag.checks.codes import Severity, Status
from msag.checks.report import CheckReport
from msag.reports.findings import worded_checks
from parsing.columnar.frames import counted


class Verdict(NamedTuple):
    heading: str
    detail: str


def verdict(report: CheckReport) -> Verdict:
    """Return the verdict as a heading, and a detail that stands on its own."""
    heading, grounds = _heading_and_grounds(report)
    return Verdict(heading, grounds[0].upper() + grounds[1:])


def verdict_sentence(report: CheckReport) -> str:
    heading, grounds = _heading_and_grounds(report)
    return f"{heading}: {grounds}"


def _heading_and_grounds(report: CheckReport) -> tuple[str, str]:
    under = f"under the {report.profile.title} standard"
    critical = report.findings[report.findings.severity == Severity.CRITICAL]
    if len(critical):
        totals = report.findings.title.value_counts()
        tallies = [
            _tally(str(title), count, totals[str(title)]) for title, count in critical.title.value_counts().items()
        ]
        errors = f"{counted(len(critical), 'critical error')}: {', '.join(tallies)}."
        return f"Not ready to submit {under}", errors + _not_run(report)
    if not report.ready:
        checks = worded_checks(report)
        return f"Not proven ready {under}", f"critical checks lack {'; '.join(checks.lacks[checks.blocks].unique())}."
    lesser = f"no critical errors, and {counted(len(report.findings), 'lesser finding')}."
    return f"Ready to submit {under}", lesser + _not_run(report)


def _tally(title: str, critical: int, total: int) -> str:
    """The list of checks counts a check's lesser findings too."""
    count = f"{critical:,}" if critical == total else f"{critical:,} of its {total:,} findings"
    return f"{_in_a_sentence(title)} ({count})"


def failure_text(report: CheckReport, check: str) -> str:
    """Say how many findings a check has, and how severe they are."""
    severities = report.findings.severity[report.findings.check == check].value_counts(sort=False)
    shares = [f"{count:,} {severity}" for severity, count in severities.items()]
    total = counted(int(severities.sum()), "finding")
    return f"{total} ({', '.join(shares)})" if len(shares) > 1 else f"{total}, {severities.index[0]}"


def _in_a_sentence(title: str) -> str:
    return title if title[:2].isupper() else title[0].lower() + title[1:]  # ID, ESN and FROM keep their capitals


def _not_run(report: CheckReport) -> str:
    count = int((report.checks.status == Status.NOT_RUN).sum())
    return f" {counted(count, 'check')} could not run." if count else ""
