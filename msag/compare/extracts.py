"""Reading ALI and MSAG extracts into records. Only the columns that the comparisons need are kept."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pandas as pd

from geocoder.network.index import RangeIndex, parity_of, zone_fields_of
from parsing import text
from parsing.addresses.street import parse_street
from parsing.columnar.frames import choose, constant, counted, per_value, texts
from parsing.errors import InputError
from parsing.tables.columns import Columns, named_roles, recognize
from parsing.tables.names import address_parts, street_names
from parsing.tables.reader import Table, read_table, table_file
from resources import table as resource

SKIPPING_PROBLEMS = ("wireless", "placeholder", "delete", "inactive")
_RECORDS = resource("records")
_PLACEHOLDER = re.compile(_RECORDS["placeholder_words"])


@dataclass
class ExtractFile:
    """What was learnt about one file."""

    path: Path
    form: str
    columns: Columns
    count: int
    zone_fields: int
    notes: list[str]


@dataclass(eq=False)
class Extract:
    """One kind of record, from one or more files, in input order.

    A record's ``problem`` says why it cannot be compared, or is "". ALI records are ranges of one number.
    """

    kind: str
    records: pd.DataFrame
    files: list[ExtractFile]
    layout: Path | None = field(default=None)

    @cached_property
    def index(self) -> RangeIndex:
        return index_records(self.records)

    def paths(self) -> list[Path]:
        return [table_file(file.path) for file in self.files]


def index_records(records: pd.DataFrame) -> RangeIndex:
    """Index the records that can be compared."""
    fields = int(np.bitwise_and.reduce(records.zone_fields.to_numpy())) & 3
    return RangeIndex(records.assign(street=records.street.where(records.problem == "", "")), fields)


def kind_of(table: Table) -> str:
    """Say whether a table is an ``ali``, an ``msag`` or ``aliases``; "" if it is none of them."""
    headers = list(table.cells.columns)
    roles = set(headers) if table.roles_known else named_roles("ali", headers) | named_roles("msag", headers)
    if {"low", "high"} <= roles:
        return "msag"
    if roles & {"number", "address"}:
        return "ali"
    return "aliases" if "alias" in named_roles("aliases", headers) else ""


def extract_columns(kind: str, table: Table, overrides: Mapping[str, str]) -> Columns:
    """Choose an extract's columns, noting as problems any that it cannot do without."""
    if table.roles_known:
        columns = Columns(kind, list(table.cells.columns))
        for role in columns.headers:
            columns.choose(role, role, "by the layout")
    else:
        columns = recognize(kind, table.cells, overrides)
    if not table.has_header and not overrides:
        columns.problems.insert(
            0,
            "the first row is not a header. Add a row of column names, such as NUMBER, STREET, COMMUNITY and ESN.",
        )
    if kind == "msag":
        columns.need("street", "full_street")
        columns.need("low")
        columns.need("high")
        return columns
    columns.need("street", "full_street", "address")
    streets = table.cells[columns.chosen["street"]].head(1000) if "street" in columns else pd.Series([""])
    if (
        not streets.str.match(r"\s*\d+\S* .*[A-Za-z]").mean() >= 0.6
        or streets.str.match(r"(?i)\s*\d+(ST|ND|RD|TH) ").all()
    ):
        columns.need("number", "address")
    return columns


def read_extract(
    kind: str,
    paths: Sequence[Path],
    overrides: Mapping[str, Mapping[str, str]] | None = None,
    esn_digits: int | None = None,
    layout: Path | None = None,
) -> Extract:
    """Read ``ali`` or ``msag`` files. ``overrides`` holds column choices by file name, and under "" for any file."""
    frames, files, overrides = [], [], overrides or {}
    for at, path in enumerate(paths):
        if any(path.resolve() == earlier.resolve() for earlier in paths[:at]):
            raise InputError(f"{path.name} is listed twice, which would count its records twice. List it once.")
        table = read_table(path, kind, layout)
        other = {"ali": "msag", "msag": "ali"}[kind]
        columns = extract_columns(kind, table, {**overrides.get("", {}), **overrides.get(path.name, {})})
        if kind_of(table) == other and (columns.problems or table.roles_known):
            raise InputError(
                f"{path.name} was given as the {kind.upper()}, but its columns are those of an {other.upper()}. "
                f"The two are probably swapped: give it as --{other}."
            )
        columns.raise_problems(path.name)
        if table.cells.empty:
            raise InputError(
                f"{path.name} has a header but no records. The export probably failed: get the file again."
            )
        records = _records(kind, table, columns, esn_digits)
        frames.append(records.assign(file=constant(path.name, records.index)))
        files.append(
            ExtractFile(path, table.form, columns, len(records), int(records.zone_fields.iloc[0]), table.notes)
        )
    return Extract(kind, pd.concat(frames, ignore_index=True), files, layout)


