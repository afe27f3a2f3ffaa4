"""Edge matching: this county's boundaries against its neighbors'."""

import numpy as np
import shapely

from msag.checks.borders import MEANT_TO_MEET
from msag.checks.boundaries import found_pieces, gaps_among, pieces_of
from msag.checks.codes import Fault, Lack, Lacking, Severity
from msag.checks.found import Yielded, found_in_layer
from msag.checks.neighbours import OUTLINES, Neighbour
from msag.checks.survey import Survey


def neighbour_boundary(survey: Survey) -> Yielded:
    neighbours = [neighbour for neighbour in survey.neighbours if neighbour.areas]
    if not neighbours:
        raise Lacking(Lack.NEIGHBOUR)
    kinds = [layer.kind for layer in survey.layers(*OUTLINES)]
    for neighbour in neighbours:
        matched = {kind: _without_copies(survey, kind, areas) for kind, areas in _matched(kinds, neighbour).items()}
        near = {
            kind: theirs
            for kind, theirs in matched.items()
            if shapely.dwithin(survey.extent(kind), theirs, MEANT_TO_MEET)
        }
        for kind, theirs in near.items():
            yield from _against(survey, kind, theirs, neighbour.file)
        if not near and not shapely.is_empty(list(matched.values())).all():
            facts = {"other_label": neighbour.file, "severity": Severity.WARNING}
            yield found_in_layer(Fault.NEIGHBOUR_APART, next(iter(matched)), measure=MEANT_TO_MEET, **facts)


def _matched(kinds: list[str], neighbour: Neighbour) -> dict[str, np.ndarray]:
    """Return the neighbor's polygons for each of our layers: its own of that kind, or failing any, its outline."""
    shared = {kind: areas for kind, areas in neighbour.areas.items() if kind in kinds}
    return shared or {kinds[0]: next(iter(neighbour.areas.values()))}


def _without_copies(survey: Survey, kind: str, theirs: np.ndarray) -> shapely.Geometry:
    """A regional or statewide layer has both counties' polygons, and one polygon does not overlap itself."""
    ours = survey.areas(kind)[survey.layer(kind).active]
    if len(ours) == len(theirs) == 1:
        return theirs[0]
    their, our = shapely.STRtree(ours).query(theirs)
    hairline = survey.limits.sliver
    is_alike = (np.abs(shapely.bounds(theirs[their]) - shapely.bounds(ours[our])) <= hairline).all(axis=1)
    their, our = their[is_alike], our[is_alike]
    difference = shapely.symmetric_difference(theirs[their], ours[our])
    is_copy = shapely.is_empty(shapely.buffer(difference, -hairline / 2))
    return shapely.union_all(np.delete(theirs, their[is_copy]))


def _against(survey: Survey, kind: str, theirs: shapely.Geometry, file: str) -> Yielded:
    ours = survey.extent(kind)
    yield found_pieces(Fault.NEIGHBOUR_OVERLAP, survey, kind, pieces_of(survey, ours & theirs), other_label=file)
    gaps = gaps_among(survey, np.array([ours, theirs]), ours | theirs, MEANT_TO_MEET)
    yield found_pieces(Fault.NEIGHBOUR_GAP, survey, kind, gaps[~_is_anothers(survey, kind, gaps)], other_label=file)


def _is_anothers(survey: Survey, kind: str, gaps: np.ndarray) -> np.ndarray:
    """Ground between this county and one neighbor may be that of another."""
    others = [each.areas.get(kind, next(iter(each.areas.values()))) for each in survey.neighbours if each.areas]
    gap, _ = shapely.STRtree(np.concatenate(others)).query(shapely.point_on_surface(gaps), "within")
    return np.bincount(gap, minlength=len(gaps)) > 0
