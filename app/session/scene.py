"""What the map draws, as plain arrays in ground metres."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import shapely

from geocoder.gis.snapshot import Gis
from msag.reports.places import failure_places, fishbones
from msag.run import Run


@dataclass(eq=False)
class Scene:
    gis: Gis
    extent: np.ndarray
    points: pd.DataFrame
    """Active points: ``x``, ``y``, ``number``."""
    failures: dict[str, pd.DataFrame] = field(default_factory=dict)
    """By comparison, on the records' index: ``x``, ``y``, ``result``."""
    kinds: dict[str, set[str]] = field(default_factory=dict)
    """The results among each comparison's failures."""
    bones: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))


def build_scene(gis: Gis, run: Run | None) -> Scene:
    points = (
        gis.points.features.loc[gis.points.active, ["x", "y", "number"]].dropna()
        if gis.points
        else pd.DataFrame({"x": [], "y": [], "number": []})
    )
    places = (
        np.column_stack([gis.centerlines.x, gis.centerlines.y])
        if len(gis.centerlines.x)
        else points[["x", "y"]].to_numpy()
    )
    # One stray feature must not shrink the county to a dot.
    extent = (
        np.percentile(places[:: len(places) // 50_000 + 1], [0.05, 99.95], axis=0).ravel()
        if len(places)
        else np.array([-500.0, -500, 500, 500])
    )
    if 0 < len(places) < 2000 and gis.roads:
        extent = shapely.total_bounds(gis.roads.shapes) if len(gis.centerlines.x) else extent
    scene = Scene(gis, extent, points)
    gis.centerlines.tree.query(shapely.box(*extent))  # built now, so that the first drawing need not wait
    if run:
        for name, comparison in run.comparisons.items():
            scene.failures[name] = (
                failure_places(run, name)
                .assign(result=comparison.failures.result)
                .loc[comparison.open_failures.index]
                .dropna()
            )
            scene.kinds[name] = set(scene.failures[name].result.unique())
        scene.bones = fishbones(run)[["x", "y", "road_x", "road_y"]].to_numpy(float)
    return scene
