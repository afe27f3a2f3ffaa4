"""Noticing that an input has changed on disk."""

import threading
from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from app.session.session import Session
from app.window.workspace import Workspace

_INTERVAL = 2000  # milliseconds between looks
_POLL = 20  # milliseconds; the looking thread is asked for its answer, so that it never touches a Qt object


def _look(session: Session, answer: Future[list[Path]]) -> None:
    try:
        answer.set_result(session.changed_files())
    except OSError:
        answer.cancel()  # a share that has dropped out may be back for the next look


class FileWatch(QObject):
    """Looks at the inputs on another thread, one look at a time, since a network share can take minutes to answer."""

    changed = Signal()
    """``files`` is not what it was."""
    let_go = Signal()
    """A look has ended that may have kept earlier results alive."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.files: list[Path] = []
        self._workspace = workspace
        self._thread: threading.Thread | None = None
        self._answer: Future[list[Path]] = Future()
        self._is_overtaken = False
        self.timer = QTimer(self, interval=_INTERVAL)
        self.timer.timeout.connect(self.look)
        self._poll = QTimer(self, interval=_POLL)
        self._poll.timeout.connect(self._take_answer)

    def start(self) -> None:
        self.timer.start()

    def stop(self) -> None:
        self.timer.stop()
        self._poll.stop()

    @property
    def is_looking(self) -> bool:
        return self._thread is not None

    def look(self) -> None:
        session = self._workspace.session
        if self.is_looking or not session.results:
            return
        self._answer = Future()
        self._is_overtaken = False
        # A daemon, so that a share that never answers cannot keep the program from ending.
        self._thread = threading.Thread(target=_look, args=(session, self._answer), daemon=True)
        self._thread.start()
        self._poll.start()

    def start_over(self) -> None:
        """Forget what was seen, because the results that it was about may have been replaced."""
        self._is_overtaken = True
        self._publish([])
        self.look()

    def _take_answer(self) -> None:
        if self._thread and self._thread.is_alive():
            return
        self._poll.stop()
        self._thread = None
        if self._is_overtaken:
            self.let_go.emit()
            self.look()
        elif self._answer.done() and not self._answer.cancelled():
            self._publish(self._answer.result())

    def _publish(self, files: list[Path]) -> None:
        if files != self.files:
            self.files = files
            self.changed.emit()
