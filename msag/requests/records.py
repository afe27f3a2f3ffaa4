"""Finding a record again when the very change that was asked for has altered its key."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from rapidfuzz import fuzz

from msag.changes.edits import Field
from msag.changes.values import Values, says, table_of, values_at
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Problem, Source
from msag.orders.carriers import keepers_of
from parsing.columnar.frames import constant, joined, pick

_ALIKE_NAMES = 70  # of 100; an MSAG row under a name less like this is another street's, and no slip of the carrier's
_PLACE_STEPS = 100_000  # to a degree: about a metre


class Record(NamedTuple):
    key: str
    row: int
    values: Values
    anchor: str
    keeper: str = ""
    """An MSAG row's company ID, or else its file."""


class Likeness(NamedTuple):
    """How a record can be recognized without its key."""

    anchor: str
    fixed: Values
    """The fields that nobody was asked to change."""
    streets: Collection[str]
    """Its names before and after."""


def _anchors(snapshot: Snapshot, source: Source) -> pd.Series:
    if source is Source.MSAG:
        return constant("", snapshot.records(source).index)
    if source is Source.ALI:
        return snapshot.extracts[source].records.phone
    features = snapshot.gis.layers[source].features
    if (features.own_id != "").all():
        return features.own_id
    return features.own_id.where(features.own_id != "", _places(features))


def _anchors_sought(snapshot: Snapshot, source: Source, sought: list[str]) -> pd.Series:
    """A feature that was known by its place is still found there once its layer has IDs."""
    anchors = _anchors(snapshot, source)
    if source.is_carriers or not any("," in anchor for anchor in sought):
        return anchors
    places = _places(snapshot.gis.layers[source].features)
    return anchors.mask(places.isin(sought) & ~anchors.isin(sought), places)


def _places(features: pd.DataFrame) -> pd.Series:
    steps = [
        (degrees.fillna(0) * _PLACE_STEPS).round().astype(np.int64)
        for degrees in (features.longitude, features.latitude)
    ]
    return joined(steps, ",")


def anchors_at(snapshot: Snapshot, source: Source, rows: np.ndarray) -> list[str]:
    return pick(_anchors(snapshot, source).to_frame("anchor"), rows)["anchor"].tolist()


class Records:
    """Those of a source's records that have one of some keys, or could fit one of some likenesses."""

    def __init__(
        self,
        snapshot: Snapshot,
        source: Source,
        keys: Sequence[str],
        likenesses: Sequence[Likeness],
        as_stored: Sequence[Field] = (),
    ) -> None:
        table = table_of(snapshot, source)
        anchors = _anchors_sought(snapshot, source, [likeness.anchor for likeness in likenesses])
        all_keys = snapshot.keys(source)
        streets = list({street for likeness in likenesses for street in likeness.streets})
        is_anchored = anchors.isin(list({likeness.anchor for likeness in likenesses}))
        counts = table["inactive"] == "" if source is Source.ROADS else table["problem"] != Problem.DELETE
        rows = np.flatnonzero((all_keys.isin(list(keys)) | is_anchored | table["street"].isin(streets)) & counts)
        values = values_at(snapshot, source, rows, as_stored)
        keepers = keepers_of(snapshot.extracts[source]).take(rows) if source is Source.MSAG else [""] * len(rows)
        found = zip(all_keys.take(rows), rows.tolist(), values, anchors.take(rows), keepers, strict=True)
        self._records = [Record(*each) for each in found]
        self._by_key = {record.key: record for record in self._records}
        self._grouped: dict[tuple[Field, ...], dict[tuple[str, ...], list[Record]]] = {}
        self._by_street: dict[str, list[Record]] = {}
        for record in self._records:
            self._by_street.setdefault(record.values[Field.STREET], []).append(record)

    def get(self, key: str) -> Record | None:
        return self._by_key.get(key)

    def on(self, street: str) -> list[Record]:
        return self._by_street.get(street, [])

    def saying(self, values: Values) -> list[Record]:
        return [record for record in self.on(values[Field.STREET]) if says(record.values, values)]

    def like(self, likeness: Likeness) -> list[Record]:
        fields = tuple(likeness.fixed)
        if fields not in self._grouped:
            self._grouped[fields] = {}
            for record in self._records:
                said = (record.anchor, *(record.values[field] for field in fields))
                self._grouped[fields].setdefault(said, []).append(record)
        alike = self._grouped[fields].get((likeness.anchor, *likeness.fixed.values()), [])
        return [record for record in alike if likeness.anchor or _has_a_like_name(record, likeness)]


def _has_a_like_name(record: Record, likeness: Likeness) -> bool:
    return any(fuzz.ratio(record.values[Field.STREET], street) >= _ALIKE_NAMES for street in likeness.streets)
