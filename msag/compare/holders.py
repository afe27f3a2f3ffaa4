"""Which of the ranges that hold a number can decide its result. Hundreds may hold it, but few can do that."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.network.ground import Centerlines
from geocoder.network.index import WHOLE_ZONE, RangeIndex, Ranges
from geocoder.network.intervals import Pairs

_FEW = 4  # holders are simply all tried


def deciding_holders(
    records: pd.DataFrame,
    index: RangeIndex[Ranges],
    *,
    kinds: np.ndarray | None = None,
    lines: Centerlines | None = None,
    zone: int = WHOLE_ZONE,
) -> Pairs:
    """Return (record, range) pairs that include a holder of each kind that a record has.

    ``kinds`` numbers the ranges, alike for those that can stand in for each other; without it all can. With ``lines``
    the records are points and the ranges sides, and the pairs include the nearest of each kind.
    """
    record, holder = index.holders(records, zone=zone, most=_FEW + 1)
    is_crowded = np.bincount(record, minlength=len(records)) > _FEW
    if not is_crowded.any():
        return record, holder
    crowded = np.flatnonzero(is_crowded)
    kinds = np.zeros(len(index.ranges), int) if kinds is None else kinds
    if lines:  # a line's two sides are equally near, and only one of them is the point's
        kinds = kinds * 2 + index.ranges["left"].to_numpy()
    groups = _groups(records.take(crowded), index, kinds, zone)
    chosen = _nearest(records.take(crowded), index, groups, lines) if lines else _first(groups, kinds)
    is_few = ~is_crowded[record]
    return np.append(record[is_few], crowded[chosen[0]]), np.append(holder[is_few], chosen[1])


class _Groups(NamedTuple):
    """Groups of ranges of one kind, all of which hold every record that asks for the group."""

    record: np.ndarray
    asked: np.ndarray
    holder: np.ndarray
    group: np.ndarray

    def first_holders(self) -> np.ndarray:
        """Return a holder of the group that each record asks for."""
        return self.holder[np.unique(self.group, return_index=True)[1]][self.asked]


def _groups(records: pd.DataFrame, index: RangeIndex[Ranges], kinds: np.ndarray, zone: int) -> _Groups:
    (record, its_set), (holder, own_set) = index.holder_sets(records, zone=zone)
    members = pd.DataFrame({"set": own_set, "kind": kinds[holder]})
    members["group"] = members.groupby(["set", "kind"]).ngroup()
    asking = pd.DataFrame({"record": record, "set": its_set}).merge(members.drop_duplicates())
    return _Groups(asking["record"].to_numpy(), asking["group"].to_numpy(), holder, members["group"].to_numpy())


def _first(groups: _Groups, kinds: np.ndarray) -> Pairs:
    holder = groups.first_holders()
    is_first = ~pd.DataFrame({"record": groups.record, "kind": kinds[holder]}).duplicated().to_numpy()
    return groups.record[is_first], holder[is_first]


def _nearest(points: pd.DataFrame, index: RangeIndex[Ranges], groups: _Groups, lines: Centerlines) -> Pairs:
    """Where a point or its lines have no place, any holder will do."""
    x, y = points[["x", "y"]].take(groups.record).to_numpy().T
    segments = index.ranges["segment"].to_numpy()[groups.holder]
    asked, member = lines.nearest_pairs(x, y, groups.asked, segments, groups.group)
    is_unplaced = np.bincount(asked, minlength=len(x)) == 0
    record = np.append(groups.record[asked], groups.record[is_unplaced])
    return record, np.append(groups.holder[member], groups.first_holders()[is_unplaced])
