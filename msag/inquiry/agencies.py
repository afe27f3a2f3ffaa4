"""The agencies that serve an ESN."""

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.kinds import SERVICES
from geocoder.gis.snapshot import Gis

_GRID = 100  # places tried along each side of an ESN's extent
SLIVER = 0.02  # the share of an ESN that boundaries which are meant to coincide may differ by


def agencies_in(gis: Gis, areas: np.ndarray, points: pd.DataFrame) -> dict[str, pd.Series]:
    """Return each service's agencies, with their shares of an ESN's ``areas``, or without any of its ``points``."""
    x, y = (_places_in(areas) if len(areas) else points[["x", "y"]].dropna().to_numpy(float)).T
    found = gis.areas_at(x, y)
    shares = {service: pd.Series(found[service]).value_counts(normalize=True) for service in SERVICES}
    return {service: each[(each > SLIVER) & (each.index != "")] for service, each in shares.items()}


def _places_in(areas: np.ndarray) -> np.ndarray:
    """Return places spread evenly over some areas, with one in each however small it is."""
    centers = shapely.get_coordinates(shapely.point_on_surface(areas))
    if not len(centers):
        return centers
    west, south, east, north = shapely.total_bounds(areas)
    steps = (np.arange(_GRID) + 0.5) / _GRID
    x, y = (axis.ravel() for axis in np.meshgrid(west + steps * (east - west), south + steps * (north - south)))
    is_inside = np.any([shapely.contains_xy(area, x, y) for area in areas], axis=0)
    return np.vstack([centers, np.column_stack([x, y])[is_inside]])
