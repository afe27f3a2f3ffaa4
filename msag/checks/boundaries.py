"""Checks on boundaries, and on features against them."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SERVICES, TITLES, only_layer
from geocoder.gis.layers import Layer
from geocoder.gis.reading import read_layer
from geocoder.gis.sources import discover
from msag.checks.survey import WARNING, Findings, Lacking, Survey
from parsing.addresses.street import standard_key
from parsing.columnar.frames import fill, gather, per_value, pick, texts
from parsing.tables.fingerprints import Shelf

_ROUTING = (*SERVICES, "provisioning", "zones")
_AREAS = (*_ROUTING, "municipalities", "county")
_NEIGHBOUR_GAP = 100.0  # metres; two boundaries farther apart than this are not meant to meet
_RING = np.exp(2j * np.pi * np.arange(8) / 8)


def _pieces(survey: Survey, shape: Any) -> np.ndarray:
    """Return the parts of a shape that are thicker than a sliver."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    parts = parts[shapely.area(parts) > 0]
    return parts[~shapely.is_empty(shapely.buffer(parts, -survey.limits.sliver / 2))]


def _report(
    survey: Survey, layer: Layer, pieces: np.ndarray, template: str, rows: Any = None, severity: str = ""
) -> pd.DataFrame:
    sizes = [f"{area / 4046.86:,.1f} acres" if area > 4046.86 else f"{area:,.0f} m²" for area in shapely.area(pieces)]
    places = shapely.bounds(shapely.point_on_surface(pieces))[:, :2].T
    return survey.found(
        layer,
        np.full(len(pieces), -1) if rows is None else rows,
        [template.replace("{size}", size) for size in sizes],
        places,
        severity,
    )


def boundary_overlap(survey: Survey) -> Findings:
    for layer in survey.layers(*_AREAS):
        areas = survey.areas(layer.kind)
        cores = shapely.buffer(areas, -survey.limits.sliver / 2, quad_segs=1)
        one, other = shapely.STRtree(cores).query(cores, "intersects")
        # Missouri §13.3: only overlaps in the layers that route calls are critical.
        critical = layer.kind in (*SERVICES, "provisioning") or (
            layer.kind == "zones" and "zones" in survey.profile.layers
        )
        for first, second in zip(one[one < other], other[one < other], strict=True):
            overlap = np.array([shapely.intersection(areas[first], areas[second])])
            yield _report(
                survey,
                layer,
                overlap,
                f"It overlaps polygon {layer.features.id[first]} by {{size}}.",
                [second],
                "" if critical else WARNING,
            )


def boundary_coverage(survey: Survey) -> Findings:
    whole = survey.extent("provisioning")
    for layer in survey.layers(*SERVICES):
        yield _report(
            survey,
            layer,
            _pieces(survey, whole - survey.extent(layer.kind)),
            "{size} of the provisioning boundary has no polygon in this layer.",
        )


def _gaps(survey: Survey, areas: np.ndarray, union: Any, width: float) -> np.ndarray:
    """Return holes among polygons, and slits between them that are open at an end."""
    closed = union.buffer(width / 2, join_style="mitre").buffer(-width / 2, join_style="mitre")
    filled = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(closed))))
    thin = survey.limits.sliver / 2  # rounding leaves hairlines along edges, which are shaved off each gap
    pieces = _pieces(survey, (filled - union).buffer(-thin, join_style="mitre").buffer(thin, join_style="mitre"))
    touching = np.bincount(
        shapely.STRtree(areas).query(pieces, "dwithin", survey.limits.sliver)[0], minlength=len(pieces)
    )
    enclosed = shapely.length(
        shapely.intersection(shapely.boundary(pieces), union.buffer(thin + 0.01))
    ) / shapely.length(pieces)
    return pieces[(touching > 1) & (enclosed > 0.9)]


def boundary_gap(survey: Survey) -> Findings:
    provisioning = survey.gis.layers.get("provisioning")
    for layer in survey.layers(*_ROUTING, "county"):
        pieces = _gaps(survey, survey.areas(layer.kind), survey.extent(layer.kind), 2 * survey.limits.zone)
        if (
            provisioning and provisioning.active.any() and layer.kind != "provisioning"
        ):  # another agency's enclave is no gap
            pieces = pieces[shapely.intersects(shapely.point_on_surface(pieces), survey.extent("provisioning"))]
        yield _report(survey, layer, pieces, "There is a gap of {size} between polygons.")


