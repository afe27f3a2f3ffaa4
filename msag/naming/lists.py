"""A list of proposed names, as it is typed, pasted from Excel, or filed with a plat."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path

from parsing.addresses import vocabulary as v
from parsing.addresses.street import plain_words
from parsing.errors import InputError, require_file
from parsing.tables.delimited import to_utf8
from parsing.tables.spreadsheets import first_sheet
from parsing.text import tidy, unguarded

MOST_NAMES = 2_000  # far more than any plat has; a longer list is some other file
_HEAD_ROWS = 10
_WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_MARKER = re.compile(r"^(?:\d{1,3}[.)] |[-*•·] ?)")
_NAME_HEADING = re.compile(
    r"(?:(?:PROPOSED|REQUESTED|NEW|FULL) )*(?:STREET|ROAD|ST|RD) ?NAMES?"
    r"|(?:PROPOSED|REQUESTED)(?: STREET| ROAD| NAME)?S?|(?:STREET|ROAD)S?"
    r"|(?:FIRST|SECOND|THIRD|\d\w\w) CHOICE|CHOICE \d"
)
_BARE_HEADING = re.compile(r"NAMES?")
_TYPE_HEADING = re.compile(r"(?:(?:STREET|ROAD|ST|POST) ?)?(?:TYPE|SUFFIX|POSTYP)")
_DIRECTION_HEADING = re.compile(r"(?:ST )?(?:PRE ?)?DIR(?:ECTION(?:AL)?)?|PREFIX")
Column = Sequence[str]


def names_typed(text: str) -> list[str]:
    """Take a name from each line, or several parted by commas. Cells pasted from Excel are read as a table."""
    lines = [line for line in text.splitlines() if line.strip()]
    if any("\t" in line.strip() for line in lines):
        return _names_in([line.split("\t") for line in lines], "What you pasted")
    return _names_in([[name] for line in lines for name in re.split("[,;]", line)], "The list")


def as_typed(names: Iterable[str]) -> str:
    """Write names so that `names_typed` finds each one whole."""
    return "\n".join(tidy(re.sub("[,;]", " ", name)) for name in names)


def names_filed(path: Path) -> list[str]:
    """Read a text file, a CSV file or a workbook's first sheet."""
    require_file(path)
    if path.suffix.lower() in _WORKBOOKS:
        rows = first_sheet(path)
    elif path.suffix.lower() in (".csv", ".tsv", ".txt"):
        rows = _delimited(path)
    else:
        raise InputError(f"{path.name} is not a list that can be read. Save it as Excel, CSV or text.")
    if names := _names_in(rows, path.name):
        return names
    raise InputError(f"{path.name} has no names in it. Put one in each row.")


def checked(names: Iterable[str]) -> list[str]:
    """Take any list's number or bullet off each name. One that is no name is kept, to get a verdict of its own."""
    tidied = [_MARKER.sub("", tidy(name)) for name in names]
    if len(tidied) > MOST_NAMES:
        raise InputError(f"The list has more than {MOST_NAMES:,} names. Vet one plat at a time.")
    if tidied and not any(map(plain_words, tidied)):
        raise InputError("No name has a letter or a digit. Give each name in quotes.")
    return tidied


def _delimited(path: Path) -> list[list[str]]:
    text = to_utf8(path, path.read_bytes()).decode()
    try:
        return list(csv.reader(io.StringIO(text), delimiter=max(",\t;", key=text.count), strict=True))
    except csv.Error as error:
        raise InputError(f"{path.name} has a stray quotation mark. Open it in Excel and save it as .xlsx.") from error


def _names_in(rows: Sequence[Sequence[str]], what: str) -> list[str]:
    cells = [[_MARKER.sub("", tidy(unguarded(cell))) for cell in row] for row in rows if any(row)]
    columns: list[Column] = [
        column for column in zip_longest(*cells, fillvalue="") if any(map(str.isalpha, "".join(column)))
    ]
    chosen = _with_their_types(columns) or _under_headings(columns) or _without_headings(columns, what)
    return checked(name for row in zip(*chosen, strict=True) for name in row if plain_words(name))


def _heading(cell: str) -> str:
    return " ".join(plain_words(cell))


def _under_headings(columns: list[Column]) -> list[Column]:
    """A column headed only NAME may be of people, so its cells must look like streets, or it must stand alone."""
    depth = _HEAD_ROWS if len(columns) > 1 else 1  # in a lone column, what is above a heading may be names
    for top in range(min(depth, len(columns[0]) if columns else 0)):
        headed = [(_heading(column[top]), column[top + 1 :]) for column in columns]
        directions, named, bare, types = (
            [cells for heading, cells in headed if pattern.fullmatch(heading)]
            for pattern in (_DIRECTION_HEADING, _NAME_HEADING, _BARE_HEADING, _TYPE_HEADING)
        )
        is_alone = len(directions + bare + types) == len(columns)
        names = named or [cells for cells in bare if is_alone or _are_streets(cells)]
        if len(names) == 1:
            return [_joined([*directions[:1], *names, *types[:1]])]
        if names:
            return names
    return []


def _with_their_types(columns: list[Column]) -> list[Column]:
    """In a column of types, STREET and ROAD are no headings."""
    is_so = len(columns) == 2 and all(_heading(cell) in v.TYPES for cell in columns[1] if cell)
    return [_joined(columns)] if is_so else []


def _without_headings(columns: list[Column], what: str) -> list[Column]:
    if len(columns) <= 1 or all(map(_are_streets, columns)):
        return columns
    raise InputError(f"{what} has several columns. Head the one that has the names 'Street name'.")


def _are_streets(cells: Column) -> bool:
    endings = [words[-1] for words in map(plain_words, cells) if words]
    return 2 * sum(word in v.COMMON_TYPES for word in endings) > len(endings)


def _joined(columns: Sequence[Column]) -> Column:
    return [tidy(" ".join(parts)) for parts in zip(*columns, strict=True)]
