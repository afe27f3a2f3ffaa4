"""Writing an MSAG that was derived from the GIS, and its change request."""

from pathlib import Path

import pandas as pd

from geocoder.gis.snapshot import Gis
from msag.compare.crosschecks import msag_columns
from msag.compare.extracts import Extract
from msag.reports.wording import for_people
from msag.submission.built_msag import build_msag, differences
from msag.writing.files import replacing, write_csv
from msag.writing.workbook import workbook
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import constant, counted, per_value
from parsing.errors import InputError
from parsing.tables.fixed_width import fixed_width_text, load_layouts

FORMATS = (".xlsx", ".csv", ".dat", ".txt")
_HEADERS = {
    "pre_dir": "DI", "street": "STREET", "low": "LOW", "high": "HIGH", "community": "COMM", "state": "ST",
    "parity": "O_E", "esn": "ESN",
}  # fmt: skip


def changes_path(path: Path) -> Path:
    return path.with_name(f"{path.stem}_changes{'.csv' if path.suffix.lower() == '.csv' else '.xlsx'}")


def build_and_write(
    path: Path, gis: Gis, source: str, theirs: Extract | None, changes: Path, layout: Path | None
) -> str:
    """Write the MSAG and, if there is a carrier's to compare it with, the change request. Returns a summary."""
    rows, notes = build_msag(gis, source)
    write_msag(path, rows, gis.state, layout)
    summary = [f"{counted(len(rows), 'MSAG row')} built from the {source}.", *notes]
    if theirs:
        request = differences(rows, theirs)
        if changes.suffix.lower() == ".csv":
            write_csv(changes, request)
        else:
            with workbook(changes) as book:
                book.add_table("MSAG change request", for_people(request))
        needed = ", ".join(f"{count:,} to {action}" for action, count in request.action.value_counts().items())
        summary.append(f"To agree with it, the carrier's MSAG has {needed or 'no rows to change'} ({changes.name}).")
    return " ".join(summary)


def write_msag(path: Path, rows: pd.DataFrame, state: str, layout: Path | None = None) -> None:
    """Write MSAG rows in the format that the file's ending names."""
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path.name} must end in .xlsx, .csv, or .dat or .txt for NENA fixed width.")
    shown = msag_columns(rows)
    pre_dir = per_value(rows.street, _pre_directional)
    street = per_value(rows.street, lambda name: name.removeprefix(_pre_directional(name)).strip())
    table = shown.assign(pre_dir=pre_dir, street=street, parity=shown.odd_even, state=constant(state, rows.index))[
        list(_HEADERS)
    ]
    if path.suffix.lower() == ".xlsx":
        with workbook(path) as book:
            book.add_table("MSAG", table.rename(columns=_HEADERS))
    elif path.suffix.lower() == ".csv":
        write_csv(path, table.rename(columns=_HEADERS))
    else:
        text = fixed_width_text(table, load_layouts(layout)["msag"])
        with replacing(path) as draft:
            draft.write_bytes(text.encode("cp1252", errors="replace"))


def _pre_directional(name: str) -> str:
    first, _, rest = name.partition(" ")
    return first if len(first) <= 2 and first in v.DIRECTIONALS and rest and rest not in v.COMMON_TYPES else ""
