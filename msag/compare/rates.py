"""Match rates, against the 98% benchmark."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.index import COMMUNITY, RangeIndex
from msag.compare.snapshot import County
from parsing.addresses.street import standard_key
from parsing.columnar.frames import per_value, texts

BENCHMARK = 98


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


def matches_if_standardized(county: County, comparison: str, failed: pd.DataFrame) -> np.ndarray:
    """Say which failed records would match if spelling were standardized and aliases were accepted."""
    target, gis = comparison.split("_")[1], county.gis
    keys = per_value(failed.street, standard_key)
    aliases = gis.aliases.assign(alias=per_value(gis.aliases.alias, standard_key))
    aliases = aliases[aliases.alias.isin(keys.unique())]
    index = county.index(target)
    ranges = index.ranges.filter(
        [
            "street",
            "suffix",
            "number",
            "low",
            "high",
            "parity",
            "esn",
            "community",
            "zone_fields",
            "segment",
            "left",
        ]
    )
    spelled = pd.DataFrame({"street": index.streets, "alias": per_value(pd.Series(index.streets), standard_key)})
    whole = pd.concat(
        [spelled[spelled.alias.isin(keys.unique())], aliases.loc[aliases.segment < 0, ["street", "alias"]]]
    )
    under = [ranges[ranges.street.isin(whole.street.unique())].merge(whole)]
    by_segment = aliases[aliases.segment >= 0]
    if len(by_segment) and gis.roads:
        sides = gis.sides.merge(by_segment[["segment", "alias"]])
        if target == "points":  # a segment's alias passes to the points that it holds
            named = ranges[ranges.street.isin(sides.street.unique())]
            point, side = RangeIndex(sides, gis.road_index.zone_fields).holders(named, zone=COMMUNITY)
            sides = named.iloc[point].assign(alias=sides.alias.array.take(side))
        under.append(sides.filter([*ranges.columns, "alias"]))
    lenient = pd.concat(under, ignore_index=True)
    lenient = RangeIndex(lenient.assign(street=texts(lenient.alias)), index.zone_fields)
    return (county.compare(comparison, failed.assign(street=keys), lenient).result == "match").to_numpy()


def breakdown(counted: pd.DataFrame, by: str) -> pd.DataFrame:
    """Return the rate in each community or ESN, most failures first. ``counted`` has ``by`` and ``matched``."""
    groups = counted.groupby(by).matched.agg(compared="size", matched="sum").reset_index()
    groups["failed"] = groups.compared - groups.matched
    groups["rate"] = groups.matched * 10_000 // groups.compared / 10_000
    return groups.sort_values(["failed", by], ascending=[False, True], ignore_index=True)
