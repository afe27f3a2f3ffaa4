"""What a fix rests on and what rests on it, through any number of steps."""

from collections.abc import Iterable

import pandas as pd

from msag.fixes.tables import Requirements


def needed_by(requirements: Requirements, numbers: Iterable[int]) -> list[int]:
    """Return the other fixes without which these are not applied."""
    return _reached(numbers, requirements.fix, requirements.required)


def resting_on(requirements: Requirements, numbers: Iterable[int]) -> list[int]:
    """Return the other fixes that are not applied without these."""
    return _reached(numbers, requirements.required, requirements.fix)


def _reached(numbers: Iterable[int], starts: pd.Series, ends: pd.Series) -> list[int]:
    given = set(numbers)
    reached = set(given)
    while more := set(ends[starts.isin(list(reached))].tolist()) - reached:
        reached |= more
    return sorted(reached - given)
