"""Closing and reopening requests: the steps that the commands and the window share.

A fix that a closed request asked for is still proposed. It is rejected, or the next sending would ask for it again.
"""

from collections.abc import Mapping

from app.project.requests import Verdicts
from app.project.store import Decision, Marks, Project
from msag.requests.covering import covers
from msag.requests.ledger import Asked, Ledger
from msag.run import Run


def set_closed(run: Run, project: Project, ledger: Ledger, reasons: Mapping[int, str]) -> None:
    """Close some requests, by their numbers. A blank reason reopens one."""
    requests = {each.asked.number: each for each in ledger.requests}
    for number in reasons:
        reopen(project, requests[number].asked)
    closed = {number: reason.strip() for number, reason in reasons.items() if reason.strip()}
    followed = tuple(requests[each]._replace(asked=requests[each].asked._replace(closed="")) for each in sorted(closed))
    covered = covers(run.plan.edits, Ledger(requests=followed))
    for number, reason in closed.items():
        fixes = covered.fix[(covered.number == number) & covered.agrees]
        _close(project, number, reason, run.plan.fixes.key.loc[fixes].tolist())


def _close(project: Project, number: int, reason: str, fixes: list[str]) -> None:
    decisions, reasons = project.marks(Marks.DECISIONS), project.marks(Marks.REJECTION_REASONS)
    standing = [key for key in fixes if decisions.get(key) != Decision.REJECTED]
    project.requests.close(number, reason, {key: (decisions.get(key, ""), reasons.get(key, "")) for key in standing})
    _decide(project, dict.fromkeys(standing, (Decision.REJECTED, _rejected_because(number, reason))))


def reopen(project: Project, request: Asked) -> None:
    """Follow a request again, if it is closed. Its fixes are as they were, unless they have been decided since."""
    if request.closed:
        reasons = project.marks(Marks.REJECTION_REASONS)
        ours = _rejected_because(request.number, request.closed)
        before = project.requests.closed_with(request.number)
        _decide(project, {key: verdict for key, verdict in before.items() if reasons.get(key) == ours})
        project.requests.reopen(request.number)


def _rejected_because(number: int, reason: str) -> str:
    return f"Request {number} was closed: {reason}"


def _decide(project: Project, verdicts: Verdicts) -> None:
    project.set_marks(Marks.DECISIONS, {key: decision for key, (decision, _) in verdicts.items()})
    project.set_marks(Marks.REJECTION_REASONS, {key: reason for key, (_, reason) in verdicts.items()})
