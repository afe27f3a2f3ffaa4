"""Geocoding a whole file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import pandas as pd

from geocoder.search.answers import NUMERIC_COLUMNS, PLACE_COLUMNS, Answer
from geocoder.search.geocode import Geocoder
from msag.addressing.positions import is_position, place_column, position_columns, positions
from msag.addressing.reopened import without_results
from msag.writing.delimited import write_csv
from msag.writing.layers import point_layer, write_layers
from msag.writing.workbook import workbook
from parsing import text
from parsing.addresses.vocabulary import NUMBERED_UNITS, UNITS
from parsing.columnar.frames import joined, per_value, phrase, texts
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.house_numbers import number_prefix
from parsing.recognition.columns import Columns
from parsing.recognition.names import street_names
from parsing.recognition.roles import header_key
from parsing.recognition.steps import recognize
from parsing.tables.privacy import holds_whole_records, is_ali, personal_columns, without_subscribers
from parsing.tables.reader import Table, read_table
from parsing.tables.spoiled import spoiled_numbers

_FORMATS = (".csv", ".xlsx", ".gpkg", ".geojson")
ADDRESS_ROLES = ("address", "street", "full_street")
AXES = ("latitude", "longitude")
_CARRIERS_ROLES = ("phone", "npa", "nxx", "function", "service", "esn")


def read_addresses(path: Path, overrides: Mapping[str, str]) -> tuple[Table, pd.Series]:
    """Return a list's table and each row's address, from one address column, parsed columns or a position."""
    table = without_results(read_table(path, "input"), overrides.values())
    columns = list_columns(table, overrides)
    columns.raise_problems(path.name)
    return addresses_in(table, columns)


def list_columns(table: Table, overrides: Mapping[str, str]) -> Columns:
    """Recognize the columns of a list's address. Any that the user must settle are among the problems."""
    columns = _address_columns(table, overrides)
    if not any(role in columns for role in ADDRESS_ROLES) and (axes := position_columns(table)):
        return replace(columns, chosen=dict(zip(AXES, axes, strict=True)), problems=[])
    columns.need(*ADDRESS_ROLES)
    return columns


def addresses_in(table: Table, columns: Columns) -> tuple[Table, pd.Series]:
    """Return what may be kept of a list, and each row's address. The table itself is not changed."""
    table = replace(table, notes=list(table.notes), faults=dict(table.faults))
    _refuse_undivided_records(table)
    if table.has_header or len(table.cells.columns) > 1:
        used = [header for header in table.cells.columns if header in columns.chosen.values()]
        table.notes.append(f"Addresses were read from these columns: {', '.join(used)}.")
    if is_ali(table):
        table = without_subscribers(table, _with_carriers_columns(table, columns))
    elif not table.has_header:
        table = _address_alone(table, columns)
    causes = spoiled_numbers(table.cells, columns)
    is_spoiled = causes != ""
    table.faults |= zip(table.lines[is_spoiled].tolist(), causes[is_spoiled], strict=True)
    return table, _addresses(table.cells, columns).mask(is_spoiled, "")


def _refuse_undivided_records(table: Table) -> None:
    """Each would be taken for an address, and repeated with any name that it holds."""
    if len(table.cells.columns) == 1 and holds_whole_records(table.cells.iloc[:, 0]):
        raise InputError(
            f"{table.path.name} has telephone numbers in its lines, and its columns cannot be told apart. "
            "Divide it into columns in Excel, add a header row, and save it as CSV."
        )


def _impersonal_cells(table: Table, overrides: Mapping[str, str]) -> pd.DataFrame:
    """A person's NAME is never the street's, unless the user says so."""
    chosen = set(map(header_key, overrides.values()))
    personal = personal_columns(list(table.cells.columns))
    return table.cells.drop(columns=[header for header in personal if header_key(header) not in chosen])


def _with_carriers_columns(table: Table, columns: Columns) -> Columns:
    """Add an ALI's telephone number and codes to the columns of its address."""
    carriers = recognize("ali", _impersonal_cells(table, {})).chosen
    free = {role: header for role, header in carriers.items() if header not in columns.chosen.values()}
    return replace(columns, chosen={role: free[role] for role in _CARRIERS_ROLES if role in free} | columns.chosen)


def _address_alone(table: Table, columns: Columns) -> Table:
    """Without a header there is no telling that a list is not an ALI."""
    kept = [header for header in table.cells.columns if header in columns.chosen.values()]
    dropped = ", ".join(table.cells.columns.drop(kept))
    note = f"Columns without a header could hold subscribers' names, and were dropped: {dropped}. Add a header row."
    return replace(table, cells=table.cells[kept], notes=[*table.notes, note]) if dropped else table


def _address_columns(table: Table, overrides: Mapping[str, str]) -> Columns:
    cells = _impersonal_cells(table, overrides)
    columns = recognize("input", cells, overrides)
    if not any(role in columns for role in ADDRESS_ROLES) and (header := place_column(cells)):
        columns = recognize("input", cells, {**overrides, "address": header})
    if len(table.cells.columns) == 1:
        columns.chosen = {"address": table.cells.columns[0]}
    if not table.has_header:
        columns.headers = []
    return columns