def outer_boundary(survey: Survey) -> Findings:
    psap = survey.extent("psap")
    for layer in survey.layers("law", "fire", "ems"):
        extent = survey.extent(layer.kind)
        yield _report(survey, layer, _pieces(survey, extent - psap), "{size} lies outside the PSAP boundary.")
        yield _report(
            survey,
            layer,
            _pieces(survey, psap - extent),
            "{size} of the PSAP boundary has no polygon in this layer.",
        )


def neighbour_boundary(survey: Survey) -> Findings:
    layer, ours = survey.layer("psap"), survey.extent("psap")
    if not survey.options.neighbours:
        raise Lacking("a neighbour's PSAP boundary")
    for path in survey.options.neighbours:
        shapes = read_layer(
            "psap", only_layer("psap", discover(path, Shelf()), path.name), Shelf(), {}, None, survey.gis.files.crs
        ).shapes
        theirs = shapely.union_all(
            shapely.make_valid(shapely.transform(shapes, survey.gis.ground.metres, interleaved=False))
        )
        yield _report(
            survey, layer, _pieces(survey, ours & theirs), f"It overlaps the neighbour in {path.name} by {{size}}."
        )
        gaps = _gaps(survey, np.array([ours, theirs]), ours | theirs, _NEIGHBOUR_GAP)
        yield _report(survey, layer, gaps, f"There is a gap of {{size}} between it and the neighbour in {path.name}.")


def _provisioned(survey: Survey) -> Any:
    area = survey.extent("provisioning").buffer(survey.limits.boundary)
    shapely.prepare(area)
    return area


def point_outside(survey: Survey) -> Findings:
    layer = survey.layer("points")
    x, y = layer.features.x.to_numpy(), layer.features.y.to_numpy()
    yield survey.found_where(
        layer,
        np.isfinite(x) & ~shapely.contains_xy(_provisioned(survey), x, y),
        "The point is outside the provisioning boundary.",
    )


def road_outside(survey: Survey) -> Findings:
    layer, area = survey.layer("roads"), _provisioned(survey)
    rows = np.flatnonzero(layer.active & (survey.gis.centerlines.lengths > 0) & ~shapely.covers(area, layer.shapes))
    outside = shapely.difference(layer.shapes[rows], area)
    facts = pd.DataFrame(
        {"metres": np.ceil(shapely.length(outside)).astype(int), "street": layer.features.street.array.take(rows)}
    )
    yield survey.found(
        layer,
        rows,
        fill("{metres} m of {street} is outside the provisioning boundary.", facts),
        shapely.bounds(shapely.centroid(outside))[:, :2].T,
    )


def road_crosses_boundary(survey: Survey) -> Findings:
    roads, crossings = survey.layer("roads"), []
    for layer in survey.layers(*_AREAS):
        names = layer.text("esn" if layer.kind == "zones" else "name")
        # Neighbouring polygons of one agency need no split between them.
        groups = pd.Series(survey.areas(layer.kind)).groupby(names.where(names != "", layer.features.id))
        areas = np.array([shapely.union_all(shapes.to_numpy()) for _, shapes in groups])
        inner, outer = (shapely.buffer(areas, sign * survey.limits.zone, quad_segs=2) for sign in (-1, 1))
        shapely.prepare(outer)
        area, segment = survey.gis.centerlines.tree.query(inner, "intersects")
        crosses = ~shapely.covers(outer[area], roads.shapes[segment]) & roads.active[segment]
        crossings.append(
            pd.DataFrame(
                {
                    "segment": segment[crosses],
                    "edge": shapely.boundary(areas)[area[crosses]],
                    "layer": TITLES[layer.kind],
                }
            ).drop_duplicates("segment")
        )
    crossed = pd.concat(crossings, ignore_index=True)
    first = crossed.drop_duplicates("segment").set_index("segment")
    facts = pd.DataFrame({"street": roads.features.street.array.take(first.index)})
    facts["layers"] = gather(first.index.get_indexer(crossed.segment), texts(crossed.layer), facts.index, ", ")
    places = shapely.get_coordinates(shapely.shortest_line(roads.shapes[first.index], first.edge.to_numpy()))[::2].T
    yield survey.found(
        roads, first.index, fill("{street} crosses a boundary without a split: {layers}.", facts), places
    )


