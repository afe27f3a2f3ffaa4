"""Reading ALI and MSAG extracts. Of an ALI, only addresses, telephone numbers and codes are kept."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from geocoder.network.index import WHOLE_ZONE, RangeIndex
from msag.compare.records import read_records, rounded_phones, with_notes_on_numbers
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Source
from parsing.columnar.frames import constant, per_value
from parsing.columnar.keys import description_text
from parsing.errors import InputError, Remedy
from parsing.recognition.columns import Columns, Reason
from parsing.recognition.names import holds_whole_addresses
from parsing.recognition.roles import named_roles
from parsing.recognition.steps import recognize
from parsing.recognition.witnesses import Witnesses
from parsing.tables.fingerprints import Fingerprint, Reading, Shelf
from parsing.tables.grid import Table
from parsing.tables.privacy import without_subscribers
from parsing.tables.reader import read_table, table_file
from parsing.text import clean_code

_UNCOMPARED_ROLES = ("state", "exchange", "postal", "zip", "building", "floor")
Overrides = Mapping[str, Mapping[str, str]]
"""Column choices by file name, and under "" for any file."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ExtractFile:
    """One file as it was read."""

    path: Path
    fingerprint: Fingerprint
    table: Table
    columns: Columns
    zone_fields: int
    rounded_phones: int
    """How many telephone numbers Excel has written with an exponent."""

    @property
    def count(self) -> int:
        return len(self.table.cells)


@dataclass(frozen=True, eq=False)
class Extract:
    """One kind of record, from one or more files, in input order."""

    source: Source
    records: ExtractRecords
    files: tuple[ExtractFile, ...]

    @cached_property
    def index(self) -> RangeIndex[ExtractRecords]:
        return index_records(self.records)

    @cached_property
    def other_cells(self) -> pd.Series:
        """Each record's state and an MSAG's uncompared cells, as one text. An ALI's dates and IDs would not last."""
        texts = []
        for file in self.files:
            compared = {header for role, header in file.columns.chosen.items() if role not in _UNCOMPARED_ROLES}
            headers = file.columns.chosen.values() if self.source is Source.ALI else file.table.cells.columns
            cells = file.table.cells[sorted(set(headers) - compared)]
            texts.append(description_text(cells) if len(cells.columns) else constant("", cells.index))
        return pd.concat(texts, ignore_index=True)

    def codes(self, role: str) -> pd.Series:
        """Return a column that the records do not keep, cleaned; blank for a file that lacks it."""
        written = [file.columns.values(file.table.cells, role) for file in self.files]
        return per_value(pd.concat(written, ignore_index=True), clean_code)

    def paths(self) -> list[Path]:
        return [path for file in self.files for path in file.fingerprint.paths]


def index_records(records: ExtractRecords) -> RangeIndex[ExtractRecords]:
    """Index the records that can be compared, by the zone fields that all their files have."""
    fields = int(np.bitwise_and.reduce(records.zone_fields.to_numpy())) & WHOLE_ZONE
    return RangeIndex(records.assign(street=records.street.where(records.problem == "", "")), fields)


def kind_of(table: Table) -> str:
    """Say whether a table is an ``ali``, an ``msag`` or ``aliases``; "" if it is none of them."""
    headers = list(table.cells.columns)
    roles = set(headers) if table.roles_known else named_roles("ali", headers) | named_roles("msag", headers)
    if {"low", "high"} <= roles:
        return Source.MSAG
    if roles & {"number", "address"}:
        return Source.ALI
    return "aliases" if "alias" in named_roles("aliases", headers) else ""


def extract_columns(
    source: Source, path: Path, table: Table, overrides: Overrides, witnesses: Witnesses | None = None
) -> Columns:
    """Choose an extract's columns, noting as problems any that it cannot do without."""
    chosen = {**overrides.get("", {}), **overrides.get(path.name, {})}
    if table.roles_known:
        columns = _by_layout(source, table)
    else:
        columns = recognize(source, table.cells, chosen, witnesses=witnesses)
    if not table.has_header and not chosen:
        problem = "the first row is not a header. Add a row of column names, such as NUMBER, STREET, COMMUNITY and ESN."
        columns.problems.insert(0, problem)
    if source is Source.MSAG:
        columns.need("street", "full_street")
        columns.need("low")
        columns.need("high")
    else:
        columns.need("street", "full_street", "address")
        if "number" not in columns and not holds_whole_addresses(columns, table.cells):
            columns.need("number", "address")
    return columns


def _by_layout(source: Source, table: Table) -> Columns:
    columns = Columns(source, list(table.cells.columns))
    for role in columns.headers:
        columns.choose(role, role, Reason.LAYOUT)
    return columns


def read_extract_table(source: Source, path: Path, layout: Path | None, shelf: Shelf) -> Reading[Table]:
    layout_state = Fingerprint.of([layout]) if layout else None
    return shelf.read([table_file(path)], (path, source, layout_state), lambda: read_table(path, source, layout))


def read_extract(
    source: Source,
    paths: Sequence[Path],
    overrides: Overrides | None = None,
    esn_digits: int | None = None,
    layout: Path | None = None,
    shelf: Shelf | None = None,
    witnesses: Witnesses | None = None,
) -> Extract:
    """Read ALI or MSAG files."""
    files = []
    for at, path in enumerate(paths):
        if any(path.resolve() == earlier.resolve() for earlier in paths[:at]):
            raise InputError(f"{path.name} is listed twice, which would count its records twice. List it once.")
        reading = read_extract_table(source, path, layout, shelf or Shelf())
        files.append(_recognized(source, path, reading, overrides or {}, witnesses))
    return extract_of(source, files, esn_digits)


def _reads_as(source: Source, path: Path, table: Table) -> bool:
    columns = extract_columns(source, path, table, {})
    return not columns.problems and Reason.NAME_BUT_EMPTY not in columns.reasons.values()


def _recognized(
    source: Source, path: Path, reading: Reading[Table], overrides: Overrides, witnesses: Witnesses | None
) -> ExtractFile:
    table = reading.content
    columns = extract_columns(source, path, table, overrides, witnesses)
    other = Source.MSAG if source is Source.ALI else Source.ALI
    has_an_end = "low" in columns or "high" in columns
    if kind_of(table) == other and (
        table.roles_known or (columns.problems and not has_an_end and _reads_as(other, path, table))
    ):
        raise InputError(
            f"{path.name} was given as the {source.upper()}, but its columns are those of an {other.upper()}. "
            "The two are probably swapped: " + Remedy(f"give it as --{other}.", window="remove it, and add it again.")
        )
    columns.raise_problems(path.name)
    if table.cells.empty:
        raise InputError(f"{path.name} has a header but no records. The export probably failed: get the file again.")
    if source is Source.ALI:
        table = without_subscribers(table, columns)
    return ExtractFile(
        path=path,
        fingerprint=reading.fingerprint,
        table=with_notes_on_numbers(table, columns),
        columns=columns,
        zone_fields=0,
        rounded_phones=rounded_phones(table, columns),
    )


def extract_of(source: Source, files: Sequence[ExtractFile], esn_digits: int | None) -> Extract:
    """Make the records of files whose columns have been chosen."""
    parts = [read_records(source, file.path.name, file.table, file.columns, esn_digits) for file in files]
    with_zones = (
        replace(file, zone_fields=int(records.zone_fields.to_numpy().max(initial=0)))
        for file, records in zip(files, parts, strict=True)
    )
    return Extract(source, ExtractRecords.stacked(parts), tuple(with_zones))
