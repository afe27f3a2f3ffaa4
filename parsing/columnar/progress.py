"""How long jobs report progress, and how they are stopped."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with what is being done and the fraction finished. It may raise `Cancelled`."""


class Cancelled(Exception):
    """The user stopped the job."""


def silent(step: str, fraction: float) -> None:
    """Report nothing."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Return a reporter for the part of a job that runs from ``start`` to ``end``."""
    return lambda step, fraction: progress(step, start + (end - start) * fraction)
