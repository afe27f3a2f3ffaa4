"""Edits: a new value for one field of one row. A fix is the edits that share an ``action``."""

from typing import Any

import numpy as np
import pandas as pd

from msag.compare.snapshot import County
from parsing.columnar.frames import constant, texts

TEXT_FIELDS = ("street", "suffix", "esn", "community")
NUMBER_FIELDS = ("low", "high", "parity", "left")
ADD = "add"  # the field of an edit that makes a new point exist
_COLUMNS = {
    "action": "str", "kind": "str", "table": "str", "row": np.int64, "field": "str", "text": "str", "value": np.int64,
    "old": "str", "new": "str", "safe": bool, "evidence": "str",
}  # fmt: skip


def propose(kind: str, table: str, field: str, rows: Any, values: Any, about: pd.DataFrame) -> pd.DataFrame:
    """Make one edit per row. ``about`` has each one's ``action``, ``old``, ``new``, ``safe`` and ``evidence``."""
    about = about[["action", "old", "new", "safe", "evidence"]].reset_index(drop=True)
    is_text = field in TEXT_FIELDS
    return about.assign(
        kind=constant(kind, about.index),
        table=constant(table, about.index),
        field=constant(field, about.index),
        row=np.asarray(rows, np.int64),
        text=texts(values, about.index) if is_text else constant("", about.index),
        value=0 if is_text else np.asarray(values, np.int64),
    )


def combine(edits: list[pd.DataFrame]) -> pd.DataFrame:
    empty = pd.DataFrame({name: pd.Series(dtype=dtype) for name, dtype in _COLUMNS.items()})
    return pd.concat([empty, *(each for each in edits if len(each))], ignore_index=True)[list(_COLUMNS)].astype(
        _COLUMNS
    )


def edited(frame: pd.DataFrame, edits: pd.DataFrame, positions: np.ndarray | None = None) -> pd.DataFrame:
    """Return a copy of a table with edits applied, at their ``row`` or at the given positions."""
    positions = edits.row.to_numpy() if positions is None else positions
    changes = {}
    for field in (*TEXT_FIELDS, *NUMBER_FIELDS):
        mine = (edits.field == field).to_numpy()
        if not mine.any():
            continue
        order = np.arange(len(frame))
        order[positions[mine]] = len(frame) + np.arange(mine.sum())
        values = edits.text[mine] if field in TEXT_FIELDS else edits.value[mine].astype(frame[field].dtype)
        changes[field] = pd.concat([frame[field], values]).take(order).set_axis(frame.index)
    return frame.assign(**changes)


def edited_records(county: County, source: str, edits: pd.DataFrame) -> pd.DataFrame:
    """Return a source's rows with its share of ``edits`` applied. A carrier's ESN keeps the width it is written in."""
    own = edits[(edits.table == source) & (edits.field != ADD)]
    records = edited(county.records(source), own)
    rows = own.row[own.field == "esn"].to_numpy()
    if "esn_written" in records and len(rows):
        digits = county.gis.esn_digits
        pairs = zip(records.esn_written.iloc[rows].tolist(), records.esn.iloc[rows].tolist(), strict=True)
        written = [
            old[:-digits] + new.zfill(digits)
            if digits and old.isdigit()
            else new.zfill(len(old) if old.startswith("0") else 3)
            for old, new in pairs
        ]
        records["esn_written"] = records.esn_written.mask(records.index.isin(rows), texts(written, pd.Index(rows)))
    return records
