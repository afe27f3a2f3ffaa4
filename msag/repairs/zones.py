"""Giving a point, or a side of a road, the ESN or the municipality of its polygon."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
import shapely

from geocoder.network.index import NO_ZONE
from geocoder.network.sides import Hand
from msag.changes.edits import Field
from msag.checks.cells import cells_of
from msag.checks.codes import Fault
from msag.checks.containment import ZONINGS, Zoning
from msag.checks.tables import Findings
from msag.compare.rules import nearest_segments
from msag.compare.terms import Source
from msag.diagnosis.sameness import BESIDE_ROAD
from msag.repairs.repair import Kind, Repair, Workbench, settings
from msag.ripples.rezoned_gis import sides_beside
from parsing.columnar.frames import per_value, texts

_ALONG = np.linspace(0.2, 0.8, 5)  # the shares of a stretch at which its side is probed
_AROUND = np.array([0, 1, 1j, -1, -1j])  # a point's own place, and one in each direction
_CLEARANCE = 2.0  # meters beyond the zone tolerance


class Stretches(NamedTuple):
    """Whole segments or parts of them, as shares of their lengths."""

    segment: np.ndarray
    begins: np.ndarray
    ends: np.ndarray


def repair_zones(bench: Workbench) -> Iterator[Repair]:
    for zoning in usable_zonings(bench, Source.POINTS):
        found = _about(bench, Source.POINTS, zoning.of_point, zoning.role)
        found = found[~_is_astray(bench, found.row.to_numpy())]
        if len(found):
            values = _around_points(bench, zoning, found.row.to_numpy())
            yield from _repairs(bench, Source.POINTS, found, field_of(bench, Source.POINTS, zoning.role), values)
    for zoning in usable_zonings(bench, Source.ROADS):
        for hand in Hand:
            found = _about(bench, Source.ROADS, zoning.of_road, hand.role(zoning.role))
            found = found[found.both_hands | found.hand.isin([hand, ""])]
            if len(found):
                whole = Stretches(found.row.to_numpy(), np.zeros(len(found)), np.ones(len(found)))
                field = field_of(bench, Source.ROADS, hand.role(zoning.role))
                yield from _repairs(bench, Source.ROADS, found, field, beside(bench, zoning, whole, hand))


def _is_astray(bench: Workbench, rows: np.ndarray) -> np.ndarray:
    """A point that is far from its own block may be misplaced. Its zone is then the only sign of that."""
    gis = bench.gis
    if not gis.roads or not len(rows):
        return np.zeros(len(rows), bool)
    points = gis.point_records.take(rows)
    has_block = gis.road_index.holder(points, zone=NO_ZONE) >= 0
    nearest, _ = nearest_segments(gis, points.x.to_numpy(), points.y.to_numpy(), points.street, BESIDE_ROAD)
    is_off_its_street = gis.road_index.has_street(points.street) & (nearest < 0)
    return np.where(has_block, sides_beside(bench.snapshot, points) < 0, is_off_its_street)


def usable_zonings(bench: Workbench, source: Source) -> list[Zoning]:
    """Return those for which there are polygons with values, and the layer has a field of its own."""
    survey = bench.survey
    if not survey.has(source):
        return []
    columns = survey.layer(source).columns
    return [
        zoning
        for zoning in ZONINGS
        if survey.has(zoning.kind) and zoning.area_role in survey.layer(zoning.kind).features
        if all(role in columns for role in _roles(source, zoning))
    ]


def _roles(source: Source, zoning: Zoning) -> list[str]:
    return [hand.role(zoning.role) for hand in Hand] if source is Source.ROADS else [zoning.role]


def field_of(bench: Workbench, source: Source, role: str) -> Field:
    """An ESN is written as the layer writes ESNs; a name goes into its cell as it is."""
    return Field(role) if role in list(Field) else Field.cell(bench.gis.layers[source].columns.chosen[role])


def _about(bench: Workbench, source: Source, fault: Fault, role: str) -> Findings:
    """Return the findings that a zone field is wrong, or is blank."""
    findings = bench.findings[bench.findings.kind == source]
    is_blank = (findings.fault == Fault.VALUE_MISSING) & (
        findings.field == bench.gis.layers[source].columns.chosen[role]
    )
    return findings[(findings.fault == fault) | is_blank].drop_duplicates(["row", "hand"])


def _repairs(bench: Workbench, source: Source, found: Findings, field: Field, values: list[str]) -> Iterator[Repair]:
    features = bench.values(source, found.row.to_numpy(), field)
    for (key, now), row, finding, value in zip(features, found.row.tolist(), found.key, values, strict=True):
        if value:
            yield Repair(Kind.ZONE, source, row, (finding,), settings(source, key, now, {field: value}))


def _around_points(bench: Workbench, zoning: Zoning, rows: np.ndarray) -> list[str]:
    x, y = bench.gis.address_points[["x", "y"]].to_numpy()[rows].T
    probes = (x + 1j * y)[:, np.newaxis] + _AROUND * bench.survey.limits.zone
    return _unanimous(bench, zoning, Source.POINTS, probes.real, probes.imag)


def beside(bench: Workbench, zoning: Zoning, stretches: Stretches, hand: Hand) -> list[str]:
    """Return the value of the polygon that lies along one side of each stretch; "" unless there is just one."""
    shares = stretches.begins[:, np.newaxis] + _ALONG * (stretches.ends - stretches.begins)[:, np.newaxis]
    reach = (bench.survey.limits.zone + _CLEARANCE) * (1 if hand is Hand.LEFT else -1)
    x, y = bench.gis.centerlines.position(np.repeat(stretches.segment, len(_ALONG)), shares.ravel(), reach)
    return _unanimous(bench, zoning, Source.ROADS, x.reshape(shares.shape), y.reshape(shares.shape))


def _unanimous(bench: Workbench, zoning: Zoning, source: Source, x: np.ndarray, y: np.ndarray) -> list[str]:
    """Return the one value that all the polygons have under each row of probes, as the layer spells it."""
    probes = shapely.points(np.nan_to_num(x.ravel()), np.nan_to_num(y.ravel()))
    area, probe = shapely.STRtree(probes).query(bench.survey.areas(zoning.kind), "intersects")
    names = texts(bench.survey.layer(zoning.kind).lookup(zoning.area_role)[area])
    outside = np.setdiff1d(np.arange(x.size), probe)
    seen = pd.concat(
        [
            pd.DataFrame({"row": probe // x.shape[1], "name": names}),
            pd.DataFrame({"row": outside // x.shape[1], "name": texts([zoning.outside] * len(outside))}),
        ]
    ).drop_duplicates()
    only = seen.drop_duplicates("row", keep=False).set_index("row")["name"].reindex(range(len(x)), fill_value="")
    only = only.where(np.isfinite(x).all(axis=1), "")
    spellings = _spellings(bench, zoning, source)
    return [spellings.get(zoning.compared_as(name), "" if name == zoning.outside else name) for name in only]


def _spellings(bench: Workbench, zoning: Zoning, source: Source) -> dict[str, str]:
    """Return the layer's usual spelling of each name."""
    if zoning.role == Field.ESN:
        return {}
    cells = pd.concat([cells_of(bench.gis.layers[source], role) for role in _roles(source, zoning)])
    usual_last = texts(cells[cells != ""].value_counts(ascending=True).index)
    return dict(zip(per_value(usual_last, zoning.compared_as), usual_last, strict=True))
