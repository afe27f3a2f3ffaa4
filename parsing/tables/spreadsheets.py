"""Excel workbooks, old and new. A table may run over several sheets."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from parsing.columnar.frames import counted, joined
from parsing.errors import InputError, Remedy
from parsing.recognition.roles import header_key, named_roles
from parsing.recognition.steps import recognize
from parsing.tables.archives import open_archive
from parsing.tables.furniture import Furniture, filled_counts
from parsing.tables.grid import HEAD_ROWS, Table, filled_cells, from_rows, name_columns
from parsing.tables.headers import SURE_SCORE, Header, find_header
from parsing.tables.shapes import is_value
from parsing.tables.trimming import Untrimmed
from resources import table as resource

_SAME_HEADER_SHARE = 0.75  # of two sheets' columns; one may have remarks that the other lacks
_COPY_SHARE = 0.5  # of a sheet's records; if more are on other sheets, it is another version of them
_ALIKE_SHARE = 0.75  # of the columns that two sheets fill; a unit may be a number on one and words on the other
_NAMES = {kind: re.compile(pattern, re.IGNORECASE) for kind, pattern in resource("records")["sheets"].items()}
_Area = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of its first cell, and of its last."""


@dataclass
class _Sheet:
    name: str
    rows: list[list[str]]
    header: Header

    @cached_property
    def keys(self) -> set[str]:
        return set(map(header_key, filled_cells(self.header.names)))

    @property
    def body(self) -> list[list[str]]:
        return self.rows[self.header.rows.stop :]

    @cached_property
    def numbered(self) -> dict[int, bool]:
        """Whether each filled column mostly holds numbers, by which a sheet without a header is matched to another."""
        sample = enumerate(map(filled_cells, zip(*self.body[:HEAD_ROWS], strict=True)))
        return {at: sum(map(is_value, cells)) * 2 > len(cells) for at, cells in sample if cells}


def read_workbook(path: Path, kind: str, wanted_sheet: str | None = None) -> Untrimmed:
    """Read the sheet that suits ``kind`` best, with those that continue it. The others are named in a note."""
    loaded, unopened = _load(path, wanted_sheet)
    sheets = [sheet for sheet in loaded if sheet.rows]
    if not sheets:
        missing = f"has no sheet '{wanted_sheet}' with anything on it" if wanted_sheet else "has only empty sheets"
        hidden = f" Its other sheets are: {', '.join(unopened)}." if unopened else ""
        raise InputError(f"{path.name} {missing}. Check that it is the right file.{hidden}")
    used = _one_table(path, sheets, kind)
    read = _stacked(path, used, kind)
    left_out = [f"'{sheet.name}'" for sheet in sheets if not any(sheet is each for each in used)] + unopened
    if left_out:
        read.table.notes.append(
            f'Sheets that were not read: {", ".join(left_out)}. To read one, name it as "{path.name}/SHEET".'
        )
    return read


def first_sheet(path: Path) -> list[list[str]]:
    """Return the rows of the first visible sheet that has any, for a list too plain to have a header."""
    sheets, _ = _load(path, None)
    return next(([list(row) for row in sheet.rows] for sheet in sheets if any(map(filled_cells, sheet.rows))), [])


def _load(path: Path, wanted_sheet: str | None) -> tuple[list[_Sheet], list[str]]:
    """Return the wanted sheet, or else every visible one, and the names of the rest."""
    loaded = []
    unopened = []
    try:
        book = _open(path)
        for about in book.sheets_metadata:
            is_visible = about.visible == SheetVisibleEnum.Visible
            if about.name == wanted_sheet or (is_visible and not wanted_sheet):
                loaded.append(book.get_sheet_by_name(about.name))
            else:
                unopened.append(f"'{about.name}'" if is_visible else f"'{about.name}' (hidden)")
        stored = [(sheet.name, sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges) for sheet in loaded]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine's panics do not derive from Exception
        raise InputError(
            f"{path.name} cannot be read as a workbook. It is damaged or has a password: open it in Excel and "
            "save a copy without one."
        ) from error
    return [_sheet(*each) for each in stored], unopened


