"""What the houses and the next blocks say of how a segment is drawn."""

import numpy as np
import pandas as pd

from msag.checks.survey import Survey
from parsing.text import EVEN, ODD

_FEWEST_HOUSES = 2
_OFF_THE_LINE = 2.0  # meters; a house nearer than this to the centerline is on neither side


def sides_are_right(survey: Survey, doubted: np.ndarray) -> np.ndarray:
    """Return 1 for a segment whose ranges are on the right sides, -1 if they are exchanged, and 0 if nothing tells.

    Its houses are heard first. The ``doubted`` segments have no say about their neighbors.
    """
    of_houses, have_spoken = _by_houses(survey)
    return np.where(have_spoken, of_houses, _by_neighbors(survey, doubted))


def _unanimous(survey: Survey, segments: np.ndarray, votes: np.ndarray, fewest: int) -> tuple[np.ndarray, np.ndarray]:
    count = len(survey.gis.segments)
    ayes, noes = (np.bincount(segments[is_cast], minlength=count) for is_cast in (votes > 0, votes < 0))
    have_spoken = ayes + noes >= fewest
    return np.sign(ayes - noes) * (have_spoken & (ayes * noes == 0)), have_spoken


def _by_houses(survey: Survey) -> tuple[np.ndarray, np.ndarray]:
    gis = survey.gis
    if not survey.has("points"):
        return _unanimous(survey, np.zeros(0, int), np.zeros(0), _FEWEST_HOUSES)
    houses = survey.held_points
    segments = houses.segment.to_numpy()
    left = gis.centerlines.place(houses.x.to_numpy(), houses.y.to_numpy(), segments).left
    votes = np.sign(left) * (np.abs(left) > _OFF_THE_LINE) * np.where(gis.sides.left.to_numpy()[houses.side], 1, -1)
    return _unanimous(survey, segments, votes, _FEWEST_HOUSES)


def _by_neighbors(survey: Survey, doubted: np.ndarray) -> np.ndarray:
    """Odd numbers keep to their side of the street from one block to the next."""
    gis = survey.gis
    sides = gis.sides[gis.sides.low > 0]
    oddness = np.select([sides.parity == ODD, sides.parity == EVEN], [1, -1], 0)
    odd_on_left = np.where(sides.left, oddness, -oddness)
    sign = np.sign(np.bincount(sides.segment, odd_on_left, len(gis.segments)))
    ends = survey.ends[["segment", "node", "at_start"]]
    ends = ends.assign(street=gis.segments.street.array.take(ends["segment"].to_numpy()))
    pairs = ends[ends["segment"].isin(doubted)].merge(ends[~ends["segment"].isin(doubted)], on=["node", "street"])
    same_way = np.where(pairs["at_start_x"] != pairs["at_start_y"], 1, -1)
    votes = sign[pairs["segment_x"]] * sign[pairs["segment_y"]] * same_way
    return _unanimous(survey, pairs["segment_x"].to_numpy(), votes, 1)[0]


def houses_rise(survey: Survey) -> pd.Series:
    """Say, by segment and hand, whether a side has houses enough, and their numbers rise along the line."""
    houses = survey.held_points.drop_duplicates(["side", "number"]).sort_values(["side", "number"])
    rises = (houses.along.diff() > 0)[houses.side.diff() == 0].groupby(houses.side).all()
    sides = survey.gis.sides[["segment", "hand"]].take(rises.index.to_numpy())
    return rises.set_axis(pd.MultiIndex.from_frame(sides))
