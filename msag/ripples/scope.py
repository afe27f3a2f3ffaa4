"""The part of a street that a rename is for."""

import re
from typing import NamedTuple

import pandas as pd

from geocoder.network.index import COMMUNITY, NO_ZONE
from parsing import text
from parsing.errors import InputError
from parsing.house_numbers import read_number

HIGHEST = 9_999_999_999  # a carrier's record has ten places for a number
_THROUGH = re.compile(r"\s+TO\s+|\s*[-–]\s*")


class Scope(NamedTuple):
    street: str
    community: str = ""
    """Blank for every community."""
    prefix: str = ""
    low: int = 0
    high: int = HIGHEST
    numbers: str = ""
    """The run as it was typed; blank for every number."""

    @classmethod
    def of(cls, street: str, community: str, numbers: str, hyphen_digits: int) -> "Scope":
        """
        >>> Scope.of("Oak St", "", "n100 - n199", 0)[2:5], Scope.of("Oak St", "", "94-01-94-99", 2)[2:5]
        (('N', 100, 199), ('94-', 1, 99))
        """
        whole = cls(text.clean(street), text.clean(community))
        numbers = text.clean(numbers)
        if not numbers:
            return whole
        for through in _THROUGH.finditer(numbers):
            ends = (numbers[: through.start()], numbers[through.end() :])
            low, high = (read_number(end, hyphen_digits) for end in ends)
            is_run = low.prefix == high.prefix and 0 <= low.number <= high.number <= HIGHEST
            if is_run and not low.suffix and not high.suffix:
                return whole._replace(prefix=low.prefix, low=low.number, high=high.number, numbers=numbers)
        raise InputError(f"'{numbers}' is not a run of house numbers. Write the lowest and the highest, as in 100-199.")

    @property
    def has_numbers(self) -> bool:
        return bool(self.numbers)

    @property
    def zone(self) -> int:
        """The zone fields that it is confined by."""
        return COMMUNITY if self.community else NO_ZONE

    def is_in_community(self, ranges: pd.DataFrame) -> pd.Series:
        """A file that has no communities is taken to be in this one."""
        return (ranges["community"] == self.community) | (ranges["zone_fields"] & self.zone == 0)

    def covers(self, ranges: pd.DataFrame) -> pd.Series:
        """Say which of its street's ranges lie wholly in it."""
        is_in_run = (ranges["prefix"] == self.prefix) & ranges["low"].between(self.low, self.high)
        is_in_run &= ranges["high"].between(self.low, self.high)
        return self.is_in_community(ranges) & (is_in_run | (not self.has_numbers))
