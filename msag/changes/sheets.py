"""Making a file's stored table anew, with some records changed, added or left out."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from msag.changes.cells import Cells, Stored
from msag.changes.revisions import NO_ROW, Revision


class Sheet(NamedTuple):
    fields: pa.Table
    origins: np.ndarray
    """For each row, the position in the old table that it came from, or `NO_ROW`."""
    rows: dict[Revision, int]
    """Where each revised record that still exists now stands."""
    superseded: np.ndarray
    """The positions in the old table of the records that are revised or deleted."""
    moves_no_row: bool
    """Whether no record is added or left out."""

    @property
    def revised_rows(self) -> np.ndarray:
        return np.array(list(self.rows.values()), int)

    def order_from(self, count: int) -> np.ndarray:
        """Return each row's position among the ``count`` old rows followed by the `revised_rows`."""
        order = self.origins.copy()
        order[self.revised_rows] = count + np.arange(len(self.rows))
        return order


def revised_sheet(
    fields: pa.Table, records: Sequence[Revision], cells_of: Callable[[Revision, Stored], Cells], start: int = 0
) -> Sheet:
    """New records go at the end. ``start`` is the position of the table's first row among its source's records."""
    old = [record for record in records if not record.is_new]
    kept, rows = _remaining(len(fields), old, start)
    copied, new_rows = _added([record for record in records if record.is_new], start, first_row=len(kept))
    origins = np.concatenate([kept, copied])
    rows |= new_rows
    moves_no_row = not new_rows and len(kept) == len(fields)
    if not moves_no_row:
        fields = pa.table([taken(column, origins) for column in fields.columns], fields.schema)
    superseded = np.array([record.origin - start for record in old], int)
    return Sheet(_with_cells(fields, rows, cells_of), origins, rows, superseded, moves_no_row)


def _remaining(count: int, old: list[Revision], start: int) -> tuple[np.ndarray, dict[Revision, int]]:
    """Return the rows that are not deleted, and where each of the ``old`` records moves to among them."""
    is_kept = np.ones(count, bool)
    is_kept[[record.origin - start for record in old if record.is_deleted]] = False
    moved_to = np.cumsum(is_kept) - 1
    return np.flatnonzero(is_kept), {each: int(moved_to[each.origin - start]) for each in old if not each.is_deleted}


def _added(new: list[Revision], start: int, first_row: int) -> tuple[np.ndarray, dict[Revision, int]]:
    """Return the row that each new record starts as a copy of, and where it goes."""
    standing = [record for record in new if not record.is_deleted]
    copied = [NO_ROW if record.origin == NO_ROW else record.origin - start for record in standing]
    return np.array(copied, int), {record: row for row, record in enumerate(standing, first_row)}


def taken(column: pa.ChunkedArray, origins: np.ndarray) -> pa.ChunkedArray:
    """Return a column's values at some positions, with a null for `NO_ROW`."""
    return column.take(pa.array(origins, mask=origins == NO_ROW))


def with_values(column: pa.ChunkedArray, rows: Sequence[int], values: pa.Array) -> pa.ChunkedArray:
    order = np.arange(len(column))
    order[list(rows)] = len(column) + np.arange(len(values))
    return pa.chunked_array([*column.chunks, values], column.type).take(order)


def _with_cells(fields: pa.Table, rows: dict[Revision, int], cells_of: Callable[[Revision, Stored], Cells]) -> pa.Table:
    changes: dict[str, dict[int, str]] = defaultdict(dict)
    for record, row in rows.items():
        stored = _stored(fields, row)
        for header, value in cells_of(record, stored).items():
            if value != stored(header):  # so that an empty text does not become a null
                changes[header][row] = value
    for header, values in changes.items():
        column = _with_texts(fields[header], values)
        fields = fields.set_column(
            fields.column_names.index(header), fields.field(header).with_type(column.type), column
        )
    return fields


def _stored(fields: pa.Table, row: int) -> Stored:
    def cell(header: str) -> str:
        value = fields[header][row].as_py()
        return "" if value is None else str(value)

    return cell


def _with_texts(column: pa.ChunkedArray, values: dict[int, str]) -> pa.ChunkedArray:
    new = pa.array([value or None for value in values.values()], pa.string())
    try:
        new = new.cast(column.type)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):  # such as 12A in a numeric field
        column = column.cast(pa.string())
    return with_values(column, list(values), new)
