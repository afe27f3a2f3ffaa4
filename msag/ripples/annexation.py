"""Which zone each place and each side of a road is to have."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.network.index import ZONE_FIELDS
from msag.ripples.boundaries import NOWHERE, Boundaries, Changed, Zone
from msag.ripples.stretches import STAYS
from parsing.columnar.frames import pick, spans

# A side is in a zone where the ground is at both distances, so a boundary along the road or its right of way is not
# taken for one that crosses it.
_ROADSIDE = 8.0  # metres from the centerline: farther than a boundary that is meant to follow it strays
FRONT_YARD = 25.0  # metres: beyond the right of way
_SPOT_SPACING = 8.0  # metres along a road
_FEWEST_SPOTS = 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Annexation:
    """Boundaries, and how much of them is to be followed."""

    boundaries: Boundaries
    changed: Changed | None = None
    """None to follow them everywhere."""
    out_of: str = ""
    """The ESN or community that alone may lose addresses; blank for any."""
    into: str = ""
    """The one that alone may gain them."""

    @property
    def former(self) -> list[Zone]:
        """The zones that a carrier may still have for what the GIS has moved already."""
        zones = sorted(self.changed.former) if self.changed else []
        return [zone for zone in zones if not self.out_of or zone.is_called(self.out_of)]

    def covers(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        if not self.changed:
            return np.isfinite(x)
        shapely.prepare(self.changed.area)
        return shapely.intersects_xy(self.changed.area, x, y)

    def zones_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Like `Boundaries.at`, but `NOWHERE` for a place that it does not concern."""
        zones = np.full(len(x), NOWHERE)
        inside = self.covers(x, y)
        zones[inside] = self.boundaries.at(x[inside], y[inside])
        others = [at for at, zone in enumerate(self.boundaries.distinct) if self.into and not zone.is_called(self.into)]
        return np.where(np.isin(zones, others), NOWHERE, zones)

    def values(self, zones: np.ndarray, now: pd.DataFrame) -> pd.DataFrame:
        """Return the ``esn`` and ``community`` that some features have once they are in ``zones``."""
        new = pick(self.boundaries.table, np.maximum(zones, NOWHERE), now.index)
        return pd.DataFrame({name: new[name].where(new[name] != "", now[name]) for name in ZONE_FIELDS})

    def agrees(self, zones: np.ndarray, now: pd.DataFrame) -> np.ndarray:
        """Say which features already have the values of the zone that they are in."""
        return (zones >= 0) & (self.values(zones, now) == now[list(ZONE_FIELDS)]).all(axis=1).to_numpy()

    def moved(self, zones: np.ndarray, now: pd.DataFrame) -> np.ndarray:
        """Return ``zones``, with `STAYS` for each feature that is in its own, or may not leave it."""
        may_leave = (now[list(ZONE_FIELDS)] == self.out_of).any(axis=1).to_numpy() | (not self.out_of)
        return np.where((zones >= 0) & may_leave & ~self.agrees(zones, now), zones, STAYS)

    def sides_near(self, gis: Gis) -> np.ndarray:
        """Return the positions of the sides that it could touch."""
        segments = gis.sides.segment.to_numpy()
        is_near = gis.centerlines.lengths[segments] > 0
        if self.changed:
            parts = shapely.get_parts(self.changed.area)
            is_near &= np.isin(segments, gis.centerlines.tree.query(parts, "dwithin", FRONT_YARD)[1])
        return np.flatnonzero(is_near)

    def spots(self, gis: Gis, sides: np.ndarray) -> pd.DataFrame:
        """Look at the ground beside some sides. Returns each spot's ``side``, metres ``along`` it, and ``zone``.

        A spot where the roadside and the front yard are in different zones is left out.
        """
        segments = gis.sides.segment.to_numpy()[sides]
        lengths = gis.centerlines.lengths[segments]
        counts = np.maximum(lengths // _SPOT_SPACING, _FEWEST_SPOTS).astype(np.int64)
        which, step = spans(np.zeros_like(counts), counts)
        share = (step + 0.5) / counts[which]
        outward = np.where(gis.sides.left.to_numpy()[sides[which]], 1, -1)
        roadside = gis.centerlines.position(segments[which], share, outward * _ROADSIDE)
        yard = gis.centerlines.position(segments[which], share, outward * FRONT_YARD)
        zones = self.zones_at(*roadside)
        is_clear = zones == self.zones_at(*yard)
        is_clear[~is_clear] = self.boundaries.at(yard[0][~is_clear], yard[1][~is_clear]) == NOWHERE
        return pd.DataFrame({"side": sides[which], "along": share * lengths[which], "zone": zones})[is_clear]