def _is_placeholder(street: str) -> bool:
    if not _PLACEHOLDER.search(street):
        return False
    parts = parse_street(street)
    return not (parts.type or parts.pre_type)


def _records(kind: str, table: Table, columns: Columns, esn_digits: int | None) -> pd.DataFrame:
    cells = table.cells
    column = partial(columns.values, cells)

    if kind == "ali":
        records = address_parts(cells, columns)[0]
        numbers = records.number.to_numpy()
        records = records.assign(phone=_phones(column, table), low=numbers, high=numbers, parity=parity_of(numbers))
        records["written"] = column("number").str.strip().where(numbers < 0, "")
        unreadable = {"no_number": numbers < 0}
    else:
        records = pd.DataFrame(
            {
                "street": street_names(cells, columns)[0],
                "community": per_value(column("community"), text.clean_code),
            }
        )
        for end in ("low", "high"):
            records[end] = per_value(column(end), text.whole_number, np.int64)
        parity = per_value(column("parity"), lambda value: text.parity(text.clean_code(value) or "B"), np.int64)
        records["parity"] = parity.where(parity > 0, text.BOTH)
        records["state"] = per_value(column("state"), text.clean_code)
        unreadable = {
            "no_range": (records.low < 0) | (records.high < 0),
            "low_above_high": records.low > records.high,
            "unknown_parity": parity <= 0,
        }
    records["esn"] = per_value(column("esn"), lambda value: text.esn(value, esn_digits))
    records["esn_written"] = per_value(column("esn"), lambda value: text.clean_code(value).removesuffix(".0"))
    records["line"] = table.lines
    records["fault"] = (
        texts(records.line.map(table.faults).astype("str")) if table.faults else constant("", records.index)
    )
    records["problem"] = choose(
        records.index,
        {
            "unreadable": records.fault != "",
            "delete": per_value(
                column("function"), lambda value: text.clean(value) in _RECORDS["delete_functions"], bool
            ),
            "wireless": per_value(
                column("service"), lambda value: text.esn(value) in _RECORDS["wireless_classes"], bool
            ),
            "placeholder": per_value(records.street, _is_placeholder, bool),
            "no_street": records.street == "",
            **unreadable,
        },
    )
    records["zone_fields"] = zone_fields_of(records)
    return records


def _phones(column: Callable[[str], pd.Series], table: Table) -> pd.Series:
    """Join a telephone number's columns. Excel drops the leading zeros of the last four digits."""

    def digits(values: pd.Series) -> pd.Series:
        odd = ~values.str.isdecimal() & (values != "")
        if not odd.any():
            return values
        return values.where(~odd, per_value(values[odd], _digits))

    line, prefix = digits(column("phone")), digits(column("npa")) + digits(column("nxx"))
    if rounded := int(column("phone").str.contains("E+", regex=False).sum()):
        table.notes.append(
            f"{counted(rounded, 'telephone number')} were saved like 5.55E+09 and may have lost digits. "
            "Format the column as text in Excel."
        )
    short = (prefix.str.len() == 6) & (line.str.len() < 4)
    line = line.where(~short, line[short].str.zfill(4))
    return (prefix + line).where(line.str.len() < 10, line)


def _digits(value: str) -> str:
    number = text.whole_number(value)
    return str(number) if number >= 0 else re.sub(r"[^0-9]", "", text.clean(value))
