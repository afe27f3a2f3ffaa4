"""Reports that give a community, an ESN or an exchange once, in a heading above its rows."""

import re
from collections.abc import Mapping

import numpy as np

from parsing.columnar.frames import texts
from parsing.recognition.roles import named_roles
from parsing.tables.grid import Table

_ROLES = {"COMMUNITY": "community", "ESN": "esn", "EXCHANGE": "exchange"}
_NEXT_ITEM = rf"\s\s|[,\t|;\"]| (?:{'|'.join(_ROLES)}|COUNTY|STATE) ?:| PAGE \d| ?\(?CONT(?:INUED|'D|\.)|$"
_HEADING = re.compile(rf"\b({'|'.join(_ROLES)})(?: NAME)? ?:[\s,\t|;\"]*(\w.*?)(?={_NEXT_ITEM})")


def fill_from_headings(table: Table, furniture: Mapping[int, str]) -> None:
    """Add a column for each field that the ``furniture`` lines give, unless the table has one."""
    given: dict[str, dict[int, str]] = {}
    for line, written in sorted(furniture.items()):
        for word, value in _values_in(written):
            given.setdefault(word, {})[line] = value
    for word, headings in given.items():
        if _ROLES[word] not in named_roles("msag", table.cells.columns):
            nearest_above = np.searchsorted(list(headings), table.lines)
            table.cells[word] = texts(["", *headings.values()]).take(nearest_above).array
            table.notes.append(f"{word} was taken from the headings on {table.cite(np.array(list(headings)))}.")


def _values_in(line: str) -> list[tuple[str, str]]:
    """
    >>> _values_in("Community: Fort Roff   ESN: 022"), _values_in("Total for community: 15")
    ([('COMMUNITY', 'FORT ROFF'), ('ESN', '022')], [])
    """
    line = line.upper().rstrip()
    return [] if re.search(r"TOTAL|COUNT\b", line) else _HEADING.findall(line)
