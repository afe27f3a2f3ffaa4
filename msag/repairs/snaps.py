"""Moving an end that stops just short of a road, or runs just past it, onto that road."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from msag.changes.as_stored import position_texts
from msag.changes.edits import Field
from msag.checks.boundaries import AREA_KINDS
from msag.checks.codes import Fault
from msag.checks.ends import SAME_NODE
from msag.compare.terms import Source
from msag.repairs.repair import Kind, Repair, Workbench, settings

_SURELY_MEANT = 3.0  # meters, which is on the other street's pavement; a wider gap may be a real barrier
_ON_EDGE = 0.1  # meters
_LEAST_LENGTH = 4  # times the move, so that the line keeps its shape


class Snap(NamedTuple):
    finding: str
    segment: int
    at_start: bool
    target: shapely.Point
    splits: int
    """The segment whose middle it meets, or -1 if it meets a node."""


def snaps(bench: Workbench) -> list[Snap]:
    """Return the moves that have one possible target. An end that another is moved to stays where it is."""
    found = bench.found(Fault.END_NOT_SNAPPED)
    if found.empty:
        return []
    survey = bench.survey
    loose = survey.loose_ends[["segment", "x", "y", "at_start", "other", "node"]]
    tips = found[["key", "row", "x", "y"]].rename(columns={"row": "segment"}).merge(loose).drop_duplicates("key")
    nodes = survey.ends.drop_duplicates("node")
    places = shapely.STRtree(shapely.points(nodes.x, nodes.y))
    edges = _edges(bench)
    moves = []
    fixed: set[int] = set()
    for finding, segment, x, y, at_start, other, node in tips.itertuples(index=False):
        tip = shapely.Point(x, y)
        near = places.query(tip, "dwithin", survey.limits.snap)
        near = near[nodes.node.to_numpy()[near] != node]
        target = _target(bench, tip, other, places.geometries[near])
        if not target or node in fixed:
            continue
        move = Snap(finding, segment, at_start, target, -1 if len(near) else other)
        if len(near) and _is_on(edges, tip) and not _is_on(edges, target) and nodes.degree.iloc[near[0]] == 1:
            move = Snap(finding, other, bool(nodes.at_start.iloc[near[0]]), tip, -1)  # the end on the boundary is right
        if _is_certain(bench, move.segment, (segment, other), tip.distance(target)):
            fixed.update(nodes.node.to_numpy()[near].tolist())
            moves.append(move)
    return moves


def _edges(bench: Workbench) -> shapely.STRtree:
    areas = [area for kind in filter(bench.survey.has, AREA_KINDS) for area in bench.survey.areas(kind)]
    return shapely.STRtree(shapely.boundary(np.array(areas, object)))


def _is_on(edges: shapely.STRtree, place: shapely.Point) -> bool:
    return len(edges.query(place, "dwithin", _ON_EDGE)) > 0


def _target(bench: Workbench, tip: shapely.Point, other: int, nodes: np.ndarray) -> shapely.Point | None:
    line = bench.gis.centerlines.shapes[other]
    if not len(nodes):
        return line.interpolate(line.project(tip))
    return nodes[0] if len(nodes) == 1 and line.distance(nodes[0]) <= SAME_NODE else None


def _is_certain(bench: Workbench, segment: int, pair: tuple[int, int], move: float) -> bool:
    street, other_street = bench.gis.segments.street.take(pair)
    is_meant = move <= _SURELY_MEANT or (street == other_street != "")
    return is_meant and bench.can_redraw[segment] and bench.gis.centerlines.lengths[segment] >= _LEAST_LENGTH * move


def repair_snaps(bench: Workbench, moves: list[Snap]) -> Iterator[Repair]:
    if not moves:
        return
    segments = bench.values(Source.ROADS, np.array([move.segment for move in moves]), Field.START, Field.END)
    targets = position_texts(bench.gis, *shapely.get_coordinates([move.target for move in moves]).T)
    for move, (key, now), target in zip(moves, segments, targets, strict=True):
        edits = settings(Source.ROADS, key, now, {Field.START if move.at_start else Field.END: target})
        yield Repair(Kind.SNAP, Source.ROADS, move.segment, (move.finding,), edits)
