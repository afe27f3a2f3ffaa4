"""Which coordinate system a layer is really in, and how well it can be brought to WGS84."""

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum
from functools import cache

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from geocoder.gis.datasets import LayerSource
from parsing.errors import InputError, Remedy

_MOST_STRAYS = 0.5  # of a layer's features may lie amiss before its coordinate system is the fault
_MARGIN = 3.0  # degrees around a system's area of use, since a state may use one of its zones throughout
_UTM_MARGIN = 6.0  # degrees; a wide state uses one UTM zone across the whole of the next
_WIDEST_COUNTY = 10  # degrees; in feet or metres, no layer is so small
_ONE_COUNTY = 0.5  # degrees between the middles of two layers; a wrong zone or unit moves one by more
_OLD_WORLD = (-50, 130)  # degrees east, between Newfoundland and the Pacific territories
_ANTARCTIC = -60  # degrees north; an American longitude that stands for a latitude is beyond it
_FINE_SHIFT = 5.0  # metres; NAD83 is rated at 4 or better, and NAD27 without its grids at 7 or worse
_UNSHIFTED_ERROR = 100.0  # metres, typical of an old datum for which no shift is known
_MODERN_RADIUS = 6_378_137  # metres; the datums on this ellipsoid agree to a metre or two
_WHERE = Remedy("as in --crs", window="under Coordinate system on the Files page, as in")
FARTHEST_LONGITUDE = 200  # degrees; a county that spans the antimeridian may count on past 180


class _Misfit(Enum):
    DEGREES = "they look like degrees"
    NOT_DEGREES = "they are not a longitude and a latitude"
    ELSEWHERE = "they lie far outside the area that it is for"


def crs_of(source: LayerSource, assumed: str | None, places: np.ndarray, is_mislabeled: bool = False) -> str:
    """Return the system that a layer records if ``places``, a sample of its own, fit it; or else the user's."""
    if not source.shape:
        return ""
    named = [crs for crs in (_recorded(source), assumed) if crs]
    if not named and source.count:
        raise _no_crs(source)
    if not named or not len(places):
        return next(iter(named), "")
    fitting = _fitting(source, assumed, places)
    if not fitting:
        raise _does_not_fit(source, named[-1], places, is_given=named[-1] == assumed)
    return fitting[-1] if is_mislabeled else fitting[0]


def mislabeled(samples: Sequence[tuple[LayerSource, np.ndarray]], given: str) -> list[bool]:
    """Say which layers the user's system is meant for, though their coordinates also fit their own.

    It is meant for all that it fits, unless some layer cannot do without it, or it would pull the layers apart.
    """
    fitting = [_fitting(source, given, places) if len(places) else [] for source, places in samples]
    is_needed = any(
        systems == [given] and not _is_same(given, _recorded(source))
        for (source, _), systems in zip(samples, fitting, strict=True)
    )
    middles = [
        {crs: _middle(crs, places) for crs in (systems if is_needed else reversed(systems))}
        for (_, places), systems in zip(samples, fitting, strict=True)
    ]
    for county in (middle for each in middles for middle in each.values()):
        there = [
            [crs for crs, middle in each.items() if degrees_apart(middle, county) <= _ONE_COUNTY] for each in middles
        ]
        if all(systems or not each for systems, each in zip(there, middles, strict=True)):
            return [systems[:1] == [given] for systems in there]
    return [False] * len(samples)


def is_overridden(source: LayerSource, crs: str) -> bool:
    """Say whether a layer is read in another system than it names."""
    recorded = _recorded(source)
    return bool(recorded) and not source.coordinates and recorded != crs


def is_in_use(given: str, systems: Sequence[str]) -> bool:
    return any(_is_same(given, crs) for crs in systems)


def crs_name(crs: str) -> str:
    return CRS(crs).name if _is_usable(crs) else "unknown"


def degrees_apart(one: np.ndarray, other: np.ndarray) -> float:
    return float(np.abs((one - other + 180) % 360 - 180).max())


def _recorded(source: LayerSource) -> str:
    return source.crs if source.crs and "undefined" not in source.crs[:60].lower() else ""


def _fitting(source: LayerSource, given: str | None, places: np.ndarray) -> list[str]:
    """Return those of a layer's own system and the user's that fit. One that both name may be used anywhere."""
    recorded = _recorded(source)
    if given and _is_same(recorded, given):
        return [recorded] if _misfit(recorded, places) in (None, _Misfit.ELSEWHERE) else []
    named = [given, recorded] if source.coordinates else [recorded, given]  # a table's degrees name no datum
    fitting = [crs for crs in named if crs and _is_usable(crs) and _misfit(crs, places) is None]
    return fitting[:1] if source.coordinates else fitting


