"""Checks that the standard's layers and fields are there, of the right type, and filled."""

from collections.abc import Callable
from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
from pyproj import CRS

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import Profile, find_field
from geocoder.gis.tables import Features, Inactive
from msag.checks.cells import cells_of, is_blank
from msag.checks.codes import Fault
from msag.checks.field_values import found_cells, found_values, is_free_text
from msag.checks.found import Yielded, found, found_in_layer, listed
from msag.checks.road_kinds import is_unaddressed_link
from msag.checks.survey import RuledField, Survey
from msag.checks.tables import Found
from parsing import text
from parsing.columnar.frames import per_value

_STORAGE: dict[str, tuple[Callable[[pa.DataType], bool], ...]] = {
    "text": (pa.types.is_string, pa.types.is_large_string),
    "integer": (pa.types.is_integer, pa.types.is_floating),  # as shapefiles keep them
    "decimal": (pa.types.is_floating, pa.types.is_integer, pa.types.is_decimal),
    "date": (pa.types.is_temporal,),
}
_SAME_PARAMETER = 1e-6  # of its value: Esri and EPSG round a projection's constants differently
_DATE_LENGTH = len("2026-01-31")
_NO_DAY = date.min.toordinal()


def required_layer(survey: Survey) -> Yielded:
    for kind, rule in survey.profile.layers.items():
        if rule.required and not survey.has(kind):
            yield _found_missing(survey, kind)
        elif rule.exact_name and survey.has(kind):
            name = survey.layer(kind).source.name
            if name.upper() != rule.name.upper():
                yield found_in_layer(Fault.LAYER_MISNAMED, kind, value=name, expected=rule.name)


def _found_missing(survey: Survey, kind: str) -> Found:
    layer = survey.gis.layers.get(kind)
    if layer and len(layer.features):
        return found_in_layer(Fault.LAYER_NOT_IN_USE, kind, expected=listed(sorted(layer.features.inactive.unique())))
    return found_in_layer(Fault.LAYER_MISSING, kind, expected=survey.profile.layers[kind].name)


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
            values = field.values()
            too_long = values[values.str.len() > width]
            unquoted = {"value": ""} if is_free_text(field.rule) else {}
            yield from found_values(Fault.VALUE_TOO_LONG, field, too_long, number=width, **unquoted)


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
            yield from found_cells(Fault.VALUE_MISSING, field, _blanks(field) & ~_is_waived(survey, field))


def _is_waived(survey: Survey, field: RuledField) -> np.ndarray:
    """A profile may name roles that an unaddressed bridge or connector need not fill."""
    waived = survey.profile.checks.get("mandatory_value", {}).get("waived_on_links", "").split()
    if field.layer.kind == "roads" and field.rule.role in waived:
        return is_unaddressed_link(field.layer)
    return np.zeros(len(field.layer.features), bool)


def _blanks(field: RuledField) -> pd.Series | np.ndarray:
    """A number or a date is blank only if it is null, so it need not be made text."""
    stored = field.layer.stored.fields[field.header]
    if _is_stored_as("decimal", stored.type) or _is_stored_as("date", stored.type):
        return stored.is_null().to_numpy()
    return is_blank(field.cells())


def coordinate_system(survey: Survey) -> Yielded:
    wanted = survey.profile.crs
    for layer in survey.layers(*survey.profile.layers):
        if wanted and layer.crs and not _is_same_grid(CRS(layer.crs).to_2d(), CRS(wanted)):
            own_name = CRS(layer.crs).name
            yield found_in_layer(Fault.OTHER_COORDINATE_SYSTEM, layer.kind, value=own_name, expected=CRS(wanted).name)


def _is_same_grid(own: CRS, wanted: CRS) -> bool:
    """A State Plane zone has a code for each adjustment of NAD83, and another from Esri."""
    if own.equals(wanted, ignore_axis_order=True):
        return True
    if not (own.is_projected and wanted.is_projected and own.ellipsoid == wanted.ellipsoid):
        return False
    ours, theirs = _constants(own), _constants(wanted)
    return len(ours) == len(theirs) and bool(np.allclose(ours, theirs, rtol=_SAME_PARAMETER))


def _constants(grid: CRS) -> list[float]:
    parameters = grid.coordinate_operation.params if grid.coordinate_operation else []
    in_base_units = sorted(float(each.value) * each.unit_conversion_factor for each in parameters)
    return [grid.axis_info[0].unit_conversion_factor, *in_base_units]


def dates(survey: Survey) -> Yielded:
    """A profile may allow expired features to stay."""
    allows_expired = survey.profile.checks.get("dates", {}).get("expired") == "allowed"
    for layer in survey.layers(*survey.profile.layers):
        expires = _days(layer, "expire")
        never_in_use = (expires > _NO_DAY) & (expires <= _days(layer, "effective"))
        expired = layer.features.inactive == Inactive.EXPIRED
        yield found(Fault.NEVER_IN_USE, layer, np.flatnonzero(never_in_use))
        if not allows_expired:
            yield found(Fault.EXPIRED, layer, np.flatnonzero(expired & ~never_in_use))
    tomorrow = date.today().toordinal() + 1  # which it may already be in UTC
    for field in survey.ruled_fields:
        if field.rule.role == "updated":
            written = field.cells().str[:_DATE_LENGTH]
            yield from found_cells(Fault.UPDATED_IN_FUTURE, field, _ordinals(written) > tomorrow, value=written)


def _days(layer: Layer[Features], role: str) -> pd.Series:
    return _ordinals(cells_of(layer, role).str[:_DATE_LENGTH])


def _ordinals(written: pd.Series) -> pd.Series:
    return per_value(written, lambda value: (text.day(value) or date.min).toordinal(), int)
