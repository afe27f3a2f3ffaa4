"""Checks on the ESNs against the law, fire and EMS boundaries."""

import numpy as np
import pandas as pd
import shapely

from geocoder.network.areas import Areas
from geocoder.network.ground import only
from msag.checks import keys
from msag.checks.agencies import dissolved, named_areas
from msag.checks.boundaries import coordinates, found_pieces, pieces_of
from msag.checks.codes import Fault, Lack, Lacking, Severity
from msag.checks.found import Yielded, found_without_feature
from msag.checks.survey import Survey, once
from parsing.columnar.frames import texts

_RESPONDERS = ("law", "fire", "ems")
_USUAL_ESN_DIGITS = 3


def esn_boundary(survey: Survey) -> Yielded:
    """Each service's outer edge must be that of the ESN areas (Tennessee §4.0)."""
    zones = survey.extent("zones")
    is_lesser = survey.profile.checks.get("esn_boundary", {}).get("beyond") == "warning"
    severity = Severity.WARNING if is_lesser else ""
    for layer in survey.layers(*_RESPONDERS):
        extent = survey.extent(layer.kind)
        beyond = pieces_of(survey, extent - zones)
        yield found_pieces(Fault.BEYOND_ESN_AREAS, survey, layer.kind, beyond, severity=severity)
        yield found_pieces(Fault.ESN_AREA_UNCOVERED, survey, layer.kind, pieces_of(survey, zones - extent))


def esn_agencies(survey: Survey) -> Yielded:
    """An ESN stands for one law, one fire and one EMS agency (Oklahoma §2.07(c)). Without areas, its points tell."""
    has_areas = survey.has("zones") and "esn" in survey.layer("zones").columns
    has_points = survey.has("points") and "esn" in survey.points.columns
    services = {kind: areas for kind in _RESPONDERS if len(areas := _responders(survey, kind))}
    if not services or not (has_areas or has_points):
        raise Lacking(Lack.ESNS_AND_AGENCIES, *_RESPONDERS)
    for kind, agencies in services.items():
        shares = _shares_of_areas(survey, agencies) if has_areas else _shares_of_points(survey, agencies)
        shares = shares.sort_values(["esn", "share", "agency"], ascending=[True, False, True])
        lesser = shares.assign(main=shares.groupby("esn")["agency"].transform("first"))[shares.duplicated("esn")]
        yield found_without_feature(
            Fault.ESN_SPANS_AGENCIES if has_areas else Fault.ESN_POINTS_SPAN_AGENCIES,
            "zones" if has_areas else "points",
            keys.about(lesser["esn"], pd.Series(kind, lesser.index), lesser["agency"]),
            label=lesser["esn"].str.zfill(_USUAL_ESN_DIGITS),
            kinds=kind,
            value=lesser["agency"],
            expected=lesser["main"],
            measure=lesser["share"],
            x=lesser["x"],
            y=lesser["y"],
        )


def _responders(survey: Survey, kind: str) -> pd.Series:
    """Return each agency's ground, from the service's own layer or else from what the ESN areas say."""
    if survey.has(kind):
        return named_areas(survey, kind)
    if survey.has("zones"):
        return dissolved(survey.areas("zones"), survey.layer("zones").text(kind))
    return pd.Series(dtype=object)


@once
def _esn_areas(survey: Survey) -> tuple[pd.Series, np.ndarray]:
    """Return each ESN's ground, and that ground without the rim along which its neighbors touch it."""
    layer = survey.layer("zones")
    esns = layer.text("esn")
    zones = named_areas(survey, "zones") if (esns != "").all() else dissolved(survey.areas("zones"), esns)
    return zones, shapely.buffer(zones.to_numpy(), -survey.limits.zone / 4, quad_segs=1)


def _shares_of_areas(survey: Survey, agencies: pd.Series) -> pd.DataFrame:
    """Return each ``esn`` and ``agency`` that share ground wider than the zone tolerance, how much, and where.

    An ESN that only one agency reaches into is left out.
    """
    zones, interiors = _esn_areas(survey)
    tree = shapely.STRtree(agencies.to_numpy())
    may_be_divided = np.bincount(tree.query(interiors)[0], minlength=len(interiors)) > 1
    zone, agency = tree.query(only(interiors, may_be_divided), "intersects")
    is_divided = np.bincount(zone)[zone] > 1
    zone, agency = zone[is_divided], agency[is_divided]
    shared = shapely.intersection(zones.to_numpy()[zone], agencies.to_numpy()[agency])
    cores = shapely.buffer(shared, -survey.limits.zone / 2, quad_segs=1)
    x, y = coordinates(shapely.point_on_surface(cores))
    names = {"esn": texts(zones.index[zone].tolist()), "agency": texts(agencies.index[agency].tolist())}
    return pd.DataFrame(names).assign(share=shapely.area(shared), x=x, y=y)[~shapely.is_empty(cores)]


def _shares_of_points(survey: Survey, agencies: pd.Series) -> pd.DataFrame:
    """Likewise, counting the points that lie well inside an agency's ground.

    An access point has its structure's ESN wherever it lies (Missouri §16.2).
    """
    layer = survey.points
    points = layer.features[layer.active & ~layer.access & (layer.features.esn != "")]
    cores = Areas(shapely.buffer(agencies.to_numpy(), -survey.limits.zone, quad_segs=1))
    inside = cores.containing(points.x.to_numpy(), points.y.to_numpy())
    placed = points[["esn", "x", "y"]].assign(agency=inside)[inside >= 0].sort_values(["x", "y"])
    groups = placed.groupby(["esn", "agency"], as_index=False)
    shares = groups.agg(share=("x", "size"), x=("x", "first"), y=("y", "first"))
    return shares.assign(agency=texts(agencies.index[shares["agency"]].tolist()))
