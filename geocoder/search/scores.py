"""What each doubt costs a candidate, and every threshold of the search."""

from enum import StrEnum, auto
from functools import cache

from geocoder.network.names import Difference, Likeness


class Reason(StrEnum):
    """A doubt about a candidate, other than a `Difference` in its street's name."""

    # Other ways to name the street
    OFFICIAL_NAME = auto()
    HONORIFIC = auto()
    ROUTE_WORDING = auto()
    ROUTE_UNSTATED = auto()

    # Signs that the name is another street's
    SHORT_NAME = auto()
    REAL_NAME = auto()
    FIRST_LETTER = auto()
    TWO_SLIPS = auto()
    RARE_DIRECTION = auto()
    LONE_LETTER = auto()
    LETTER_FOR_WORD = auto()
    JOINED_DIRECTION = auto()
    GRID = auto()
    LONGER_NAME = auto()
    OTHER_ROUTE = auto()
    KNOWN_STREET = auto()
    KNOWN_RIVAL = auto()
    OTHER_STREET = auto()
    UNEXPLAINED = auto()

    # The place at or near the address
    INTERPOLATED = auto()
    BLOCK = auto()
    SUFFIX = auto()
    SUFFIX_LEFT_OUT = auto()
    OTHER_SUFFIX = auto()
    HALF_NUMBER = auto()
    SPAN = auto()
    UNIT = auto()
    BUILDING = auto()
    PRIMARY = auto()
    CLUSTER = auto()
    SCATTERED = auto()
    ACCESS = auto()
    EITHER_WAY = auto()
    OTHER_WAY = auto()

    # The town, the ZIP code and the state
    COMMUNITY_WORDING = auto()
    COMMUNITY_TYPO = auto()
    UNCONFIRMED = auto()
    WORDS_UNUSED = auto()
    OTHER_COMMUNITY = auto()
    OTHER_ZIP = auto()
    OTHER_STATE = auto()

    LONGITUDE_FIRST = auto()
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
    Difference.TYPE_EXTRA: 31,
    Difference.TYPE_WRONG: 35,
    Difference.DIRECTIONAL_EXTRA: 35,
    Difference.DIRECTIONAL_WRONG: 45,
    Reason.OFFICIAL_NAME: 0,
    Reason.HONORIFIC: 4,
    Reason.ROUTE_WORDING: 4,
    Reason.ROUTE_UNSTATED: 8,
    Reason.SHORT_NAME: 20,
    Reason.REAL_NAME: 20,
    Reason.FIRST_LETTER: 20,
    Reason.TWO_SLIPS: 5,
    Reason.RARE_DIRECTION: 21,
    Reason.LONE_LETTER: 31,
    Reason.LETTER_FOR_WORD: 31,
    Reason.JOINED_DIRECTION: 31,
    Reason.GRID: 31,
    Reason.LONGER_NAME: 31,
    Reason.OTHER_ROUTE: 35,
    Reason.KNOWN_STREET: 31,
    Reason.KNOWN_RIVAL: 31,
    Reason.OTHER_STREET: 50,
    Reason.UNEXPLAINED: 31,
    Reason.INTERPOLATED: 5,
    Reason.BLOCK: 5,
    Reason.SUFFIX: 10,
    Reason.SUFFIX_LEFT_OUT: 10,
    Reason.OTHER_SUFFIX: 35,
    Reason.HALF_NUMBER: 35,
    Reason.SPAN: 10,
    Reason.UNIT: 2,
    Reason.BUILDING: 2,
    Reason.PRIMARY: 0,
    Reason.CLUSTER: 1,
    Reason.SCATTERED: 1,
    Reason.ACCESS: 1,
    Reason.EITHER_WAY: 2,
    Reason.OTHER_WAY: 45,
    Reason.COMMUNITY_WORDING: 1,
    Reason.COMMUNITY_TYPO: 3,
    Reason.UNCONFIRMED: 0,
    Reason.WORDS_UNUSED: 0,
    Reason.OTHER_COMMUNITY: 40,
    Reason.OTHER_ZIP: 35,
    Reason.OTHER_STATE: 60,
    Reason.LONGITUDE_FIRST: 0,
    Reason.NEAREST_RANGE: 60,
    Reason.NEAREST: 0,
    Reason.NEAREST_MARKER: 60,
}

# The verdict
MATCH_SCORE = 70  # below this, a candidate is only a suggestion
CLEAR_LEAD = 8  # how far one street must outscore another to be chosen over it
SAME_PLACE = 50.0  # metres within which two candidates in one zone are one answer
USUAL_DIRECTIONS = 0.05  # of a county's streets; where fewer have a direction, it is there to tell two apart
NAMESAKE_ADDRESSES = 3  # in one zone, before an ALI shows a street there; fewer may be miskeyed
BLOCK_NUMBERS = 100  # house numbers in the block that a caller names

# The letters that a name needs before one slip is likelier than a different name
STREET_TYPO_LENGTH = 4  # in its longest word, unless an address point bears it out: OAF may not be OAK
TOWN_TYPO_LENGTH = 5  # a county has few towns, so few are one letter apart
LONG_TOWN_LENGTH = 8  # shorter towns are often a letter apart, as Alden and Arden are
LANDMARK_TYPO_LENGTH = 7  # no house number bears a landmark out

# Distances
JUNCTION_REACH = 1.0  # metres by which two streets may miss each other and still meet
ONE_JUNCTION = 80.0  # metres across the corners of a junction of divided roads
SAME_MILE = 0.001  # miles; finer than any marker is posted
POINT_REACH = 50.0  # metres; farther than this, the road describes a position better than a house does
ROAD_REACH = 800.0  # metres; half a mile from any road, an address would mislead
STACKED = 0.01  # metres by which two copies of one line may differ in their distance from a position

# How many are offered or tried
CROWDED = 8  # points at one number, above which they are sorted once for all the addresses that ask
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
