"""Whole-column operations. Text columns use pandas' ``str`` type, with "" and never NaN for a blank."""

from collections.abc import Callable, Iterable, Mapping
from string import Formatter
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.arrays import ArrowStringArray

from parsing.columnar.buffers import blanks, checksums, holds_any, is_blank, taken, text_buffer

Frame = TypeVar("Frame", bound=pd.DataFrame)
Label = TypeVar("Label", bound=str)
_TEXT = pd.StringDtype("pyarrow", np.nan)


def _scalar(value: str) -> pa.Scalar:
    return pa.scalar(value, pa.large_string())


_BLANK = _scalar("")


def arrow(column: Any) -> pa.Array:
    """Return a column's values as one Arrow array of text."""
    values = _as_arrow(column)
    if isinstance(values, pa.ChunkedArray):
        values = values.chunk(0) if values.num_chunks == 1 else values.combine_chunks()
    if pa.types.is_timestamp(values.type):  # as UTC: to print a zone Arrow needs a database that Windows lacks
        values = values.cast(pa.timestamp(values.type.unit))
    if values.type != pa.large_string():
        values = values.cast(pa.large_string())
    return values.fill_null("") if values.null_count else values


def _as_arrow(column: Any) -> pa.Array | pa.ChunkedArray:
    if isinstance(column, pa.Array | pa.ChunkedArray):
        return column
    if isinstance(column, pd.Series | pd.Index) and isinstance(column.array, ArrowStringArray):
        return column.array.__arrow_array__()
    return pa.array(column, from_pandas=True)


def texts(values: Any, index: pd.Index | None = None) -> pd.Series:
    """Return any column as text, with "" for what is missing.

    >>> texts(pa.array([0, None], pa.timestamp("s", "A/Zone_In_No_Database"))).tolist()
    ['1970-01-01 00:00:00', '']
    """
    if index is None and isinstance(values, pd.Series):
        index = values.index
    return pd.Series(_text_array(values), index=index, copy=False)


def _text_array(values: Any) -> ArrowStringArray:
    return ArrowStringArray(arrow(values), dtype=_TEXT)  # type: ignore[call-arg]  # which the stubs lack


def encoded(column: Any) -> tuple[np.ndarray, pa.Array]:
    """Return a number for each of a column's texts, and the distinct texts in the order that they first appear.

    >>> codes, distinct = encoded(["b", "a", "b"])
    >>> codes.tolist(), distinct.to_pylist()
    ([0, 1, 0], ['b', 'a'])
    """
    values = arrow(column)
    if is_blank(values):
        return np.zeros(len(values), np.int32), values[:1]
    coded = values.dictionary_encode()
    return coded.indices.to_numpy(), coded.dictionary


def constant(value: str, index: pd.Index) -> pd.Series:
    """Return a text column with one value."""
    return texts(pa.repeat(_scalar(value), len(index)) if value else blanks(len(index)), index)


def are_repeated(column: pd.Series) -> np.ndarray:
    """Say of each text whether the column has it more than once.

    >>> are_repeated(pd.Series(["a", "b", "a"])).tolist()
    [True, False, True]
    """
    values = arrow(column)
    is_suspect = are_repeated_numbers(checksums(values))
    codes, _ = encoded(values.filter(is_suspect))
    is_suspect[is_suspect] = (np.bincount(codes) > 1)[codes]
    return is_suspect


def per_value(column: pd.Series, function: Callable[[Any], Any], dtype: Any = "str") -> pd.Series:
    """Apply ``function`` once to each distinct value.

    >>> per_value(pd.Series(["a", "b", "a"]), str.upper).tolist()
    ['A', 'B', 'A']
    """
    codes, distinct = _distinct(column)
    results = [function(value) for value in distinct]
    if dtype != "str":
        return pd.Series(pd.Series(results, dtype=dtype).array.take(codes), index=column.index, dtype=dtype)
    if results == distinct and column.dtype == _TEXT:  # clean already, so the two can share their memory
        return column.rename(None)
    as_text = pd.Series(results, dtype=_TEXT)
    if as_text.hasnans:
        return as_text.take(codes).set_axis(column.index)
    return texts(taken(arrow(as_text), codes), column.index)


def _distinct(column: pd.Series) -> tuple[np.ndarray, list[Any]]:
    if column.dtype == _TEXT and not _as_arrow(column).null_count:
        codes, distinct = encoded(column)
        return codes, distinct.to_numpy(zero_copy_only=False).tolist()
    codes, values = pd.factorize(column, use_na_sentinel=False)
    return codes, values.tolist()


