"""The window's exports: each asks where, then writes through the same code as the commands."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.project.county import county_of, keep_county
from app.project.store import Marks
from app.project.submission import keep_submission_choices, submission_choices
from app.session import dispatch, sending
from app.session.jobs import require_suffix
from app.session.session import Session
from app.window import dialogs
from app.window.county_form import ask_county
from app.window.jobs import JobRunner
from app.window.submission_form import SUBMISSION_KINDS, ask_submission
from app.window.waiting import waiting_text
from app.window.workspace import Workspace
from geocoder.gis.profiles import built_in, profile_named
from msag.compare.terms import Source
from msag.orders.carriers import source_counts
from msag.reports import built_msag, quality_report, repair_files, work_orders
from msag.reports.copies import copy_paths, write_corrected_copies
from msag.reports.csv_files import csv_paths, write_csv_files
from msag.reports.documents.state_report import state_report_paths, write_state_report
from msag.reports.match_report import write_match_report
from msag.reports.rehearsal import files as rehearsal_files
from msag.reports.repairs import tally
from msag.reports.requests import stranded_text, unsent_text
from msag.requests.items import Item, edits_of
from msag.submission.export import export_to_standard, guarded_paths, todo_path
from parsing.columnar.progress import Progress
from parsing.errors import InputError

_EXCEL = "Excel workbook (*.xlsx)"
_MSAG_KINDS = f"{_EXCEL};;CSV (*.csv);;NENA fixed width (*.dat)"
# It comes first in the message, because the status bar cuts off what follows a long path.
_STALE = "Made from the results on screen, though the files or settings have changed since."
_STALE_ORDERS = "The files or settings have changed since the results on screen, from which the orders will be made."
_UNWRITTEN = "The last sending stopped before its orders were written. They will be written now, with the same numbers."
_UNNAMED = "The orders will name no county. To add it, cancel and choose Edit > County details."
_FOR_GOOD = (
    "Each request gets a permanent number, and this cannot be undone. Write the orders, and record them as sent?"
)
_SAVE_FIRST = "The project keeps the requests' numbers, so it must be saved first. Save it now?"
_HOW_TO_SEND = "Accept fixes, or write changes of your own, first."
_ABOUT_PHONES = "The state's report lists the records that are excepted. Should it give their telephone numbers?"
_WITHOUT_PHONES, _WITH_PHONES, _CANCEL = "Leave them out", "Include them", "Cancel"
_REPORT_KINDS = f"{_EXCEL};;PDF (*.pdf)"


class Exports(QObject):
    written = Signal(object, str)
    """The file or folder to open, and what to say about it."""

    def __init__(self, parent: QWidget, workspace: Workspace, jobs: JobRunner, save: Callable[[], bool]) -> None:
        """``save`` asks where to save the project, and says whether it was saved."""
        super().__init__()
        self._save = save
        self._parent = parent
        self._workspace = workspace
        self._jobs = jobs

    @property
    def _session(self) -> Session:
        return self._workspace.session

    def _where(self, title: str, name: str, kinds: str) -> Path | None:
        project = self._session.project.path
        folder = project.parent if project else Path.home()
        return dialogs.ask_where(self._parent, title, folder / name, kinds)

    def _write(self, result: Path, outputs: list[Path], write: Callable[[Progress], object], caveat: str = "") -> None:
        """Run ``write``, then announce the result between any ``caveat`` and any remark that it returns."""
        session = self._session

        def job(progress: Progress) -> str:
            warning = _STALE if session.is_stale else ""
            remark = session.writing(outputs, write)(progress)
            sentences = [warning, caveat, f"Wrote {result}.", str(remark or "")]
            return " ".join(filter(None, sentences))

        self._jobs.start(job, partial(self.written.emit, result))

    def report(self) -> None:
        run = self._session.run
        assert run
        path = self._where("Export the match report", f"Match report {date.today()}.xlsx", _EXCEL)
        if not path:
            return

        def write(progress: Progress) -> None:
            require_suffix(path, ".xlsx")
            write_match_report(path, run, progress, county_of(self._session.project).name)

        self._write(path, [path], write)

    def csv_files(self) -> None:
        run = self._session.run
        assert run
        session = self._session

        def write(folder: Path, progress: Progress) -> None:
            write_csv_files(folder, run, progress)
            if session.project.path:
                dispatch.write_requests(folder, session.ledger)

        if folder := dialogs.ask_folder(self._parent, "A folder for the CSV files"):
            self._write(folder, [*csv_paths(folder), folder / dispatch.REQUESTS_CSV], partial(write, folder))

    def _folder_for(self, what: str, items: list[Item]) -> Path | None:
        if items:
            return dialogs.ask_folder(self._parent, f"A folder for the {what}")
        advice = waiting_text(self._session.waiting()) or "Accept some on the Fixes page first."
        if self._session.ledger.outstanding():
            advice += " What was sent already can be exported as a reminder."
        dialogs.inform(self._parent, f"The {what} are made from the fixes that you accept. {advice}")
        return None

    def work_orders(self) -> None:
        run = self._session.run
        assert run
        items = self._session.unsent()
        if folder := self._folder_for("work orders", items):
            letterhead = dispatch.letterhead_of(self._session.project)
            outputs = work_orders.all_order_paths(folder, run.snapshot, letterhead.county)
            write = partial(work_orders.write_work_orders, folder, run, items, letterhead=letterhead)
            self._write(folder, outputs, write, waiting_text(self._session.waiting()))

    def send(self) -> None:
        """Give what is unsent permanent numbers, and write its orders."""
        session, run = self._session, self._session.run
        assert run
        question = self._question_before_sending()
        if not question or not dialogs.confirm(self._parent, question):
            return
        if folder := dialogs.ask_folder(self._parent, "A folder for the orders"):

            def job(progress: Progress) -> dispatch.Dispatched | None:
                progress("Writing the orders", 0)
                return dispatch.send(folder, run, session.project, session.send)

            self._jobs.start(job, self._announce)

    def _question_before_sending(self) -> str:
        """Blank, once the user has been told why, if nothing can be sent."""
        session = self._session
        ready = unsent_text(session.unsent())
        unwritten = _UNWRITTEN if dispatch.unwritten(session.project, session.ledger) else ""
        waiting = waiting_text(session.waiting())
        if not (ready or unwritten):
            dialogs.inform(self._parent, f"Nothing is waiting to be sent. {waiting or _HOW_TO_SEND}")
            return ""
        if not (session.project.path or (dialogs.confirm(self._parent, _SAVE_FIRST) and self._save())):
            return ""
        unnamed = "" if county_of(session.project).name else _UNNAMED
        stale = _STALE_ORDERS if session.is_stale else ""
        stranded = stranded_text(sending.stranded_by(session.run, session.unsent())) if ready and session.run else ""
        cautions = sending.cautions_before(session.run, session.ledger, session.accepted()) if session.run else ""
        return "\n\n".join(filter(None, [ready, stranded, cautions, unwritten, waiting, stale, unnamed, _FOR_GOOD]))

    def reminder(self) -> None:
        session, run = self._session, self._session.run
        assert run
        if not dispatch.not_done(session.ledger):
            dialogs.inform(self._parent, "No request is outstanding.")
        elif folder := dialogs.ask_folder(self._parent, "A folder for the reminder"):
            self._jobs.start(partial(dispatch.remind, folder, run, session.project, session.ledger), self._announce)

    def _announce(self, dispatched: dispatch.Dispatched | None) -> None:
        if dispatched:
            sentences = [_STALE * self._session.is_stale, dispatched.summary, dispatched.remark]
            self.written.emit(dispatched.folder, " ".join([*filter(None, sentences), f"Wrote {dispatched.folder}."]))

    def state_report(self) -> None:
        session, run = self._session, self._session.run
        assert run
        answer = dialogs.ask_which(self._parent, _ABOUT_PHONES, [_WITHOUT_PHONES, _WITH_PHONES, _CANCEL])
        if answer == _CANCEL:
            return
        path = self._where("Export the state's report", f"State report {date.today()}.xlsx", _REPORT_KINDS)
        if not path:
            return

        def write(progress: Progress) -> str:
            require_suffix(path, ".xlsx", ".pdf")
            dossier = dispatch.dossier_of(run, session.project, session.ledger)
            write_state_report(path, run, dossier, answer == _WITH_PHONES, progress)
            return "".join(f"{other.name} is beside it." for other in state_report_paths(path) if other != path)

        self._write(path, state_report_paths(path), write)

    def county_details(self) -> None:
        session = self._session
        found = source_counts(session.results.snapshot) if session.results else {}
        try:
            if county := ask_county(self._parent, county_of(session.project), found):
                keep_county(session.project, county)
        except InputError as error:
            dialogs.report_failure(self._parent, error)

    def corrected_copies(self) -> None:
        run = self._session.run
        assert run
        items = self._session.chosen()
        if folder := self._folder_for("corrected copies", items):
            outputs = copy_paths(folder, run.snapshot)
            write = partial(write_corrected_copies, folder, run.snapshot, edits_of(items))
            self._write(folder, outputs, write, waiting_text(self._session.waiting()))

    def msag(self, source: Source) -> None:
        results = self._session.results
        assert results
        path = self._where(f"Build an MSAG from the {source}", "MSAG.xlsx", _MSAG_KINDS)
        if not path:
            return
        snapshot = results.snapshot
        changes = built_msag.changes_path(path)

        def write(progress: Progress) -> str:
            current = snapshot.extracts.get(Source.MSAG)
            return built_msag.build_and_write(path, snapshot.gis, source, current, changes, results.inputs.layout)

        self._write(path, [path, changes], write)

    def rehearsal(self) -> None:
        assert self._session.telephones
        rehearsal = self._session.telephones.rehearsal
        folder = dialogs.ask_folder(self._parent, "A folder for the rehearsal's report and its routes")
        if not folder:
            return
        path = folder / "rehearsal_report.xlsx"
        county = county_of(self._session.project).name

        def write(progress: Progress) -> None:
            rehearsal_files.write_rehearsal_report(path, rehearsal, progress, county)
            rehearsal_files.write_routing(folder, rehearsal, progress)

        self._write(path, [path, *rehearsal_files.csv_paths(folder)], write)

    def repairs(self) -> None:
        """Write the order and the copy for every repair, accepted or not. This needs no comparison."""
        session = self._session
        assert session.results and session.report
        snapshot = session.results.snapshot
        repairs = replace(session.repairs, certain=tuple(session.repairs.answering(session.report.findings.key)))
        if not repairs.certain:
            dialogs.inform(self._parent, tally(repairs))
        elif folder := dialogs.ask_folder(self._parent, "A folder for the repaired GIS and its order"):

            def write(progress: Progress) -> str:
                repair_files.write_repair_order(folder, snapshot, repairs, dispatch.letterhead_of(session.project))
                return repair_files.write_repaired_copy(folder, snapshot, repairs)

            outputs = [*repair_files.repair_order_paths(folder), repair_files.repaired_copy_path(folder)]
            self._write(folder, outputs, write, tally(repairs))

    def findings(self) -> None:
        report = self._session.report
        assert report
        folder = dialogs.ask_folder(self._parent, "A folder for the quality report and its findings")
        if not folder:
            return
        path = folder / "quality_report.xlsx"

        def write(progress: Progress) -> None:
            quality_report.write_quality_report(path, report, progress)
            quality_report.write_findings(folder, report)

        self._write(path, [path, *quality_report.csv_paths(folder)], write)

    def to_standard(self) -> None:
        session, results = self._session, self._session.results
        assert results
        gis = results.snapshot.gis
        own = gis.profile or profile_named("nena")
        profiles = built_in() | {own.name: own}
        last = submission_choices(session.project)
        pending = sum(any(not edit.source.is_carriers for edit in item.edits) for item in session.chosen())
        choices = ask_submission(self._parent, profiles, last._replace(standard=last.standard or own.name), pending)
        if not choices:
            return
        profile = profiles[choices.standard]
        kind = f"{SUBMISSION_KINDS[choices.suffix]} (*{choices.suffix})"
        path = self._where("Export the submission", f"{profile.title} submission{choices.suffix}", kind)
        if not path:
            return
        county = county_of(session.project)
        exceptions = session.project.marks(Marks.EXCEPTIONS)
        options = replace(session.check_options, limits=session.project.limits, exceptions=exceptions)

        def write(progress: Progress) -> str:
            exported = export_to_standard(path, gis, profile, choices.agency, county, options, progress)
            keep_submission_choices(session.project, choices)
            warning = [_STALE] if session.is_stale else []
            return "\n\n".join([exported.summary, *warning, *exported.remarks])

        def announce(verdict: object) -> None:
            self.written.emit(todo_path(path), f"Wrote {path}, and its to-do list.")
            dialogs.inform(self._parent, str(verdict))

        self._jobs.start(session.writing(guarded_paths(path), write), announce)
