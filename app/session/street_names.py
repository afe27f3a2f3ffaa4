"""Vetting names against a project: its files, its changes, its requests and its reserved names."""

import weakref
from collections.abc import Sequence

from app.project.reserved_names import reserved_names
from app.project.store import Project
from app.session.session import Session
from msag.compare.snapshot import Snapshot
from msag.naming.asked import names_asked_for
from msag.naming.conflicts import Reservation, Vetted
from msag.naming.register import Use
from msag.naming.vetting import register_of, vet, with_reserved
from msag.reports.street_names import basis
from parsing.columnar.progress import Progress, silent


def _asked_in(project: Project) -> list[Use]:
    return names_asked_for(project.requests.changes(), project.requests.sent())


class Vetting:
    """Some names' verdicts against the files. Reserved names come and go, so they are added when it is asked."""

    def __init__(self, project: Project, snapshot: Snapshot, names: Sequence[str], progress: Progress = silent) -> None:
        progress("Listing the names in use", 0)
        self._snapshot = weakref.ref(snapshot)  # so that old verdicts do not keep a county in memory
        self._renamed = project.requests.former_names()
        self._asked = _asked_in(project)
        self._vetted = vet(names, register_of(snapshot, self._renamed, self._asked), progress)
        self.basis = basis(snapshot)

    def stands_in(self, session: Session) -> bool:
        is_same_county = session.results is not None and session.results.snapshot is self._snapshot()
        is_renamed_alike = session.project.requests.former_names() == self._renamed
        return is_same_county and is_renamed_alike and _asked_in(session.project) == self._asked

    def now(self, reserved: Sequence[Reservation]) -> list[Vetted]:
        return with_reserved(self._vetted, reserved)

    def in_project(self, project: Project) -> list[Vetted]:
        return self.now(reserved_names(project))