def joined(columns: Iterable[pd.Series], separator: str = " ") -> pd.Series:
    """Join columns row by row, blanks included."""
    parts = list(columns)
    values = [arrow(part) for part in parts]
    if not separator:
        values = [each for each in values if not is_blank(each)] or values[:1]
    whole = pc.binary_join_element_wise(*values, _scalar(separator)) if len(values) > 1 else values[0]
    return texts(whole, parts[0].index)


def or_else(column: pd.Series, others: Any) -> pd.Series:
    """Fill a column's blanks from the same positions of another. If either has it all, nothing is copied.

    >>> or_else(pd.Series(["a", ""]), ["b", "c"]).tolist()
    ['a', 'c']
    """
    values = arrow(column)
    if is_blank(values):
        return texts(others, column.index)
    is_filled = pc.not_equal(values, _BLANK)
    if not is_filled.false_count or is_blank(fillers := arrow(others)):
        return texts(values, column.index)
    return texts(pc.if_else(is_filled, values, fillers), column.index)


def stripped(cells: pd.Series) -> pd.Series:
    return cells if are_plain_words(cells) else cells.str.strip()


def are_plain_words(cells: pd.Series) -> bool:
    """Say whether cells hold only visible ASCII signs, as IDs do. It is far quicker than any pattern.

    >>> [are_plain_words(pd.Series(["a:1", cell])) for cell in ("", "b ", "\\x7f", "é")]
    [True, False, False, False]
    """
    signs = np.frombuffer(text_buffer(arrow(cells)), np.uint8)
    return not len(signs) or bool(signs.min() >= ord("!") and signs.max() <= ord("~"))


def phrase(*columns: pd.Series, separator: str = " ") -> pd.Series:
    """Join columns row by row, leaving out blanks."""
    result = arrow(columns[0])
    for column in map(arrow, columns[1:]):
        if is_blank(column) or is_blank(result):
            result = result if is_blank(column) else column
            continue
        are_filled = pc.and_(pc.not_equal(result, _BLANK), pc.not_equal(column, _BLANK))
        result = pc.binary_join_element_wise(result, column, pc.if_else(are_filled, _scalar(separator), _BLANK))
    return texts(result, columns[0].index)


def fill(template: str, values: pd.DataFrame | Mapping[str, pd.Series]) -> pd.Series:
    """Format a sentence for every row.

    >>> fill("{n} {street}", pd.DataFrame({"n": [1], "street": ["OAK ST"]})).tolist()
    ['1 OAK ST']
    """
    index = values.index if isinstance(values, pd.DataFrame) else next(iter(values.values())).index
    parts = []
    for literal, name, _, _ in Formatter().parse(template):
        parts += [_scalar(literal), arrow(values[name])] if name else [_scalar(literal)]
    return texts(pc.binary_join_element_wise(blanks(len(index)), *parts, _BLANK), index)


def named_in(template: str) -> list[str]:
    """Return the columns that `fill` needs for a template."""
    return list(dict.fromkeys(name for _, name, _, _ in Formatter().parse(template) if name))


def choose(index: pd.Index, cases: Mapping[Label, Any], otherwise: str = "") -> pd.Series:
    """Give each row the first key whose condition holds."""
    conditions = [np.broadcast_to(np.asarray(holds, dtype=bool), len(index)) for holds in cases.values()]
    if not any(holds.any() for holds in conditions):
        return constant(otherwise, index)
    codes = np.select(conditions, list(np.arange(len(cases), dtype=np.int16)), np.int16(len(cases)))
    return texts(pa.array([*cases, otherwise], pa.large_string()).take(codes), index)


def positions_in(column: pd.Series, values: Any) -> np.ndarray:
    """Return where each of a column's texts stands in ``values``, or -1."""
    sought = arrow(column)
    found = pc.index_in(sought[:1] if is_blank(sought) else sought, value_set=arrow(values))
    return np.broadcast_to(found.fill_null(-1).to_numpy(), len(sought)).astype(np.int64)


def is_in(column: pd.Series, values: Any) -> pd.Series:
    """Like ``isin`` for texts, which pandas does slowly when there are many ``values``.

    >>> is_in(pd.Series(["a", "b"]), pd.Series(["b", "b"])).tolist()
    [False, True]
    """
    found = pc.is_in(arrow(column), value_set=arrow(values))
    return pd.Series(found.to_numpy(zero_copy_only=False), column.index, copy=False)


