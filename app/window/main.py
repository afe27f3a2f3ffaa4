"""The main window. It builds the parts and connects their signals; none of them knows it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QMainWindow

import resources
from app.window import dialogs, theme
from app.window.actions import Targets
from app.window.assigning import Assigning
from app.window.backdrops import Backdrops
from app.window.cases import CaseNotes
from app.window.changes.flow import ChangeFlow
from app.window.decisions import Decisions
from app.window.edits import Edits
from app.window.exports import Exports
from app.window.history import History
from app.window.inputs import InputFiles
from app.window.jobs import JobRunner
from app.window.lists import Lists
from app.window.map.printing import MapPrinting
from app.window.memory import Collector
from app.window.menus import MenuBar
from app.window.notice import NoticeBar
from app.window.pages.page import PageName
from app.window.pages.stack import PageStack
from app.window.preferences import Preferences
from app.window.projects import Projects
from app.window.runs import Runs
from app.window.status import StatusBar
from app.window.street_names import NameVetting
from app.window.toolbar import Toolbar
from app.window.watch import FileWatch
from app.window.widgets import column, panel, row
from app.window.workspace import Workspace


def _dragged_paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._build_controllers()
        theme.apply(self.preferences.theme_choice)
        self._build_widgets()
        self._wire_jobs()
        self._wire_workspace()
        self._wire_controllers()
        self._wire_bars()
        self._wire_files_page()
        self._wire_result_pages()
        self._wire_changes()
        self._wire_assigning()
        self._wire_backdrops()
        self._wire_lists()
        self.preferences.restore_layout(self)
        self._list_recent()
        self._refresh()
        self.collector.start()
        self.watch.start()

    def _build_controllers(self) -> None:
        self.preferences = Preferences()
        self.workspace = Workspace()
        self.jobs = JobRunner()
        self.collector = Collector(lambda: self.jobs.is_idle)
        self.watch = FileWatch(self.workspace)
        self.projects = Projects(self, self.workspace, self.jobs, self.preferences)
        self.inputs = InputFiles(self, self.workspace, self.jobs, self.projects)
        self.backdrops = Backdrops(self, self.workspace, self.jobs)
        self.runs = Runs(self, self.workspace, self.jobs)
        self.history = History(self, self.workspace, self.jobs)
        self.edits = Edits(self, self.workspace, self.jobs)
        self.decisions = Decisions(self, self.workspace, self.edits)
        self.changes = ChangeFlow(self, self.workspace, self.jobs, self.edits)
        self.assigning = Assigning(self, self.workspace, self.jobs, self.changes)
        self.case_notes = CaseNotes(self, self.workspace, self.edits)
        self.name_vetting = NameVetting(self, self.workspace, self.jobs, self.edits)
        self.exports = Exports(self, self.workspace, self.jobs, self.projects.save_as)
        self.lists = Lists(self, self.workspace, self.jobs, self.edits)
        self.printing = MapPrinting(self, self.workspace, self.jobs)

    def _build_widgets(self) -> None:
        self.toolbar = Toolbar(self.workspace)
        self.pages = PageStack(self.workspace.session)
        self.notice = NoticeBar()
        self.status = StatusBar()
        self.menus = MenuBar(self._targets())
        self.setMenuBar(self.menus)
        self.addToolBar(self.toolbar)
        content = column(self.notice, self.pages, grow=self.pages)
        body = row(self.pages.navigation, content, grow=content)
        body.setSpacing(0)
        self.setCentralWidget(panel(body))
        self.setStatusBar(self.status)
        self.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        self.resize(1280, 720)

    def _targets(self) -> Targets:
        return Targets(
            parent=self,
            workspace=self.workspace,
            jobs=self.jobs,
            preferences=self.preferences,
            projects=self.projects,
            inputs=self.inputs,
            backdrops=self.backdrops,
            runs=self.runs,
            edits=self.edits,
            changes=self.changes,
            exports=self.exports,
            lists=self.lists,
            pages=self.pages,
            toolbar=self.toolbar,
        )

    def _wire_jobs(self) -> None:
        jobs = self.jobs
        jobs.started.connect(self.pages.note_focus)
        jobs.started.connect(self.status.begin_job)
        jobs.started.connect(self._enable)
        jobs.advanced.connect(self.status.advance)
        jobs.stopping.connect(self.status.stop_job)
        jobs.ended.connect(self.collector.end_job)
        jobs.ended.connect(self.status.end_job)
        jobs.ended.connect(self.pages.outdate)
        jobs.ended.connect(self._enable)
        jobs.ended.connect(self.pages.restore_focus)
        jobs.failed.connect(partial(dialogs.report_failure, self))
        jobs.settled.connect(self._show_state)
        jobs.settled.connect(self.watch.look)

    def _wire_workspace(self) -> None:
        self.workspace.changed.connect(self._refresh)
        self.workspace.replaced.connect(lambda: self.pages.adopt(self.workspace.session))
        self.pages.county_dropped.connect(self.collector.sweep_soon)
        self.pages.county_dropped.connect(self.watch.start_over)
        self.watch.changed.connect(self._show_notice)
        self.watch.let_go.connect(self.collector.sweep_soon)

    def _wire_controllers(self) -> None:
        self.decisions.said.connect(self.status.say)
        self.edits.said.connect(self.status.say)
        self.projects.said.connect(self.status.say)
        self.projects.remembered.connect(self._list_recent)
        self.projects.ready_to_run.connect(self.runs.compare)
        self.inputs.adding.connect(partial(self.pages.go, PageName.FILES))
        self.inputs.sample_ready.connect(partial(self.pages.go, PageName.OVERVIEW))
        self.inputs.cases_ready.connect(self.runs.compare)
        self.runs.compared.connect(self.pages.leave_files)
        self.runs.stopped.connect(partial(self.pages.go, PageName.FILES))
        self.runs.stopped.connect(self.pages.files.go_to_problem)
        self.runs.checked.connect(partial(self.pages.go, PageName.QUALITY))
        self.runs.rehearsed.connect(partial(self.pages.go, PageName.REHEARSAL))
        self.exports.written.connect(self.status.announce_file)
        self.printing.written.connect(self.status.announce_file)
        self.printing.said.connect(self.status.say)

    def _wire_bars(self) -> None:
        self.toolbar.look_up_asked.connect(self.pages.look_up)
        self.toolbar.run_asked.connect(self.runs.compare)
        self.toolbar.report_asked.connect(self.exports.report)
        self.notice.run_asked.connect(self.runs.compare)
        self.status.cancel_asked.connect(self.jobs.cancel)

    def _wire_files_page(self) -> None:
        files = self.pages.files
        files.files_asked.connect(self.inputs.add_files)
        files.folder_asked.connect(self.inputs.add_folder)
        files.run_asked.connect(self.runs.compare)
        files.inputs_chosen.connect(self.inputs.use)
        files.column_chosen.connect(self.inputs.choose_column)
        files.replacement_asked.connect(self.inputs.replace)
        files.removal_asked.connect(self.inputs.remove)
        files.welcome.sample_asked.connect(self.inputs.try_sample)
        files.welcome.project_asked.connect(self.projects.choose)
        files.welcome.recent_chosen.connect(self.projects.open)

    def _wire_result_pages(self) -> None:
        pages = self.pages
        pages.said.connect(self.status.say)
        self.name_vetting.serve(pages.street_names)
        self.name_vetting.written.connect(self.status.announce_file)
        for page in (pages.review, pages.quality):
            page.exceptions_asked.connect(self.edits.add_exceptions)
            page.exceptions_withdrawn.connect(self.edits.remove_exceptions)
        pages.map.exceptions_asked.connect(self.edits.add_exceptions)
        pages.map.print_asked.connect(self.printing.print)
        pages.map.pdf_asked.connect(self.printing.save_pdf)
        pages.fixes.decided.connect(self.decisions.decide)
        pages.fixes.reason_asked.connect(self.decisions.reject_with_reason)
        pages.fixes.withdrawn.connect(self.decisions.withdraw)
        pages.fixes.work_orders_asked.connect(self.exports.work_orders)
        pages.cases.list_asked.connect(self.inputs.add_cases)
        pages.cases.closing_asked.connect(self.case_notes.close)
        pages.cases.reopening_asked.connect(self.case_notes.reopen)
        pages.history.naming_asked.connect(self.history.name)
        pages.history.deletion_asked.connect(self.history.delete)
        pages.history.baseline_chosen.connect(self.history.choose_baseline)
        pages.requests.closing_asked.connect(self.decisions.close_requests)
        pages.requests.reopening_asked.connect(self.decisions.reopen_requests)
        pages.requests.send_asked.connect(self.exports.send)
        pages.requests.reminder_asked.connect(self.exports.reminder)
        pages.rehearsal.rehearsal_asked.connect(self.runs.rehearse)
        pages.rehearsal.export_asked.connect(self.exports.rehearsal)
        pages.quality.checks_asked.connect(self.runs.check)
        pages.quality.last_delivery_asked.connect(self.runs.check_against_last_delivery)
        pages.quality.neighbours_asked.connect(self.runs.check_against_neighbours)
        pages.quality.export_asked.connect(self.exports.findings)
        pages.quality.submission_asked.connect(self.exports.to_standard)

    def _wire_changes(self) -> None:
        pages = self.pages
        pages.change_fix.connect(self.changes.of_fix)
        pages.lookup.change_asked.connect(self.changes.of_subject)
        pages.cases.change_case.connect(self.changes.of_case)
        pages.quality.repairs_asked.connect(self.changes.of_findings)
        for asked in (pages.change_records, pages.review.change_records, pages.map.change_records):
            asked.connect(self.changes.of_records)
        for asked in (pages.quality.change_features, pages.map.change_features):
            asked.connect(self.changes.of_features)

    def _wire_assigning(self) -> None:
        self.assigning.serve(self.pages.assign)
        self.assigning.written.connect(self.status.announce_file)
        self.assigning.details_asked.connect(self.exports.county_details)
        self.pages.assign.withdrawn.connect(self.decisions.withdraw)
        self.pages.county_dropped.connect(self.assigning.forget)

    def _wire_lists(self) -> None:
        self.lists.serve(self.pages.lists)
        self.lists.written.connect(self.status.announce_file)
        self.pages.lookup.list_asked.connect(self.lists.open)
        self.projects.guards.append(self.lists.may_leave)
        for ran in (self.runs.compared, self.runs.checked, self.runs.rehearsed):
            ran.connect(self.lists.follow_the_run)

    def _wire_backdrops(self) -> None:
        self.backdrops.attach(self.pages.map.switches)
        self.backdrops.said.connect(self.status.say)
        self.backdrops.inputs_dropped.connect(self.inputs.add)
        self.inputs.imagery_given.connect(self.backdrops.add_imagery)
        self.inputs.sample_ready.connect(self.backdrops.add_sample_imagery)

    def _refresh(self) -> None:
        self.pages.outdate()
        self._show_state()

    def _show_state(self) -> None:
        self.pages.refresh()
        if self.jobs.is_idle:
            self.pages.show_counts()
        self.setWindowTitle(f"{self.workspace.title} – MSAG Sync")
        self._show_notice()
        self._enable()

    def _show_notice(self) -> None:
        if self.jobs.is_idle:  # a job may be writing the settings, and its end shows the notice anyway
            self.notice.present(self.watch.files, self.workspace.settings_changed)

    def _enable(self) -> None:
        idle = self.jobs.is_idle
        self.menus.enable(idle)
        self.toolbar.enable(idle)
        self.pages.setEnabled(idle)
        self.notice.run_button.setEnabled(self.toolbar.run_button.isEnabled())

    def _list_recent(self) -> None:
        self.pages.files.welcome.list_recent(self.preferences.recent_projects())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.watch.look()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self.jobs.is_idle and _dragged_paths(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.backdrops.drop(_dragged_paths(event.mimeData()), is_on_map=self.pages.map.map.isVisible())

    def closeEvent(self, event: QCloseEvent) -> None:
        self.jobs.abandon()
        if not self.projects.may_leave():
            event.ignore()
            return
        self.pages.stop()
        self.watch.stop()
        self.collector.stop()
        self.preferences.remember_layout(self)
        event.accept()
