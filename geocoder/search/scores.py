"""What each doubt costs a candidate, and every threshold of the search."""

from enum import StrEnum, auto
from functools import cache

from geocoder.network.names import Difference, Likeness


class Reason(StrEnum):
    """A doubt about a candidate, other than a `Difference` in its street's name."""

    SHORT_NAME = auto()
    INTERPOLATED = auto()
    SUFFIX = auto()
    UNIT = auto()
    ACCESS = auto()
    COMMUNITY_TYPO = auto()
    OTHER_COMMUNITY = auto()
    OTHER_STREET = auto()
    NEAREST_RANGE = auto()
    NEAREST = auto()
    NEAREST_MARKER = auto()


Reasons = tuple[Difference | Reason, ...]

FULL_SCORE = 100
PENALTIES: dict[Difference | Reason, int] = {
    Difference.EXACT: 0,
    Difference.PUNCTUATION: 2,
    Difference.TYPE_SPELLED_OUT: 2,
    Difference.DIRECTIONAL_SPELLED_OUT: 2,
    Difference.ORDINAL: 2,
    Difference.ABBREVIATION: 2,
    Difference.ALIAS: 4,
    Difference.DIRECTIONAL_MOVED: 6,
    Difference.TYPE_MISSING: 8,
    Difference.DIRECTIONAL_MISSING: 10,
    Difference.TYPO: 14,
    Difference.TYPE_EXTRA: 14,
    Difference.TYPE_WRONG: 35,
    Difference.DIRECTIONAL_EXTRA: 35,
    Difference.DIRECTIONAL_WRONG: 45,
    Reason.SHORT_NAME: 20,
    Reason.INTERPOLATED: 5,
    Reason.SUFFIX: 10,
    Reason.UNIT: 2,
    Reason.ACCESS: 1,
    Reason.COMMUNITY_TYPO: 3,
    Reason.OTHER_COMMUNITY: 40,
    Reason.OTHER_STREET: 50,
    Reason.NEAREST_RANGE: 60,
    Reason.NEAREST: 0,
    Reason.NEAREST_MARKER: 60,
}

# The verdict
MATCH_SCORE = 70  # below this, a candidate is only a suggestion
CLEAR_LEAD = 8  # how far one street must outscore another to be chosen over it
SAME_PLACE = 50.0  # metres within which two candidates in one zone are one answer

# The letters that a name needs before one slip is likelier than a different name
STREET_TYPO_LENGTH = 4  # in its longest word, unless an address point bears it out: OAF may not be OAK
TOWN_TYPO_LENGTH = 5  # a county has few towns, so few are one letter apart
LANDMARK_TYPO_LENGTH = 7  # no house number bears a landmark out

# Distances
JUNCTION_REACH = 1.0  # metres by which two streets may miss each other and still meet
ONE_JUNCTION = 80.0  # metres across the corners of a junction of divided roads
SAME_MILE = 0.001  # miles; finer than any marker is posted
POINT_REACH = 50.0  # metres; farther than this, the road describes a position better than a house does
ROAD_REACH = 800.0  # metres; half a mile from any road, an address would mislead
STACKED = 0.01  # metres by which two copies of one line may differ in their distance from a position

# How many are offered or tried
MOST_CANDIDATES = 10  # in one answer; more would not be read
MOST_IN_CELL = 5  # candidates in a row of a list, where they share one cell
MOST_CROSS_STREETS = 10  # meanings of each name of an intersection, since every pair is tried
MOST_RANGED_STREETS = 3  # look-alikes whose nearest ranges are suggested
MOST_CORNERS = 20  # earlier junctions that a corner is compared with, lest streets that run together take long
NEAREST_MARKERS = 2  # usually the one before and the one after


@cache
def score(reasons: Reasons) -> int:
    """Take each reason's penalty from a full score.

    >>> score(()), score((Difference.TYPO, Reason.INTERPOLATED))
    (100, 81)
    """
    return max(FULL_SCORE - sum(PENALTIES[reason] for reason in reasons), 0)


def score_at(distance: float) -> int:
    """Score what lies so many metres from a position. At the edge of reach, it is barely a match.

    >>> score_at(0), score_at(ROAD_REACH)
    (100, 70)
    """
    return round(FULL_SCORE - (FULL_SCORE - MATCH_SCORE) * distance / ROAD_REACH)


_NO_DIFFERENCE = (Difference.EXACT,)


def name_reasons(likeness: Likeness) -> Reasons:
    """Return the doubts that a street's name raises: none, if it was written exactly."""
    return () if likeness.differences == _NO_DIFFERENCE else likeness.differences
