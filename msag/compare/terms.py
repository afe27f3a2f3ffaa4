"""The terms of a comparison. Their values are the codes in the CSV files."""

from enum import StrEnum


class Source(StrEnum):
    """Something that is compared."""

    ALI = "ali"
    MSAG = "msag"
    ROADS = "roads"
    POINTS = "points"

    @property
    def is_carriers(self) -> bool:
        return self in (Source.ALI, Source.MSAG)


class Comparison(StrEnum):
    """The four comparisons (Missouri §13.6-13.7). The first that the inputs allow leads the path to 98%."""

    ALI_ROADS = "ali_roads"
    ALI_POINTS = "ali_points"
    MSAG_ROADS = "msag_roads"
    POINTS_ROADS = "points_roads"

    @property
    def source(self) -> Source:
        """Whose records get a result."""
        return _COMPARED[self][0]

    @property
    def target(self) -> Source:
        """The layer that they are looked up in."""
        return _COMPARED[self][1]


_COMPARED = {
    Comparison.ALI_ROADS: (Source.ALI, Source.ROADS),
    Comparison.ALI_POINTS: (Source.ALI, Source.POINTS),
    Comparison.MSAG_ROADS: (Source.MSAG, Source.ROADS),
    Comparison.POINTS_ROADS: (Source.POINTS, Source.ROADS),
}


class Result(StrEnum):
    """What a record gets in one comparison."""

    MATCH = "match"
    NAME = "name"
    ZONE = "zone"
    RANGE = "range"
    PARITY = "parity"
    SUFFIX = "suffix"
    BLOCK = "block"
    INVALID = "invalid"
    SKIPPED = "skipped"


class Problem(StrEnum):
    """Why a record cannot be compared."""

    WIRELESS = "wireless"
    PLACEHOLDER = "placeholder"
    DELETE = "delete"
    INACTIVE = "inactive"
    LANDMARK = "landmark"
    UNREADABLE = "unreadable"
    NO_STREET = "no_street"
    NO_NUMBER = "no_number"
    NO_RANGE = "no_range"
    MIXED_PREFIXES = "mixed_prefixes"
    LOW_ABOVE_HIGH = "low_above_high"
    UNKNOWN_PARITY = "unknown_parity"


SKIPPING_PROBLEMS = (Problem.WIRELESS, Problem.PLACEHOLDER, Problem.DELETE, Problem.INACTIVE, Problem.LANDMARK)
"""A record with any other problem is `Result.INVALID`, and counts against the rate."""
UNCOMPARED = (Result.SKIPPED, Result.INVALID)
