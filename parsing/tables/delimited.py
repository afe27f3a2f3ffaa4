"""CSV, TSV and other delimited text."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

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


def to_utf8(path: Path, data: bytes) -> bytes:
    """Return a text file as UTF-8 with plain line ends. What is not Unicode is Windows-1252."""
    head = data[:2000]
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if not encoding and head.count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if encoding:
        data = data.decode(encoding, errors="replace").encode()
    elif not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError:
            data = data.decode("cp1252", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:2000])) > 20:
        raise InputError(f"{path.name} is not a table. Save it as CSV, Excel, dBase or NENA fixed width.")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\0", b"").rstrip(b"\x1a")


def read_delimited(path: Path, data: bytes) -> Table:
    """Read delimited UTF-8 text, finding its separator and its header."""
    head = data[:_HEAD_BYTES].decode(errors="ignore").split("\n")[:HEAD_ROWS]
    if any(len(line) > 10 * MAX_FIELD_LENGTH for line in head):
        raise InputError(f"{path.name} has a line far too long for a table. Check that it is the right file.")
    separator, at, score = _layout(head)
    names = name_columns(path, _split(head[at], separator))
    has_header = score > 0 or not any(re.match(r"\d", name) for name in names)
    if not has_header:
        whole_addresses = (
            separator == "," and sum(bool(re.match(r"\d\S* [^,]*[A-Za-z]", line)) for line in head) > len(head) / 3
        )
        names, at = name_columns(path, [""] * (1 if whole_addresses else len(names))), -1
    body = data.split(b"\n", at + 1)[-1] if data.count(b"\n", 0, _HEAD_BYTES * 4) > at else b""
    table = Table(path, f"{_SEPARATORS[separator]}-separated text", pd.DataFrame(), np.array([]), has_header=has_header)
    if len(names) == 1:  # a list of addresses, whose commas are their own
        rows = [[_split(line, "\x1f")[0] if line else ""] for line in body.decode().split("\n")]
        table.cells, table.lines = from_rows(names, rows), np.arange(len(rows)) + at + 2
    elif (cells := _read_regular(body, names, separator)) is not None:
        table.cells, table.lines = cells, np.arange(len(cells)) + at + 2
    else:
        _read_irregular(table, body.decode().split("\n"), names, separator, at + 2)
    return table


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


def _records(lines: list[str], separator: str, width: int) -> Iterator[tuple[int, list[str] | None]]:
    """Yield each record with its line. A stray quotation mark costs one line (None), not those after it."""
    at = 0
    while at < len(lines):
        if '"' not in lines[at]:
            yield at, lines[at].split(separator)
            at += 1
            continue
        window = [line + "\n" for line in lines[at : at + _MOST_LINES_IN_A_RECORD]]
        reader = csv.reader([*window, ""], delimiter=separator, skipinitialspace=True)
        try:
            row: list[str] | None = next(islice(reader, 1))
        except csv.Error:
            row = None
        used = reader.line_num
        if (
            row
            and used > 1
            and (used > len(window) or len(row) != width or max(c.count(separator) for c in row) >= width - 1)
        ):
            row = None
        yield at, row
        at += used if row else 1


def _read_irregular(table: Table, lines: list[str], names: list[str], separator: str, first_line: int) -> None:
    width = len(names)
    records = [
        (at + first_line, row)
        for at, row in _records(lines, separator, width)
        if row is None or any(map(str.strip, row))
    ]
    short = [line for line, row in records if row and len(row) < width and not is_trailer(row)]
    # Some exports leave off blanks at the end of a line. Otherwise a short line has lost a field somewhere.
    ragged = len(short) > max(1, len(records) // 5) or any(
        row and len(row) == width and not row[-1].strip() for _, row in records
    )
    last = first_line + len(lines) - 1
    if records and records[-1][0] == last and (short == [last] or records[-1][1] is None):
        raise InputError(
            f"{table.path.name} stops in the middle of line {last}, so it was probably cut short. "
            "Get the file again, or delete that line if the rest is complete."
        )
    rows = []
    for line, row in records:
        if row is None:
            table.faults[line] = "The line has a quotation mark that is never closed."
        elif any(map(str.strip, row[width:])) or (len(row) < width and not ragged and not is_trailer(row)):
            table.faults[line] = f"The line has {len(row)} fields where the header has {width}."
        rows.append([""] * width if row is None or line in table.faults else row + [""] * (width - len(row)))
    table.cells, table.lines = from_rows(names, rows), np.array([line for line, _ in records], dtype=int)
