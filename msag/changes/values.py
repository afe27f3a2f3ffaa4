"""A field's values as edits hold them: as they are compared, in text, with "" for a blank.

A number has its prefix with it, so an edit to ``N4120`` never applies to ``W4120``.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from geocoder.network.sides import Hand
from msag.changes.as_stored import stored_text
from msag.changes.edits import FIELDS, Field
from msag.compare.snapshot import Snapshot
from msag.compare.terms import Source
from parsing import text
from parsing.columnar.frames import constant, per_value
from parsing.columnar.keys import description_text
from parsing.house_numbers import (
    NO_HYPHENS,
    USUAL_HYPHEN_DIGITS,
    HouseNumber,
    read_number,
    read_numbers,
    written_number,
    written_numbers,
)

_NUMBERS = ("number", "low", "high", "from", "to")
_RANGE = ("from", "to", "parity")
Values = Mapping[Field, str]
"""One record's fields."""


def is_number(field: Field) -> bool:
    return field.without_hand in _NUMBERS


def prefix_role(field: Field) -> str:
    """Return the role, and the column, that has a number field's prefix."""
    return field.hand.role("prefix") if field.hand else "prefix"


def number_in(value: str) -> HouseNumber:
    """Read a number field's value. In an edit a hyphen always ends a prefix, since a suffix is a field of its own."""
    return read_number(value, USUAL_HYPHEN_DIGITS)


def field_text(field: Field, table: pd.DataFrame) -> pd.Series:
    """Return one field of some records or segments. A number is written with its prefix.

    >>> sides = pd.DataFrame({"parity_left": [text.ODD, text.UNSTATED], "prefix_left": "N", "to_left": [99, -1]})
    >>> field_text(Field.PARITY_LEFT, sides).tolist(), field_text(Field.TO_LEFT, sides).tolist()
    (['O', ''], ['N99', ''])
    """
    if field.without_hand == Field.PARITY:
        return per_value(table[field], lambda parity: text.PARITY_LETTERS.get(parity, ""))
    return written_numbers(table[prefix_role(field)], table[field]) if is_number(field) else table[field]


def as_columns(field: Field, values: pd.Series) -> dict[str, pd.Series]:
    """The reverse of `field_text`. The columns are named without their hand."""
    if field.without_hand == Field.PARITY:
        return {field.without_hand: per_value(values, text.parity, np.int64)}
    if not is_number(field):
        return {field.without_hand: values}
    read = read_numbers(values, constant("", values.index), USUAL_HYPHEN_DIGITS)
    return {field.without_hand: read["number"], "prefix": read["prefix"]}


def is_readable(field: Field, value: str, hyphen_digits: int = NO_HYPHENS) -> bool:
    """Say whether a value is one that the field can hold, in the form in which it would be read back."""
    if field in (Field.SIDES, Field.SHAPE) or field.is_as_stored or not value:
        return True
    if field.without_hand == Field.PARITY:
        return value in text.PARITY_LETTERS.values()
    if is_number(field):
        read = read_number(value, hyphen_digits)
        return value == written_number(read.prefix, read.number)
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


def values_at(
    snapshot: Snapshot, source: Source, rows: np.ndarray, as_stored: Sequence[Field] = ()
) -> list[dict[Field, str]]:
    """Return every field of the records at some positions, and of a GIS layer any that are wanted ``as_stored``."""
    table = _as_texts(snapshot, source, rows)
    columns = {field: table[field].tolist() for field in FIELDS[source]}
    besides = (field for field in as_stored if field.is_as_stored and has(source, field))
    columns |= {field: stored_text(snapshot.gis, source, field, rows) for field in besides}
    return [dict(zip(columns, record, strict=True)) for record in zip(*columns.values(), strict=True)]


def has(source: Source, field: Field) -> bool:
    """Say whether a source's records have a value for a field."""
    if field.is_position:
        return source is Source.ROADS
    return not source.is_carriers if field.header else field in FIELDS[source]


def says(record: Values, values: Values) -> bool:
    """Say whether a record has all of some values."""
    return values.items() <= record.items()


def _as_texts(snapshot: Snapshot, source: Source, rows: np.ndarray) -> pd.DataFrame:
    records = table_of(snapshot, source).filter([*FIELDS[source], *set(map(prefix_role, FIELDS[source]))])
    records = records.take(rows).reset_index(drop=True)
    return pd.DataFrame({field: field_text(field, records) for field in FIELDS[source]})


def contents(snapshot: Snapshot, source: Source, rows: np.ndarray) -> pd.Series:
    """Return all that each record says, as the one text that a split or a delete holds."""
    return description_text(_as_texts(snapshot, source, rows))


def content_of(source: Source, values: Values) -> str:
    """`contents` for one record."""
    return _content(tuple(values[field] for field in FIELDS[source]))


@lru_cache(maxsize=4096)  # since each split is played again at every change
def _content(values: tuple[str, ...]) -> str:
    return description_text(pd.DataFrame([values], dtype="str"))[0]
