"""Checks on the county that a feature names, and on its state and country."""

import re
from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd
import shapely
from rapidfuzz import fuzz

from geocoder.gis.profiles import FieldRule, Profile
from geocoder.network.areas import Areas
from msag.checks.allowed import nearest
from msag.checks.cells import cells_under, headers_by_role, is_blank
from msag.checks.codes import Fault
from msag.checks.field_values import found_cells
from msag.checks.found import Yielded, listed
from msag.checks.survey import RuledField, Survey
from parsing import text
from parsing.columnar.frames import constant, encoded, is_in, joined, per_value, pick, texts
from resources import table

_KINDS = re.compile(r" (county|parish|city and borough|borough|census area|municipality|municipio|city|region)$", re.I)
_MISSPELLED = 90  # percent alike, which one wrong letter in a short name still is
_GAP = "\t"
_NEXT_DOOR = ("CA", "MX")


def county_name(survey: Survey) -> Yielded:
    for field in survey.fields_where(lambda rule: rule.role.startswith("county")):
        yield from _of_counties(survey, field)


def _of_counties(survey: Survey, field: RuledField) -> Yielded:
    """Judge each distinct case of a county, a state and the boundary around them once."""
    state = _beside(field, "state")
    cells = field.cells()
    written = state.cells() if state else constant("", cells.index)
    boundaries, inside = _counties_around(survey, field)
    cases, examples = _cases(encoded(cells)[0], encoded(written)[0], inside + 1)
    around = pick(boundaries, inside[examples])
    names = cells.take(examples).reset_index(drop=True)
    names = names.str.strip().mask(is_blank(names), "")
    states = per_value(
        written.take(examples).reset_index(drop=True), lambda code: _state_code(code) or survey.profile.state
    )
    is_elsewhere = (names != "") & (around["county"] != "")
    is_elsewhere &= per_value(names, _core) != per_value(around["county"], _core)
    by_name = _by_name(names, states, np.bincount(cases))
    true_states = around["state"].where((around["state"] != "") & ~is_elsewhere, by_name)
    named = joined([true_states, names], _GAP)
    suggested = per_value(named, lambda each: listed(_suggestions(survey.profile, field, *each.split(_GAP, 1))))
    repair = per_value(named, lambda each: _only_reading(survey.profile, *each.split(_GAP, 1)))

    def found(fault: Fault, its_field: RuledField, faulty: pd.Series, **facts: pd.Series) -> Yielded:
        if faulty.any():
            of_each = {name: fact.take(cases) for name, fact in facts.items()}
            yield from found_cells(fault, its_field, faulty.to_numpy()[cases], **of_each)

    yield from found(Fault.COUNTY_UNKNOWN, field, suggested != "", expected=suggested, repair=repair)
    yield from found(Fault.COUNTY_ELSEWHERE, field, is_elsewhere & (suggested == ""), expected=around["county"])
    if state:
        yield from found(Fault.STATE_ELSEWHERE, state, states != true_states, label=names, expected=true_states)
        yield from _abroad(field, state)


def _cases(*codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Number the distinct combinations of some codes. Return each row's number, and a row for each number."""
    cases = np.zeros(len(codes[0]), np.int64)
    for column in codes:
        cases = pd.factorize(cases * (int(column.max()) + 1) + column)[0]
    rows = np.empty(cases.max() + 1, np.intp)
    rows[cases] = np.arange(len(cases))
    return cases, rows


def _beside(field: RuledField, name: str) -> RuledField | None:
    """Return the field for the state or the country that goes with one for a county."""
    role = field.rule.role.replace("county", name)
    header = headers_by_role(field.layer).get(role)
    return RuledField(field.layer, header, FieldRule(role=role)) if header else None


def _abroad(field: RuledField, state: RuledField) -> Yielded:
    """A country that is no neighbor of the US is outside its domain, and found as that."""
    if country := _beside(field, "country"):
        is_next_door = per_value(country.cells(), lambda code: text.clean(code) in _NEXT_DOOR, bool)
        if is_next_door.any():
            states = per_value(state.cells(), text.clean)
            is_wrong = is_next_door & is_in(states, list(table("counties")))
            yield from found_cells(Fault.COUNTRY_ELSEWHERE, country, is_wrong, label=states)


def _state_code(written: str) -> str:
    return text.clean(written) if text.clean(written) in table("counties") else ""


def _by_name(names: pd.Series, states: pd.Series, features: np.ndarray) -> pd.Series:
    """Return the states, with the layer's usual one where only that has the county. ``features`` counts each's."""
    counts = pd.Series(features).groupby(states).sum()

    def meant(pair: str) -> str:
        state, name = pair.split(_GAP, 1)
        having = [each for each in (state, *counts.nlargest(1, keep="all").index) if _core(name) in _cores(each)]
        return having[0] if state and having else state

    return per_value(joined([states, names], _GAP), meant)


@cache
def _cores(state: str) -> frozenset[str]:
    return frozenset(map(_core, table("counties").get(state, [])))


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


def _counties_around(survey: Survey, field: RuledField) -> tuple[pd.DataFrame, np.ndarray]:
    """Return each boundary's ``county`` and ``state``, and the one that each feature lies well inside, or -1."""
    if field.layer.kind not in ("points", "roads") or not survey.has("county"):
        return pd.DataFrame({"county": texts([]), "state": texts([])}), np.full(len(field.layer.features), -1)
    layer = survey.layer("county")
    headers = headers_by_role(layer)
    blank = constant("", layer.features.index)
    readers: dict[str, Callable[[str], str]] = {"county": str.strip, "state": _state_code}
    boundaries = {
        role: per_value(cells_under(layer, headers[role]), read) if role in headers else blank
        for role, read in readers.items()
    }
    inner = Areas(shapely.buffer(survey.areas("county"), -survey.limits.zone))
    return pd.DataFrame(boundaries), inner.containing(*_places(survey, field.layer.kind))


def _places(survey: Survey, kind: str) -> tuple[np.ndarray, np.ndarray]:
    """An access point has its structure's values wherever it lies (Missouri §16.2), so it has no place here."""
    layer = survey.gis.layers[kind]
    if kind == "roads":
        return survey.gis.centerlines.position(np.arange(len(layer.features)), 0.5)
    return np.where(layer.access, np.nan, layer.features["x"]), layer.features["y"].to_numpy()
