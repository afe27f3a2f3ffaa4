"""Names that parts of streets used to have."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from geocoder.gis.tables import Aliases
from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex, Ranges
from geocoder.network.sides import Sides
from parsing.columnar import schema


class FormerName(NamedTuple):
    """One range that was renamed, or is to be."""

    former: str
    street: str
    community: str
    prefix: str
    low: int
    high: int
    parity: int
    layer: str = ""
    """The layer whose IDs showed it; blank if it is the coordinator's own change."""


class FormerNames(Ranges):
    """Renamed ranges, under their new names."""

    former = schema.text("The name before.")
    layer = schema.text("See `FormerName`.")


def former_table(names: Iterable[FormerName]) -> FormerNames:
    types = {name: FormerNames.declared()[name].stored.dtype for name in FormerName._fields}
    table = pd.DataFrame(list(names), columns=list(types)).astype(types)
    return FormerNames.filled(table.assign(zone_fields=np.where(table["community"] == "", NO_ZONE, COMMUNITY)))


def former_aliases(names: FormerNames, roads: RangeIndex[Sides], points: RangeIndex[Ranges]) -> Aliases:
    """Make an old name an alias of just the segments that had it, once they have the new one.

    Without roads there are no segments to name, so it must have passed from all the points to the whole of one street.
    """
    if len(roads.ranges):
        name, side = roads.overlapping(names, zone=COMMUNITY)
        found = names.take(name).assign(segment=roads.ranges.segment.to_numpy()[side])
    else:
        name, point = points.overlapping(names, zone=COMMUNITY)
        found = names.take(name).assign(point=point, segment=-1)
        renamed = found.groupby(["former", "street"])["point"].transform("nunique")
        is_whole = renamed == found.street.map(points.ranges.street.value_counts())
        found = found[is_whole & ~points.has_street(found.former)]
    return Aliases.only(found.assign(alias=found.former))
