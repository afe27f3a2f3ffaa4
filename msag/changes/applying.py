"""Applying edits to a snapshot.

The edits are written into the stored cells, and the new snapshot is read from those as the first was from its files.
So what is compared again, what a corrected copy holds and what an order asks for cannot differ.
"""

from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from geocoder.gis.layers import Layer
from geocoder.gis.reading import revised
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import Features
from msag.changes.cells import Cells, CellWriter, Stored, can_hold
from msag.changes.codes import Coder
from msag.changes.edits import Action, Edit, Edits, Field, edit_list
from msag.changes.new_ids import NewIds, id_fields, segment_ids
from msag.changes.revisions import NO_ROW, Revision, Revisions, Status
from msag.changes.shapes import nearest_features, with_new_shapes
from msag.changes.sheets import revised_sheet, taken
from msag.changes.values import table_of
from msag.compare.extracts import Extract, ExtractFile, extract_of
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing.columnar import schema
from parsing.columnar.frames import positions_in, texts
from parsing.columnar.schema import DeclaredTable
from parsing.recognition.columns import Columns

Rows = dict[Revision, int]


class Effects(DeclaredTable):
    """What became of each edit, on the edits' own index."""

    status = schema.code(Status, "Whether it was applied.")
    old_row = schema.whole("Its record's position in the old snapshot; -1 if it was not there.")
    new_row = schema.whole("Its position in the new one; -1 if it is not there.")
    second_row = schema.whole("For a split, the position of its second part in the new one; otherwise -1.")


class Applied(NamedTuple):
    snapshot: Snapshot
    effects: Effects


def apply_edits(snapshot: Snapshot, edits: Edits) -> Applied:
    """Return a new snapshot with every edit made that still applies. The old one is untouched."""
    extracts = dict(snapshot.extracts)
    layers = {}
    effects = []
    for source in Source:
        own = edits[edits.source == source]
        if own.empty or not snapshot.has(source):
            effects.append(pd.DataFrame({"status": Status.OVERTAKEN.value}, own.index).astype("str"))
            continue
        listed = edit_list(own)
        records, statuses = played(snapshot, source, listed)
        if source.is_carriers:
            extracts[source], rows = _revised_extract(snapshot, source, list(records.values()))
        else:
            layers[source.value], rows = _revised_layer(snapshot, source, list(records.values()))
        effects.append(_effects(listed, statuses, records, rows).set_axis(own.index))
    changed = replace(snapshot, gis=revised(snapshot.gis, layers), extracts=MappingProxyType(extracts))
    return Applied(changed, Effects.spread(effects, edits.index))


def rows_later(today: Snapshot, applied: Applied, edits: Edits, source: Source) -> np.ndarray:
    """Return where each of today's records stands afterwards, or -1."""
    count = len(table_of(today, source))
    if len(table_of(applied.snapshot, source)) == count and (edits.action[edits.source == source] == Action.SET).all():
        return np.arange(count)
    rows = positions_in(today.keys(source), applied.snapshot.keys(source))
    named = applied.effects[(edits.source == source) & (applied.effects.old_row >= 0)]
    rows[named.old_row] = named.new_row
    return rows


def columns_at(snapshot: Snapshot, source: Source, rows: np.ndarray) -> tuple[list[Columns], np.ndarray]:
    """Return the columns of each of a source's files, and which file each row is in; for a new row, the last."""
    if not source.is_carriers:
        parts = snapshot.gis.layers[source].parts
        return [part.columns for part in parts], _files_at([len(part.features) for part in parts], rows)
    files = snapshot.extracts[source].files
    return [file.columns for file in files], _files_at([file.count for file in files], rows)


def _files_at(counts: list[int], rows: np.ndarray) -> np.ndarray:
    ends = np.cumsum(counts)
    return np.where(rows == NO_ROW, len(ends) - 1, np.searchsorted(ends, rows, "right"))


def played(snapshot: Snapshot, source: Source, edits: list[Edit]) -> tuple[dict[str, Revision], list[Status]]:
    """Return the records that some edits name as the edits leave them, and what became of each edit."""
    count = len(snapshot.keys(source))
    columns, file_at = columns_at(snapshot, source, np.append(np.arange(count), NO_ROW))

    def holds(record: Revision, field: Field) -> bool:
        is_inserted_feature = record.origin == NO_ROW and not source.is_carriers
        at = _parts_of(snapshot, source, [record])[0] if is_inserted_feature else file_at[record.origin]
        return can_hold(source, columns[at], field)

    revisions = Revisions(snapshot, source, edits, holds)
    statuses: dict[Edit, Status] = {}
    for edit in edits:
        if edit not in statuses:  # two changes may ask for the same thing
            statuses[edit] = revisions.play(edit)
        elif edit.action is Action.SET and revisions.play(edit) is Status.APPLIED:  # it had been set back
            statuses[edit] = Status.APPLIED
    return revisions.finished(), [statuses[edit] for edit in edits]


def _effects(edits: list[Edit], statuses: list[Status], records: dict[str, Revision], rows: Rows) -> pd.DataFrame:
    old_rows = {key: record.origin for key, record in records.items() if not record.is_new}
    new_rows = {key: rows.get(record, NO_ROW) for key, record in records.items()}
    return pd.DataFrame(
        {
            "status": texts([status.value for status in statuses]),
            "old_row": [old_rows.get(edit.key, NO_ROW) for edit in edits],
            "new_row": [new_rows.get(edit.key, NO_ROW) for edit in edits],
            "second_row": [new_rows.get(edit.second_key, NO_ROW) for edit in edits],
        }
    )


