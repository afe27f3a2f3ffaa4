"""Reading revised files. A record is read from its own cells alone, so only those that the edits name are read again.

What a file decides as a whole, such as which columns count, is checked, and if it could differ all of it is read.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import cast

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.reading import revised
from geocoder.gis.snapshot import Gis
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import Features
from geocoder.network.index import zone_fields_of
from msag.changes.sheets import Sheet, taken
from msag.compare.extracts import ExtractFile, extract_of
from msag.compare.tables import ExtractRecords
from msag.compare.terms import Source
from parsing.addresses.street import Street
from parsing.columnar.frames import Frame
from parsing.recognition.names import street_divisions


def records_again(
    source: Source, file: ExtractFile, old: ExtractRecords, sheet: Sheet, esn_digits: int | None
) -> ExtractRecords:
    """Return the records of a ``file`` that holds the ``sheet``, and that is read by the same columns as before."""
    rows = sheet.revised_rows
    cells = file.table.cells.take(rows).reset_index(drop=True)
    few = replace(file, table=replace(file.table, cells=cells, lines=file.table.lines[rows]))
    read = extract_of(source, [few], esn_digits).records if len(rows) else old[:0]
    records = _patched(old.drop(columns="zone_fields"), read, sheet)
    return ExtractRecords.only(records.assign(zone_fields=zone_fields_of(records)))


def layer_again(gis: Gis, old: Layer[Features], stored: StoredLayer, sheet: Sheet) -> Layer[Features]:
    """Return one part of a layer, as it would be read if its file held ``stored``."""
    rows = sheet.revised_rows
    fills_a_column = old.columns.with_vacant(stored.cells(old.columns.vacant.values())) is not old.columns
    if fills_a_column or not len(rows):
        return _read(gis, old, stored)
    read = _read(gis, old, _some(stored, rows))
    if read.from_areas != old.from_areas:
        return _read(gis, old, stored)
    gone = _read(gis, old, _some(old.stored, sheet.superseded)) if old.abbreviated or old.unusable else old
    features = _patched(old.features, read.features, sheet)
    return replace(
        old,
        stored=stored,
        features=features,
        shapes=_patched_shapes(old, stored, read.shapes, sheet),
        division=_division(old, stored, features["street"]),
        abbreviated=old.abbreviated - gone.abbreviated + read.abbreviated,
        unusable=old.unusable - gone.unusable + read.unusable,
    )


def _read(gis: Gis, old: Layer[Features], stored: StoredLayer) -> Layer[Features]:
    alone = replace(gis, layers={**gis.layers, old.kind: old})
    return revised(alone, {old.kind: stored}).layers[old.kind]


def _some(stored: StoredLayer, rows: np.ndarray) -> StoredLayer:
    chords = None if stored.chords is None else taken(stored.chords, rows)
    return StoredLayer(stored.fields.take(rows), stored.fids.take(rows), chords, chords, stored.domains)


def _patched(old: Frame, read: pd.DataFrame, sheet: Sheet) -> Frame:
    """Put the rows that were ``read`` again in their places. A column that they leave as it was is shared."""
    rows = sheet.revised_rows
    order = sheet.order_from(len(old))
    before = old.take(rows).reset_index(drop=True) if sheet.moves_no_row else None
    columns = {}
    for name, column in old.items():
        is_same = before is not None and before[name].equals(read[name])
        columns[name] = column if is_same else pd.concat([column, read[name]]).take(order).reset_index(drop=True)
    return cast(Frame, pd.DataFrame(columns, copy=False))


def _patched_shapes(old: Layer[Features], stored: StoredLayer, read: np.ndarray, sheet: Sheet) -> np.ndarray:
    if stored.chords is old.stored.chords or not len(read):  # points have no shapes
        return old.shapes
    return np.concatenate([old.shapes, read])[sheet.order_from(len(old.shapes))]


def _division(old: Layer[Features], stored: StoredLayer, streets: pd.Series) -> Callable[[str], Street | None]:
    """It goes by the first feature of each name, and few callers ask, so it is worked out when one does."""
    columns = old.columns
    whole = cache(lambda: street_divisions(stored.cells(columns.chosen.values()), columns, streets))
    return lambda name: whole()(name)
