"""The cross-checks, as they are listed."""

import numpy as np
import pandas as pd

from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords, MsagOverlaps
from msag.compare.terms import Result, Source
from msag.reports.values import ali_columns, msag_columns, range_text, zone_text
from msag.run import Run
from parsing.columnar.frames import fill, pick
from parsing.house_numbers import written_number

TITLES = {
    "missing_from_msag": "Not in the MSAG",
    "ali_not_msag_valid": "ALI not MSAG-valid",
    "msag_overlaps": "MSAG overlaps",
    "duplicate_phones": "Duplicate numbers",
}


def crosscheck_tables(run: Run) -> dict[str, pd.DataFrame]:
    """Return the table of each cross-check that ran, by the name of its file."""
    found = run.crosschecks
    extracts = run.snapshot.extracts
    digits = run.snapshot.gis.hyphen_digits
    tables = {}
    if found.missing_from_msag is not None:
        tables["missing_from_msag"] = msag_columns(found.missing_from_msag, digits)
    if found.ali_not_msag_valid is not None:
        records = extracts[Source.ALI].records.loc[found.ali_not_msag_valid.index]
        tables["ali_not_msag_valid"] = ali_columns(records, digits).assign(fails_on=found.ali_not_msag_valid.result)
    if found.msag_overlaps is not None:
        tables["msag_overlaps"] = _overlaps(extracts[Source.MSAG].records, found.msag_overlaps, digits)
    if found.duplicate_phones is not None:
        tables["duplicate_phones"] = ali_columns(found.duplicate_phones, digits)
    return tables


def _overlaps(msag: ExtractRecords, overlaps: MsagOverlaps, hyphen_digits: int) -> pd.DataFrame:
    rows = pick(msag, overlaps.row)
    others = pick(msag, overlaps.other)
    other = fill("line {line}: {range}, ESN {esn_written}", others.assign(range=range_text(others, hyphen_digits)))
    return msag_columns(rows, hyphen_digits).assign(
        problem=overlaps.overlap, row=overlaps.row + 1, line=rows.line, other=other
    )


def msag_evidence(snapshot: Snapshot, result: Result, position: int, street: str, number: int, prefix: str) -> str:
    """Say in a clause what the MSAG has, given what `against_msag` found."""
    row = pick(snapshot.extracts[Source.MSAG].records, np.array([position]))
    digits = snapshot.gis.hyphen_digits
    held = f"{range_text(row, digits)[0]} {street}, {zone_text(row.community, row.esn)[0]}".rstrip(", ")
    clauses = {
        Result.MATCH: f"line {row.line[0]} has {held}",
        Result.NAME: f"the MSAG has no street named {street}",
        Result.ZONE: f"the MSAG has {held}",
    }
    return clauses.get(result, f"no MSAG range of {street} holds {written_number(prefix, number, digits)}")
