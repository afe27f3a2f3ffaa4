"""Excel workbooks, old and new."""

from collections.abc import Sequence
from datetime import date, datetime, time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from parsing.errors import InputError
from parsing.tables.archives import open_archive
from parsing.tables.grid import HEAD_ROWS, Table, find_header, from_rows, name_columns

_Rows = Sequence[Sequence[object]]


class _Sheet(NamedTuple):
    name: str
    rows: _Rows
    header_at: int
    score: int
    """How many of the header's cells are recognized."""


def read_workbook(path: Path, wanted_sheet: str | None = None) -> Table:
    """Read the sheet whose header is recognized best. Two equally good sheets are ambiguous."""
    sheets = [_with_header(name, rows) for name, rows in _load(path, wanted_sheet).items() if rows]
    if not sheets:
        missing = f"has no sheet '{wanted_sheet}' with anything on it" if wanted_sheet else "has only empty sheets"
        raise InputError(f"{path.name} {missing}. Check that it is the right file.")
    return _as_table(path, _best(path, sheets))


def _load(path: Path, wanted_sheet: str | None) -> dict[str, _Rows]:
    """Return the rows of the wanted sheet, or else of every visible one."""
    try:
        with path.open("rb") as file:
            if file.read(2) == b"PK":
                open_archive(path).close()
            file.seek(0)
            book = CalamineWorkbook.from_filelike(file)
        return {
            about.name: book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            for about in book.sheets_metadata
            if about.name == wanted_sheet or (not wanted_sheet and about.visible == SheetVisibleEnum.Visible)
        }
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine's panics do not derive from Exception
        raise InputError(
            f"{path.name} cannot be read as a workbook. It is damaged or has a password: open it in Excel and "
            "save a copy without one."
        ) from error


def _with_header(name: str, rows: _Rows) -> _Sheet:
    header_at, score = find_header([list(map(_text, row)) for row in rows[:HEAD_ROWS]])
    return _Sheet(name, rows, header_at, score)


def _best(path: Path, sheets: list[_Sheet]) -> _Sheet:
    score = max(sheet.score for sheet in sheets)
    best = [sheet for sheet in sheets if sheet.score == score]
    filled = [sheet for sheet in best if len(sheet.rows) > sheet.header_at + 1] or best
    if len(filled) > 1 and score:
        raise InputError(
            f"{path.name} has records on the sheets {', '.join(sheet.name for sheet in filled)}. Name the one to "
            f'read, as in "{path.name}/{filled[0].name}", or save each sheet as a file.'
        )
    return filled[0]


def _as_table(path: Path, sheet: _Sheet) -> Table:
    header = list(map(_text, sheet.rows[sheet.header_at]))
    has_header = sheet.score > 0 or not any(cell[:1].isdigit() for cell in header)
    names = name_columns(path, header if has_header else [""] * len(header))
    skipped = sheet.header_at + 1 if has_header else 0
    rows = [list(map(_text, row)) for row in sheet.rows[skipped:]]
    lines = np.arange(len(rows)) + skipped + 1
    return Table(path, f"Excel sheet '{sheet.name}'", from_rows(names, rows), lines, has_header=has_header)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return value.isoformat() if type(value) is date else str(value)
