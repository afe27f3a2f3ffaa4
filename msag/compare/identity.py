"""What makes a record the same record next month. Projects store what is made here, so none of it may change."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from msag.compare.extracts import Extract
from msag.compare.terms import Source
from parsing.columnar.keys import Description, description_text, lasting_keys
from parsing.house_numbers import with_whole_numbers

CONTENT = {
    Source.ALI: ["number", "suffix", "street", "community", "esn"],
    Source.MSAG: ["street", "low", "high", "parity", "community", "esn"],
    Source.POINTS: ["number", "suffix", "street", "community", "esn"],
}
"""What a record says, each number with its prefix. An exception holds only while this stays the same."""


def extract_keys(extract: Extract) -> pd.Series:
    """A telephone number is an ALI record's own ID. An MSAG row has none, so it is known by what it says."""
    records = extract.records
    return lasting_keys(records.phone, with_whole_numbers(records, CONTENT[extract.source]).take, _details(extract))


def extract_statements(extract: Extract) -> pd.Series:
    """Return a key for each record together with what it says."""
    said = description_text(with_whole_numbers(extract.records, ["phone", *CONTENT[extract.source]]))
    return lasting_keys(said, _details(extract))


def point_statements(points: Layer[Features]) -> pd.Series:
    """Like `extract_statements`. A point that has no ID of its own is tied to its place as well."""
    features = points.features
    content = with_whole_numbers(features, CONTENT[Source.POINTS])
    with_id = description_text(pd.concat([features.own_id, content], axis=1)).where(features.own_id != "", "")
    name_and_place, attributes = points.descriptions

    def content_and_place(rows: np.ndarray) -> pd.DataFrame:
        return pd.concat([content.take(rows), name_and_place(rows)], axis=1, ignore_index=True)

    return lasting_keys(with_id, content_and_place, attributes)


def _details(extract: Extract) -> Description:
    def describe(rows: np.ndarray) -> pd.DataFrame:
        return extract.records[["unit", "problem"]].take(rows).assign(other=extract.other_cells.take(rows))

    return describe
