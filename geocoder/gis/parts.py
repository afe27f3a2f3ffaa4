"""Joining the parts of a county into one layer, whatever columns and coordinate system each has."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from geocoder.gis.layers import Layer
from geocoder.gis.stored import StoredLayer
from geocoder.gis.tables import Features
from geocoder.network.index import ZONE_FIELDS
from geocoder.network.sides import Hand
from parsing.addresses.street import Street
from parsing.columnar.frames import arrow
from parsing.recognition.columns import Columns

_DECIMALS = 5  # of a degree: about a metre


def joined_layer(parts: Sequence[Layer[Features]], table: type[Features]) -> Layer[Features]:
    """Return the parts end to end. A role's cells stand under one header: that of the first part that has it."""
    first = parts[0]
    if len(parts) == 1:
        return first
    columns = _joined_columns(parts)
    fields = _stacked([_renamed(part, columns) for part in parts])
    columns.headers = fields.column_names
    fids = pa.chunked_array([chunk for part in parts for chunk in part.stored.fids.cast(pa.int64()).chunks], pa.int64())
    names = _names(parts)

    source = replace(
        first.source,
        name=" + ".join(part.source.name for part in parts),
        member=first.source.member or first.source.name,
        companions=tuple(names[1:]),
        headers=fields.column_names,
        count=len(fids),
    )

    def division(name: str) -> Street | None:
        return next(filter(None, (part.division(name) for part in parts)), None)

    return replace(
        first,
        source=source,
        stored=StoredLayer(fields, fids, wkb=None, chords=None),
        columns=columns,
        features=table.of(_joined_features(parts, names)),
        shapes=np.concatenate([part.shapes for part in parts]),
        division=division,
        abbreviated=sum(part.abbreviated for part in parts),
        unusable=sum(part.unusable for part in parts),
        from_areas=tuple(dict.fromkeys(field for part in parts for field in part.from_areas)),
        datum_error=max((part.datum_error for part in parts if part.datum_error), default=None),
        decoded=tuple(dict.fromkeys(header for part in parts for header in part.decoded)),
        joined_from=tuple(parts),
    )


def repeated_in_parts(layer: Layer[Features]) -> int:
    """Count the features that an earlier part has too, with the same name in the same place."""
    if not layer.joined_from:
        return 0
    features = layer.features
    part_at = pd.Series(np.repeat(np.arange(len(layer.parts)), [len(part.features) for part in layer.parts]))
    likeness = [features["street"], features.longitude.round(_DECIMALS), features.latitude.round(_DECIMALS)]
    return int((part_at > part_at.groupby(likeness).transform("min")).sum())


def zones_lacking(layer: Layer[Features]) -> list[tuple[Layer[Features], str]]:
    """Return each part that has no values in a zone field that another part fills, and the field."""

    def fills(part: Layer[Features], field: str) -> bool:
        return any((part.text(role) != "").any() for role in (field, *(hand.role(field) for hand in Hand)))

    filled = [field for field in ZONE_FIELDS if layer.joined_from and fills(layer, field)]
    return [(part, field) for field in filled for part in layer.parts if not fills(part, field)]


def _names(parts: Sequence[Layer[Features]]) -> list[str]:
    short = [str(part.source) for part in parts]
    return short if len(set(short)) == len(short) else [part.source.full_name for part in parts]


def _joined_features(parts: Sequence[Layer[Features]], names: list[str]) -> pd.DataFrame:
    roles = dict.fromkeys(role for part in parts for role in part.features.columns)
    frames = []
    for part, name in zip(parts, names, strict=True):
        frame = pd.DataFrame({role: part.text(role) for role in roles}, copy=False)
        # Every part numbers its features from the start, so a number alone finds none of them.
        frames.append(frame.assign(id=frame["id"].where(frame["own_id"] != "", f"{name}:" + frame["id"])))
    return pd.concat(frames, ignore_index=True)


def _joined_columns(parts: Sequence[Layer[Features]]) -> Columns:
    columns = deepcopy(parts[0].columns)
    for at, part in enumerate(parts[1:], 1):
        for role, header in part.columns.chosen.items():
            if role not in columns:
                is_taken = header in columns.chosen.values() or any(_fills(each, header) for each in parts[:at])
                columns.choose(role, _marked(header, part) if is_taken else header, part.columns.reasons[role])
        columns.suspects |= part.columns.suspects
    return columns


def _fills(part: Layer[Features], header: str) -> bool:
    """A column of blanks or zeros may be one that only another part has had a use for."""
    return not part.stored.cells([header]).isin(["", "0"]).all(axis=None)


def _marked(header: str, part: Layer[Features]) -> str:
    return f"{header} ({part.source.name})"


def _renamed(part: Layer[Features], columns: Columns) -> dict[str, pa.ChunkedArray]:
    fields = part.stored.fields
    reserved = set(columns.chosen.values())
    renamed = {columns.chosen[role]: fields[header] for role, header in part.columns.chosen.items()}
    for header in fields.column_names:
        if header not in part.columns.chosen.values():
            is_taken = header in renamed or (header in reserved and _fills(part, header))
            renamed[_marked(header, part) if is_taken else header] = fields[header]
    return renamed


def _stacked(tables: list[dict[str, pa.ChunkedArray]]) -> pa.Table:
    """A header whose type differs between the parts becomes text, and a part that lacks it is blank there."""
    lengths = [len(next(iter(table.values()))) for table in tables]
    stacked = {}
    for header in dict.fromkeys(header for table in tables for header in table):
        own = {at: table[header] for at, table in enumerate(tables) if header in table}
        if len({column.type for column in own.values()}) > 1:
            own = {at: pa.chunked_array([arrow(column)]) for at, column in own.items()}
        stored_as = next(iter(own.values())).type
        pieces = [own[at].chunks if at in own else [pa.nulls(length, stored_as)] for at, length in enumerate(lengths)]
        stacked[header] = pa.chunked_array([chunk for chunks in pieces for chunk in chunks], stored_as)
    return pa.table(stacked)
