"""Checks on the county that a feature names."""

import re
from functools import cache

import numpy as np
import pandas as pd
import shapely
from rapidfuzz import fuzz

from geocoder.gis.profiles import Profile
from msag.checks.allowed import nearest
from msag.checks.cells import cells_under, headers_by_role, is_blank
from msag.checks.codes import Fault
from msag.checks.field_values import found_cells
from msag.checks.found import Yielded, listed
from msag.checks.survey import RuledField, Survey
from parsing import text
from parsing.columnar.frames import constant, joined, per_value
from resources import table

_KINDS = re.compile(r" (county|parish|city and borough|borough|census area|municipality|municipio|city|region)$", re.I)
_MISSPELLED = 90  # percent alike, which one wrong letter in a short name still is
_GAP = "\t"


def county_name(survey: Survey) -> Yielded:
    for field in survey.ruled_fields:
        if field.rule.role.startswith("county"):
            yield from _misnamed(survey.profile, field)
            if field.layer.kind == "points" and survey.has("county"):
                yield from _lying_elsewhere(survey, field)


def _misnamed(profile: Profile, field: RuledField) -> Yielded:
    cells = field.cells()
    named = joined([_states(profile, field), cells.str.strip().mask(is_blank(cells), "")], _GAP)
    suggested = per_value(named, lambda each: listed(_suggestions(profile, field, *each.split(_GAP, 1))))
    if (suggested != "").any():
        repair = per_value(named, lambda each: _only_reading(profile, *each.split(_GAP, 1)))
        yield from found_cells(Fault.COUNTY_UNKNOWN, field, suggested != "", expected=suggested, repair=repair)


def _states(profile: Profile, field: RuledField) -> pd.Series:
    """Return the state of each feature, or of its side of the road; the standard's own where that is no state."""
    header = headers_by_role(field.layer).get(field.rule.role.replace("county", "state"))
    written = cells_under(field.layer, header) if header else constant("", field.layer.features.index)
    return per_value(written, lambda code: text.clean(code) if text.clean(code) in table("counties") else profile.state)


@cache
def _counties(form: str, state: str) -> list[str]:
    """Return a state's counties as a standard writes them."""
    names: list[str] = table("counties").get(state, [])
    if form == "bare":
        names = [name.removesuffix(" County") for name in names]
    return names if form == "census" else [name.upper() for name in names]


def _core(name: str) -> str:
    """Return what is left of a name without its kind, its letter case and its punctuation.

    >>> _core("Saint Louis Co."), _core("ST. LOUIS city")
    ('STLOUIS', 'STLOUIS')
    """
    bare = _KINDS.sub("", re.sub(r"(?i) (co\.?|cnty)$", "", text.tidy(name)))
    return re.sub(r"\W", "", re.sub(r"^SAINT(E?) ", r"ST\1", bare.upper()))


def _suggestions(profile: Profile, field: RuledField, state: str, name: str) -> list[str]:
    """Return the counties that a wrong name is most like; none for a right one."""
    counties = _counties(profile.county_form, state)
    is_any_case = field.rule.case == "any" or profile.county_form == "bare"
    if not name or not counties or name in counties or (is_any_case and name.upper() in map(str.upper, counties)):
        return []
    if same := [county for county in counties if _core(county) == _core(name)]:
        return same
    by_core = {_core(county): county for county in counties}
    closest = [by_core[core] for core in nearest(_core(name), by_core)]
    # Counties are made and renamed, so under a national standard a well-formed name must be a near miss to be wrong.
    may_be_new = not profile.state and _KINDS.search(name) and fuzz.ratio(name, closest[0]) < _MISSPELLED
    return [] if may_be_new else closest


def _only_reading(profile: Profile, state: str, name: str) -> str:
    """St. Louis is both a county and a city, so a name is certain only if one fits it."""
    counties = _counties(profile.county_form, state)
    exact = [county for county in counties if county.upper() == name.upper()]
    fitting = exact or [county for county in counties if _core(county) == _core(name)]
    return fitting[0] if len(fitting) == 1 else ""


def _lying_elsewhere(survey: Survey, field: RuledField) -> Yielded:
    """An access point has its structure's values wherever it lies (Missouri §16.2)."""
    boundaries = survey.layer("county")
    header = headers_by_role(boundaries).get("county")
    if not header:
        return
    points = survey.points.features
    named = per_value(field.cells(), _core)
    lies_in = constant("", points.index)
    inner = shapely.buffer(survey.areas("county"), -survey.limits.zone)
    for name, area in zip(cells_under(boundaries, header).tolist(), inner, strict=True):
        rows = np.flatnonzero((named != _core(name)) & (named != ""))
        lies_in.iloc[rows[shapely.contains_xy(area, points.x.to_numpy()[rows], points.y.to_numpy()[rows])]] = name
    yield from found_cells(Fault.COUNTY_ELSEWHERE, field, ~is_blank(lies_in) & ~survey.points.access, expected=lies_in)
