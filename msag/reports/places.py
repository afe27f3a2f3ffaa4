"""Where failures, fixes and fishbones lie, for the map and the GIS editor."""

import numpy as np
import pandas as pd

from geocoder.network.ground import points_at
from msag.run import Run
from parsing.columnar.frames import pick


def failure_places(run: Run, name: str) -> pd.DataFrame:
    """Return ``x`` and ``y`` for each failure: its point, else its nearest range; NaN if its street is unknown."""
    county, comparison = run.county, run.comparisons[name]
    failures = comparison.failures
    records = comparison.records.loc[failures.index]
    if comparison.source == "points":
        return records[["x", "y"]]
    places = pd.DataFrame({"x": np.nan, "y": np.nan}, failures.index)
    meant = records.assign(street=failures.meant, number=failures.number)
    if county.has("points") and comparison.source == "ali":
        index = county.index("points")
        point = np.where((point := index.holder(meant)) >= 0, point, index.holder(records))
        point = np.where(name == "ali_points", np.where(point >= 0, point, failures.target), point)
        places = pick(index.ranges[["x", "y"]], point, failures.index)
    if county.has("roads"):
        side = failures.target.to_numpy() if name.endswith("roads") else county.index("roads").holder(meant)
        side = np.where(side >= 0, side, np.maximum(*county.index("roads").neighbours(meant)))
        unplaced = (places.x.isna() & (side >= 0)).to_numpy()
        x, y = county.gis.centerlines.interpolate(county.gis.sides.iloc[side[unplaced]], meant.number[unplaced])
        places.loc[unplaced, "x"], places.loc[unplaced, "y"] = x, y
    return places


def fishbones(run: Run) -> pd.DataFrame:
    """Return a line (``x``, ``y`` to ``road_x``, ``road_y``) from each point to where its number falls on the road."""
    if "points_roads" not in run.comparisons:
        return pd.DataFrame(columns=["id", "number", "street", "x", "y", "result", "road_x", "road_y"])
    comparison, gis = run.comparisons["points_roads"], run.county.gis
    placed = comparison.results[comparison.results.distance.notna()]
    points = comparison.records.loc[placed.index, ["id", "number", "street", "x", "y"]]
    x, y = gis.centerlines.on_line(gis.sides[["segment", "start", "end"]].iloc[placed.target], points.number)
    return points.assign(result=placed.result, road_x=x, road_y=y)


def edit_shapes(run: Run, edits: pd.DataFrame) -> np.ndarray:
    """Return the segment or point that each edit of the GIS changes; None for a carrier's."""
    shapes, gis = np.full(len(edits), None, object), run.county.gis
    on_road, on_point = (edits.table == "roads").to_numpy(), (edits.table == "points").to_numpy()
    if on_road.any():
        shapes[on_road] = gis.centerlines.shapes[gis.sides.segment.to_numpy()[edits.row[on_road]]]
    if on_point.any():
        places = np.vstack(
            [each[["x", "y"]].to_numpy() for each in (gis.point_records, run.plan.new_points) if len(each)]
        )[edits.row[on_point]]
        shapes[on_point] = points_at(places)
    return shapes
