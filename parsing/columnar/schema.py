"""Declared tables: each column's name, type and meaning, stated once.

At run time a declared table is a plain DataFrame. To mypy it is a DataFrame with only the declared columns as
attributes, so ``sides.low`` is checked and ``sides.lo`` is an error. A column that one function adds for its own use is
written ``sides["reach"]``.

>>> class Houses(DeclaredTable):
...     number = whole("The house number, or -1.")
...     street = text("The street's legacy name.")
>>> Houses.filled(pd.DataFrame({"number": [5]})).to_dict("records")
[{'number': 5, 'street': ''}]
>>> Houses.faults(pd.DataFrame({"number": ["5"]}))
['number is str, not whole', 'street is missing']
"""

from collections.abc import Sequence
from enum import Enum, StrEnum
from typing import TYPE_CHECKING, Any, NamedTuple, Self, cast

import numpy as np
import pandas as pd

from parsing.columnar.frames import constant


class ColumnType(Enum):
    """How a column is stored, and what stands in it for a blank."""

    TEXT = "str", ""
    WHOLE = "int64", -1
    COUNT = "int64", 0
    DECIMAL = "float64", np.nan
    FLAG = "bool", False

    def __init__(self, dtype: str, blank: object) -> None:
        self.dtype = dtype
        self.blank = blank

    def blanks(self, index: pd.Index) -> pd.Series:
        if self is ColumnType.TEXT:
            return constant("", index)
        return pd.Series(np.full(len(index), self.blank, self.dtype), index, copy=False)


class Column(NamedTuple):
    stored: ColumnType
    meaning: str
    codes: type[StrEnum] | None = None
    """The values that it may hold, beside a blank."""

    def fault(self, values: pd.Series) -> str:
        """Say how some values break this declaration; "" if they do not."""
        if values.dtype != self.stored.dtype:
            return f"is {values.dtype}, not {self.stored.name.lower()}"
        if self.stored is ColumnType.TEXT and values.hasnans:
            return 'has NaN where a blank is ""'
        if self.codes and (unknown := set(values.unique()) - {"", *self.codes}):
            return f"has {sorted(unknown)}, which {self.codes.__name__} lacks"
        return ""


# Each of these declares a column, and tells mypy that the attribute is the column itself.


def text(meaning: str) -> pd.Series:
    return cast(pd.Series, Column(ColumnType.TEXT, meaning))


def code(codes: type[StrEnum], meaning: str) -> pd.Series:
    return cast(pd.Series, Column(ColumnType.TEXT, meaning, codes))


def whole(meaning: str) -> pd.Series:
    return cast(pd.Series, Column(ColumnType.WHOLE, meaning))


def count(meaning: str) -> pd.Series:
    return cast(pd.Series, Column(ColumnType.COUNT, meaning))


def decimal(meaning: str) -> pd.Series:
    return cast(pd.Series, Column(ColumnType.DECIMAL, meaning))


def flag(meaning: str) -> pd.Series:
    return cast(pd.Series, Column(ColumnType.FLAG, meaning))


if TYPE_CHECKING:

    class UndeclaredColumn:
        """What mypy takes any other attribute to be. Nothing can be done with one."""

    class _Frame(pd.DataFrame):
        def __getattr__(self, name: str) -> UndeclaredColumn: ...  # type: ignore[override, misc]

else:
    _Frame = object


class DeclaredTable(_Frame):
    """The base of every declaration. A subclass of a table has that table's columns and its own."""

    @classmethod
    def declared(cls) -> dict[str, Column]:
        attributes = {name: value for base in reversed(cls.__mro__) for name, value in vars(base).items()}
        return {name: value for name, value in attributes.items() if isinstance(value, Column)}

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Self:
        """Mark a frame as this table. It may have further columns. Under test, every such frame is validated."""
        return cast(Self, frame)

    @classmethod
    def only(cls, frame: pd.DataFrame) -> Self:
        """Return just the declared columns of a frame."""
        return cls.of(frame[list(cls.declared())])

    @classmethod
    def filled(cls, frame: pd.DataFrame) -> Self:
        """Return just the declared columns, with blanks for those that the frame lacks."""
        declared = cls.declared()
        lacking = {column.stored for name, column in declared.items() if name not in frame}
        if not lacking:
            return cls.only(frame)
        blanks = {stored: stored.blanks(frame.index) for stored in lacking}  # shared until one is written to
        columns: dict[str, Any] = {
            name: frame[name] if name in frame else blanks[column.stored] for name, column in declared.items()
        }
        return cls.of(pd.DataFrame(columns, copy=False))

    @classmethod
    def blank(cls, index: pd.Index | None = None) -> Self:
        """Return a row of blanks for each label of ``index``, or no rows."""
        return cls.filled(pd.DataFrame(index=pd.RangeIndex(0) if index is None else index))

    @classmethod
    def spread(cls, parts: Sequence[pd.DataFrame], index: pd.Index) -> Self:
        """Return a row for each label of ``index``: that of the one part which has the label, or else blanks."""
        parts = [part for part in parts if len(part)]
        if not parts:
            return cls.blank(index)
        known = pd.concat([cls.filled(part) for part in parts] + [cls.blank(pd.Index([-1]))])
        return cls.of(known.take(known.index.get_indexer(index)).set_axis(index))

    @classmethod
    def stacked(cls, parts: Sequence[Self]) -> Self:
        """Return tables end to end, numbered from 0."""
        filled = [part for part in parts if len(part)] or list(parts[:1])
        return cls.of(pd.concat(filled, ignore_index=True)) if filled else cls.blank()

    @classmethod
    def faults(cls, frame: pd.DataFrame) -> list[str]:
        """List the ways in which a frame breaks the declaration."""
        found = {
            name: column.fault(frame[name]) if name in frame else "is missing"
            for name, column in cls.declared().items()
        }
        return [f"{name} {fault}" for name, fault in found.items() if fault]


if TYPE_CHECKING:  # mypy reports this line if it ever stops rejecting an undeclared column
    DeclaredTable.blank().no_such_column.sum()  # type: ignore[attr-defined]
