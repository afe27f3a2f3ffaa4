"""CSV, TSV and other delimited text."""

import codecs
import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from parsing.columnar.frames import texts
from parsing.errors import MAX_FIELD_LENGTH, InputError
from parsing.tables.grid import HEAD_ROWS, Table, find_header, from_rows, is_trailer, name_columns

_SEPARATORS = {",": "comma", "\t": "tab", "|": "pipe", ";": "semicolon"}
_MARKS = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_HEAD_BYTES = 2**18
_MOST_LINES_IN_A_RECORD = 10
_MOST_CONTROL_CHARACTERS = 20  # in the first 2,000 bytes; more, and the file is not text


class _Record(NamedTuple):
    line: int
    fields: list[str] | None
    """None if a quotation mark is never closed."""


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


def read_delimited(path: Path, data: bytes) -> Table:
    """Read delimited UTF-8 text, finding its separator and its header."""
    head = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:HEAD_ROWS]
    if any(len(line) > 10 * MAX_FIELD_LENGTH for line in head):
        raise InputError(f"{path.name} has a line far too long for a table. Check that it is the right file.")
    separator, header_at, score = _layout(head)
    names = name_columns(path, _split(head[header_at], separator))
    has_header = score > 0 or not any(re.match(r"\d", name) for name in names)
    if not has_header:
        width = 1 if _are_whole_addresses(head, separator) else len(names)
        names = name_columns(path, [""] * width)
    table = Table(path, f"{_SEPARATORS[separator]}-separated text", pd.DataFrame(), np.array([]), has_header=has_header)
    _read_body(table, data, names, separator, skipped=header_at + 1 if has_header else 0)
    return table


def _are_whole_addresses(lines: list[str], separator: str) -> bool:
    addresses = sum(bool(re.match(r"\d\S* [^,]*[A-Za-z]", line)) for line in lines)
    return separator == "," and addresses > len(lines) / 3


def _read_body(table: Table, data: bytes, names: list[str], separator: str, skipped: int) -> None:
    """Fill a table from what follows the first ``skipped`` lines."""
    body = data.split(b"\n", skipped)[-1] if data.count(b"\n", 0, _HEAD_BYTES * 4) >= skipped else b""
    cells = _read_list(body, names) if len(names) == 1 else _read_regular(body, names, separator)
    if cells is None:
        _read_irregular(table, body.decode().split("\n"), names, separator, first_line=skipped + 1)
    else:
        table.cells = cells
        table.lines = np.arange(len(cells)) + skipped + 1


def _read_list(body: bytes, names: list[str]) -> pd.DataFrame:
    """Read a list of addresses, whose commas are their own."""
    return from_rows(names, [[_split(line, "\x1f")[0] if line else ""] for line in body.decode().split("\n")])


def _split(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _layout(head: list[str]) -> tuple[str, int, int]:
    """Return the separator, the header's line and its score."""
    options = []
    for separator in _SEPARATORS:
        rows = [_split(line, separator) for line in head]
        at, score = find_header(rows)
        options.append((score, len(rows[at]), separator, at))
    score, _, separator, at = max(options, key=lambda option: option[:2])
    return separator, at, score


def _read_regular(body: bytes, names: list[str], separator: str) -> pd.DataFrame | None:
    """Read text that has exactly one whole record on each line, which Arrow does quickly."""
    if not body or f'{separator} "'.encode() in body:
        return None
    try:
        read = pyarrow.csv.read_csv(
            pa.py_buffer(body),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=separator, ignore_empty_lines=False, newlines_in_values=b'"' in body),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
        )
    except pa.ArrowInvalid:
        return None
    if read.num_rows != body.count(b"\n") + (not body.endswith(b"\n")) or body.count(b'"') % 2:
        return None
    return pd.DataFrame({name: texts(read[name]) for name in names}, copy=False)


def _records(lines: list[str], separator: str, width: int, first_line: int) -> Iterator[_Record]:
    """Yield each record that is not blank."""
    at = 0
    while at < len(lines):
        if '"' in lines[at]:
            fields, used = _quoted_record(lines[at : at + _MOST_LINES_IN_A_RECORD], separator, width)
        else:
            fields = lines[at].split(separator)
            used = 1
        if fields is None or any(map(str.strip, fields)):
            yield _Record(first_line + at, fields)
        at += used


def _quoted_record(lines: list[str], separator: str, width: int) -> tuple[list[str] | None, int]:
    """Return the first record and how many lines it takes. A stray quotation mark costs one line, not those after."""
    reader = csv.reader([line + "\n" for line in lines] + [""], delimiter=separator, skipinitialspace=True)
    try:
        fields = next(reader)
    except csv.Error:
        return None, 1
    if reader.line_num == 1:
        return fields, 1
    swallowed_record = any(field.count(separator) >= width - 1 for field in fields)
    if reader.line_num > len(lines) or len(fields) != width or swallowed_record:
        return None, 1
    return fields, reader.line_num


def _read_irregular(table: Table, lines: list[str], names: list[str], separator: str, first_line: int) -> None:
    width = len(names)
    records = list(_records(lines, separator, width, first_line))
    short = [line for line, fields in records if fields and _is_short(fields, width)]
    _refuse_cut_short(table.path, records, short, last_line=first_line + len(lines) - 1)
    ragged = _leaves_off_blanks(records, short, width)
    rows = []
    for line, fields in records:
        if fault := _fault(fields, width, ragged):
            table.faults[line] = fault
        kept = fields if fields and not fault else []
        rows.append(kept + [""] * (width - len(kept)))
    table.cells = from_rows(names, rows)
    table.lines = np.array([record.line for record in records], dtype=int)


def _is_short(fields: list[str], width: int) -> bool:
    return len(fields) < width and not is_trailer(fields)


def _refuse_cut_short(path: Path, records: list[_Record], short: list[int], last_line: int) -> None:
    if records and records[-1].line == last_line and (short == [last_line] or records[-1].fields is None):
        raise InputError(
            f"{path.name} stops in the middle of line {last_line}, so it was probably cut short. "
            "Get the file again, or delete that line if the rest is complete."
        )


def _leaves_off_blanks(records: list[_Record], short: list[int], width: int) -> bool:
    """Some exports leave off blanks at the end of a line. Otherwise a short line has lost a field somewhere."""
    if len(short) > max(1, len(records) // 5):
        return True
    return any(fields and len(fields) == width and not fields[-1].strip() for _, fields in records)


def _fault(fields: list[str] | None, width: int, ragged: bool) -> str:
    if fields is None:
        return "The line has a quotation mark that is never closed."
    if any(map(str.strip, fields[width:])) or (not ragged and _is_short(fields, width)):
        return f"The line has {len(fields)} fields where the header has {width}."
    return ""
