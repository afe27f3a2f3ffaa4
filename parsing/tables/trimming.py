"""From everything below a header to the records alone, with a note of what was left out."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from parsing import text
from parsing.columnar.buffers import holds_any, most_bytes
from parsing.columnar.frames import arrow, per_value
from parsing.errors import MAX_FIELD_LENGTH, InputError
from parsing.tables.furniture import filled_counts
from parsing.tables.grid import UNNAMED, Table
from parsing.tables.groups import fill_from_headings
from parsing.tables.privacy import subscribers_own

_FROM_CARRIERS = ("ali", "msag", "aliases")  # any other table is the user's own, and keeps its columns


@dataclass
class Untrimmed:
    """A table that still has rows that are not records."""

    table: Table
    furniture: dict[int, str] = field(default_factory=dict)
    """The text of its titles, repeated headers and totals, by line, those above the header included."""


def trim(read: Untrimmed, kind: str) -> Table:
    """Drop blank rows, furniture, Excel's guards and subscribers' names."""
    table = read.table
    _refuse_long_values(table)
    _drop_rows(table, np.array(sorted(read.furniture), int))
    _drop_columns(table, kind)
    if kind in ("ali", "msag"):
        fill_from_headings(table, read.furniture)
    unguarded = {name: _unguarded(column) for name, column in table.cells.items()}
    table.cells = pd.DataFrame(unguarded, index=table.cells.index, copy=False)
    return table


def _refuse_long_values(table: Table) -> None:
    for _, column in table.cells.items():
        if most_bytes(arrow(column)) <= MAX_FIELD_LENGTH:
            continue
        lengths = column.str.len().to_numpy()
        if len(lengths) and lengths.max() > MAX_FIELD_LENGTH:
            raise InputError(
                f"In {table.path.name}, {table.cite(table.lines[[lengths.argmax()]])} has a value longer than the "
                f"limit of {MAX_FIELD_LENGTH:,} characters. Shorten it, or look for a missing quotation mark."
            )


def _drop_rows(table: Table, furniture: np.ndarray) -> None:
    if len(furniture):
        table.notes.append(f"Left out as titles, repeated headers or totals: {table.cite(furniture)}.")
    keep = _are_filled(table.cells) | np.isin(table.lines, list(table.faults))
    keep &= ~np.isin(table.lines, furniture)
    if not keep.all():
        table.cells = table.cells[keep].reset_index(drop=True)
        table.lines = table.lines[keep]


def _are_filled(cells: pd.DataFrame) -> np.ndarray:
    """Say whether each row holds more than spaces. For nearly all, the first column tells."""
    filled = filled_counts(cells.iloc[:, :1]) > 0
    filled[~filled] = filled_counts(cells[~filled]) > 0
    return filled


def _drop_columns(table: Table, kind: str) -> None:
    """Drop subscribers' names, and columns with neither a header nor a value."""
    cells = table.cells
    may_have_names = kind in _FROM_CARRIERS and not table.roles_known
    private = subscribers_own(list(cells.columns), kind) if may_have_names else []
    unused = [name for name in cells.columns if name.startswith(UNNAMED) and (cells[name] == "").all()]
    if private:
        table.notes.append(f"Subscriber names were dropped on reading: {', '.join(private)}.")
    table.cells = cells.drop(columns=private + unused)


def _unguarded(column: pd.Series) -> pd.Series:
    if not holds_any(arrow(column), "'="):
        return column
    filled = column[column != ""]
    if len(filled) > 1 and filled.str.fullmatch("'.*[^']").all():  # no street's apostrophe is on every row
        return column.str.removeprefix("'")
    is_guarded = column.str.match(" *['=]")
    return column.mask(is_guarded, per_value(column[is_guarded], text.unguarded)) if is_guarded.any() else column
