"""A list that is our own results: its columns as they first were, and what was decided about its rows."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import pandas as pd

from geocoder.search.answers import PLACE_COLUMNS
from parsing.recognition.roles import header_key
from parsing.tables.reader import Table

SET_APART = "input_"
"""It is put before a list's own column that has the name of one of ours."""
_SIGNS = {"row", "status", "method", "score", "matched_address"}
_ALWAYS = {"row", "status", *PLACE_COLUMNS, "message", "candidates"}
_SOMETIMES = {"distance_ft", "reviewed", "corrected_address", "reviewed_address"}
_NOTE = "This list holds earlier results. Its rows are located again, and any decisions are kept."


@dataclass(kw_only=True)
class Reopened(Table):
    earlier: list[pd.DataFrame]
    """The results that it held, the oldest first."""


def without_results(table: Table, wanted: Collection[str] = ()) -> Table:
    """Take our own columns off a list, unless one of them is ``wanted`` for the address."""
    cells = table.cells
    earlier: list[pd.DataFrame] = []
    while ours := _our_columns(list(cells.columns)):
        earlier.insert(0, cells[ours])
        cells = cells.drop(columns=ours)
        cells = cells.rename(columns=_first_names(list(cells.columns), ours))
    lost = set(map(header_key, table.cells.columns)) - set(map(header_key, cells.columns))
    if not earlier or cells.columns.empty or lost.intersection(map(header_key, wanted)):
        return table
    return Reopened(**vars(replace(table, cells=cells, notes=[*table.notes, _NOTE])), earlier=earlier)


def _our_columns(headers: list[str]) -> list[str]:
    """Ours begin at ``row``. One before it that we do not always write is the list's own."""
    if not _SIGNS.issubset(headers):
        return []
    start = headers.index("row")
    return [each for at, each in enumerate(headers) if each in _ALWAYS or (each in _SOMETIMES and at > start)]


def _first_names(headers: list[str], ours: list[str]) -> dict[str, str]:
    """
    >>> _first_names(["input_esn", "input_status", "input_input_status", "input_date"], ["esn", "status"])
    {'input_esn': 'esn', 'input_input_status': 'status'}
    """
    names = {}
    for name in ours:
        renamed = name
        while SET_APART + renamed in headers:
            renamed = SET_APART + renamed
        if renamed != name:
            names[renamed] = name
    return names
