"""Garbage collection, at moments of the window's choosing.

Left to itself, Python collects on whichever thread happens to allocate. That would destroy Qt objects from the wrong
thread, and stall the window again and again while a county is being read.
"""

import gc
from collections.abc import Callable
from threading import Thread

import pyarrow as pa
from PySide6.QtCore import QObject, QTimer

_INTERVAL = 1000  # milliseconds; browsing leaves little garbage
_YOUNG = 1  # the generations that hold no county, and so are quick to go through


def _give_back() -> None:
    """Have the allocator return what is free to the system. That takes a moment, but not Python's lock."""
    Thread(target=pa.default_memory_pool().release_unused).start()


class Collector(QObject):
    """Collects on the interface thread, and only between jobs."""

    def __init__(self, is_idle: Callable[[], bool]) -> None:
        super().__init__()
        self._is_idle = is_idle
        self._owes_sweep = False
        self._ticks = QTimer(self, interval=_INTERVAL)
        self._ticks.timeout.connect(self._collect)

    def start(self) -> None:
        gc.disable()
        self._ticks.start()

    def stop(self) -> None:
        self._ticks.stop()
        gc.enable()

    def end_job(self, cancelled: bool) -> None:
        """Move what a job made to the oldest generation, without the stall of going through it."""
        gc.freeze()
        gc.unfreeze()
        if cancelled:  # it may have read most of a county
            self.sweep_soon()
        else:
            _give_back()

    def sweep_soon(self) -> None:
        """Go through everything, once the callers have returned. A geocoder's caches hold its GIS in a cycle."""
        self._owes_sweep = True
        QTimer.singleShot(0, self, self._collect)

    def _collect(self) -> None:
        if not self._is_idle():
            return
        if self._owes_sweep:
            self._owes_sweep = False
            gc.collect()
            _give_back()
        else:
            gc.collect(_YOUNG)
