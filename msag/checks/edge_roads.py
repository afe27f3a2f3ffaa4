"""Edge matching: this county's road ends against its neighbors' (Tennessee §5.5, Oklahoma §2.17)."""

import numpy as np
import pandas as pd
import shapely

from msag.checks import keys
from msag.checks.borders import SHARED_NODE, Border, Roads
from msag.checks.codes import Fault, Severity
from msag.checks.found import Fact, Yielded, found_each, found_in_layer
from msag.checks.survey import Survey
from msag.checks.tables import Found
from parsing.columnar.frames import best_of, choose


def neighbour_ends(survey: Survey) -> Yielded:
    for border in survey.borders:
        yield from _along(survey, border)
    for neighbour in survey.neighbours:
        for name in neighbour.unread:
            facts = {"value": name, "subject": name, "other_label": neighbour.file, "severity": Severity.WARNING}
            yield found_in_layer(Fault.NEIGHBOUR_ROADS_UNREAD, "roads", **facts)


def _along(survey: Survey, border: Border) -> Yielded:
    """It is only advice where the neighbor must make the split, or where two streets may be unrelated."""
    ours, theirs = _unmet(border)
    facing = _facing(survey, border, ours, theirs)
    facing["is_advice"] = ~facing["same_street"] & (facing["apart"] > survey.limits.snap)
    ours[facing["our"]] = False
    theirs[facing["their"]] = False
    ours_beside = _beside_lines(survey, border.ours, ours, border.theirs)
    ours_beside["is_advice"] = ours_beside["apart"] <= SHARED_NODE
    ours[ours_beside["end"]] = False
    theirs_beside = _beside_lines(survey, border.theirs, theirs, border.ours)
    theirs_beside = theirs_beside.rename(columns={"segment": "other", "other": "segment"}).assign(is_advice=False)
    misses = pd.concat([facing, theirs_beside, ours_beside], ignore_index=True).drop_duplicates(["segment", "other"])
    touches = misses["apart"] <= SHARED_NODE
    yield _found_misses(Fault.NEIGHBOUR_END_APART, border, misses[~touches])
    yield _found_misses(Fault.NEIGHBOUR_ENDS_MIDWAY, border, misses[touches])
    yield _found_alone(survey, border, ours)


def found_across(fault: Fault, border: Border, pairs: pd.DataFrame, **facts: Fact) -> Found:
    """Make a finding on each ``segment`` of ours, naming the ``other`` of theirs and nothing else that they have."""
    roads = border.ours.layer
    other = border.theirs.layer.features.take(pairs["other"].to_numpy())
    subjects = (keys.features(roads, pairs["segment"]), keys.features(border.theirs.layer, pairs["other"]))
    return found_each(
        fault,
        roads,
        pairs["segment"],
        subject=keys.about(*subjects),
        label=roads.features.street.take(pairs["segment"].to_numpy()),
        value=other.street,
        other_id=other.id,
        other_label=border.neighbour.file,
        **facts,
    )


def _found_misses(fault: Fault, border: Border, misses: pd.DataFrame) -> Found:
    severity = choose(misses.index, {Severity.ADVICE: misses["is_advice"]})
    return found_across(fault, border, misses, severity=severity, measure=misses["apart"], x=misses["x"], y=misses["y"])


def _unmet(border: Border) -> tuple[np.ndarray, np.ndarray]:
    """Say which of our ends, and which of theirs, meet no end in either county."""
    met = border.pairs[border.pairs.apart <= SHARED_NODE]

    def unmet(roads: Roads, meeting: pd.Series) -> np.ndarray:
        ends = roads.ends
        return ((ends.degree == 1) & (ends.leader == ends.segment) & ~ends.index.isin(meeting)).to_numpy(copy=True)

    return unmet(border.ours, met.our), unmet(border.theirs, met.their)


def _facing(survey: Survey, border: Border, ours: np.ndarray, theirs: np.ndarray) -> pd.DataFrame:
    """Pair ends that were meant to meet. A street may change its name at the line, but then its ends must be near."""
    pairs = border.pairs
    is_near = pairs.apart <= survey.limits.zone
    both_unmet = ours[pairs.our] & theirs[pairs.their] & (is_near | (pairs.same_street & _are_next(border)))
    one_unmet = (ours[pairs.our] | theirs[pairs.their]) & pairs.same_street & is_near & _are_next(border)
    pairs = pairs[both_unmet | one_unmet].reset_index(drop=True)
    for side in ("our", "their"):
        pairs = pairs.take(best_of(pairs[side].to_numpy(), ~pairs.same_street.to_numpy(), pairs.apart.to_numpy()))
    ends = border.ours.ends[["segment", "x", "y"]].take(pairs.our.to_numpy()).set_axis(pairs.index)
    return pairs.join(ends).assign(other=border.theirs.ends.segment.to_numpy()[pairs.their])


def _are_next(border: Border) -> np.ndarray:
    """Say of each pair whether both are the nearer end of their segment. The far end of a short one is a dead end."""
    pairs = border.pairs
    segments = [border.ours.ends.segment.to_numpy()[pairs.our], border.theirs.ends.segment.to_numpy()[pairs.their]]
    return (pairs.apart == pairs.apart.groupby(segments).transform("min")).to_numpy()


def _beside_lines(survey: Survey, roads: Roads, is_unmet: np.ndarray, others: Roads) -> pd.DataFrame:
    """Return each ``end`` that stops on or just short of an ``other`` line, or past it, and how far ``apart``."""
    ends = roads.ends[is_unmet]
    tips = shapely.points(ends.x, ends.y)
    tip, other = others.gis.centerlines.tree.query(tips, "dwithin", max(survey.limits.snap, SHARED_NODE))
    segment = ends.segment.to_numpy()[tip]
    apart = shapely.distance(tips[tip], others.layer.shapes[other])
    is_stub = roads.gis.centerlines.lengths[segment] <= apart + SHARED_NODE
    found = ends[["segment", "x", "y"]].take(tip).assign(end=ends.index[tip], other=other, apart=apart)
    found = found[others.layer.active[other] & ~is_stub]
    return found.take(best_of(found["end"].to_numpy(), found["apart"].to_numpy()))


def _found_alone(survey: Survey, border: Border, is_unmet: np.ndarray) -> Found:
    """An end on the neighbor's boundary, with none of its roads near, may truly be a dead end."""
    roads = border.ours.layer
    areas = next(iter(border.neighbour.areas.values()), np.empty(0, object))
    ends = border.ours.ends[is_unmet]
    edge = shapely.boundary(shapely.union_all(areas))
    shapely.prepare(edge)
    ends = ends[shapely.dwithin(edge, shapely.points(ends.x, ends.y), survey.limits.boundary)]
    return found_each(
        Fault.NEIGHBOUR_END_ALONE,
        roads,
        ends.segment,
        subject=keys.about(keys.features(roads, ends.segment), ends.at_start),
        label=roads.features.street.take(ends.segment.to_numpy()),
        other_label=border.neighbour.file,
        severity=Severity.ADVICE,
        x=ends.x,
        y=ends.y,
    )
