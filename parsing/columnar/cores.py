"""Using a second core. Arrow, NumPy and GEOS release Python's lock while they work on whole columns."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

import pyarrow as pa

from parsing.columnar.progress import Progress, silent

T = TypeVar("T")
_CORES = 2  # more would wait for the lock, and each holds its own working tables in memory
_FEWEST_ROWS = 50_000  # below which nearly all the time is Python's


def side_by_side(jobs: Sequence[Callable[[], T]], rows: int, step: str = "", progress: Progress = silent) -> list[T]:
    """Return each job's result, running two at a time if they have many ``rows`` to work on.

    Jobs may share only tables that are labeled by position: pandas builds any other index's hash table without a lock.
    If one fails, or the user cancels, those that have not begun never do.

    >>> side_by_side([lambda: 1, lambda: 2, lambda: 3], rows=10**6)
    [1, 2, 3]
    """
    if rows < _FEWEST_ROWS:
        return _in_turn(jobs, step, progress)
    pool = ThreadPoolExecutor(_CORES)
    try:
        return _in_turn([pool.submit(job).result for job in jobs], step, progress)
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def ahead(jobs: Sequence[Callable[[], object]], rows: int) -> Iterator[None]:
    """Run jobs in turn on the second core, to fill a cache that the body is about to use.

    What they return or raise is dropped, since the body will ask for the same things itself.
    """
    pool = ThreadPoolExecutor(1)
    for job in jobs if rows >= _FEWEST_ROWS else ():
        pool.submit(job)
    try:
        yield
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def meanwhile(job: Callable[[], T], rows: int) -> Iterator[Callable[[], T]]:
    """Run a job on the second core while the body runs. What is yielded waits for its result.

    >>> with meanwhile(lambda: 1, rows=10**6) as result:
    ...     result() + 2
    3
    """
    if rows < _FEWEST_ROWS:
        yield job
        return
    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(job).result


def give_back(rows: int) -> None:
    """Return free memory to the system, after work on many ``rows``. What one thread has freed, another cannot use."""
    if rows >= _FEWEST_ROWS:
        pa.default_memory_pool().release_unused()


def _in_turn(jobs: Sequence[Callable[[], T]], step: str, progress: Progress) -> list[T]:
    results = []
    for done, job in enumerate(jobs):
        progress(step, done / len(jobs))
        results.append(job())
    return results
