"""Vetting names against a project: its files, its renamings and its reserved names."""

from collections.abc import Sequence

from app.project.reserved_names import reserved_names
from app.project.store import Project
from msag.compare.snapshot import Snapshot
from msag.naming.conflicts import Vetted
from msag.naming.vetting import register_of, vet
from parsing.columnar.progress import Progress, silent


def vet_in(project: Project, snapshot: Snapshot, names: Sequence[str], progress: Progress = silent) -> list[Vetted]:
    progress("Listing the names in use", 0)
    return vet(names, register_of(snapshot, reserved_names(project), project.requests.former_names()), progress)
