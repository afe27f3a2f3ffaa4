"""Locating a list: its plain matches all at once, and the other texts one at a time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain

import numpy as np
import pandas as pd

from geocoder.search.answers import table_of, table_of_plain
from geocoder.search.atlas import Atlas
from geocoder.search.places import Places
from geocoder.search.plain_matches import PlainMatcher, PlainMatches
from geocoder.search.steps import Search
from geocoder.search.verdict import Outcome, Verdict
from parsing.addresses.address import Address
from parsing.addresses.columns import part_numbers
from parsing.columnar.frames import encoded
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
        with _collector_paused():
            matches = self._plain_matches(addresses, progress)
            on_points = matches.on_points.asked if matches else np.empty(0, int)
            on_sides = matches.on_sides if matches else {}
            plain = np.concatenate([on_points, np.array(list(on_sides), int)])
            left = np.delete(np.arange(len(addresses)), plain)
            codes, distinct = encoded(addresses.take(left))
            others = _reported(distinct.to_pylist(), progress, _PLAIN_SHARE if matches else 0, 1)
            found = (Verdict(Outcome.FOUND, Address(), [hit]) for hit in on_sides.values())
            tables = [table_of_plain(matches.on_points, self._places)] if matches and len(on_points) else []
            tables.append(table_of(chain(found, map(self._search.anything, others)), self._places))
        rows = np.empty(len(addresses), np.intp)
        rows[plain] = np.arange(len(plain))
        rows[left] = len(plain) + codes
        return pd.concat(tables, ignore_index=True).take(rows).reset_index(drop=True)

    def _plain_matches(self, addresses: pd.Series, progress: Progress) -> PlainMatches | None:
        if not self._plain:
            return None
        numbers, rests = part_numbers(self._search.parser, addresses)
        codes, distinct = encoded(rests)
        return self._plain.find(numbers, codes, _reported(distinct.to_pylist(), progress, 0, _PLAIN_SHARE))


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
        if was_enabled and not gc.get_freeze_count():
            gc.freeze()  # and at once release, which makes the caches old without going through them
            gc.unfreeze()
        if was_enabled:
            gc.enable()
