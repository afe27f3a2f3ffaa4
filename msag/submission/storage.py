"""From a field's values as text to the spelling and the type that a standard stores."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from geocoder.gis.profiles import FieldRule, Profile
from parsing.columnar.frames import arrow, per_value

_ONE_WAY = {"B": "BOTH", "FT": "FROM TO", "TF": "TO FROM"}
_KNOWN_BY_INITIAL = ("parity", "side")
_MIXED_CASE_ROLES = ("spelled", "county", "municipality")


def in_standard_spelling(values: pd.Series, profile: Profile, rule: FieldRule) -> pd.Series:
    """Write coded values as the standard does: O or ODD, FT or FROM TO, L or LEFT."""
    allowed = profile.domains.get(rule.domain)
    if isinstance(allowed, list):
        spellings = _spellings(rule.domain, allowed)
        return per_value(values, lambda value: spellings.get(_squeezed(value), value))
    if profile.upper_case and rule.role.startswith(_MIXED_CASE_ROLES):
        return values.str.upper()
    return values


def _squeezed(value: str) -> str:
    return value.upper().replace(" ", "")


def _spellings(domain: str, allowed: list[str]) -> dict[str, str]:
    spellings = {_squeezed(word): word for word in allowed}
    if domain in _KNOWN_BY_INITIAL:
        return {word[0]: word for word in allowed} | spellings
    if domain == "one_way":
        return spellings | _one_way_spellings(allowed)
    return spellings


def _one_way_spellings(allowed: list[str]) -> dict[str, str]:
    """A standard with no word for a value, as Tennessee has none for two-way, leaves it blank."""
    spellings = {}
    for short, long in _ONE_WAY.items():
        own = next((word for word in (long, short) if word in allowed), "")
        spellings[short] = own
        spellings[_squeezed(long)] = own
    return spellings


def typed(values: pd.Series, rule: FieldRule) -> pa.Array:
    """Return values in their field's type, with null for a blank and for what is not of that type."""
    if rule.type == "text":
        cells = arrow(values)
        return pc.if_else(pc.equal(cells, ""), None, cells).cast(pa.string())
    if rule.type == "date":
        moments = pd.to_datetime(values, errors="coerce", utc=True, format="mixed")
        return pa.array(moments, from_pandas=True).cast(pa.timestamp("ms", "UTC"), safe=False)
    numbers = pd.to_numeric(values, errors="coerce")
    if rule.type == "integer":
        return pa.array(numbers.where(numbers % 1 == 0), from_pandas=True).cast(pa.int64())
    return pa.array(numbers, from_pandas=True).cast(pa.float64())


def arrow_field(name: str, column: pa.Array, rule: FieldRule) -> pa.Field:
    has_width = rule.width and rule.type == "text"
    return pa.field(name, column.type, metadata={"GDAL:OGR:width": str(rule.width)} if has_width else None)
