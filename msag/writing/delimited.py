"""CSV, rendered from whole columns."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from msag.writing.files import replacing
from parsing.columnar.frames import arrow, text_bytes

_ROWS_PER_WRITE = 200_000
_FORMULA = r"^[=+@\t\r-]"
_HARMLESS = r"^-[0-9.]*$"  # a negative number, or a dash for a blank


def write_csv(path: Path, table: pd.DataFrame) -> None:
    """Write UTF-8 CSV. Text that a spreadsheet would run gets a leading apostrophe, which readers drop."""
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


def _scalar(text: str) -> pa.Scalar:
    return pa.scalar(text, pa.large_string())


def _cells(column: pd.Series, separator: str) -> pa.Array:
    values = arrow(column)
    if column.dtype.kind in "iufb":
        return values
    content = text_bytes(values)
    if any(pc.any(pc.starts_with(values, sign)).as_py() for sign in "=+@-\t\r" if sign.encode() in content):
        formula = pc.and_not(pc.match_substring_regex(values, _FORMULA), pc.match_substring_regex(values, _HARMLESS))
        values = pc.if_else(formula, pc.binary_join_element_wise(_scalar("'"), values, _scalar("")), values)
    if any(sign.encode() in content for sign in f'"\r\n{separator}'):
        quote = _scalar('"')
        quoted = pc.binary_join_element_wise(quote, pc.replace_substring(values, '"', '""'), quote, _scalar(""))
        values = pc.if_else(pc.match_substring_regex(values, f'["\r\n{separator}]'), quoted, values)
    return values
