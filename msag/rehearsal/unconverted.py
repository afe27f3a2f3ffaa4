"""Which parts fail in an address that the GIS does not have, and what in the GIS comes nearest to it."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from geocoder.gis.snapshot import Gis
from geocoder.network.index import COMMUNITY, NO_ZONE, RangeIndex, Ranges
from msag.compare.rules import with_suffixes
from msag.compare.snapshot import Snapshot
from msag.compare.tables import ExtractRecords
from msag.rehearsal.namesakes import namesakes_of
from msag.rehearsal.tables import Found
from msag.rehearsal.terms import Cause, Part, listed
from parsing.columnar.frames import choose, pick


def explain_unconverted(records: ExtractRecords, snapshot: Snapshot) -> Found:
    gis = snapshot.gis

    def in_any_layer(ask: Callable[[RangeIndex[Ranges]], np.ndarray]) -> np.ndarray:
        return np.any([np.zeros(len(records), bool), *map(ask, gis.indexes())], axis=0)

    points, roads = gis.point_index, gis.road_index
    has_street = in_any_layer(lambda index: index.has_street(records.street))
    in_community = in_any_layer(lambda index: index.runs_in(records, zone=COMMUNITY))
    with_suffix = RangeIndex(with_suffixes(points.ranges[[*Ranges.declared(), "suffix"]]), NO_ZONE)
    point_elsewhere = with_suffix.holder(with_suffixes(records), parity=False)
    side_elsewhere = roads.holder(records, zone=NO_ZONE)
    is_elsewhere = (point_elsewhere >= 0) | (side_elsewhere >= 0)
    namesake = points.holder(records, zone=COMMUNITY, parity=False)
    other_suffix = (namesake >= 0) & (pick(points.ranges[["suffix"]], namesake, records.index).suffix != records.suffix)
    causes = {
        Cause.UNREADABLE: records.problem != "",
        Cause.UNKNOWN_STREET: ~has_street,
        Cause.UNKNOWN_SUFFIX: other_suffix,
        Cause.OTHER_COMMUNITY: is_elsewhere | (~in_community & _has_communities(records, gis)),
    }
    cause = choose(records.index, causes, Cause.UNKNOWN_NUMBER)
    in_other_community = cause == Cause.OTHER_COMMUNITY
    similar = namesakes_of(records.street.mask(has_street, ""), snapshot)
    parts = {
        Part.NUMBER: (records.number < 0) | (cause == Cause.UNKNOWN_NUMBER) | (in_other_community & ~is_elsewhere),
        Part.SUFFIX: cause == Cause.UNKNOWN_SUFFIX,
        Part.STREET: ~has_street & ~similar["type"] & ~similar["direction"],
        Part.STREET_TYPE: similar["type"],
        Part.STREET_DIRECTION: similar["direction"],
        Part.COMMUNITY: in_other_community,
    }
    point = np.where(other_suffix, namesake, point_elsewhere)
    side = np.where(side_elsewhere >= 0, side_elsewhere, _nearest_range(records, roads))
    found = {"point": point, "side": np.where(point < 0, side, -1), "cause": cause, "namesakes": similar["names"]}
    return Found.filled(pd.DataFrame(found).assign(invalid_parts=listed(records.index, parts)))


def _has_communities(records: ExtractRecords, gis: Gis) -> np.ndarray:
    in_gis = gis.road_index.zone_fields | gis.point_index.zone_fields
    return (records.zone_fields.to_numpy() & in_gis & COMMUNITY) > 0


def _nearest_range(records: ExtractRecords, roads: RangeIndex[Ranges]) -> np.ndarray:
    below, above = roads.neighbours(records, zone=COMMUNITY)
    ends = roads.ranges[["low", "high"]]
    is_above = pick(ends, above).low - records.number.to_numpy() < records.number.to_numpy() - pick(ends, below).high
    return np.where((below < 0) | ((above >= 0) & is_above), above, below)
