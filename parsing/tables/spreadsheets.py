"""Excel workbooks and dBase tables."""

import struct
from datetime import date, datetime, time
from pathlib import Path

import numpy as np
import pandas as pd
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from parsing.errors import InputError
from parsing.tables.archives import open_archive
from parsing.tables.fixed_width import cut_field
from parsing.tables.grid import HEAD_ROWS, Table, find_header, from_rows, name_columns


def read_workbook(path: Path, wanted_sheet: str | None = None) -> Table:
    """Read the sheet whose header is recognized best. Two equally good sheets are ambiguous."""
    sheets = {}
    try:
        with path.open("rb") as file:
            if file.read(2) == b"PK":
                open_archive(path).close()
            file.seek(0)
            book = CalamineWorkbook.from_filelike(file)
        for about in book.sheets_metadata:
            if about.name == wanted_sheet or (not wanted_sheet and about.visible == SheetVisibleEnum.Visible):
                sheets[about.name] = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine's panics do not derive from Exception
        raise InputError(
            f"{path.name} cannot be read as a workbook. It is damaged or has a password: open it in Excel and "
            "save a copy without one."
        ) from error
    headers = {
        name: find_header([list(map(_text, row)) for row in rows[:HEAD_ROWS]]) for name, rows in sheets.items() if rows
    }
    if not headers:
        missing = f"has no sheet '{wanted_sheet}' with anything on it" if wanted_sheet else "has only empty sheets"
        raise InputError(f"{path.name} {missing}. Check that it is the right file.")
    best = max(score for _, score in headers.values())
    names = [name for name, (_, score) in headers.items() if score == best]
    filled = [name for name in names if len(sheets[name]) > headers[name][0] + 1] or names
    if len(filled) > 1 and best:
        raise InputError(
            f"{path.name} has records on the sheets {', '.join(filled)}. Name the one to read, as in "
            f'"{path.name}/{filled[0]}", or save each sheet as a file.'
        )
    sheet, (at, score) = filled[0], headers[filled[0]]
    has_header = score > 0 or not any(_text(cell)[:1].isdigit() for cell in sheets[sheet][at])
    at = at if has_header else 0
    rows = [list(map(_text, row)) for row in sheets[sheet][at:]]
    columns = name_columns(path, rows.pop(0) if has_header else [""] * len(rows[0]))
    lines = np.arange(len(rows)) + at + 1 + has_header
    return Table(path, f"Excel sheet '{sheet}'", from_rows(columns, rows), lines, has_header=has_header)


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    return value.isoformat() if type(value) is date else str(value)


def read_dbase(path: Path, data: bytes) -> Table:
    """Read a dBase table. Records marked as deleted are left out."""
    damaged = InputError(f"{path.name} is damaged or was cut short. Export or copy it again.")
    if len(data) < 33:
        raise damaged
    count, start, length = struct.unpack_from("<IHH", data, 4)
    if not length or len(data) < start + count * length:
        raise damaged
    fields, offset = [], 1
    for at in range(32, start - 31, 32):
        if data[at] == 0x0D:
            break
        fields.append((data[at : at + 11].split(b"\0")[0].decode("cp1252", "replace"), offset, offset + data[at + 16]))
        offset += data[at + 16]
    if not fields or offset > length:
        raise damaged
    block = np.frombuffer(data, np.uint8, count * length, start).reshape(count, length)
    live = np.flatnonzero(block[:, 0] != ord("*"))
    names = name_columns(path, [name for name, _, _ in fields])
    cells = pd.DataFrame({name: cut_field(block[live, a:b]) for name, (_, a, b) in zip(names, fields, strict=True)})
    notes = [f"{count - len(live):,} records marked as deleted were left out."] if len(live) < count else []
    return Table(path, "dBase table", cells, live + 1, notes=notes)
