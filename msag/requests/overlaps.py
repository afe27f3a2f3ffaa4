"""Which MSAG rows, or which sides of roads, share numbers in one community."""

import pandas as pd

from geocoder.network.index import COMMUNITY, RangeIndex, Ranges

SAID = ["street", "prefix", "low", "high", "parity", "community", "esn"]
OTHER = "other_"
_PARTNERS_TRIED = 8  # enough to find one other than the range itself, without pairing a crowd


def overlapping_pairs(index: RangeIndex[Ranges]) -> pd.DataFrame:
    """Return what both ranges of each pair say, with their positions as ``row``. A pair is there both ways round."""
    asked, found = index.overlapping(index.ranges, zone=COMMUNITY, most=_PARTNERS_TRIED)
    one, other = (
        index.ranges[SAID].take(rows).assign(row=rows).reset_index(drop=True)
        for rows in (asked[asked != found], found[asked != found])
    )
    return one.join(other.add_prefix(OTHER))


def new_pairs(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """Return, once each, the pairs that were not there before."""
    said = [*SAID, *(OTHER + name for name in SAID)]
    marked = after.merge(before[said].drop_duplicates(), how="left", on=said, indicator=True)
    new = marked[marked["_merge"] == "left_only"]
    ends = new[["row", OTHER + "row"]]
    is_repeat = pd.DataFrame({"first": ends.min(axis=1), "last": ends.max(axis=1)}).duplicated()
    return new.loc[~is_repeat, said].reset_index(drop=True)
