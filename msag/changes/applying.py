"""Applying edits to a snapshot.

The edits are written into the stored cells, and the new snapshot is read from those as the first was from its files.
So what is compared again, what a corrected copy holds and what an order asks for cannot differ.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from geocoder.gis.layers import Layer
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import Features
from msag.changes.cells import Cells, CellWriter, Stored, can_hold
from msag.changes.codes import Coder
from msag.changes.edits import Action, Edit, Edits, Field, edit_list
from msag.changes.new_ids import NewIds, id_fields, segment_ids
from msag.changes.rereading import layer_again, records_again
from msag.changes.revisions import NO_ROW, Revision, Revisions, Status
from msag.changes.shapes import nearest_features, with_new_shapes
from msag.changes.sheets import Sheet, revised_sheet, taken
from msag.changes.successors import with_sources
from msag.changes.values import table_of
from msag.compare.extracts import Extract, ExtractFile, extract_of
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Source
from parsing.columnar import schema
from parsing.columnar.frames import pick, positions_in, texts
from parsing.columnar.schema import DeclaredTable
from parsing.recognition.columns import Columns

Rows = dict[Revision, int]
Parts = list[Layer[Features]]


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
    extracts = {}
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
    return Applied(with_sources(snapshot, extracts, layers), Effects.spread(effects, edits.index))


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


def _revised_layer(snapshot: Snapshot, source: Source, records: Sequence[Revision]) -> tuple[Parts, Rows]:
    if source is Source.ROADS:
        _replace_ids_in_use(snapshot, records)
    parts = snapshot.gis.layers[source].parts
    counts = [len(part.features) for part in parts]
    in_part = _parts_of(snapshot, source, records)
    revised: Parts = []
    rows: Rows = {}
    for at, part in enumerate(parts):
        own = [record for record, index in zip(records, in_part, strict=True) if index == at]
        new_start = sum(len(earlier.features) for earlier in revised)
        new_part, own_rows = _revised_part(snapshot, part, own, start=sum(counts[:at])) if own else (part, {})
        revised.append(new_part)
        rows |= {record: new_start + row for record, row in own_rows.items()}
    return revised, rows


def _revised_part(
    snapshot: Snapshot, part: Layer[Features], records: Sequence[Revision], start: int
) -> tuple[Layer[Features], Rows]:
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
    stored = StoredLayer(sheet.fields, fids, wkb, chords).decoded(coder.domains)
    return layer_again(snapshot.gis, part, stored, sheet), sheet.rows


def _revised_extract(snapshot: Snapshot, source: Source, records: Sequence[Revision]) -> tuple[Extract, Rows]:
    extract = snapshot.extracts[source]
    in_file = _files_at([file.count for file in extract.files], np.array([record.origin for record in records], int))
    files: list[ExtractFile] = []
    parts: list[ExtractRecords] = []
    rows: Rows = {}
    for at, file in enumerate(extract.files):
        own = [record for record, index in zip(records, in_file, strict=True) if index == at]
        old_start = sum(earlier.count for earlier in extract.files[:at])
        new_start = sum(earlier.count for earlier in files)
        old = extract.records[old_start : old_start + file.count].reset_index(drop=True)
        new_file, sheet = _revised_file(snapshot, source, file, old, own, old_start)
        if new_file.columns is file.columns:
            part = records_again(source, new_file, old, sheet, snapshot.gis.esn_digits)
        else:
            part = extract_of(source, [new_file], snapshot.gis.esn_digits).records
        files.append(replace(new_file, zone_fields=int(part.zone_fields.to_numpy().max(initial=0))))
        parts.append(part)
        rows |= {record: new_start + row for record, row in sheet.rows.items()}
    return Extract(source, ExtractRecords.stacked(parts), tuple(files)), rows


def _revised_file(
    snapshot: Snapshot, source: Source, file: ExtractFile, old: ExtractRecords, records: Sequence[Revision], start: int
) -> tuple[ExtractFile, Sheet]:
    writer = CellWriter(source, file.columns, None, snapshot.gis)
    rows = np.array([NO_ROW if record.origin == NO_ROW else record.origin - start for record in records], int)
    esn_of = dict(zip(records, _esns_written(old, rows), strict=True))

    def cells_of(record: Revision, stored: Stored) -> Cells:
        return writer.cells(record, stored, esn_of[record])

    sheet = revised_sheet(pa.Table.from_pandas(file.table.cells, preserve_index=False), records, cells_of, start)
    cells = pd.DataFrame({header: texts(sheet.fields[header]) for header in file.table.cells.columns}, copy=False)
    lines = np.where(sheet.origins == NO_ROW, NO_ROW, file.table.lines[sheet.origins])
    table = replace(file.table, cells=cells, lines=lines)
    return replace(file, table=table, columns=file.columns.with_vacant(cells)), sheet


def _esns_written(records: ExtractRecords, rows: np.ndarray) -> list[str]:
    """Return the ESNs of some of a file's records as they are written, or for one that has none the usual."""
    own = pick(records[["esn_written"]], rows)["esn_written"].tolist()
    if all(own):
        return own
    usual = next(iter(records.esn_written.replace("", None).mode()), "")
    return [esn or usual for esn in own]
