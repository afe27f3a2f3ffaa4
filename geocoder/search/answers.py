"""What the geocoder returns, and the scores and thresholds behind it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from parsing.addresses.address import Address

# Points taken from 100, and the reason that the answer gives.
PENALTIES = {
    "exact": (0, ""),
    "punctuation": (2, "spelling variant: punctuation or spacing differs"),
    "type_spelled_out": (2, "spelling variant: the street type is written another way"),
    "directional_spelled_out": (2, "spelling variant: the direction is written another way"),
    "ordinal": (2, "spelling variant: the ordinal is written another way"),
    "abbreviation": (2, "spelling variant: a word is abbreviated another way"),
    "alias": (4, "alias: the street was given by another of its names"),
    "directional_moved": (6, "the direction was on the other end of the name"),
    "type_missing": (8, "the street type was left out"),
    "directional_missing": (10, "the direction was left out"),
    "typo": (14, "typo: the name differs by a letter"),
    "type_extra": (14, "the street has no type"),
    "type_wrong": (35, "the street type is different"),
    "directional_extra": (35, "the street has no such direction"),
    "directional_wrong": (45, "the direction is different"),
    "short_name": (20, "the name is too short to be sure of a typo without an address point"),
    "interpolated": (5, "interpolated along the side that holds the number"),
    "suffix": (10, "no point has this number suffix, so this is the point for the number"),
    "unit": (2, "no point has this unit, so this is the point for the building"),
    "access": (1, "this is the access point; the structure has no point"),
    "community_typo": (3, "the community is misspelled"),
    "other_community": (40, "it is not in the community that was given"),
    "other_street": (50, "another street has exactly the name that was given"),
    "nearest_range": (60, "no range holds the number; this is the nearest"),
    "nearest": (0, "the nearest to the position; the score falls with distance"),
    "nearest_marker": (60, "no marker has this mile; this is the nearest"),
}
MATCH_SCORE = 70  # below this, a candidate is only a suggestion
CLEAR_LEAD = 8  # how far one street must outscore another to be chosen over it
SAME_PLACE = 50.0  # metres within which two candidates in one zone are one answer
MOST_CANDIDATES = 10


class Hit(NamedTuple):
    """A candidate while it is being found. A centerline hit gets its place later, with all the others."""

    score: int
    method: str
    label: str
    street: str
    row: int
    """Position among the points, the sides or the markers."""
    number: int
    x: float
    y: float
    community: str
    esn: str
    reasons: tuple[str, ...]


def score(reasons: tuple[str, ...]) -> int:
    return max(100 - sum(PENALTIES[reason][0] for reason in reasons), 0) if reasons else 100


def explain(reasons: tuple[str, ...]) -> tuple[str, ...]:
    penalties = (PENALTIES[reason] for reason in reasons)
    return tuple(f"{why} (-{points})" if points else why for points, why in penalties) or ("exact match",)


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """One place that an address could be. Coordinates are WGS84, and None if the feature has no geometry."""

    matched_address: str
    method: str
    score: int
    reasons: tuple[str, ...]
    longitude: float | None
    latitude: float | None
    layer: str
    feature_id: str
    side: str
    community: str
    esn: str
    psap: str
    law: str
    fire: str
    ems: str
    street: str
    number: int | None


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The outcome of a look-up. Only a ``matched`` answer has a ``best`` candidate."""

    query: str
    status: str
    """``matched``, ``ambiguous`` or ``unmatched``."""
    message: str = ""
    candidates: tuple[Candidate, ...] = ()
    parsed: Address = field(default_factory=Address)

    @property
    def best(self) -> Candidate | None:
        return self.candidates[0] if self.status == "matched" else None
