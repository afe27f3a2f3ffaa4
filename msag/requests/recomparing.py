"""Results after some edits. A result depends only on its own street, so only the edited streets are compared again."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex, Ranges
from msag.changes.applying import Applied
from msag.changes.edits import Edits
from msag.changes.values import table_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Result, Source
from msag.fixes.streets import Streets
from msag.outcome import Outcome
from parsing.columnar.frames import Frame, is_in, texts


class Recompared(NamedTuple):
    """One comparison after some edits. Records are known by their positions afterwards."""

    results: pd.Series
    """The `Result` of each record that was compared again, as all on the edited streets are."""
    matches: np.ndarray
    fails: np.ndarray
    """Two masks of all the records."""


def edited_streets(today: Snapshot, applied: Applied, edits: Edits) -> Streets:
    """Return the street of every record that an edit reaches, before the edits and after them.

    An edit that fills a file's first zone, or blanks its last, changes how every street is compared.
    """
    if any(_zone_fields(today, each) != _zone_fields(applied.snapshot, each) for each in filter(today.has, Source)):
        return None
    streets = [texts([])]
    for source in filter(today.has, map(Source, edits.source.unique())):
        effects = applied.effects[edits.source == source]
        streets.append(_streets(today, source, effects.old_row))
        streets.append(_streets(applied.snapshot, source, pd.concat([effects.new_row, effects.second_row])))
    return pd.concat(streets, ignore_index=True).drop_duplicates()


def _zone_fields(snapshot: Snapshot, source: Source) -> list[int]:
    if source.is_carriers:
        return [file.zone_fields for file in snapshot.extracts[source].files]
    return [snapshot.index(source).zone_fields]


def _streets(snapshot: Snapshot, source: Source, rows: pd.Series) -> pd.Series:
    return table_of(snapshot, source)["street"].take(rows[rows >= 0].to_numpy())


def only_on(table: Frame, streets: Streets) -> Frame:
    if streets is None:
        return table
    return table.take(np.flatnonzero(is_in(table["street"], streets))) if len(streets) else table[:0]


def index_on(snapshot: Snapshot, source: Source, streets: Streets) -> RangeIndex[Ranges]:
    """Return an index that answers for some streets as the whole does, though with other positions."""
    whole = snapshot.index(source)
    return RangeIndex(only_on(whole.ranges, streets), whole.zone_fields)


def recompared(outcome: Outcome, later: Snapshot, rows: np.ndarray, streets: Streets) -> Recompared:
    """``rows`` says where each of today's records stands afterwards, and ``streets`` are the `edited_streets`."""
    comparison = outcome.comparison
    records = later.records(comparison.source)
    matches, fails = (_moved(marks, rows, len(records)) for marks in _marks_today(outcome))
    if streets is not None:
        is_known = _moved(np.ones(len(rows), bool), rows, len(records))
        streets = pd.concat([streets, records.street.take(np.flatnonzero(~is_known))])
    again = only_on(records, streets)
    if again.empty:
        return Recompared(texts([]), matches, fails)
    results = later.compare(comparison, again, index_on(later, comparison.target, streets)).result
    matches[again.index] = results == Result.MATCH
    fails[again.index] = ~results.isin([Result.MATCH, Result.SKIPPED])
    return Recompared(results, matches, fails)


def _marks_today(outcome: Outcome) -> tuple[np.ndarray, np.ndarray]:
    """Return masks of the records that match, and of those that fail."""
    failures = outcome.failures
    matches = np.ones(len(outcome.results), bool)
    matches[failures.index] = False
    fails = np.zeros_like(matches)
    fails[failures.index] = failures.result != Result.SKIPPED
    return matches, fails


def _moved(marks: np.ndarray, rows: np.ndarray, count: int) -> np.ndarray:
    moved = np.zeros(count + 1, bool)  # the last place takes those of the records that are gone
    moved[rows] = marks
    return moved[:-1]
