"""Lists that give positions, intersections or mile posts in place of addresses."""

import re

import pandas as pd

from parsing.addresses.coordinates import find_coordinates, is_also_an_address
from parsing.addresses.parser import parse_address
from parsing.columnar.frames import joined
from parsing.recognition.roles import header_key, name_rank
from parsing.tables.reader import Table

_LATITUDE = re.compile(r"(gps|point)?(lat|latitude|y)(dd|deg|degrees|coord|coordinate)?")
_LONGITUDE = re.compile(r"(gps|point)?(lon|long|lng|longitude|x)(dd|deg|degrees|coord|coordinate)?")
_DEGREES = r"\s*[-+]?\d{1,3}\.\d+\s*"
_FITTING = 0.5  # of a column's filled cells; the rest are answered row by row
_SAMPLE = 200  # cells that show what a column holds


def position_columns(table: Table) -> list[str]:
    """Return the headers of the latitude and the longitude, or none. Without a header, their order is a guess."""
    headers = list(table.cells.columns)
    if table.has_header:
        named = ([each for each in headers if axis.fullmatch(header_key(each))] for axis in (_LATITUDE, _LONGITUDE))
        headers = [found[0] for found in named if len(found) == 1]
    return headers if len(headers) == 2 and all(_holds_degrees(table.cells[each]) for each in headers) else []


def place_column(cells: pd.DataFrame) -> str:
    """Return the one column that holds places, or "". SMITH & JONES may be a firm, so it needs a header."""
    found = []
    for header in cells.columns:
        fits = is_position if name_rank("address", header) is None else _is_place
        sample = cells[header][cells[header] != ""].head(_SAMPLE).tolist()
        if sample and sum(map(fits, sample)) >= _FITTING * len(sample):
            found.append(header)
    return found[0] if len(found) == 1 else ""


def is_position(text: str) -> bool:
    return find_coordinates(text) is not None and not is_also_an_address(text)


def _is_place(text: str) -> bool:
    address = parse_address(text)
    return is_position(text) or bool(address.cross or address.milepost or (address.number and address.written))


def positions(cells: pd.DataFrame, headers: list[str]) -> pd.Series:
    """Write each row's position as it would be typed. A row that lacks either half is blank."""
    halves = [cells[header].str.strip() for header in headers]
    return joined(halves, ", ").where((halves[0] != "") & (halves[1] != ""), "")


def _holds_degrees(column: pd.Series) -> bool:
    filled = column[column != ""]
    return bool(len(filled)) and filled.str.fullmatch(_DEGREES).mean() >= _FITTING
