"""Lists that give positions, in two columns, in place of addresses."""

import re

import pandas as pd

from parsing.columnar.frames import joined
from parsing.recognition.roles import header_key
from parsing.tables.reader import Table

_LATITUDE = re.compile(r"(gps|point)?(lat|latitude|y)(dd|deg|degrees|coord|coordinate)?")
_LONGITUDE = re.compile(r"(gps|point)?(lon|long|lng|longitude|x)(dd|deg|degrees|coord|coordinate)?")
_DEGREES = r"\s*[-+]?\d{1,3}\.\d+\s*"
_IN_DEGREES = 0.5  # of a column's filled cells; the rest are answered row by row


def position_columns(table: Table) -> list[str]:
    """Return the headers of the latitude and the longitude, or none. Without a header, their order is a guess."""
    headers = list(table.cells.columns)
    if table.has_header:
        named = ([each for each in headers if axis.fullmatch(header_key(each))] for axis in (_LATITUDE, _LONGITUDE))
        headers = [found[0] for found in named if len(found) == 1]
    return headers if len(headers) == 2 and all(_holds_degrees(table.cells[each]) for each in headers) else []


def positions(cells: pd.DataFrame, headers: list[str]) -> pd.Series:
    """Write each row's position as it would be typed. A row that lacks either half is blank."""
    halves = [cells[header].str.strip() for header in headers]
    return joined(halves, ", ").where((halves[0] != "") & (halves[1] != ""), "")


def _holds_degrees(column: pd.Series) -> bool:
    filled = column[column != ""]
    return bool(len(filled)) and filled.str.fullmatch(_DEGREES).mean() >= _IN_DEGREES
