"""What a person decides about the rows of a geocoded list, and the results that follow."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.search.answers import NUMERIC_COLUMNS, PLACE_COLUMNS, Answer, Candidate
from geocoder.search.geocode import Geocoder
from geocoder.search.places import shown_esn
from geocoder.search.verdict import Status
from msag.addressing import spots
from msag.addressing.spots import DEGREE_PLACES, DISTANCE, Spot
from msag.reports import list_words
from parsing.columnar.frames import constant

Outcome = dict[str, object]
"""A row's results, by column."""
_NO_PLACE: Outcome = {name: None if name in NUMERIC_COLUMNS else "" for name in PLACE_COLUMNS}
_MARKS = ("reviewed", "corrected_address", "reviewed_address")


class Way(StrEnum):
    """How a person decided a row. The values are written in the results' ``reviewed`` column."""

    CHOSEN = "chosen"
    CORRECTED = "corrected"
    PLACED = "placed"
    LEFT = "left unmatched"


class Finder(NamedTuple):
    """A county's geocoder, and the GIS that it was made from."""

    geocoder: Geocoder
    gis: Gis

    def locate(self, text: str) -> Answer:
        return spots.locate(self.geocoder, self.gis, text)


@dataclass(frozen=True, eq=False, kw_only=True)
class Decision:
    """It holds what was decided and not its results, so that it can be worked out again in a newer GIS."""

    way: Way
    about: str
    """What the row said, from `sayings`. The decision holds only while the row says that."""
    correction: str = ""
    candidate: Candidate | None = None
    position: tuple[float, float] | None = None
    """Longitude and latitude."""


def sayings(addresses: pd.Series) -> pd.Series:
    """Return what each row says. Only capitals and spacing are overlooked, since 1/2 and 1-2 are other houses."""
    return addresses.str.upper().str.replace(r"\s+", " ", regex=True).str.strip()


def outcome_of(decision: Decision, finder: Finder) -> Outcome:
    marks: Outcome = dict(zip(_MARKS, (str(decision.way), decision.correction, decision.about), strict=True))
    if decision.way is Way.LEFT:
        return _unplaced(Status.UNMATCHED, list_words.LEFT) | marks
    if decision.position:
        return _placed(decision.position, finder.gis) | marks
    answer = finder.locate(decision.correction or decision.about)
    if candidate := _meant(decision, answer):
        message = list_words.CHOSEN if decision.candidate else list_words.CORRECTED
        if isinstance(candidate, Spot):
            return _at(candidate, f"{message} {candidate.message}") | {DISTANCE: candidate.distance_ft} | marks
        return _at(candidate, message) | marks
    if decision.candidate:
        gone = list_words.choice_is_gone(decision.candidate.matched_address)
        return _unplaced(Status.UNMATCHED, gone, answer) | marks | {"reviewed": ""}
    return _unplaced(answer.status, answer.message, answer) | marks


def candidate_of(decision: Decision, finder: Finder) -> Candidate | None:
    """Return the candidate at which a choice or a correction puts its row."""
    if decision.way not in (Way.CHOSEN, Way.CORRECTED):
        return None
    return _meant(decision, finder.locate(decision.correction or decision.about))


def _meant(decision: Decision, answer: Answer) -> Candidate | None:
    """A choice holds while just one candidate is that address on that feature, or failing that, in that place."""
    chosen = decision.candidate
    if not chosen:
        return answer.best
    if chosen in answer.candidates:
        return chosen
    namesakes = [each for each in answer.candidates if _is_same_address(each, chosen)]
    on_its_feature = [each for each in namesakes if _feature(each) == _feature(chosen)]
    in_its_place = [each for each in namesakes if each.latitude is not None and _place(each) == _place(chosen)]
    return next((found[0] for found in (in_its_place, on_its_feature) if len(found) == 1), None)


def _is_same_address(one: Candidate, other: Candidate) -> bool:
    """A choice that is read back from written results has only its label."""
    return one.matched_address == other.matched_address or _address(one) == _address(other)


def _address(candidate: Candidate) -> tuple[object, ...]:
    return candidate.prefix, candidate.number, candidate.street, candidate.community


def _feature(candidate: Candidate) -> tuple[object, ...]:
    """A layer without IDs numbers its features anew, so the address as it is labeled must agree too."""
    return candidate.layer, candidate.feature_id, candidate.side, candidate.matched_address


def _place(candidate: Candidate) -> tuple[object, ...]:
    return candidate.longitude, candidate.latitude


def _at(candidate: Candidate, message: str) -> Outcome:
    values = asdict(candidate) | {"reasons": "; ".join(candidate.reasons)}
    place = {name: values[name] for name in PLACE_COLUMNS}
    return {"status": str(Status.MATCHED), **place, "message": message, "candidates": ""}


def _unplaced(status: str, message: str, answer: Answer | None = None) -> Outcome:
    labels = dict.fromkeys(each.matched_address for each in answer.candidates) if answer else {}
    return {"status": str(status), **_NO_PLACE, "message": message, "candidates": "; ".join(labels)}


def _placed(position: tuple[float, float], gis: Gis) -> Outcome:
    """The ESN and the agencies are those of the areas there. A neighbor's address is never borrowed."""
    longitude, latitude = position
    x, y = gis.ground.metres(longitude, latitude)
    areas = {name: str(values[0]) for name, values in gis.areas_at(np.array([x]), np.array([y])).items()}
    place = {
        "method": str(Way.PLACED),
        "longitude": round(longitude, DEGREE_PLACES),
        "latitude": round(latitude, DEGREE_PLACES),
        "esn": shown_esn(areas["esn"]),
    }
    message = list_words.PLACED if areas["esn"] else list_words.PLACED_IN_NO_ZONE
    return _unplaced(Status.MATCHED, message) | areas | place


def reviewed(
    located: pd.DataFrame, decisions: Mapping[int, Decision], outcomes: Mapping[Decision, Outcome]
) -> pd.DataFrame:
    """Return the results with each decided row's outcome in its place, and the columns that mark those rows."""
    blank = constant("", located.index)
    has_distances = any(DISTANCE in outcomes[decision] for decision in decisions.values())
    results = (spots.with_distance(located) if has_distances else located).assign(**dict.fromkeys(_MARKS, blank))
    if not decisions:
        return results
    places = {decision: at for at, decision in enumerate(set(decisions.values()), len(results))}
    decided = pd.DataFrame([outcomes[decision] for decision in places], columns=results.columns).astype(results.dtypes)
    taken = np.arange(len(results))
    taken[list(decisions)] = [places[decision] for decision in decisions.values()]
    return pd.concat([results, decided], ignore_index=True).take(taken).reset_index(drop=True)


def needs_attention(results: pd.DataFrame) -> np.ndarray:
    """Mark the rows that have no place, and that nobody has agreed to leave so."""
    return ((results["status"] != Status.MATCHED) & (results["reviewed"] != Way.LEFT)).to_numpy()


def is_settled(results: pd.DataFrame) -> np.ndarray:
    """Mark the rows that a person has decided. A correction that finds no place settles nothing."""
    return (results["reviewed"] != "").to_numpy() & ~needs_attention(results)
