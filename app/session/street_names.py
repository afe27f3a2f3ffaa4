"""Vetting names against a project: its files, its renamings and its reserved names."""

import weakref
from collections.abc import Sequence

from app.project.reserved_names import reserved_names
from app.project.store import Project
from app.session.session import Session
from msag.compare.snapshot import Snapshot
from msag.naming.conflicts import Reservation, Vetted
from msag.naming.vetting import register_of, vet, with_reserved
from msag.reports.street_names import basis
from parsing.columnar.progress import Progress, silent


class Vetting:
    """Some names' verdicts against the files. Reserved names come and go, so they are added when it is asked."""

    def __init__(self, project: Project, snapshot: Snapshot, names: Sequence[str], progress: Progress = silent) -> None:
        progress("Listing the names in use", 0)
        self._snapshot = weakref.ref(snapshot)  # so that old verdicts do not keep a county in memory
        self._renamed = project.requests.former_names()
        self._vetted = vet(names, register_of(snapshot, self._renamed), progress)
        self.basis = basis(snapshot)

    def stands_in(self, session: Session) -> bool:
        is_same_county = session.results is not None and session.results.snapshot is self._snapshot()
        return is_same_county and session.project.requests.former_names() == self._renamed

    def now(self, reserved: Sequence[Reservation]) -> list[Vetted]:
        return with_reserved(self._vetted, reserved)

    def in_project(self, project: Project) -> list[Vetted]:
        return self.now(reserved_names(project))
