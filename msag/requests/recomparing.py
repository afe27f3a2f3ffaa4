"""Results after some edits. A result depends only on its own street, so only the edited streets are compared again."""

import numpy as np
import pandas as pd

from msag.changes.applying import Applied, rows_later
from msag.changes.edits import Edits
from msag.changes.values import table_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from msag.outcome import Outcome
from parsing.columnar.frames import is_in, replaced, texts


def edited_streets(today: Snapshot, applied: Applied, edits: Edits) -> pd.Series:
    """Return the street of every record that an edit reaches, before the edits and after them."""
    streets = [texts([])]
    for source in filter(today.has, map(Source, edits.source.unique())):
        effects = applied.effects[edits.source == source]
        streets.append(_streets(today, source, effects.old_row))
        streets.append(_streets(applied.snapshot, source, pd.concat([effects.new_row, effects.second_row])))
    return pd.concat(streets, ignore_index=True)


def _streets(snapshot: Snapshot, source: Source, rows: pd.Series) -> pd.Series:
    return table_of(snapshot, source)["street"].take(rows[rows >= 0].to_numpy())


def results_later(outcome: Outcome, applied: Applied, edits: Edits, streets: pd.Series) -> pd.Series:
    """Return each `Result`, by the record's position afterwards. ``streets`` are the `edited_streets`."""
    today, later, comparison = outcome.snapshot, applied.snapshot, outcome.comparison
    if not len(edits):
        return outcome.results.result
    records = later.records(comparison.source)
    rows = rows_later(today, applied, edits, comparison.source)
    was_at = np.full(len(records), -1)
    was_at[rows[rows >= 0]] = np.flatnonzero(rows >= 0)
    if not len(rows) or later.index(comparison.target).zone_fields != today.index(comparison.target).zone_fields:
        return later.compare(comparison).result
    is_read_otherwise = records.zone_fields.to_numpy() != outcome.records.zone_fields.to_numpy()[was_at]
    again = np.flatnonzero(is_in(records.street, streets).to_numpy() | (was_at < 0) | is_read_otherwise)
    kept = outcome.results.result.take(was_at).set_axis(records.index)
    return replaced(kept, again, later.compare(comparison, records.take(again)).result) if len(again) else kept
