"""Corrected copies of the inputs, in their own columns, with chosen fixes applied. The inputs are never changed."""

from collections import defaultdict
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import shapely
from pyproj import Transformer

from geocoder.gis.layers import Layer
from msag.compare.snapshot import County
from msag.fixes.edits import ADD, edited_records
from msag.run import Run
from msag.writing.files import write_csv
from msag.writing.layers import OutputLayer, to_wkb, write_layers
from parsing.columnar.frames import texts
from parsing.columnar.progress import Progress, silent
from parsing.tables.columns import Columns
from parsing.tables.names import name_cells
from parsing.tables.reader import read_table
from parsing.text import PARITY_LETTERS

GIS_FILE = "corrected_gis.gpkg"
Changes = dict[str, dict[int, str]]
"""New values, by column and row."""
_PARITY_WORDS = {"O": "ODD", "E": "EVEN", "B": "BOTH", "Z": "ZERO"}


def copy_paths(folder: Path, county: County) -> dict[str, list[Path]]:
    """Return where each input's copy goes."""
    paths = {"gis": [folder / GIS_FILE]}
    for kind, extract in county.extracts.items():
        several = len(extract.files) > 1
        paths[kind] = [
            folder / f"corrected_{kind}{f'_{at}' if several else ''}.csv" for at in range(1, len(extract.files) + 1)
        ]
    return paths


def write_corrected_copies(folder: Path, run: Run, numbers: Collection[int], progress: Progress = silent) -> None:
    county, edits = run.county, run.plan.edits[run.plan.edits.fix.isin(list(numbers))]
    paths, layers = copy_paths(folder, county), {}
    for done, (kind, layer) in enumerate(county.gis.layers.items()):
        progress(f"Copying {layer.source}", 0.7 * done / len(county.gis.layers))
        stored = layer.stored
        fields, wkb, own = stored.fields, stored.wkb, edits[edits.table == kind]
        changes: Changes = defaultdict(dict)
        if kind == "roads":
            _road_changes(changes, county, layer, own)
        elif kind == "points":
            added = run.plan.new_points.iloc[own.row[own.field == ADD] - len(layer.features)]
            _record_changes(
                changes,
                layer.columns,
                edited_records(county, kind, own[own.field != ADD]),
                own[own.field != ADD],
                0,
            )
            if len(added) and wkb is not None:
                fields, wkb = _with_points(county, layer, fields, wkb, added, changes)
        for header, values in changes.items():
            fields = fields.set_column(fields.column_names.index(header), header, _replaced(fields[header], values))
        plain = pa.table(fields.columns, fields.column_names)  # without the source's domains and constraints
        layers[layer.source.name if layer.source.name not in layers else kind] = OutputLayer(
            plain, wkb, layer.source.geometry_type, layer.crs
        )
    write_layers(paths["gis"][0], layers)

    for kind, extract in county.extracts.items():
        progress(f"Copying the {kind.upper()}", 0.8)
        own, start = edits[edits.table == kind], 0
        records = edited_records(county, kind, own)
        for file, path in zip(extract.files, paths[kind], strict=True):
            cells, changes = read_table(file.path, kind, extract.layout).cells, defaultdict(dict)
            if kind == "ali":  # a column that was not recognized might hold subscribers' names
                cells = cells[[header for header in cells if header in file.columns.chosen.values()]]
            _record_changes(changes, file.columns, records, own[own.row.between(start, start + file.count - 1)], start)
            for row in np.flatnonzero((cells.apply(lambda column: column.str.strip()) == "").all(axis=1)):
                changes[cells.columns[0]][int(row)] = "UNREADABLE"  # a blank line would not count as a record
            write_csv(
                path,
                cells.assign(
                    **{
                        header: texts(_replaced(pa.chunked_array(pa.array(cells[header])), values))
                        for header, values in changes.items()
                    }
                ),
            )
            start += file.count


def _replaced(column: pa.ChunkedArray, values: dict[int, str]) -> pa.ChunkedArray:
    numeric = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    new = pa.array([value or None for value in values.values()], pa.string())
    try:
        new = new.cast(column.type)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):  # such as 12A in a numeric field
        column = column.cast(pa.string()) if numeric or pa.types.is_null(column.type) else column
    order = np.arange(len(column))
    order[list(values)] = len(column) + np.arange(len(values))
    return pa.chunked_array([*column.chunks, new]).take(order)


