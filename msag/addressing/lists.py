"""Geocoding a whole file."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd

from geocoder.search.answers import NUMERIC_COLUMNS, PLACE_COLUMNS, Answer
from geocoder.search.geocode import Geocoder
from msag.writing.delimited import write_csv
from msag.writing.layers import point_layer, write_layers
from msag.writing.workbook import workbook
from parsing import text
from parsing.addresses.vocabulary import UNITS
from parsing.columnar.frames import number_text, per_value, phrase, texts
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.tables.columns import Columns, recognize
from parsing.tables.names import street_names
from parsing.tables.reader import Table, read_table

_FORMATS = (".csv", ".xlsx", ".gpkg", ".geojson")


def read_addresses(path: Path, overrides: Mapping[str, str]) -> tuple[Table, pd.Series]:
    """Return a list's table and each row's address, from one address column or from parsed columns."""
    table = read_table(path, "input")
    columns = _address_columns(table, overrides)
    columns.raise_problems(path.name)
    addresses = _addresses(table.cells, columns)
    if not table.has_header and len(table.cells.columns) > 1:  # without headers, any other column might be a name
        table = replace(table, cells=table.cells[list(columns.chosen.values())])
    return table, addresses


def _address_columns(table: Table, overrides: Mapping[str, str]) -> Columns:
    columns = recognize("input", table.cells, overrides)
    if len(table.cells.columns) == 1:
        columns.chosen = {"address": table.cells.columns[0]}
    if not table.has_header:
        columns.headers = []
    columns.need("address", "street", "full_street")
    return columns


def _addresses(cells: pd.DataFrame, columns: Columns) -> pd.Series:
    """Write each row as one line. A row with no street address is blank, whatever else it has."""
    line = _street_addresses(cells, columns)
    unit = per_value(_codes(cells, columns, "unit"), _as_unit)
    community = _codes(cells, columns, "community")
    state = _codes(cells, columns, "state")
    zip_code = per_value(_codes(cells, columns, "zip"), _as_zip)
    return phrase(line, unit, community, phrase(state, zip_code), separator=", ").where(line != "", "")


def _street_addresses(cells: pd.DataFrame, columns: Columns) -> pd.Series:
    parsed = "number" in columns and "street" in columns
    if "address" in columns and not parsed:
        return cells[columns.chosen["address"]]
    written = _codes(cells, columns, "number")
    whole = per_value(written, text.whole_number, int)
    number = number_text(whole).where(whole >= 0, written)
    suffix = per_value(_codes(cells, columns, "suffix"), text.number_suffix)
    return phrase(number, suffix, street_names(cells, columns)[0])


def _codes(cells: pd.DataFrame, columns: Columns, role: str) -> pd.Series:
    return per_value(columns.values(cells, role), text.clean_code)


def _as_unit(value: str) -> str:
    """Return a unit as it would be written in an address. A carrier's location column also holds remarks.

    >>> [_as_unit(value) for value in ("APT 4", "4B", "B", "DOG", "APT OVER THE GARAGE")]
    ['APT 4', '#4B', '#B', '', '']
    """
    words = value.split()
    if not words or words[0] in UNITS or value.startswith("#"):
        return value if len(words) <= 2 else ""
    is_label = len(words) == 1 and (len(value) <= 2 or not value.isalpha())
    return f"#{value}" if is_label else ""


def _as_zip(code: str) -> str:
    """Restore the leading zeros that a spreadsheet drops."""
    return code.zfill(5) if code.isdigit() else code


def geocode_file(
    geocoder: Geocoder, path: Path, overrides: Mapping[str, str], progress: Progress = silent
) -> pd.DataFrame:
    """Return every row and column of a file, in order, followed by the results."""
    table, addresses = read_addresses(path, overrides)
    results = geocoder.locate_all(addresses, progress)
    faults = texts(pd.Series(table.lines).map(table.faults).astype("str"))
    results["message"] = results.message.where(faults == "", faults)
    results.insert(0, "row", range(1, len(results) + 1))
    clashes = {name: f"input_{name}" for name in table.cells.columns if name in results.columns}
    return pd.concat([table.cells.rename(columns=clashes), results], axis=1)


def answers_table(answers: Sequence[Answer]) -> pd.DataFrame:
    """Lay out single answers as `geocode_file` lays out a list."""
    rows = [_answer_row(row, answer) for row, answer in enumerate(answers, 1)]
    return pd.DataFrame(rows).astype(NUMERIC_COLUMNS)


def _answer_row(row: int, answer: Answer) -> dict[str, object]:
    if answer.best:
        best = asdict(answer.best) | {"reasons": "; ".join(answer.best.reasons)}
        place = {name: best[name] for name in PLACE_COLUMNS}
        candidates = ""
    else:
        place = {name: None if name in NUMERIC_COLUMNS else "" for name in PLACE_COLUMNS}
        candidates = "; ".join(candidate.matched_address for candidate in answer.candidates)
    return {
        "address": answer.query,
        "row": row,
        "status": answer.status,
        **place,
        "message": answer.message,
        "candidates": candidates,
    }


def tally(results: pd.DataFrame) -> str:
    counts = [f"{count:,} {status}" for status, count in results.status.value_counts().items()]
    return ", ".join(counts) or "There are no addresses."


def require_format(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"{path.name} must end in {', '.join(_FORMATS)}, so that its format is known.")


def write_results(path: Path, results: pd.DataFrame) -> None:
    """Write results in the format that the file's ending names."""
    require_format(path)
    if path.suffix.lower() == ".csv":
        write_csv(path, results)
    elif path.suffix.lower() == ".xlsx":
        with workbook(path) as book:
            book.add_table("Geocoded", results)
    else:
        write_layers(path, {"geocoded": point_layer(results)})
