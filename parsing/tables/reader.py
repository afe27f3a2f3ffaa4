"""Reading any table file into text cells. A file is known by its contents, whatever it is called."""

from pathlib import Path

from parsing.errors import InputError, require_file
from parsing.tables.dbase import read_dbase
from parsing.tables.delimited import read_delimited, to_utf8
from parsing.tables.fixed_width import is_fixed_width, load_layouts, read_fixed_width
from parsing.tables.grid import Table
from parsing.tables.spreadsheets import read_workbook
from parsing.tables.trimming import Untrimmed, trim

__all__ = ["TABLE_SUFFIXES", "Table", "read_table", "table_file"]

TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".txt", ".psv", ".dat", ".xlsx", ".xlsm", ".xls", ".dbf"})
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def table_file(path: Path) -> Path:
    """Return the file that a path names: ``book.xlsx/Sheet2`` is a sheet of ``book.xlsx``."""
    return path.parent if path.parent.is_file() else path


def read_table(path: Path, kind: str, layout_file: Path | None = None) -> Table:
    """Read a table that should be of ``kind``. A carrier's file loses its columns of subscribers' names here."""
    file = table_file(path)
    require_file(file)
    data = file.read_bytes()
    layouts = load_layouts(layout_file)
    if data.startswith(_WORKBOOK_MARKS):
        return trim(read_workbook(file, kind, path.name if file != path else None), kind)
    if file.suffix.lower() == ".dbf":
        return trim(Untrimmed(read_dbase(file, data)), kind)
    if data.lstrip()[:1] == b"<" or data.startswith(b"%PDF"):
        raise InputError(f"{file.name} is a web page, XML or PDF, not a table. Open it in Excel and save it as .xlsx.")
    if not is_fixed_width(data, layouts):
        data = to_utf8(file, data)
        if not is_fixed_width(data, layouts):
            return trim(read_delimited(file, data), kind)
    return trim(Untrimmed(read_fixed_width(file, data, kind, layouts)), kind)
