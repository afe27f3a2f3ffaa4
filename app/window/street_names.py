"""Vetting street names, exporting the verdicts, and reserving and releasing names, both of which can be undone."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.project.county import county_of
from app.project.reserved_names import release, reserve, reserved_names
from app.project.store import Project
from app.session.jobs import guard_outputs
from app.session.street_names import Vetting
from app.window import dialogs
from app.window.edits import Edits
from app.window.jobs import JobRunner
from app.window.pages.street_names import StreetNamesPage
from app.window.workspace import Workspace
from msag.naming import lists
from msag.naming.conflicts import Reservation, Verdict, Vetted
from msag.reports.street_names import write_verdicts
from parsing.columnar.frames import counted
from parsing.columnar.progress import Progress
from parsing.errors import InputError

_LIST_KINDS = "Lists (*.xlsx *.xlsm *.xls *.csv *.tsv *.txt)"
_VERDICT_KINDS = "Excel workbook (*.xlsx);;CSV (*.csv)"


class NameVetting(QObject):
    written = Signal(object, str)

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, edits: Edits) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._edits = edits
        self._list: Path | None = None

    def serve(self, page: StreetNamesPage) -> None:
        self._page = page
        page.vetting_asked.connect(self._vet)
        page.file_asked.connect(self._open_list)
        page.export_asked.connect(self._export)
        page.reserving_asked.connect(self._reserve)
        page.release_asked.connect(self._release)

    def _vet(self, text: str) -> None:
        session = self._workspace.session
        results = session.results
        assert results

        def vet(progress: Progress) -> Vetting:
            if names := lists.names_typed(text):
                return Vetting(session.project, results.snapshot, names, progress)
            raise InputError("Type or paste at least one name, or open a list.")

        self._jobs.start(vet, self._page.show_vetting)

    def _open_list(self) -> None:
        if path := dialogs.ask_file(self._parent, "Open a list of street names", _LIST_KINDS):
            self._list = path
            self._jobs.start(lambda _: lists.as_typed(lists.names_filed(path)), self._take_list)

    def _take_list(self, text: str) -> None:
        """The names go into the box, where what was read can be seen and corrected."""
        self._page.typed.setPlainText(text)
        self._vet(text)

    def _export(self, vetting: Vetting) -> None:
        session = self._workspace.session
        project = session.project
        suggestion = (project.path.parent if project.path else Path.home()) / f"Street names {date.today()}.xlsx"
        path = dialogs.ask_where(self._parent, "Export the verdicts", suggestion, _VERDICT_KINDS)
        if not path:
            return

        def write(progress: Progress) -> None:
            guard_outputs([path], [self._list])
            write_verdicts(path, vetting.in_project(project), vetting.basis, county_of(project).name)

        self._jobs.start(session.writing([path], write), lambda _: self.written.emit(path, f"Wrote {path}."))

    def _reserve(self, names: list[Vetted]) -> None:
        project = self._workspace.session.project
        doubtful = sum(each.verdict is Verdict.CONFLICT for each in names)
        warning = f"You are reserving {counted(doubtful, 'name')} in spite of a conflict.\n" if doubtful else ""
        question = f"{warning}The plat, or another note, for {counted(len(names), 'name')}:"
        notes = list(dict.fromkeys(["", *(each.note for each in reserved_names(project))]))
        if note := dialogs.ask_text(self._parent, "Reserve", question, notes):
            kept = [Reservation(each.name, note, date.today()) for each in names]
            text = f"Reserved {counted(len(kept), 'name')}"
            self._edits.push(text, partial(self._store, reserve, kept), partial(self._store, release, kept))

    def _release(self, kept: list[Reservation]) -> None:
        text = f"Released {counted(len(kept), 'name')}"
        self._edits.push(text, partial(self._store, release, kept), partial(self._store, reserve, kept))

    def _store(self, act: Callable[[Project, list[Reservation]], None], kept: list[Reservation]) -> None:
        """Saving under another name exchanges the project, so an undo must find it anew."""
        act(self._workspace.session.project, kept)
