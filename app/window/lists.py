"""Opening a list, deciding its rows, and writing its results. Each decision can be undone."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.session.jobs import guard_outputs
from app.session.lists import Changes, ListReview
from app.session.session import Session
from app.window import dialogs
from app.window.edits import Edits
from app.window.jobs import JobRunner
from app.window.list_columns import ask_columns
from app.window.pages.lists import ListsPage, finder_of
from app.window.workspace import Workspace
from msag.addressing.aliasing import Alias
from msag.addressing.list_files import ListFile, read_list
from msag.reports import list_words
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError, in_window
from parsing.tables.reader import table_file

_LIST_KINDS = "Tables (*.csv *.xlsx *.xls *.txt *.tsv *.dbf);;All files (*)"
_RESULT_KINDS = "Excel workbook (*.xlsx);;CSV (*.csv);;GeoPackage (*.gpkg);;GeoJSON (*.geojson)"
_WRITE, _DISCARD, _GO_BACK = "Write the results…", "Discard the review", "Go back"
_STALE = "Made from the last run, though the files or settings have changed since."


class Lists(QObject):
    page_wanted = Signal()
    written = Signal(object, str)
    """The file to open, and what to say about it."""

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, edits: Edits) -> None:
        super().__init__()
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs
        self._edits = edits

    def serve(self, page: ListsPage) -> None:
        page.list_asked.connect(self.open)
        page.columns_asked.connect(self.choose_columns)
        page.locating_asked.connect(self.follow_the_run)
        page.writing_asked.connect(self.write)
        page.decided.connect(self.decide)
        page.alias_asked.connect(self.remember)
        self.page_wanted.connect(lambda: page.page_asked.emit(page.name))

    @property
    def _session(self) -> Session:
        return self._workspace.session

    @property
    def _review(self) -> ListReview:
        assert self._session.list_review
        return self._session.list_review

    def may_leave(self) -> bool:
        """Ask before decisions that have not been written are let go, and say whether to go on."""
        review = self._session.list_review
        if not review or not review.unwritten:
            return True
        question = list_words.unwritten(review.path.name, review.unwritten)
        answers = [_WRITE] if self._session.results else []
        answer = dialogs.ask_which(self._parent, question, [*answers, _DISCARD, _GO_BACK], default=_GO_BACK)
        if answer == _DISCARD or (answer == _WRITE and self._write_now()):
            return True
        self.page_wanted.emit()
        return False

    def _write_now(self) -> bool:
        """Not as a job, since whatever is leaving the list waits to hear whether it was written."""
        path = self._ask_where()
        if not path:
            return False
        try:
            said = self._session.writing([path], partial(self._write, path))(silent)
        except (InputError, OSError) as error:
            dialogs.report_failure(self._parent, error)
            return False
        self.written.emit(path, said)
        return True

    def open(self) -> None:
        if self.may_leave() and (path := dialogs.ask_file(self._parent, "A list of addresses", _LIST_KINDS)):
            gis = finder_of(self._session).gis

            def read(progress: Progress) -> ListFile:
                progress(f"Reading {path.name}", 0)
                return read_list(path, gis)

            self._jobs.start(read, self._locate)

    def _locate(self, file: ListFile) -> None:
        chosen: Mapping[str, str] | None = file.recognized.chosen
        if problems := file.recognized.problems:
            why = in_window(InputError(f"In {file.table.path.name}, " + problems[0]))
            chosen = ask_columns(self._parent, file, file.recognized.chosen, why)
        if chosen:
            self._jobs.start(partial(ListReview, file, chosen, finder_of(self._session)), self._take_up)

    def _take_up(self, review: ListReview) -> None:
        """Replacing a list is a step too, so that Undo never reaches a decision in a list that is out of sight."""
        if before := self._session.list_review:
            self._edits.push(f"Opened {review.path.name}", partial(self._hold, review), partial(self._hold, before))
        else:
            self._hold(review)
            self._workspace.changed.emit()
        self.page_wanted.emit()

    def _hold(self, review: ListReview) -> None:
        self._session.list_review = review

    def choose_columns(self) -> None:
        review = self._review
        located = review.located
        chosen = ask_columns(self._parent, review.file, located.chosen, kept=located.table.cells)
        if chosen and chosen != located.chosen:
            self._jobs.start(partial(review.locate_again, chosen, finder_of(self._session)))

    def follow_the_run(self) -> None:
        review = self._session.list_review
        if review and not review.is_located_by(finder := finder_of(self._session)):
            self._jobs.start(partial(review.locate_again, review.located.chosen, finder))

    def decide(self, step: str, changes: Changes, shown: int) -> None:
        review = self._review
        self._edits.push(
            step, partial(review.change, changes, shown), partial(review.change, review.before(changes), shown)
        )

    def remember(self, alias: Alias) -> None:
        if dialogs.confirm(self._parent, list_words.alias_question(*alias)):
            step = f"Remembered {alias.written} as {alias.street}, from the next run on"
            self._edits.push(step, partial(self._set_alias, alias, True), partial(self._set_alias, alias, False))

    def _set_alias(self, alias: Alias, is_kept: bool) -> None:
        inputs = self._session.inputs
        pair = (alias.written, alias.street)
        others = tuple(each for each in inputs.gis.own_aliases if each != pair)
        aliases = (*others, pair) if is_kept else others
        self._session.project.inputs = replace(inputs, gis=replace(inputs.gis, own_aliases=aliases))

    def write(self) -> None:
        if path := self._ask_where():
            job = self._session.writing([path], partial(self._write, path))
            self._jobs.start(job, lambda said: self.written.emit(path, said))

    def _ask_where(self) -> Path | None:
        source = table_file(self._review.path)
        suggestion = source.with_name(f"{source.stem} geocoded.xlsx")
        return dialogs.ask_where(self._parent, "Save the results", suggestion, _RESULT_KINDS)

    def _write(self, path: Path, progress: Progress) -> str:
        session, review = self._session, self._review
        guard_outputs([path], [table_file(review.path)])
        if not review.is_located_by(finder := finder_of(session)):
            review.locate_again(review.located.chosen, finder, progress)
        progress(f"Writing {path.name}", 0)
        tally = review.write(path, finder)
        return " ".join(filter(None, [_STALE * session.is_stale, f"Wrote {path}.", tally]))
