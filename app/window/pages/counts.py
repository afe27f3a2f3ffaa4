"""How much is waiting on each page."""

from typing import NamedTuple

from app.project.store import Marks
from app.session.session import Session
from app.window.pages.page import PageName
from msag.addressing.review import Finder
from msag.checks.codes import Severity
from msag.rehearsal.terms import TROUBLES
from msag.reports.wording import COMPARISON_TITLES
from msag.run import Run
from parsing.columnar.frames import counted


class Count(NamedTuple):
    number: int
    words: str


def _count(number: int, one: str, several: str) -> Count:
    return Count(number, counted(number, one, several))


def counts_of(session: Session) -> dict[PageName, Count]:
    troubled = sum(bool(preview.problem) for preview in session.previews)
    counts = {PageName.FILES: _count(troubled, "file needs attention", "files need attention")}
    if session.run:
        counts |= _of_run(session, session.run)
    if session.report:
        critical = int((session.report.findings.severity == Severity.CRITICAL).sum())
        counts[PageName.QUALITY] = _count(critical, "critical error", "critical errors")
    if session.telephones:
        troubles = sum(session.telephones.rehearsal.counts[verdict] for verdict in TROUBLES)
        counts[PageName.REHEARSAL] = _count(troubles, "telephone to look into", "telephones to look into")
    if session.list_review and session.results:
        finder = Finder(session.results.geocoder, session.results.snapshot.gis)
        counts[PageName.LISTS] = _count(session.list_review.to_review(finder), "row to review", "rows to review")
    return counts


def _of_run(session: Session, run: Run) -> dict[PageName, Count]:
    assert session.results
    rate = run.outcomes[run.plan.lead].rate
    title = COMPARISON_TITLES[run.plan.lead]
    fixes = session.results.fixes
    is_undecided = ~fixes["key"].isin(list(session.project.marks(Marks.DECISIONS))) & fixes.index.isin(run.plan.path)
    return {
        PageName.REVIEW: _count(rate.compared - rate.matched, f"failure in {title}", f"failures in {title}"),
        PageName.FIXES: _count(int(is_undecided.sum()), "undecided fix", "undecided fixes"),
        PageName.REQUESTS: _count(len(session.ledger.outstanding()), "outstanding request", "outstanding requests"),
        PageName.CASES: _count(_open_cases(run), "open case", "open cases"),
    }


def _open_cases(run: Run) -> int:
    return int((~run.cases.records.key.isin(list(run.closed_cases))).sum()) if run.cases else 0