def _sheet(name: str, values: list[list[Any]], merged: list[_Area] | None) -> _Sheet:
    """A value in cells that are merged down a column belongs to each of their rows."""
    rows = [list(map(_text, row)) for row in values]
    header = find_header(rows[:HEAD_ROWS])
    for (top, column), (bottom, _) in merged or ():
        if header.rows.stop <= top < len(rows) and column < len(rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                row[column] = rows[top][column] if filled_cells(row) else ""
    return _Sheet(name, rows, header)


def _open(path: Path) -> CalamineWorkbook:
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            open_archive(path).close()
        file.seek(0)
        return CalamineWorkbook.from_filelike(file)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return value.isoformat() if type(value) is date else str(value)


def _suitability(sheet: _Sheet, kind: str) -> tuple[bool, bool, int]:
    """Rank a sheet by whether it has records, whether they are of the kind, and its known columns."""
    has_ranges = {"low", "high"} <= named_roles("msag", sheet.header.names)
    roles = named_roles(kind, sheet.header.names)
    is_table = bool(sheet.header.rows and sheet.body and (roles or any(sheet.numbered.values())))
    return is_table, has_ranges == (kind == "msag"), len(roles)


def _one_table(path: Path, sheets: list[_Sheet], kind: str) -> list[_Sheet]:
    """Return the sheets that make up the table, in the workbook's order."""
    main = max(sheets, key=lambda sheet: (_suitability(sheet, kind), len(sheet.rows)))
    used: list[_Sheet] = []
    for sheet in sheets:
        if sheet is main or _has_same_header(sheet, main) or (used and _continues(sheet, used[-1])):
            used.append(sheet)
        elif main.header.score >= SURE_SCORE and _suitability(sheet, kind) == _suitability(main, kind):
            raise _ambiguous(path, [main, sheet])
    with_records = [sheet for sheet in used if sheet.body]
    if len(with_records) > 1 and any(_NAMES["set_aside"].search(sheet.name) for sheet in with_records):
        raise _ambiguous(path, with_records)
    return used


def _has_same_header(sheet: _Sheet, main: _Sheet) -> bool:
    """If each has a column that the other lacks, the two might be one column under two names."""
    fewer, more = sorted((sheet.keys, main.keys), key=len)
    return bool(fewer) and fewer <= more and len(fewer) >= _SAME_HEADER_SHARE * len(more)


def _continues(sheet: _Sheet, earlier: _Sheet) -> bool:
    width = len(sheet.rows[0])
    if sheet.header.rows or not len(earlier.rows[0]) / 2 < width <= len(earlier.rows[0]):
        return False
    alike = [at for at, is_numbered in sheet.numbered.items() if earlier.numbered.get(at) == is_numbered]
    shared = sheet.numbered.keys() & earlier.numbered.keys()
    return any(sheet.numbered[at] for at in alike) and len(alike) >= _ALIKE_SHARE * len(shared)


def _ambiguous(path: Path, sheets: list[_Sheet]) -> InputError:
    return InputError(
        f"{path.name} has records on the sheets {', '.join(sheet.name for sheet in sheets)}, which are not parts of "
        "one table. "
        + Remedy(f'Name the one to read, as in "{path.name}/{sheets[0].name}", or save', window="Save")
        + " each sheet as a file."
    )


def _stacked(path: Path, sheets: list[_Sheet], kind: str) -> Untrimmed:
    parts = _parts(path, sheets)
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(len(sheet.rows) for sheet in sheets[:-1])]).tolist()
    cells = pd.concat([part.table.cells for part in parts], ignore_index=True).fillna("")
    lines = np.concatenate([part.table.lines + start for part, start in zip(parts, starts, strict=True)])
    furniture = {
        line + start: row for part, start in zip(parts, starts, strict=True) for line, row in part.furniture.items()
    }
    table = Table(path, counted(len(sheets), "Excel sheet"), cells, lines, has_header=parts[0].table.has_header)
    table.sheets = {sheet.name: start for sheet, start in zip(sheets, starts, strict=True)}
    is_record = (filled_counts(cells) > 0) & ~np.isin(lines, list(furniture))
    table.notes.append(f"These sheets were read as one table: {', '.join(map(repr, table.sheets))}.")
    _take_communities_from_names(table, sheets, is_record, kind)
    if _has_copies(table, is_record):
        raise _ambiguous(path, sheets)
    return Untrimmed(table, furniture)


