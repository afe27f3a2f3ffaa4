"""Corrected copies: the snapshot that was reviewed, with some edits applied. No input is changed."""

from pathlib import Path

import numpy as np
import pandas as pd

from msag.changes.applying import apply_edits
from msag.changes.edits import Edits
from msag.compare.extracts import Extract
from msag.compare.snapshot import Snapshot
from msag.reports.gis_copy import write_gis_copy
from msag.writing.delimited import write_csv
from parsing.columnar.progress import Progress, silent

GIS_FILE = "corrected_gis.gpkg"


def copy_paths(folder: Path, snapshot: Snapshot) -> list[Path]:
    """Return every file that `write_corrected_copies` writes."""
    extracts = [path for extract in snapshot.extracts.values() for path in _extract_paths(folder, extract)]
    return [folder / GIS_FILE, *extracts]


def write_corrected_copies(folder: Path, snapshot: Snapshot, edits: Edits, progress: Progress = silent) -> str:
    """Write the copies, and return what must be said of any layer that the GIS's lacks."""
    progress("Applying the fixes", 0)
    corrected = apply_edits(snapshot, edits).snapshot
    progress("Copying the GIS", 0.4)
    omitted = write_gis_copy(folder / GIS_FILE, corrected.gis)
    for extract in corrected.extracts.values():
        progress(f"Copying the {extract.source.upper()}", 0.8)
        for file, path in zip(extract.files, _extract_paths(folder, extract), strict=True):
            write_csv(path, _with_no_blank_line(file.table.cells))
    return omitted


def _extract_paths(folder: Path, extract: Extract) -> list[Path]:
    if len(extract.files) == 1:
        return [folder / f"corrected_{extract.source}.csv"]
    return [folder / f"corrected_{extract.source}_{at}.csv" for at in range(1, len(extract.files) + 1)]


def _with_no_blank_line(cells: pd.DataFrame) -> pd.DataFrame:
    """An unreadable line has no cells left, and a blank line would not count as a record."""
    is_blank = np.all([cells[header].str.strip() == "" for header in cells.columns], axis=0)
    first = cells.columns[0]
    return cells.assign(**{first: cells[first].mask(is_blank, "UNREADABLE")})
