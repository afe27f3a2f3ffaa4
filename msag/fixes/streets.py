"""Finding the few rows that some streets concern, without reading a whole table's text."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex, Ranges
from msag.diagnosis.tables import Failures
from parsing.columnar.frames import is_in

Streets = pd.Series | None
"""Some names, or None for the whole county."""


def rows_on(index: RangeIndex[Ranges], streets: Streets) -> np.ndarray:
    """Return the positions of the rows on some streets. An index has no street for a row that is not compared."""
    return np.flatnonzero(index.codes("street")[0] >= 0) if streets is None else index.on_streets(streets)


def rows_meeting(index: RangeIndex[Ranges], others: RangeIndex[Ranges]) -> np.ndarray:
    """Return the positions of the rows that any of the ``others`` reaches into, whatever the parity."""
    if others.ranges.empty:
        return np.empty(0, np.intp)
    rows = rows_on(index, others.ranges.street)
    return rows[others.meets(Ranges.only(index.ranges).take(rows))]


def shared_fields(records: Ranges, zone_fields: int) -> int:
    """Return those of some zone fields that every record's file has."""
    return int(np.bitwise_and.reduce(records.zone_fields.to_numpy(), initial=zone_fields))


def linked_streets(streets: pd.Series, failures: Iterable[Failures]) -> pd.Series:
    """Return these streets, and every other that a chain of suggested names leads to or from."""
    names = pd.concat(failed[["street", "meant"]] for failed in failures)
    links = names[names["street"] != names["meant"]]
    reached = streets.drop_duplicates()
    while True:
        touching = links[is_in(links["street"], reached) | is_in(links["meant"], reached)]
        further = pd.concat([reached, touching["street"], touching["meant"]], ignore_index=True).drop_duplicates()
        if len(further) == len(reached):
            return further
        reached = further