def substituted(column: pd.Series, sign: str, replacement: str) -> pd.Series:
    """Replace an ASCII sign that is seldom there.

    >>> substituted(pd.Series(["a|b", "c"]), "|", " ").tolist()
    ['a b', 'c']
    """
    values = arrow(column)
    return texts(pc.replace_substring(values, sign, replacement) if holds_any(values, sign) else values, column.index)


def pick(table: Frame, positions: np.ndarray | pd.Series, index: pd.Index | None = None) -> Frame:
    """Take rows by position; -1 gives a row of "", -1, NaN and False."""
    rows = np.asarray(positions, dtype=np.intp)
    columns = {name: _picked(column, rows) for name, column in table.items()}
    return cast(Frame, pd.DataFrame(columns, index=index, copy=False))


def _picked(column: pd.Series, rows: np.ndarray) -> Any:
    if column.dtype == _TEXT:
        return _text_array(taken(arrow(column), rows))
    fills = {"i": -1, "f": np.nan, "b": False}
    values = column.to_numpy() if column.dtype.kind in fills else column.array
    return pd.api.extensions.take(values, rows, allow_fill=True, fill_value=fills.get(column.dtype.kind, ""))


def replaced(column: pd.Series, positions: np.ndarray, values: pd.Series) -> pd.Series:
    """Return a column with other values at some positions.

    >>> replaced(pd.Series(["a", "b"]), np.array([1]), pd.Series(["c"])).tolist()
    ['a', 'c']
    """
    order = np.arange(len(column))
    order[positions] = len(column) + np.arange(len(positions))
    return pd.concat([column, values]).take(order).set_axis(column.index)


def number_text(numbers: pd.Series) -> pd.Series:
    """Write house numbers, with "" for a missing one."""
    return texts(numbers).where(numbers >= 0, "")


def spans(starts: np.ndarray, stops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Expand ``range(start, stop)`` for every pair, returning (which pair, value).

    >>> [a.tolist() for a in spans(np.array([5, 0]), np.array([7, 1]))]
    [[0, 0, 1], [5, 6, 0]]
    """
    counts = np.maximum(stops - starts, 0)
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def sorted_distinct(numbers: np.ndarray) -> np.ndarray:
    """Like ``np.unique``, which is several times slower.

    >>> sorted_distinct(np.array([3, 1, 3])).tolist()
    [1, 3]
    """
    ordered = np.sort(numbers)
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])


def are_repeated_numbers(numbers: np.ndarray) -> np.ndarray:
    """Like `are_repeated`, for integers of which few are."""
    ordered = np.sort(numbers)
    return pd.Series(numbers).isin(ordered[1:][ordered[1:] == ordered[:-1]]).to_numpy(copy=True)


def best_of(groups: np.ndarray, *costs: np.ndarray) -> np.ndarray:
    """Return the position of each group's cheapest member, with later costs breaking ties."""
    order = np.argsort(groups, kind="stable")  # and only the few groups of several members are sorted by cost
    is_first = np.diff(groups[order], prepend=-1) != 0
    has_rivals = ~(is_first & np.append(is_first[1:], True))
    rivals = order[has_rivals]
    order[has_rivals] = rivals[np.lexsort([np.asarray(each)[rivals] for each in (*reversed(costs), groups)])]
    return order[is_first]


def gather(groups: np.ndarray, values: pd.Series, index: pd.Index, separator: str = "; ") -> pd.Series:
    """Join each group's values in order. ``groups`` are positions in ``index``.

    >>> gather(np.array([1, 1]), pd.Series(["a", "b"]), pd.RangeIndex(2)).tolist()
    ['', 'a; b']
    """
    order = np.argsort(groups, kind="stable")
    if not len(order):
        return constant("", index)
    starts = np.cumsum(np.bincount(groups + 1, minlength=len(index) + 1))
    lists = pa.LargeListArray.from_arrays(starts, arrow(values).take(order))
    return texts(pc.binary_join(lists, pa.scalar(separator, pa.large_string())), index)


def counted(count: int, noun: str, plural: str = "") -> str:
    """Write a count with its noun.

    >>> counted(1, "fix", "fixes"), counted(1200, "record")
    ('1 fix', '1,200 records')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
