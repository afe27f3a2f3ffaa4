"""Checks for points that stand somewhere else than their numbers say."""

import numpy as np
import pandas as pd
import shapely

from msag.checks import keys
from msag.checks.codes import Fault
from msag.checks.found import Fact, Yielded, found
from msag.checks.held_points import HeldPoints, one_for_each_number
from msag.checks.survey import Survey
from msag.checks.tables import Found
from parsing.columnar.frames import phrase, spans
from parsing.house_numbers import written_numbers

_CROSSINGS = 3  # two fishbones cross wherever one house stands behind another; three mean a stray
_NEIGHBORS = 200  # houses on either side by number, against which one is tried; few streets have more
_BONES_AT_ONCE = 50_000  # which bounds the memory that measuring them takes
_LONG_BONE = 50.0  # metres; a shorter one is a driveway
_TIMES_THE_USUAL = 3  # ranges wider than the houses make all of a segment's bones long, so only the odd one is tried


def _found_strays(fault: Fault, survey: Survey, strays: HeldPoints, **facts: Fact) -> Found:
    labels = phrase(written_numbers(strays.prefix, strays.number, survey.gis.hyphen_digits), strays.street)
    return found(fault, survey.points, strays.point, subject=_subjects(survey, strays), label=labels, **facts)


def _subjects(survey: Survey, strays: HeldPoints) -> pd.Series:
    """Any of the units that share a number and a spot could be the one named, so they are known by the least."""
    spot = ["side", "number", "x", "y"]
    beside = survey.houses.loc[survey.houses.side.isin(strays.side), [*spot, "point"]]
    units = strays[spot].assign(stray=np.arange(len(strays))).merge(beside, on=spot)
    least = keys.least(keys.features(survey.points, units["point"]), units["stray"])
    return least[~units["stray"].duplicated()]


def points_out_of_order(survey: Survey) -> Yielded:
    houses = survey.houses
    rows = one_for_each_number(houses, among=~houses.on_other_block.to_numpy())
    spots = pd.Series(houses.x.to_numpy()[rows] + 1j * houses.y.to_numpy()[rows])
    rows = rows[~spots.duplicated(keep=False)]  # a campus's addresses on one spot have no order
    is_stray = _is_out_of_order(survey, houses.side.to_numpy()[rows], houses.along.to_numpy()[rows])
    yield _found_strays(Fault.OUT_OF_ORDER, survey, houses.take(rows[is_stray]))


def _is_out_of_order(survey: Survey, side: np.ndarray, along_line: np.ndarray) -> np.ndarray:
    """A house is the stray if its neighbours by number are in order without it."""
    sides = survey.gis.sides
    runs_down = (sides.start > sides.end).to_numpy()[side]
    along = np.where(runs_down, -along_line, along_line)
    slack = survey.limits.zone

    def neighbours(steps: int) -> tuple[np.ndarray, np.ndarray]:
        earlier, later = np.full((2, len(along)), np.nan)
        share_a_side = side[steps:] == side[:-steps]
        np.copyto(earlier[steps:], along[:-steps], where=share_a_side)
        np.copyto(later[:-steps], along[steps:], where=share_a_side)
        return earlier, later

    before, after = neighbours(1)
    two_before, two_after = neighbours(2)
    not_between = (before <= after) & ((along < before - slack) | (along > after + slack))
    first_is_late = np.isnan(before) & (after < two_after) & (along > two_after + slack)
    last_is_early = np.isnan(after) & (two_before < before) & (along < two_before - slack)
    return not_between | first_is_late | last_is_early


def fishbones_cross(survey: Survey) -> Yielded:
    houses = survey.houses
    rows = np.sort(survey.numbered_houses)
    long = rows[_long_bones(survey, rows)]
    streets = survey.gis.road_index.codes("street")[0][houses.side.to_numpy()]
    rows = rows[np.isin(streets[rows], streets[long])]
    prefixes = pd.factorize(houses.prefix.take(rows), sort=True)[0]
    by_number = np.lexsort((houses.side.to_numpy()[rows], houses.number.to_numpy()[rows], prefixes, streets[rows]))
    tried = np.argsort(by_number)[np.searchsorted(rows, long)]
    crossed = _bones_crossed(survey, rows[by_number], streets[rows[by_number]], tried)
    is_stray = crossed >= _CROSSINGS
    yield _found_strays(Fault.FISHBONE_CROSSES, survey, houses.take(long[is_stray]), number=crossed[is_stray])


def _bones(survey: Survey, rows: np.ndarray) -> np.ndarray:
    """Return the line from each of some houses to where its number falls on the road."""
    houses = survey.houses[["side", "number", "x", "y"]].take(rows)
    ranges = survey.gis.sides[["segment", "start", "end"]].take(houses["side"].to_numpy())
    on_road = np.column_stack(survey.gis.centerlines.on_line(ranges, houses["number"]))
    return np.stack([houses[["x", "y"]].to_numpy(), on_road], axis=1)


def _long_bones(survey: Survey, rows: np.ndarray) -> np.ndarray:
    """Return the positions in ``rows`` of the houses whose bones are long enough to be tried."""
    batches = (_bones(survey, some) for some in np.array_split(rows, len(rows) // _BONES_AT_ONCE + 1))
    lengths = pd.Series(np.concatenate([np.linalg.norm(bones[:, 0] - bones[:, 1], axis=1) for bones in batches]))
    usual = lengths.groupby(survey.houses.segment.to_numpy()[rows]).transform("median")
    return np.flatnonzero((lengths > _LONG_BONE) & (lengths > _TIMES_THE_USUAL * usual))


def _bones_crossed(survey: Survey, rows: np.ndarray, streets: np.ndarray, tried: np.ndarray) -> np.ndarray:
    """Count, for each bone that is tried, the bones of its street that it crosses. ``rows`` are in order of number."""
    start = np.maximum(np.searchsorted(streets, streets[tried]), tried - _NEIGHBORS)
    stop = np.minimum(np.searchsorted(streets, streets[tried], "right"), tried + _NEIGHBORS + 1)
    one, other = spans(start, stop)
    near, at = np.unique(other, return_inverse=True)
    lines = shapely.linestrings(_bones(survey, rows[tried]))
    shapely.prepare(lines)
    crosses = shapely.crosses(lines[one], shapely.linestrings(_bones(survey, rows[near]))[at])
    return np.bincount(one[crosses], minlength=len(tried))
