"""Locating a list: its plain matches all at once, and the other texts one at a time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pandas as pd

from geocoder.search.answers import table_of, table_of_plain
from geocoder.search.atlas import Atlas
from geocoder.search.places import Places
from geocoder.search.plain_matches import PlainMatcher
from geocoder.search.steps import Search
from parsing.addresses.columns import part_numbers
from parsing.columnar.frames import encoded, texts
from parsing.columnar.progress import Progress

_TEXTS_PER_REPORT = 2000  # a fraction of a second's work, so that Cancel is heard promptly
_PLAIN_SHARE = 0.5  # of the progress that is shown


class Batch:
    def __init__(self, atlas: Atlas, search: Search, places: Places) -> None:
        self._search = search
        self._places = places
        self._plain = PlainMatcher(atlas, atlas.points, search) if atlas.points else None

    def locate(self, addresses: pd.Series, progress: Progress) -> pd.DataFrame:
        """Return a row for each text, in order."""
        codes, values = encoded(addresses)
        distinct = texts(values)
        with _collector_paused():
            matched, tables = self._plain_matches(distinct, progress)
            left = np.delete(np.arange(len(distinct)), matched)
            start = _PLAIN_SHARE if self._plain else 0
            others = _reported(distinct.take(left).tolist(), progress, start, 1)
            tables.append(table_of(map(self._search.anything, others), self._places))
        places_in_table = np.argsort(np.concatenate([matched, left]))
        return pd.concat(tables).take(places_in_table[codes]).reset_index(drop=True)

    def _plain_matches(self, addresses: pd.Series, progress: Progress) -> tuple[np.ndarray, list[pd.DataFrame]]:
        """Return which addresses are plain matches, and their table if there are any."""
        if not self._plain:
            return np.empty(0, int), []
        numbers, rests = part_numbers(self._search.parser, addresses)
        codes, distinct = encoded(rests)
        reported = _reported(distinct.to_pylist(), progress, 0, _PLAIN_SHARE)
        matches = self._plain.find(numbers, codes.astype(np.int64), reported)
        return matches.asked, [table_of_plain(matches, self._places)] if len(matches.asked) else []


def _reported(work: list[str], progress: Progress, start: float, stop: float) -> Iterator[str]:
    for done in range(0, len(work), _TEXTS_PER_REPORT):
        progress("Locating addresses", start + (stop - start) * done / len(work))
        yield from work[done : done + _TEXTS_PER_REPORT]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A search fills its caches and makes no cycles, so looking for them would only add a fifth to its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
