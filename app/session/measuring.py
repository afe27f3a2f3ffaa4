"""Lengths between places on the map. They are taken on the ellipsoid, so the map's grid does not stretch them."""

from collections.abc import Sequence

from pyproj import Geod

from geocoder.network.ground import Ground
from parsing.lengths import FOOT

FEET_IN_MILE = 5280
_EARTH = Geod(ellps="WGS84")

Place = tuple[float, float]


def legs(ground: Ground, places: Sequence[Place]) -> list[float]:
    """Return the metres from each place to the next."""
    if len(places) < 2:
        return []
    longitudes, latitudes = ground.degrees([x for x, _ in places], [y for _, y in places])
    return list(_EARTH.line_lengths(longitudes, latitudes))


def length_text(metres: float) -> str:
    """
    >>> length_text(200), length_text(16093.44)
    ('656 ft (0.124 mi)', '52,800 ft (10.000 mi)')
    """
    feet = metres / FOOT
    return f"{feet:,.0f} ft ({feet / FEET_IN_MILE:,.3f} mi)"