def _parts(path: Path, sheets: list[_Sheet]) -> list[Untrimmed]:
    """Read each sheet under its own header or the last one. A column keeps the first spelling of its name."""
    parts: list[Untrimmed] = []
    spellings: dict[str, str] = {}
    headed = sheets[0]
    for sheet in sheets:
        headed = sheet if sheet.header.rows else headed
        names = name_columns(path, headed.header.names)
        if parts:
            names = name_columns(path, [spellings.get(header_key(name), name) for name in names])
        spellings = {header_key(name): name for name in reversed(names)} | spellings
        parts.append(_part(path, sheet, names[: len(sheet.rows[0])], Furniture(headed.rows, headed.header)))
    return parts


def _part(path: Path, sheet: _Sheet, names: list[str], furniture: Furniture) -> Untrimmed:
    rows = sheet.header.rows
    cells = from_rows(names, sheet.body)
    lines = np.arange(len(cells)) + rows.stop + 1
    titles = [at for at, row in enumerate(sheet.rows[: rows.start], 1) if filled_cells(row)]
    table = Table(path, f"Excel sheet '{sheet.name}'", cells, lines, has_header=bool(rows))
    left_out = titles + lines[furniture.among(cells)].tolist()
    return Untrimmed(table, {line: "  ".join(sheet.rows[line - 1]) for line in left_out})


def _take_communities_from_names(table: Table, sheets: list[_Sheet], is_record: np.ndarray, kind: str) -> None:
    """Some carriers give each community a sheet, and no column."""
    if kind not in ("ali", "msag") or not _are_named_as_places(sheets):
        return
    names = table.places(table.lines)[0].str.strip().str.upper()
    if not _gives_communities(table.cells[is_record], names[is_record], kind):
        table.cells["COMMUNITY"] = names.where(is_record, "")
        table.notes.append(
            "No column gives the community, so each sheet's name was taken for it. "
            f"If that is wrong, choose none under Columns, or give --field {kind}.community=."
        )


def _are_named_as_places(sheets: list[_Sheet]) -> bool:
    if all(_NAMES["perhaps_no_place"].fullmatch(sheet.name.strip()) for sheet in sheets):
        return False
    return all(sheet.header.rows and not _NAMES["no_place"].search(sheet.name) for sheet in sheets)


def _gives_communities(cells: pd.DataFrame, names: pd.Series, kind: str) -> bool:
    columns = recognize(kind, cells)
    if "community" in columns or "community" in named_roles(kind, cells.columns):
        return True
    if columns.values(cells, "address").str.contains(",").any():
        return True
    return any((column.str.strip().str.upper() == names).mean() > _COPY_SHARE for _, column in cells.items())


def _has_copies(table: Table, is_record: np.ndarray) -> bool:
    """Say whether a sheet mostly repeats earlier ones, as last month's extract or a backup would."""
    records = joined(column[is_record] for _, column in table.cells.items())
    sheets = table.places(table.lines)[0][is_record]
    distinct = pd.DataFrame({"record": records, "sheet": sheets}).drop_duplicates()
    return bool((distinct.record.duplicated().groupby(distinct.sheet).mean() > _COPY_SHARE).any())
