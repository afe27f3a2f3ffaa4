"""CSV, rendered from whole columns."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from msag.writing.files import replacing
from parsing.columnar.buffers import begins_with_any, holding, text_buffer
from parsing.columnar.frames import arrow

_ROWS_PER_WRITE = 65_000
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
            file.write(b"" if rows.empty else _lines(rows, ","))


def csv_lines(table: pd.DataFrame, separator: str = ",") -> bytes:
    """Return a table's rows as delimited text."""
    if table.empty:
        return b""
    return bytes(_lines(table, separator))


def _lines(table: pd.DataFrame, separator: str) -> pa.Buffer:
    *cells, last = (_cells(column, separator) for _, column in table.items())
    ending = pc.binary_join_element_wise(last, _scalar(""), _scalar("\n"))
    return text_buffer(pc.binary_join_element_wise(*cells, ending, _scalar(separator)))


def _scalar(text: str) -> pa.Scalar:
    return pa.scalar(text, pa.large_string())


def _cells(column: pd.Series, separator: str) -> pa.Array:
    values = arrow(column)
    if column.dtype.kind in "iufb":
        return values
    if begins_with_any(values, "=+@-\t\r"):
        formula = pc.and_not(pc.match_substring_regex(values, _FORMULA), pc.match_substring_regex(values, _HARMLESS))
        values = pc.if_else(formula, pc.binary_join_element_wise(_scalar("'"), values, _scalar("")), values)
    needs_quotes = holding(values, f'"\r\n{separator}')
    if needs_quotes.any():
        quote = _scalar('"')
        doubled = pc.replace_substring(values.filter(needs_quotes), '"', '""')
        quoted = pc.binary_join_element_wise(quote, doubled, quote, _scalar(""))
        values = pc.replace_with_mask(values, pa.array(needs_quotes), quoted)
    return values
