"""Every action of the menus, as data."""

import string
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from app.session.session import Session
from app.window import manual
from app.window.backdrops import Backdrops
from app.window.changes import ripples
from app.window.changes.flow import ChangeFlow
from app.window.edits import Edits
from app.window.exports import Exports
from app.window.inputs import InputFiles
from app.window.jobs import JobRunner
from app.window.lists import Lists
from app.window.pages.page import PageName
from app.window.pages.stack import PageStack
from app.window.preferences import Preferences
from app.window.projects import Projects
from app.window.runs import Runs
from app.window.theme import ThemeChoice
from app.window.toolbar import Toolbar
from app.window.workspace import Workspace
from msag.compare.terms import Source


@dataclass(frozen=True, kw_only=True)
class Targets:
    """What the actions act on."""

    parent: QWidget
    workspace: Workspace
    jobs: JobRunner
    preferences: Preferences
    projects: Projects
    inputs: InputFiles
    backdrops: Backdrops
    runs: Runs
    edits: Edits
    changes: ChangeFlow
    exports: Exports
    lists: Lists
    pages: PageStack
    toolbar: Toolbar


Need = Callable[[Session], bool]


def _nothing(session: Session) -> bool:
    return True


def _files(session: Session) -> bool:
    return bool(session.previews)


def _ali_file(session: Session) -> bool:
    return bool(session.inputs.ali)


def _gis(session: Session) -> bool:
    return session.results is not None


def _run(session: Session) -> bool:
    return session.run is not None


def _checks(session: Session) -> bool:
    return session.report is not None


def _rehearsal(session: Session) -> bool:
    return session.telephones is not None


def _layer(source: Source) -> Need:
    return lambda session: session.results is not None and session.results.snapshot.has(source)


def _compared(source: Source) -> Need:
    return lambda session: session.run is not None and session.run.snapshot.has(source)


@dataclass(frozen=True)
class Action:
    text: str
    handler: Callable[[Targets], object]
    shortcut: str = ""
    needs: Need = _nothing
    during_jobs: bool = False
    chosen: Callable[[Targets], bool] | None = None
    """For one of a menu's alternatives: whether it is the one in force."""

    def is_enabled(self, session: Session, idle: bool) -> bool:
        return (idle or self.during_jobs) and self.needs(session)


def _page(number: int, name: PageName) -> Action:
    shortcut = f"Ctrl+{number % 10}" if number <= len(string.digits) else ""
    return Action(name.value, lambda to: to.pages.go(name), shortcut, during_jobs=True)


def _theme(text: str, choice: ThemeChoice) -> Action:
    def choose(to: Targets) -> None:
        to.preferences.choose_theme(choice)
        to.workspace.changed.emit()  # the panes hold their colours in their text

    return Action(text, choose, during_jobs=True, chosen=lambda to: to.preferences.theme_choice is choice)


