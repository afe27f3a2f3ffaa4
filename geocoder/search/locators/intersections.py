"""The intersection locator."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from math import hypot
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.network.names import Likeness
from geocoder.search.atlas import Atlas, AtlasSides
from geocoder.search.hits import Hit, Method, as_suggestions
from geocoder.search.scores import JUNCTION_REACH, MOST_CORNERS, MOST_CROSS_STREETS, ONE_JUNCTION, name_reasons
from parsing.addresses.address import Address
from parsing.addresses.street import Street


class _Corner(NamedTuple):
    """A place where a segment of one street touches a segment of another."""

    side: int
    x: float
    y: float


def at_intersections(atlas: Atlas, readings: list[Address]) -> list[Hit]:
    """Find where two streets meet. Look-alikes of a street that exists are only suggested."""
    names = atlas.names
    hits = _meetings(atlas, readings, lambda written: names.spellings(written) or names.look_alikes(written))
    return hits or as_suggestions(_meetings(atlas, readings, names.candidates))


def _meetings(atlas: Atlas, readings: list[Address], streets: Callable[[str], list[Likeness]]) -> list[Hit]:
    hits = []
    for reading in readings:
        cross = reading.cross or Street()
        firsts = streets(reading.written)[:MOST_CROSS_STREETS]
        seconds = streets(str(cross.abbreviated()))[:MOST_CROSS_STREETS]
        for first, second in product(firsts, seconds):
            hits += _junctions(atlas, reading, first, second)
    return hits


def _junctions(atlas: Atlas, address: Address, first: Likeness, second: Likeness) -> list[Hit]:
    sides = atlas.sides
    if not sides or first.street == second.street:
        return []
    corners = _corners(sides, atlas.gis.centerlines.shapes, first.street, second.street)
    town = atlas.towns.meant(address.community)
    kept, elsewhere = town.narrow([corner.side for corner in corners], sides.towns)
    reasons = town.reasons + name_reasons(first) + name_reasons(second) + elsewhere
    label = f"{first.street} & {second.street}"
    hits = []
    for corner in _one_for_each_junction([corner for corner in corners if corner.side in kept]):
        hit = sides.hit(corner.side, Method.INTERSECTION, label=label, street=label, reasons=reasons)
        hits.append(replace(hit, x=corner.x, y=corner.y))
    return hits


def _corners(sides: AtlasSides, shapes: np.ndarray, street: str, cross_street: str) -> list[_Corner]:
    our_sides = _left_sides(sides, street)
    ours = shapes[sides.segment[our_sides]]
    theirs = shapes[sides.segment[_left_sides(sides, cross_street)]]
    one, other = shapely.STRtree(theirs).query(ours, "dwithin", JUNCTION_REACH)
    gaps = shapely.shortest_line(ours[one], theirs[other])
    places = shapely.get_coordinates(shapely.get_point(gaps, 0))
    return [_Corner(side, x, y) for side, (x, y) in zip(our_sides[one].tolist(), places.tolist(), strict=True)]


def _left_sides(sides: AtlasSides, street: str) -> np.ndarray:
    """One side stands for each of a street's segments."""
    rows = sides.index.on_street(street)
    return rows[sides.left[rows]]


def _one_for_each_junction(corners: list[_Corner]) -> list[_Corner]:
    kept: list[_Corner] = []
    for corner in corners:
        if all(hypot(corner.x - other.x, corner.y - other.y) > ONE_JUNCTION for other in kept[-MOST_CORNERS:]):
            kept.append(corner)
    return kept
