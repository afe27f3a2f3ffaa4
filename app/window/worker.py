"""Long work, off the interface thread."""

import gc
import sys
from collections.abc import Callable

from PySide6.QtCore import QThread, Signal

from parsing.columnar.progress import Cancelled, Progress

Job = Callable[[Progress], object]
_SWITCH_INTERVAL = 0.0002  # seconds; at Python's usual 0.005, each cell of a repaint would wait that long


class Worker(QThread):
    """Runs one job. When it has finished, it has a ``result``, an ``error``, or was ``cancelled``."""

    advanced = Signal(str, float)

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job
        self.result: object = None
        self.error: Exception | None = None
        self.cancelled = False

    def run(self) -> None:
        interval = sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH_INTERVAL)
        # A collection here would hold up the interface, and could destroy its objects from the wrong thread.
        gc.disable()
        try:
            self.result = self._job(self._report)
        except Cancelled:
            self.cancelled = True
        except Exception as error:
            self.error = error
        finally:
            sys.setswitchinterval(interval)

    def _report(self, step: str, fraction: float) -> None:
        if self.isInterruptionRequested():
            raise Cancelled
        self.advanced.emit(step, fraction)
