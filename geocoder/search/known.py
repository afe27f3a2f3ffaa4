"""What a county's MSAG and ALI know of its streets, some of which the GIS may lack."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from geocoder.network.index import WHOLE_ZONE, RangeIndex
from geocoder.search.scores import NAMESAKE_ADDRESSES

_STREET_IN_ZONE = ["street", "community", "esn"]


@dataclass(frozen=True, eq=False)
class KnownStreets:
    """``msag`` and ``ali`` have the columns of `Ranges`. An address is a range of one number."""

    names: Sequence[str] = ()
    msag: pd.DataFrame | None = None
    ali: pd.DataFrame | None = None

    @cached_property
    def witness(self) -> RangeIndex[pd.DataFrame] | None:
        """The ranges that are trusted to say which communities have a street: the MSAG's, or else the ALI's."""
        if self.msag is not None and len(rows := _with_community(self.msag)):
            return RangeIndex(rows, WHOLE_ZONE)
        if self.ali is None:
            return None
        addresses = _with_community(self.ali).drop_duplicates([*_STREET_IN_ZONE, "prefix", "low"])
        counts = addresses.groupby(_STREET_IN_ZONE)["low"].transform("size")
        borne_out = addresses[counts >= NAMESAKE_ADDRESSES].reset_index(drop=True)
        return RangeIndex(borne_out, WHOLE_ZONE) if len(borne_out) else None

    @cached_property
    def towns(self) -> list[str]:
        return self.witness.ranges["community"].unique().tolist() if self.witness else []

    @cached_property
    def listed(self) -> frozenset[str]:
        """The names that are more than one record's mistake: the MSAG's, or all if there is no MSAG."""
        return frozenset(self.names if self.msag is None else self.msag["street"].unique().tolist())


def _with_community(ranges: pd.DataFrame) -> pd.DataFrame:
    return ranges[(ranges["street"] != "") & (ranges["community"] != "")].reset_index(drop=True)
