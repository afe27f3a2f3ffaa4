"""The address points that a road's side holds, and where along it they stand."""

import numpy as np
import pandas as pd

from geocoder.gis.layers import Layer
from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import AddressPoints
from msag.compare.rules import Tolerances, points_to_roads, with_problems
from msag.compare.tables import Results
from parsing.columnar import schema
from parsing.columnar.frames import pick
from parsing.columnar.schema import DeclaredTable


class HeldPoints(DeclaredTable):
    """In the order of the points' file."""

    point = schema.whole("Its position among the points.")
    street = schema.text("The legacy street name.")
    prefix = schema.text("The house number's prefix.")
    number = schema.whole("The house number.")
    x = schema.decimal("Metres east on the `Ground`.")
    y = schema.decimal("Metres north.")
    side = schema.whole("The position of the nearest side that holds it.")
    segment = schema.whole("That side's segment.")
    along = schema.decimal("Metres from the start of that segment.")
    on_other_block = schema.flag("Whether it stands beside another segment of its street.")


def entrances(layer: Layer[AddressPoints]) -> np.ndarray:
    """Say which are access points to a structure that has its own point.

    Such a one repeats the structure's values, wherever its driveway begins (Missouri §16.2).
    """
    if not layer.access.any():
        return layer.access
    addresses = pd.MultiIndex.from_frame(layer.features[["prefix", "number", "street", "community"]])
    return layer.access & addresses.isin(addresses[layer.active & ~layer.access])


def one_for_each_number(houses: HeldPoints, among: np.ndarray | None = None) -> np.ndarray:
    """Return the position of the first house with each number on each side, in order of side and number."""
    rows = np.arange(len(houses)) if among is None else np.flatnonzero(among)
    numbers = houses.number.to_numpy()[rows]
    order = houses.side.to_numpy()[rows] * (numbers.max(initial=0) + 1) + numbers
    return rows[np.unique(order, return_index=True)[1]]


def point_results(gis: Gis) -> Results:
    return points_to_roads(with_problems(gis.point_records), gis.road_index, gis, Tolerances())


def held_points(gis: Gis, results: Results) -> HeldPoints:
    lines = gis.centerlines
    point = np.flatnonzero(results["distance"].notna())
    side = results["target"].to_numpy()[point]
    segment = gis.sides.segment.to_numpy()[side]
    held = pick(gis.address_points[["street", "prefix", "number", "x", "y"]], point)
    fraction = lines.place(held["x"].to_numpy(), held["y"].to_numpy(), segment).fraction
    placed = {
        "point": point,
        "side": side,
        "segment": segment,
        "along": fraction * lines.lengths[segment],
        "on_other_block": (results["result"] == "block").to_numpy()[point],
    }
    return HeldPoints.of(pd.concat([held, pd.DataFrame(placed, copy=False)], axis=1))
