"""The GIS editor's workbook: each layer's own fields, with their values as they are to be stored."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from geocoder.gis.layers import Layer
from geocoder.gis.stored import has_text_form
from geocoder.gis.tables import Features
from msag.changes.chains import cuts
from msag.changes.edits import Action, Edit, Field, by_record, edit_list
from msag.changes.sheets import taken
from msag.compare.terms import Source
from msag.diagnosis.causes import Owner
from msag.orders.order import Order
from msag.reports.documents.covers import Letterhead, reference, request_grid, requests_fact
from msag.reports.documents.telephones import Telephones
from msag.writing.documents import Document, Grid
from msag.writing.printed_book import write_printed_book
from parsing.columnar.frames import choose, counted, gather, phrase, pick, positions_in, texts
from parsing.dates import day_words
from parsing.house_numbers import written_numbers

_LAYERS = (Source.ROADS, Source.POINTS)
_POSITIONS = [field for field in Field if field.is_position]
_WIDEST = 60
_HOW = (
    "Each layer has a sheet that is ready to join, on its ID or on its feature number. Every column there holds the "
    "value to store, whether or not it changes for that feature, so a whole field can be calculated from it. "
    "Changed values are highlighted. A feature number holds only until the layer is saved anew.",
    "After the join, make any reversals, snaps, splits and deletions by hand, from the sheet of edits. New features "
    "have a sheet of their own, as does the second part of a split. The GeoPackage beside this workbook draws them.",
)


class _Edited(NamedTuple):
    """The features of one layer that an order changes. The tables have a row for each."""

    layer: Layer[Features]
    features: pd.DataFrame
    before: pa.Table
    after: pa.Table
    changed: pd.DataFrame
    """For each header with a change, which features have it."""


def write_gis_order(path: Path, order: Order, letterhead: Letterhead) -> None:
    layers = [each for source in _LAYERS if order.today.has(source) for each in _edited(order, source)]
    counts = _counts(order, letterhead)
    shown = Telephones(order.today).withheld
    grids = [request_grid(order, counts, letterhead, shown), *_all_edits(layers), *_referred(order)]
    facts = {
        "To": "The GIS editor",
        **letterhead.sender(),
        "Date": day_words(letterhead.day),
        "Requests": requests_fact([order.items[at] for at in counts]),
        "This order has": "; ".join(
            f"{counted(len(each.features), 'feature')} in {each.layer.source}" for each in layers
        )
        or "No edits",
    }
    document = Document(
        title=letterhead.title("GIS work order"),
        subtitle=letterhead.county.name,
        facts=facts,
        paragraphs=_HOW if layers else (),
        signatures=["Completed by (name and signature)"],
        grids=[*grids, *(grid for each in layers for grid in _layer_grids(each))],
    )
    write_printed_book(path, document)


def _counts(order: Order, letterhead: Letterhead) -> dict[int, int]:
    edited = order.edits[order.edits.source.isin(_LAYERS)].drop_duplicates(["item", "source", "key"])["item"]
    counts = pd.concat([edited, *(order.referred(source)["item"] for source in _LAYERS)]).value_counts().to_dict()
    return {
        at: counts.get(at, 0)
        for at, item in enumerate(order.items)
        if at in counts or (item.is_empty and letterhead.reminded[item.number].asked.owner is Owner.GIS)
    }


def _features(order: Order, source: Source) -> pd.DataFrame:
    """Return each feature once, with its requests and whatever must be done to its shape."""
    edits = order.edits_to(source)
    features = edits.drop_duplicates("key").sort_values(["old_row", "new_row"], ignore_index=True)
    asked = edits.drop_duplicates(["key", "item"])
    references = texts([reference(item) for item in order.items]).take(asked["item"].to_numpy())
    drawn = edits[((edits.action == Action.SPLIT) | edits.field.isin(_POSITIONS)) & (edits.old_row >= 0)]
    drawn = drawn.drop_duplicates(["key", "field"])
    chains = by_record(dict.fromkeys(edit for item in order.items for edit in item.edits if edit.source is source))
    where = texts([_shape_text(edit, chains[source, edit.key]) for edit in edit_list(drawn)])
    whole = {"Delete": features.new_row < 0, "New": features.old_row < 0}
    return features[["key", "old_row", "new_row"]].assign(
        request=gather(positions_in(asked.key, features.key), references, features.index, ", "),
        shape=gather(positions_in(drawn.key, features.key), where, features.index).where(
            (features.old_row >= 0) & (features.new_row >= 0), choose(features.index, whole)
        ),
    )


def _shape_text(edit: Edit, chain: list[Edit]) -> str:
    if edit.action is Action.SPLIT:
        *first, last = (f"{share:.1%}" for share in cuts(chain))
        shares = f"{', '.join(first)} and {last}" if first else last
        return f"Split at {shares} of its length, from its start"
    return "Reverse its direction" if edit.field is Field.DIRECTION else f"Snap its {edit.field} to {edit.after}"


def _edited(order: Order, source: Source) -> Iterator[_Edited]:
    features = _features(order, source)
    old_start = new_start = 0
    for old, new in zip(order.today.gis.layers[source].parts, order.corrected.gis.layers[source].parts, strict=True):
        old_rows, new_rows = (
            (features[name] - start).where(features[name].between(start, start + len(part.features) - 1), -1).to_numpy()
            for name, start, part in (("old_row", old_start, old), ("new_row", new_start, new))
        )
        is_here = (old_rows >= 0) | (new_rows >= 0)
        if is_here.any():
            yield _compared(old, new, features.assign(old_row=old_rows, new_row=new_rows)[is_here])
        old_start += len(old.features)
        new_start += len(new.features)


def _compared(old: Layer[Features], new: Layer[Features], features: pd.DataFrame) -> _Edited:
    old_rows, new_rows = (features[name].to_numpy() for name in ("old_row", "new_row"))
    before, after = (
        pa.table([taken(column, rows) for column in fields.columns], fields.column_names)
        for fields, rows in ((old.stored.as_filed, old_rows), (new.stored.as_filed, new_rows))
    )
    places = new.features[["longitude", "latitude"]].reindex(new_rows).round(7).reset_index(drop=True)
    features = features.reset_index(drop=True).join(places)
    features["fid"] = pd.Series(taken(old.stored.fids, old_rows).to_pylist(), dtype=object)
    features["id"] = old.features.id.reindex(old_rows, fill_value="").set_axis(features.index)
    features["label"] = _labels(old, old_rows)
    headers = [field.name for field in after.schema if has_text_form(field.type)]
    changed = pd.DataFrame({header: (texts(before[header]) != texts(after[header])) for header in headers})
    changed = changed.mul(new_rows >= 0, axis=0).astype(bool)
    return _Edited(old, features, before, after, changed.loc[:, changed.any()])


def _labels(layer: Layer[Features], rows: np.ndarray) -> pd.Series:
    """Return each segment's street, or each point's address, as it is today."""
    features = pick(layer.features, rows).reset_index(drop=True)
    if layer.kind == Source.ROADS:
        return features["street"]
    numbers = written_numbers(features["prefix"], features["number"], layer.hyphen_digits)
    return phrase(numbers, features["suffix"], features["street"])


def _stored(column: pa.ChunkedArray) -> pd.Series:
    """A number stays a number, so that it joins to a numeric field; anything else is text."""
    is_number = pa.types.is_integer(column.type) or pa.types.is_floating(column.type)
    return pd.Series(column.to_pylist(), dtype=object) if is_number else texts(column).astype(object)


def _free(name: str, taken_names: list[str]) -> str:
    while name.lower() in map(str.lower, taken_names):
        name += "_"
    return name


def _layer_grids(edited: _Edited) -> Iterator[Grid]:
    layer, features, before, after, changed = edited
    own_id = layer.columns.chosen.get("id")
    headers = before.column_names
    is_new = (features["old_row"] < 0).to_numpy()
    ids = {_free(layer.source.fid_header or "FID", headers): features["fid"]}
    ids |= {own_id: _stored(before[own_id])} if own_id and own_id in headers else {}
    places = {_free(name.title(), headers): features[name] for name in ("longitude", "latitude")}
    sheets = {
        layer.source.name: (ids, ~is_new & changed.any(axis=1).to_numpy()),
        f"New {layer.source.name}": (places, is_new),
    }
    for name, (first, rows) in sheets.items():
        marks = changed[rows].loc[:, changed[rows].any()]
        values = {str(header): _stored(after[header]) for header in marks.columns}
        cells = pd.DataFrame({**first, **values, _free("Request", headers): features["request"]})[rows]
        if len(cells):
            highlighted = marks.reindex(columns=cells.columns, fill_value=False).to_numpy(bool) & ~is_new[rows, None]
            yield Grid(name=name, cells=cells, widths=_widths(cells), highlighted=highlighted)


def _widths(cells: pd.DataFrame) -> list[float]:
    longest = (max(len(str(name)), *(len(str(value)) for value in column)) for name, column in cells.items())
    return [min(1.15 * length + 2, _WIDEST) for length in longest]


def _all_edits(layers: list[_Edited]) -> Iterator[Grid]:
    rows = [row for edited in layers for row in _edit_rows(edited)]
    if rows:
        headings = ["Request", "Layer", "Feature ID", "Street or address", "Field", "Stored now", "To store"]
        cells = pd.DataFrame(rows, columns=headings)
        highlighted = np.tile(cells.columns == "To store", (len(cells), 1))
        widths = [9, 15, 30, 24, 14, 20, 21]
        yield Grid(
            name="Edits", title="Edits to existing features", cells=cells, widths=widths, highlighted=highlighted
        )


def _edit_rows(edited: _Edited) -> Iterator[tuple[Any, ...]]:
    layer, features, before, after, changed = edited
    old, new = ({header: texts(table[header]).tolist() for header in changed.columns} for table in (before, after))
    marks = changed.to_numpy(bool)
    for at, feature in enumerate(features.to_dict("records")):
        lead = (feature["request"], layer.source.name, feature["id"], feature["label"])
        if feature["old_row"] < 0:
            continue
        if feature["shape"]:
            yield *lead, "(shape)", "", feature["shape"]
        for header in changed.columns[marks[at]]:
            yield *lead, header, old[header][at], new[header][at]


def _referred(order: Order) -> Iterator[Grid]:
    shown = Telephones(order.today).withheld
    rows = [
        (reference(order.items[at]), source.value, order.today.gis.layers[source].features.id[row], shown(note))
        for source in _LAYERS
        for at, row in order.referred(source).to_numpy().tolist()
        for note in [order.items[at].note or order.items[at].action]
    ]
    if rows:
        cells = pd.DataFrame(rows, columns=["Request", "Layer", "Feature ID", "Note"])
        yield Grid(name="Referred features", title="Features to look into", cells=cells, widths=[10, 12, 48, 62])
