"""Subscribers' details. Of an ALI, only what is known to be an address, a telephone number or a code is kept."""

import re
import string
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from parsing.columnar.buffers import holds_any
from parsing.columnar.frames import arrow, counted, encoded, per_value, texts
from parsing.recognition.columns import Columns
from parsing.recognition.roles import header_key, name_rank, subscriber_columns
from parsing.recognition.steps import recognize
from parsing.tables.grid import Table
from parsing.tables.locations import (
    ADDRESSEE_SIGNS,
    number_without_remarks,
    recognized_location,
    without_addressee,
    without_remarks,
)
from parsing.tables.shapes import TELEPHONE
from parsing.tables.slips import slipped_rows, stray_words
from resources import table as resource

_HEADERS = {kind: re.compile(pattern) for kind, pattern in resource("records")["headers"].items()}
_LOCATION_ROLES = ("unit", "unit_type", "building", "floor", "room", "location", "extra", "landmark")
_CODE_OR_NUMBER = r"\s*(?:\S{0,12}|[^A-Za-z]*(?:[AP]M|T[^A-Za-z]*Z?)?)\s*"
_HAS_TELEPHONE = rf"(?s)(?:.*[^\d.])?{TELEPHONE}(?:\D.*)?|\D?\d{{10}}.*"
_WORD = "[A-Za-z]{3}"
_MOSTLY = 0.8  # of a column's values must be what its header says
_COMPANY_ID = "[A-Z0-9&]{3,5}"  # NENA's
_RECORDS_PER_CARRIER = 5  # at least, on average; subscribers have about one each
_SAMPLE_ROWS = 5_000
_WITHHELD = "?"  # not a blank, which could pass for a value that was never given
_SLIPPED = "Its values have slipped out of their columns. Look for a stray or missing separator."


class _Cleaner(NamedTuple):
    sign: str
    """A pattern that any value with free text has."""
    clean: Callable[[str], str]


_CLEANERS = {
    **dict.fromkeys(("street", "full_street", "address"), _Cleaner(ADDRESSEE_SIGNS, without_addressee)),
    **dict.fromkeys(("community", "postal"), _Cleaner(ADDRESSEE_SIGNS, without_addressee)),
    "number": _Cleaner(_WORD, number_without_remarks),
    **dict.fromkeys(("phone", "suffix", "esn", "zip"), _Cleaner(_WORD, without_remarks)),
    **dict.fromkeys(("pre_dir", "type", "post_dir", "state"), _Cleaner("[A-Za-z.] +[A-Za-z]{3}", without_remarks)),
}


def is_ali(table: Table) -> bool:
    """Say whether a list is a carrier's. A customer list has telephone numbers too, but no carrier's codes."""
    if table.roles_known:
        return True
    headers = list(table.cells.columns)
    sample = _sample(table.cells)
    phones = [each for each in headers if name_rank("phone", each) == 0 or _mostly(sample[each], TELEPHONE)]
    if _named(phones, "carriers_telephone"):
        return True
    if _named(headers, "carriers_code"):
        return bool(phones or personal_columns(headers))
    is_called_ali = re.search(r"(?i)(?<![a-z])ali(?![a-z])", table.path.stem)
    return bool(phones) and bool(
        is_called_ali or _named(headers, "carriers_place") or "esn" in recognize("ali", sample)
    )


def holds_whole_records(column: pd.Series) -> bool:
    """Say whether a column is really undivided lines, with a telephone number and perhaps a name in each."""
    return _mostly(column.head(_SAMPLE_ROWS), _HAS_TELEPHONE)


def subscribers_own(headers: list[str], kind: str) -> list[str]:
    """Return the headers that speak of a subscriber, and not of a subscriber's address."""
    return [header for header in subscriber_columns(headers, kind) if not _named([header], "persons_address")]


def personal_columns(headers: list[str]) -> list[str]:
    """Return the headers of a list that speak of a person, and not of that person's address or ID."""
    return [header for header in subscribers_own(headers, "input") if not _named([header], "persons_id")]


