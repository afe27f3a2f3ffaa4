"""Checks on layers, fields and their values."""

import re
from collections.abc import Callable
from datetime import date
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
from pyproj import CRS

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile, find_field
from geocoder.gis.tables import Features, Inactive
from msag.checks.cells import cells_of, is_blank
from msag.checks.codes import Fault
from msag.checks.found import Yielded, found, found_in_layer, found_where, listed
from msag.checks.survey import RuledField, Survey
from parsing import text
from parsing.addresses import vocabulary as v
from parsing.columnar.frames import per_value

_STORAGE: dict[str, tuple[Callable[[pa.DataType], bool], ...]] = {
    "text": (pa.types.is_string, pa.types.is_large_string),
    "integer": (pa.types.is_integer, pa.types.is_floating),  # as shapefiles keep them
    "decimal": (pa.types.is_floating, pa.types.is_integer, pa.types.is_decimal),
    "date": (pa.types.is_temporal,),
}
_WORD_TABLES = {
    "states": v.STATE_CODES,
    "types": {word.long.upper() for word in v.TYPES.values()},
    "legacy_types": {word.short for word in v.TYPES.values()},
}
_ADDRESS_ROLES = re.compile(
    r"(legacy_|spelled_)?(number|suffix|pre_dir|pre_type|street|type|post_dir|post_mod|unit|unit_type|community.*)"
)
_HIDDEN = "^ | $|  |[\x01-\x1f\x7f\xa0\xad\u200b-\u200f\ufeff]"
_USUAL_ESN_DIGITS = 3
_DATE_LENGTH = len("2026-01-31")
_NO_DAY = date.min.toordinal()


def required_layer(survey: Survey) -> Yielded:
    for kind, rule in survey.profile.layers.items():
        if rule.required and not survey.has(kind):
            yield found_in_layer(Fault.LAYER_MISSING, kind, expected=rule.name)


def field_format(survey: Survey) -> Yielded:
    for layer in survey.layers(*survey.profile.layers):
        if absent := _absent_fields(layer, survey.profile):
            yield found_in_layer(Fault.FIELDS_MISSING, layer.kind, field=listed(absent))
        if types := _types_not_kept(layer, survey.profile):
            yield found_in_layer(
                Fault.FIELDS_MISTYPED, layer.kind, field=listed(types), expected=listed(types.values())
            )
    for field in survey.ruled_fields:
        width = field.rule.width
        if width and field.rule.type == "text":
            cells = field.cells()
            too_long = cells.str.len() > width
            yield found_where(
                Fault.VALUE_TOO_LONG, field.layer, too_long, field=field.header, value=cells, number=width
            )


def _absent_fields(layer: Layer[Features], profile: Profile) -> list[str]:
    rules = profile.layers[layer.kind].fields
    required = [name for name, rule in rules.items() if rule.need in ("mandatory", "present")]
    return [name for name in required if not find_field(name, layer.stored.fields.column_names)]


def _types_not_kept(layer: Layer[Features], profile: Profile) -> dict[str, str]:
    """Return the standard's type for each field that holds values of another."""
    stored = layer.stored.fields
    return {
        header: rule.type
        for header, rule in profile.fields_in(layer.kind, stored.column_names).items()
        if not _is_stored_as(rule.type, stored[header].type) and stored[header].null_count < len(stored)
    }


def _is_stored_as(wanted: str, stored: pa.DataType) -> bool:
    return any(is_type(stored) for is_type in _STORAGE[wanted])


def mandatory_value(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if field.rule.need == "mandatory":
            yield found_where(Fault.VALUE_MISSING, field.layer, _blanks(field), field=field.header)


def _blanks(field: RuledField) -> pd.Series | np.ndarray:
    """A number or a date is blank only if it is null, so it need not be made text."""
    stored = field.layer.stored.fields[field.header]
    if _is_stored_as("decimal", stored.type) or _is_stored_as("date", stored.type):
        return stored.is_null().to_numpy()
    return is_blank(field.cells())


def domain(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if field.rule.domain:
            allows = _domain_test(survey.profile, field.rule.domain)
            cells = field.cells()
            distinct = cells.drop_duplicates()
            refused = [value for value in distinct[~is_blank(distinct)].tolist() if not allows(value.strip())]
            outside = cells.isin(refused)
            yield found_where(Fault.VALUE_OUTSIDE_DOMAIN, field.layer, outside, field=field.header, value=cells)


def _domain_test(profile: Profile, name: str) -> Callable[[str], bool]:
    described = profile.domains[name]
    if isinstance(described, str):
        return lambda value: bool(re.fullmatch(described, value))
    if "pattern" in described and isinstance(described, dict):
        return lambda value: bool(re.fullmatch(described["pattern"], value))
    if isinstance(described, list):
        return partial(_is_among, {word.upper() for word in described})
    return partial(_is_among, {*_WORD_TABLES[described["table"]], *described.get("also", ())})


def _is_among(allowed: set[str], value: str) -> bool:
    """Two street types may stand together, as in 29th Street Court (Missouri §14)."""
    are_street_types = "STREET" in allowed
    return value.upper() in allowed or (are_street_types and allowed.issuperset(value.upper().split()))


def coordinate_system(survey: Survey) -> Yielded:
    wanted = survey.profile.crs
    for layer in survey.layers(*survey.profile.layers):
        if wanted and layer.crs and not CRS(layer.crs).to_2d().equals(wanted, ignore_axis_order=True):
            own_name = CRS(layer.crs).name
            yield found_in_layer(Fault.OTHER_COORDINATE_SYSTEM, layer.kind, value=own_name, expected=CRS(wanted).name)


def dates(survey: Survey) -> Yielded:
    for layer in survey.layers(*survey.profile.layers):
        expires = _days(layer, "expire")
        never_in_use = (expires > _NO_DAY) & (expires <= _days(layer, "effective"))
        expired = layer.features.inactive == Inactive.EXPIRED
        yield found(Fault.NEVER_IN_USE, layer, np.flatnonzero(never_in_use))
        yield found(Fault.EXPIRED, layer, np.flatnonzero(expired & ~never_in_use))


def _days(layer: Layer[Features], role: str) -> pd.Series:
    written = cells_of(layer, role).str[:_DATE_LENGTH]
    return per_value(written, lambda value: (text.day(value) or date.min).toordinal(), int)


def punctuation(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if _ADDRESS_ROLES.fullmatch(field.rule.role):
            banned = set(survey.profile.banned)
            if field.rule.role == "suffix":
                banned.discard("/")  # 1/2 needs it (Tennessee §1.3.4)
            cells = field.cells()
            marks = per_value(cells, partial(_marks_in, banned))
            yield found_where(
                Fault.BANNED_PUNCTUATION, field.layer, marks != "", field=field.header, value=cells, marks=marks
            )


def _marks_in(banned: set[str], value: str) -> str:
    return listed(sorted(banned & set(value)))


def hidden_characters(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if field.rule.type == "text":
            hidden = field.cells().str.contains(_HIDDEN)
            yield found_where(Fault.HIDDEN_CHARACTER, field.layer, hidden, field=field.header)


def esn_digits(survey: Survey) -> Yielded:
    digits = survey.profile.esn_digits or _USUAL_ESN_DIGITS
    for field in survey.ruled_fields:
        if field.rule.role.startswith("esn"):
            cells = field.cells()
            wrong = ~cells.str.fullmatch(rf"\d{{{digits}}}") & ~is_blank(cells)
            yield found_where(Fault.ESN_LENGTH, field.layer, wrong, field=field.header, value=cells, number=digits)
