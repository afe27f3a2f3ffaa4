"""From a field's values as text to the type and the width that a standard stores."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from geocoder.gis.profiles import FieldRule
from geocoder.gis.stored import WIDTH_KEY
from parsing.columnar.frames import arrow

_NUMBER = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_LARGEST_INTEGER = 2**31 - 1  # NENA-STA-006.3 §4 gives an integer four bytes
_LARGEST_SHORT = 2**15 - 1  # a field that holds more is widened, so that nothing is lost


def typed(values: pd.Series, rule: FieldRule) -> pa.Array:
    """Return values in their field's type, with null for a blank and for what is not of that type."""
    cells = arrow(values)
    if rule.type == "text":
        return pc.if_else(pc.equal(cells, ""), None, cells).cast(pa.string())
    if rule.type == "date":
        return _moments(values)
    cells = pc.utf8_trim_whitespace(cells)
    numbers = pc.if_else(pc.match_substring_regex(cells, _NUMBER), cells, None).cast(pa.float64())
    if rule.type != "integer":
        return numbers
    fits = pc.and_(pc.equal(numbers, pc.floor(numbers)), pc.less_equal(pc.abs(numbers), _LARGEST_INTEGER))
    integers = pc.if_else(fits, numbers, None).cast(pa.int32())
    is_short = rule.short and (pc.max(pc.abs(integers)).as_py() or 0) <= _LARGEST_SHORT
    return integers.cast(pa.int16()) if is_short else integers


def _moments(values: pd.Series) -> pa.Array:
    """A time without a zone is written as it stands."""
    codes, distinct = pd.factorize(values)
    moments = pd.to_datetime(distinct, errors="coerce", utc=True, format="mixed")
    return pa.array(moments, from_pandas=True).cast(pa.timestamp("ms", "UTC"), safe=False).take(codes)


def without_mandatory_nulls(fields: pa.Table, rules: dict[str, FieldRule]) -> pa.Table:
    """A template refuses a whole layer for one null in a mandatory field, so a blank there is empty text."""
    columns = [
        column.fill_null("") if (rule.type, rule.need) == ("text", "mandatory") else column
        for column, rule in zip(fields.columns, rules.values(), strict=True)
    ]
    return pa.Table.from_arrays(columns, schema=fields.schema)


def is_misfit(values: pd.Series, column: pa.Array) -> pd.Series:
    """Say which values were lost in making ``column``, for not being of its type."""
    return (values != "") & column.is_null().to_numpy(zero_copy_only=False)


def arrow_field(name: str, column: pa.Array, rule: FieldRule) -> pa.Field:
    """A value is never cut short: its field is widened, and the checks name it."""
    if rule.type != "text" or not rule.width:
        return pa.field(name, column.type)
    longest = pc.max(pc.utf8_length(column)).as_py() or 0
    return pa.field(name, column.type, metadata={WIDTH_KEY: str(max(rule.width, longest))})
