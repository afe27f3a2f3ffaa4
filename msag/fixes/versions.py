"""The versions that records and sides can have, as some fixes are applied and others are not."""

from typing import NamedTuple, cast

import numpy as np
import pandas as pd
import shapely

from geocoder.network.index import RangeIndex, Ranges, parity_of
from geocoder.network.sides import SIDE_FIELDS, Hand, side_positions, with_ranges
from msag.changes.edits import Action, Field
from msag.changes.values import as_columns
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Records
from msag.compare.terms import Source
from msag.fixes.tables import PlannedEdits, ProposedEdits
from parsing.columnar import schema
from parsing.columnar.frames import Frame, constant, positions_in, replaced, sorted_distinct
from parsing.columnar.schema import DeclaredTable

NO_FIX = 0  # fixes count from 1
_READ_BY_THE_RULES = [*Records.declared(), "x", "y", "segment", "left", "start", "end", "stated_parity", "in_msag"]


class Changes(DeclaredTable):
    """Edits as they fall on the rows that are compared: records, or for the roads their sides."""

    fix = schema.whole("The number of the edit's fix.")
    row = schema.whole("The position of the record or side. An inserted record's is past the end of its source.")
    action = schema.code(Action, "Set, insert or delete.")
    field = schema.code(Field, "The field that it sets.")
    after = schema.text("The field's new value.")


class Versions(NamedTuple):
    """A row with k fixes has up to 2^k versions, each of which exists while some are applied and the rest are not."""

    rows: Records
    origins: np.ndarray
    """The row that each is a version of."""
    conditions: np.ndarray
    """For each, the fixes that must be applied (+), that must not be (-), and `NO_FIX` as padding."""


class Changeable(NamedTuple):
    """A source's records, or the sides, and what some edits do to them."""

    today: Records
    indexed: RangeIndex[Ranges]
    changes: Changes
    edited: Versions
    """Those of the rows that are edited or inserted."""

    def versions_with(self, others: np.ndarray) -> Versions:
        """Return the versions of the edited rows and of some others, less any that cannot be compared.

        The rows as they are today come first, in their own order.
        """
        unedited = others[~np.isin(others, self.edited.origins)]
        always = np.full((len(unedited), self.edited.conditions.shape[1]), NO_FIX)
        rows = pd.concat([self.today.take(unedited), self.edited.rows], ignore_index=True)
        origins = np.append(unedited, self.edited.origins)
        conditions = np.vstack([always, self.edited.conditions])
        is_changed = (conditions > NO_FIX).any(axis=1)
        order = np.argsort(np.where(is_changed, len(self.today), origins), kind="stable")
        order = order[(rows.problem == "").to_numpy()[order]]
        return Versions(rows.take(order).reset_index(drop=True), origins[order], conditions[order])


def changeable(snapshot: Snapshot, source: Source, edits: PlannedEdits) -> Changeable:
    own = edits[edits.source == source].reset_index(drop=True)
    is_insert = own.action == Action.INSERT
    today = _as_compared(snapshot, source)
    changes = on_sides(snapshot, own) if source is Source.ROADS else Changes.only(own[~is_insert])
    edited = today.take(sorted_distinct(changes.row.to_numpy()))
    if is_insert.any() and source is not Source.ROADS:
        first = own[is_insert].drop_duplicates("key")
        rows = len(today) + np.arange(len(first))
        new = _inserted(snapshot, source, own[is_insert], first.key).filter(list(today.columns))
        edited = Records.of(pd.concat([edited, new.set_axis(rows)]))
        changes = Changes.stacked([changes, Changes.filled(first[["fix", "action"]].assign(row=rows))])
    return Changeable(today, snapshot.index(source), changes, _versions_of(edited, changes))


def _as_compared(snapshot: Snapshot, source: Source) -> Records:
    if source is not Source.ROADS:
        return snapshot.records(source).filter(_READ_BY_THE_RULES)
    sides = snapshot.gis.sides.filter(_READ_BY_THE_RULES)
    return cast(Records, sides.assign(problem=constant("", sides.index)))


def with_fields_set(snapshot: Snapshot, source: Source, rows: Frame, edits: ProposedEdits) -> Frame:
    """Return some records or sides, which are labeled by position, with every field set that the edits set."""
    own = edits[(edits.source == source) & (edits.action == Action.SET)].assign(fix=NO_FIX)
    if own.empty:
        return rows
    changes = on_sides(snapshot, PlannedEdits.of(own)) if source is Source.ROADS else Changes.only(own)
    positions = rows.index.get_indexer(pd.Index(changes.row))
    return _edited(rows, changes[positions >= 0], positions[positions >= 0])