def _cells(columns: Columns, record: Any, field: str) -> dict[str, str]:
    """Return the cells that hold one field of a record."""
    chosen, cells = columns.chosen, {}
    if field in ("street", "suffix", "number") and hasattr(record, "number"):
        number = f"{record.number} {record.suffix}".strip()
        if "number" not in columns or "address" in columns:
            line = ", ".join(
                filter(
                    None,
                    (
                        f"{number} {record.street}",
                        record.unit if "unit" not in columns else "",
                        record.community if "community" not in columns else "",
                    ),
                )
            )
            cells[chosen.get("address") or chosen["street"]] = line
            if "address" not in columns:
                return cells
        if field != "street" and "number" in columns:
            cells[chosen["number"]] = str(record.number) if "suffix" in columns else number
        if field != "street" and "suffix" in columns:
            cells[chosen["suffix"]] = record.suffix
    if field == "street":
        cells |= name_cells(columns, record.street)
    elif field == "esn" and "esn" in columns:
        cells[chosen["esn"]] = getattr(record, "esn_written", record.esn and record.esn.zfill(3))
    elif field in ("community", "low", "high") and field in columns:
        cells[chosen[field]] = str(getattr(record, field))
    elif field == "community" and "address" in columns:
        return _cells(columns, record, "number")
    return cells


def _record_changes(changes: Changes, columns: Columns, records: pd.DataFrame, edits: pd.DataFrame, start: int) -> None:
    for field, record in zip(edits.field.tolist(), records.iloc[edits.row].itertuples(), strict=True):
        for header, value in _cells(columns, record, field).items():
            changes[header][record.Index - start] = value


def _road_changes(changes: Changes, county: County, layer: Layer, edits: pd.DataFrame) -> None:
    before, chosen = county.gis.sides, layer.columns.chosen
    after = edited_records(county, "roads", edits)
    backwards = (before.start > before.end).to_numpy()
    words = layer.schema is not None and "ODD" in layer.schema.domains.get("parity", ())
    for field, side in zip(edits.field.tolist(), after.iloc[edits.row].itertuples(), strict=True):
        hand = "left" if side.left else "right"
        if field == "street":
            cells = name_cells(layer.columns, side.street)
        elif field in ("esn", "community"):
            cells = {chosen[f"{field}_{hand}"]: side.esn.zfill(3) if field == "esn" else side.community}
        else:
            descending = backwards[side.Index if side.start or side.end else side.Index ^ 1]
            first, last = (max(side.high, 0), max(side.low, 0)) if descending else (max(side.low, 0), max(side.high, 0))
            cells = {chosen[f"from_{hand}"]: str(first), chosen[f"to_{hand}"]: str(last)}
            if f"parity_{hand}" in chosen:
                cells[chosen[f"parity_{hand}"]] = (
                    _PARITY_WORDS[PARITY_LETTERS[side.parity]] if words else PARITY_LETTERS[side.parity]
                )
        for header, value in cells.items():
            changes[header][side.segment] = value


def _with_points(
    county: County, layer: Layer, fields: pa.Table, wkb: pa.ChunkedArray, added: pd.DataFrame, changes: Changes
) -> tuple[pa.Table, pa.ChunkedArray]:
    to_layer = Transformer.from_crs(4326, layer.crs, always_xy=True)
    x, y = to_layer.transform(*county.gis.ground.degrees(added.x.tolist(), added.y.tolist()))
    for row, point in enumerate(added.itertuples(), len(fields)):
        for field in ("street", "number", "esn", "community"):
            for header, value in _cells(layer.columns, point, field).items():
                changes[header][row] = value
    columns = [pa.chunked_array([*column.chunks, pa.nulls(len(added), column.type)]) for column in fields.columns]
    return pa.table(columns, fields.column_names), pa.chunked_array(
        [*wkb.chunks, to_wkb(shapely.points(x, y)).cast(wkb.type)]
    )
