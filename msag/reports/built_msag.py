"""Writing an MSAG that was derived from the GIS, and its change request."""

from pathlib import Path

import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.index import Ranges
from msag.compare.extracts import Extract
from msag.compare.snapshot import numbered_like
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Source
from msag.reports.values import msag_columns, number_cells
from msag.reports.wording import for_people
from msag.submission.built_msag import build_msag, differences
from msag.writing.delimited import write_csv
from msag.writing.fixed_width import write_fixed_width
from msag.writing.workbook import workbook
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import constant, counted, per_value
from parsing.errors import InputError
from parsing.house_numbers import NO_HYPHENS
from parsing.tables.fixed_width import Layout, load_layouts

FORMATS = (".xlsx", ".csv", ".dat", ".txt")
_HEADERS = {
    "pre_dir": "DI", "street": "STREET", "low": "LOW", "high": "HIGH", "community": "COMM", "state": "ST",
    "parity": "O_E", "esn": "ESN",
}  # fmt: skip


def changes_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}_changes{'.csv' if path.suffix.lower() == '.csv' else '.xlsx'}")


def build_and_write(
    path: Path, gis: Gis, source: Source, theirs: Extract | None, changes: Path, layout: Path | None
) -> str:
    """Write the MSAG and, if there is a carrier's to compare it with, the change request. Returns a summary."""
    built = build_msag(gis, source)
    write_msag(path, built.rows, gis.state, layout, gis.hyphen_digits)
    summary = [f"{counted(len(built.rows), 'MSAG row')} built from the {source}."]
    if built.left_out:
        left_out = counted(built.left_out, "side" if source is Source.ROADS else "point")
        summary.append(f"{left_out} with a blank ESN or community could not be included.")
    if theirs:
        changed = differences(built.rows, numbered_like(gis, theirs))
        request = change_request(*changed, theirs, gis.hyphen_digits)
        _write_request(changes, request)
        needed = ", ".join(f"{count:,} to {action}" for action, count in request["action"].value_counts().items())
        summary.append(f"To agree with it, the carrier's MSAG has {needed or 'no rows to change'} ({changes.name}).")
    return " ".join(summary)


def change_request(
    actions: pd.Series, before: ExtractRecords, after: Ranges, msag: Extract, hyphen_digits: int
) -> pd.DataFrame:
    """Lay out MSAG changes with before and after side by side. A half that is not there is a row of blanks."""
    halves = [
        msag_columns(rows, hyphen_digits).add_prefix(when) for when, rows in (("before_", before), ("after_", after))
    ]
    request = pd.concat([pd.DataFrame({"action": actions, "line": number_cells(before.line)}), *halves], axis=1)
    return request.assign(file=before.file) if len(msag.files) > 1 or msag.files[0].table.sheets else request


def write_msag(
    path: Path, rows: Ranges, state: str, layout: Path | None = None, hyphen_digits: int = NO_HYPHENS
) -> None:
    """Write MSAG rows in the format that the file's ending names."""
    ending = path.suffix.lower()
    if ending not in FORMATS:
        raise InputError(f"{path.name} must end in .xlsx, .csv, or .dat or .txt for NENA fixed width.")
    shown = msag_columns(rows, hyphen_digits).rename(columns={"odd_even": "parity"})
    table = shown.assign(
        pre_dir=per_value(rows.street, pre_directional),
        street=per_value(rows.street, lambda name: name.removeprefix(pre_directional(name)).strip()),
        state=constant(state, rows.index),
    )[list(_HEADERS)]
    if ending == ".xlsx":
        with workbook(path) as book:
            book.add_table("MSAG", table.rename(columns=_HEADERS))
    elif ending == ".csv":
        write_csv(path, table.rename(columns=_HEADERS))
    else:
        apart = {"prefix": rows.prefix, "own_low": rows.low, "own_high": rows.high}
        _write_records(path, table.assign(full_street=rows.street, **apart), load_layouts(layout)[Source.MSAG])


def _write_records(path: Path, table: pd.DataFrame, layout: Layout) -> None:
    """Without a field of its own, the direction stays in the name and the prefix in the numbers."""
    if "prefix" in layout.fields:
        table = table.assign(low=table["own_low"], high=table["own_high"])
    whole_names = "pre_dir" not in layout.fields
    write_fixed_width(path, table.assign(street=table["full_street"]) if whole_names else table, layout)


def _write_request(path: Path, request: pd.DataFrame) -> None:
    if path.suffix.lower() == ".csv":
        write_csv(path, request)
        return
    with workbook(path) as book:
        book.add_table("MSAG change request", for_people(request))


def pre_directional(name: str) -> str:
    first, _, rest = name.partition(" ")
    is_direction = len(first) <= 2 and first in v.DIRECTIONALS
    return first if is_direction and rest and rest not in v.COMMON_TYPES else ""
