"""The one kind of edit, for proposed fixes and the coordinator's own changes alike.

An edit names its record by a lasting key and holds only text, so it means the same in next month's files.
"""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from functools import cache
from typing import NamedTuple

import pandas as pd

from geocoder.network.sides import Hand
from msag.compare.terms import Source
from parsing.columnar import schema
from parsing.columnar.schema import DeclaredTable

_CELL = "cell:"


class Action(StrEnum):
    SET = "set"
    INSERT = "insert"
    SPLIT = "split"
    DELETE = "delete"


class Field(StrEnum):
    """What an edit can give a value. Those before `SIDES` are columns of the records or of the segments.

    Besides these, `cell` makes a field of any column of a GIS layer, whose value is its text exactly as it is stored.
    """

    STREET = "street"
    NUMBER = "number"
    SUFFIX = "suffix"
    LOW = "low"
    HIGH = "high"
    PARITY = "parity"
    ESN = "esn"
    COMMUNITY = "community"
    STATE = "state"
    FROM_LEFT = "from_left"
    TO_LEFT = "to_left"
    PARITY_LEFT = "parity_left"
    ESN_LEFT = "esn_left"
    COMMUNITY_LEFT = "community_left"
    FROM_RIGHT = "from_right"
    TO_RIGHT = "to_right"
    PARITY_RIGHT = "parity_right"
    ESN_RIGHT = "esn_right"
    COMMUNITY_RIGHT = "community_right"
    SIDES = "sides"
    """Which way round a segment's two ranges are. They are exchanged last, so that either can be extended as well."""
    SHAPE = "shape"
    """An inserted feature's geometry, as WKT in WGS84."""
    START = "start"
    """The position of a line's first vertex."""
    END = "end"
    DIRECTION = "direction"
    """The position that a line is drawn from. Setting it to that of the other end reverses the line."""

    @classmethod
    def cell(cls, header: str) -> "Field":
        """
        >>> Field.cell("ESN_left").header, Field.cell("ESN_left").hand, Field.ESN.header
        ('ESN_left', None, '')
        """
        return cls(_CELL + header)

    @classmethod
    def _missing_(cls, value: object) -> "Field | None":
        return _cell_field(value) if isinstance(value, str) and value.startswith(_CELL) else None

    @property
    def header(self) -> str:
        """The column of a `cell`."""
        return self.removeprefix(_CELL) if self.startswith(_CELL) else ""

    @property
    def is_position(self) -> bool:
        return self in (Field.START, Field.END, Field.DIRECTION)

    @property
    def is_as_stored(self) -> bool:
        """Whether it is read from a layer as it is stored, and only for the edits that name it."""
        return self.is_position or bool(self.header)

    @classmethod
    def of_side(cls, name: str, hand: Hand) -> "Field":
        return cls(hand.role(name))

    @property
    def hand(self) -> Hand | None:
        """The side of a segment that it belongs to, if it does."""
        return next((hand for hand in Hand if self.endswith(hand.role("")) and not self.header), None)

    @property
    def without_hand(self) -> str:
        """
        >>> Field.ESN_LEFT.without_hand, Field.ESN.without_hand
        ('esn', 'esn')
        """
        return self.removesuffix(self.hand.role("")) if self.hand else self.value


@cache
def _cell_field(value: str) -> Field:
    field = str.__new__(Field, value)
    field._name_ = field._value_ = value
    return field


_ADDRESS = (Field.STREET, Field.NUMBER, Field.SUFFIX, Field.ESN, Field.COMMUNITY)
FIELDS: Mapping[Source, tuple[Field, ...]] = {
    Source.ALI: _ADDRESS,
    Source.POINTS: _ADDRESS,
    Source.MSAG: (Field.STREET, Field.LOW, Field.HIGH, Field.PARITY, Field.ESN, Field.COMMUNITY, Field.STATE),
    Source.ROADS: (Field.STREET, *(field for field in Field if field.hand)),
}
"""The fields of each source's records."""


class Edit(NamedTuple):
    """One step of a change. It applies only where ``before`` still stands."""

    source: Source
    key: str
    action: Action
    field: Field | None
    before: str
    after: str

    @classmethod
    def set(cls, source: Source, key: str, field: Field, before: str, after: str) -> "Edit":
        return cls(source, key, Action.SET, field, before, after)

    @classmethod
    def insert(cls, source: Source, key: str, values: Mapping[Field, str]) -> list["Edit"]:
        """Return the edits that make a record. ``key`` is any that its source does not have."""
        return [cls(source, key, Action.INSERT, field, "", value) for field, value in values.items()]

    @classmethod
    def delete(cls, source: Source, key: str, content: str) -> "Edit":
        """``content`` is what the record says now, from `values.contents`."""
        return cls(source, key, Action.DELETE, None, content, "")

    @classmethod
    def split(cls, source: Source, key: str, content: str, at: float) -> "Edit":
        """Split an MSAG row so that its second part starts ``at`` a number, or a segment ``at`` a share of its length.

        The first part keeps the key, and later edits know the second as `second_key`.
        """
        return cls(source, key, Action.SPLIT, None, content, f"{at:.10g}")

    @property
    def second_key(self) -> str:
        return f"{self.key}#from {self.after}"


RecordKey = tuple[Source, str]


def by_record(edits: Iterable[Edit]) -> dict[RecordKey, list[Edit]]:
    """Group edits. Those to the parts of a split go with the record that was split."""
    whole_of: dict[RecordKey, RecordKey] = {}
    grouped: dict[RecordKey, list[Edit]] = {}
    for edit in edits:
        record = whole_of.get((edit.source, edit.key), (edit.source, edit.key))
        grouped.setdefault(record, []).append(edit)
        if edit.action is Action.SPLIT:
            whole_of[edit.source, edit.second_key] = record
    return grouped


def as_stored_in(edits: Iterable[Edit]) -> list[Field]:
    """Return the cells and the positions that some edits set."""
    return [field for field in dict.fromkeys(edit.field for edit in edits) if field and field.is_as_stored]


def has_split(edits: Iterable[Edit]) -> bool:
    return any(edit.action is Action.SPLIT for edit in edits)


class Edits(DeclaredTable):
    """Edits as a table, in the order in which they apply."""

    source = schema.code(Source, "Whose record it changes.")
    key = schema.text("The record's lasting key.")
    action = schema.code(Action, "What it does to the record.")
    field = schema.text("The `Field` that it sets; blank for a split or a delete.")
    before = schema.text("The field's value before, or for a split or a delete the record's whole content.")
    after = schema.text("The field's value after, or where a split falls.")


def edit_table(edits: Iterable[Edit]) -> Edits:
    rows = [[str(value or "") for value in edit] for edit in edits]
    return Edits.of(pd.DataFrame(rows, columns=Edit._fields, dtype="str"))


def edit_list(edits: Edits) -> list[Edit]:
    rows = zip(*(edits[name].tolist() for name in Edit._fields), strict=True)
    return [
        Edit(Source(source), key, Action(action), Field(field) if field else None, before, after)
        for source, key, action, field, before, after in rows
    ]
