"""What the window remembers for a user, whichever project is open."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QSplitter, QWidget

from app.error_log import user_folder
from app.window import theme
from app.window.theme import ThemeChoice

_MOST_RECENT = 8


class Preferences:
    def __init__(self) -> None:
        self._settings = QSettings(str(user_folder() / "window.ini"), QSettings.Format.IniFormat)

    @property
    def theme_choice(self) -> ThemeChoice:
        stored = self._settings.value("theme")
        return next((choice for choice in ThemeChoice if choice == stored), ThemeChoice.SYSTEM)

    def choose_theme(self, choice: ThemeChoice) -> None:
        self._settings.setValue("theme", choice.value)
        theme.apply(choice)

    def recent_projects(self) -> list[Path]:
        names = str(self._settings.value("recent", "")).split("|")
        return [Path(name) for name in names if name and Path(name).is_file()]

    def remember_project(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.recent_projects()]))
        self._settings.setValue("recent", "|".join(map(str, paths[:_MOST_RECENT])))

    def restore_layout(self, window: QWidget) -> None:
        """Size a window and its splitters as they were left, and note each splitter's moves from now on."""
        if self._settings.contains("geometry"):
            window.restoreGeometry(self._settings.value("geometry"))
        for splitter in window.findChildren(QSplitter):
            key = f"splitters/{splitter.objectName()}"
            if self._settings.contains(key):
                splitter.restoreState(self._settings.value(key))
            splitter.splitterMoved.connect(partial(self._remember_splitter, key, splitter))

    def _remember_splitter(self, key: str, splitter: QSplitter, position: int, handle: int) -> None:
        self._settings.setValue(key, splitter.saveState())

    def remember_layout(self, window: QWidget) -> None:
        self._settings.setValue("geometry", window.saveGeometry())
        self._settings.sync()
