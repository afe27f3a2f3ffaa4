"""Checks on fields that repeat what a feature's other fields, or its geometry, already say."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyproj import CRS, Transformer

from geocoder.gis.profiles import find_field
from msag.checks.cells import cells_of, cells_under, is_blank, readable_headers
from msag.checks.codes import Fault
from msag.checks.field_values import found_cells
from msag.checks.found import Yielded
from msag.checks.survey import RuledField, Survey
from parsing.columnar.frames import arrow, joined, per_value, phrase, texts

_NEAR = 15.0  # meters: more than a change of datum or four decimals of a degree, and less than the next lot
_METERS_PER_DEGREE = 111_000
_DEGREE_DECIMALS = 6
_DEGREES = ("longitude", "latitude")
_NUMBER = r"\d+(?:\.\d+)?"
_ANGLE = rf"^[^\d.]*(?P<d>{_NUMBER})(?:[^\d.]+(?P<m>{_NUMBER}))?(?:[^\d.]+(?P<s>{_NUMBER}))?[^\d.]*$"
_PER_DEGREE = {"d": 1, "m": 60, "s": 3600}


def derived_fields(survey: Survey) -> Yielded:
    for field in survey.fields_where(lambda rule: rule.joins or rule.ends_id):
        if field.rule.joins:
            yield from _not_joined(field)
        if field.rule.ends_id:
            yield from _not_ending_id(field)


def _not_joined(field: RuledField) -> Yielded:
    """A unit may follow the first part, and be left out of the whole (Tennessee §1.6.1)."""
    headers = [find_field(name, readable_headers(field.layer)) for name in field.rule.joins]
    parts = [cells_under(field.layer, header).str.strip() for header in headers if header]
    if len(parts) < len(headers):
        return
    cells = field.cells().str.strip()
    made = phrase(*parts)
    are_filled = ~np.logical_or.reduce([is_blank(each) for each in (cells, *parts)])
    differs = are_filled & (cells.str.upper() != made.str.upper())
    if "unit" in field.layer.features:
        has_unit = differs & (field.layer.text("unit") != "")
        pairs = joined([cells[has_unit], parts[0][has_unit], made[has_unit]], "\t").str.upper()
        differs[has_unit] = ~per_value(pairs, _lacks_only_the_unit, bool)
    yield from found_cells(Fault.NOT_ITS_PARTS, field, differs, expected=made, label=" and ".join(field.rule.joins))


def _lacks_only_the_unit(three: str) -> bool:
    written, first, made = three.split("\t")[:3]
    rest = made.removeprefix(first)
    return written.endswith(rest) and first.startswith(written.removesuffix(rest) + " ")


def _not_ending_id(field: RuledField) -> Yielded:
    ids = cells_of(field.layer, "id").str.strip()
    has_agency = ids.str.startswith("urn:")
    if has_agency.any():
        agencies = ids.str.replace(r"^.*:", "", regex=True)
        cells = field.cells()
        differs = has_agency & ~is_blank(cells) & (agencies.str.lower() != cells.str.strip().str.lower())
        yield from found_cells(Fault.AGENCY_NOT_IN_ID, field, differs, expected=agencies)


def coordinate_fields(survey: Survey) -> Yielded:
    layer = survey.points
    examined = survey.fields_where(lambda rule: rule.role in _DEGREES or rule.axis)
    fields = [field for field in examined if field.layer is layer and _is_filled(field)]
    for field in fields:
        if field.rule.role in _DEGREES:
            true = layer.features[field.rule.role].to_numpy()
            yield from _misplaced(field, _degrees(field), true, _NEAR / _METERS_PER_DEGREE, _DEGREE_DECIMALS)
        elif field.rule.axis and survey.profile.crs:
            grid = CRS(survey.profile.crs)
            onto_grid = Transformer.from_crs(4326, grid, always_xy=True)
            x, y = onto_grid.transform(layer.features.longitude.to_numpy(), layer.features.latitude.to_numpy())
            near = _NEAR / grid.axis_info[0].unit_conversion_factor
            yield from _misplaced(field, _numbers(field), x if field.rule.axis == "x" else y, near, 0)


def _is_filled(field: RuledField) -> bool:
    stored = field.layer.stored.fields[field.header]
    return bool(stored.null_count < len(stored))


def _misplaced(field: RuledField, written: np.ndarray, true: np.ndarray, near: float, decimals: int) -> Yielded:
    is_off = ~(np.abs(written - true) <= near) & np.isfinite(true)
    if is_off.any():
        expected = texts(pa.array(np.round(true, decimals)))
        yield from found_cells(Fault.COORDINATE_DIFFERS, field, is_off & ~is_blank(field.cells()), expected=expected)


def _numbers(field: RuledField) -> np.ndarray:
    stored = field.layer.stored.fields[field.header]
    cells = pd.Series(stored.to_numpy()) if pa.types.is_floating(stored.type) else field.cells()
    return pd.to_numeric(cells, errors="coerce").to_numpy(float, na_value=np.nan)


def _degrees(field: RuledField) -> np.ndarray:
    """Read decimal degrees, or degrees and minutes with or without seconds (Tennessee §1.8.1); NaN for the rest."""
    if pa.types.is_floating(field.layer.stored.fields[field.header].type):
        return _numbers(field)
    cells = field.cells()
    parts = pc.extract_regex(arrow(cells), _ANGLE)
    numbers = {name: pc.struct_field(parts, name) for name in _PER_DEGREE}
    filled = {name: pc.if_else(pc.equal(each, ""), "0", each).cast(pa.float64()) for name, each in numbers.items()}
    angle = sum(filled[name].to_numpy(zero_copy_only=False) / parts_of for name, parts_of in _PER_DEGREE.items())
    # Minutes are written for a pilot, who takes the west for granted.
    is_west_unsaid = (field.rule.role == "longitude") & cells.str.contains(r"^[^E]*\d[^\d.E]+\d[^E]*$")
    return np.where(cells.str.contains(r"(?i)^\s*-|^\s*[SW]|[SW]\s*$") | is_west_unsaid, -angle, angle)
