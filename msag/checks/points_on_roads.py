"""Checks of each point against the side of the road that should hold it (Missouri §13.6)."""

import re

import numpy as np
import pandas as pd

from geocoder.gis.profiles import find_field
from geocoder.network.sides import Hand, sided
from msag.checks.cells import cells_of, cells_under, headers_by_role, is_blank, readable_headers
from msag.checks.codes import Fault, Severity
from msag.checks.doubtful_sides import lacks_an_end
from msag.checks.found import Yielded, found, found_where
from msag.checks.held_points import entrances
from msag.checks.links import NO_LINK, differing_zones
from msag.checks.network import drawn_backwards
from msag.checks.points import addresses_of
from msag.checks.survey import Survey
from msag.compare.terms import Result
from parsing.addresses.street import standard_key
from parsing.columnar.frames import per_value, pick

_KIND_OF_PLACE = re.compile(r"^(CITY|TOWN) OF | COUNTY$|(?<=^\d{5})-?\d{4}$")


def road_agrees(survey: Survey) -> Yielded:
    """A side that holds a point's number must give it the same ESN and community, and what else the profile lists."""
    yield from differing_zones(survey)
    for name in survey.profile.checks.get("road_agrees", {}).get("also", "").split():
        if headers := _on_both_layers(survey, name):
            yield from _differing_values(survey, *headers)


def _on_both_layers(survey: Survey, name: str) -> list[str]:
    """Return the points' header for one of the standard's fields, and the roads' left and right ones; or none."""
    rule = survey.profile.layers["points"].fields.get(name)
    role = rule.role if rule else ""
    wanted = [
        (survey.points, role, name),
        (survey.roads, Hand.LEFT.role(role), f"{name}_L"),
        (survey.roads, Hand.RIGHT.role(role), f"{name}_R"),
    ]
    headers = [
        headers_by_role(layer).get(its_role) or find_field(its_name, readable_headers(layer)) or ""
        for layer, its_role, its_name in wanted
    ]
    return headers if all(headers) else []


def _differing_values(survey: Survey, header: str, left: str, right: str) -> Yielded:
    """These do not route a call, so they never block. A point beside another block may belong to that one."""
    houses = survey.houses[~survey.houses.on_other_block]
    of_sides = sided(cells_under(survey.roads, left), cells_under(survey.roads, right), survey.gis.sides)
    own = cells_under(survey.points, header).take(houses.point.to_numpy()).set_axis(houses.index).str.strip()
    theirs = of_sides.take(houses.side.to_numpy()).set_axis(houses.index).str.strip()
    differs = _is_filled(own) & _is_filled(theirs) & (per_value(own, _place_key) != per_value(theirs, _place_key))
    yield found(
        Fault.ROAD_VALUE_DIFFERS,
        survey.points,
        houses.point[differs],
        field=header,
        value=own[differs],
        expected=theirs[differs],
        other_id=survey.roads.features.id.take(houses.segment[differs].to_numpy()),
        severity=Severity.WARNING,
    )


def _is_filled(cells: pd.Series) -> pd.Series:
    return ~is_blank(cells) & (cells != "0")


def _place_key(name: str) -> str:
    """How a place is written has checks of its own."""
    return standard_key(_KIND_OF_PLACE.sub("", name.upper()))


def _have_own_findings(survey: Survey) -> np.ndarray:
    """Say which sides are themselves at fault, so that their points are not."""
    sides = survey.gis.sides
    return np.asarray(lacks_an_end(survey.roads, sides) | drawn_backwards(survey)[sides.segment.to_numpy()])


def point_on_road(survey: Survey) -> Yielded:
    layer = survey.points
    results = survey.point_results
    addresses = addresses_of(layer)
    is_placed = results.distance.notna().to_numpy()
    holders = np.where(is_placed, results.target, -1)
    in_doubt = np.flatnonzero(_have_own_findings(survey))
    is_house = is_placed & ~entrances(layer) & ~np.isin(holders, in_doubt)
    sides = pick(survey.gis.sides[["id", "hand"]], holders)
    facts = {"label": addresses, "other_id": sides["id"], "hand": sides["hand"]}
    yield found_where(Fault.POINT_ACROSS_ROAD, layer, is_house & (results.result == Result.PARITY), **facts)
    if survey.profile.checks.get("point_on_road", {}).get("only") == "parity":
        return
    yield found_where(Fault.POINT_ON_OTHER_BLOCK, layer, is_house & (results.result == Result.BLOCK), **facts)
    is_unlinked = cells_of(layer, "segment").str.strip().str.upper().isin(NO_LINK)  # a link has its own check
    is_unheld = is_unlinked & ~is_placed & (layer.features.number > 0)
    yield found_where(Fault.POINT_WITHOUT_STREET, layer, is_unheld & (results.result == Result.NAME), label=addresses)
    is_out_of_range = results.result.isin([Result.RANGE, Result.PARITY])
    yield found_where(Fault.POINT_WITHOUT_RANGE, layer, is_unheld & is_out_of_range, label=addresses)
