"""Where each telephone is: at its point, or else beside its side of the road."""

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.ground import END_INSET, SIDE_OFFSET
from msag.rehearsal.tables import Found, Places, Spots
from parsing.columnar.frames import pick

DEEP_SETBACK = 30.0  # metres from the centerline at which a house may as well stand as at `SIDE_OFFSET`
LEAST_SLIP = 30.0  # metres along the road by which an interpolated place may be out: a lot or two
SLIP_SHARE = 0.1  # of a long segment, since houses are not spread evenly over its range


def place(found: Found, numbers: pd.Series, sites: Spots, gis: Gis) -> tuple[Places, Spots]:
    """Return the places, and ``sites`` together with the other places at which an interpolated house may be."""
    at_points = pick(gis.address_points[["x", "y"]], found.point)
    x, y = at_points.x.to_numpy(copy=True), at_points.y.to_numpy(copy=True)
    rows = np.flatnonzero(found.side >= 0)
    sides = gis.sides[["segment", "left", "start", "end"]].take(found.side.to_numpy()[rows])
    x[rows], y[rows] = gis.centerlines.interpolate(sides, numbers.to_numpy()[rows])
    group = found.group.to_numpy(copy=True)
    group[rows] = sites.group.to_numpy().max(initial=-1) + 1 + np.arange(len(rows))
    around = [Spots.of(each.assign(group=group[rows])) for each in _around(sides, numbers.to_numpy()[rows], gis)]
    places = pd.DataFrame({"x": x, "y": y, "group": group, "interpolated": found.side >= 0}, found.index)
    return Places.of(places), Spots.stacked([sites, *around]).dropna()


def _around(sides: pd.DataFrame, numbers: np.ndarray, gis: Gis) -> list[pd.DataFrame]:
    """Return the places up the road, down the road and farther back. None leaves the side's own segment."""
    lines = gis.centerlines
    segments = sides["segment"].to_numpy()
    start, end = sides[["start", "end"]].to_numpy().T
    fraction = np.where(start == end, 0.5, (numbers - start) / np.where(start == end, 1, end - start))
    slip = np.maximum(LEAST_SLIP / np.maximum(lines.lengths[segments], LEAST_SLIP), SLIP_SHARE)
    leftward = np.where(sides["left"], 1, -1)
    places = [
        lines.position(segments, np.clip(fraction + along, 0, 1), leftward * back, END_INSET)
        for along, back in ((-slip, SIDE_OFFSET), (slip, SIDE_OFFSET), (0, DEEP_SETBACK))
    ]
    return [pd.DataFrame({"x": x, "y": y}) for x, y in places]