def _parts_of(snapshot: Snapshot, source: Source, records: Sequence[Revision]) -> np.ndarray:
    """Return the layer that each feature is in. An inserted one goes into the layer that comes nearest to it."""
    layer = snapshot.gis.layers[source]
    rows = np.array([record.origin for record in records], int)
    if len(layer.parts) > 1:
        inserted = [record for record in records if record.origin == NO_ROW]
        rows[rows == NO_ROW] = nearest_features(snapshot.gis, layer, inserted)
    return _files_at([len(part.features) for part in layer.parts], rows)


def _replace_ids_in_use(snapshot: Snapshot, records: Sequence[Revision]) -> None:
    """While a split waits, the GIS editor may give its new part's ID to another road."""
    fields = id_fields(snapshot.gis)
    parts = (record for record in records if record.is_new and record.origin != NO_ROW)
    given = [(part, field) for part in parts for field in fields if part.values.get(field)]
    in_use = set(segment_ids(snapshot.gis)) if given else set()
    if repeated := [(part, field) for part, field in given if part.values[field] in in_use]:
        ids = NewIds(snapshot.gis, [part.values[field] for part, field in given])
        for part, field in repeated:
            part.values[field] = ids.beside(part.origin)


def _revised_layer(snapshot: Snapshot, source: Source, records: Sequence[Revision]) -> tuple[list[StoredLayer], Rows]:
    if source is Source.ROADS:
        _replace_ids_in_use(snapshot, records)
    parts = snapshot.gis.layers[source].parts
    counts = [len(part.features) for part in parts]
    in_part = _parts_of(snapshot, source, records)
    stored: list[StoredLayer] = []
    rows: Rows = {}
    for at, part in enumerate(parts):
        own = [record for record, index in zip(records, in_part, strict=True) if index == at]
        new_start = sum(len(earlier.fids) for earlier in stored)
        new_part, own_rows = _revised_part(snapshot, part, own, start=sum(counts[:at]))
        stored.append(new_part)
        rows |= {record: new_start + row for record, row in own_rows.items()}
    return stored, rows


def _revised_part(
    snapshot: Snapshot, part: Layer[Features], records: Sequence[Revision], start: int
) -> tuple[StoredLayer, Rows]:
    writer = CellWriter(Source(part.kind), part.columns, part.schema, snapshot.gis)
    coder = Coder(part.stored)

    def cells_of(record: Revision, stored: Stored) -> Cells:
        cells = writer.cells(record, stored)
        if record.is_new and "id" in part.columns:  # the second part of a split must not repeat the first's ID
            cells.setdefault(part.columns.chosen["id"], "")
        return coder.coded(cells, stored)

    sheet = revised_sheet(part.stored.as_filed, records, cells_of, start)
    is_new = np.isin(np.arange(len(sheet.origins)), [row for record, row in sheet.rows.items() if record.is_new])
    fids = taken(part.stored.fids, np.where(is_new, NO_ROW, sheet.origins))
    wkb, chords = with_new_shapes(snapshot.gis, part, sheet)
    return StoredLayer(sheet.fields, fids, wkb, chords).decoded(coder.domains), sheet.rows


def _revised_extract(snapshot: Snapshot, source: Source, records: Sequence[Revision]) -> tuple[Extract, Rows]:
    extract = snapshot.extracts[source]
    in_file = _files_at([file.count for file in extract.files], np.array([record.origin for record in records], int))
    files: list[ExtractFile] = []
    rows: Rows = {}
    for at, file in enumerate(extract.files):
        own = [record for record, index in zip(records, in_file, strict=True) if index == at]
        old_start = sum(earlier.count for earlier in extract.files[:at])
        new_start = sum(earlier.count for earlier in files)
        new_file, own_rows = _revised_file(snapshot, extract, file, own, old_start)
        files.append(new_file)
        rows |= {record: new_start + row for record, row in own_rows.items()}
    return extract_of(source, files, snapshot.gis.esn_digits), rows


def _revised_file(
    snapshot: Snapshot, extract: Extract, file: ExtractFile, records: Sequence[Revision], start: int
) -> tuple[ExtractFile, Rows]:
    writer = CellWriter(extract.source, file.columns, None, snapshot.gis)
    origins = np.array([record.origin for record in records], int)
    esns = extract.records.esn_written
    usual_esn = next(iter(esns[start : start + file.count].replace("", None).mode()), "")
    own_esns = esns.take(origins).where(origins != NO_ROW, "")
    esn_of = dict(zip(records, own_esns.replace("", usual_esn), strict=True))

    def cells_of(record: Revision, stored: Stored) -> Cells:
        return writer.cells(record, stored, esn_of[record])

    sheet = revised_sheet(pa.Table.from_pandas(file.table.cells, preserve_index=False), records, cells_of, start)
    cells = pd.DataFrame({header: texts(sheet.fields[header]) for header in file.table.cells.columns}, copy=False)
    lines = np.where(sheet.origins == NO_ROW, NO_ROW, file.table.lines[sheet.origins])
    table = replace(file.table, cells=cells, lines=lines)
    return replace(file, table=table, columns=file.columns.with_vacant(cells)), sheet.rows
