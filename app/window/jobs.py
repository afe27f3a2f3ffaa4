"""Long work, one job at a time, off the interface thread."""

import sys
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QThread, Signal

from parsing.columnar.progress import Cancelled, Progress

Result = TypeVar("Result")
_SWITCH_INTERVAL = 0.0002  # seconds; at Python's usual 0.005, each cell of a repaint would wait that long
_USUAL_SWITCH_INTERVAL = sys.getswitchinterval()


class _Job(NamedTuple):
    work: Callable[[Progress], Any]
    then: Callable[[Any], object] | None
    otherwise: Callable[[Exception], object] | None


class _Worker(QThread):
    """Runs one job. When it has finished, it has a ``result``, an ``error``, or was ``cancelled``."""

    advanced = Signal(str, float)

    def __init__(self, job: _Job) -> None:
        super().__init__()
        self.job = job
        self.result: object = None
        self.error: Exception | None = None
        self.cancelled = False

    def run(self) -> None:
        sys.setswitchinterval(_SWITCH_INTERVAL)
        try:
            self.result = self.job.work(self._report)
        except Cancelled:
            self.cancelled = True
        except Exception as error:
            self.error = error
        finally:
            sys.setswitchinterval(_USUAL_SWITCH_INTERVAL)

    def _report(self, step: str, fraction: float) -> None:
        if self.isInterruptionRequested():
            raise Cancelled
        self.advanced.emit(step, fraction)


class JobRunner(QObject):
    """A queue of jobs. One that fails or is cancelled takes those behind it along, since they build on it."""

    started = Signal()
    advanced = Signal(str, float)
    stopping = Signal()
    ended = Signal(bool)
    """A job is over, and its follow-up is about to run. The value is whether it was cancelled."""
    failed = Signal(object)
    settled = Signal()
    """The follow-up has run too. Drawing now spares a page that the follow-up has turned away from."""

    def __init__(self) -> None:
        super().__init__()
        self._worker: _Worker | None = None
        self._waiting: deque[_Job] = deque()

    @property
    def is_idle(self) -> bool:
        return self._worker is None

    def start(
        self,
        work: Callable[[Progress], Result],
        then: Callable[[Result], object] | None = None,
        otherwise: Callable[[Exception], object] | None = None,
    ) -> None:
        """Do ``work`` after any other. On the interface thread, ``then`` gets its result or ``otherwise`` its error."""
        self._waiting.append(_Job(work, then, otherwise))
        self._start_next()

    def cancel(self) -> None:
        if self._worker:
            self._worker.requestInterruption()
            self.stopping.emit()

    def abandon(self) -> None:
        """Stop all work and wait for it. No follow-up runs."""
        self._waiting.clear()
        if self._worker:
            self._worker.requestInterruption()
            self._worker.wait()
            self._worker = None
            self.ended.emit(True)
            self.settled.emit()

    def _start_next(self) -> None:
        if self._worker or not self._waiting:
            return
        self._worker = _Worker(self._waiting.popleft())
        self._worker.advanced.connect(self._advance)
        self._worker.finished.connect(self._finish)
        self.started.emit()
        self._worker.start()

    def _advance(self, step: str, fraction: float) -> None:
        if self._worker:  # an abandoned job's reports may still be on their way
            self.advanced.emit(step, fraction)

    def _finish(self) -> None:
        worker = self._worker
        if not worker:
            return
        worker.wait()
        self._worker = None
        self.ended.emit(worker.cancelled)
        self._follow_up(worker)
        self.settled.emit()
        self._start_next()

    def _follow_up(self, worker: _Worker) -> None:
        if worker.error:
            self._waiting.clear()
            self.failed.emit(worker.error)
            if worker.job.otherwise:
                worker.job.otherwise(worker.error)
        elif worker.cancelled:
            self._waiting.clear()
        elif worker.job.then:
            worker.job.then(worker.result)
