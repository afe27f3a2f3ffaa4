"""The polygons that route a call: each service's own, or else the ESN areas by the agencies that they name."""

import re
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SERVICES
from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import Features
from geocoder.network.areas import Areas
from msag.rehearsal.terms import Basis
from parsing.columnar.frames import per_value, pick, positions_in, texts

_AFTER_AN_ESN = re.compile(r"(\d{3,5}) ?[-:] ?(\D.*)")


class Boundaries:
    """A layer's active polygons, each with a name. Names that differ only in letter case are one."""

    def __init__(self, layer: Layer[Features], names: pd.Series, basis: Basis = Basis.BOUNDARIES) -> None:
        self.basis = basis
        rows = np.flatnonzero(_usable(layer))
        names = names.take(rows)
        codes = pd.factorize(per_value(names, str.casefold))[0]
        order = np.argsort(codes, kind="stable")
        self.rows = rows[order]
        """The polygons' positions in their layer. Those of one name are together."""
        self.shapes = layer.shapes[self.rows]
        self.names = names.groupby(codes).transform("first").take(order).reset_index(drop=True)
        self._esns = layer.text("esn").take(self.rows)

    def agencies(self, names: pd.Series) -> pd.Series:
        """Return who is meant by each name. In an area of ESN 122, 122-ADA FD is ADA FD."""
        meant = {name: _without_esn(name, esn) for name, esn in zip(self.names, self._esns, strict=True)}
        return per_value(names, lambda name: meant.get(name, name).casefold())

    @cached_property
    def _areas(self) -> Areas:
        return Areas(self.shapes)

    @cached_property
    def mended(self) -> np.ndarray:
        """The shapes, fit to be intersected even if their rings cross."""
        return shapely.make_valid(self.shapes)

    def at(self, places: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
        """Return the first name at each place and the last, as positions in ``names``; -1 outside every polygon.

        They differ only where polygons of two names overlap.
        """
        leaders = np.append(positions_in(self.names, self.names), -1)
        first, last = self._areas.first_and_last(places["x"].to_numpy(), places["y"].to_numpy())
        return leaders[first], leaders[last]

    def named(self, positions: np.ndarray | pd.Series, index: pd.Index) -> pd.Series:
        """Return the names at some positions; blank for -1."""
        return pick(self.names.to_frame("name"), positions, index)["name"]

    def overlay(self, others: "Boundaries") -> pd.DataFrame:
        """Return the ``area`` that each polygon (``own``) shares with each of the others (``other``), by position."""
        own, other = shapely.STRtree(others.mended).query(self.mended, "intersects")
        area = shapely.area(shapely.intersection(self.mended[own], others.mended[other]))
        return pd.DataFrame({"own": own, "other": other, "area": area})[area > 0]


def _without_esn(name: str, esn: str) -> str:
    found = _AFTER_AN_ESN.fullmatch(name)
    return found[2] if found and found[1].lstrip("0") == esn else name


def _usable(layer: Layer[Features]) -> np.ndarray:
    return layer.active & (shapely.area(layer.shapes) > 0)


def _layer(gis: Gis, kind: str) -> Layer[Features] | None:
    """A template's empty layer is as good as none."""
    layer = gis.layers.get(kind)
    return layer if layer and _usable(layer).any() else None


def esn_areas(gis: Gis) -> Boundaries | None:
    zones = _layer(gis, "zones")
    return Boundaries(zones, zones.text("esn")) if zones and (zones.text("esn") != "").any() else None


def stated_agencies(gis: Gis, service: str) -> Boundaries | None:
    """Return the ESN areas by their own field for a service, if they have one."""
    zones = _layer(gis, "zones")
    if not zones or (zones.text(service)[zones.active] == "").all():
        return None
    return Boundaries(zones, zones.text(service), Basis.ESN_FIELD)


def service_boundaries(gis: Gis) -> dict[str, Boundaries]:
    """Return the polygons of each service that has any."""
    found = {service: _of_service(gis, service) for service in SERVICES}
    return {service: boundaries for service, boundaries in found.items() if boundaries}


def _of_service(gis: Gis, service: str) -> Boundaries | None:
    layer, stated = _layer(gis, service), stated_agencies(gis, service)
    if not layer or (stated and layer.source == gis.layers["zones"].source):
        return stated
    names = layer.text("name")
    if stated and (names == "").any():
        names = names.where(names != "", _named_for_esn_areas(layer, stated))
    return Boundaries(layer, names.where(names != "", layer.features.id))


def _named_for_esn_areas(layer: Layer[Features], stated: Boundaries) -> pd.Series:
    """Tennessee's service boundaries have no name field. Each takes that of the agency with most of its area."""
    polygons = Boundaries(layer, layer.features.id)
    pieces = polygons.overlay(stated)
    pieces = pieces.assign(row=polygons.rows[pieces["own"]], name=stated.names.array.take(pieces["other"]))
    largest = pieces.groupby(["row", "name"], as_index=False)[["area"]].sum().sort_values("area")
    names = largest.drop_duplicates("row", keep="last").set_index("row")["name"]
    return texts(names.reindex(layer.features.index, fill_value=""))