send = Action("Se&nd the requests…", lambda to: to.exports.send(), needs=_run)
remind = Action("Rem&inder…", lambda to: to.exports.reminder(), needs=_run)
SEPARATOR = None
MENUS: dict[str, list[Action | None]] = {
    "&File": [
        Action("&New project", lambda to: to.projects.new(), "Ctrl+N"),
        Action("&Open project…", lambda to: to.projects.choose(), "Ctrl+O"),
        Action("&Save project", lambda to: to.projects.save(), "Ctrl+S"),
        Action("Save project &as…", lambda to: to.projects.save_as(), "Ctrl+Shift+S"),
        Action("&Close project", lambda to: to.projects.new(), "Ctrl+W"),
        SEPARATOR,
        Action("Add &files…", lambda to: to.inputs.add_files(), "Ctrl+I"),
        Action("Add a fol&der…", lambda to: to.inputs.add_folder(), "Ctrl+Shift+I"),
        Action("&Try the sample county", lambda to: to.inputs.try_sample()),
        SEPARATOR,
        Action("Add &imagery…", lambda to: to.backdrops.choose_imagery()),
        Action("Add a folder of ima&gery…", lambda to: to.backdrops.choose_imagery_folder()),
        Action("Add a &reference layer…", lambda to: to.backdrops.choose_references()),
        SEPARATOR,
        Action("E&xit", lambda to: to.parent.close(), "Ctrl+Q", during_jobs=True),
    ],
    "&Edit": [
        Action("&Undo", lambda to: to.edits.history.undo(), "Ctrl+Z"),
        Action("&Redo", lambda to: to.edits.history.redo(), "Ctrl+Y"),
        SEPARATOR,
        Action("Mark as &exception…", lambda to: to.pages.mark_exceptions(), "Ctrl+E", needs=_gis),
        Action("Street &aliases…", lambda to: to.edits.aliases()),
        Action("&Tolerances…", lambda to: to.edits.tolerances()),
        Action("&County details…", lambda to: to.exports.county_details()),
    ],
    "&Change": [
        Action("Change what is &selected…", lambda to: to.pages.change_selected(), "Ctrl+H", needs=_run),
        Action("&Insert an MSAG row…", lambda to: to.changes.new_msag_row(), needs=_compared(Source.MSAG)),
        SEPARATOR,
        Action("&Rename a street…", lambda to: ripples.rename(to.parent, to.workspace.session, to.changes), needs=_run),
        Action(
            "Follow changed &boundaries…",
            lambda to: ripples.follow(to.parent, to.workspace.session, to.changes),
            needs=_run,
        ),
    ],
    "&View": [
        *(_page(number, name) for number, name in enumerate(PageName, 1)),
        SEPARATOR,
        _theme("Theme: as Windows", ThemeChoice.SYSTEM),
        _theme("Theme: light", ThemeChoice.LIGHT),
        _theme("Theme: dark", ThemeChoice.DARK),
    ],
    "&Tools": [
        Action("&Run the comparison", lambda to: to.runs.compare(), "F5", needs=_files),
        Action("Run the quality &checks", lambda to: to.runs.check(), "F6", needs=_files),
        Action("Re&hearse the cutover", lambda to: to.runs.rehearse(), "F7", needs=_ali_file),
        Action("&Look up an address", lambda to: to.toolbar.focus_search(), "Ctrl+L", during_jobs=True),
        Action("&Geocode a file…", lambda to: to.lists.open(), "Ctrl+G", needs=_gis),
        Action("Cancel the &job", lambda to: to.jobs.cancel(), "Esc", during_jobs=True),
    ],
    "E&xport": [
        Action("Match &report…", lambda to: to.exports.report(), "Ctrl+R", needs=_run),
        Action("Report for the s&tate…", lambda to: to.exports.state_report(), needs=_run),
        Action("&Work orders…", lambda to: to.exports.work_orders(), "Ctrl+Shift+R", needs=_run),
        send,
        remind,
        Action("&Corrected copies…", lambda to: to.exports.corrected_copies(), needs=_run),
        Action("Results as CS&V…", lambda to: to.exports.csv_files(), needs=_run),
        SEPARATOR,
        Action("&MSAG built from the roads…", lambda to: to.exports.msag(Source.ROADS), needs=_layer(Source.ROADS)),
        Action("MSAG built from the &points…", lambda to: to.exports.msag(Source.POINTS), needs=_layer(Source.POINTS)),
        SEPARATOR,
        Action("Re&hearsal report…", lambda to: to.exports.rehearsal(), needs=_rehearsal),
        Action("&Quality findings…", lambda to: to.exports.findings(), needs=_checks),
        Action("GIS with &all certain repairs…", lambda to: to.exports.repairs(), needs=_checks),
        Action("GIS in the &standard's schema…", lambda to: to.exports.to_standard(), needs=_gis),
    ],
    "&Help": [
        Action("&Guide", lambda to: manual.show_guide(to.parent), "F1", during_jobs=True),
        Action("&Licenses", lambda to: manual.show_licenses(to.parent), during_jobs=True),
        Action("&About", lambda to: manual.show_about(to.parent), during_jobs=True),
    ],
}
