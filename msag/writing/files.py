"""Writing files so that a failure or a crash never leaves half of one."""

import errno
import os
import secrets
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from parsing.columnar.frames import arrow
from parsing.errors import InputError

_ROWS_PER_WRITE = 200_000
_FORMULA = r"^[=+@\t\r-]"
_NEGATIVE_NUMBER = r"^-[0-9.]+$"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft path, and move it over ``path`` once the block has finished."""
    # The draft has a folder to itself, for drivers that write side files, and its final name, which some store.
    folder = path.with_name(f"~msagsync-{secrets.token_hex(4)}")
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Give a file name to write to.")
        folder.mkdir(parents=True)
        draft = folder / path.name
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _write_failure(path: Path, error: OSError) -> str:
    if error.errno == errno.ENOSPC:
        return f"{path} could not be written: the disk is full. Free some space, or choose another drive."
    if isinstance(error, PermissionError) and path.is_file():
        return f"{path} is open in Excel or another program, or is read-only. Close it, or choose another name."
    return f"{path} could not be written ({error.strerror or error}). Choose a folder that you can write to."


def require_writable(path: Path) -> None:
    """Raise now if ``path`` is locked, so that a long job does not fail at its end."""
    try:
        if path.is_file():
            path.open("rb+").close()
    except OSError as error:
        raise InputError(_write_failure(path, error)) from error


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise if an output would replace an input, or land inside a geodatabase."""
    sources = [path for path in inputs if path.exists()]
    for output in outputs:
        for source in sources:
            inside = source.suffix.lower() == ".gdb" and source.resolve() in output.resolve().parents
            if inside or (output.is_file() and output.samefile(source)):
                raise InputError(f"{output} is one of the inputs, which are never changed. Choose another name.")


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")


def write_csv(path: Path, table: pd.DataFrame) -> None:
    """Write UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    write_csv_in_parts(path, len(table), lambda rows: table.iloc[rows])


def write_csv_in_parts(path: Path, count: int, part: Callable[[slice], pd.DataFrame]) -> None:
    """Like `write_csv`, for a table of ``count`` rows that is too large to build whole."""
    with replacing(path) as draft, draft.open("wb") as file:
        for start in range(0, max(count, 1), _ROWS_PER_WRITE):
            rows = part(slice(start, start + _ROWS_PER_WRITE))
            if not start:
                file.write(csv_lines(pd.DataFrame([list(map(str, rows.columns))], dtype="str")))
            file.write(csv_lines(rows))


def csv_lines(table: pd.DataFrame, separator: str = ",") -> bytes:
    """Return a table's rows as delimited text."""
    if table.empty:
        return b""
    cells = [_cells(column, separator) for _, column in table.items()]
    lines = pc.binary_join_element_wise(*cells, _scalar(separator))
    return text_bytes(pc.binary_join_element_wise(lines, _scalar(""), _scalar("\n")))


def text_bytes(values: pa.Array) -> bytes:
    """Return all of an Arrow text array's values, end to end."""
    if not len(values):
        return b""
    _, offsets, data = values.buffers()
    ends = np.frombuffer(offsets, np.int64)
    return data[ends[values.offset] : ends[values.offset + len(values)]].to_pybytes() if data else b""


def _scalar(text: str) -> pa.Scalar:
    return pa.scalar(text, pa.large_string())


def _cells(column: pd.Series, separator: str) -> pa.Array:
    values = arrow(column)
    if column.dtype.kind in "iufb":
        return values
    content = text_bytes(values)
    if any(pc.any(pc.starts_with(values, sign)).as_py() for sign in "=+@-\t\r" if sign.encode() in content):
        formula = pc.and_not(
            pc.match_substring_regex(values, _FORMULA), pc.match_substring_regex(values, _NEGATIVE_NUMBER)
        )
        values = pc.if_else(formula, pc.binary_join_element_wise(_scalar("'"), values, _scalar("")), values)
    if any(sign.encode() in content for sign in f'"\r\n{separator}'):
        quote = _scalar('"')
        quoted = pc.binary_join_element_wise(quote, pc.replace_substring(values, '"', '""'), quote, _scalar(""))
        values = pc.if_else(pc.match_substring_regex(values, f'["\r\n{separator}]'), quoted, values)
    return values
