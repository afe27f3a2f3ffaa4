"""A field's values as edits hold them: as they are compared, in text, with "" for a blank."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from geocoder.network.sides import Hand
from msag.changes.edits import FIELDS, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing import text
from parsing.columnar.frames import number_text, per_value
from parsing.columnar.keys import description_text

_NUMBERS = ("number", "low", "high", "from", "to")
_RANGE = ("from", "to", "parity")
Values = Mapping[Field, str]
"""One record's fields."""


def as_text(field: Field, column: pd.Series) -> pd.Series:
    """
    >>> as_text(Field.PARITY_LEFT, pd.Series([text.ODD, text.UNSTATED])).tolist()
    ['O', '']
    """
    if field.without_hand == Field.PARITY:
        return per_value(column, lambda parity: text.PARITY_LETTERS.get(parity, ""))
    return number_text(column) if field.without_hand in _NUMBERS else column


def as_column(field: Field, values: pd.Series) -> pd.Series:
    """The reverse of `as_text`."""
    if field.without_hand == Field.PARITY:
        return per_value(values, text.parity, np.int64)
    return per_value(values, text.whole_number, np.int64) if field.without_hand in _NUMBERS else values


def is_readable(field: Field, value: str) -> bool:
    """Say whether a value is one that the field can hold, in the form in which it would be read back."""
    if field in (Field.SIDES, Field.SHAPE) or not value:
        return True
    if field.without_hand == Field.PARITY:
        return value in text.PARITY_LETTERS.values()
    if field.without_hand in _NUMBERS:
        return value == str(text.whole_number(value)) and not value.startswith("-")
    return value == (text.esn(value) if field.without_hand == Field.ESN else text.clean(value))


def sides_text(segment: Values) -> str:
    """Return a segment's value of `Field.SIDES`, such as ``1-99/2-98``."""
    ranges = (f"{segment[Field.of_side('from', hand)]}-{segment[Field.of_side('to', hand)]}" for hand in Hand)
    return "/".join(ranges)


def exchanged(segment: Values) -> dict[Field, str]:
    """Return a segment with its ranges and their parities on the other sides. The zones stay."""
    across = {Field.of_side(name, hand): Field.of_side(name, hand.facing) for name in _RANGE for hand in Hand}
    return {field: segment[across.get(field, field)] for field in segment}


def table_of(snapshot: Snapshot, source: Source) -> pd.DataFrame:
    """Return the rows that a source's keys and fields belong to: its records, or for the roads their segments."""
    return snapshot.gis.segments if source is Source.ROADS else snapshot.records(source)


def values_at(snapshot: Snapshot, source: Source, rows: np.ndarray) -> list[dict[Field, str]]:
    """Return every field of the records at some positions."""
    table = _as_texts(snapshot, source, rows)
    records = zip(*(table[field].tolist() for field in FIELDS[source]), strict=True)
    return [dict(zip(FIELDS[source], record, strict=True)) for record in records]


def _as_texts(snapshot: Snapshot, source: Source, rows: np.ndarray) -> pd.DataFrame:
    records = table_of(snapshot, source)[list(FIELDS[source])].take(rows).reset_index(drop=True)
    return pd.DataFrame({field: as_text(field, records[field]) for field in FIELDS[source]})


def contents(snapshot: Snapshot, source: Source, rows: np.ndarray) -> pd.Series:
    """Return all that each record says, as the one text that a split or a delete holds."""
    return description_text(_as_texts(snapshot, source, rows))


def content_of(source: Source, values: Values) -> str:
    """`contents` for one record."""
    return description_text(pd.DataFrame([[values[field] for field in FIELDS[source]]], dtype="str"))[0]
