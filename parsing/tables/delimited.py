"""CSV, TSV and other delimited text."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from parsing.columnar.frames import texts
from parsing.errors import MAX_FIELD_LENGTH, InputError
from parsing.tables.aligned import aligned_header, read_aligned
from parsing.tables.furniture import Furniture
from parsing.tables.grid import HEAD_ROWS, Table, filled_cells, from_rows, name_columns
from parsing.tables.headers import Header, find_header
from parsing.tables.trimming import Untrimmed

_SEPARATORS = {",": "comma", "\t": "tab", "|": "pipe", ";": "semicolon"}
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_HEAD_BYTES = 2**18
_NO_SEPARATOR = "\x1f"  # for a list of addresses, whose commas are their own
_MOST_LINES_IN_A_RECORD = 50
_RARE_SHARE = 0.2  # of the lines; what more of them do is the habit of the program that wrote them
_NARROW = 3  # columns; in so few, an address on two lines can have as many commas as a record
_MOST_CONTROL_CHARACTERS = 20  # in the first 2,000 bytes; more, and the file is not text


class _Record(NamedTuple):
    line: int
    fields: list[str] | None
    """None if a quotation mark is never closed."""


class _Head(NamedTuple):
    """A file's first rows, as one separator divides them."""

    separator: str
    rows: list[list[str]]
    lines: list[int]
    """The line on which each row begins, and then the line after the last."""
    header: Header

    def fit(self) -> tuple[int, int]:
        return self.header.score, len(self.header.names)


def to_utf8(path: Path, data: bytes) -> bytes:
    """Return a text file as UTF-8 with plain line ends. What is not Unicode is Windows-1252."""
    encoding = _wide_encoding(data[:2000])
    if encoding:
        data = data.decode(encoding, errors="replace").encode()
    elif not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data = data.decode("cp1252", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:2000])) > _MOST_CONTROL_CHARACTERS:
        raise InputError(f"{path.name} is not a table. Save it as CSV, Excel, dBase or NENA fixed width.")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\0", b"").rstrip(b"\x1a")


def _wide_encoding(head: bytes) -> str | None:
    """Recognize UTF-16 and UTF-32 by their marks, or UTF-16 by its zero bytes."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if head.count(0) <= len(head) // 3:
        return None
    return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"


def read_delimited(path: Path, data: bytes) -> Untrimmed:
    """Read UTF-8 text, finding its separator and its header."""
    data = data.replace(b"\f", b"")
    first_lines = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:HEAD_ROWS]
    if any(len(line) > 10 * MAX_FIELD_LENGTH for line in first_lines):
        raise InputError(f"{path.name} has a line far too long for a table. Check that it is the right file.")
    head = max((_head(first_lines, separator) for separator in _SEPARATORS), key=_Head.fit)
    aligned = aligned_header(first_lines)
    if aligned and _is_better_aligned(aligned, head):
        return read_aligned(path, data.decode().expandtabs().split("\n"), aligned)
    header = head.header
    is_list = not header.rows and _are_whole_addresses(first_lines, head.separator)
    names = name_columns(path, [""] if is_list else header.names)
    form = f"{_SEPARATORS[head.separator]}-separated text"
    table = Table(path, form, pd.DataFrame(), np.array([]), has_header=bool(header.rows))
    furniture = Furniture(head.rows, header)
    titles = [line for line, row in zip(head.lines, head.rows[: header.rows.start], strict=False) if filled_cells(row)]
    return Untrimmed(table, _text_of(data, titles + _read_body(table, data, names, head, furniture)))


def _text_of(data: bytes, lines: list[int]) -> dict[int, str]:
    split = data.split(b"\n", max(lines)) if lines else []
    return {line: split[line - 1].decode(errors="ignore") for line in lines}


def _head(lines: list[str], separator: str) -> _Head:
    records = list(_records(lines, separator, width=None, first_line=1))
    rows = [lines[line - 1].split(separator) if fields is None else fields for line, fields in records]
    return _Head(separator, rows, [*(record.line for record in records), len(lines) + 1], find_header(rows))


def _is_better_aligned(aligned: Header, head: _Head) -> bool:
    """A padded file with separators is read by its separators."""
    is_divided = bool(head.header.rows) and len(head.header.names) >= len(aligned.names)
    return not is_divided and aligned.score >= head.header.score and not any(head.separator in n for n in aligned.names)


def _are_whole_addresses(lines: list[str], separator: str) -> bool:
    addresses = sum(bool(re.match(r'"?\d[^\s,]* [^,]*[A-Za-z]', line)) for line in lines)
    return separator == "," and addresses >= max(1, len(filled_cells(lines)) / 3)


def _read_body(table: Table, data: bytes, names: list[str], head: _Head, furniture: Furniture) -> list[int]:
    """Fill a table from what follows the header, and return the lines that are furniture."""
    skipped = head.lines[head.header.rows.stop] - 1
    body = data.split(b"\n", skipped)[-1] if data.count(b"\n", 0, _HEAD_BYTES * 4) >= skipped else b""
    separator = _NO_SEPARATOR if len(names) == 1 else head.separator
    if regular := _read_regular(body, names, separator, furniture):
        table.cells, passed_over = regular
        lines = np.arange(len(table.cells) + len(passed_over)) + skipped + 1
        table.lines = np.delete(lines, passed_over)
        misshapen = lines[passed_over].tolist()
    else:
        records = list(_records(body.decode().split("\n"), separator, len(names), first_line=skipped + 1))
        misshapen = [line for line, row in records if row and len(row) != len(names) and furniture.holds(row)]
        _read_irregular(table, _without(records, set(misshapen)), names, last_line=skipped + 1 + body.count(b"\n"))
    return misshapen + table.lines[furniture.among(table.cells)].tolist()


def _without(records: list[_Record], lines: set[int]) -> list[_Record]:
    """Leave out some lines, and the blank ones."""
    return [
        each for each in records if each.line not in lines and (each.fields is None or "".join(each.fields).strip())
    ]


def _read_regular(
    body: bytes, names: list[str], separator: str, furniture: Furniture
) -> tuple[pd.DataFrame, list[int]] | None:
    """Read text that has one whole record or else furniture on each line, which Arrow does quickly.

    The list has the positions of the lines that were passed over.
    """
    if not body or f'{separator} "'.encode() in body or body.count(b'"') % 2:
        return None
    passed_over = []

    def pass_over(row: pyarrow.csv.InvalidRow) -> str:
        passed_over.append(row.number - 1)
        fields = next(_records([row.text], separator, width=None, first_line=1)).fields
        return "skip" if fields and furniture.holds(fields) else "error"

    parsing = pyarrow.csv.ParseOptions(
        delimiter=separator, ignore_empty_lines=False, newlines_in_values=b'"' in body, invalid_row_handler=pass_over
    )
    try:
        read = pyarrow.csv.read_csv(
            pa.py_buffer(body),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False),  # with threads, rows have no numbers
            parsing,
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    if read.num_rows + len(passed_over) != body.count(b"\n") + (not body.endswith(b"\n")):
        return None
    return pd.DataFrame({name: texts(read[name]) for name in names}, copy=False), passed_over


def _records(lines: list[str], separator: str, width: int | None, first_line: int) -> Iterator[_Record]:
    """Yield each record. ``width`` is the number of columns, if it is known yet."""
    at = 0
    while at < len(lines):
        if '"' in lines[at]:
            fields, used = _quoted_record(lines[at : at + _MOST_LINES_IN_A_RECORD], separator, width)
        else:
            fields = lines[at].split(separator)
            used = 1
        yield _Record(first_line + at, fields)
        at += used


def _quoted_record(lines: list[str], separator: str, width: int | None) -> tuple[list[str] | None, int]:
    """Return the first record and how many lines it takes. A stray quotation mark costs one line, not those after."""
    reader = csv.reader(chain((line + "\n" for line in lines), [""]), delimiter=separator, skipinitialspace=True)
    try:
        fields = next(reader)
    except csv.Error:
        return None, 1
    used = reader.line_num
    if used == 1:
        return fields, 1
    if used > len(lines) or not _closes_properly(lines[used - 1], separator):
        return None, 1
    if width and (len(fields) != width or _has_swallowed_records(fields, separator)):
        return None, 1
    return fields, used


def _closes_properly(line: str, separator: str) -> bool:
    """A mark that really closes a cell also ends it. One that opens a later record's cell does not."""
    return bool(re.match(rf'(?:[^"]|"")*" *(?:{re.escape(separator)}|$)', line))


