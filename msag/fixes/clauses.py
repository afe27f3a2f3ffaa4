"""One comparison under any set of fixes, without running it again.

The ordinary index joins all versions of the records to all versions of their targets, once. Each pair is a clause:
under these conditions, this side or point holds this record. An outcome is then a matter of which clauses are true.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex, Ranges, ends
from geocoder.network.sides import for_the_msag
from msag.changes.edits import Action
from msag.compare import rules
from msag.compare.holders import deciding_holders
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Records
from msag.compare.terms import Comparison, Result, Source
from msag.fixes.streets import rows_meeting, shared_fields
from msag.fixes.tables import Needs
from msag.fixes.versions import NO_FIX, Changeable, Changes, Versions
from parsing.columnar.frames import best_of, sorted_distinct, spans

IsApplied = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Given fix numbers and the scenario of each, says which are applied."""
_FIX_BITS = 31  # so that a record and a fix pack into one integer


@dataclass(frozen=True, eq=False, kw_only=True)
class Clauses:
    """The clauses of the records that some fix touches. Below, a record is a position in ``records``."""

    records: np.ndarray
    """Their positions in their source, in order."""
    inserted_by: np.ndarray
    deleted_by: np.ndarray
    probes: int
    """Numbers to test for each record: two for an MSAG row."""
    starts: np.ndarray
    """Where each probe's clauses start. They are in order of distance, since the nearest holder decides."""
    conditions: np.ndarray
    passes: np.ndarray
    """Whether the record matches, if this is the first of its clauses that is true."""

    def matches(self, records: np.ndarray, scenarios: np.ndarray, is_applied: IsApplied) -> np.ndarray:
        """Say whether each record matches in its scenario."""
        matches = np.ones(len(records), bool)
        for nth in range(self.probes):
            probe = records * self.probes + nth
            case, clause = spans(self.starts[probe], self.starts[probe + 1])
            conditions = self.conditions[clause]
            is_met = is_applied(np.abs(conditions), scenarios[case, None]) == (conditions > 0)
            is_true = (is_met | (conditions == NO_FIX)).all(axis=1)
            case = case[is_true]
            decides = np.diff(case, prepend=-1) != 0
            matches &= np.bincount(case[decides], self.passes[clause[is_true][decides]], len(records)) > 0
        return matches

    def exists(self, records: np.ndarray, scenarios: np.ndarray, is_applied: IsApplied) -> np.ndarray:
        """Say whether each record is in its file in its scenario."""
        inserted_by = self.inserted_by[records]
        deleted_by = self.deleted_by[records]
        is_there = (inserted_by == NO_FIX) | is_applied(inserted_by, scenarios)
        return is_there & ~((deleted_by != NO_FIX) & is_applied(deleted_by, scenarios))

    def under(self, chosen: np.ndarray) -> np.ndarray:
        """Say whether every record matches, given a mask of the fixes that are applied."""
        every = np.arange(len(self.records))
        return self.matches(every, every, lambda fixes, _: chosen[fixes])

    @cached_property
    def touches(self) -> tuple[np.ndarray, np.ndarray]:
        """The distinct (record, fix) pairs in which the fix bears on the record."""
        clause, column = np.nonzero(self.conditions)
        every = np.arange(len(self.records))
        records = np.concatenate([self._record_of_clause[clause], every, every])
        fixes = np.concatenate([np.abs(self.conditions[clause, column]), self.inserted_by, self.deleted_by])
        pairs = sorted_distinct(((records << _FIX_BITS) + fixes)[fixes != NO_FIX])
        return pairs >> _FIX_BITS, pairs & (2**_FIX_BITS - 1)

    def needs(self, allowed: np.ndarray) -> Needs:
        """Return the fewest allowed fixes that recover each of today's records that they can."""
        is_recovered = self.under(allowed) & ~self.under(np.zeros_like(allowed)) & (self.inserted_by == NO_FIX)
        wanted = np.maximum(self.conditions, NO_FIX)
        is_allowed = (allowed[wanted] | (wanted == NO_FIX)).all(axis=1)
        usable = np.flatnonzero(self.passes & is_allowed & is_recovered[self._record_of_clause])
        best = usable[best_of(self._probe_of_clause[usable], np.count_nonzero(wanted[usable], axis=1))]
        at, column = np.nonzero(wanted[best])
        pairs = pd.DataFrame(
            {"record": self.records[self._record_of_clause[best[at]]], "fix": wanted[best[at], column]}
        )
        return Needs.of(pairs.drop_duplicates())

    @cached_property
    def _probe_of_clause(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    @property
    def _record_of_clause(self) -> np.ndarray:
        return self._probe_of_clause // self.probes


def clauses_of(snapshot: Snapshot, comparison: Comparison, source: Changeable, target: Changeable) -> Clauses:
    ours = _touched(source, target)
    records = sorted_distinct(ours.origins)
    numbers = ends(ours.rows) if comparison.source is Source.MSAG else [ours.rows.number.to_numpy()]
    theirs = _possible_holders(target, ours, numbers)
    version, holder, probe_in_record = _join(snapshot, comparison, ours, theirs, numbers)
    probes = len(numbers)
    probe = np.searchsorted(records, ours.origins[version]) * probes + probe_in_record

    passes, nearness = _on_the_ground(snapshot, comparison, ours.rows, theirs.rows, version, holder)
    conditions = np.hstack([ours.conditions[version], theirs.conditions[holder]])
    order = np.lexsort((*reversed(nearness), probe))
    order = order[_is_consistent(conditions)[order]]
    return Clauses(
        records=records,
        inserted_by=_fix_that(Action.INSERT, source.changes, records),
        deleted_by=_fix_that(Action.DELETE, source.changes, records),
        probes=probes,
        starts=np.searchsorted(probe[order], np.arange(len(records) * probes + 1)),
        conditions=conditions[order],
        passes=passes[order],
    )


def _touched(source: Changeable, target: Changeable) -> Versions:
    """Return the versions of the records that are edited, or that any version of an edited target reaches."""
    edited_targets = RangeIndex(target.edited.rows, target.indexed.zone_fields)
    return source.versions_with(rows_meeting(source.indexed, edited_targets))


def _possible_holders(target: Changeable, ours: Versions, probes: Sequence[np.ndarray]) -> Versions:
    """Return the versions of the targets that are edited, or that reach a number which is to be tested."""
    ranges = Ranges.only(ours.rows)
    tested = Ranges.stacked([ranges.assign(low=numbers, high=numbers) for numbers in probes])
    zone_fields = shared_fields(tested, target.indexed.zone_fields)
    return target.versions_with(rows_meeting(target.indexed, RangeIndex(tested, zone_fields)))


def _join(
    snapshot: Snapshot, comparison: Comparison, ours: Versions, theirs: Versions, probes: Sequence[np.ndarray]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the (our version, their version, which probe) in which theirs holds our number.

    Holders that exist under the same conditions can stand in for each other, so a crowd of them is one clause.
    """
    records = ours.rows
    targets = theirs.rows
    if comparison.target is Source.POINTS:
        records = rules.with_suffixes(records)
        targets = rules.with_suffixes(targets)
    index = RangeIndex(targets, snapshot.index(comparison.target).zone_fields)
    if comparison.source is Source.MSAG:
        index = for_the_msag(index)
    kinds = alike(theirs.conditions)
    lines = snapshot.gis.centerlines if comparison.source is Source.POINTS else None
    pairs = (deciding_holders(records.assign(number=numbers), index, kinds=kinds, lines=lines) for numbers in probes)
    versions, holders = zip(*pairs, strict=True)
    which_probe = np.repeat(np.arange(len(probes)), [len(each) for each in versions])
    return np.concatenate(versions), np.concatenate(holders), which_probe


def alike(conditions: np.ndarray) -> np.ndarray:
    """Number rows of conditions, alike where they are the same."""
    kinds = np.zeros(len(conditions), np.int64)
    for column in conditions.T:
        kinds = pd.factorize((kinds << (_FIX_BITS + 1)) + column)[0]
    return kinds


def _on_the_ground(
    snapshot: Snapshot, comparison: Comparison, ours: Records, theirs: Records, version: np.ndarray, holder: np.ndarray
) -> tuple[np.ndarray, tuple[np.ndarray, ...]]:
    """Return whether each pair is a match, and the costs by which one of a record's pairs decides."""
    if comparison.source is not Source.POINTS:
        return np.ones(len(version), bool), ()
    points = ours[["x", "y"]].take(version)
    sides = theirs[["segment", "left"]].take(holder)
    placings = rules.on_the_ground(points, sides, snapshot.gis, snapshot.inputs.tolerances)
    return (placings.result == Result.MATCH).to_numpy(), rules.nearness(placings)


def _is_consistent(conditions: np.ndarray) -> np.ndarray:
    """A clause that wants one fix both applied and not can never be true."""
    clashes = (conditions[:, :, None] == -conditions[:, None, :]) & (conditions[:, :, None] != NO_FIX)
    return ~clashes.any(axis=(1, 2))


def _fix_that(action: Action, changes: Changes, rows: np.ndarray) -> np.ndarray:
    own = changes[["row", "fix"]][changes.action == action]
    return own["fix"].set_axis(own["row"]).reindex(rows, fill_value=NO_FIX).to_numpy()
