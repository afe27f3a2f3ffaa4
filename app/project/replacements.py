"""What stands or falls with an own change: the rejection of a fix that it replaces, and the changes built on it."""

import json
from collections.abc import Collection, Iterable
from typing import NamedTuple

from app.project.store import Decision, Marks, Project
from msag.changes.chains import carries
from msag.changes.edits import Edit
from msag.reports import withdrawing
from msag.requests.entries import Entry
from msag.requests.ledger import Asked
from msag.requests.reliance import relies_on
from parsing.errors import InputError

_DOCUMENT = "replacements"
_Verdict = tuple[str, str]
"""A fix's decision and the reason for it."""


class _Replaced(NamedTuple):
    changes: list[int]
    """All that have replaced it, withdrawn or not."""
    decision: str
    reason: str
    """Both as they were before."""
    resting: list[str]
    """The keys of the fixes that were accepted, and rest on it."""


def replace_fix(project: Project, change: int, fix: str, resting: Iterable[str]) -> None:
    """Reject a fix in favor of a change, and clear the accepted fixes that are ``resting`` on it."""
    kept = _kept(project)
    now = _verdict(project, fix)
    earlier = kept.get(fix)
    if not (earlier and now in map(_replaced_by, earlier.changes)):
        earlier = _Replaced(earlier.changes if earlier else [], *now, [])
    kept[fix] = earlier._replace(changes=[*earlier.changes, change], resting=[*earlier.resting, *resting])
    project.keep_document(_DOCUMENT, json.dumps(kept).encode())
    _follow(project, fix, kept[fix])


def set_withdrawn(project: Project, change: int, is_withdrawn: bool) -> None:
    """Take an own change back, or restore it, with what it did to the fixes. A decision made since then stands."""
    if is_withdrawn and (later := built_on(project, [change])):
        raise InputError(withdrawing.refusal(change, later))
    project.requests.set_withdrawn(change, is_withdrawn)
    for fix, replaced in _kept(project).items():
        untouched = [(replaced.decision, replaced.reason), *map(_replaced_by, replaced.changes)]
        if change in replaced.changes and _verdict(project, fix) in untouched:
            _follow(project, fix, replaced)


def built_on(project: Project, changes: Collection[int]) -> list[Asked]:
    """Return the other unsent changes that cannot stand without these.

    They carry edits of these, or assign addresses that have a road or an MSAG row only by these.
    """
    going: list[Entry] = []
    staying: list[Entry] = []
    later = []
    for each in project.requests.changes():
        is_built_on = any(carries(edits, other.edits) for other, edits in _same_records(going, each.entries))
        is_built_on = is_built_on or relies_on(each.entries, going, [*staying, *each.entries])
        if is_built_on and each.number not in changes:
            later.append(each)
        (going if is_built_on or each.number in changes else staying).extend(each.entries)
    return later


def _same_records(earlier: Iterable[Entry], entries: Iterable[Entry]) -> list[tuple[Entry, tuple[Edit, ...]]]:
    edits = {(entry.source, entry.key): entry.edits for entry in entries}
    return [(each, edits[each.source, each.key]) for each in earlier if (each.source, each.key) in edits]


def _follow(project: Project, fix: str, replaced: _Replaced) -> None:
    withdrawn = project.requests.withdrawn()
    standing = [change for change in replaced.changes if change not in withdrawn]
    decision, reason = _replaced_by(standing[-1]) if standing else (replaced.decision, replaced.reason)
    old, new = (Decision.ACCEPTED, "") if standing else ("", Decision.ACCEPTED)
    decisions = project.marks(Marks.DECISIONS)
    resting = {key: new for key in replaced.resting if decisions.get(key, "") == old}
    project.set_marks(Marks.DECISIONS, {**resting, fix: decision})
    project.set_marks(Marks.REJECTION_REASONS, {fix: reason})


def _replaced_by(change: int) -> _Verdict:
    return Decision.REJECTED, f"Replaced by your change {change}"


def _verdict(project: Project, fix: str) -> _Verdict:
    return project.marks(Marks.DECISIONS).get(fix, ""), project.marks(Marks.REJECTION_REASONS).get(fix, "")


def _kept(project: Project) -> dict[str, _Replaced]:
    return {fix: _Replaced(*each) for fix, each in json.loads(project.document(_DOCUMENT) or "{}").items()}