def _addresses(cells: pd.DataFrame, columns: Columns) -> pd.Series:
    """Write each row as one line. A row with no street address is blank, whatever else it has."""
    if AXES[0] in columns:
        return positions(cells, [columns.chosen[axis] for axis in AXES])
    line = _street_addresses(cells, columns)
    building = per_value(_codes(cells, columns, "building"), partial(_designated, "BLDG"))
    floor = per_value(_codes(cells, columns, "floor"), partial(_designated, "FL"))
    unit = per_value(phrase(_codes(cells, columns, "unit_type"), _codes(cells, columns, "unit")), _as_unit)
    community = _codes(cells, columns, "community")
    community = community.where(community != "", _codes(cells, columns, "postal"))
    state = _codes(cells, columns, "state")
    zip_code = per_value(_codes(cells, columns, "zip"), _as_zip)
    whole = phrase(line, building, floor, unit, community, phrase(state, zip_code), separator=", ")
    return whole.where((line != "") & ~per_value(line, is_position, bool), line)


def _street_addresses(cells: pd.DataFrame, columns: Columns) -> pd.Series:
    parsed = "number" in columns and "street" in columns
    if "address" in columns and not parsed:
        return cells[columns.chosen["address"]].str.replace(r"[ ,]*\n\s*", ", ", regex=True)
    number = per_value(_codes(cells, columns, "number"), _as_number)
    suffix = per_value(_codes(cells, columns, "suffix"), text.number_suffix)
    prefix = per_value(_codes(cells, columns, "prefix"), number_prefix)
    is_bare = number.str.fullmatch(r"\d+[A-Z]?") | (prefix.str.len() > 1) & number.str.fullmatch(r"[NSEW]\d+")
    return phrase(joined([prefix.where(is_bare, ""), number], ""), suffix, street_names(cells, columns)[0])


def _codes(cells: pd.DataFrame, columns: Columns, role: str) -> pd.Series:
    return per_value(columns.values(cells, role), text.clean_code)


def _as_number(value: str) -> str:
    """
    >>> [_as_number(value) for value in ("12.0", "000012A")]
    ['12', '12A']
    """
    whole = text.whole_number(value)
    return str(whole) if whole >= 0 else re.sub(r"^0+(?=\d)", "", value)


def _as_unit(value: str) -> str:
    """Return a unit as it would be written in an address. A carrier's location column also holds remarks.

    >>> [_as_unit(value) for value in ("APT 4", "4B", "B", "DOG", "APT OVER THE GARAGE")]
    ['APT 4', '#4B', '#B', '', '']
    """
    words = value.split()
    if not words or words[0] in UNITS or value.startswith("#"):
        are_designated = len(words) % 2 == 0 and all(word in UNITS for word in words[::2])  # BLDG C APT 4
        return value if len(words) <= 2 or are_designated else ""
    is_label = len(words) == 1 and (len(value) <= 2 or not value.isalpha())
    return f"#{value}" if is_label else ""


def _designated(designator: str, value: str) -> str:
    """
    >>> [_designated("BLDG", value) for value in ("C", "BUILDING C", "2.0", "THE OLD MILL")]
    ['BLDG C', 'BLDG C', 'BLDG 2', '']
    """
    words = [word for word in value.removesuffix(".0").split() if word not in NUMBERED_UNITS]
    return f"{designator} {words[0]}" if len(words) == 1 else ""


def _as_zip(code: str) -> str:
    """Undo what a spreadsheet does to a ZIP code that it takes for a number.

    >>> [_as_zip(code) for code in ("2139", "2139.0", "21391234", "38,201", "2139-1234", "0")]
    ['02139', '02139', '021391234', '38201', '02139-1234', '']
    """
    first, hyphen, last = code.partition("-")
    number = text.whole_number(first)
    if number < 0:
        return code
    digits = str(number)
    return digits.zfill(5 if len(digits) <= 5 else 9) + hyphen + last if number else ""


def locate_rows(geocoder: Geocoder, table: Table, addresses: pd.Series, progress: Progress = silent) -> pd.DataFrame:
    """Return each row's result. One that could not be read says why."""
    results = geocoder.locate_all(addresses, progress)
    faults = texts(pd.Series(table.lines).map(table.faults).astype("str"))
    results["message"] = results.message.where(faults == "", faults)
    return results


def beside_the_input(table: Table, results: pd.DataFrame) -> pd.DataFrame:
    """Return a list's own columns, followed by its rows' numbers and their results."""
    results = results.copy(deep=False)
    results.insert(0, "row", range(1, len(results) + 1))
    if table.sheets:
        sheets, rows = table.places(table.lines)
        results.insert(1, "sheet", sheets)
        results.insert(2, "sheet_row", rows)
    taken = {*table.cells.columns, *results.columns}
    clashes = {name: _set_apart(name, taken) for name in table.cells.columns if name in results.columns}
    return pd.concat([table.cells.rename(columns=clashes), results], axis=1)


def _set_apart(name: str, taken: set[str]) -> str:
    """A list may be the results of an earlier one.

    >>> _set_apart("status", {"status", "input_status"})
    'input_input_status'
    """
    return _set_apart(f"input_{name}", taken) if name in taken else name


def answers_table(answers: Sequence[Answer]) -> pd.DataFrame:
    """Lay out single answers as a list's results are laid out."""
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
