"""A table as read from a file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from parsing.columnar.frames import texts
from parsing.errors import MAX_COLUMNS, InputError
from parsing.house_numbers import NO_HYPHENS
from parsing.text import tidy

HEAD_ROWS = 50
UNNAMED = "Column "
_LINES_LISTED = 5  # in a note; the rest are counted
Row = Sequence[str]


@dataclass
class Table:
    """A file's records, as text."""

    path: Path
    form: str
    cells: pd.DataFrame
    lines: np.ndarray
    """The line or sheet row of each record. Over several sheets the count runs on: see `places`."""
    faults: dict[int, str] = field(default_factory=dict)
    """Why the record on a line cannot be read. If a name may have slid into any of its cells, they are blanked."""
    notes: list[str] = field(default_factory=list)
    uneven: list[int] = field(default_factory=list)
    """Lines that were read though they have a separator more or fewer than most."""
    has_header: bool = True
    roles_known: bool = False
    """Whether the headers are roles, as in a fixed-width layout."""
    sheets: dict[str, int] = field(default_factory=dict)
    """If the records come from several sheets, how many lines precede each."""
    hyphen_digits: int = NO_HYPHENS
    """Whether its county's house numbers are hyphenated: see `parsing.house_numbers`."""

    def places(self, lines: np.ndarray) -> tuple[pd.Series, np.ndarray]:
        """Return the sheet and the row of some lines. The sheet is blank unless there are several."""
        names = texts(["", *self.sheets])
        starts = np.array([0, *self.sheets.values()])
        sheet = np.searchsorted(starts[1:], lines)
        return names.take(sheet).reset_index(drop=True), lines - starts[sheet]

    def cite(self, lines: np.ndarray) -> str:
        """Name the first few of some lines, for a note."""
        shown = len(lines) if len(lines) <= _LINES_LISTED + 1 else _LINES_LISTED
        sheets, rows = self.places(lines[:shown])
        listed = ", ".join(
            f"{row} of '{sheet}'" if sheet else str(row) for sheet, row in zip(sheets, rows, strict=True)
        )
        more = f" and {len(lines) - shown:,} more" if len(lines) > shown else ""
        return f"{'line' if len(lines) == 1 else 'lines'} {listed}{more}"


def name_columns(path: Path, row: Row) -> list[str]:
    """Return a header row as distinct names."""
    if len(row) > MAX_COLUMNS:
        raise InputError(f"{path.name} has more than {MAX_COLUMNS:,} columns. Export only the address columns.")
    names: list[str] = []
    for at, cell in enumerate(row, 1):
        name = tidy(cell) or f"{UNNAMED}{at}"
        while name in names:
            name += "_"  # header_key ignores it, so that a repeated header is seen to be ambiguous
        names.append(name)
    return names


def filled_cells(row: Row) -> list[str]:
    return [cell.strip() for cell in row if cell.strip()]


def from_rows(names: list[str], rows: Sequence[Row]) -> pd.DataFrame:
    """Turn rows of equal length into text columns."""
    return pd.DataFrame({name: pd.array([row[at] for row in rows], dtype="str") for at, name in enumerate(names)})