def _middle(crs: str, places: np.ndarray) -> np.ndarray:
    middle = places[np.argsort(places[:, 0])[len(places) // 2], 0], np.median(places[:, 1])
    return np.array(to_degrees(crs).transform(*middle))


@cache
def to_degrees(crs: str) -> Transformer:
    return Transformer.from_crs(CRS(crs or 4326), 4326, always_xy=True)


def datum_error(crs: str, places: np.ndarray) -> float | None:
    """Return by how many metres the shift to WGS84 may be wrong at some places, if it is coarse."""
    ellipsoid = CRS(crs).ellipsoid if crs and len(places) else None
    if ellipsoid is None or round(ellipsoid.semi_major_metre) == _MODERN_RADIUS:
        return None
    transformer = to_degrees(crs)
    transformer.transform(*np.median(places, axis=0))
    accuracy = transformer.accuracy
    with suppress(ProjError):  # there was only one way to choose from
        accuracy = transformer.get_last_used_operation().accuracy
    if accuracy < 0:
        return _UNSHIFTED_ERROR
    return accuracy if accuracy > _FINE_SHIFT else None


def _is_usable(crs: str) -> bool:
    try:
        to_degrees(crs)
    except ProjError:
        return False
    return True


def _is_same(one: str, other: str) -> bool:
    return all(crs and _is_usable(crs) for crs in (one, other)) and CRS(one).equals(other, ignore_axis_order=True)


def _misfit(crs: str, places: np.ndarray) -> _Misfit | None:
    system = CRS(crs)
    if system.is_geographic:
        return None if _mostly(_on_globe(places) & (places[:, 1] > _ANTARCTIC)) else _Misfit.NOT_DEGREES
    if _look_like_degrees(places):
        return _Misfit.DEGREES
    longitude, latitude = to_degrees(crs).transform(*places.T.copy())
    return None if _mostly(_in_area_of_use(system, longitude, latitude)) else _Misfit.ELSEWHERE


def _mostly(fits: np.ndarray) -> bool:
    return bool((~fits).mean() <= _MOST_STRAYS)


def _on_globe(places: np.ndarray) -> np.ndarray:
    return (np.abs(places) <= (FARTHEST_LONGITUDE, 90)).all(axis=1)


def _look_like_degrees(places: np.ndarray) -> bool:
    sizes = np.abs(places)
    is_near_middle = (np.abs(sizes - np.median(sizes, axis=0)) < _WIDEST_COUNTY).all(axis=1)
    has_fraction = (places != np.round(places, 1)).any()
    return bool(has_fraction) and _mostly(_on_globe(places) & is_near_middle & _is_american(places[:, 0]))


def _is_american(longitude: np.ndarray) -> np.ndarray:
    return (longitude < _OLD_WORLD[0]) | (longitude > _OLD_WORLD[1])


def _in_area_of_use(system: CRS, longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    is_finite = np.isfinite(longitude) & np.isfinite(latitude)
    area = system.area_of_use
    if area is None:
        return is_finite
    margin = _UTM_MARGIN if system.utm_zone else _MARGIN
    width = (area.east - area.west) % 360  # an area may span the antimeridian
    if not width:  # it is the whole world, where feet that are called Web Mercator land in Africa
        return is_finite & _is_american(longitude)
    eastward = (np.where(is_finite, longitude, 0) - area.west + margin) % 360
    return (
        is_finite
        & (eastward <= width + 2 * margin)
        & (latitude >= area.south - margin)
        & (latitude <= area.north + margin)
    )


def _no_crs(source: LayerSource) -> InputError:
    if source.coordinates:
        return InputError(
            f"{source} has no coordinate system, and {' and '.join(source.coordinates)} are not in degrees. "
            "Give the system that it was exported in, " + _WHERE + " EPSG:2274."
        )
    is_shapefile = source.origin.suffix.lower() == ".shp"
    missing = f"{source.origin.stem}.prj is missing or unreadable" if is_shapefile else "none is recorded"
    return InputError(
        f"{source} has no coordinate system: {missing}. Copy the .prj that came with it, define the projection "
        "in your GIS, or give it " + _WHERE + " EPSG:2274."
    )


def _does_not_fit(source: LayerSource, crs: str, places: np.ndarray, is_given: bool) -> InputError:
    if not _is_usable(crs):
        which = f"'{crs}', given for {source}," if is_given else f"of {source}"
        return InputError(
            f"The coordinate system {which} is not one that can be used. Export the layer in WGS84, or give its true "
            "system " + _WHERE + " EPSG:2274."
        )
    misfit = _misfit(crs, places) or _Misfit.ELSEWHERE
    whose = "that was given" if is_given else "that it names"
    example = "EPSG:4326" if misfit is _Misfit.DEGREES else "EPSG:2274"
    return InputError(
        f"The coordinates in {source} do not fit the coordinate system {whose} ({CRS(crs).name}): {misfit.value}. "
        "Define the true one in your GIS and export the layer again, or give it " + _WHERE + f" {example}."
    )
