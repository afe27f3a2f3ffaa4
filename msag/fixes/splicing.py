"""Putting what has been worked out again for a few streets in place of what a county's groundwork said of them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from msag.compare.snapshot import Snapshot
from msag.compare.terms import Comparison
from msag.fixes.clauses import Clauses
from msag.fixes.drafts import Draft, Groundwork, numbering_order
from msag.fixes.streets import rows_on
from msag.fixes.tables import Fixes, Needs, PlannedEdits, Requirements
from msag.fixes.versions import NO_FIX
from parsing.columnar.frames import Frame, is_in, spans


def spliced(snapshot: Snapshot, county: Groundwork, local: Groundwork, streets: pd.Series) -> Groundwork:
    """``local`` is the groundwork of the ``streets`` alone, which must include all their `linked_streets`."""
    is_replaced = is_in(county.draft.fixes.street, streets).to_numpy()
    fixes = Fixes.stacked([county.draft.fixes, local.draft.fixes])
    staying = np.flatnonzero(np.append(~is_replaced, np.ones(len(local.draft.fixes), bool)))
    order = staying[numbering_order(fixes.take(staying))]
    numbers = np.full(len(fixes), NO_FIX)
    numbers[order] = np.arange(1, len(order) + 1)
    old, new = (np.append(NO_FIX, part) for part in np.split(numbers, [len(is_replaced)]))

    edits = PlannedEdits.stacked([_renumbered(county.draft.edits, old), _renumbered(local.draft.edits, new)])
    forecast = {}
    needs = {}
    for comparison, clauses in county.forecast.items():
        kept = _elsewhere(snapshot, comparison, clauses, streets, old)
        both = _stacked(_with_numbers(kept, old), _with_numbers(local.forecast[comparison], new))
        forecast[comparison] = _in_order(both, len(snapshot.records(comparison.source)))
        needed = Needs.stacked([_renumbered(county.needs[comparison], old), _renumbered(local.needs[comparison], new)])
        needs[comparison] = needed.sort_values("record", kind="stable")
    requirements = [_required(county.requirements, old), _required(local.requirements, new)]
    draft = Draft(fixes.take(order).set_axis(pd.RangeIndex(1, len(order) + 1)), edits)
    return Groundwork(draft, forecast, needs, Requirements.stacked(requirements), county.is_understood)


def _renumbered(table: Frame, numbers: np.ndarray) -> Frame:
    """Give rows their fixes' new numbers, and drop those of a fix that has none."""
    fix = numbers[table["fix"].to_numpy()]
    return table.assign(fix=fix)[fix != NO_FIX]


def _required(requirements: Requirements, numbers: np.ndarray) -> Requirements:
    return _renumbered(requirements.assign(required=numbers[requirements.required.to_numpy()]), numbers)


def _elsewhere(
    snapshot: Snapshot, comparison: Comparison, clauses: Clauses, streets: pd.Series, numbers: np.ndarray
) -> Clauses:
    """Leave out the records on some streets, and those that only a replaced fix inserted."""
    is_on_them = np.isin(clauses.records, rows_on(snapshot.index(comparison.source), streets))
    is_never_made = (clauses.inserted_by != NO_FIX) & (numbers[clauses.inserted_by] == NO_FIX)
    return _taken(clauses, np.flatnonzero(~is_on_them & ~is_never_made))


def _taken(clauses: Clauses, records: np.ndarray) -> Clauses:
    probes = (records[:, None] * clauses.probes + np.arange(clauses.probes)).ravel()
    _, own = spans(clauses.starts[probes], clauses.starts[probes + 1])
    return Clauses(
        records=clauses.records[records],
        inserted_by=clauses.inserted_by[records],
        deleted_by=clauses.deleted_by[records],
        probes=clauses.probes,
        starts=np.append(0, np.cumsum(np.diff(clauses.starts)[probes])),
        conditions=clauses.conditions[own],
        passes=clauses.passes[own],
    )


def _with_numbers(clauses: Clauses, numbers: np.ndarray) -> Clauses:
    return replace(
        clauses,
        inserted_by=numbers[clauses.inserted_by],
        deleted_by=numbers[clauses.deleted_by],
        conditions=np.sign(clauses.conditions) * numbers[np.abs(clauses.conditions)],
    )


def _stacked(first: Clauses, second: Clauses) -> Clauses:
    conditions = [first.conditions, second.conditions]
    width = max(each.shape[1] for each in conditions)
    padded = [np.pad(each, ((0, 0), (0, width - each.shape[1])), constant_values=NO_FIX) for each in conditions]
    return Clauses(
        records=np.append(first.records, second.records),
        inserted_by=np.append(first.inserted_by, second.inserted_by),
        deleted_by=np.append(first.deleted_by, second.deleted_by),
        probes=first.probes,
        starts=np.append(first.starts, first.starts[-1] + second.starts[1:]),
        conditions=np.vstack(padded),
        passes=np.append(first.passes, second.passes),
    )


def _in_order(clauses: Clauses, count: int) -> Clauses:
    """Sort the records. The inserted ones follow the ``count`` that their source has today."""
    ordered = _taken(clauses, np.lexsort((clauses.records, clauses.inserted_by)))
    standing = ordered.records[ordered.inserted_by == NO_FIX]
    inserted = count + np.arange(len(ordered.records) - len(standing))
    return replace(ordered, records=np.append(standing, inserted))
