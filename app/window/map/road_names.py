"""Where a street's name can go: on the part of its road that is in sight, and clear of the markers."""

import numpy as np
import shapely

from app.window.map.canvas import Anchor
from app.window.map.viewport import Viewport
from geocoder.network.ground import Centerlines

LEAST_NAMED = 20  # pixels of road
_ROOMY = 110  # pixels of road, from which a name has a choice of places
_FRACTIONS = np.array([0.5, 0.35, 0.65, 0.2, 0.8])  # of the way along, the best first
_HALF_A_NAME = 35  # pixels
_CLEARANCE = 11  # pixels from the middle of the lettering to the middle of a marker


def name_places(
    roads: np.ndarray, markers: np.ndarray, view: Viewport, sight: Viewport
) -> list[tuple[int, list[Anchor]]]:
    """Return each stretch in sight as its road's position and its places, the best first.

    The longest stretches come first, and places under a marker last. ``markers`` are rows of x and y.
    """
    parts, road_of_part = shapely.get_parts(shapely.clip_by_rect(roads, *sight.bounds), return_index=True)
    lines = Centerlines(parts)
    pixels = lines.lengths / view.scale
    is_offered = (pixels[:, None] > LEAST_NAMED) & ((pixels[:, None] > _ROOMY) | (_FRACTIONS[0] == _FRACTIONS))
    part, choice = np.nonzero(is_offered)
    reach = _HALF_A_NAME / pixels[part]
    before, middle, after = (
        np.column_stack(lines.position(part, np.clip(_FRACTIONS[choice] + step * reach, 0, 1))) for step in (-1, 0, 1)
    )
    east, north = (after - before).T
    angles = np.degrees(np.arctan2(-north, east))
    across, down = view.to_screen(middle[:, 0], middle[:, 1])
    covered = _markers_near(np.stack([before, after], axis=1), markers, _CLEARANCE * view.scale)
    places: dict[tuple[int, bool], list[Anchor]] = {}
    for at in np.lexsort((choice, covered, -pixels[part], covered > 0)):
        places.setdefault((part[at], covered[at] > 0), []).append(Anchor(across[at], down[at], angles[at]))
    return [(road_of_part[each], anchors) for (each, _), anchors in places.items()]


def _markers_near(ends: np.ndarray, markers: np.ndarray, reach: float) -> np.ndarray:
    """Count the markers beside each of some straight lines."""
    if not len(ends):
        return np.empty(0, int)
    _, line = shapely.STRtree(shapely.linestrings(ends)).query(shapely.points(markers), "dwithin", reach)
    return np.bincount(line, minlength=len(ends))
