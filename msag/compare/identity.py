"""What makes a record the same record next month. Projects store what is made here, so none of it may change."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.tables import Features
from msag.compare.extracts import Extract
from msag.compare.terms import Source
from parsing.columnar.frames import is_in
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


def extract_statements(extract: Extract, rows: pd.Index) -> pd.Series:
    """Return a key for some records, each together with what it says."""
    among = _with_rivals(extract.records.phone, rows)
    said = description_text(_content(extract.records, ["phone", *CONTENT[extract.source]], among))
    return lasting_keys(said, _within(among, _details(extract))).set_axis(among).loc[rows]


def point_statements(points: Layer[Features], rows: pd.Index) -> pd.Series:
    """Like `extract_statements`. A point that has no ID of its own is tied to its place as well."""
    among = _with_rivals(points.features.own_id, rows)
    said = _content(points.features, ["own_id", *CONTENT[Source.POINTS]], among)
    name_and_place, attributes = (_within(among, describe) for describe in points.descriptions)

    def content_and_place(at: np.ndarray) -> pd.DataFrame:
        return pd.concat([said.drop(columns="own_id").take(at), name_and_place(at)], axis=1, ignore_index=True)

    with_id = description_text(said).where(said["own_id"] != "", "")
    return lasting_keys(with_id, content_and_place, attributes).set_axis(among).loc[rows]


def _with_rivals(own_ids: pd.Series, rows: pd.Index) -> np.ndarray:
    """Return some rows and all that share their IDs, since only those can say the same."""
    return np.flatnonzero(is_in(own_ids, own_ids.loc[rows]))


def _content(table: pd.DataFrame, columns: list[str], rows: np.ndarray) -> pd.DataFrame:
    return with_whole_numbers(table[["prefix", *columns]].take(rows), columns).reset_index(drop=True)


def _within(among: np.ndarray, describe: Description) -> Description:
    """Return a description that takes positions in ``among``."""
    return lambda at: describe(among[at]).set_axis(at)


def _details(extract: Extract) -> Description:
    def describe(rows: np.ndarray) -> pd.DataFrame:
        return extract.records[["unit", "problem"]].take(rows).assign(other=extract.other_cells.take(rows))

    return describe