def without_subscribers(table: Table, columns: Columns) -> Table:
    """Return what may be kept of an ALI, with notes of the rest. The table itself is not changed."""
    chosen = set(columns.chosen.values())
    others = [header for header in table.cells.columns if header not in chosen]
    sample = _sample(table.cells)
    codes = [header for header in _named(others, "code") if _mostly(sample[header], _CODE_OR_NUMBER, if_empty=True)]
    locations = _named(others, "location") + [columns.chosen[role] for role in _LOCATION_ROLES if role in columns]
    blank = [header for header in others if (table.cells[header] == "").all()]
    carriers = [header for header in _named(others, "company") if _names_carriers(table.cells[header], header)]
    allowed = {*chosen, *codes, *carriers, *locations, *blank, *_named(others, "place")}
    kept = [header for header in table.cells.columns if header in allowed]
    private = replace(table, cells=table.cells[kept], faults=dict(table.faults), notes=list(table.notes))
    if dropped := [header for header in others if header not in allowed]:
        private.notes.append(
            f"Columns not known to hold an address, a telephone number or a code were dropped: {', '.join(dropped)}."
        )
    strays = stray_words(table.cells, columns, codes)
    slipped = slipped_rows(table, columns, strays)
    _blank_rows(private, slipped)
    _withhold(private, {header: marks & ~slipped for header, marks in strays.items()})
    _drop_free_text(private, _cleaners(columns, locations))
    return private


def _names_carriers(column: pd.Series, header: str) -> bool:
    """A few values fill the column. A plain COMPANY could name subscribers, so it must hold nothing but IDs."""
    values = pd.Series(column.unique(), dtype="str").str.strip()
    are_few = 1 < len(values) <= len(column) / _RECORDS_PER_CARRIER
    return are_few and bool(values.str.fullmatch(_COMPANY_ID if header_key(header) == "company" else ".*").all())


def _sample(cells: pd.DataFrame) -> pd.DataFrame:
    return cells.iloc[:: len(cells) // _SAMPLE_ROWS + 1]


def _named(headers: list[str], kind: str) -> list[str]:
    return [header for header in headers if _HEADERS[kind].fullmatch(header_key(header))]


def _mostly(column: pd.Series, pattern: str, if_empty: bool = False) -> bool:
    filled = column.str.strip()[column.str.strip() != ""]
    return if_empty if filled.empty else bool(filled.str.fullmatch(pattern).mean() >= _MOSTLY)


def _blank_rows(table: Table, slipped: np.ndarray) -> None:
    if slipped.any():
        lines = table.lines[slipped]
        table.cells = table.cells.apply(lambda column: column.mask(slipped, ""))
        table.faults |= dict.fromkeys(lines.tolist(), _SLIPPED)
        table.notes.append(f"Not read, because values have slipped out of their columns: {table.cite(lines)}.")


def _withhold(table: Table, strays: dict[str, np.ndarray]) -> None:
    found = {header: marks for header, marks in strays.items() if marks.any()}
    for header, marks in found.items():
        table.cells[header] = table.cells[header].mask(marks, _WITHHELD)
    if found:
        lines = table.lines[np.any(list(found.values()), axis=0)]
        table.notes.append(
            f"Words in place of a number or a code could be names, and are shown as {_WITHHELD}: {table.cite(lines)}."
        )


def _cleaners(columns: Columns, locations: list[str]) -> dict[str, _Cleaner]:
    by_role = {columns.chosen[role]: cleaner for role, cleaner in _CLEANERS.items() if role in columns}
    return by_role | dict.fromkeys(locations, _Cleaner(".", recognized_location))


def _cleaned(column: pd.Series, cleaner: _Cleaner) -> pd.Series:
    if cleaner.sign == _WORD and not holds_any(arrow(column), string.ascii_letters):
        return column
    codes, distinct = encoded(column)
    suspects = texts(distinct).str.contains(cleaner.sign, case=False).to_numpy()[codes]
    return column.mask(suspects, per_value(column[suspects], cleaner.clean)) if suspects.any() else column


def _drop_free_text(table: Table, cleaners: dict[str, _Cleaner]) -> None:
    for header, cleaner in cleaners.items():
        column = table.cells[header]
        cleaned = _cleaned(column, cleaner)
        if cleaned is not column and (changed := int((cleaned != column).sum())):
            table.cells[header] = cleaned
            kept = " A building, a floor and a unit are kept." if cleaner.clean is recognized_location else ""
            table.notes.append(f"Free text was dropped from {header} in {counted(changed, 'record')}.{kept}")