def _versions_of(rows: Records, changes: Changes) -> Versions:
    """Return every version of some rows, which are labelled by position. Each round takes one more fix of each row."""
    rounds = changes.groupby("row")["fix"].rank(method="dense").to_numpy(int)
    versions = Versions(rows.reset_index(drop=True), rows.index.to_numpy(), np.zeros((len(rows), 0), np.int64))
    for this_round in range(1, rounds.max(initial=0) + 1):
        versions = _with_and_without(versions, changes[rounds == this_round])
    return versions


def _with_and_without(versions: Versions, changes: Changes) -> Versions:
    """``changes`` has at most one fix for each row."""
    origins = pd.Series(versions.origins)
    fix = origins.map(changes.groupby("row")["fix"].first()).fillna(NO_FIX).to_numpy(np.int64)
    exists_without = ~origins.isin(changes.row[changes.action == Action.INSERT]).to_numpy()
    exists_with = (fix != NO_FIX) & ~origins.isin(changes.row[changes.action == Action.DELETE]).to_numpy()

    copies = pd.DataFrame({"row": versions.origins[exists_with]}).reset_index(names="copy")
    on_copies = Changes.of(copies.merge(changes[changes.action == Action.SET]))
    changed = _edited(versions.rows[exists_with], on_copies, on_copies["copy"].to_numpy())

    without = np.column_stack([versions.conditions, -fix])[exists_without]
    with_fix = np.column_stack([versions.conditions, fix])[exists_with]
    return Versions(
        cast(Records, pd.concat([versions.rows[exists_without], changed], ignore_index=True)),
        np.concatenate([versions.origins[exists_without], versions.origins[exists_with]]),
        np.vstack([without, with_fix]),
    )


def _edited(rows: Frame, changes: Changes, positions: np.ndarray) -> Frame:
    for field in map(Field, changes.field.unique()):
        is_own = (changes.field == field).to_numpy()
        for column, values in _new_values(rows, field, changes.after[is_own], positions[is_own]).items():
            rows = rows.assign(**{column: replaced(rows[column], positions[is_own], values)})
    is_sides = "stated_parity" in rows
    return cast(Frame, with_ranges(rows)) if is_sides and len(changes) else rows


def _new_values(rows: pd.DataFrame, field: Field, after: pd.Series, positions: np.ndarray) -> dict[str, pd.Series]:
    """Return the new values of the columns that a field falls on. An exchange carries each range across the street."""
    if field is Field.SIDES:
        return {"left": ~rows["left"].take(positions)}
    return {SIDE_FIELDS[name] if field.hand else name: values for name, values in as_columns(field, after).items()}


def on_sides(snapshot: Snapshot, edits: PlannedEdits) -> Changes:
    """A field of one hand falls on that side, and any other on both."""
    parts = []
    for hand in Hand:
        own = edits[~edits.field.isin([field for field in Field if field.hand is hand.facing])]
        sides = side_positions(snapshot.gis.sides, own.row.to_numpy(), left=hand is Hand.LEFT)
        parts.append(Changes.only(own.assign(row=sides)))
    return Changes.stacked(parts)


def _inserted(snapshot: Snapshot, source: Source, inserts: PlannedEdits, keys: pd.Series) -> Records:
    """Return new points or MSAG rows as they will be read, in the order of ``keys``."""
    new = pd.DataFrame(index=pd.RangeIndex(len(keys)))
    for field in map(Field, inserts.field.unique()):
        own = inserts[inserts.field == field]
        values = replaced(constant("", new.index), positions_in(own.key, keys), own.after)
        new = new.assign(**as_columns(field, values))
    new["zone_fields"] = snapshot.index(source).zone_fields
    if source is Source.MSAG:
        return Records.filled(new)
    numbers = new["number"].to_numpy()
    places = shapely.get_coordinates(shapely.from_wkt(new["shape"].to_numpy(object)))
    x, y = snapshot.gis.ground.metres(places[:, 0].tolist(), places[:, 1].tolist())
    return Records.filled(new.assign(low=numbers, high=numbers, parity=parity_of(numbers))).assign(x=x, y=y)
