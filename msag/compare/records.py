"""From an extract's cells to its records."""

import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from geocoder.gis.attributes import Column
from geocoder.network.index import parity_of, zone_fields_of
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Problem, Source
from parsing import text
from parsing.addresses.street import parse_street
from parsing.columnar.buffers import holds_any
from parsing.columnar.frames import arrow, choose, joined, per_value, texts
from parsing.house_numbers import read_numbers, shared_prefix
from parsing.recognition.columns import Columns
from parsing.recognition.names import address_parts, street_names
from parsing.tables.grid import Table
from parsing.tables.spoiled import spoiled_numbers
from resources import table as resource

_RECORDS = resource("records")
_PLACEHOLDER = re.compile(_RECORDS["placeholder_words"])
_ALI_DELETES = frozenset(_RECORDS["delete_functions"])
_MSAG_DELETES = _ALI_DELETES.difference(_RECORDS["ali_only_deletes"])
_WHOLE_PHONE, _AREA_AND_EXCHANGE, _LINE = 10, 6, 4  # digits
ROUNDED_PHONE = r"[0-9](?:\.[0-9]{1,8})?E\+0?9"
Problems = dict[Problem, pd.Series]


def read_records(source: Source, file: str, table: Table, columns: Columns, esn_digits: int | None) -> ExtractRecords:
    column = partial(columns.values, table.cells)
    records, own_problems = _addresses(table, columns) if source is Source.ALI else _ranges(table, columns)
    records["esn"] = per_value(column("esn"), lambda value: text.esn(value, esn_digits))
    records["esn_written"] = per_value(column("esn"), lambda value: text.clean_code(value).removesuffix(".0"))
    records["zone_fields"] = zone_fields_of(records)
    sheets, rows = table.places(table.lines)
    records["file"] = per_value(sheets, lambda sheet: f"{file}/{sheet}" if sheet else file)
    records["line"] = rows.astype(np.int64)
    if table.faults:
        records["fault"] = texts(pd.Series(table.lines).map(table.faults).astype("str"))
    filled = ExtractRecords.filled(records)
    return filled.assign(problem=choose(filled.index, _common_problems(source, filled, column) | own_problems))


def _addresses(table: Table, columns: Columns) -> tuple[pd.DataFrame, Problems]:
    records = address_parts(table.cells, columns, table.hyphen_digits)[0]
    numbers = records["number"]
    phones = _phones(partial(columns.values, table.cells))
    records = records.assign(phone=phones, low=numbers, high=numbers, parity=parity_of(numbers.to_numpy()))
    return records, {Problem.NO_NUMBER: numbers < 0}


def _ranges(table: Table, columns: Columns) -> tuple[pd.DataFrame, Problems]:
    column = partial(columns.values, table.cells)
    ends = [read_numbers(column(role), column("prefix"), table.hyphen_digits) for role in ("low", "high")]
    prefix, is_mixed = shared_prefix(*ends)
    low, high = (end["number"].mask(is_mixed | (end["suffix"] != ""), text.NO_NUMBER) for end in ends)
    parity = per_value(column("parity"), lambda value: text.parity(text.clean_code(value) or "B"), np.int64)
    rows = {
        "street": street_names(table.cells, columns)[0],
        "prefix": prefix,
        "low": low,
        "high": high,
        "parity": parity.where(parity > 0, text.BOTH),
        "community": per_value(column("community"), text.clean_code),
        "state": per_value(column("state"), text.clean_code),
    }
    problems = {
        Problem.MIXED_PREFIXES: is_mixed,
        Problem.NO_RANGE: (low < 0) | (high < 0),
        Problem.LOW_ABOVE_HIGH: low > high,
        Problem.UNKNOWN_PARITY: parity <= 0,
    }
    return pd.DataFrame(rows), problems


def _common_problems(source: Source, records: ExtractRecords, column: Column) -> Problems:
    deletes = _ALI_DELETES if source is Source.ALI else _MSAG_DELETES
    is_delete = per_value(column("function"), lambda code: text.clean(code) in deletes, bool)
    is_wireless = per_value(column("service"), lambda code: text.esn(code) in _RECORDS["wireless_classes"], bool)
    return {
        Problem.UNREADABLE: records.fault != "",
        Problem.DELETE: is_delete,
        Problem.WIRELESS: is_wireless,
        Problem.PLACEHOLDER: per_value(records.street, _is_placeholder, bool),
        Problem.NO_STREET: records.street == "",
    }


def _is_placeholder(street: str) -> bool:
    if not _PLACEHOLDER.search(street):
        return False
    parts = parse_street(street)
    is_its_own_word = any(found.end() == len(street) for found in _PLACEHOLDER.finditer(street))  # FOREIGN EXCHANGE
    return not parts.pre_type and (is_its_own_word or not parts.type)


def rounded_phones(table: Table, columns: Columns) -> int:
    """Count the telephone numbers that were saved like 5.55E+09."""
    phones = columns.values(table.cells, "phone")
    return int(phones.str.contains(ROUNDED_PHONE, case=False).sum()) if holds_any(arrow(phones), "Ee") else 0


def with_notes_on_numbers(table: Table, columns: Columns) -> Table:
    """Say why the records whose numbers a spreadsheet has spoiled are invalid."""
    causes = spoiled_numbers(table.cells, columns)
    notes = [f"{cause} See {table.cite(table.lines[causes == cause])}." for cause in sorted(set(causes) - {""})]
    return replace(table, notes=[*table.notes, *notes]) if notes else table


def _phones(column: Column) -> pd.Series:
    """Join a telephone number's columns. Excel drops the leading zeros of the last four digits."""
    line = _digits_only(column("phone"))
    prefix = joined([_digits_only(column("npa")), _digits_only(column("nxx"))], "")
    if (prefix == "").all():
        return line
    is_short = (prefix.str.len() == _AREA_AND_EXCHANGE) & (line.str.len() < _LINE)
    line = line.where(~is_short, line[is_short].str.zfill(_LINE))
    return (prefix + line).where(line.str.len() < _WHOLE_PHONE, line)


def _digits_only(values: pd.Series) -> pd.Series:
    is_formatted = ~values.str.isdecimal() & (values != "")
    return values.where(~is_formatted, per_value(values[is_formatted], _digits)) if is_formatted.any() else values


def _digits(value: str) -> str:
    """A number that Excel has rounded stays as it is written, so that no carrier is sent one that we made up."""
    if re.fullmatch(ROUNDED_PHONE, value.strip().upper()):
        return value.strip().upper()
    number = text.whole_number(value)
    return str(number) if number >= 0 else re.sub(r"[^0-9]", "", text.clean(value))
