"""The second rate: what would match if spelling were standardized and aliases were accepted."""

import numpy as np
import pandas as pd

from geocoder.gis.tables import Aliases
from geocoder.network.index import COMMUNITY, RangeIndex, Ranges
from msag.compare.holders import deciding_holders
from msag.compare.snapshot import Snapshot
from msag.compare.tables import Records
from msag.compare.terms import Comparison, Result, Source
from parsing.addresses.street import standard_key
from parsing.columnar.frames import is_in, per_value, texts

_READ_BY_THE_RULES = [*Ranges.declared(), "number", "suffix", "segment", "left", "in_msag"]


def matches_if_standardized(snapshot: Snapshot, comparison: Comparison, failed: Records) -> np.ndarray:
    """Compare failed records again, with every name on both sides in its standard form."""
    if failed.empty:
        return np.zeros(0, bool)
    keys = per_value(failed.street, standard_key)
    aliases = snapshot.gis.aliases
    aliases = aliases.assign(alias=per_value(aliases.alias, standard_key))
    aliases = aliases[is_in(aliases.alias, keys)]
    index = snapshot.index(comparison.target)
    of_streets = _under_street_names(index, keys, aliases[aliases.segment < 0])
    of_segments = _under_segment_aliases(snapshot, comparison.target, aliases[aliases.segment >= 0])
    renamed = pd.concat([of_streets, *of_segments], ignore_index=True)
    lenient = RangeIndex(Ranges.of(renamed.assign(street=texts(renamed["alias"]))), index.zone_fields)
    results = snapshot.compare(comparison, failed.assign(street=keys), lenient)
    return (results.result == Result.MATCH).to_numpy()


def _ranges_on(index: RangeIndex[Ranges], streets: pd.Series) -> pd.DataFrame:
    return index.ranges.filter(_READ_BY_THE_RULES).take(index.on_streets(streets))


def _under_street_names(index: RangeIndex[Ranges], wanted: pd.Series, aliases: Aliases) -> pd.DataFrame:
    """Return ranges once for each ``alias`` by which a failed record names their whole street."""
    streets = index.streets
    spelled = pd.DataFrame({"street": streets, "alias": per_value(pd.Series(streets), standard_key)})
    names = pd.concat([spelled[is_in(spelled["alias"], wanted)], aliases[["street", "alias"]]])
    return _ranges_on(index, names["street"]).merge(names)


def _under_segment_aliases(snapshot: Snapshot, target: Source, aliases: Aliases) -> list[pd.DataFrame]:
    if aliases.empty:
        return []
    gis = snapshot.gis
    aliased: pd.DataFrame = gis.sides.merge(aliases[["segment", "alias"]])
    if target is Source.POINTS:  # a segment's alias passes to the points that it holds
        points = _ranges_on(gis.point_index, aliased["street"])
        index = RangeIndex(Ranges.of(aliased), gis.road_index.zone_fields)
        point, side = deciding_holders(points, index, kinds=pd.factorize(aliased["alias"])[0], zone=COMMUNITY)
        aliased = points.take(point).assign(alias=aliased["alias"].take(side).array)
    return [aliased.filter([*_READ_BY_THE_RULES, "alias"])]
