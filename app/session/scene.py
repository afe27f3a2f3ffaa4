"""What the map draws, as plain arrays in ground metres."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from geocoder.gis.snapshot import Gis
from geocoder.gis.tables import AddressPoints
from msag.outcome import Outcome
from msag.reports.places import FailurePlaces, failure_places, fishbones
from msag.run import Run

_FEW_PLACES = 2000  # with fewer corners than this, none is a stray
_PLACES_SAMPLED = 50_000
_USUAL_PERCENTILES = [0.05, 99.95]  # so that one stray feature does not shrink the county to a dot
_EMPTY_EXTENT = np.array([-500.0, -500, 500, 500])


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene:
    gis: Gis
    extent: np.ndarray
    points: AddressPoints
    """The active points that have a place, with only ``x``, ``y``, ``prefix`` and ``number``."""
    failures: dict[str, FailurePlaces] = field(default_factory=dict)
    """By comparison, those that have a place."""
    kinds: dict[str, set[str]] = field(default_factory=dict)
    """The results among each comparison's failures."""
    bones: np.ndarray = field(default_factory=lambda: np.empty((0, 4)))


def build_scene(gis: Gis, run: Run | None) -> Scene:
    points = gis.address_points[["x", "y", "prefix", "number"]][gis.address_points.inactive == ""].dropna()
    extent = _extent(gis, points)
    gis.centerlines.tree.query(shapely.box(*extent))  # built now, so that the first drawing need not wait
    if not run:
        return Scene(gis=gis, extent=extent, points=points)
    bones = fishbones(run)[["x", "y", "road_x", "road_y"]].to_numpy(float)
    return with_failures(Scene(gis=gis, extent=extent, points=points, bones=bones), run.outcomes.values())


def with_failures(scene: Scene, outcomes: Iterable[Outcome]) -> Scene:
    """Return the scene with these outcomes' failures in place of any that it had for their comparisons."""
    failures = {outcome.comparison.value: failure_places(outcome).dropna() for outcome in outcomes}
    kinds = {name: set(places.result.unique()) for name, places in failures.items()}
    return replace(scene, failures=scene.failures | failures, kinds=scene.kinds | kinds)


def _extent(gis: Gis, points: AddressPoints) -> np.ndarray:
    lines = gis.centerlines
    if 0 < len(lines.x) < _FEW_PLACES:
        return shapely.total_bounds(lines.shapes)
    places = np.column_stack([lines.x, lines.y]) if len(lines.x) else points[["x", "y"]].to_numpy()
    if not len(places):
        return _EMPTY_EXTENT
    return np.percentile(places[:: len(places) // _PLACES_SAMPLED + 1], _USUAL_PERCENTILES, axis=0).ravel()
