"""The stable codes of a diagnosis. `msag/reports/causes.py` has their words."""

from enum import StrEnum

from geocoder.network.names import Difference
from msag.compare.terms import Problem


class Cause(StrEnum):
    """Why a record is not a match."""

    WIRELESS = Problem.WIRELESS.value
    PLACEHOLDER = Problem.PLACEHOLDER.value
    DELETE = Problem.DELETE.value
    INACTIVE = Problem.INACTIVE.value
    LANDMARK = Problem.LANDMARK.value
    UNREADABLE = Problem.UNREADABLE.value
    NO_STREET = Problem.NO_STREET.value
    NO_NUMBER = Problem.NO_NUMBER.value
    NO_RANGE = Problem.NO_RANGE.value
    MIXED_PREFIXES = Problem.MIXED_PREFIXES.value
    LOW_ABOVE_HIGH = Problem.LOW_ABOVE_HIGH.value
    UNKNOWN_PARITY = Problem.UNKNOWN_PARITY.value

    TYPE_SPELLED_OUT = Difference.TYPE_SPELLED_OUT.value
    TYPE_WRONG = Difference.TYPE_WRONG.value
    TYPE_MISSING = Difference.TYPE_MISSING.value
    TYPE_EXTRA = Difference.TYPE_EXTRA.value
    DIRECTIONAL_SPELLED_OUT = Difference.DIRECTIONAL_SPELLED_OUT.value
    DIRECTIONAL_WRONG = Difference.DIRECTIONAL_WRONG.value
    DIRECTIONAL_MISSING = Difference.DIRECTIONAL_MISSING.value
    DIRECTIONAL_EXTRA = Difference.DIRECTIONAL_EXTRA.value
    DIRECTIONAL_MOVED = Difference.DIRECTIONAL_MOVED.value
    PUNCTUATION = Difference.PUNCTUATION.value
    ORDINAL = Difference.ORDINAL.value
    ABBREVIATION = Difference.ABBREVIATION.value
    ALIAS = Difference.ALIAS.value
    TYPO = Difference.TYPO.value
    SUFFIX_IN_STREET = "suffix_in_street"
    STREET_ABSENT = "street_absent"
    RENAMED = "renamed"
    RENAMED_BY_CHANGE = "renamed_by_change"
    RENAME_AWAITED = "rename_awaited"

    ESN_DIFFERS = "esn_differs"
    COMMUNITY_DIFFERS = "community_differs"
    ZONE_DIFFERS = "zone_differs"
    ZONE_BLANK = "zone_blank"

    SIDE_OUT_OF_MSAG = "side_out_of_msag"
    STREET_NOT_IN_ZONE = "street_not_in_zone"
    STREET_UNRANGED = "street_unranged"
    PREFIX_DIFFERS = "prefix_differs"
    PAST_END = "past_end"
    GAP = "gap"
    PARITY_DIFFERS = "parity_differs"
    SIDES_SWAPPED = "sides_swapped"
    WRONG_SIDE = "wrong_side"
    WRONG_BLOCK = "wrong_block"
    POINT_MISSING = "point_missing"
    SUFFIX_DIFFERS = "suffix_differs"


KNOWN_RENAMES = (Cause.RENAMED, Cause.RENAMED_BY_CHANGE)
OUTSIDE_THE_RANGES = (Cause.STREET_NOT_IN_ZONE, Cause.STREET_UNRANGED, Cause.PAST_END, Cause.GAP)


class Blame(StrEnum):
    """Which of the two that disagree is wrong. It is blank where that is not clear."""

    RECORD = "record"
    TARGET = "target"


class Owner(StrEnum):
    """Who must act."""

    GIS = "GIS"
    CARRIER = "carrier"
    REVIEW = "needs review"
