"""Match rates, against the 98% benchmark."""

from fractions import Fraction
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from parsing.columnar import schema
from parsing.columnar.frames import encoded, texts
from parsing.columnar.schema import DeclaredTable

BENCHMARK = 98
Counts = TypeVar("Counts", np.ndarray, pd.Series)


class Rate(NamedTuple):
    """Records that match, of those that count."""

    matched: int
    compared: int

    @property
    def value(self) -> float | None:
        return self.matched / self.compared if self.compared else None

    @property
    def shown(self) -> float | None:
        """The rate cut to a hundredth of a percent, so that 97.999% never shows as 98%."""
        return self.matched * 10_000 // self.compared / 10_000 if self.compared else None

    def meets(self, percent: float = BENCHMARK) -> bool:
        return self.compared > 0 and self.matched * 100 >= Fraction(str(percent)) * self.compared

    @property
    def shortfall(self) -> int:
        """How many more records must match to reach the benchmark."""
        return max(-(-BENCHMARK * self.compared // 100) - self.matched, 0)

    def __str__(self) -> str:
        """
        >>> str(Rate(97_999, 100_000)), str(Rate(0, 0))
        ('97.99%', 'no records')
        """
        return "no records" if self.shown is None else f"{self.shown:.2%}"


def shown_rates(matched: Counts, compared: Counts) -> Counts:
    """`Rate.shown` for whole columns, with 0 where there are no records."""
    return matched * 10_000 // np.maximum(compared, 1) / 10_000


class Breakdown(DeclaredTable):
    """The rate in each community, or in each ESN, most failures first."""

    place = schema.text("The community or the ESN.")
    compared = schema.count("Records there that count.")
    failed = schema.count("Those that do not match.")
    rate = schema.decimal("The share that match, as `Rate.shown` cuts it.")


def breakdown(places: pd.Series, counts: np.ndarray, matches: np.ndarray) -> Breakdown:
    """Return the rate in each place, given masks of the records that count and of those that match."""
    codes, distinct = encoded(places)
    compared, matched = (np.bincount(codes[mask], minlength=len(distinct)) for mask in (counts, counts & matches))
    groups = pd.DataFrame({"place": texts(distinct), "compared": compared, "matched": matched})[compared > 0]
    groups["failed"] = groups["compared"] - groups["matched"]
    groups["rate"] = shown_rates(groups["matched"], groups["compared"])
    return Breakdown.only(groups.sort_values(["failed", "place"], ascending=[False, True], ignore_index=True))
