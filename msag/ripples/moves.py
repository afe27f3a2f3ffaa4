"""Where a ripple takes each address. The points, the MSAG and the ALI all ask the same question, and so agree."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from geocoder.network.index import ZONE_FIELDS, RangeIndex, Ranges
from parsing.columnar import schema
from parsing.columnar.frames import pick

MOVABLE = ["street", *ZONE_FIELDS]
_NEW = [f"new_{name}" for name in MOVABLE]


class Moves(Ranges):
    """Numbers as they are written today, and what is to become of them. With nothing new, they stay."""

    new_street = schema.text("Their new name; blank to keep it.")
    new_esn = schema.text("Likewise.")
    new_community = schema.text("Likewise.")


Course = Sequence[RangeIndex[Moves]]
"""Indexes of moves. The first that holds an address decides."""


def moves_of(ranges: pd.DataFrame, zone_fields: int) -> RangeIndex[Moves]:
    """Index ranges that have any of the ``new_`` columns, or none."""
    return RangeIndex(Moves.filled(ranges.filter(list(Moves.declared())).reset_index(drop=True)), zone_fields)


def moving(moves: Moves) -> Moves:
    return moves[(moves[_NEW] != "").any(axis=1)]


def destinations(course: Course, addresses: pd.DataFrame) -> pd.DataFrame:
    """Return each address's ``street``, ``esn`` and ``community`` afterwards, and whether any move ``is_known``."""
    after = addresses[MOVABLE].copy()
    is_known = np.zeros(len(addresses), bool)
    for index in course:
        holder = np.where(is_known, -1, index.holder(addresses))
        found = pick(index.ranges[_NEW], holder, addresses.index)
        for name in MOVABLE:
            is_filled = addresses["zone_fields"] & ZONE_FIELDS[name] != 0 if name in ZONE_FIELDS else True
            after[name] = after[name].mask((found[f"new_{name}"] != "") & is_filled, found[f"new_{name}"])
        is_known |= holder >= 0
    return after.assign(is_known=is_known)
