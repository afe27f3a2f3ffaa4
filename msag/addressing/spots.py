"""A position keeps its own place, and has the ESN and the agencies of the areas there.

The geocoder answers a position with the nearest address, which may lie across a boundary.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from geocoder.gis.kinds import SERVICES
from geocoder.gis.snapshot import Gis
from geocoder.search.answers import PLACE_COLUMNS, Answer, Candidate
from geocoder.search.geocode import Geocoder
from geocoder.search.places import shown_esn
from geocoder.search.verdict import Status
from msag.addressing.positions import is_position
from msag.reports import position_words as words
from parsing.addresses.coordinates import parse_coordinates
from parsing.columnar.frames import per_value
from parsing.lengths import FOOT

DISTANCE = "distance_ft"
"""The column of feet from a position to its nearest address."""
DEGREE_PLACES = 7  # as the geocoder's own
_FEET = pd.Int64Dtype()
_ALONE = dict.fromkeys(PLACE_COLUMNS, "") | {"method": "position", "score": 100, "reasons": words.AS_GIVEN}
"""What a position has of an address, if none is within reach."""
Values = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Spot(Candidate):
    """A position that was given. Its address, feature and score are those of the ``nearest``."""

    nearest: Candidate | None
    distance_ft: int | None
    message: str


def locate(geocoder: Geocoder, gis: Gis, text: str) -> Answer:
    """Look up any text. The candidates for a position are `Spot`s."""
    answer = geocoder.locate(text)
    return _answer_at(gis, answer, _readings(text)) if is_position(text) else answer


def reverse(geocoder: Geocoder, gis: Gis, longitude: float, latitude: float) -> Answer:
    return _answer_at(gis, geocoder.reverse(longitude=longitude, latitude=latitude), [(longitude, latitude)])


def nearest_address(candidate: Candidate) -> Candidate | None:
    """Return an address in its own place and zone."""
    return candidate.nearest if isinstance(candidate, Spot) else candidate


def at_positions(gis: Gis, addresses: pd.Series, results: pd.DataFrame) -> pd.DataFrame:
    """Return a list's results with each position's own place and areas. A list with any gains `DISTANCE`."""
    remarked = np.flatnonzero(results["message"] != "")  # as every position is, and few addresses of a long list are
    rows = remarked[per_value(addresses.iloc[remarked], is_position, bool).to_numpy()]
    if not len(rows):
        return results
    found: list[Values] = results.iloc[rows].to_dict("records")  # type: ignore[assignment]
    nearest = [each if each["status"] == Status.MATCHED else None for each in found]
    readings = list(map(_readings, addresses.iloc[rows].tolist()))
    spots = _spots(gis, readings, nearest)
    revised = [each | (spot or {}) for each, spot in zip(found, spots, strict=True)]
    results = with_distance(results)
    table = pd.DataFrame(revised, results.index[rows], results.columns).astype(results.dtypes)
    return pd.concat([results.drop(index=table.index), table]).reindex(results.index)


def with_distance(results: pd.DataFrame) -> pd.DataFrame:
    blank = pd.Series(index=results.index, dtype=_FEET)
    return results if DISTANCE in results else results.assign(**{DISTANCE: blank})


def with_distances_of(answers: Sequence[Answer], results: pd.DataFrame) -> pd.DataFrame:
    """Add `DISTANCE` to the table of some answers, if any is for a position."""
    found = {row: each.best.distance_ft for row, each in enumerate(answers) if isinstance(each.best, Spot)}
    return results.assign(**{DISTANCE: pd.Series(found, dtype=_FEET)}) if found else results


def _readings(text: str) -> list[tuple[float, float]]:
    """Two bare numbers may have been written with the longitude first."""
    longitude, latitude = parse_coordinates(text)
    return [(longitude, latitude)] if any(map(str.isalpha, text)) else [(longitude, latitude), (latitude, longitude)]


def _answer_at(gis: Gis, answer: Answer, readings: list[tuple[float, float]]) -> Answer:
    nearest: list[Candidate | None] = [*answer.candidates] or [None]
    spots = _spots(gis, [readings] * len(nearest), [asdict(each) if each else None for each in nearest])
    if not spots[0]:
        return answer
    candidates = tuple(_as_candidate(spot, each) for spot, each in zip(spots, nearest, strict=True) if spot)
    return replace(answer, status=spots[0]["status"], message=spots[0]["message"], candidates=candidates)


def _as_candidate(spot: Values, nearest: Candidate | None) -> Spot:
    values: Values = asdict(nearest) if nearest else {"street": "", "number": None}
    values |= {name: spot[name] for name in PLACE_COLUMNS if name in spot}
    values["reasons"] = nearest.reasons if nearest else (words.AS_GIVEN,)
    return Spot(**values, nearest=nearest, distance_ft=spot[DISTANCE], message=spot["message"])


def _spots(gis: Gis, readings: list[list[tuple[float, float]]], nearest: list[Values | None]) -> list[Values | None]:
    """Return the results that each position has of its own; None for one with no address near it and no ESN area."""
    degrees = np.array([_meant(gis, *each) for each in zip(readings, nearest, strict=True)])
    x, y = _on_the_ground(gis, degrees)
    theirs = np.array([(each["longitude"], each["latitude"]) if each else (None, None) for each in nearest], float)
    their_x, their_y = _on_the_ground(gis, theirs)
    columns = gis.areas_at(x, y) | gis.area_values("zones", ["community"], x, y)
    columns |= {"longitude": degrees[:, 0].round(DEGREE_PLACES), "latitude": degrees[:, 1].round(DEGREE_PLACES)}
    own: list[Values] = pd.DataFrame(columns).to_dict("records")  # type: ignore[assignment]
    distances = np.hypot(x - their_x, y - their_y).tolist()
    has_zones = "zones" in gis.layers
    return [_spot(*each, has_zones) for each in zip(own, nearest, distances, strict=True)]


def _on_the_ground(gis: Gis, degrees: np.ndarray) -> np.ndarray:
    """A position that is not on earth is NaN."""
    places = np.array(gis.ground.metres(degrees[:, 0].tolist(), degrees[:, 1].tolist()), float)
    return np.where(np.isfinite(places), places, np.nan)


def _meant(gis: Gis, readings: list[tuple[float, float]], nearest: Mapping[str, Any] | None) -> tuple[float, float]:
    """The reading beside the address that was found, or else the one that is nearer to the county."""
    longitude, latitude = (nearest["longitude"], nearest["latitude"]) if nearest else gis.ground.degrees(0.0, 0.0)
    return min(readings, key=lambda each: abs(each[0] - longitude) + abs(each[1] - latitude))


def _spot(own: Values, nearest: Values | None, distance: float, has_zones: bool) -> Values | None:
    spot = own | {"status": str(Status.MATCHED), "esn": shown_esn(own["esn"]), "candidates": ""}
    if not nearest:
        return _ALONE | spot | {"message": words.no_address(spot["esn"]), DISTANCE: None} if own["esn"] else None
    if not has_zones:
        spot["esn"] = nearest["esn"]
    if spot["esn"] == nearest["esn"] or (spot["esn"] and not nearest["esn"]):
        spot["community"] = nearest["community"] or spot["community"]
    others = {service: nearest[service] for service in SERVICES if nearest[service] not in ("", spot[service])}
    message = words.message(distance, spot["esn"], nearest["esn"], others, has_zones)
    return spot | {"message": message, DISTANCE: round(distance / FOOT)}
