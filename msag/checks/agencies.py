"""Whose each polygon is."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.layers import Layer
from geocoder.gis.profiles import find_field
from geocoder.gis.tables import Features
from msag.checks import keys
from msag.checks.cells import cells_under, readable_headers
from msag.checks.survey import Survey, once
from parsing.columnar.frames import phrase

_ROUTING_FIELDS = ("Agency_ID", "ServiceURI")  # all that tells agencies apart where there is no name (Tennessee §4.1)


def agency_names(layer: Layer[Features]) -> pd.Series:
    """Return the ESN or the agency of each polygon. One that names none stands for itself."""
    names = layer.text("esn" if layer.kind == "zones" else "name")
    headers = filter(None, (find_field(name, readable_headers(layer)) for name in _ROUTING_FIELDS))
    routes = [cells_under(layer, header).str.strip() for header in headers]
    if routes and layer.kind != "zones":
        names = names.where(names != "", _by_route(*routes))
    return names.where(names != "", "polygon " + layer.features.id)


def _by_route(first: pd.Series, *others: pd.Series) -> pd.Series:
    """Name an agency by its ID, and add its URI only where one ID has several."""
    if not others:
        return first
    uris = others[0]
    has_several = uris.str.upper().groupby(first.str.upper()).transform("nunique") > 1
    return first.mask(has_several | (first == ""), phrase(first, uris, separator=" at "))


def dissolved(areas: np.ndarray, names: pd.Series) -> pd.Series:
    """Return one shape for each name, in any letter case, labeled by that name. Missing polygons are left out."""
    is_there = ~shapely.is_missing(areas) & (names != "").to_numpy()
    spelled = keys.least(names, names.str.upper())
    shapes = areas[is_there]
    groups = pd.Series(shapes).groupby(spelled[is_there].array).indices
    unions = {name: shapely.union_all(shapes[groups[name]]) for name in sorted(map(str, groups))}
    return pd.Series(unions, dtype=object)


@once
def named_areas(survey: Survey, kind: str) -> pd.Series:
    """Return all the ground of each ESN or agency in a layer."""
    return dissolved(survey.areas(kind), agency_names(survey.layer(kind)))


def agency_areas(survey: Survey, layer: Layer[Features]) -> np.ndarray:
    """Like `named_areas`, without the names."""
    return named_areas(survey, layer.kind).to_numpy()