def _disagreements(survey: Survey, own: pd.Series, x: np.ndarray, y: np.ndarray, kind: str) -> pd.DataFrame:
    """Return ``own`` and ``there`` for places whose value no polygon within the zone tolerance has."""
    role, outside = ("esn", "") if kind == "zones" else ("name", "UNINCORPORATED")
    areas, key = survey.gis.layers[kind], (str if kind == "zones" else _town_key)
    names = texts(areas.lookup(role)).replace("", outside)
    codes, values = pd.factorize(pd.concat([per_value(names, key), per_value(own, key)]))
    theirs, ours = codes[: len(names)], codes[len(names) :]
    inside = areas.areas.containing(x, y)
    rows = np.flatnonzero(
        (theirs[inside] != ours) & (own != "").to_numpy() & np.asarray(values != "")[theirs[inside]] & np.isfinite(x)
    )
    for step in _RING * survey.limits.zone:
        rows = rows[theirs[areas.areas.containing(x[rows] + step.real, y[rows] + step.imag)] != ours[rows]]
    return pd.DataFrame({"own": own.array.take(rows), "there": names.array.take(inside[rows])}, rows)


def _town_key(name: str) -> str:
    return standard_key(name.upper().removeprefix("CITY OF ").removeprefix("TOWN OF "))


def _comparable(survey: Survey, layer: Layer, suffix: str) -> list[tuple[str, str]]:
    """Return the (boundary kind, role) pairs that a layer's own fields can be checked against."""
    pairs = [
        (kind, role)
        for kind, role in (("municipalities", "municipality"), ("zones", "esn"))
        if kind in survey.gis.layers and role + suffix in layer.columns
    ]
    pairs = [
        (kind, role)
        for kind, role in pairs
        if survey.gis.layers[kind].active.any() and (kind == "zones" or "name" in survey.gis.layers[kind].columns)
    ]
    if not pairs:
        raise Lacking("Municipal boundaries or ESN areas, and the matching field", "municipalities", "zones")
    return pairs


def point_zone(survey: Survey) -> Findings:
    layer = survey.layer("points")
    for kind, role in _comparable(survey, layer, ""):
        own = layer.features[role].where(layer.active, "")
        wrong = _disagreements(survey, own, layer.features.x.to_numpy(), layer.features.y.to_numpy(), kind)
        yield survey.found(
            layer,
            wrong.index,
            fill(f"Its {'ESN' if role == 'esn' else role} is {{own}}, but it lies in {{there}}.", wrong),
        )


def road_zone(survey: Survey) -> Findings:
    layer, sides = survey.layer("roads"), survey.sides
    reach = survey.limits.zone + 2  # so that the tolerance around each probe stays on its own side of the line
    x, y = survey.gis.centerlines.position(sides.segment.to_numpy(), 0.5, np.where(sides.left, reach, -reach))
    for kind, role in _comparable(survey, layer, "_left"):
        left, right = (
            pick(layer.text(f"{role}_{hand}").to_frame("value"), sides.segment.to_numpy()).value
            for hand in ("left", "right")
        )
        wrong = _disagreements(survey, left.where(sides.left, right), x, y, kind).join(
            sides[["segment", "side", "street"]]
        )
        wrong = wrong.assign(
            side=wrong.side.mask(wrong.duplicated(["segment", "own", "there"], keep=False), "left and right")
        ).drop_duplicates(["segment", "own", "there"])
        yield survey.found(
            layer,
            wrong.segment,
            fill(
                f"The {{side}} {'ESN' if role == 'esn' else role} of {{street}} is {{own}}, but the boundaries "
                f"there say {{there}}.",
                wrong,
            ),
        )