def _has_swallowed_records(fields: list[str], separator: str) -> bool:
    """Between two stray marks lie a whole record's separators for each line."""
    per_line = len(fields) - 1
    spanning = [field for field in fields if "\n" in field]
    return len(fields) > _NARROW and any(field.count(separator) == per_line * field.count("\n") for field in spanning)


def _read_irregular(table: Table, records: list[_Record], names: list[str], last_line: int) -> None:
    width = len(names)
    short = [line for line, fields in records if fields and len(fields) < width]
    _refuse_cut_short(table.path, records, short, last_line)
    ragged = _leaves_off_blanks(records, short, width)
    rows = []
    for line, fields in records:
        if fault := _fault(fields, width, ragged):
            table.faults[line] = fault
        kept = fields if fields and not fault else []
        rows.append(kept + [""] * (width - len(kept)))
    table.cells = from_rows(names, rows)
    table.lines = np.array([record.line for record in records], dtype=int)
    table.uneven = _uneven(records)


def _uneven(records: list[_Record]) -> list[int]:
    widths = np.array([len(fields or []) for _, fields in records], int)
    is_uneven = widths != np.bincount(widths, minlength=1).argmax()
    return (
        [records[at].line for at in np.flatnonzero(is_uneven)] if is_uneven.sum() <= _RARE_SHARE * len(records) else []
    )


def _refuse_cut_short(path: Path, records: list[_Record], short: list[int], last_line: int) -> None:
    if records and records[-1].line == last_line and (short == [last_line] or records[-1].fields is None):
        raise InputError(
            f"{path.name} stops in the middle of line {last_line}, so it was probably cut short. "
            "Get the file again, or delete that line if the rest is complete."
        )


def _leaves_off_blanks(records: list[_Record], short: list[int], width: int) -> bool:
    """Some exports leave off blanks at the end of a line. Otherwise a short line has lost a field somewhere."""
    if len(short) > max(1, _RARE_SHARE * len(records)):
        return True
    return any(fields and len(fields) == width and not fields[-1].strip() for _, fields in records)


def _fault(fields: list[str] | None, width: int, ragged: bool) -> str:
    if fields is None:
        return "The line has a quotation mark that is never closed."
    if any(map(str.strip, fields[width:])) or (not ragged and len(fields) < width):
        return f"The line has {len(fields)} fields where the header has {width}."
    return ""
