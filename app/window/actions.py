"""The menus, as data."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from app.session.session import Session
from app.window import dialogs

if TYPE_CHECKING:
    from app.window.main import MainWindow

PAGES = ("Files", "Overview", "Review", "Fixes", "Map", "Lookup", "Quality")


class Action(NamedTuple):
    text: str
    shortcut: str
    handler: Callable[["MainWindow"], object]
    needs: Callable[[Session], object] | None = lambda session: True
    """What must be there for it to be enabled; None if it works even during a job."""


def _run(session: Session) -> object:
    return session.run


def _gis(session: Session) -> object:
    return session.results


def _layer(kind: str) -> Callable[[Session], object]:
    return lambda session: session.results and session.results.county.has(kind)


def _page(at: int, name: str) -> Action:
    return Action(name, f"Ctrl+{at}", lambda shell: shell.go(name), None)


MENUS: dict[str, list[Action | None]] = {
    "&File": [
        Action("&New project", "Ctrl+N", lambda shell: shell.projects.new()),
        Action("&Open project…", "Ctrl+O", lambda shell: shell.projects.choose()),
        Action("&Save project", "Ctrl+S", lambda shell: shell.projects.save()),
        Action("Save project &as…", "Ctrl+Shift+S", lambda shell: shell.projects.save_as()),
        None,
        Action("Add &files…", "Ctrl+I", lambda shell: shell.add_files()),
        Action("Add a fol&der…", "Ctrl+Shift+I", lambda shell: shell.add_folder()),
        Action("&Try the sample county", "", lambda shell: shell.try_sample()),
        None,
        Action("E&xit", "Ctrl+Q", lambda shell: shell.close(), None),
    ],
    "&Edit": [
        Action("&Undo", "Ctrl+Z", lambda shell: shell.edits.history.undo()),
        Action("&Redo", "Ctrl+Y", lambda shell: shell.edits.history.redo()),
        None,
        Action("Mark as &exception…", "Ctrl+E", lambda shell: shell.mark_exceptions(), _gis),
        Action("Street &aliases…", "", lambda shell: shell.edits.aliases()),
        Action("&Tolerances…", "", lambda shell: shell.edits.tolerances()),
    ],
    "&View": [*(_page(at, name) for at, name in enumerate(PAGES, 1)), None],
    "&Tools": [
        Action("&Run the comparison", "F5", lambda shell: shell.synchronize(), lambda session: session.previews),
        Action(
            "Run the quality &checks",
            "F6",
            lambda shell: shell.start(shell.session.check, lambda _: shell.go("Quality")),
            _gis,
        ),
        Action("&Look up an address", "Ctrl+L", lambda shell: shell.focus_search(), None),
        Action("&Geocode a file…", "Ctrl+G", lambda shell: shell.exports.geocode_file(), _gis),
        Action("Cancel the &job", "Esc", lambda shell: shell.cancel(), None),
    ],
    "E&xport": [
        Action("Match &report…", "Ctrl+R", lambda shell: shell.exports.report(), _run),
        Action("&Work orders…", "Ctrl+W", lambda shell: shell.exports.work_orders(), _run),
        Action("&Corrected copies…", "", lambda shell: shell.exports.corrected_copies(), _run),
        Action("Results as CS&V…", "", lambda shell: shell.exports.csv_files(), _run),
        None,
        Action("&MSAG built from the roads…", "", lambda shell: shell.exports.msag("roads"), _layer("roads")),
        Action("MSAG built from the &points…", "", lambda shell: shell.exports.msag("points"), _layer("points")),
        None,
        Action("&Quality findings…", "", lambda shell: shell.exports.findings(), lambda session: session.report),
        Action("GIS in the &standard's schema…", "", lambda shell: shell.exports.to_standard(), _gis),
    ],
    "&Help": [
        Action("&Guide", "F1", dialogs.show_guide, None),
        Action("&About", "", lambda shell: shell.about(), None),
    ],
}
_THEMES = {"system": "Theme: as Windows", "light": "Theme: light", "dark": "Theme: dark"}


def build_menus(shell: "MainWindow", theme: str) -> dict[QAction, Action]:
    built = {}
    for title, actions in MENUS.items():
        menu = shell.menuBar().addMenu(title)
        for action in actions:
            if action is None:
                menu.addSeparator()
                continue
            item = menu.addAction(action.text)
            item.setShortcut(QKeySequence(action.shortcut))
            item.triggered.connect(lambda _=False, action=action: action.handler(shell))
            built[item] = action
        group = QActionGroup(menu)
        for name, text in _THEMES.items() if title == "&View" else ():
            item = group.addAction(QAction(text, menu, checkable=True, checked=name == theme))
            item.triggered.connect(lambda _=False, name=name: shell.set_theme(name))
            menu.addAction(item)
    return built
