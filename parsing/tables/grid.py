"""A table as read from a file, and finding its header and trailer among the rows around it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import takewhile
from pathlib import Path

import numpy as np
import pandas as pd

from parsing.errors import MAX_COLUMNS, MAX_FIELD_LENGTH, InputError
from parsing.tables.columns import named_roles, subscriber_columns
from parsing.text import tidy

HEAD_ROWS = 50
_UNNAMED = "Column "
_TRAILER = re.compile(
    r"\W*$|\W*((grand |sub)?totals?\b|end of (report|file|data|extract|list)|record count|count\b|page \d|UTL\b"
    r"|(generated|printed|exported|run) (on|by|at|date)|\(?\d[\d,]* (total )?(records?|rows?)\b)",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[(\[].*[)\]]|[-=_ ]+")


@dataclass
class Table:
    """A file's records, as text."""

    path: Path
    form: str
    cells: pd.DataFrame
    lines: np.ndarray
    """The line or sheet row of each record."""
    faults: dict[int, str] = field(default_factory=dict)
    """Why the record on a line cannot be read. Its cells are blanked, since a name may have slid into any of them."""
    notes: list[str] = field(default_factory=list)
    has_header: bool = True
    roles_known: bool = False
    """Whether the headers are roles, as in a fixed-width layout."""


def header_score(row: Sequence[str]) -> int:
    """Count the cells of a row that are headers of some known column."""
    cells = [cell for cell in row[:MAX_COLUMNS] if cell and len(cell) < 60 and not cell.strip()[:1].isdigit()]
    return sum(any(named_roles(kind, [cell]) for kind in ("ali", "msag", "input", "aliases")) for cell in cells)


def find_header(rows: Sequence[Sequence[str]]) -> tuple[int, int]:
    """Return the position and score of the row that looks most like a header."""
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    scores = [header_score(row) for row in rows]
    # A lone match in a row with numbers in it is a record: N for a direction, or a street called State.
    for at, row in enumerate(rows):
        if scores[at] * 2 < widths[at] and any(re.match(r"\s*\d", cell) for cell in row):
            scores[at] = 0
    if not any(scores):
        return (widths.index(max(widths)) if widths else 0), 0
    return scores.index(max(scores)), max(scores)


def is_trailer(row: Sequence[str]) -> bool:
    """Say whether a row at the end of a file is a total or a footer."""
    cells = [cell.strip() for cell in row if cell.strip()]
    return bool(cells) and bool(_TRAILER.match(cells[0])) and not any(re.search("[A-Za-z]{2}", c) for c in cells[2:])


def name_columns(path: Path, row: Sequence[str]) -> list[str]:
    """Return a header row as distinct names."""
    if len(row) > MAX_COLUMNS:
        raise InputError(f"{path.name} has more than {MAX_COLUMNS:,} columns. Export only the address columns.")
    names: list[str] = []
    for at, cell in enumerate(row, 1):
        name = tidy(cell) or f"{_UNNAMED}{at}"
        while name in names:
            name += "_"  # header_key ignores it, so that a repeated header is seen to be ambiguous
        names.append(name)
    return names


def trim(table: Table, kind: str) -> Table:
    """Drop subscribers' names, and rows that are not records: blanks, repeated headers, notes and trailers."""
    _refuse_long_values(table)
    keep = ~(_blank_rows(table.cells) | _repeated_headers(table)) | np.isin(table.lines, list(table.faults))
    kept = np.flatnonzero(keep)
    if len(kept) and _is_note(table, kept[0]):
        keep[kept[0]] = False
    for at in takewhile(partial(_is_footer, table), kept[::-1]):
        keep[at] = False
        table.notes.append(f"Line {table.lines[at]} is a total or footer, not a record.")
    _drop_columns(table, kind)
    if not keep.all():
        table.cells = table.cells[keep].reset_index(drop=True)
        table.lines = table.lines[keep]
    return table


def _refuse_long_values(table: Table) -> None:
    for _, column in table.cells.items():
        lengths = column.str.len().to_numpy()
        if len(lengths) and lengths.max() > MAX_FIELD_LENGTH:
            raise InputError(
                f"In {table.path.name}, line {table.lines[lengths.argmax()]} has a value longer than the limit of "
                f"{MAX_FIELD_LENGTH:,} characters. Shorten it, or look for a missing quotation mark."
            )


def _blank_rows(cells: pd.DataFrame) -> np.ndarray:
    return _rows_holding(cells, dict.fromkeys(cells.columns, ""))


def _repeated_headers(table: Table) -> np.ndarray:
    headers = {name: name for name in table.cells.columns if not name.startswith(_UNNAMED)}
    return _rows_holding(table.cells, headers) if table.has_header and headers else np.zeros(len(table.cells), bool)


def _rows_holding(cells: pd.DataFrame, values: Mapping[str, str]) -> np.ndarray:
    holding = np.ones(len(cells), bool)
    for name, value in values.items():
        if holding.any():
            holding &= (cells[name].str.strip() == value).to_numpy()
    return holding


def _is_note(table: Table, at: int) -> bool:
    """Say whether a row only underlines or annotates the header."""
    filled = filter(None, map(str.strip, table.cells.iloc[at]))
    return table.lines[at] not in table.faults and all(map(_NOTE.fullmatch, filled))


def _is_footer(table: Table, at: int) -> bool:
    return table.lines[at] not in table.faults and is_trailer(table.cells.iloc[at].tolist())


def _drop_columns(table: Table, kind: str) -> None:
    """Drop subscribers' names, and columns with neither a header nor a value."""
    cells = table.cells
    private = [] if table.roles_known else subscriber_columns(list(cells.columns), kind)
    unused = [name for name in cells.columns if name.startswith(_UNNAMED) and (cells[name] == "").all()]
    if private:
        table.notes.append(f"Subscriber names were dropped on reading: {', '.join(private)}.")
    table.cells = cells.drop(columns=private + unused)


def from_rows(names: list[str], rows: Sequence[Sequence[str]]) -> pd.DataFrame:
    """Turn rows of equal length into text columns."""
    return pd.DataFrame({name: pd.array([row[at] for row in rows], dtype="str") for at, name in enumerate(names)})
