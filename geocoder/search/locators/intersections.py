"""The intersection locator."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from math import hypot
from typing import NamedTuple

import numpy as np
import shapely

from geocoder.search.atlas import Atlas, AtlasSides
from geocoder.search.hits import Hit, Method, as_suggestions
from geocoder.search.houses import locality_of
from geocoder.search.leftovers import leftover_doubts, unit_doubts
from geocoder.search.locators.centerlines import confined
from geocoder.search.scores import JUNCTION_REACH, MOST_CORNERS, MOST_CROSS_STREETS, ONE_JUNCTION
from geocoder.search.streets import Meaning, Streets
from parsing.addresses.address import Address
from parsing.addresses.street import Street


class _Corner(NamedTuple):
    """A place where a segment of one street touches a segment of another."""

    side: int
    x: float
    y: float


def at_intersections(atlas: Atlas, streets: Streets, readings: list[Address]) -> list[Hit]:
    """Find where two streets meet. Look-alikes of a street that exists are only suggested."""
    hits = _meetings(atlas, readings, lambda written: streets.named(written) or streets.alike(written))
    return hits or as_suggestions(_meetings(atlas, readings, lambda name: streets.named(name) + streets.alike(name)))


def _meetings(atlas: Atlas, readings: list[Address], streets: Callable[[str], list[Meaning]]) -> list[Hit]:
    hits = []
    for reading in readings:
        cross = reading.cross or Street()
        firsts = streets(reading.written)[:MOST_CROSS_STREETS]
        seconds = streets(str(cross.abbreviated()))[:MOST_CROSS_STREETS]
        for first, second in product(firsts, seconds):
            hits += _junctions(atlas, reading, first, second)
    return hits


def _junctions(atlas: Atlas, address: Address, first: Meaning, second: Meaning) -> list[Hit]:
    sides = atlas.sides
    if not sides or first.street == second.street:
        return []
    corners = _corners(sides, atlas.gis.centerlines.shapes, first, second)
    locality = locality_of(atlas, address)
    # A junction on a boundary lies in the districts of both sides.
    rows = [row for corner in corners for row in (corner.side, corner.side + 1)]
    doubts = dict(locality.narrow(rows, sides.districts[rows]))
    kept = [corner._replace(side=corner.side + (corner.side not in doubts)) for corner in corners]
    of_words = first.reasons + second.reasons + (leftover_doubts(address, locality) or unit_doubts(address))
    label = f"{first.street} & {second.street}"
    hits = []
    for corner in _one_for_each_junction([corner for corner in kept if corner.side in doubts]):
        reasons = of_words + doubts[corner.side]
        hit = sides.hit(corner.side, Method.INTERSECTION, label=label, street=label, reasons=reasons)
        hits.append(replace(hit, x=corner.x, y=corner.y))
    return hits


def _corners(sides: AtlasSides, shapes: np.ndarray, street: Meaning, cross_street: Meaning) -> list[_Corner]:
    """Two segments may touch more than once: where they cross, and where either ends on the other."""
    our_sides = _left_sides(sides, street)
    ours = shapes[sides.segment[our_sides]]
    theirs = shapes[sides.segment[_left_sides(sides, cross_street)]]
    one, other = shapely.STRtree(theirs).query(ours, "dwithin", JUNCTION_REACH)
    ours, theirs = ours[one], theirs[other]
    nearest = shapely.get_point(shapely.shortest_line(ours, theirs), 0)
    corners: list[_Corner] = []
    for shapes_to_try in (
        nearest,
        shapely.intersection(ours, theirs),
        shapely.boundary(ours),
        shapely.boundary(theirs),
    ):
        places, pair = shapely.get_coordinates(shapes_to_try, return_index=True)
        spots = shapely.points(places)
        touches = shapely.dwithin(spots, ours[pair], JUNCTION_REACH) & shapely.dwithin(
            spots, theirs[pair], JUNCTION_REACH
        )
        corners += map(_Corner, our_sides[one[pair[touches]]].tolist(), *places[touches].T.tolist())
    return sorted(corners)


def _left_sides(sides: AtlasSides, meaning: Meaning) -> np.ndarray:
    """One side stands for each of a street's segments."""
    rows = sides.index.on_street(meaning.street)
    return np.array(confined(sides, rows[sides.left[rows]].tolist(), meaning), int)


def _one_for_each_junction(corners: list[_Corner]) -> list[_Corner]:
    kept: list[_Corner] = []
    for corner in corners:
        if all(hypot(corner.x - other.x, corner.y - other.y) > ONE_JUNCTION for other in kept[-MOST_CORNERS:]):
            kept.append(corner)
    return kept
