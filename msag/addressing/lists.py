"""Geocoding a whole file."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from geocoder.search.answers import Answer
from geocoder.search.geocode import PLACE_COLUMNS, Geocoder
from msag.writing.files import write_csv
from msag.writing.layers import point_layer, write_layers
from msag.writing.workbook import workbook
from parsing import text
from parsing.addresses.vocabulary import UNITS
from parsing.columnar.frames import number_text, per_value, phrase, texts
from parsing.columnar.progress import Progress, silent
from parsing.errors import InputError
from parsing.tables.columns import recognize
from parsing.tables.names import street_names
from parsing.tables.reader import Table, read_table

_NUMERIC = {"score": "Int64", "longitude": "float64", "latitude": "float64"}
_FORMATS = (".csv", ".xlsx", ".gpkg", ".geojson")


def read_addresses(path: Path, overrides: Mapping[str, str]) -> tuple[Table, pd.Series]:
    """Return a list's table and each row's address, from one address column or from parsed columns."""
    table = read_table(path, "input")
    cells = table.cells
    columns = recognize("input", cells, overrides)
    if len(cells.columns) == 1:
        columns.chosen = {"address": cells.columns[0]}
    columns.headers = columns.headers if table.has_header else []
    columns.need("address", "street", "full_street")
    columns.raise_problems(path.name)
    if not table.has_header and len(cells.columns) > 1:  # without headers, any other column might be a name
        table.cells = cells[list(columns.chosen.values())]

    def column(role: str) -> pd.Series:
        return per_value(columns.values(cells, role), text.clean_code)

    whole = per_value(column("number"), text.whole_number, int)
    number = number_text(whole).where(whole >= 0, column("number"))
    line = phrase(number, per_value(column("suffix"), text.number_suffix), street_names(cells, columns)[0])
    if "address" in columns and not ("number" in columns and "street" in columns):
        line = cells[columns.chosen["address"]]
    unit = per_value(column("unit"), _as_unit)
    zip_code = per_value(column("zip"), lambda code: code.zfill(5) if code.isdigit() else code)
    return table, phrase(line, unit, column("community"), phrase(column("state"), zip_code), separator=", ").where(
        line != "", ""
    )


def _as_unit(value: str) -> str:
    """Return a unit as it would be written in an address. A carrier's location column also holds remarks."""
    words = value.split()
    if not words or words[0] in UNITS or value.startswith("#"):
        return value if len(words) <= 2 else ""
    return f"#{value}" if len(words) == 1 and (len(value) <= 2 or not value.isalpha()) else ""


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
    rows = []
    for row, answer in enumerate(answers, 1):
        best = asdict(answer.best) | {"reasons": "; ".join(answer.best.reasons)} if answer.best else {}
        others = "" if answer.best else "; ".join(candidate.matched_address for candidate in answer.candidates)
        place = {name: best.get(name, None if name in _NUMERIC else "") for name in PLACE_COLUMNS}
        rows.append(
            {
                "address": answer.query,
                "row": row,
                "status": answer.status,
                **place,
                "message": answer.message,
                "candidates": others,
            }
        )
    return pd.DataFrame(rows).astype(_NUMERIC)


def tally(results: pd.DataFrame) -> str:
    return (
        ", ".join(f"{count:,} {status}" for status, count in results.status.value_counts().items())
        or "There are no addresses."
    )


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
