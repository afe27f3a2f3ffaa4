"""Opening, saving and remembering projects."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from app.project.store import SUFFIX
from app.session.session import Session
from app.window import dialogs
from parsing.errors import InputError

if TYPE_CHECKING:
    from app.window.main import MainWindow

_MOST_RECENT = 8
_KINDS = f"MSAG Sync projects (*{SUFFIX})"


class Projects:
    def __init__(self, shell: "MainWindow") -> None:
        self.shell = shell

    def recent(self) -> list[Path]:
        names = str(self.shell.settings.value("recent", "")).split("|")
        return [Path(name) for name in names if name and Path(name).is_file()]

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.recent()]))[:_MOST_RECENT]
        self.shell.settings.setValue("recent", "|".join(map(str, paths)))

    def may_leave(self) -> bool:
        """Offer to save work that is in no project, and say whether to go on."""
        if not self.shell.session.has_unsaved_work:
            return True
        answer = dialogs.ask_to_save(self.shell)
        return answer is not None and (not answer or self.save_as())

    def new(self) -> bool:
        if leaving := self.may_leave():
            self.shell.adopt(Session())
        return leaving

    def choose(self) -> None:
        for path in dialogs.ask_files(self.shell, "Open a project", _KINDS)[:1]:
            self.open(path)

    def open(self, path: Path) -> None:
        """Open a project, and run it if all its inputs are in order."""
        if not self.may_leave():
            return
        try:
            session = Session(path)
        except InputError as error:
            self.shell.report_failure(error)
            return
        self._remember(path)
        self.shell.adopt(session)
        self.shell.start(
            partial(session.use, session.inputs), lambda _: self.shell.synchronize() if session.can_run else None
        )

    def save(self) -> None:
        if self.shell.session.project.path:
            self.shell.say("Saved. Every change is saved as you make it.")
        else:
            self.save_as()

    def save_as(self) -> bool:
        session = self.shell.session
        beside = next((path.parent for path in (*session.inputs.ali, *session.inputs.gis.gis)), Path.home())
        path = dialogs.ask_where(
            self.shell, "Save the project", session.project.path or beside / f"County{SUFFIX}", _KINDS
        )
        if not path:
            return False
        try:
            session.save_as(path)
        except InputError as error:
            self.shell.report_failure(error)
            return False
        self._remember(path)
        self.shell.refresh()
        self.shell.say(f"Saved {path}. From now on, every change is saved as you make it.")
        return True
